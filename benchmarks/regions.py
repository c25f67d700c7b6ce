"""The states of each region of the map of input pairs. Each is made from T with P or Q."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from frostprop import Fluid, PropsSI
from numpy.typing import NDArray

KEYS = ["T", "P", "D", "H", "S", "U", "Q"]
Rows = NDArray[np.float64]  # a state in each row, and KEYS in the columns
# The temperatures and the highest pressure of ordinary use, where the model reaches much further.
USUAL = {"Helium": (2.3, 300, 30e5), "R454B": (220, 430, 100e5)}


@dataclass
class Region:
    name: str
    rows: Rows
    # "stable" states must come back. A state in range may take the place of one from "beyond".
    expect: Literal["stable", "beyond", "refused", "ambiguous"] = "stable"
    phase: str = ""
    extrapolate: bool = False
    root: str | None = None
    out_of_range: str = ""  # a pair that holds all of these keys can have no answer


class Sampler:
    """Draws `count` states of a fluid at a time, and drops those that the model does not have."""

    def __init__(self, fluid: str, count: int) -> None:
        self.fluid, self.count, self.rng = fluid, count, np.random.default_rng(1)

    def uniform(self, low, high):
        return self.rng.uniform(low, high, self.count)

    def log_uniform(self, low, high):
        return np.exp(self.uniform(np.log(low), np.log(high)))

    def at(self, T, key, value, **options) -> Rows:
        return PropsSI(KEYS, "T", T, key, value, self.fluid, errors="ignore", **options)

    def saturation(self, T, Q):
        return self.at(T, "Q", Q)[:, 1]

    def two_phase(self, T) -> Rows:
        return self.at(T, "Q", self.uniform(0, 1))

    def shuffled(self, *groups: Rows) -> Rows:
        rows = np.concatenate(groups)
        return self.rng.permutation(rows[np.isfinite(rows).all(axis=1)])

    def colder_than(self, T, key, value) -> Rows:
        """States up to 5 % below T, where the model ends: the mirror images of those above it."""
        edge, inside = self.at(T, key, value), self.at(T * self.uniform(1.005, 1.05), key, value)
        rows = 2 * edge - inside
        rows[:, :3] = edge[:, :3] ** 2 / inside[:, :3]  # T, P and D stay positive
        return rows

    def lowest_T(self, p, cold, warm):
        """Where each isobar ends, by bisection."""
        for _ in range(20):
            middle = np.sqrt(cold * warm)
            is_fluid = np.isfinite(self.at(middle, "P", p)[:, 0])
            cold, warm = np.where(is_fluid, cold, middle), np.where(is_fluid, middle, warm)
        return warm


def regions(fluid: str, count: int) -> Iterator[Region]:
    draw = Sampler(fluid, count)
    T_min, T_max, p_max = Fluid(fluid).limits
    Tc, pc = PropsSI(["Tcrit", "pcrit"], fluid)
    T_triple = 273.16 if fluid == "Water" else T_min
    T_low, T_high, p_high = USUAL.get(fluid, (T_triple, T_max, min(3 * pc, p_max)))

    T = draw.uniform(290 if fluid == "Water" else T_low, 0.98 * Tc)
    bubble, dew = draw.saturation(T, 0), draw.saturation(T, 1)
    stable = {
        "liquid": [draw.at(T, "P", draw.log_uniform(1.01 * bubble, p_high))],
        "gas": [
            draw.at(T, "P", dew * draw.log_uniform(0.05, 0.99)),
            draw.at(draw.uniform(Tc, T_high), "P", pc * draw.log_uniform(0.01, 0.98)),
        ],
        "supercritical": [
            draw.at(draw.log_uniform(1.02 * Tc, T_high), "P", draw.log_uniform(1.02 * pc, p_high))
        ],
        "two-phase": [draw.two_phase(T)],
        "near critical": [
            draw.at(Tc * draw.uniform(0.99, 1.01), "P", pc * draw.uniform(0.99, 1.01)),
            draw.two_phase(Tc * draw.uniform(0.99, 1))[: count // 4],
        ],
    }
    if fluid in ("Water", "Helium"):
        name, cold = "density maximum", draw.uniform(273.2, 285)
        p = draw.log_uniform(1e5, 100e5)
        if fluid == "Helium":
            name, cold, p = "He II", draw.uniform(0.8, 2.1), draw.log_uniform(5e3, 15e5)
        stable[name] = [draw.at(cold, "P", p), draw.two_phase(cold)[: count // 4]]
    for name, groups in stable.items():
        yield Region(name, draw.shuffled(*groups))

    def extrapolated(T, p):
        return draw.shuffled(draw.at(T, "P", p, extrapolate=True))

    hot = extrapolated(T_max * draw.uniform(1.01, 1.5), draw.log_uniform(1e5, p_high))
    dense = extrapolated(T_max * draw.uniform(0.7, 1), p_max * draw.uniform(1.01, 1.5))
    yield Region("extrapolated", draw.shuffled(hot, dense), "beyond", extrapolate=True)
    for name, phase, p in [
        ("superheated liquid", "liquid", bubble * draw.uniform(0.7, 0.999)),
        ("subcooled gas", "gas", dew * draw.uniform(1.001, 1.1)),
    ]:
        yield Region(name, draw.shuffled(draw.at(T, f"P|{phase}", p)), "beyond", phase)

    edge = np.full(count, T_triple * (1 + 1e-9))
    frozen = [draw.colder_than(edge, "Q", draw.uniform(0, 1))[: count // 4]]
    if fluid == "Water":  # its isobars end at the melting line, so only its vapour is too cold
        frozen += [draw.colder_than(edge, "P", draw.log_uniform(10, 500))]
    else:
        frozen += [draw.colder_than(edge, "P", draw.log_uniform(1e5, 20e5))]
    yield Region("too cold", draw.shuffled(*frozen), "refused", out_of_range="TP")
    yield Region("too hot", hot, "refused", out_of_range="T")
    if fluid in ("Water", "Helium"):
        p = draw.log_uniform(*((1e5, 100e5) if fluid == "Water" else (40e5, 1000e5)))
        solid = draw.colder_than(draw.lowest_T(p, T_min, 290), "P", p)
        yield Region("solid", draw.shuffled(solid), "refused", out_of_range="TP")
    yield Region("too high a pressure", dense, "refused", out_of_range="P")

    every = draw.shuffled(*(group for groups in stable.values() for group in groups))
    # Each input is that of some state, but the two are of different states.
    mismatched = draw.rng.permuted(every, axis=0)
    mismatched[:, -1] = draw.rng.random(len(every))
    yield Region("no such state", mismatched, "refused")
    yield Region("several answers", every, "ambiguous")
    yield Region("several, root chosen", every, "ambiguous", root="first")
