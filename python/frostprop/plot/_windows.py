"""What part of a fluid a diagram shows, and at which values it draws lines."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from .._catalog import catalog
from .._core import PropsSI
from .._fluid import Fluid
from ._curves import (
    Curve,
    Span,
    Window,
    column,
    critical_constants,
    has_triple_point,
    is_mixture,
    is_restricted,
    lowest_temperature,
    melts,
)
from ._mixtures import MixtureWindow
from ._scales import Scale

AXES = {"ph": ("H", "P"), "ts": ("S", "T"), "hs": ("S", "H"), "phase": ("T", "P")}
_COUNTS = {"T": 18, "P": 14, "D": 9, "H": 12, "S": 16}
_AMBIENT = 295.0  # K: a power cycle condenses near it
_OPEN_TOP = 3e7  # Pa: above the cricondenbar of natural gases
# The ratios of a span's ends from which it goes by factors. The usual span of T fits the dome.
_WIDE_P, _WIDE_T, _USUALLY_WIDE_T = 5, 30, 100
_LEAST_PRESSURE = 100.0  # Pa: some domes go on for nine decades below it


def _range(fluid: Fluid) -> dict[str, Span]:
    _, T_max, p_max = fluid.limits
    p_min = catalog()[fluid.name]["limits"].get("p_min_Pa", 0.0)
    return {"T": (lowest_temperature(fluid), T_max), "P": (p_min, p_max)}


def _around_envelope(fluid: Fluid, kind: str) -> dict[str, Span]:
    """From a bubble point near one bar to above the envelope. An open one is cut off."""
    (Tc, pc, _), envelope = critical_constants(fluid), fluid.envelope()
    T_top = envelope.temperature.max(initial=Tc)
    p_top = min(envelope.pressure.max(initial=pc), max(pc, _OPEN_TOP))
    low = max(fluid.limits.T_min, min(0.6 * Tc, _AMBIENT))
    if kind == "phase":
        return {"T": (low, 1.12 * T_top), "P": (0.0, 1.3 * p_top)}
    boils = PropsSI("P", "T", low, "Q", 0, fluid, errors="ignore", root="first")
    return {"T": (low, 1.25 * T_top), "P": (max(np.fmin(boils, 1e5), 1e4), 2.5 * p_top)}


def _usual(fluid: Fluid, kind: str) -> dict[str, Span]:
    """The dome and its surroundings, or all of a model that has none."""
    whole = _range(fluid)
    if is_mixture(fluid):
        return _around_envelope(fluid, kind)
    if is_restricted(fluid):
        stated = "p_min_Pa" in catalog()[fluid.name]["limits"]
        return whole if stated else {**whole, "P": (1e5, whole["P"][1])}
    Tc, pc = PropsSI(["Tcrit", "pcrit"], fluid)
    if Tc < 10:  # helium works far above its critical point
        low, high, top = 0.29 * Tc, 2.3 * Tc, 20 * pc
        high, top = (20, 1e7) if kind == "hs" else (high, top)
    elif Tc < 250:
        low, high, top = 0.4 * Tc, 1.9 * Tc, 8 * pc
    elif pc > 2e7:  # steam, from the condenser to the superheater
        low, high, top = 0, 1050, 4 * pc
    else:
        low, high, top = min(0.6 * Tc, _AMBIENT), 1.25 * Tc, 2.5 * pc
    if kind == "phase":
        low, high, top = 0, 1.4 * Tc, max(40 * pc, 3e7)
    low = max(low, PropsSI("Ttriple", fluid))
    if kind == "phase" and has_triple_point(fluid):
        # Where the triple point is above one atmosphere, as that of CO2 is, the gas goes on below.
        triple = PropsSI("P", "T", low, "Q", 0, fluid)
        return {"T": (whole["T"][0], high), "P": (5e4 if triple > 101325 else triple, top)}
    bottom = PropsSI("P", "T", low, "Q", 1, fluid)
    if bottom < _LEAST_PRESSURE:
        bottom = _LEAST_PRESSURE
        low = low if Tc < 10 else PropsSI("T", "P", bottom, "Q", 0, fluid)
    return {"T": (low, high), "P": (bottom, top)}


def span(key: str, given: Any, unit: str) -> Span:
    """The user's two ends, in order."""
    try:
        low, high = sorted(map(float, given))
    except (TypeError, ValueError):
        raise ValueError(f"{key} must be two numbers, in {unit}, not {given!r:.60}") from None
    if not (math.isfinite(low + high) and 0 <= low < high * (1 - 1e-6)):
        raise ValueError(f"{key} must be two different values from 0 up, not {low:g} and {high:g}")
    return low, high


def _checked(key: str, given: Any, fluid: Fluid) -> Span:
    unit, (lowest, highest) = "K" if key == "T" else "Pa", _range(fluid)[key]
    low, high = span(key, given, unit)
    if low >= highest or high <= lowest:
        raise ValueError(
            f"{key} = {low:g} to {high:g} {unit} is outside the range of {fluid.name}, "
            f"{lowest:g} to {highest:g} {unit}"
        )
    return max(low, lowest), min(high, highest)


