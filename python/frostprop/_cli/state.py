"""``frostprop state``: every property of one state."""

from __future__ import annotations

import json
import math
import textwrap
from argparse import Namespace

from .. import _core
from .._display import keys
from .._fluid import Fluid
from .._state import PHASES
from . import inputs, mixtures


def _every_key() -> list[str]:
    """The first key of each quantity of a state, and its molar key if it has one."""
    return [
        key
        for key in _core.key_names()
        if _core.quantity_of(key) in keys.SI_UNITS and (key in keys.SI_UNITS or "molar" in key)
    ]


def _uncertainty(fluid: Fluid, key: str, pair: dict[str, float]) -> str:
    figure = fluid.uncertainty(key, errors="ignore", root=None, **pair)
    return f"+/- {float(f'{100 * figure:.2g}'):g} %" if math.isfinite(figure) else ""


def paragraph(label: str, text: str) -> str:
    """Text under a label, wrapped for a terminal."""
    return textwrap.fill(f"{label}: {text}", 100, subsequent_indent="  ", break_on_hyphens=False)


def run(options: Namespace) -> None:
    fluid = mixtures.fluid_of(options)
    given = inputs.read(options.inputs)
    if len(given) != 2:
        raise ValueError(f"a state needs two inputs, such as T=25C P=1bar, and has {len(given)}")
    if any(len(one.ends) > 1 for one in given):
        raise ValueError("a state has single values: frostprop table takes ranges")
    first, second = given
    inputs.check_root(given, options.root)
    second_key = inputs.with_root(second.key, options.root)
    call = (first.key, first.ends[0], second_key, second.ends[0], fluid)
    _core.PropsSI(["T", "P"], *call, extrapolate=options.extrapolate)  # or it says why not

    def solve(wanted: list[str]) -> list[float]:
        return list(
            _core.PropsSI(wanted, *call, errors="ignore", extrapolate=options.extrapolate).tolist()
        )

    wanted, is_mixture = _every_key(), len(fluid._model.components) > 1
    values = {k: v for k, v in zip(wanted, solve(wanted), strict=True) if math.isfinite(v)}
    phases = mixtures.phases(fluid, solve) if is_mixture else {}
    phase = PHASES[int(values.pop("Phase", PHASES.index("unknown")))]
    if options.json:
        about = {"fluid": fluid.name, "reference": fluid.reference, "source": fluid.source}
        parts = mixtures.as_json(fluid, phases) if is_mixture else {}
        print(json.dumps({**about, "phase": phase, **values, **parts}, indent=2))
        return

    if values.get("Q", -1) < 0:
        values.pop("Q", None)
    if "Q" not in values or not is_mixture:
        values.pop("Qmass", None)
    if not values.get("glide"):
        values.pop("glide", None)
    pair = {first.key: first.ends[0], second_key: second.ends[0]}
    typed = {key.partition("|")[0] for key in pair}
    shown = keys.SHOWN | (keys.SHOWN_IN_HE_II if phase == "superfluid" or "Q" in values else {})
    print(f"{keys.heading(fluid)}: {phase}\n")
    for key, (name, _) in shown.items():
        if key in values and (key in keys.SHOWN or values.get("superfluid_fraction")):
            column = keys.Column.of(key, options.units)
            figure = "" if key in typed or is_mixture else _uncertainty(fluid, key, pair)
            digits = column.digits([values[key]] if key in typed else [])
            line = f"{name:<27}{column.shown(values):>13.{digits}g} {column.unit.text:<16}{figure}"
            print(line.rstrip())
    if is_mixture:
        print()
        mixtures.print_composition(fluid, phases, options.units)
    print("\n" + paragraph("Source", fluid.source))
