"""Units as people write them. Pint knows their sizes, and loads only if one is not SI."""

from __future__ import annotations

from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from .unit_names import powers, readings, refuse_ambiguous, registry

SYSTEMS = ("si", "engineering", "ip", "cryogenic")
# By the SI unit, the engineering and the inch-pound one. What is not here stays SI.
_TWINS = {
    "K": ("degC", "degF"),
    "Pa": ("bar", "psia"),
    "kg/m3": ("kg/m3", "lb/ft3"),
    "m3/kg": ("m3/kg", "ft3/lb"),
    "mol/m3": ("mol/L", "lbmol/ft3"),
    "J/kg": ("kJ/kg", "Btu/lb"),
    "J/mol": ("J/mol", "Btu/lbmol"),
    "J/(kg K)": ("kJ/(kg K)", "Btu/(lb degR)"),
    "J/(mol K)": ("J/(mol K)", "Btu/(lbmol degR)"),
    "kg/mol": ("g/mol", "lb/lbmol"),
    "kg/kg": ("g/kg", "lb/lb"),
    "m/s": ("m/s", "ft/s"),
    "1/Pa": ("1/bar", "1/psi"),
    "1/K": ("1/K", "1/degR"),
    "K/Pa": ("K/bar", "degR/psi"),
    "Pa/K": ("bar/K", "psi/degR"),
    "Pa s": ("uPa s", "lb/(ft h)"),
    "m2/s": ("mm2/s", "ft2/h"),
    "W/(m K)": ("mW/(m K)", "Btu/(h ft degR)"),
    "N/m": ("mN/m", "lbf/ft"),
}
_DIFFERENCES = {"C": "K", "F": "degR", "R": "degR"}
_KINDS = {
    "K": "a temperature",
    "Pa": "a pressure",
    "kg/m3": "a density",
    "mol/m3": "a molar density",
    "m3/kg": "a specific volume",
    "J/kg": "a specific energy",
    "J/mol": "a molar energy",
    "J/(kg K)": "a specific entropy",
    "J/(mol K)": "a molar entropy",
    "": "a pure number",
    "kg/kg": "a humidity ratio",
}


class Unit(NamedTuple):
    """A value in this unit is `zero + size * value` in SI."""

    text: str
    size: float = 1.0
    zero: float = 0.0

    def to_si(self, value: float) -> float:
        if (self.size, self.zero) == (1, 0):
            return value
        return float(f"{value * self.size + self.zero:.15g}")

    def from_si(self, value: Any) -> Any:
        value = (value - self.zero) / self.size
        # Or 0 degF would come back as 5e-14.
        return np.round(value, 10) if self.zero else value


def quotient(over: str, under: str) -> str:
    """The unit of a derivative."""
    net: Counter[str] = Counter()
    for text, sign in ((over, 1), (under, -1)):
        for symbol, power in powers(text).items():
            net[_DIFFERENCES.get(symbol, symbol)] += sign * power
    top, bottom = (
        [symbol + f"{abs(n)}".strip("1") for symbol, n in net.items() if n * sign > 0]
        for sign in (1, -1)
    )
    if not bottom:
        return " ".join(top)
    return f"{' '.join(top) or 1}/" + (f"({' '.join(bottom)})" if bottom[1:] else bottom[0])


def twin(si: str, system: str) -> str:
    """What a system has in place of an SI unit. The cryogenic is the engineering, with kelvins."""
    if system == "cryogenic":
        return si if si == "K" else twin(si, "engineering")
    return (si, *_TWINS.get(si, (si, si)))[SYSTEMS.index(system)]


def _sizes(text: str, si: str, any_case: bool) -> dict[str, float]:
    """The readings of a unit that are of the same kind as `si`, and their sizes."""
    (_, wanted), *_ = readings(si, False)
    return {
        names: float((step / wanted).m_as(""))
        for names, step in readings(text, any_case, of_pressure=si == "Pa")
        if step.dimensionality == wanted.dimensionality
        and (si or names == "percent")
        and (si != "K" or " " not in names)
    }


def unit(text: str, si: str) -> Unit:
    """Read a unit of the same kind as `si`. Its case matters only where it must."""
    text = " ".join(text.split())
    if text in ("", si):
        return Unit(si)
    refuse_ambiguous(text, si)
    sizes = _sizes(text, si, False) or _sizes(text, si, True)
    if len({f"{size:.9e}" for size in sizes.values()}) > 1:
        raise ValueError(f"{text!r} can mean {' or '.join(sizes)}: mind its capitals")
    if sizes:
        names, size = sizes.popitem()
        return Unit(text, size, registry().Quantity(0.0, names).m_as("K") if si == "K" else 0.0)
    examples = ", ".join(dict.fromkeys(twin(si, system) for system in SYSTEMS)) or "%"
    if not readings(text, True):
        raise ValueError(f"unknown unit {text!r}; some that fit are {examples}")
    kind = next((name for other, name in _KINDS.items() if _sizes(text, other, False)), None)
    wanted = _KINDS.get(si, "this quantity")
    cause = f"is for {kind}, not for {wanted}" if kind else f"is not for {wanted}"
    raise ValueError(f"the unit {text!r} {cause}; some that fit are {examples}")
