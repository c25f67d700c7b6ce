"""PropsSI and the other calls by name, with CoolProp's shapes and its ways of failing."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import __version__, _coolprop, _core, _values
from .._coolprop import model_of
from .._mutable_state import MutableState
from .._shortcuts import reading
from . import _fallback
from ._fluids import FluidsList, constant, joined
from ._keys import BY_NAME, CONSTANTS, text
from ._pairs import listed_blends, listed_pairs
from .constants import phases

_ABSENT: Any = object()
_CONSTANT = {name: member for name, member in BY_NAME.items() if member in CONSTANTS}

_last_error = ""


def _remember(error: Exception) -> None:
    global _last_error
    _last_error = str(error)


def get_errstr() -> str:
    """The cause of the last failure in this module's functions, once."""
    global _last_error
    message, _last_error = _last_error, ""
    return message


_FIXED_STRINGS = {
    "version": _coolprop.VERSION,
    "gitrevision": f"frostprop-{__version__}",
    "warnstring": "",
}
_LISTS: dict[str, Callable[[], list[str]]] = {
    **dict.fromkeys(("FluidsList", "fluids_list", "fluidslist"), cache(FluidsList)),
    "predefined_mixtures": cache(listed_blends),
    "mixture_binary_pairs_list": listed_pairs,
    "parameter_list": cache(lambda: sorted(BY_NAME)),
    "incompressible_list_pure": cache(lambda: _coolprop.listed_liquids(False)),
    "incompressible_list_solution": cache(lambda: _coolprop.listed_liquids(True)),
}
_WITHOUT_COOLPROP = {"REFPROP_version": "n/a", "cubic_fluids_list": ""}


@reading(_FIXED_STRINGS)
def get_global_param_string(key: str, /) -> str:
    """``"FluidsList"``, ``"errstring"``, ``"version"`` (of CoolProp's interface) and so on."""
    if text(key, "a key") == "errstring":
        return get_errstr()
    if key in _LISTS:
        return joined(_LISTS[key]())
    if key in _WITHOUT_COOLPROP:
        with suppress(ValueError):  # if there is no CoolProp to ask
            return str(_fallback.real(key).get_global_param_string(key))
        return _WITHOUT_COOLPROP[key]
    if key not in _FIXED_STRINGS:
        known = ", ".join(["errstring", *_LISTS, *_FIXED_STRINGS, *_WITHOUT_COOLPROP])
        raise ValueError(f"unknown key {key!r:.60}: use {known}")
    return _FIXED_STRINGS[key]


def _constant(first: str, second: str) -> float:
    key, fluid = (second, first) if text(second, "a name") in BY_NAME else (first, second)
    model = model_of(fluid)
    if text(key, "a key") not in _CONSTANT:
        raise ValueError(f"{key!r:.60} is no constant of a fluid")
    return constant(model, _CONSTANT[key])


@_fallback.by_fluid(0, 1)
def Props1SI(fluid: str, key: str, /) -> float:
    """A constant of a fluid, with the arguments in either order; inf if there is none."""
    try:
        return _constant(fluid, key)
    except ValueError as error:
        _remember(error)
        return math.inf


def real_numbers(value: Any, key: str) -> NDArray[np.float64]:
    """An input without its labels, in SI units."""
    if isinstance(value, (float, str)):
        return np.asarray(float(value))
    if type(value) is not np.ndarray or value.dtype.kind == "O":
        value = _values.plain(value, key)
    array = np.asarray(value)
    if array.dtype.kind in "fiub":
        return array.astype(np.float64, copy=False)
    if array.dtype.kind != "O":
        raise TypeError(f"{key} must be real numbers, not {array.dtype.name}")
    return np.array([float(item) for item in array.flat]).reshape(array.shape)


def _shape(first: NDArray[np.float64], second: NDArray[np.float64]) -> tuple[int, ...]:
    if first.ndim < 2 > second.ndim and not (first.size and second.size):
        return (0,)
    try:
        return np.broadcast_shapes(first.shape, second.shape)
    except ValueError:
        raise TypeError(f"inputs of shapes {first.shape} and {second.shape} do not match") from None


def evaluate(
    keys: Sequence[str], name1: str, first: Any, name2: str, second: Any, model: _core.Model
) -> NDArray[np.float64]:
    """The outputs along a last axis, NaN where there is none."""
    if all(key in _CONSTANT for key in keys):
        table = np.zeros((*_shape(first, second), len(keys)))
    else:  # beside other outputs, a constant is given only for states that have an answer
        asked = ["T" if key in _CONSTANT else key for key in keys]
        table = _coolprop.evaluate(model, asked, name1, first, name2, second)
    for k, key in enumerate(keys):
        if key in _CONSTANT:
            column = table[..., k]
            try:
                column[~np.isnan(column)] = constant(model, _CONSTANT[key])
            except ValueError:
                column[...] = np.nan
    return table


