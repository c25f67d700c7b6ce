"""`PropsSI` and `HAPropsSI` inside ``@njit``. numba imports this module before it first compiles.

The keys and the options must be constants, which are read when the function is compiled. The fluid
is a constant name, or a `Fluid` or `Mixture`, which may be an argument. The inputs are numbers or
arrays, broadcast together. A tuple of outputs gives a tuple for numbers, and a last axis for
arrays. ``PropsSI("Tcrit", fluid)`` gives a constant.

A state without an answer raises `frostprop.StateError`, in an array too, unless ``errors="ignore"``
makes it NaN. A parallel loop cannot raise, so there the state is NaN, with a
`frostprop.StateWarning`.

``fractions=`` gives each state of a mixture its own mole fractions: a tuple of numbers and arrays,
or an array whose first axis runs over the components.
"""

# What numba compiles takes its types in one pass and values in the next, so it has no annotations.
# mypy: allow-untyped-defs, allow-untyped-calls, allow-untyped-decorators

from __future__ import annotations

import ctypes
import sys
import warnings
from functools import cache
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.extending import intrinsic, overload, register_jitable
from numba.np.unsafe.ndarray import to_fixed_tuple

from . import HAPropsSI, PropsSI, StateError, StateWarning, _core, _embedding, _humid_air
from ._numba_arrays import as_number, column, count_states, entries_of, fill_table, rank_of, widen
from ._numba_fluid import FluidType, Query, model_in, query_for
from ._numba_threads import in_parallel_loop

__all__ = ["HAPropsSI", "PropsSI"]


def _register() -> None:
    """The entry point in ``numba_extensions``. Importing this module has done the work."""


_library = ctypes.CDLL(_embedding.library())
_state, _states = _library.frostprop_state, _library.frostprop_states
_WORD, _DOUBLE = ctypes.c_ssize_t, ctypes.c_double  # a word is a size, a stride or an address
_state.argtypes = _WORD, _DOUBLE, _DOUBLE, _WORD, _WORD, ctypes.POINTER(_DOUBLE)
_states.argtypes = (
    *(_WORD, _WORD),
    *(ctypes.c_void_p, _WORD) * 2,
    *(_WORD, _WORD, ctypes.c_void_p, _WORD, ctypes.c_void_p),
)
_air_state, _air_states = _library.frostprop_humid_air_state, _library.frostprop_humid_air_states
_air_state.argtypes = (*_state.argtypes[:2], _DOUBLE, *_state.argtypes[2:])
_air_states.argtypes = (*_states.argtypes[:2], ctypes.c_void_p, _WORD, *_states.argtypes[2:])
_mixture_state, _mixture_states = _library.fp_mixture_state, _library.frostprop_mixture_states
_mixture_state.argtypes = (
    *_state.argtypes[:3], ctypes.c_void_p, ctypes.c_int, _WORD, _WORD, ctypes.c_void_p
)  # fmt: skip
_mixture_states.argtypes = (
    *_states.argtypes[:6], ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int, *_states.argtypes[6:]
)  # fmt: skip
_constant, _component_count = _library.frostprop_constant, _library.frostprop_component_count
_constant.argtypes = _WORD, ctypes.c_int64, ctypes.POINTER(_DOUBLE)
_component_count.argtypes, _component_count.restype = (_WORD,), _WORD
_NO_QUERY = Query()
_NAN_INPUT, _BAD_CALL = 1, 64  # statuses; from the second on they are of a whole call


def _key(name: str) -> int:
    _core.quantity_of(name)  # which says what is wrong with a name
    key = ctypes.c_int64()
    _library.frostprop_find_key(name.encode(), ctypes.byref(key))
    return key.value


@cache  # compiled code holds their addresses
def _resolved(
    outputs: tuple[str, ...], name1: str, name2: str, extrapolate: bool, fluid: str | None
) -> tuple[Query, ctypes.Array[ctypes.c_int64], _core.Model | None]:
    """A query, the keys of its outputs, and the model that it points to if the fluid is known."""
    model = None if fluid is None else _core.Model(fluid)
    if model is not None:
        PropsSI(outputs, name1, [], name2, [], model)  # which checks the pair
    keys = (ctypes.c_int64 * len(outputs))(*map(_key, outputs))
    return Query(model and model.address, _key(name1), _key(name2), extrapolate), keys, model


