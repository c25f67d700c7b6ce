"""``frostprop fluids``: the models, and what is known of each."""

from __future__ import annotations

import contextlib
import math
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from .. import _core, _uncertainty
from .._catalog import catalog, short_name, short_source
from .._display import keys
from .._fluid import Fluid
from . import mixtures, search
from .state import paragraph

_BOUNDS = {"T_K": (1, "K"), "p_Pa": (1e6, "MPa"), "rho_mol_per_m3": (1e3, "mol/L")}
_MORE = "frostprop fluids NAME gives a model's range, uncertainties and sources."
_MOST_OTHERS = 12
_CONSTANTS = {
    "Molar mass": {"M": (1e-3, "g/mol")},
    "Critical point": {"Tcrit": (1, "K"), "pcrit": (1e6, "MPa"), "rhocrit": (1, "kg/m3")},
}


def _list_names() -> None:
    names = [short_name(model) for model in search.models()]
    bare = [name for name in names if "::" not in name]
    print(paragraph(f"{len(bare)} fluids", " ".join(bare)))
    print(paragraph("One formulation, as published", " ".join(names[len(bare) :])))
    blends, liquids = search.blends(), catalog().liquids
    print(paragraph(f"{len(blends)} blends, each as NAME.mix", " ".join(blends)))
    print(paragraph(f"{len(liquids)} liquids and brines, each as INCOMP::NAME", " ".join(liquids)))
    print("\nfrostprop fluids TEXT finds models by part of a name or CAS number, or by a formula.")
    print(_MORE)


def print_table(*rows: Sequence[str]) -> None:
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    print()


def _model_row(model: str) -> list[str]:
    low, high, p_max = Fluid(model).limits
    identity = [short_name(model), search.formula(model), search.cas_number(model)]
    return [*identity, f"{low:g} to {high:g}", f"{p_max / 1e6:g}", short_source(model)]


def _liquid_row(name: str) -> list[str]:
    entry = catalog().liquids[name]
    span = "{T_min_K:g} to {T_max_K:g}".format_map(entry["limits"])
    fraction = "{x_min:g} to {x_max:g} by ".format_map(entry["limits"]) + entry["basis"]
    fraction = "" if entry["basis"] == "pure" else fraction
    return [f"INCOMP::{name}", span, fraction, entry["description"]]


def _blend_row(name: str) -> list[str]:
    parts = Fluid(f"{name}.mix").composition_by_mass.items()
    return [f"{name}.mix", ", ".join(f"{part} {round(100 * x, 2):g}" for part, x in parts)]


def _tabulate(models: list[str], liquids: list[str], blends: list[str]) -> None:
    if models:
        headings = ["name", "formula", "CAS", "T, K", "P to, MPa", "source"]
        print_table(headings, *map(_model_row, models))
    if blends:
        print_table(["name", "per cent by mass"], *map(_blend_row, blends))
    if liquids:
        print_table(["name", "T, K", "fraction", "what"], *map(_liquid_row, liquids))
        print("A solution's name ends in its fraction: INCOMP::MEG-30% or INCOMP::MEG[0.3].")
    print(_MORE)


def _region(region: dict[str, Any]) -> str:
    """One line of an uncertainty record."""
    figure = f"{region['percent']:g} %" if "percent" in region else "no figure"
    if "absolute" in region:
        figure = f"{region['absolute']:g} in SI units"
    if "p_bar_power" in region:
        constant, per_kelvin = region["p_bar_power"]
        power = f"({constant:g} {per_kelvin:+.3g} T/K)" if per_kelvin else f"{constant:g}"
        figure += f" times (P/bar)^{power}"
    if "T_K_power" in region:
        figure += f" times (T/K)^{region['T_K_power']:g}"
    spans = [
        f"{region[key][0] / size:g} to {region[key][1] / size:g} {unit}"
        for key, (size, unit) in _BOUNDS.items()
        if key in region
    ]
    where = ", ".join([*region.get("zones", ()), *spans])
    return f"{', '.join(region['of'])}: {figure}" + (f" ({where})" if where else "")


def _describe(fluid: Fluid) -> None:
    entry, (low, high, p_max) = catalog()[fluid.name], fluid.limits
    print(keys.heading(fluid))
    if others := entry.get("spellings", [])[1:]:
        print(paragraph("Also called", ", ".join(others)))
    print(paragraph("Source", fluid.source))
    if "restricted" in entry:
        print(paragraph("Range", entry["restricted"]["range"].removeprefix("The range is ")))
        print(paragraph("Input pairs", ", ".join(entry["restricted"]["pairs"])))
        print(paragraph("Outputs", ", ".join(["T", "P", "D", *entry["restricted"]["outputs"]])))
    elif "fits" in entry:
        print(f"Range: {low:g} to {high:g} K, up to {p_max / 1e6:g} MPa")
        print(paragraph("Fits", ", ".join(entry["fits"]).replace("_", " ")))
        print(paragraph("Fraction", entry["fractions"]))
    else:
        melting = " or the melting line" if "melting" in entry else ""
        whole = f"{low:g} to {high:g} K, up to {p_max / 1e6:g} MPa{melting}"
        print(f"Range: {entry.get('range', whole)}")
        for label, parts in _CONSTANTS.items():
            values = (f"{_core.PropsSI(k, fluid) / size:.6g} {u}" for k, (size, u) in parts.items())
            with contextlib.suppress(ValueError):  # a mixture may have no critical point
                print(f"{label}: {', '.join(values)}")
    if len(fluid.components) > 1:
        ends = _core.PropsSI("T", "P", 101325, "Q", [0, 1], fluid, errors="ignore")
        for label, T in zip(("Bubble", "Dew"), ends.tolist(), strict=True):
            if math.isfinite(T):
                print(f"{label} point at one atmosphere: {T:.6g} K")
        print()
        mixtures.print_composition(fluid, {})
    for statement in _uncertainty.statements(fluid.name):
        print(paragraph("Uncertainty", f"{statement['source']}: {statement['meaning']}"))
        for region in statement.get("regions", ()):
            print(f"    {_region(region)}")
    for erratum in entry.get("errata", ()):
        print(paragraph("Erratum", erratum))


def run(options: Namespace) -> None:
    text = options.fluid
    if text is None:
        return _tabulate(search.models(), [], []) if options.long else _list_names()
    models, liquids = search.matching_models(text), search.matching_liquids(text)
    blends = search.matching_blends(text)
    try:
        fluid = Fluid(text)
    except ValueError:
        if not (models or liquids or blends):
            raise  # with its suggestions
        return _tabulate(models, liquids, blends)
    if options.long and (models or liquids or blends):
        return _tabulate(models, liquids, blends)
    _describe(fluid)
    others = [short_name(model) for model in models if model != fluid.name]
    others += [f"{name}.mix" for name in blends if Fluid(f"{name}.mix") != fluid]
    others += [f"INCOMP::{name}" for name in liquids if f"INCOMP::{name}" != fluid.name]
    if others:
        more = f" and {len(others) - _MOST_OTHERS} more: see --long" * (len(others) > _MOST_OTHERS)
        print("\n" + paragraph("Also matching", " ".join(others[:_MOST_OTHERS]) + more))
