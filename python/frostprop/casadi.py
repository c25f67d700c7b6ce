"""`PropsSI` for CasADi: on ``MX`` and ``SX`` expressions, with exact derivatives for IPOPT.

Install it with ``pip install "frostprop[casadi]"``.
"""

# CasADi's methods have no types.
# mypy: allow-subclassing-any

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core, _slopes, _values

try:
    import casadi
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        'frostprop.casadi needs CasADi: pip install "frostprop[casadi]"', name=error.name
    ) from error

if TYPE_CHECKING:
    from ._errors import _Errors
    from ._fluid import Fluid
    from ._state import Root

__all__ = ["PropsSI"]

_ABSENT: Any = object()


class _States(casadi.Callback):
    """A call on a vector of states. It has an output for each of the call's columns.

    `moves` tells for each input whether it is symbolic. The slopes by the others are never asked
    for, since they may not exist: a saturated liquid's cp has none by Q.
    """

    def __init__(self, call: _slopes.Call, states: int, moves: tuple[bool, ...]) -> None:
        super().__init__()
        self.request, self.states, self.moves = call, states, moves
        self.moving = [k for k, is_symbolic in enumerate(moves) if is_symbolic]
        self.construct("PropsSI", {"never_inline": True})  # the option lets an SX call it

    def get_n_in(self) -> int:
        return len(self.moves)

    def get_n_out(self) -> int:
        return len(self.request.columns)

    def get_sparsity_in(self, index: int) -> Any:
        return casadi.Sparsity.dense(self.states)

    def get_sparsity_out(self, index: int) -> Any:
        return casadi.Sparsity.dense(self.states)

    def has_jac_sparsity(self, output: int, given: int) -> bool:
        return True

    def get_jac_sparsity(self, output: int, given: int, symmetric: bool) -> Any:
        if self.moves[given]:
            return casadi.Sparsity.diag(self.states)
        return casadi.Sparsity(self.states, self.states)

    def has_eval_buffer(self) -> bool:
        return True

    def eval_buffer(self, inputs: Sequence[Any], outputs: Sequence[Any]) -> int:
        """CasADi passes no buffer for an input that is zero, or an output that it does not need."""
        values = [np.frombuffer(each) if each else np.zeros(self.states) for each in inputs]
        table = np.empty((self.states, len(outputs)))
        self.request.fill(table, values)
        for buffer, column in zip(outputs, table.T, strict=True):
            if buffer:
                np.frombuffer(buffer)[:] = column
        return 0

    def has_forward(self, directions: int) -> bool:
        return True

    def has_reverse(self, directions: int) -> bool:
        return True

    def get_forward(self, directions: int, name: str, *names_and_options: Any) -> Any:
        return self.chain_rule(directions, True, name, *names_and_options)

    def get_reverse(self, directions: int, name: str, *names_and_options: Any) -> Any:
        return self.chain_rule(directions, False, name, *names_and_options)

    def chain_rule(self, directions: int, forward: bool, name: str, *names_and_options: Any) -> Any:
        """Seeds times slopes. The slopes are a callback, which CasADi differentiates in turn."""
        count = self.get_n_out()
        inputs = [casadi.MX.sym("input", self.states) for _ in self.moves]
        unused = [casadi.MX.sym("output", casadi.Sparsity(self.states, 1)) for _ in range(count)]
        sizes = (len(inputs), count) if forward else (count, len(inputs))
        seeds = [casadi.MX.sym("seed", self.states, directions) for _ in range(sizes[0])]
        sums = [casadi.MX(self.states, directions) for _ in range(sizes[1])]
        wider = _callback(self.request.with_slopes(self.moving), self.states, self.moves)
        for place, slope in enumerate(wider.call(inputs)[count:]):
            given, output = self.moving[place // count], place % count
            seeded, summed = (given, output) if forward else (output, given)
            sums[summed] += casadi.repmat(slope, 1, directions) * seeds[seeded]
        return casadi.Function(name, inputs + unused + seeds, sums, *names_and_options)


# An expression does not own its Callback, and nothing tells when the last one that uses it is gone.
# So each is kept, and equal calls share one.
_callbacks: dict[tuple[_slopes.Call, int, tuple[bool, ...]], _States] = {}


def _callback(*key: Any) -> _States:
    if key not in _callbacks:
        _callbacks.setdefault(key, _States(*key))
    return _callbacks[key]


def _is_symbolic(value: Any) -> bool:
    return isinstance(value, casadi.MX | casadi.SX) and not value.is_constant()


def _matrix(value: Any, key: str) -> Any:
    """A dense matrix: symbolic, or else a DM."""
    if isinstance(value, list | tuple) and any(map(_is_symbolic, value)):
        value = casadi.vertcat(*value)
    if isinstance(value, casadi.MX | casadi.SX | casadi.DM):
        return casadi.densify(value if _is_symbolic(value) else casadi.evalf(value))
    array = _core.real_array(_values.plain(value, key), key)
    if array.ndim > 2:
        raise ValueError(f"{key} has {array.ndim} axes, and CasADi's matrices have two")
    return casadi.DM(array.astype(np.float64))


def _columns(call: _slopes.Call, vectors: list[Any]) -> list[Any]:
    """The outputs for inputs that are column vectors of one length."""
    states, moves = vectors[0].numel(), tuple(map(_is_symbolic, vectors))
    if not (any(moves) and states):
        table = np.empty((states, len(call.columns)))
        call.fill(table, [np.array(each.nonzeros() if states else []) for each in vectors])
        return [casadi.DM(column) for column in table.T]
    kinds = {type(each) for each in vectors if _is_symbolic(each)}
    if len(kinds) > 1:
        raise TypeError("one input is an MX and the other an SX, which CasADi cannot combine")
    if kinds == {casadi.MX}:
        return list(_callback(call, states, moves).call(list(map(casadi.MX, vectors))))
    # An SX takes every output of a call to depend on every input, so each state has its own call.
    one = _callback(call, 1, moves)
    rows = [one.call([casadi.SX(each[i]) for each in vectors]) for i in range(states)]
    return [casadi.vertcat(*column) for column in zip(*rows, strict=True)]


def PropsSI(
    output: str | Sequence[str],
    name1: Any,
    value1: Any = _ABSENT,
    name2: str = _ABSENT,
    value2: Any = _ABSENT,
    fluid: str | Fluid = _ABSENT,
    /,
    *,
    errors: _Errors = None,
    extrapolate: bool = False,
    root: Root = None,
    fractions: Any = None,
) -> Any:
    """`frostprop.PropsSI` on CasADi's expressions, with exact first and second derivatives.

    A state without an answer is NaN, and so are its derivatives. IPOPT then shortens its step. With
    two arguments it gives a constant, as a float.

    Parameters
    ----------
    output, name1, name2, fluid, extrapolate, root
        As in `frostprop.PropsSI`.
    value1, value2 : casadi.MX, casadi.SX, casadi.DM, float or array_like
        The inputs: of one shape, or a scalar and a matrix. A vector is solved in one call, and its
        Jacobians and Hessians are diagonal.
    errors : {"warn", "raise", "ignore"}, optional
        What else a state without an answer does. By default it warns, a scalar too.
    fractions : sequence of float or array_like, optional
        Mole fractions, one entry for each component. They cannot be symbolic.

    Returns
    -------
    casadi.MX, casadi.SX or casadi.DM
        In the shape of the inputs. Several outputs give a tuple of these, from one solve.

    Examples
    --------
    >>> import casadi
    >>> from frostprop.casadi import PropsSI
    >>> T = casadi.MX.sym("T")
    >>> h = PropsSI("H", "T", T, "P", 1e5, "Argon")
    >>> cp = casadi.Function("cp", [T], [casadi.gradient(h, T)])
    >>> round(float(cp(300)), 1)
    521.5
    """
    if fluid is _ABSENT:
        return _slopes.constant(output, name1, value1 is _ABSENT, root, fractions)
    if isinstance(fractions, casadi.MX | casadi.SX | casadi.DM):
        fractions = casadi.vertsplit(fractions)
    call, further = _slopes.prepare(
        output, (name1, name2), fluid, errors, extrapolate, root, fractions
    )
    given = {name1: value1, name2: value2} | further
    inputs = [_matrix(value, name) for name, value in given.items()]
    call.with_slopes([k for k, each in enumerate(inputs) if k > 1 and _is_symbolic(each)])
    shapes = {each.shape for each in inputs} - {(1, 1)}
    if len(shapes) > 1:
        listed = ", ".join(f"{k} {each.shape}" for k, each in zip(given, inputs, strict=True))
        raise ValueError(f"the inputs must have one shape, or be scalars: {listed}")
    shape = shapes.pop() if shapes else (1, 1)
    spread = (each if each.shape == shape else casadi.repmat(each, *shape) for each in inputs)
    columns = _columns(call, list(map(casadi.vec, spread)))
    results = tuple(casadi.reshape(column, *shape) for column in columns)
    return results if _slopes.is_several(output) else results[0]
