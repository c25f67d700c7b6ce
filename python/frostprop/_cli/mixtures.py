"""What the commands read and show of a mixture."""

from __future__ import annotations

import math
from argparse import Namespace
from collections.abc import Callable

from .._display import keys
from .._fluid import Fluid
from .._mixture import Mixture

_PHASES = {
    "liquid": "liquid",
    "liquid2": "second liquid",
    "liquid3": "third liquid",
    "vapor": "vapour",
}
_OF_A_PHASE = {"phase_fraction": "share of the moles", "D": "density", "H": "enthalpy"}
_MORE_OF_A_PHASE = ("S", "Dmolar", "Hmolar", "Smolar")

Phases = dict[str, dict[str, float]]


def fluid_of(options: Namespace) -> Fluid:
    """The fluid that is named, whose fractions may be by mass."""
    fluid = Fluid(options.fluid, reference=options.reference)
    if not options.by_mass:
        return fluid
    if "&" not in options.fluid:
        raise ValueError("--by-mass is for fractions that you write, as in 'R32[0.5]&R125[0.5]'")
    if "{" in options.fluid:
        raise ValueError("--by-mass cannot go with a pair's own parameters")
    return Mixture(
        fluid.composition,
        basis="mass",
        model="GERG2008" if fluid.name.startswith("GERG2008::") else "HEOS",
        reference=options.reference,
    )


def phases(fluid: Fluid, solve: Callable[[list[str]], list[float]]) -> Phases:
    """The values of each phase that a state has, by its prefix. One phase alone has none."""
    wanted = [*_OF_A_PHASE, *_MORE_OF_A_PHASE]
    wanted += [f"mole_fraction[{i}]" for i in range(len(fluid.components))]
    values = iter(solve([f"{phase}.{key}" for phase in _PHASES for key in wanted]))
    found = {phase: {key: next(values) for key in wanted} for phase in _PHASES}
    return {phase: each for phase, each in found.items() if math.isfinite(each["D"])}


def as_json(fluid: Fluid, found: Phases) -> dict[str, object]:
    """The composition, and an object for each phase."""
    objects: dict[str, object] = {"composition": dict(fluid.composition)}
    for phase, values in found.items():
        x = {name: values[f"mole_fraction[{i}]"] for i, name in enumerate(fluid.components)}
        objects[phase] = {key: values[key] for key in values if "[" not in key} | {"composition": x}
    return objects


def print_composition(fluid: Fluid, found: Phases, system: str = "si") -> None:
    """A row for each component, and a column for the whole and for each phase."""

    def row(name: str, cells: list[float | str], unit: str = "") -> None:
        texts = (cell if isinstance(cell, str) else f"{cell:.{keys.DIGITS}g}" for cell in cells)
        print(f"{name:<26}{''.join(f'{text:>14}' for text in texts)} {unit}".rstrip())

    row("fractions", ["by mass", "by mole", *(_PHASES[phase] for phase in found)])
    for i, name in enumerate(fluid.components):
        whole = [fluid.composition_by_mass[name], fluid.composition[name]]
        row(name, whole + [values[f"mole_fraction[{i}]"] for values in found.values()])
    for key, name in _OF_A_PHASE.items() if found else ():
        column = keys.Column.of(key, system)
        row(name, ["", "", *map(column.shown, found.values())], column.unit.text)
