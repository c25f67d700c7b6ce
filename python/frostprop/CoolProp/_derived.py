"""What an AbstractState works out from other states: ideal curves and excess properties."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from .. import _core

# Each curve is where this key has this value.
_IDEAL_CURVES = {
    "Ideal": ("Z", 1.0),
    "Boyle": ("d(Z)/d(D)|T", 0.0),
    "Joule-Thomson": ("d(Z)/d(T)|P", 0.0),
    "Joule-Inversion": ("d(Z)/d(T)|D", 0.0),
}
_DENSITIES, _TEMPERATURES, _HALVINGS, _SECANTS = 400, 60, 8, 4


def ideal_curve(model: _core.Model, name: str) -> tuple[list[float], list[float]]:
    """T and p along one of Brown's curves, by rising density, as far as it lies in one phase."""
    if name not in _IDEAL_CURVES:
        raise ValueError(f"an ideal curve is one of {', '.join(_IDEAL_CURVES)}, not {name!r:.60}")
    key, target = _IDEAL_CURVES[name]
    T_min, T_max, rho_reducing = (
        _core.PropsSI(constant, model) for constant in ("Tmin", "Tmax", "rhomass_reducing")
    )

    def miss(T: NDArray[np.float64], rho: NDArray[np.float64]) -> NDArray[np.float64]:
        found = _core.PropsSI(
            [key, "Q"], "T", T, "D", rho, model, errors="ignore", extrapolate=True
        )
        return np.where(found[..., 1] < 0, found[..., 0] - target, np.nan)

    rho = rho_reducing * np.linspace(1e-3, 4, _DENSITIES)
    grid = np.geomspace(10 * T_max, T_min, _TEMPERATURES)
    signs = np.sign(miss(grid, rho[:, None]))
    crosses = signs[:, :-1] * signs[:, 1:] < 0
    has_one, place = crosses.any(axis=1), crosses.argmax(axis=1)  # the warmest crossing
    rho, warm, cold = rho[has_one], grid[place[has_one]], grid[place[has_one] + 1]
    at_warm, at_cold = miss(warm, rho), miss(cold, rho)
    # Once the bracket is short, each step of regula falsi gains three digits or more.
    for step in range(_HALVINGS + _SECANTS):
        share = 0.5 if step < _HALVINGS else at_warm / (at_warm - at_cold)
        T = warm + np.nan_to_num(share, nan=0.5) * (cold - warm)
        found = miss(T, rho)
        is_warm = np.sign(found) == np.sign(at_warm)
        warm, at_warm = np.where(is_warm, T, warm), np.where(is_warm, found, at_warm)
        cold, at_cold = np.where(is_warm, cold, T), np.where(is_warm, at_cold, found)
    T = np.where(np.abs(at_cold) < np.abs(at_warm), cold, warm)
    return T.tolist(), _core.PropsSI("P", "T", T, "D", rho, model, extrapolate=True).tolist()


def excess(model: _core.Model, T: float, p: float, rhomolar: float, key: str) -> float:
    """A molar property, less that of an ideal solution of the pure fluids at the same T and p.

    `key` is "volume", or a key such as "Hmolar". Any reference state cancels.
    """
    if len(model.components) == 1:
        return 0.0

    def value(name: str, given: str, number: float) -> float:
        asked = "Dmolar" if key == "volume" else key
        found = float(_core.PropsSI(asked, "T", T, given, number, name, extrapolate=True))
        return 1 / found if key == "volume" else found

    present = [(name, x) for name, x in zip(model.components, model.fractions, strict=True) if x]
    mixing = -_core.PropsSI("gas_constant", model) * sum(x * math.log(x) for _, x in present)
    ideal = {"Smolar": mixing, "Gmolar": -T * mixing, "Helmholtzmolar": -T * mixing}.get(key, 0.0)
    ideal += sum(x * value(name, "P", p) for name, x in present)
    return value(model.name, "Dmolar", rhomolar) - float(ideal)
