"""A State as a table in HTML, for a notebook."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _labelled, _values
from ._components import bare_name
from ._varying import Varying

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._state import State

# By the attribute of State that gives it: a key and its unit.
_SHOWN = {
    "temperature": ("T", "K"),
    "pressure": ("P", "Pa"),
    "quality": ("Q", ""),
    "phase_fraction": ("phase_fraction", ""),
    "density": ("D", "kg/m³"),
    "enthalpy": ("H", "J/kg"),
    "entropy": ("S", "J/(kg K)"),
    "internal_energy": ("U", "J/kg"),
    "cp": ("C", "J/(kg K)"),
    "cv": ("O", "J/(kg K)"),
    "speed_of_sound": ("A", "m/s"),
    "viscosity": ("V", "Pa s"),
    "conductivity": ("L", "W/(m K)"),
    "surface_tension": ("I", "N/m"),
}
_OF_ARRAYS = ("temperature", "pressure", "quality", "density", "enthalpy", "entropy", "cp")
_PHASES = ("liquid", "liquid2", "liquid3", "vapor")
_AT_EACH_END = 5  # states of a long array


def _row(heading: str, cells: Iterable[str], tag: str = "td") -> str:
    written = "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells)
    return f"<tr><th>{escape(heading)}</th>{written}</tr>"


def _table(caption: str, head: Sequence[str], body: Sequence[str]) -> str:
    parts = f"<thead>{''.join(head)}</thead><tbody>{''.join(body)}</tbody>"
    return f"<table><caption>{escape(caption)}</caption>{parts}</table>"


def _cell(key: str, value: float) -> str:
    """Empty where there is no value, as for the quality of one phase."""
    return "" if math.isnan(value) or (key == "Q" and value < 0) else f"{value:.6g}"


def _quantities(state: State, names: Iterable[str]) -> dict[str, tuple[str, str]]:
    """These, and then a mixture's mole fractions."""
    components = state._fluid._model.components
    return {name: _SHOWN[name] for name in names} | {
        bare_name(component): (f"mole_fraction[{k}]", "mol/mol")
        for k, component in enumerate(components if len(components) > 1 else ())
    }


def _plain(state: State, places: NDArray[np.intp]) -> State:
    """The states at some flat places, without labels. Only they are then computed."""
    fluid, solved = state._fluid, state._solved
    columns = solved if type(solved) is tuple else np.moveaxis(solved, -1, 0)

    def picked(column: Any) -> Any:
        whole = _labelled.apply(
            lambda *both: np.broadcast_arrays(*both)[1], None, columns[0], column
        )
        return np.asarray(_values.plain(whole, "a state")).flat[places]

    if type(fluid._model) is Varying:
        fluid = fluid._snapshot()
        fluid._model = fluid._model._replace(values=tuple(map(picked, fluid._model.values)))
    few = type(state).__new__(type(state))
    rows = np.stack([picked(column) for column in columns], axis=-1)
    few._hold(fluid, rows, "ignore", state._two_phase, state._prefix)
    return few


def _of_one_state(state: State, subject: str) -> str:
    """A row for each quantity, and a column for the whole and for each of several phases."""
    state = _plain(state, np.zeros(1, np.intp))
    quantities = _quantities(state, _SHOWN)
    keys = [key for key, _ in quantities.values()]
    columns = {"value": state[keys][0]}
    if not state._prefix:
        subject += f", {state.phase[0]}"
        if state.quality[0] >= 0:
            phases = {name: getattr(state, name)[keys][0] for name in _PHASES}
            columns = {"whole": columns["value"]}
            columns |= {name: found for name, found in phases.items() if not math.isnan(found[0])}
    body = []
    for (name, (key, unit)), *values in zip(quantities.items(), *columns.values(), strict=True):
        cells = [_cell(key, value) for value in values]
        if any(cells) and (key != "phase_fraction" or len(columns) > 1 or state._prefix):
            body.append(_row(name, [*cells, unit]))
    return _table(subject, [_row("", [*columns, "unit"], "th")], body)


def _label(state: State, place: int) -> str:
    first = state._solved[0]
    if _values.is_a(first, "pandas", "Series"):
        return str(first.index[place])
    return ", ".join(map(str, np.unravel_index(place, state.shape)))


def _of_array(state: State, subject: str) -> str:
    """A row for each state, or for the first and the last few."""
    size = math.prod(state.shape)
    is_cut = size > 2 * _AT_EACH_END
    places = np.r_[:_AT_EACH_END, size - _AT_EACH_END : size] if is_cut else np.arange(size)
    few, quantities = _plain(state, places), _quantities(state, _OF_ARRAYS)
    keys, units = zip(*quantities.values(), strict=True)
    body = [
        _row(_label(state, place), [*map(_cell, keys, values), phase])
        for place, values, phase in zip(places.tolist(), few[keys], few.phase, strict=True)
    ]
    if is_cut:
        body.insert(_AT_EACH_END, _row("…", ["…"] * (len(keys) + 1)))
    head = [_row("", [*quantities, "phase"], "th"), _row("", [*units, ""], "th")]
    return _table(f"{subject}, shape {state.shape}", head, body)


def html_table(state: State, subject: str) -> str | None:
    """The table, with all text escaped. None for a lazy state, which is not computed for this."""
    if type(state._solved) is tuple and any(map(_values.is_lazy, state._solved)):
        return None
    return (_of_array if state.shape else _of_one_state)(state, subject)
