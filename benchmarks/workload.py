"""The states that every ratio is measured on, as docs/speed.md describes them."""

from functools import lru_cache

import numpy as np
from frostprop import PropsSI
from numpy.typing import NDArray

STATES = 1_000_000
KEYS = ["T", "P", "D", "H", "S", "U"]

States = dict[str, NDArray[np.float64]]


def substance(model: str) -> str:
    """The name by which CoolProp knows the model's fluid."""
    return model.rpartition("::")[2]


def workload(model: str, pair: str, count: int = STATES) -> States:
    """A million states in random order. For a pair with H, S or U, a fifth are two-phase."""
    return _states(model, count, two_phase=bool(set(pair) & set("HSU")))


@lru_cache(maxsize=2)
def _states(model: str, count: int, two_phase: bool) -> States:
    rng = np.random.default_rng(1)
    T_min, T_max, Tc, pc, p_max = PropsSI(["Tmin", "Tmax", "Tcrit", "pcrit", "pmax"], model)
    T_dome = Tc if pc <= p_max else PropsSI("T", "P", p_max, "Q", 0, model)
    T_top = min(T_max, T_dome)
    p_max = min(p_max, 100e5)
    if substance(model) == "Helium":
        T_min, T_max, p_max = 4, 300, 30e5
    if model == "R454B":
        T_min, T_max = 220, 430
    drawn = count + count // 4
    T, p = rng.uniform(T_min, T_max, drawn), np.exp(rng.uniform(np.log(1e5), np.log(p_max), drawn))
    rows = PropsSI(KEYS, "T", T, "P", p, model, errors="ignore")
    rows = rows[np.isfinite(rows).all(axis=1)][:count]  # without the solid states
    if two_phase:
        T, Q = rng.uniform(T_min, T_top, count // 5), rng.uniform(0, 1, count // 5)
        rows[: len(T)] = PropsSI(KEYS, "T", T, "Q", Q, model)
    return dict(zip(KEYS, rows[rng.permutation(count)].T.copy(), strict=True))
