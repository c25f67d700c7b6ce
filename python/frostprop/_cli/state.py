"""``frostprop state``: every property of one state."""

from __future__ import annotations

import json
import math
import shlex
import textwrap
from argparse import Namespace
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._catalog import catalog, short_source
from .._display import keys
from .._fluid import Fluid
from .._state import PHASES
from . import formats, inputs, messages, mixtures

_NAME_WIDTH = 27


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


def _source(fluid: Fluid, typed: str) -> str:
    """One line, which says where the rest is."""
    extended = ", extended" * ("cold_liquid" in catalog()[fluid.name])
    line = f"Source: {short_source(fluid.name)}{extended}. In full: frostprop fluids "
    name = shlex.quote(typed)
    return line + (name if len(line + name) <= 100 and name.isprintable() else "NAME")


@dataclass(frozen=True)
class _State:
    fluid: Fluid
    inputs: dict[str, float]  # by keys that may impose a phase or choose a root
    extrapolate: bool

    @property
    def is_mixture(self) -> bool:
        return len(self.fluid._model.components) > 1

    def solve(self, wanted: list[str], errors: Any = "ignore") -> list[float]:
        first, second = self.inputs.items()
        call = (wanted, *first, *second, self.fluid)
        return list(_core.PropsSI(*call, errors=errors, extrapolate=self.extrapolate).tolist())

    def values(self, wanted: list[str]) -> dict[str, float]:
        return dict(zip(wanted, self.solve(wanted), strict=True))

    def line(self, column: keys.Column, values: dict[str, float], width: int = _NAME_WIDTH) -> str:
        """A quantity's name, value, unit and uncertainty."""
        key, name = column.key, keys.name_of(column.key)
        is_input = key in {each.partition("|")[0] for each in self.inputs}
        has_figure = not (is_input or self.is_mixture) and key in keys.SI_UNITS
        figure = _uncertainty(self.fluid, key, self.inputs) if has_figure else ""
        digits = column.digits([values[key]] if is_input else [])
        [cell] = formats.cells(column, np.array([column.shown(values)]), digits)
        unit = f"{column.unit.text:<15} {figure}" if cell else ""
        return f"{name:<{width}}{cell:>13} {unit}".rstrip()


def _state(options: Namespace) -> _State:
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
    pair = {first.key: first.ends[0], second_key: second.ends[0]}
    return _State(fluid, pair, options.extrapolate)


def _chosen(state: _State, options: Namespace) -> tuple[list[keys.Column], dict[str, float]]:
    """The quantities of --columns, and what they need. It is an error if none has a value."""
    columns = inputs.columns(options.columns.split(","), options)
    values = state.values([key for column in columns for key in column.needs])
    missing = [column for column in columns if math.isnan(column.in_si(values))]
    for column in missing:
        try:
            state.solve(column.needs, "raise")
        except _core.StateError as error:
            if len(missing) == len(columns):
                raise
            messages.report("warning", str(error))
    return columns, values


def _as_json(state: _State, options: Namespace) -> dict[str, Any]:
    columns, values = _chosen(state, options)
    return {
        column.key: formats.json_values(column, np.array([column.in_si(values)]))[0]
        for column in columns
    }


def _as_lines(state: _State, options: Namespace) -> list[str]:
    columns, values = _chosen(state, options)
    width = max(_NAME_WIDTH, *(len(keys.name_of(column.key)) + 1 for column in columns))
    return [state.line(column, values, width) for column in columns]


def _lines(state: _State, values: dict[str, float], phase: str, system: str) -> list[str]:
    """Those of the usual quantities that mean something at this state."""
    is_two_phase = values.get("Q", -1) >= 0
    shown = {
        "Q": is_two_phase,
        "Qmass": is_two_phase and state.is_mixture,
        "equilibrium_sound_speed": "A" not in values,
        "glide": bool(values.get("glide")),
    }
    in_he_ii = (phase == "superfluid" or is_two_phase) and values.get("superfluid_fraction")
    return [
        state.line(keys.Column.of(key, system), values)
        for key in keys.SHOWN | (keys.SHOWN_IN_HE_II if in_he_ii else {})
        if key in values and shown.get(key, True)
    ]


def run(options: Namespace) -> None:
    state = _state(options)
    fluid, is_whole = state.fluid, options.columns is None
    values = {k: v for k, v in state.values(_every_key()).items() if math.isfinite(v)}
    phases = mixtures.phases(fluid, state.solve) if state.is_mixture else {}
    phase = PHASES[int(values.pop("Phase", PHASES.index("unknown")))]
    if options.json:
        parts = mixtures.as_json(fluid, phases) if state.is_mixture else {}
        found = values | parts if is_whole else _as_json(state, options)
        print(json.dumps({**formats.about(fluid), "phase": phase, **found}, indent=2))
        return
    lines = _lines(state, values, phase, options.units) if is_whole else _as_lines(state, options)
    print(f"{keys.heading(fluid)}: {phase}", "", *lines, "", sep="\n")
    if state.is_mixture and is_whole:
        mixtures.print_composition(fluid, phases, options.units)
        print()
    print(_source(fluid, options.fluid))
