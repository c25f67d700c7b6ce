"""`PropsSI` for JAX: under ``jit``, ``vmap``, ``grad``, ``jacfwd`` and ``hessian``.

Install it with ``pip install "frostprop[jax]"``. The kernel runs on the host, in a callback.
"""

from __future__ import annotations

import atexit
import os
from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core, _slopes, _values

try:
    import jax
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        'frostprop.jax needs JAX: pip install "frostprop[jax]"', name=error.name
    ) from error

import jax.numpy as jnp
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir

try:  # It is experimental, and older releases lack it.
    from jax.experimental.buffer_callback import buffer_callback
except ImportError:
    buffer_callback = None

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._errors import _Errors
    from ._fluid import Fluid
    from ._state import Root

__all__ = ["PropsSI"]

_ABSENT: Any = object()


# A primitive, and no custom_jvp: JAX drops that rule from a scan once it has taken a gradient, and
# a Hessian then fails. The inputs have one rank, and the result has the call's columns as one more
# axis. The parameters are the call and the result's type.
_solve = Primitive("PropsSI")


def _result_shape(inputs: Sequence[Any], call: _slopes.Call) -> tuple[int, ...]:
    return *np.broadcast_shapes(*(each.shape for each in inputs)), len(call.columns)


def _result_type(*inputs: Any, call: _slopes.Call, dtype: Any) -> Any:
    """That of arithmetic on the inputs, which also tells how it is spread over devices."""

    def alike(first: Any, *others: Any) -> Any:
        return sum(others, first).astype(dtype)[..., None] + np.zeros(len(call.columns), dtype)

    return jax.make_jaxpr(alike)(*inputs).out_avals[0]


def _on_host(*inputs: Any, call: _slopes.Call, dtype: Any) -> NDArray[Any]:
    result = np.empty(_result_shape(inputs, call), dtype)
    call.fill(result, [np.asarray(each) for each in inputs])
    return result


@cache
def _wait_at_exit(process: int) -> None:
    """A callback that still runs when Python ends aborts the process. A device works in order."""

    def wait() -> None:
        if os.getpid() == process:  # a forked child has none of XLA's threads
            jax.jit(lambda x: x + 1)(np.float32(0)).block_until_ready()

    atexit.register(wait)


def _lower_with_copies(context: Any, *operands: Any, **parameters: Any) -> Any:
    """What jit compiles on any device.

    jax.pure_callback would do, but for a deadlock. It turns its inputs into JAX's arrays again, and
    for large ones that waits for a thread, while each of XLA's may be in a callback.
    """
    _wait_at_exit(os.getpid())
    results, *_ = mlir.emit_python_callback(
        context, lambda *inputs: (_on_host(*inputs, **parameters),), None, list(operands),
        context.avals_in, context.avals_out, has_side_effect=False,
    )  # fmt: skip
    return results


def _in_place(*inputs: Any, call: _slopes.Call, dtype: Any) -> Any:
    """What jit compiles on a CPU: a callback that works in XLA's own buffers."""

    def fill(context: Any, result: Any, *buffers: Any) -> None:
        call.fill(np.asarray(result), [np.asarray(each) for each in buffers])

    _wait_at_exit(os.getpid())
    result = jax.ShapeDtypeStruct(_result_shape(inputs, call), dtype)
    return buffer_callback(fill, result)(*inputs) if result.size else jnp.zeros(result.shape, dtype)


def _batched(inputs: Any, axes: Any, **parameters: Any) -> tuple[Any, int]:
    """vmap adds an axis in front, so all its states go to the kernel in one call."""
    moved = (
        each[None] if axis is None else jnp.moveaxis(each, axis, 0)
        for each, axis in zip(inputs, axes, strict=True)
    )
    return _solve.bind(*moved, **parameters), 0


