"""Any property against T or P, with a curve for each value of a second input."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._core import PropsSI
from .._display import keys
from .._fluid import Fluid
from . import _diagrams, _scales
from ._scales import Scale

_COLOURS = """#1f63a8 #c4461c #1b8a6b #8a3fa0 #e69f00 #444444 #56b4e9 #cc79a7 #8c6d31 #999933"""
MOST_CURVES = len(_COLOURS.split())
_FIRST_POINTS = 257
_LONGEST_STEP = 0.004  # of the plot's height
_REFINEMENTS = 9  # each by 4, down to about 1e-8 of the plot's width
_MOST_POINTS = 20_000  # of a curve: one that is only rounding would be refined all along
_WIDE = 50  # the ratio of an axis's ends from which it is logarithmic


@dataclass(frozen=True)
class Curves:
    """What is to be drawn. The span and the values are in SI."""

    fluid: Fluid
    column: keys.Column
    against: str
    span: tuple[float, float]
    held: str
    values: list[float]

    def solve(self, x: Any, value: Any, errors: Any = "ignore") -> Any:
        needs = self.column.needs
        found = PropsSI(needs, self.against, x, self.held, value, self.fluid, errors=errors)
        return self.column.in_si(dict(zip(needs, np.moveaxis(found, -1, 0), strict=True)))


def _scale_of(column: keys.Column) -> Scale:
    """With the unit as it is printed: kg/m³, °C, µPa s."""
    text = re.sub(r"\bu(?=Pa)", "µ", column.unit.text.replace("deg", "°"))
    text = re.sub(r"(?<=[a-zA-Z])\d\b", lambda power: "⁰¹²³⁴⁵⁶⁷⁸⁹"[int(power[0])], text)
    return Scale(text, column.unit.size, column.unit.zero)


def scales_of(curves: Curves, system: str, has_own_unit: bool) -> list[Scale]:
    """Those of the two axes and of the legend. Where the diagrams have a unit, it is theirs."""
    usual, column = _scales.SYSTEMS[system], curves.column
    held = curves.held.partition("|")[0]
    return [
        usual[curves.against],
        usual[column.key] if column.key in usual and not has_own_unit else _scale_of(column),
        usual.get(held) or _scale_of(keys.Column.of(held, system)),
    ]


def _is_log(name: str, asked: str | None, values: Any, scale: Scale) -> bool:
    low, high = np.nanmin(values), np.nanmax(values)
    if asked == "log" and low <= 0:
        raise ValueError(f"{name} cannot be log, since the values go down to {low:g} in SI")
    return asked == "log" if asked else bool(high > _WIDE * low > 0 and not scale.zero)


def _refined(solve: Callable[[Any], Any], x: Any, y: Any, log_y: bool) -> tuple[Any, Any, Any]:
    """Add points at peaks, steps and the ends of the range. Also says which steps are jumps."""

    def seen(y: Any) -> Any:
        return np.log(np.where(y > 0, y, np.nan)) if log_y else y

    height = max(np.nanmax(seen(y)) - np.nanmin(seen(y)), 1e-6 * np.nanmax(abs(seen(y))), 1e-300)
    for _ in range(_REFINEMENTS):
        steps = np.diff(seen(y)) / height
        # Two points can be level and still miss a narrow peak between them.
        turns = (steps[1:] * steps[:-1] < 0) & (abs(np.diff(steps)) > 0.1 * _LONGEST_STEP)
        beside_turn = np.append(turns, False) | np.append(False, turns)
        coarse = np.flatnonzero((abs(steps) > _LONGEST_STEP) | beside_turn | np.diff(np.isnan(y)))
        if not coarse.size or len(x) + 3 * coarse.size > _MOST_POINTS:
            return x, y, np.array([], int)
        more = np.linspace(x[coarse], x[coarse + 1], 5)[1:-1].T.ravel()
        places = np.repeat(coarse + 1, 3)
        x, y = np.insert(x, places, more), np.insert(y, places, solve(more))
    return x, y, np.flatnonzero(abs(np.diff(seen(y))) > _LONGEST_STEP * height)


def _label(curves: Curves, value: float, scale: Scale) -> str:
    if not curves.held.startswith("Q"):
        return scale.label(value, curves.values)
    saturated = {0.0: "saturated liquid", 1.0: "saturated vapour"}
    return saturated.get(value, f"{curves.held} = {value:g}")


def _check_answered(curves: Curves, y: Any) -> None:
    """A curve with no point is an error, for the cause of its middle state."""
    for value, row in zip(curves.values, y, strict=True):
        if np.isnan(row).all():
            curves.solve(sum(curves.span) / 2, value, "raise")
            raise ValueError(f"the curve at {curves.held} = {value:g} has no states in this span")


def draw(
    axes: Callable[[], Axes],
    curves: Curves,
    scales: list[Scale],
    xscale: str | None,
    yscale: str | None,
) -> Axes:
    """The axes are asked for once nothing can fail."""
    along, up, of_legend = scales
    log_x = _is_log("xscale", xscale, curves.span, along)
    grid = (np.geomspace if log_x else np.linspace)(*curves.span, _FIRST_POINTS)
    rough = curves.solve(grid, np.array(curves.values)[:, None])
    _check_answered(curves, rough)
    log_y = _is_log("yscale", yscale, rough, up)

    ax = axes()
    ax.set(xscale="log" if log_x else "linear", yscale="log" if log_y else "linear")
    for value, first, colour in zip(curves.values, rough, _COLOURS.split(), strict=False):
        x, y, jumps = _refined(partial(curves.solve, value=value), grid, first, log_y)
        broken = [np.insert(each, jumps + 1, np.nan) for each in (x, y)]
        label = _label(curves, value, of_legend)
        ax.plot(*broken, color=colour, linewidth=1.5, label=label, gid="curve")
        for k in jumps:
            ax.plot(x[k : k + 2], y[k : k + 2], ":", color=colour, linewidth=0.9, gid="jump")
    ax.set_xlim(curves.span)
    names = [keys.name_of(key) for key in (curves.against, curves.column.key)]
    for axis, name, scale in zip((ax.xaxis, ax.yaxis), names, (along, up), strict=True):
        title = name if re.match(r"c[pv]\b|d[(\d BC]", name) else name[0].upper() + name[1:]
        _scales.dress(axis, title, scale, axis.get_scale() == "log")
    ax.legend(fontsize=8)
    heading = f"{_diagrams.name_of(curves.fluid)}: {names[1]}"
    _diagrams.title(ax, heading, curves.fluid, "states: ")  # transport has sources of its own
    return ax
