"""Drawing a window's curves on axes."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from .._catalog import blend_name, catalog, short_name, short_source
from .._core import PropsSI
from .._fluid import Fluid
from .._state import PhaseSI
from . import _scales, _windows
from ._curves import (
    Curve,
    Window,
    column,
    critical_point,
    dome_floor,
    has_triple_point,
    is_mixture,
    is_pseudo_pure,
    is_restricted,
    last_state,
    solve,
)
from ._labels import Labeller
from ._scales import Scale

_TITLES = {
    "ph": "pressure and enthalpy",
    "ts": "temperature and entropy",
    "hs": "Mollier chart",
    "phase": "phase diagram",
}
_NAMES = {"T": "Temperature", "P": "Pressure", "H": "Enthalpy", "S": "Entropy"}
MOST_CORNERS = 99  # of a cycle or a process: their numbers must fit in a dot
# The isolines of each diagram, and how far along each is best labelled.
_FAMILIES = {
    "ph": {"T": 0.12, "Q": 0.1, "S": 0.85, "D": 0.8},
    "ts": {"P": 0.9, "Q": 0.1, "H": 0.3, "D": 0.75},
    "hs": {"P": 0.85, "T": 0.1, "Q": 0.1, "D": 0.7},
    "phase": {"D": 0.85},
}
# Colours that the colour-blind tell apart, with dashes for print in grey.
STYLES: dict[str, dict[str, Any]] = {
    "T": {"color": "#c4461c", "linewidth": 0.7},
    "P": {"color": "#1f63a8", "linewidth": 0.7},
    "S": {"color": "#1f63a8", "linewidth": 0.55, "linestyle": (0, (6, 2))},
    "H": {"color": "#c4461c", "linewidth": 0.55, "linestyle": (0, (6, 2))},
    "D": {"color": "#1b8a6b", "linewidth": 0.6, "linestyle": (0, (1.5, 1.8))},
    "Q": {"color": "#777777", "linewidth": 0.5},
    "saturation": {"color": "black", "linewidth": 1.5, "zorder": 2.6},
    "melting": {"color": "#444444", "linewidth": 1.5, "zorder": 2.6},
    "lambda": {"color": "#8a3fa0", "linewidth": 1.5, "zorder": 2.6},
}
_APART = 0.018  # of the diagram's width
_OWN = "#e69f00"
_REGIONS = {
    "gas": ("gas", "supercritical_gas"),
    "liquid": ("liquid", "supercritical_liquid"),
    "supercritical": ("supercritical",),
    "He II": ("superfluid",),
    "two phases": ("twophase",),
    "three phases": ("threephase",),
}


class _Line(NamedTuple):
    family: str
    curve: Curve
    text: str = ""


def _seen(window: Window, curve: Curve) -> Any:
    return np.stack([column(curve, key) for key in window.axes], axis=-1)


def _thinned(window: Window, family: list[_Line]) -> list[_Line]:
    """The first line, the last, and those between that stand clear of their neighbours."""
    kept = family[:1]
    for line in family[1:-1]:
        if all(window.distance(line.curve, near.curve) > _APART for near in (kept[-1], family[-1])):
            kept.append(line)
    return kept + family[1:][-1:]


def _families(window: Window, kind: str) -> dict[str, float]:
    """An envelope has room for lines of quality, where a pure fluid's phase diagram has none."""
    if kind == "ts" and window.log_T:  # the isenthalps are short, so they choose their places first
        return {"H": 0.9, "P": 0.75, "Q": 0.1, "D": 0.5}
    return {"Q": 0.6} if kind == "phase" and is_mixture(window.fluid) else _FAMILIES[kind]


