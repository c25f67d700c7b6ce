"""CoolProp's settings. They tune solvers and backends that we do not have, so they are only kept.

Only LIST_STRING_DELIMITER and OVERWRITE_BINARY_INTERACTION have an effect.
"""

from __future__ import annotations

import json
from enum import IntEnum
from typing import Any, Self

from .. import _shortcuts


class configuration_keys(IntEnum):
    """The settings."""

    __module__ = "frostprop.CoolProp"
    _default: Any

    def __new__(cls, number: int, default: Any = None) -> Self:
        member = int.__new__(cls, number)
        member._value_, member._default = number, default
        return member

    NORMALIZE_GAS_CONSTANTS = 0, True
    CRITICAL_WITHIN_1UK = 1, True
    CRITICAL_SPLINES_ENABLED = 2, True
    SAVE_RAW_TABLES = 3, False
    ALTERNATIVE_TABLES_DIRECTORY = 4, ""
    ALTERNATIVE_SVDTABLES_DIRECTORY = 5, ""
    ALTERNATIVE_REFPROP_PATH = 6, ""
    ALTERNATIVE_REFPROP_HMX_BNC_PATH = 7, ""
    ALTERNATIVE_REFPROP_LIBRARY_PATH = 8, ""
    REFPROP_DONT_ESTIMATE_INTERACTION_PARAMETERS = 9, False
    REFPROP_IGNORE_ERROR_ESTIMATED_INTERACTION_PARAMETERS = 10, False
    REFPROP_USE_GERG = 11, False
    REFPROP_ERROR_THRESHOLD = 12, 0
    REFPROP_USE_PENGROBINSON = 13, False
    REFPROP_RESOLVE_COOLPROP_ALIASES = 14, True
    MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB = 15, 1.0
    DONT_CHECK_PROPERTY_LIMITS = 16, False
    HENRYS_LAW_TO_GENERATE_VLE_GUESSES = 17, False
    PHASE_ENVELOPE_STARTING_PRESSURE_PA = 18, 100.0
    R_U_CODATA = 19, 8.31446261815324
    VTPR_UNIFAC_PATH = 20, ""
    SPINODAL_MINIMUM_DELTA = 21, 0.5
    OVERWRITE_FLUIDS = 22, False
    OVERWRITE_DEPARTURE_FUNCTION = 23, False
    OVERWRITE_BINARY_INTERACTION = 24, False
    USE_GUESSES_IN_PROPSSI = 25, False
    ASSUME_CRITICAL_POINT_STABLE = 26, False
    VTPR_ALWAYS_RELOAD_LIBRARY = 27, False
    FLOAT_PUNCTUATION = 28, "."
    ENABLE_SUPERANCILLARIES = 29, True
    ENABLE_MELTING_CALORIC_HS = 30, True
    HSU_D_TWOPHASE_EOS_POLISH = 31, True
    LIST_STRING_DELIMITER = 32, ","
    ALLOW_SVDSBTL_IN_PROPSSI = 33, False
    SVDSBTL_SAMPLING_THREADS = 34, 1
    TABULAR_NX = 35, 200
    MIXTURE_STABILITY_ALGORITHM = 36, 1
    TABULAR_NY = 37, 200
    SVDSBTL_SURFACE_CACHE_MAX_ENTRIES = 38, 16
    SVDSBTL_SURFACE_CACHE_MAX_SIZE_MB = 39, 512
    CHEBYSHEV_DENSITY_SOLVER = 40, True
    INCOMP_PREFER_CHEBYSHEV_CALORIC = 41, True


# The value of each setting, by its type and then by its key.
_settings: dict[type, dict[int, Any]] = {
    kind: {key: key._default for key in configuration_keys if type(key._default) is kind}
    for kind in (bool, int, float, str)
}
_BY_NAME = {
    name: (_settings[type(key._default)], key)
    for name, key in sorted(configuration_keys.__members__.items())
}
_JSON = json.JSONEncoder(separators=(",", ":"))


def _checked(key: int, kind: type) -> int:
    member = configuration_keys(key)
    if type(member._default) is not kind:
        raise ValueError(f"{member.name} is a {type(member._default).__name__} setting")
    return member


def _getter(kind: type) -> Any:
    @_shortcuts.reading(_settings[kind])
    def get(key: int, /) -> Any:
        """The value of one of `configuration_keys`."""
        return _settings[kind][_checked(key, kind)]

    return get


def _setter(kind: type) -> Any:
    @_shortcuts.writing(_settings[kind])
    def put(key: int, value: Any, /) -> None:
        """Set one of `configuration_keys`. No property depends on it."""
        if isinstance(value, str) != (kind is str):
            raise TypeError(f"the value must be a {kind.__name__}, not {type(value).__name__}")
        _settings[kind][_checked(key, kind)] = kind(value)

    return put


get_config_bool, set_config_bool = _getter(bool), _setter(bool)
get_config_int, set_config_int = _getter(int), _setter(int)
get_config_double, set_config_double = _getter(float), _setter(float)
get_config_string, set_config_string = _getter(str), _setter(str)
_SETTERS = {
    bool: set_config_bool,
    int: set_config_int,
    float: set_config_double,
    str: set_config_string,
}


@_shortcuts.remembered
def config_key_description(key: int | str, /) -> str:
    """What a setting is, and what it does here."""
    if isinstance(key, str) and key not in _BY_NAME:
        return "INVALID KEY"
    member = configuration_keys[key] if isinstance(key, str) else configuration_keys(key)
    effects = {
        "LIST_STRING_DELIMITER": "It separates the names in a list that is given as one string.",
        "OVERWRITE_BINARY_INTERACTION": "It lets a pair's mixing parameters be replaced.",
    }
    effect = effects.get(member.name, "It is kept, and passed on to any real CoolProp.")
    return f"A {type(member._default).__name__}, at first {member._default!r}. {effect}"


def get_config_as_json_string() -> str:
    """Every setting."""
    return _JSON.encode({name: values[key] for name, (values, key) in _BY_NAME.items()})


def set_config_as_json_string(text: str, /) -> None:
    """Change the settings that a JSON object names."""
    changes = json.loads(text)
    if not isinstance(changes, dict) or not changes.keys() <= _BY_NAME.keys():
        raise ValueError("the settings must be a JSON object with names from configuration_keys")
    for name, value in changes.items():
        values, key = _BY_NAME[name]
        _SETTERS[type(values[key])](key, value)