class _Failure(Exception):
    """Compiled code can raise only a class. This one turns into the error that Python gives."""

    def __new__(
        cls, call: tuple[Any, ...], fluid: Any, value1: float, value2: float, fractions: Any = None
    ) -> Any:
        outputs, name1, name2, extrapolate = call
        options = {"extrapolate": extrapolate, "fractions": fractions}
        try:
            PropsSI(outputs, name1, value1, name2, value2, fluid, **options)
        except ValueError as error:
            return error
        return StateError(f"{fluid} has no answer at {name1} = {value1}, {name2} = {value2}")


class _NoConstant(Exception):
    """As `_Failure`."""

    def __new__(cls, key: str, fluid: Any) -> Any:
        return ValueError(f"{fluid.name} has no value of {key!r}")


@cache
def _resolved_air(outputs: tuple[str, ...], names: tuple[str, ...]) -> ctypes.Array[ctypes.c_int64]:
    """The keys of the inputs, and then those of the outputs."""
    HAPropsSI(outputs, names[0], [], names[1], [], names[2], [])
    return (ctypes.c_int64 * (3 + len(outputs)))(*map(_humid_air.key_of, names + outputs))


class _AirFailure(Exception):
    """As `_Failure`."""

    def __new__(cls, call: tuple[Any, ...], x: float, y: float, z: float) -> Any:
        outputs, name1, name2, name3 = call
        try:
            HAPropsSI(outputs, name1, x, name2, y, name3, z)
        except ValueError as error:
            return error
        return StateError(f"humid air has no answer at {name1} = {x}, {name2} = {y}, {name3} = {z}")


@ctypes.CFUNCTYPE(ctypes.c_int)
def _can_raise() -> bool:
    return not in_parallel_loop(sys._getframe())


# The texts are constant and so is their place, so that Python shows each only once.
_NO_ANSWER, _UNEQUAL_LENGTHS, _NO_AIR, _UNEQUAL_AIR, _BAD_TABLE, _REFUSED = range(6)
_UNEQUAL = "the two inputs of PropsSI differ in length along an axis, and do not broadcast"
_UNEQUAL_THREE = _UNEQUAL.replace("two inputs of ", "three inputs of HA")
_NO_FIT = (
    "fractions needs a mixture, and an entry for each component that broadcasts with the inputs"
)
_GAVE_NAN = "gave NaN, because a parallel loop cannot raise"
_FAILED = (
    "PropsSI gave NaN for states without an answer, because a parallel loop cannot raise. Call it "
    "on one of them outside the loop to see the cause, or pass errors='ignore'"
)
_WARNINGS = (
    _FAILED,
    f"{_UNEQUAL}. It {_GAVE_NAN}",
    f"HA{_FAILED}",
    f"{_UNEQUAL_THREE}. It {_GAVE_NAN}",
    f"{_NO_FIT}. PropsSI {_GAVE_NAN}",
    f"a fluid does not take the keys that it was given. PropsSI {_GAVE_NAN}",
)


@ctypes.CFUNCTYPE(None, _WORD)
def _warn(cause: int) -> None:
    warnings.warn(_WARNINGS[cause], StateWarning, stacklevel=1)


@intrinsic
def _on_stack(typing_context, count):
    """Room for a constant number of doubles."""
    if not isinstance(count, types.IntegerLiteral):
        return None

    def generate(context, builder, signature, arguments):
        double = context.get_data_type(types.float64)
        return cgutils.alloca_once(builder, double, size=count.literal_value)

    return types.CPointer(types.float64)(count), generate


@intrinsic
def _as_tuple(typing_context, pointer, count):
    if not isinstance(count, types.IntegerLiteral):
        return None
    result = types.UniTuple(types.float64, count.literal_value)

    def generate(context, builder, signature, arguments):
        places = (cgutils.gep(builder, arguments[0], k) for k in range(len(result)))
        return context.make_tuple(builder, result, [builder.load(place) for place in places])

    return result(pointer, count), generate