def _lines(window: Window, kind: str, scales: dict[str, Scale]) -> list[_Line]:
    one_curve = kind == "phase" and not (is_pseudo_pure(window.fluid) or is_mixture(window.fluid))
    lines = [
        _Line("lambda", window.lambda_line(), "λ line"),
        _Line("melting", window.melting_line(), "melting line"),
        *(_Line("saturation", window.isoline("Q", Q)) for Q in (0, 1)[one_curve:]),
    ]
    coldest = window.T[0]
    if not is_restricted(window.fluid):
        coldest = max(coldest, dome_floor(window.fluid))
    if kind == "ts" or (kind != "phase" and coldest > window.T[0]):  # no isotherm closes the dome
        floor = solve(window.fluid, "T", coldest, "Q", np.array([0.0, 1.0]))
        floor = window.only_inside(floor)
        lines += [_Line("Q", floor)] if np.isfinite(floor).all() else []
    for key in _families(window, kind):
        family: list[_Line] = []
        levels = _windows.levels(window, key, scales.get(key, Scale("")))
        for value in levels:
            curve = window.isoline(key, value)
            if kind == "phase" and key == "D":  # in the dome it would run along the saturation line
                mixed = column(curve, "Q") >= 0
                curve = curve[~(mixed & np.append(mixed[1:], True))]
            text = f"Q = {value:g}" if key == "Q" else scales[key].label(value, levels)
            family += [_Line(key, curve, text)] if len(curve) > 1 else []
        if family and family[0].text.startswith("\N{MINUS SIGN}"):  # a line can hide a minus
            family = [
                line._replace(text=re.sub(r"^(?!0 )(?=\d)", "+", line.text)) for line in family
            ]
        lines += _thinned(window, family)
    return [line for line in lines if len(line.curve) > 1]


def _set_limits(ax: Axes, window: Window, kind: str, seen: Any) -> None:
    log_x, log_y = map(window.is_log, window.axes)
    ax.set_yscale("log" if log_y else "linear")
    seen = seen[seen[:, 0] >= window.least_x]
    (left, bottom), (right, top) = seen.min(axis=0), seen.max(axis=0)
    if log_x:
        ax.set(xscale="log", xlim=(left, right))
    elif kind == "phase":
        fluid = window.fluid
        solid = has_triple_point(fluid) and left <= fluid.limits.T_min
        ax.set_xlim(left - solid * 0.16 * (right - left), right)
    else:
        room = 0.03 * (right - left)
        ax.set_xlim(max(left - room, window.least_x), right + room)
    share = 0.0 if window.axes[1] == "P" else 0.025
    if log_y:
        ax.set_ylim(bottom * (bottom / top) ** share, top * (top / bottom) ** share)
    else:
        ax.set_ylim(bottom - share * (top - bottom), top + share * (top - bottom))


def _mark(ax: Axes, labeller: Labeller, at: Any, text: str, offset: tuple[int, int]) -> None:
    [dot] = ax.plot(*at, "ko", markerfacecolor="white", markersize=4.5, zorder=2.7, gid="point")
    dot.set(clip_on=not text, in_layout=False)  # the triple point lies on the frame
    labeller.reserve(at[None], 8, 8)
    if text:
        style: dict[str, Any] = {"fontsize": 8, "va": "center", **labeller.over_light_lines}
        ax.annotate(text, tuple(at), offset, textcoords="offset points", **style)
        labeller.reserve(at[None], 2 * offset[0] + 9 * len(text), 2 * abs(offset[1]) + 8)


def _mark_points(ax: Axes, labeller: Labeller, window: Window, named: bool) -> None:
    """The critical point, and in a phase diagram the triple point too, with their names."""
    fluid = window.fluid
    points = {"critical point": critical_point(fluid)}
    if named and has_triple_point(fluid) and not is_pseudo_pure(fluid):
        points["triple point"] = solve(fluid, "T", PropsSI("Ttriple", fluid), "Q", 0)
    for name, state in points.items():
        at = _seen(window, window.only_inside(state))
        on_frame = name == "triple point" and at[1] < 1.5 * window.P[0]
        if np.isfinite(at).all():
            _mark(ax, labeller, at, name if named else "", (10, 7) if on_frame else (6, -5))


