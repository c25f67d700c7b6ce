"""Remakes docs/fluids.md from the built package: python -m tools.docs.fluid_table"""

from collections.abc import Iterable, Sequence
from pathlib import Path

from frostprop import Fluid, PropsSI
from frostprop._catalog import catalog, short_name, short_source
from frostprop._cli import search
from frostprop._spelling import folded

PAGE = Path(__file__).resolve().parents[2] / "docs" / "fluids.md"
_TRANSPORT = {"viscosity": "V", "conductivity": "L", "surface_tension": "I"}
_INTRODUCTION = """\
# Table of fluids

<!-- Made by python -m tools.docs.fluid_table -->

Every name in a first column can be given to `PropsSI` or `Fluid`. [Models](models.md) says how to
choose, and `frostprop fluids NAME` prints one model's full sources and uncertainties.
"""
_PURE = """\
A melting line, where the model has one, bounds the range too. The column "transport" names the
[correlations](transport.md) that the fluid has: `V` for viscosity, `L` for conductivity and
`I` for surface tension."""
_PREFIXED = (
    "Each is one published formulation: see [when to add a prefix](models.md#when-to-add-a-prefix)."
)
_BLENDS = "These are [mixtures](mixtures.md), with a composition in each phase."
_LIQUIDS = """\
A solution's name ends in its fraction, as in `INCOMP::MEG-30%`. It may [freeze](brines.md#range)
above the lowest temperature given here."""


def _section(title: str, text: str, headings: str, rows: Iterable[Sequence[str]]) -> str:
    columns = headings.split(" | ")
    lines = ["| " + " | ".join(row) + " |" for row in [columns, *rows]]
    lines.insert(1, "|---" * len(columns) + "|")
    return "\n".join([f"## {title}", "", text, "", *lines, ""])


def _other_names(model: str) -> str:
    name, *aliases = catalog()[model]["spellings"]
    distinct: dict[str, str] = {}
    for each in (name, search.formula(model), *aliases):
        distinct.setdefault(folded(each), each)
    return ", ".join(filter(None, list(distinct.values())[1:]))


def _range(model: str) -> list[str]:
    low, high, p_max = Fluid(model).limits
    return [f"{low:g} to {high:g}", f"{p_max / 1e6:g}"]


def _pure_row(model: str) -> list[str]:
    T, p = PropsSI(["Tcrit", "pcrit"], model)
    sources = catalog()[model]["transport_sources"]
    transport = " ".join(key for name, key in _TRANSPORT.items() if sources.get(name))
    names = [f"`{short_name(model)}`", _other_names(model)]
    return [*names, *_range(model), f"{T:.5g}, {p / 1e6:.4g}", transport, short_source(model)]


def _blend_row(name: str) -> list[str]:
    parts = Fluid(f"{name}.mix").composition_by_mass.items()
    return [f"`{name}.mix`", ", ".join(f"{part} {round(100 * x, 2):g}" for part, x in parts)]


def _liquid_row(name: str) -> list[str]:
    entry = catalog().liquids[name]
    span = "{T_min_K:g} to {T_max_K:g}".format_map(entry["limits"])
    fraction = "{x_min:g} to {x_max:g} by ".format_map(entry["limits"]) + entry["basis"]
    return [
        f"`INCOMP::{name}`",
        entry["description"],
        span,
        "" if entry["basis"] == "pure" else fraction,
    ]


def text() -> str:
    """The whole page."""
    bare = [model for model in search.models() if "::" not in short_name(model)]
    prefixed = [[f"`{k}`", *_range(k), short_source(k)] for k in search.models() if k not in bare]
    sections = [
        _section(
            "Pure and pseudo-pure fluids",
            _PURE,
            "name | other names, CAS number | T, K | highest P, MPa | critical point, K and MPa "
            "| transport | equation",
            map(_pure_row, bare),
        ),
        _section(
            "Models with a prefix", _PREFIXED, "name | T, K | highest P, MPa | source", prefixed
        ),
        _section(
            "Named blends", _BLENDS, "name | per cent by mass", map(_blend_row, search.blends())
        ),
        _section(
            "Liquids and brines",
            _LIQUIDS,
            "name | what it is | T, K | fraction",
            map(_liquid_row, catalog().liquids),
        ),
    ]
    return "\n".join([_INTRODUCTION, *sections])


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8")