def _cause(
    key: str, name1: str, value1: float, name2: str, value2: float, model: _core.Model
) -> ValueError:
    """Why one output of one state has no value."""
    try:
        if key in _CONSTANT:
            constant(model, _CONSTANT[key])
        asked = "T" if key in _CONSTANT else key
        _coolprop.evaluate_one(model, asked, name1, value1, name2, value2)
    except ValueError as error:
        return error
    # On a limit of the range, the scalar path may round to the other side.
    where = f"{model.name} at {name1} = {value1:.10g}, {name2} = {value2:.10g}"
    return _core.StateError(f"{where}: {key} has no value")


def _table(
    keys: Sequence[str], name1: str, value1: Any, name2: str, value2: Any, model: _core.Model
) -> NDArray[np.float64]:
    """As `evaluate`, but with inf for NaN, and an error if there is nothing else."""
    if not keys:
        raise ValueError("no output is asked for")
    first = real_numbers(value1, text(name1, "an input key"))
    second = real_numbers(value2, text(name2, "an input key"))
    shape = _shape(first, second)
    if shape == (0,):
        first = second = np.empty(0)
    table = evaluate(keys, name1, first, name2, second, model)
    failed = np.isnan(table)
    if failed.any():
        *index, k = map(int, np.unravel_index(np.argmax(failed), failed.shape))
        a, b = (float(np.broadcast_to(values, shape)[tuple(index)]) for values in (first, second))
        cause = _cause(keys[k], name1, a, name2, b, model)
        if failed.all():
            raise cause
        _remember(cause)
        table[failed] = np.inf
    return table


@_coolprop.shortcut
@_fallback.by_fluid(0, 1, 5)
def PropsSI(
    output: str | Sequence[str],
    name1: str,
    value1: Any = _ABSENT,
    name2: str = _ABSENT,
    value2: Any = _ABSENT,
    fluid: str = _ABSENT,
    /,
) -> Any:
    """`frostprop.PropsSI` with CoolProp's conventions.

    A state of an array that has no answer is inf, and ``get_errstr()`` tells the first cause. If
    none has an answer, it raises ValueError. States above the model's range are extrapolated.

    Examples
    --------
    >>> from frostprop.CoolProp import PropsSI
    >>> PropsSI("T", "P", [101325, -1], "Q", 0, "Nitrogen").round(3).tolist()
    [77.355, inf]
    """
    try:
        if fluid is _ABSENT:
            if value1 is not _ABSENT:
                raise TypeError("PropsSI takes six arguments, or two for a constant")
            return _constant(text(output, "a name"), name1)
        model = model_of(fluid)
        if not isinstance(output, str):
            keys = [text(key, "an output key") for key in output]
            table = _table(keys, name1, value1, name2, value2, model)
            if table.ndim == 2 and (len(table) < 2 or len(keys) == 1):
                return table.ravel()
            return table
        if (
            isinstance(value1, (float, int))
            and isinstance(value2, (float, int))
            and output not in _CONSTANT
        ):
            first, second = (float(_core.real_array(v, "an input")) for v in (value1, value2))
            return _coolprop.evaluate_one(model, output, name1, first, name2, second)
        column = _table([output], name1, value1, name2, value2, model)[..., 0]
        return column if column.ndim else float(column)
    except ValueError as error:
        _remember(error)
        raise


def PropsSImulti(
    outputs: Sequence[str],
    name1: str,
    values1: Sequence[float],
    name2: str,
    values2: Sequence[float],
    backend: str,
    fluids: Sequence[str],
    fractions: Sequence[float],
    /,
) -> list[list[float]]:
    """A list of outputs for each state. It is empty if none has an answer: see `get_errstr`."""
    if isinstance(outputs, str) or isinstance(fluids, str):
        raise TypeError("the outputs and the fluids must be lists of names")
    if what := _fallback.foreign_backend(backend, "&".join(fluids)):
        arguments = outputs, name1, values1, name2, values2, backend, fluids, fractions
        return list(_fallback.real(what).PropsSImulti(*arguments))
    fluid = MutableState()
    fluid._open(backend, "&".join(fluids))
    try:
        if len(values1) != len(values2):
            raise ValueError(f"there are {len(values1)} and {len(values2)} values of the inputs")
        if len(fractions):
            fluid._set_fractions(fractions, None)
        model = fluid._model
        rows: list[list[float]] = _table(outputs, name1, values1, name2, values2, model).tolist()
    except ValueError as error:
        _remember(error)
        return []
    return rows


@_fallback.by_fluid(4)
def PhaseSI(name1: str, value1: float, name2: str, value2: float, fluid: str, /) -> str:
    """The name of one state's phase, or ``"unknown: "`` and the reason. He II is ``"liquid"``."""
    _values.refuse_symbols(value1, name1)
    _values.refuse_symbols(value2, name2)
    if any(isinstance(value, str) or np.ndim(value) for value in (value1, value2)):
        raise TypeError("PhaseSI takes single numbers; frostprop.PhaseSI takes arrays")
    try:
        number = PropsSI("Phase", name1, value1, name2, value2, fluid)
    except ValueError as error:
        return f"unknown: {error}"
    return phases(int(number)).name.removeprefix("iphase_")