def choose(
    fluid: Fluid,
    kind: str,
    given: dict[str, Any],
    scales: dict[str, Scale],
    states: Curve,
    axes: dict[str, str | None],
) -> Window:
    """The spans that are given; else the usual ones, widened to round numbers around `states`.

    `axes` says of each axis's key whether the user wants it "linear" or "log".
    """
    spans, whole = _usual(fluid, kind), _range(fluid)
    for key, (low, high) in spans.items():
        if given[key] is not None:
            spans[key] = _checked(key, given[key], fluid)
            continue
        margin = 1.03 if key == "T" else 1.3
        needed = column(states, key).max(initial=0) * margin
        low = min(low, column(states, key).min(initial=np.inf) / margin)
        high = max(high, needed)
        if kind != "phase":
            *below, last = scales[key].around(low, high, _COUNTS[key], key == "P" and low > 0)
            short = needed < below[-1] < whole[key][1] < last and not is_restricted(fluid)
            low, high = below[0], below[-1] if short else last
        spans[key] = max(low, whole[key][0]), min(high, whole[key][1])
    for key in (key for key, scale in axes.items() if scale == "log"):
        if key not in spans:
            raise ValueError(f"the axis of {key} cannot be log, since its zero is arbitrary")
        if spans[key][0] <= 0:
            raise ValueError(f"a log axis needs a span of {key} that starts above zero")
    wide = {"T": _USUALLY_WIDE_T if given["T"] is None else _WIDE_T, "P": _WIDE_P}
    log = {key: high > wide[key] * low > 0 for key, (low, high) in spans.items()}
    log["T"] &= kind == "phase" or given["T"] is not None
    log |= {key: scale == "log" for key, scale in axes.items() if scale}
    window = (MixtureWindow if is_mixture(fluid) else Window)(
        fluid, spans["T"], spans["P"], AXES[kind], log_T=log["T"], log_P=log["P"]
    )
    if len(window.sample) < 4:
        (T0, T1), (p0, p1) = window.T, window.P
        cause = "it is solid there" if melts(fluid) else "that is outside its range"
        raise ValueError(
            f"{fluid.name} has no states from {T0:g} to {T1:g} K and {p0:g} to {p1:g} Pa: {cause}"
        )
    usual = not len(states) and all(ends is None for ends in given.values())
    if usual and kind == "hs" and not is_restricted(fluid) and critical_constants(fluid)[0] > 250:
        return replace(window, least_x=_without_liquid_tail(window))
    return window


def _without_liquid_tail(window: Window) -> float:
    """The least S to show. The liquid is a long thin tail, and would crowd out the vapour."""
    # The dew line starts at the critical point, and that of a heavy molecule leans back from it.
    least = np.nanmin(column(window.isoline("Q", 1), "S"))
    return float(least - 0.25 * (column(window.sample, "S").max() - least))


def levels(window: Window, key: str, scale: Scale) -> list[float]:
    """Round values. Those of T and P include the window's ends, which close the net."""
    if key == "Q":
        # Most of a gas's envelope holds only a trace of liquid.
        return [0.2, 0.4, 0.6, 0.8, *([0.9, 0.95, 0.99] if window.axes[0] == "T" else [])]
    values = column(window.sample, key)
    low, high = {"T": window.T, "P": window.P}.get(key, (values.min(), values.max()))
    if key == "H" and window.log_T and window.axes[1] == "T":
        return _enthalpies_by_factors_of_T(window, scale)
    log = high > 5 * low > 0 if key == "D" else window.is_log(key)
    found = scale.around(low, high, _COUNTS[key], log)
    place = np.log if log else np.asarray
    room = 0.3 * np.diff(place(found)).min()
    inner = found[(place(found) > place(low) + room) & (place(found) < place(high) - room)].tolist()
    if key == "D" and log and window.axes[1] == "P" and not is_restricted(window.fluid):
        return _with_liquid(inner, max(low, critical_constants(window.fluid)[2]), high, scale)
    return [low, *inner, high] if key in "TP" else list(inner)


def _enthalpies_by_factors_of_T(window: Window, scale: Scale) -> list[float]:
    """Round values that share a logarithmic axis of T. Even steps would all lie at its top."""
    shares = np.linspace(0, 1, _COUNTS["H"] + 2)
    H = scale.shown(np.quantile(column(window.sample, "H"), shares))
    step = 10 ** np.floor(np.log10(np.gradient(H).clip(1e-9)))[1:-1]
    return list(scale.to_si(np.unique(np.round(H[1:-1] / step) * step)).tolist())


def _with_liquid(densities: list[float], low: float, high: float, scale: Scale) -> list[float]:
    """Even steps from `low` to `high`, since all the liquid may lie within one step of a log."""
    even = scale.around(low, high, 6)[1:-1].tolist() if high > 1.5 * low else []
    return [each for each in densities if not even or 1.3 * each < even[0]] + even
