"""``frostprop keys``: every key, with its synonyms, its unit and its meaning."""

from __future__ import annotations

from argparse import Namespace

from .. import _core
from .._display import keys, units
from . import inputs
from .fluids import print_table

_FORMS = """\
A molar key has mol in place of kg. An output may be of one phase, as liquid.D; of one component, as
mole_fraction[0]; or a derivative, as 'd(H)/d(T)|P'. The command also takes volume and cp/cv."""


def _rows(system: str) -> dict[str, list[list[str]]]:
    """Each quantity's row, under the heading of its group."""
    spellings: dict[str, list[str]] = {key: [] for key in (*keys.SI_UNITS, *keys.CONSTANTS)}
    for key in _core.key_names():
        spellings[_core.quantity_of(key)].append(key)
    groups: dict[str, list[list[str]]] = {"input": [], "output": [], "constant": []}
    for key, (_, *others) in spellings.items():
        if key in keys.CONSTANTS:
            name, si = keys.CONSTANTS[key]
            groups["constant"].append([key, name, units.twin(si, system), ", ".join(others)])
        else:
            row = [key, keys.name_of(key), keys.unit_of(key, system), ", ".join(others)]
            groups["input" if key in inputs.KEYS else "output"].append(row)
    return groups


def _matches(row: list[str], text: str) -> bool:
    """One or two letters are a whole key or word, since nearly every row has them somewhere."""
    key, name, _, others = (cell.lower() for cell in row)
    if len(text) <= 2:
        return text in (key, *name.split(), *others.split(", "))
    return any(text.replace("_", " ") in cell.replace("_", " ") for cell in (key, name, others))


def run(options: Namespace) -> None:
    groups, text = _rows(options.units), " ".join(options.text).strip()
    if text:
        groups = {
            heading: [row for row in rows if _matches(row, text.lower())]
            for heading, rows in groups.items()
        }
    if not any(groups.values()):
        key = keys.spelled(text)  # or it suggests one
        print_table(["output", "unit"], [key, keys.unit_of(key, options.units)])
    for heading, rows in groups.items():
        if rows:
            print_table([heading, "meaning", "unit", "also"], *rows)
    print(_FORMS)
