"""An input's values: units converted to SI, and masks and missing values found wherever they lie.

An object of some package exists only if that package is loaded, so none is imported here.
"""

from __future__ import annotations

import array
import sys
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np

from ._arrays import real_array

# By the first letter of an input key: its unit by mass, and by mole.
_UNITS = {
    "T": ("K", "K"),
    "P": ("Pa", "Pa"),
    "D": ("kg/m**3", "mol/m**3"),
    "H": ("J/kg", "J/mol"),
    "U": ("J/kg", "J/mol"),
    "S": ("J/kg/K", "J/mol/K"),
    "Q": ("dimensionless", "dimensionless"),
}
# Sequences that can hold neither a unit nor a mask.
_FLAT = (str, bytes, bytearray, memoryview, range, array.array)


def is_a(value: object, package: str, *classes: str) -> bool:
    """Whether it is of one of a package's classes."""
    module = sys.modules.get(package)
    return module is not None and any(
        isinstance(value, getattr(module, name, ())) for name in classes
    )


def is_masked(value: object) -> bool:
    """Whether it is a masked array."""
    return is_a(value, "numpy.ma", "MaskedArray")


def is_lazy(value: Any) -> bool:
    """Whether it holds work that Dask has yet to do."""
    return hasattr(value, "__dask_graph__") and value.__dask_graph__() is not None


def _is_quantity(value: object) -> bool:
    """Whether it is a quantity of pint, astropy, unyt or their like."""
    return hasattr(type(value), "to") and any(
        hasattr(value, name) for name in ("units", "unit", "dimensionality")
    )


def _are_numbers(items: Iterable[Any]) -> bool:
    return all(issubclass(kind, float | int | np.number) for kind in set(map(type, items)))


def _is_sequence(value: object) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, _FLAT)


def has_unit(value: Any) -> bool:
    """Whether it is a quantity, or a sequence or a labelled array of them."""
    if _is_sequence(value):
        return not _are_numbers(value) and any(map(has_unit, value))
    if is_a(value, "xarray", "DataArray", "Variable"):
        return _is_quantity(value.data)
    return _is_quantity(value) or hasattr(getattr(value, "dtype", None), "units")


def in_si(value: Any, key: str, unit: str | None = None) -> Any:
    """An input's value without a unit, converted if it had one. Labels and masks stay.

    `key` names it in an error, and gives the unit unless that is given. What pandas counts as
    missing becomes NaN. A sequence that holds masked arrays becomes one.
    """
    if type(value) is float or type(value) is int:
        return value
    if is_a(value, "pandas", "Series", "DataFrame"):
        return _of_table(value, key, unit)
    if isinstance(value, list | tuple) or _is_sequence(value):
        return _of_sequence(value, key, unit)
    if is_a(value, "xarray", "DataArray", "Variable"):
        # Reading `data` would load a variable that is still on disk, as the call must anyway.
        data = value.data
        converted = in_si(data, key, unit)
        return value if converted is data else value.copy(data=converted)
    if is_a(value, "pandas", "Index") or is_a(value, "pandas.api.extensions", "ExtensionArray"):
        return table_values(_of_table(sys.modules["pandas"].Series(value), key, unit))
    if _is_quantity(value):
        return in_si(_magnitude(value, key, unit), key, unit)
    if isinstance(value, np.ndarray):
        return _of_objects(value, key, unit) if value.dtype.kind == "O" else value
    if is_a(value, "dask.array", "Array") and (value.dtype == object or _is_quantity(value._meta)):
        convert = partial(in_si, key=key, unit=unit)
        return value.map_blocks(convert, meta=convert(value._meta))
    refuse_symbols(value, key)
    pandas = sys.modules.get("pandas")
    return np.nan if pandas is not None and value is pandas.NA else value


