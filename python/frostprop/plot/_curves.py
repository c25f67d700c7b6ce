"""Curves through the states of a fluid. Each is an array with a row of KEYS for each state."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, TypeAlias

import numpy as np

from .._catalog import catalog
from .._core import PropsSI
from .._extras import melting_line
from .._fluid import Fluid

KEYS = ("T", "P", "D", "H", "S", "Q")
Curve: TypeAlias = Any
Span: TypeAlias = tuple[float, float]

NOTHING = np.empty((0, len(KEYS)))
_LONGEST_STEP = 0.01  # of the diagram's width
_SLACK = 1e-9


def column(curve: Curve, key: str) -> Any:
    return curve[..., KEYS.index(key)]


def is_restricted(fluid: Fluid) -> bool:
    """Whether the model is less than an equation of state, and so has no dome."""
    return "restricted" in catalog()[fluid.name]


def has_triple_point(fluid: Fluid) -> bool:
    """Whether a melting line meets the dome. Helium's does not."""
    return melts(fluid) and PropsSI("Tcrit", fluid) > 10


def is_pseudo_pure(fluid: Fluid) -> bool:
    """Whether it is a blend that is treated as one fluid, with a bubble line and a dew line."""
    return "pseudo_pure" in catalog()[fluid.name]


def is_mixture(fluid: Fluid) -> bool:
    return len(fluid._model.components) > 1


def critical_constants(fluid: Fluid) -> Any:
    """T, P and D. For a mixture without a critical point, the means of its components'."""
    keys, model = ["Tcrit", "pcrit", "rhocrit"], fluid._model
    try:
        return PropsSI(keys, fluid)
    except ValueError:
        return np.dot(model.fractions, [PropsSI(keys, name) for name in model.components])


def dome_floor(fluid: Fluid) -> float:
    """The lowest temperature of the dome."""
    return fluid.limits.T_min if is_mixture(fluid) else float(PropsSI("Ttriple", fluid))


def melts(fluid: Fluid) -> bool:
    return "melting" in catalog()[fluid.name]


def lowest_temperature(fluid: Fluid) -> float:
    """Under pressure, water stays liquid below its triple point."""
    return float(catalog()[fluid.name].get("melting", {}).get("T_lowest_K", fluid.limits.T_min))


def critical_point(fluid: Fluid) -> Curve:
    """NaN if the model's range ends before it."""
    if is_mixture(fluid):
        top = fluid.envelope().critical_point
        return np.full(len(KEYS), np.nan) if top is None else top[KEYS]
    Tc, rhoc = PropsSI(["Tcrit", "rhocrit"], fluid)
    top = solve(fluid, "T", Tc, "Q", 0)
    return top if np.isfinite(top[0]) else solve(fluid, "T", Tc, "D", rhoc)


def solve(fluid: Fluid, key1: str, value1: Any, key2: str, value2: Any) -> Curve:
    """NaN where there is no state, or if the model does not take this pair."""
    pairs = catalog()[fluid.name].get("restricted", {}).get("pairs")
    if pairs and {key1, key2} not in map(set, pairs):
        return np.full((*np.broadcast(value1, value2).shape, len(KEYS)), np.nan)
    return PropsSI(KEYS, key1, value1, key2, value2, fluid, errors="ignore")


def last_state(states: Callable[[Any], Curve], inside: Any, outside: Any) -> Curve:
    """Bisect for the edge of a model's range, between positive values of some input."""
    for _ in range(40):
        middle = np.sqrt(inside * outside)
        found = np.isfinite(column(states(middle), "D"))
        inside, outside = np.where(found, middle, inside), np.where(found, outside, middle)
    return states(inside)