@register_jitable
def _solve_mixture(query, states, x, y, table, count, keys, values, is_scalar):
    """As `_solve_arrays`, with a row of `table` for each component."""
    components, rows = table.shape
    if is_scalar:
        status = _mixture_state(query, x[0], y[0], table.ctypes, 0, count, keys, values)
        return 0 if status > _NAN_INPUT else -1
    columns, strides = np.empty(components, np.intp), np.empty(components, np.intp)
    for k in range(components):
        columns[k], strides[k] = table[k].ctypes.data, rows != 1
    statuses = np.empty(states, np.uint8)
    status = _mixture_states(
        query, states, x.ctypes, int(len(x) != 1), y.ctypes, int(len(y) != 1), columns.ctypes,
        strides.ctypes, 0, count, keys, values, count, statuses.ctypes,
    )  # fmt: skip
    _keep_alive(table)
    return _first_failure(status, statuses)


@intrinsic
def _keep_alive(typing_context, value):
    """A use of an array or a Fluid, which numba would else free once its address is taken."""
    return types.none(value), lambda context, *_: context.get_dummy_value()


@register_jitable
def _solve_arrays(query, states, x, y, count, keys, values):
    """Fill `values`. Return the first state that failed for another cause than NaN, or else -1."""
    statuses = np.empty(states, np.uint8)
    status = _states(
        query, states, x.ctypes, int(len(x) != 1), y.ctypes, int(len(y) != 1), count, keys,
        values, count, statuses.ctypes,
    )  # fmt: skip
    return _first_failure(status, statuses)


@register_jitable
def _solve_air(inputs, states, x, y, z, count, keys, values):
    """As `_solve_arrays`."""
    statuses = np.empty(states, np.uint8)
    status = _air_states(
        inputs, states, x.ctypes, int(len(x) != 1), y.ctypes, int(len(y) != 1),
        z.ctypes, int(len(z) != 1), count, keys, values, count, statuses.ctypes,
    )  # fmt: skip
    return _first_failure(status, statuses)


@register_jitable
def _first_failure(status, statuses):
    if status >= _BAD_CALL:  # the keys were checked before, so this is all that it can be
        raise MemoryError
    for i in range(len(statuses) if status else 0):
        if statuses[i] > _NAN_INPUT:
            return i
    return -1


@register_jitable
def _refuses(query, count, keys):
    """Whether a query's fluid does not take its keys. No state is solved."""
    return _states(query, 0, 0, 0, 0, 0, count, keys, 0, 0, 0) >= _BAD_CALL


@intrinsic
def _doubles_at(typing_context, address):
    pointer = types.CPointer(types.float64)

    def generate(context, builder, signature, arguments):
        return builder.inttoptr(arguments[0], context.get_value_type(pointer))

    return pointer(address), generate


@register_jitable
def _refuse(address, size, cause):
    """Raise for shapes that clash. A parallel loop warns instead, and its values become NaN."""
    if _can_raise():
        if cause == _UNEQUAL_LENGTHS:
            raise ValueError(_UNEQUAL)
        if cause == _UNEQUAL_AIR:
            raise ValueError(_UNEQUAL_THREE)
        raise ValueError(_NO_FIT)
    _warn(cause)
    for i in range(size):
        _doubles_at(address)[i] = np.nan


def _literal(argument: Any, role: str) -> Any:
    if isinstance(argument, types.Literal):
        return argument.literal_value
    if isinstance(argument, types.Omitted):
        return argument.value
    if isinstance(argument, types.NoneType):
        return None
    if isinstance(argument, types.Type):
        raise TypingError(f"in compiled code, {role} must be a constant")
    return argument


def _is_input(value: Any) -> bool:
    if isinstance(value, types.Array):
        return _is_input(value.dtype)
    return isinstance(value, types.Float | types.Integer)


def _is_absent(argument: Any) -> bool:
    return argument is None or isinstance(argument, types.Omitted | types.NoneType)


