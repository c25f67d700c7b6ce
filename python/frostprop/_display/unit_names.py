"""What the text of a unit can mean. Pint puts any prefix on any unit, and engineers do not."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from contextlib import suppress
from functools import cache
from typing import Any

# In lower case, the symbols that pint lacks or takes for something else, such as a coulomb.
_SYMBOLS = {
    **dict.fromkeys(["c", "oc", "celsius", "centigrade"], "degC"),
    **dict.fromkeys(["f", "of", "fahrenheit"], "degF"),
    **dict.fromkeys(["r", "rankine"], "degR"),
    **{
        mass + mole: name
        for masses, name in (
            ("g gm gram", "mole"),
            ("mg", "millimole"),
            ("kg kilogram", "kilomole"),
            ("lb lbm pound", "pound_mole"),
        )
        for mass in masses.split()
        for mole in ("mol", "mols", "mole", "moles")
    },
    "k": "kelvin",
    "gm": "gram",
    "lbm": "lb",
    "btu": "Btu_it",
    "ata": "technical_atmosphere",
    "%": "percent",
}
# Symbols that trades read differently, and what to write for each meaning.
_AMBIGUOUS = {
    "Cal": "cal or kcal",
    "(?i:gr)": "g or grain",
    "(?i:tons?|mt)": "tonne, short_ton or long_ton",
    "(?i:mbtu)": "kBtu, for a thousand Btu",
    "(?i:mlbs?)": "klb, for a thousand pounds",
}
_PREFIXES = ("", "nano", "micro", "milli", "centi", "deci", "hecto", "kilo", "mega", "giga")
# No property is given in millions of these: g/ML is per millilitre.
_NEVER_MEGA = ("kelvin", "meter", "liter", "mole", "torr", "poise", "stokes")
# Where the case of a symbol is in doubt, its m may be mega on these, and is milli on the rest.
_OFTEN_MEGA = ("pascal", "pound_force_per_square_inch", "joule", "calorie", "watt_hour")

_AREA = r"(?:[cm]?m|in|ft)\^?2"
# A pressure that says what it counts from: psia, bar(g), atm abs, kg/cm2g.
_COUNTED = re.compile(
    rf"(?i)\b(psi|m?bar|[hkmg]?pa|atm|m?torr|(?:[cm]m|in)(?:hg|h2o)|\w+/{_AREA})"
    r" ?\(?(?:a|abs|absolute|(g|gauge|gage))\b\)?"
)
_MASS_MOLE = re.compile(r"(?i)\b([km]?g|gm|(?:kilo)?gram|lbm?|pound)[ *.·⋅-](?=mol)")
_MASS_PER_AREA = re.compile(rf"(?i)\b(k?g|lb)(?= ?/ ?{_AREA})")
_FACTOR = re.compile(r"(%|(?:[hH]2[oO]|[^\W\d])+)(?:\^?(-?[1-9]))?")
_BETWEEN = re.compile(r"[ *.·⋅()-]*")
# As in kJ/kgK and W/cmK.
_RUN_TOGETHER = re.compile(r"((?i:(?:k|k?g|lbm?)?mole?|k?g|gm|lbm?|[cm]?m))([KkCFR])")


def _absolute(pressure: re.Match[str]) -> str:
    if pressure[2]:
        raise ValueError(
            f"{pressure[0]} is a gauge pressure: add the ambient pressure, and write {pressure[1]}"
        )
    return pressure[1]


def _plain(text: str) -> str:
    """A unit without its typography, or its degree signs."""
    plain = unicodedata.normalize("NFKC", text.replace("\N{MASCULINE ORDINAL INDICATOR}", "°"))
    plain = plain.replace("\N{MINUS SIGN}", "-").replace("**", "^")
    plain = re.sub(r"(?i)(?:°|deg(?:rees?)?)[ .-]*(?=[CFKR])", " ", plain)
    plain = re.sub(r"(?i)\b(mm|cm|in) (?=hg|h2o)", r"\1", plain)
    return re.sub(r"Pas\b", "Pa s", plain)  # as in mPas, which pint takes for a plural


def powers(text: str) -> Counter[str]:
    """The symbols of a unit and their exponents. As in J/kg K, all after a slash divides."""
    found: Counter[str] = Counter()
    for index, part in enumerate(_plain(text).split("/")):
        rest, sign = "" if index == 0 and part.strip() == "1" else part, -1 if index else 1
        if len(text) > 60 or (index and not part.strip()):
            raise ValueError(f"cannot read the unit {text!r:.60}")
        while rest := _BETWEEN.sub("", rest, count=1):
            factor = _FACTOR.match(rest)
            if not factor:
                raise ValueError(f"cannot read the unit {text!r}")
            joined = _RUN_TOGETHER.fullmatch(factor[1]) if index else None
            if joined:
                found[joined[1]] += sign
            found[joined[2] if joined else factor[1]] += sign * int(factor[2] or 1)
            rest = rest[factor.end() :]
    return found


def refuse_ambiguous(text: str, si: str) -> None:
    """Raise if a unit of the kind of `si` has two meanings, whichever of them pint knows."""
    symbols = powers(text)
    for symbol, power in symbols.items():
        for pattern, choices in _AMBIGUOUS.items():
            if re.fullmatch(pattern, symbol):
                raise ValueError(f"{symbol!r} has more than one meaning: write {choices}")
        normal = (symbol.lower(), abs(power)) in (("nm", 3), ("sm", 3), ("nl", 1), ("sl", 1))
        if normal and si != "1/m3":
            raise ValueError(
                f"{text!r} has a volume at normal or standard conditions, and not that of the "
                "state: write m3 or L"
            )
    if symbols == Counter(MG=1, M=-3):
        raise ValueError(f"{text!r} can mean Mg/m3 or mg/m3: mind its capitals")


@cache
def registry() -> Any:
    import pint

    units: Any = pint.UnitRegistry()
    units.define("pound_mole = 453.59237 mol = lbmol")
    return units


def _meanings(symbol: str, any_case: bool, of_pressure: bool) -> list[str]:
    """The names that pint has for a symbol."""
    if symbol.lower() in _SYMBOLS:
        return [_SYMBOLS[symbol.lower()]]
    often_mega = (*_OFTEN_MEGA, "newton") if of_pressure else _OFTEN_MEGA
    # Pint keeps the case of a prefix, even when it ignores that of a unit.
    spellings = {symbol, symbol.swapcase(), symbol[0].swapcase() + symbol[1:]}
    names = {
        prefix + name
        for spelling in (spellings if any_case else [symbol])
        for prefix, name, _ in registry().parse_unit_name(spelling, case_sensitive=not any_case)
        if prefix in _PREFIXES
        and not (prefix in ("mega", "giga") and name in _NEVER_MEGA)
        and not (prefix == "mega" and any_case and name not in often_mega)
    }
    if symbol[0] == "M":  # Mpa is no slip for mPa, while mpa may be one for MPa
        names -= {"milli" + name for name in often_mega}
    return sorted(names)


def _steps(names: list[str]) -> dict[str, Any]:
    """What a step of one is in each unit, but for those that have none, such as decibels."""
    steps = {}
    for name in names:
        with suppress(TypeError, AttributeError):  # the bases of pint's errors
            step = registry().Quantity(1.0, name) - registry().Quantity(0.0, name)
            steps[name] = step * step / step
    return steps


def readings(text: str, any_case: bool, of_pressure: bool = False) -> list[tuple[str, Any]]:
    """Each way to read a unit: its names, and the quantity that a step of one is.

    A mass may also be part of a mole's name, as in lb-mol, or stand for its weight, as in kg/cm2.
    Either changes the dimension, so at most one of these readings fits a quantity.
    """
    plain = _COUNTED.sub(_absolute, _plain(text))
    wordings = (plain, _MASS_MOLE.sub(r"\1", plain), _MASS_PER_AREA.sub(r"\1f", plain))
    found = []
    for wording in dict.fromkeys(wordings):
        products, symbols = [("", registry().Quantity(1.0))], powers(wording)
        for symbol, power in symbols.items():
            steps = _steps(_meanings(symbol, any_case, of_pressure))
            products = [
                (f"{said} {name}".strip(), so_far * step**power)
                for said, so_far in products[:200]
                for name, step in steps.items()
                # To pint an angle or a byte is a pure number, which would scale any unit.
                if len(symbols) == 1 or not step.dimensionless
            ]
        found += products
    return found
