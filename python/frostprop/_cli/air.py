"""``frostprop air``: every property of humid air."""

from __future__ import annotations

import json
import math
from argparse import Namespace
from collections.abc import Sequence

from .._display import keys, units
from .._humid_air import HAPropsSI
from . import inputs, messages
from .state import paragraph

ATMOSPHERE = 101325.0  # Pa
# By its key in HAPropsSI, what is shown of a quantity: its name and its SI unit.
_SHOWN = {
    "T": ("dry bulb", "K"),
    "P": ("pressure", "Pa"),
    "B": ("wet bulb", "K"),
    "D": ("dew point", "K"),
    "R": ("relative humidity", ""),
    "W": ("humidity ratio", "kg/kg"),
    "Y": ("mole fraction of water", ""),
    "P_w": ("partial pressure of water", "Pa"),
    "H": ("enthalpy", "J/kg"),
    "S": ("entropy", "J/(kg K)"),
    "U": ("internal energy", "J/kg"),
    "V": ("volume", "m3/kg"),
    "C": ("cp", "J/(kg K)"),
    "CV": ("cv", "J/(kg K)"),
    "Z": ("compressibility factor", ""),
    "speed_of_sound": ("speed of sound", "m/s"),
    "M": ("viscosity", "Pa s"),
    "K": ("thermal conductivity", "W/(m K)"),
}
_PER_HUMID_AIR = {"Hha": "H", "Sha": "S", "Uha": "U", "Vha": "V", "Cha": "C", "CVha": "CV"}
_INPUTS = {
    "T": "Tdb T_db dry_bulb temperature",
    "P": "pressure",
    "B": "Twb T_wb WetBulb wet_bulb",
    "D": "Tdp T_dp DewPoint dew_point",
    "R": "RH RelHum relative_humidity",
    "W": "Omega HumRat humidity_ratio",
    "Y": "psi_w",
    "P_w": "",
    "H": "Hda enthalpy",
    "S": "Sda entropy",
    "U": "Uda InternalEnergy",
    "V": "Vda volume",
} | dict.fromkeys(["Hha", "Sha", "Uha", "Vha"], "")
_SPELLINGS = {word.lower(): key for key, more in _INPUTS.items() for word in (key, *more.split())}
_BASIS = (
    "Enthalpy, entropy, energy, volume, cp and cv are per unit mass of dry air. Enthalpy and "
    "entropy are zero for dry air at 0 degC (32 degF) and 1 atm, and for liquid water at its "
    "triple point. Below that point, saturation is over ice."
)


def _read(name: str, text: str) -> inputs.Input:
    if name.lower() not in _SPELLINGS:
        raise ValueError(f"the inputs of humid air are {', '.join(_INPUTS)}")
    key = _SPELLINGS[name.lower()]
    quantity = _PER_HUMID_AIR.get(key, key)
    one = inputs.values(key, _SHOWN[quantity][1], text)
    if key == "R" and "%" not in text and 1 < one.ends[0] <= 100:
        raise ValueError(f"a bare R is a fraction, from 0 to 1: write R={one.ends[0]:g}%")
    if quantity in ("H", "S", "U") and "btu" in text.lower():
        zeros = "is counted from dry air at 32 degF here, and from 0 degF in inch-pound tables"
        messages.report("warning", f"{key} {zeros}")
    return one


def read(words: Sequence[str]) -> dict[str, inputs.Input]:
    """Inputs by their keys in HAPropsSI."""
    given = inputs.each(words, _read)
    by_key = {one.key: one for one in given}
    if len(by_key) < len(given):
        raise ValueError("an input of humid air is given twice")
    return by_key


def state(words: Sequence[str]) -> dict[str, float]:
    """The two inputs of one state, and its P if that is given."""
    given = read(words)
    if len(given.keys() - {"P"}) != 2:
        raise ValueError("humid air needs two inputs besides P, such as T=25C R=50%")
    if any(len(one.ends) > 1 for one in given.values()):
        raise ValueError("a state of humid air has single values")
    return {key: one.ends[0] for key, one in given.items()}


def _heading(values: dict[str, float]) -> str:
    saturated = HAPropsSI("W", "T", values["T"], "R", 1, "P", values["P"], errors="ignore")
    grams = 1e3 * (values["W"] - saturated)  # NaN where water boils
    if grams > 1e-6 * saturated:
        return f"Fog: saturated air, and {grams:.3g} g of water or ice per kg of dry air"
    return "Humid air"


def run(options: Namespace) -> None:
    given = {"P": ATMOSPHERE} | state(options.inputs)
    first, second, third = given.items()
    call = (*first, *second, *third)
    HAPropsSI(["T", "W"], *call)  # or it says why there is no such air
    wanted = [*_SHOWN, *_PER_HUMID_AIR, "isentropic_exponent"]
    found = HAPropsSI(wanted, *call, errors="ignore").tolist()
    values = {key: value for key, value in zip(wanted, found, strict=True) if math.isfinite(value)}
    if options.json:
        print(json.dumps(values, indent=2))
        return
    print(_heading(values), end="\n\n")
    for key, (name, si) in _SHOWN.items():
        if key in values:
            unit = units.unit("%" if key == "R" else units.twin(si, options.units), si)
            digits = keys.Column(key, unit).digits([values[key]] if key in given else [])
            print(f"{name:<27}{unit.from_si(values[key]):>13.{digits}g} {unit.text}".rstrip())
    print("\n" + paragraph("Basis", _BASIS))
    print(paragraph("Source", "Herrmann, Kretzschmar and Gatley (2009), ASHRAE RP-1485"))