def _rank_of_fractions(fractions: Any) -> int:
    """Check their type, and count the axes of their states."""
    if isinstance(fractions, types.Array) and fractions.ndim and _is_input(fractions):
        return int(fractions.ndim - 1)
    if isinstance(fractions, types.BaseTuple) and len(fractions) and all(map(_is_input, fractions)):
        return rank_of(*fractions)
    raise TypingError(
        "in compiled code, fractions is a tuple of real numbers and arrays, or an array whose "
        "first axis runs over the components"
    )


def _name_of(fluid: Any) -> Any:
    """None for a Fluid, whose model is not known until the function runs."""
    return None if isinstance(fluid, FluidType) else _literal(fluid, "a fluid that is no Fluid")


def _raises(errors: Any, *values: Any) -> bool:
    """Check the inputs' types, and tell whether a state without an answer is to raise."""
    policy = _literal(errors, "errors")
    if policy not in ("raise", "ignore"):
        raise TypingError("in compiled code, errors is 'raise' or 'ignore'")
    if not all(map(_is_input, values)):
        raise TypingError("in compiled code, an input is a real number or an array of them")
    return bool(policy == "raise")


@overload(PropsSI, prefer_literal=True)
def _compile_constant(output, fluid):
    several, name = isinstance(output, types.BaseTuple), _name_of(fluid)
    names = tuple(_literal(key, "each output") for key in (output if several else [output]))
    try:
        if name is not None:
            found = tuple(PropsSI(names, name).tolist()) if several else PropsSI(names[0], name)
            return lambda output, fluid: found
        keys, count, template = tuple(map(_key, names)), len(names), ctypes.addressof(_NO_QUERY)
        for key, text in zip(keys, names, strict=True):
            if not _library.fp_key_is_constant(ctypes.c_int64(key)):
                raise ValueError(f"{text!r} is no constant of a fluid: it needs two inputs")
    except (TypeError, ValueError) as error:
        raise TypingError(str(error)) from None

    def of_fluid(output, fluid):
        value, values = _on_stack(1), _on_stack(count)
        for k in range(count):
            if _constant(model_in(query_for(template, fluid)), keys[k], value):
                if _can_raise():
                    raise _NoConstant(names[k], fluid)
                _warn(_REFUSED)
                value[0] = np.nan
            values[k] = value[0]
        _keep_alive(fluid)
        return _as_tuple(values, count) if several else values[0]

    return of_fluid