def _with_tangents(inputs: Any, tangents: Any, call: _slopes.Call, dtype: Any) -> tuple[Any, Any]:
    """One solve gives the values and their slopes. This rule applies to that solve in turn."""
    moving = [k for k, tangent in enumerate(tangents) if not isinstance(tangent, ad.Zero)]
    table = _solve.bind(*inputs, call=call.with_slopes(moving), dtype=dtype)
    values, *slopes = jnp.split(table, 1 + len(moving), axis=-1)
    terms = [
        slope * tangents[k].astype(dtype)[..., None]
        for k, slope in zip(moving, slopes, strict=True)
    ]
    return values, sum(terms[1:], terms[0]) if terms else jnp.zeros_like(values)


_solve.def_impl(lambda *inputs, **parameters: jnp.asarray(_on_host(*inputs, **parameters)))
_solve.def_abstract_eval(_result_type)
mlir.register_lowering(_solve, _lower_with_copies)
if buffer_callback is not None:
    mlir.register_lowering(_solve, mlir.lower_fun(_in_place, multiple_results=False), "cpu")
batching.primitive_batchers[_solve] = _batched
ad.primitive_jvps[_solve] = _with_tangents


def _real_array(value: Any, key: str) -> Any:
    if not any(isinstance(leaf, jax.Array) for leaf in jax.tree_util.tree_leaves(value)):
        if type(value) in (float, int):  # which leave the type of the result to the other inputs
            return jnp.asarray(float(value))
        value = _core.real_array(_values.plain(value, key), key)
    array = jnp.asarray(value)
    if jnp.iscomplexobj(array):
        raise TypeError(f"{key} must be real numbers, not {array.dtype}")
    if not jnp.issubdtype(array.dtype, jnp.floating):
        return array * 1.0
    return array if array.dtype.itemsize >= 4 else array.astype(np.float32)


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
    """`frostprop.PropsSI` on JAX's arrays, with exact first and second derivatives by both inputs.

    The keys, the fluid and the options must not be traced. A state without an answer is NaN, and so
    are its derivatives. With two arguments it gives a constant, as a float.

    Parameters
    ----------
    output, name1, name2, fluid, extrapolate, root
        As in `frostprop.PropsSI`.
    value1, value2 : float or array_like
        The inputs, broadcast together. They are solved in double precision, whatever their type.
    errors : {"warn", "raise", "ignore"}, optional
        What else a state without an answer does. By default it warns, a scalar too. In compiled
        code ``"raise"`` ends in JAX's own runtime error, which holds our message.
    fractions : sequence of float or array_like, optional
        Mole fractions, one entry for each component. They may be traced, but not differentiated.

    Returns
    -------
    jax.Array
        In the inputs' precision, and at least float32. Several outputs make its last axis.

    Raises
    ------
    NotImplementedError
        When JAX asks for a derivative that frostprop lacks, such as a third.

    Examples
    --------
    >>> import jax
    >>> from frostprop.jax import PropsSI
    >>> cp = jax.grad(lambda T: PropsSI("H", "T", T, "P", 1e5, "Argon"))
    >>> round(float(cp(300.0)), 1)
    521.5
    """
    if fluid is _ABSENT:
        return _slopes.constant(output, name1, value1 is _ABSENT, root, fractions)
    if isinstance(fractions, jax.Array):
        fractions = list(fractions)
    call, further = _slopes.prepare(
        output, (name1, name2), fluid, errors, extrapolate, root, fractions
    )
    given = {name1: value1, name2: value2} | further
    inputs = [_real_array(value, name) for name, value in given.items()]
    rank = len(_slopes.broadcast_shape(given, [each.shape for each in inputs]))
    dtype = np.dtype(jnp.result_type(*inputs))
    ranked = (each.reshape((1,) * (rank - each.ndim) + each.shape) for each in inputs)
    table = _solve.bind(*ranked, call=call, dtype=dtype)
    return table if _slopes.is_several(output) else table.reshape(table.shape[:-1])