def _close_dome(ax: Axes, window: Window, lines: list[_Line]) -> None:
    """A blend's bubble and dew lines stop just short of its critical point. Join them to it."""
    critical = window.only_inside(critical_point(window.fluid))
    for line in lines:
        if line.family == "saturation" and np.allclose(line.curve[-1, :2], critical[:2], 0.01):
            ends = _seen(window, np.array([line.curve[-1], critical]))
            ax.plot(*ends.T, gid="saturation", **STYLES["saturation"])


def _hatch_corner(ax: Axes, T: float, p: float) -> None:
    """Below the triple point the sublimation line parts solid from gas. No model has it."""
    corner = ([ax.get_xlim()[0], T], ax.get_ylim()[0], p)
    ax.fill_between(*corner, facecolor="none", edgecolor="#bbbbbb", hatch="///", linewidth=0)


def _name_regions(ax: Axes, labeller: Labeller, window: Window, melting: Curve | None) -> None:
    """Write each phase's name as far from its edges as can be, and shade the solid."""
    share = np.stack(np.meshgrid(*[np.linspace(0, 1, 33)] * 2), axis=-1).reshape(-1, 2)
    TP = (ax.transScale + ax.transLimits).inverted().transform(share)
    phases = PhaseSI("T", TP[:, 0], "P", TP[:, 1], window.fluid, errors="ignore")
    regions = {name: np.isin(phases, listed) for name, listed in _REGIONS.items()}
    if melting is not None:
        T, p = column(melting, "T"), column(melting, "P")
        ax.fill_betweenx(p, ax.get_xlim()[0], T, color="#e4e4e4", linewidth=0, zorder=0.6)
        regions["solid"] = (phases == "unknown") & (TP[:, 1] > np.nanmin(p))
        if has_triple_point(window.fluid) and window.P[0] < 0.99 * np.nanmin(p):
            _hatch_corner(ax, window.fluid.limits.T_min, np.nanmin(p))
    if regions["He II"].any():
        regions["He I"] = regions.pop("liquid")
    for name, inside in regions.items():
        inside = inside & (abs(share - 0.5) < 0.5).all(axis=1)
        if inside.sum() < 20:
            continue
        room = np.hypot(*(share[inside][:, None] - share[~inside]).T).min(axis=0)
        off_centre = np.hypot(*(share[inside] - share[inside].mean(axis=0)).T)
        on_a_line = labeller.is_inked(TP[inside], 7 * len(name), 14)  # and would seem to name it
        at = TP[inside][np.argmax(room - 0.1 * off_centre - 0.06 * on_a_line)]
        style = {"fontsize": 11, **({} if name == "solid" else labeller.over_light_lines)}
        ax.text(at[0], at[1], name, ha="center", va="center", style="italic", **style)
        labeller.reserve(at[None], 7 * len(name), 14)


def _shade_range(ax: Axes, labeller: Labeller, model: Fluid) -> None:
    """Where a restricted model holds: it is there at its lowest T for each P."""
    T_min, T_max, p_max = model.limits
    p_min = max(catalog()[model.name]["limits"].get("p_min_Pa", 0), ax.get_ylim()[0])
    p = np.geomspace(p_min, p_max, 400)
    warmest = last_state(lambda T: solve(model, "T", T, "P", p), T_min, T_max)
    shade = ax.fill_betweenx(p, T_min, column(warmest, "T"), color=_OWN, alpha=0.25, linewidth=0)
    shade.set(label=f"range of {model.name}", zorder=2.55)  # it tints the ground of labels too
    ax.legend(handles=[shade], loc="lower right", fontsize=8, framealpha=1)
    labeller.reserve(np.array([[ax.get_xlim()[1], ax.get_ylim()[0]]]), 300, 50)


