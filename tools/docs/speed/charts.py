"""The README's chart of time per state, and the map of input pairs and regions."""

import numpy as np
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from .digits import duration, rounded
from .record import Map, Record

# Each group of bars, and the call that it shows.
_CALLS = {
    "Water\ndensity from (P, T)": "Water (P, T) to D",
    "Water\ndensity from (P, H)": "Water (P, H) to D",
    "R32\ndensity from (P, H)": "R32 (P, H) to D",
    "Helium\ndensity from (P, H)": "Helium (P, H) to D",
    "R454B, a mixture\ndensity from (P, H)": "R454B (P, H)",
    "Humid air\nwet bulb from (T, R)": "humid air (T, R) to B",
}
_BARS = {
    "frostprop": ("frostprop, exact", "#0b6fb8"),
    "BICUBIC": ("CoolProp, bicubic tables", "#e0a030"),
    "SVDSBTL": ("CoolProp, SVDSBTL tables", "#c0603a"),
    "CoolProp": ("CoolProp, exact", "#8a8f98"),
}
# Blue is within the pure fluids' target, and orange beyond it.
_STEPS = [0, 2, 5, 10, 30, 100, 1e9]
_SHADES = ["#eaf2f9", "#c3dbee", "#93bfe0", "#fbd9a0", "#f2a04f", "#b8431a"]


def _times(record: Record, call: str) -> dict[str, float]:
    """Our best time, and each peer's at the ratio that was measured beside it.

    A machine's pace changes during a run, so times from two benchmarks do not compare.
    """
    ratios = {ratio.peer: ratio for ratio in record.ratios if ratio.call == call}
    if not ratios:
        return {}
    best = min(ratio.our_seconds for ratio in ratios.values())
    return {"frostprop": best} | {peer: best * ratio.value for peer, ratio in ratios.items()}


def bars(record: Record) -> Figure:
    """What was not run has no bar."""
    figure = Figure(figsize=(9, 5), dpi=110, layout="constrained")
    axes, place, middles = figure.add_subplot(), 0.0, []
    for call in _CALLS.values():
        times, first = _times(record, call), place
        for who in (each for each in _BARS if each in times):
            bar = axes.barh(place, times[who], 0.9, color=_BARS[who][1])
            ratio = f"   {rounded(times[who] / times['frostprop'])}x" * (who != "frostprop")
            axes.bar_label(bar, [duration(times[who]) + ratio], padding=3, fontsize=8)
            place += 1
        middles.append((first + place - 1) / 2)
        place += 0.9
    axes.set(xscale="log", xlim=(5e-9, 2e-2), ylim=(place - 1, -1))
    ticks = 10.0 ** np.arange(-8, -1)
    axes.set_xticks(ticks, [duration(tick).replace(".0", "") for tick in ticks])
    axes.set_yticks(middles, list(_CALLS), fontsize=9)
    axes.tick_params(axis="y", length=0)
    axes.set_xlabel(f"Time for a state of an array, on one core with {record.setting['vectors']}")
    axes.spines[["top", "right"]].set_visible(False)
    handles = [Patch(color=colour, label=label) for label, colour in _BARS.values()]
    figure.legend(handles=handles, loc="outside upper center", ncols=4, frameon=False)
    return figure


def pairs_and_regions(maps: list[Map]) -> Figure:
    heights = [len(found.cells) + 2.5 for found in maps]
    figure = Figure(figsize=(9, 0.2 * sum(heights) + 0.5), dpi=110, layout="constrained")
    panels = figure.subplots(len(maps), height_ratios=heights, squeeze=False)[:, 0]
    colours = ListedColormap(_SHADES)
    for axes, found in zip(panels, maps, strict=True):
        grid = np.array([[row.get(p, np.nan) for p in found.pairs] for row in found.cells.values()])
        norm = BoundaryNorm(_STEPS, len(_SHADES))
        axes.pcolormesh(np.ma.masked_invalid(grid), cmap=colours, norm=norm, edgecolors="white")
        for row, column in np.argwhere(np.isfinite(grid)):
            multiple = grid[row, column]
            text = f"{multiple:.1f}" if multiple < 9.95 else rounded(multiple)
            ink = "white" if multiple >= _STEPS[-2] else "black"
            axes.text(column + 0.5, row + 0.55, text, ha="center", va="center", size=7.5, color=ink)
        axes.set_xticks(np.arange(len(found.pairs)) + 0.5, found.pairs, fontsize=8)
        axes.set_yticks(np.arange(len(found.cells)) + 0.5, list(found.cells), fontsize=8)
        axes.tick_params(length=0, labeltop=True, labelbottom=False)
        axes.invert_yaxis()
        axes.spines[:].set_visible(False)
        title = f"{found.fluid}: 1 is its ordinary (P, H), {duration(found.ordinary_seconds)}"
        axes.set_title(title, loc="left", fontsize=10, fontweight="bold")
    labels = [f"up to {step:g}" for step in _STEPS[1:-1]] + ["more"]
    handles = [Patch(color=c, label=label) for c, label in zip(_SHADES, labels, strict=True)]
    figure.legend(handles=handles, loc="outside lower center", ncols=6, frameon=False, fontsize=8)
    return figure