@overload(PropsSI, prefer_literal=True)
def _compile(
    output, name1, value1, name2, value2, fluid, errors="raise", extrapolate=False, root=None,
    fractions=None,
):  # fmt: skip
    several, name = isinstance(output, types.BaseTuple), _name_of(fluid)
    call = (
        tuple(_literal(key, "each output") for key in (output if several else [output])),
        _literal(name1, "each key"),
        _literal(name2, "each key"),
        bool(_literal(extrapolate, "extrapolate")),
    )
    raises = _raises(errors, value1, value2)
    choice = _literal(root, "root")
    has_fractions = not _is_absent(fractions)
    rank = _rank_of_fractions(fractions) if has_fractions else 0
    rank, fractions_vary = max(rank, rank_of(value1, value2)), rank > 0
    try:
        if choice is not None:
            call = (call[0], _core.with_root(call[1], choice), *call[2:])
        *resolved, model = _resolved(*call, name)
        template, keys = map(ctypes.addressof, resolved)
        if has_fractions and model is not None:  # have their number checked now, if it is known
            entries = fractions if isinstance(fractions, types.BaseTuple) else model.components
            PropsSI(call[0], call[1], [], call[2], [], model, fractions=[0] * len(entries))
    except (TypeError, ValueError) as error:
        raise TypingError(str(error)) from None
    count, is_named = len(call[0]), model is not None
    ones, axis = (1,) * rank, (count,) if several or not rank else ()
    shown = (call[0] if several else call[0][0], *call[1:])

    def of_numbers(
        output, name1, value1, name2, value2, fluid, errors="raise", extrapolate=False, root=None,
        fractions=None,
    ):  # fmt: skip
        x, y, values = as_number(value1), as_number(value2), _on_stack(count)
        status = _state(query_for(template, fluid), x, y, count, keys, values)
        if status >= _BAD_CALL or (status > _NAN_INPUT and raises):
            if _can_raise():
                raise _Failure(shown, fluid, x, y)
            _warn(_NO_ANSWER if status < _BAD_CALL else _REFUSED)
            for k in range(count if status >= _BAD_CALL else 0):
                values[k] = np.nan
        _keep_alive(fluid)
        return _as_tuple(values, count) if several else values[0]

    def of_arrays(
        output, name1, value1, name2, value2, fluid, errors="raise", extrapolate=False, root=None,
        fractions=None,
    ):  # fmt: skip
        query = query_for(template, fluid)
        lengths, fit = widen(ones, True, (value1, value2))
        fractions_fit = True
        if has_fractions:
            fractions_fit = len(fractions) == _component_count(model_in(query)) > 1
            if fractions_fit:
                lengths, fractions_fit = widen(lengths, True, entries_of(fractions))
        states, values = count_states(lengths), np.empty(lengths + axis)
        if not (fit and fractions_fit):
            _refuse(values.ctypes.data, values.size, _BAD_TABLE if fit else _UNEQUAL_LENGTHS)
        elif not is_named and _refuses(query, count, keys):
            if _can_raise():
                raise _Failure(shown, fluid, np.nan, np.nan)
            _refuse(values.ctypes.data, values.size, _REFUSED)
        else:
            x, y, into = column(value1, lengths), column(value2, lengths), values.ctypes.data
            if has_fractions:
                table = np.empty((len(fractions), states if fractions_vary else 1))
                fill_table(table, 0, fractions, lengths)
                i = _solve_mixture(query, states, x, y, table, count, keys, into, rank == 0)
            else:
                i = _solve_arrays(query, states, x, y, count, keys, into)
            if i >= 0 and raises:
                if _can_raise():
                    if has_fractions:
                        row = table[:, i % table.shape[1]].copy()
                        raise _Failure(shown, fluid, x[i % len(x)], y[i % len(y)], row)
                    raise _Failure(shown, fluid, x[i % len(x)], y[i % len(y)])
                _warn(_NO_ANSWER)
        _keep_alive(fluid)
        if rank:
            return values
        return to_fixed_tuple(values, count) if several else values[0]

    return of_arrays if has_fractions or rank else of_numbers


@overload(HAPropsSI, prefer_literal=True)
def _compile_air(output, name1, value1, name2, value2, name3, value3, errors="raise"):
    several = isinstance(output, types.BaseTuple)
    outputs = tuple(_literal(key, "each output") for key in (output if several else [output]))
    names = tuple(_literal(name, "each key") for name in (name1, name2, name3))
    raises, count = _raises(errors, value1, value2, value3), len(outputs)
    try:
        inputs = ctypes.addressof(_resolved_air(outputs, names))
    except (TypeError, ValueError) as error:
        raise TypingError(str(error)) from None
    keys, shown = inputs + 3 * ctypes.sizeof(ctypes.c_int64), (outputs, *names)

    def of_numbers(output, name1, value1, name2, value2, name3, value3, errors="raise"):
        x, y, z = as_number(value1), as_number(value2), as_number(value3)
        values = _on_stack(count)
        if _air_state(inputs, x, y, z, count, keys, values) > _NAN_INPUT and raises:
            if _can_raise():
                raise _AirFailure(shown, x, y, z)
            _warn(_NO_AIR)
        return _as_tuple(values, count) if several else values[0]

    def of_arrays(output, name1, value1, name2, value2, name3, value3, errors="raise"):
        lengths, fit = widen(ones, True, (value1, value2, value3))
        states, values = count_states(lengths), np.empty(lengths + axis)
        if not fit:
            _refuse(values.ctypes.data, values.size, _UNEQUAL_AIR)
            return values
        x, y, z = column(value1, lengths), column(value2, lengths), column(value3, lengths)
        i = _solve_air(inputs, states, x, y, z, count, keys, values.ctypes.data)
        if i >= 0 and raises:
            if _can_raise():
                raise _AirFailure(shown, x[i % len(x)], y[i % len(y)], z[i % len(z)])
            _warn(_NO_AIR)
        return values

    ones, axis = (1,) * rank_of(value1, value2, value3), (count,) if several else ()
    return of_arrays if ones else of_numbers