def draw_own(ax: Axes, labeller: Labeller, marks: Any, corners: Any, path: Any) -> None:
    dots: dict[str, Any] = {"color": _OWN, "markeredgecolor": "black", "zorder": 4}
    if len(marks):
        size = 6 if len(marks) < 100 else 2
        ax.plot(*marks.T, "o", markersize=size, markeredgewidth=size / 10, gid="states", **dots)
        labeller.reserve(marks[:100], 8, 8)
    if len(corners):
        ax.plot(*path.T, color=_OWN, linewidth=2.4, zorder=3, gid="cycle")
        ax.plot(*corners.T, "o", markersize=11, markeredgewidth=0.7, gid="corners", **dots)
        labeller.add_line(path, heavy=True)
        labeller.reserve(corners, 14, 14)
    for number, (x, y) in enumerate(corners, 1):
        ax.text(x, y, str(number), ha="center", va="center_baseline", fontsize=7.5, zorder=5)


def name_of(fluid: Fluid) -> str:
    """A mixture goes by its blend's name, or by its two largest mole fractions."""
    if not is_mixture(fluid):
        return short_name(fluid.name)
    largest = sorted(fluid.composition.items(), key=lambda item: -item[1])
    parts = ", ".join(f"{100 * x:.3g} mol% {name}" for name, x in largest[:2])
    return blend_name(fluid.composition) or parts + ", ..." * (len(largest) > 2)


def title(ax: Axes, left: str, fluid: Fluid, credit: str = "") -> None:
    source = re.sub(r"^frostprop's .* of ", "a fit to ", short_source(fluid.name))
    source = re.sub(r",.* \(", " et al. (", source)
    source += ", extended" if "cold_liquid" in catalog()[fluid.name] else ""
    if is_mixture(fluid):  # whose name leaves little room
        source = "GERG-2008" if fluid.name.startswith("GERG2008::") else "multi-fluid model"
    datum = "" if fluid.reference == "default" else f"; {fluid.reference} reference"
    headings(ax, left, credit + source + datum)


def headings(ax: Axes, left: str, source: str) -> None:
    ax.set_title(left, loc="left", fontsize=11, fontweight="bold")
    ax.set_title(source, loc="right", fontsize=7.5, color="#555555")
    ax.grid(True, color="#ececec", linewidth=0.5)
    ax.set_axisbelow(True)


def draw(
    ax: Axes,
    model: Fluid,
    window: Window,
    kind: str,
    scales: dict[str, Scale],
    states: Curve,
    cycle: Curve,
) -> None:
    """Only in a phase diagram can the window's fluid be another than `model`."""
    lines = _lines(window, kind, scales)
    legs = [window.leg(*ends) for ends in zip(cycle, np.roll(cycle, -1, axis=0), strict=True)]
    path = np.concatenate([cycle[:0], *legs])
    everything = np.concatenate([window.sample, states, path, *(line.curve for line in lines)])
    _set_limits(ax, window, kind, _seen(window, everything))
    for axis, key in zip((ax.xaxis, ax.yaxis), window.axes, strict=True):
        _scales.dress(axis, _NAMES[key], scales[key], axis.get_scale() == "log")
    title(ax, f"{name_of(model)}: {_TITLES[kind]}", window.fluid)

    labeller, fluid, families = Labeller(ax), window.fluid, _families(window, kind)
    for family, curve, _ in lines:
        ax.plot(*_seen(window, curve).T, gid=family, **STYLES[family])
        labeller.add_line(_seen(window, curve), heavy=family not in families)
    draw_own(ax, labeller, *(_seen(window, each) for each in (states, cycle, path)))
    if not is_restricted(fluid):
        _mark_points(ax, labeller, window, named=kind == "phase")
    if is_pseudo_pure(fluid):
        _close_dome(ax, window, lines)
    if kind == "phase":
        melting = next((line.curve for line in lines if line.family == "melting"), None)
        _name_regions(ax, labeller, window, melting)
    if model != fluid:
        _shade_range(ax, labeller, model)
    for family, curve, text in lines:
        if text:
            wish, beside = families.get(family, 0.5), family not in families
            size, colour = 8 if beside else 6.5, STYLES[family]["color"]
            labeller.label(_seen(window, curve), text, wish, size, beside, color=colour)
