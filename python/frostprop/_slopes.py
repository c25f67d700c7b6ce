"""A call of PropsSI, with the derivatives of its outputs by its two inputs.

The inputs X and Y fix a state, so by the implicit function theorem the slope of an output F is the
thermodynamic derivative d(F)/d(X)|Y. The kernel gives that in closed form, from the same solve.
`frostprop.jax` and `frostprop.casadi` hand these slopes to their libraries.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._catalog import catalog
from ._fluid import Fluid
from ._varying import Varying, with_fractions

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._errors import _Errors


_COUNTS = ("Phase", "phase_count")  # constant between their jumps
_THIN_GAS = 1e3  # Pa, at which a hot mixture is quick to solve
_LACKING = "the model does not give this output"


def _is_key(name: str) -> bool:
    try:
        _core.quantity_of(name)
    except ValueError:
        return False
    return True


def _is_constant(key: str, model: _core.Model) -> bool:
    try:
        _core.PropsSI(key, model)
    except ValueError:
        return False
    return True


@lru_cache(maxsize=1024)
def _model_lacks(key: str, name: str) -> bool:
    """Whether a model gives this key at no state. Only asking it at some state tells that."""
    family = catalog()[name].get("family")
    if family in ("helmholtz", "mbwr"):
        return False
    T_min, T_max, p_max = Fluid(name).limits
    T, p = (T_max, _THIN_GAS) if family == "mixture" else ((T_min + T_max) / 2, p_max / 2)
    try:
        _core.PropsSI(key, "T", T, "P", p, name)
    except _core.StateError as error:
        return _LACKING in str(error)
    return False


@dataclass(frozen=True)
class Call:
    """All of a call but its values. Equal calls share their compiled code."""

    names: tuple[str, str]
    """Of the inputs, with any imposed phase and choice of root."""
    columns: tuple[tuple[str, tuple[int, ...]], ...]
    """Of the result: an output, and the inputs by which it is differentiated."""
    errors: _Errors
    extrapolate: bool
    identity: tuple[object, ...]
    """Of the fluid."""
    fluid: _core.Model | Varying = field(compare=False)

    @property
    def model(self) -> _core.Model:
        return self.fluid.model if isinstance(self.fluid, Varying) else self.fluid

    def with_slopes(self, inputs: Sequence[int]) -> Call:
        """The call whose columns are these, and then their slopes by each of the inputs."""
        if any(k > 1 for k in inputs):
            raise NotImplementedError(
                "frostprop has no derivatives by composition: the fractions must be constants"
            )
        slopes = ((key, tuple(sorted((*by, k)))) for k in inputs for key, by in self.columns)
        wider = replace(self, columns=(*self.columns, *slopes))
        _recipe(wider)  # which refuses what has no derivative
        return wider

    def source(self, output: str, inputs: tuple[int, ...]) -> str | float:
        """The key that gives a column, or else its one value."""
        if not inputs:
            return output
        if len(inputs) > 2:
            raise NotImplementedError(
                f"frostprop has first and second derivatives, and this asks for a third of {output}"
            )
        bare = [name.partition("|")[0] for name in self.names]
        if output in bare:
            return float(inputs == (bare.index(output),))
        if _core.quantity_of(output) in _COUNTS or _is_constant(output, self.model):
            return 0.0
        key = output.replace("|sigma", "|Q")
        if self._jumps_with_quality(key) and any(bare[k].startswith("Q") for k in inputs):
            raise NotImplementedError(
                f"{output} jumps at Q = 0 and 1, so it has no derivative by Q. For that of both "
                "phases together, write the input as Q|twophase"
            )
        for k in inputs:
            key = f"d({key})/d({bare[k]})|{bare[1 - k]}"
        if not _is_key(key) or _model_lacks(key, self.model.name):
            order = "first" if len(inputs) == 1 else "second"
            raise NotImplementedError(
                f"{output} of {self.fluid.name} has no {order} derivative: frostprop does not "
                f"give {key}"
            )
        return key

    def _jumps_with_quality(self, key: str) -> bool:
        """At Q = 0 and 1 a derivative is the saturated phase's own, unless something says not."""
        is_imposed = any("twophase" in name for name in self.names)
        return "d(" in key and not (is_imposed or "(Q" in key or "|Q" in key)

    def fill(self, result: NDArray[Any], values: Sequence[NDArray[Any]]) -> None:
        """Solve the states in double precision. `result` has the columns along its last axis."""
        keys, sources = _recipe(self)
        in_place = result.dtype == np.float64 and keys == sources
        table = self.solve(keys, values, result if in_place else None)
        with np.errstate(over="ignore", under="ignore"):
            for k, source in enumerate(() if in_place else sources):
                result[..., k] = (
                    table[..., keys.index(source)] if isinstance(source, str) else source
                )
        if any(inputs for _, inputs in self.columns) and np.isnan(table).any():
            for k, (output, _) in enumerate(self.columns):  # what has no value has no slope
                result[..., k][np.isnan(table[..., keys.index(output)])] = np.nan

    def solve(self, keys: tuple[str, ...], values: Sequence[Any], out: Any) -> Any:
        """The plain PropsSI, for any keys."""
        (name1, name2), (value1, value2, *fractions) = self.names, values
        fluid: Any = self.fluid
        if isinstance(fluid, Varying):
            fluid = fluid._replace(values=tuple(fractions))
        options = {"errors": self.errors, "extrapolate": self.extrapolate, "out": out}
        return _core.PropsSI(keys, name1, value1, name2, value2, fluid, **options)