def refuse_symbols(value: Any, key: str) -> None:
    """Raise for a tracer of JAX or a symbol of CasADi, whose float() may be a silent NaN."""
    if is_a(value, "jax.core", "Tracer"):
        kind, module = "a value that JAX is tracing", "jax"
    elif is_a(value, "casadi", "SX", "MX") and not value.is_constant():
        kind, module = "a symbolic expression of CasADi", "casadi"
    else:
        return
    raise TypeError(
        f"{key} is {kind}, and this function needs numbers. frostprop.{module}.PropsSI takes "
        "such values as the two inputs of a fluid's state, and gives exact derivatives by them"
    )


def _magnitude(quantity: Any, key: str, unit: str | None) -> Any:
    if unit is None:
        if key[:1] not in _UNITS:
            raise ValueError(f"{key!r:.60} is no input key")
        unit = _UNITS[key[0]]["MOLAR" in key.upper()]
    if not hasattr(quantity, "m_as"):
        raise TypeError(f"{key} has a unit, and only pint's are converted: give numbers in {unit}")
    try:
        return quantity.m_as(unit)
    except TypeError:  # pint's DimensionalityError
        raise ValueError(
            f"{key} is in {quantity.units}, which does not convert to {unit}"
        ) from None


def _of_sequence(sequence: Sequence[Any], key: str, unit: str | None) -> Any:
    if _are_numbers(sequence):
        return sequence
    items = [unlabelled(in_si(item, key, unit)) for item in sequence]
    if not any(map(is_masked, items)):
        return items
    data = real_array([unmasked(item) for item in items], key)
    return np.ma.MaskedArray(data, [np.ma.getmaskarray(item) for item in items])


def _of_objects(objects: Any, key: str, unit: str | None) -> Any:
    if _are_numbers(objects.flat):
        return objects
    items, mask = np.empty(objects.shape, object), np.zeros(objects.shape, bool)
    for index in np.ndindex(objects.shape):
        item = in_si(objects[index], key, unit)
        mask[index] = is_masked(item) and item.size == 1 and np.ma.is_masked(item)
        items[index] = np.nan if mask[index] else item
    return np.ma.MaskedArray(items, mask) if is_masked(objects) or mask.any() else items


def _of_table(table: Any, key: str, unit: str | None) -> Any:
    if table.ndim == 2:
        plain = all(dtype.kind != "O" and not hasattr(dtype, "units") for dtype in table.dtypes)
        return table if plain else table.apply(_of_table, args=(key, unit))
    if hasattr(table.dtype, "units"):  # pint-pandas
        values = in_si(table.array.quantity, key, unit)
    elif table.dtype.kind == "O":
        values = _of_objects(table.to_numpy(object, na_value=np.nan), key, unit)
    else:
        return table
    return sys.modules["pandas"].Series(real_array(unmasked(values), key), table.index)


def table_values(table: Any) -> Any:
    """The values of a Series or a DataFrame, with NaN for those that are missing."""
    dtypes = table.dtypes if table.ndim == 2 else [table.dtype]
    if all(dtype == np.float64 for dtype in dtypes):
        return table.to_numpy()  # with na_value, pandas 2.0 makes a copy
    if all(dtype.kind in "fiub" for dtype in dtypes):
        return table.to_numpy(dtype=np.float64, na_value=np.nan)
    return table.to_numpy()


def unlabelled(value: Any) -> Any:
    """The values without their labels, and computed if they were lazy. A mask stays."""
    if is_a(value, "pandas", "Series", "DataFrame"):
        return table_values(value)
    if is_a(value, "xarray", "DataArray", "Variable"):
        value = value.data
    return value.compute() if is_a(value, "dask.array", "Array") else value


def unmasked(value: Any) -> Any:
    """A masked array as a plain one, with NaN under its mask. Anything else stays as it is."""
    if not is_masked(value):
        return value
    return np.where(value.mask, np.nan, value.data) if value.dtype.kind in "fiubO" else value.data


def plain(value: Any, key: str, unit: str | None = None) -> Any:
    """The values in SI, without labels, and with NaN where they are masked or missing."""
    return unmasked(unlabelled(in_si(value, key, unit)))


def number(value: Any, key: str) -> float:
    """One value, as `plain` gives it."""
    return float(value if isinstance(value, float | int) else plain(value, key))