@dataclass(frozen=True)
class Window:
    """The states between two temperatures and two pressures, as seen along two keys."""

    fluid: Fluid
    T: Span
    P: Span
    axes: tuple[str, str]
    least_x: float = -np.inf  # the view is cut here
    log_T: bool = False  # whether isotherms go by factors, and the axis of T if there is one
    log_P: bool = False

    def is_log(self, key: str) -> bool:
        return {"T": self.log_T, "P": self.log_P}.get(key, False)

    def pressures(self, share: Any, span: Span | None = None) -> Any:
        """From the lowest, at 0, to the highest, at 1."""
        low, high = span or self.P
        return low * (high / low) ** share if self.log_P else low + (high - low) * share

    def temperatures(self, share: Any, span: Span | None = None) -> Any:
        low, high = span or self.T
        return low * (high / low) ** share if self.log_T else low + (high - low) * share

    def only_inside(self, curve: Curve) -> Curve:
        inside = np.isfinite(curve[..., :-1]).all(axis=-1)
        for key, (low, high) in (("T", self.T), ("P", self.P)):
            values = column(curve, key)
            inside &= (values >= low * (1 - _SLACK)) & (values <= high * (1 + _SLACK))
        return np.where(inside[..., None], curve, np.nan)

    @cached_property
    def sample(self) -> Curve:
        """States from all over the window."""
        share = np.linspace(0, 1, 41)
        grid = solve(self.fluid, "T", self.temperatures(share)[:, None], "P", self.pressures(share))
        grid = self.only_inside(grid).reshape(-1, len(KEYS))
        return grid[np.isfinite(grid[:, 0])]

    def _seen(self, curve: Curve) -> Any:
        return np.array(
            [(np.log if self.is_log(key) else np.asarray)(column(curve, key)) for key in self.axes]
        )

    @cached_property
    def _extent(self) -> Any:
        return np.maximum(np.ptp(self._seen(self.sample), axis=1, keepdims=True), 1e-9)

    def trace(self, states: Callable[[Any], Curve]) -> Curve:
        """Follow a curve from 0 to 1, in short steps, and right up to where it leaves the window.

        A row of NaN stands between its pieces.
        """
        share = np.linspace(0, 1, 97)
        curve = self.only_inside(states(share))
        for _ in range(7):
            found = np.isfinite(curve[:, 0])
            steps = np.hypot(*np.diff(self._seen(curve)) / self._extent)
            coarse = np.flatnonzero((steps > _LONGEST_STEP) | (found[1:] != found[:-1]))
            if not coarse.size:
                break
            more = np.linspace(share[coarse], share[coarse + 1], 7)[1:-1].T.ravel()
            places = np.repeat(coarse + 1, 5)
            share = np.insert(share, places, more)
            curve = np.insert(curve, places, self.only_inside(states(more)), axis=0)
        found = np.isfinite(curve[:, 0])
        curve = curve[found | np.append(False, found[:-1])]
        return curve[:-1] if len(curve) and np.isnan(curve[-1, 0]) else curve

    def distance(self, curve: Curve, other: Curve) -> float:
        """How far a curve gets from another, as a share of the diagram's width."""
        mine, theirs = (self._seen(each) / self._extent for each in (curve[::8], other))
        gaps = np.hypot(*(mine[:, :, None] - theirs[:, None, :]))
        return float(np.fmax.reduce(np.fmin.reduce(gaps, axis=1)))

    def _across_dome(self, key: str, value: float, other: str) -> Curve:
        """An isobar or an isotherm: a piece for each phase, and one between them."""
        low, high = self.T if other == "T" else self.P
        along = self.temperatures if other == "T" else self.pressures

        def piece(phase: str, span: Span) -> Curve:
            return self.trace(
                lambda x: solve(self.fluid, key + phase, value, other, along(x, span))
            )

        ends = solve(self.fluid, key, value, "Q", np.array([0.0, 1.0]))
        phases = ("|liquid", "|gas")
        if other == "P":
            phases, ends = (phases[1], phases[0]), ends[::-1]
        enters, leaves = column(ends, other)
        crosses = low * (1 - _SLACK) <= leaves and enters <= high * (1 + _SLACK)
        if is_restricted(self.fluid) or not crosses:
            return piece("", (low, high))
        if leaves > enters * (1 + _SLACK):  # a blend glides, so its line is not straight
            first, last = column(ends, "Q")
            ends = self.trace(
                lambda x: solve(self.fluid, key, value, "Q", first + (last - first) * x)
            )
        before = piece(phases[0], (low, enters)) if enters >= low * (1 - _SLACK) else NOTHING
        after = piece(phases[1], (leaves, high)) if leaves <= high * (1 + _SLACK) else NOTHING
        return np.concatenate([before, ends, after])

    def _isochore(self, D: float) -> Curve:
        curve = self.trace(lambda x: solve(self.fluid, "D", D, "T", self.temperatures(x)))
        if is_restricted(self.fluid) or not self.log_P or critical_constants(self.fluid)[2] > D:
            return curve
        if not (np.diff(column(curve, "P")) >= 0).all():  # it passes a maximum of the density
            return curve
        # A cold liquid's pressure rises through many decades within the last digits of T.
        by_P = self.trace(lambda x: solve(self.fluid, "D", D, "P", self.pressures(x)))
        # Where P and D have two answers, as in cold water, that curve would start too warm.
        coldest, by_T = (column(each, "T").min(initial=np.inf) for each in (by_P, curve))
        return by_P if coldest <= 1.001 * by_T else curve

    def isoline(self, key: str, value: float) -> Curve:
        if key in "TP":
            return self._across_dome(key, value, "P" if key == "T" else "T")
        if key in "HS":
            return self.trace(lambda x: solve(self.fluid, key, value, "P", self.pressures(x)))
        if key == "D":
            return self._isochore(value)
        if is_restricted(self.fluid):
            return NOTHING
        return self._quality_line(value)

    def _quality_line(self, Q: float) -> Curve:
        span = (self.T[0], min(self.T[1], PropsSI("Tcrit", self.fluid)))
        return self.trace(lambda x: solve(self.fluid, "Q", Q, "T", self.temperatures(x, span)))

    def melting_line(self) -> Curve:
        if not melts(self.fluid):
            return NOTHING
        fluid, T_min = self.fluid, self.fluid.limits.T_min
        if lowest_temperature(fluid) < T_min:
            return self._ice_line()
        pressure = np.vectorize(partial(melting_line, fluid._model, False), otypes=[float])
        span = (T_min, max(melting_line(fluid._model, True, self.P[1]), T_min))

        def states(share: Any) -> Curve:
            T = self.temperatures(share**4, span)  # it starts almost at one temperature
            return solve(fluid, "T|liquid", T, "P", pressure(T))

        if not has_triple_point(fluid):
            return self.trace(states)
        # Some equations start well above the triple point, and below that the range ends at T_min.
        gap = (PropsSI("ptriple", fluid), float(pressure(T_min)))
        foot = self.trace(lambda x: solve(fluid, "T|liquid", T_min, "P", self.pressures(x, gap)))
        return np.concatenate([foot, self.trace(states)])

    def _ice_line(self) -> Curve:
        """A melting line that falls before it rises has one T at each P, and not the reverse."""
        temperature = np.vectorize(partial(melting_line, self.fluid._model, True), otypes=[float])
        span = (PropsSI("ptriple", self.fluid), self.P[1])

        def states(share: Any) -> Curve:
            p = self.pressures(share, span)
            return solve(self.fluid, "T|liquid", temperature(p), "P", p)

        return self.trace(states) if span[0] < span[1] else NOTHING

    def lambda_line(self) -> Curve:
        if self.fluid.name != "Helium":
            return NOTHING
        lowest = PropsSI("lambda_temperature", "T", 3, "P", 1, self.fluid)
        span = (PropsSI("P", "T", lowest, "Q", 0, self.fluid), 4e6)

        def states(share: Any) -> Curve:
            p = self.pressures(share, span)
            T = PropsSI("lambda_temperature", "T", 3, "P", p, self.fluid, errors="ignore")
            return solve(self.fluid, "T|liquid", T, "P", p)

        return self.trace(states)

    def leg(self, start: Curve, end: Curve) -> Curve:
        """Join two states. What they share stays constant; else S goes evenly with ln P."""
        same = {key for key in "TPDH" if np.isclose(column(start, key), column(end, key), 1e-7)}
        pair = "PH" if same & {"P", "H"} else "TS" if "T" in same else "TD" if same else "PS"
        share = np.linspace(0, 1, 300)[1:-1]

        def between(key: str) -> Any:
            first, last = float(column(start, key)), float(column(end, key))
            if key == "P" and min(first, last) > 0:
                return first * (last / first) ** share
            return first + (last - first) * share

        for first, second in ((pair[0], pair[1]), ("T", "P")):
            curve = solve(self.fluid, first, between(first), second, between(second))
            curve = curve[np.isfinite(curve[:, 0])]
            if len(curve):
                break
        return np.vstack([start, curve, end])