@lru_cache(maxsize=256)
def _recipe(call: Call) -> tuple[tuple[str, ...], tuple[str | float, ...]]:
    """The keys to ask for, each once, and the source of each column."""
    sources = tuple(call.source(*column) for column in call.columns)
    return tuple(dict.fromkeys(key for key in sources if isinstance(key, str))), sources


def prepare(
    output: str | Sequence[str],
    names: tuple[str, str],
    fluid: Any,
    errors: _Errors,
    extrapolate: bool,
    root: str | None,
    fractions: Any,
) -> tuple[Call, dict[str, Any]]:
    """Check the arguments of PropsSI. Return their call, and its further inputs by name."""
    _core.check_errors(errors)
    held: Any = getattr(fluid, "_model", fluid)
    if not isinstance(held, _core.Model | Varying):
        held = _core.Model(held)
    if fractions is not None:
        if isinstance(held, Varying):
            raise ValueError(f"fractions= cannot join those of {held.name}, which are arrays")
        held = with_fractions(held, fractions)
    further: dict[str, Any] = {}
    identity: tuple[object, ...] = ()
    if isinstance(held, Varying):
        further = dict(zip(held.names, held.values, strict=True))
        identity = held.by_mass, held.is_nominal, held.names
        held = held._replace(values=())
    model = held.model if isinstance(held, Varying) else held
    if root is not None:
        names = _core.with_root(names[0], root), names[1]
    outputs: tuple[Any, ...] = tuple(output) if is_several(output) else (output,)
    call = Call(
        names, tuple((key, ()) for key in outputs), errors or "warn", bool(extrapolate),
        (model.name, model.offsets, *identity), held,
    )  # fmt: skip
    call.solve(outputs, [np.empty(0)] * (2 + len(further)), None)  # which checks the keys
    return call, further


def is_several(output: object) -> bool:
    """Whether it is a sequence of keys."""
    return isinstance(output, list | tuple | np.ndarray)


def constant(output: Any, fluid: Any, has_two_arguments: bool, root: Any, fractions: Any) -> Any:
    """The form of PropsSI that names no state."""
    if not has_two_arguments:
        raise TypeError("PropsSI takes six arguments, or two for a constant")
    plain: Any = _core.PropsSI
    return plain(output, fluid, root=root, fractions=fractions)


def broadcast_shape(names: Iterable[str], shapes: Sequence[tuple[int, ...]]) -> tuple[int, ...]:
    """That of some inputs together."""
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in zip(names, shapes, strict=True))
        raise ValueError(f"the shapes of the inputs do not broadcast together: {listed}") from None
