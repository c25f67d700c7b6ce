"""CoolProp's parameters, pairs and phases, by name and by number."""

from __future__ import annotations

import operator
from functools import lru_cache

from .. import _coolprop, _values
from .._shortcuts import ordering, remembered
from .constants import input_pairs, parameters, phases

BY_NAME = {
    spelling: member
    for member in parameters
    for key in member._keys
    for spelling in (key, key.upper())
}
CONSTANTS = frozenset(filter(_coolprop.is_constant, parameters))
PAIR_KEYS: dict[int, tuple[str, ...]] = {
    pair: _coolprop.pair_keys(pair) for pair in input_pairs if pair
}
_PAIR_OF: dict[tuple[int, int], input_pairs] = {
    (BY_NAME[first], BY_NAME[second]): input_pairs(pair)
    for pair, (first, second) in PAIR_KEYS.items()
}


def text(value: object, role: str) -> str:
    """The value, which must be a str."""
    if not isinstance(value, str):
        raise TypeError(f"{role} must be a str, not {type(value).__name__}")
    return value


def parameter(number: int) -> parameters:
    """The parameter with this number."""
    if not 0 <= operator.index(number) < len(parameters):
        raise TypeError(f"{number} is not the number of a parameter")
    return parameters(number)


@lru_cache(maxsize=256, typed=True)
def key_of(number: int) -> str:
    """Its key in PropsSI."""
    member = parameter(number)
    if not member._keys:
        raise ValueError(f"{member.name} stands for no quantity")
    return member._keys[0]


def _both_orders() -> dict[int, dict[int, tuple[input_pairs, bool]]]:
    """By two parameters: their pair, and whether it has them the other way round."""
    pairs: dict[int, dict[int, tuple[input_pairs, bool]]] = {}
    for (first, second), pair in _PAIR_OF.items():
        pairs.setdefault(first, {})[second] = pair, False
        pairs.setdefault(second, {})[first] = pair, True
    return pairs


@ordering(_both_orders())
def generate_update_pair(
    key1: int, value1: float, key2: int, value2: float, /
) -> tuple[input_pairs, float, float]:
    """The arguments of `AbstractState.update`, from two parameters and their values."""
    if (key2, key1) in _PAIR_OF:
        key1, value1, key2, value2 = key2, value2, key1, value1
    if pair := _PAIR_OF.get((key1, key2)):
        name1, name2 = PAIR_KEYS[pair]
        return pair, _values.number(value1, name1), _values.number(value2, name2)
    for key in (key1, key2):
        parameter(key)  # which refuses a number that is none
    return input_pairs.INPUT_PAIR_INVALID, 0.0, 0.0


@remembered
def get_parameter_index(name: str, /) -> parameters:
    """The parameter that a key of PropsSI names."""
    if text(name, "a key") not in BY_NAME:
        raise ValueError(f"{name!r:.60} is not a key of CoolProp's; case matters")
    return BY_NAME[name]


@remembered
def get_parameter_information(key: int, wanted: str, /) -> str:
    """A parameter's ``"short"`` name, ``"long"`` description, ``"units"`` or ``"IO"``."""
    return _coolprop.describe_parameter(parameter(key), text(wanted, "what is wanted"))


@remembered
def is_trivial_parameter(key: int, /) -> bool:
    """Whether it is a constant of a fluid, and so needs no state."""
    return BY_NAME[key_of(key)] in CONSTANTS


@remembered
def get_phase_index(name: str, /) -> phases:
    """The phase with a name such as ``"phase_liquid"``."""
    phase = phases.__members__.get("i" + text(name, "a phase's name"))
    if phase is None:
        names = ", ".join(member.name[1:] for member in phases)
        raise ValueError(f"unknown phase {name!r:.60}; there are {names}")
    return phase
