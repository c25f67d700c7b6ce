"""The formulas, on plain arrays within their ranges.

Units are K, Pa and J per mole. x is the mole fraction of helium-3. Enthalpy and entropy are zero in
each pure liquid at 0 K. The excitations of helium-4 are left out of the dilute phase's formulas.
"""

# fluids/dilution/model.toml explains each formula.

from __future__ import annotations

import math
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.polynomial.polynomial import polyval

from .._catalog import catalog
from .._core import PropsSI

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array: TypeAlias = NDArray[np.float64]

_R, _AVOGADRO, _HBAR = 8.314462618, 6.02214076e23, 1.054571817e-34
_DILUTE, _DIAGRAM, _TWO_PHASE = (catalog().dilution[k] for k in ("dilute", "diagram", "two_phase"))
_V4, _ALPHA = _DILUTE["V4_m3_per_mol"], _DILUTE["alpha"]
_MASS = _DILUTE["effective_mass_kg_per_mol"] / _AVOGADRO
# The Fermi temperature over y^(2/3).
_FERMI = _HBAR**2 * _AVOGADRO / (2 * _MASS * _R) * (3 * math.pi**2 * _AVOGADRO / _V4) ** (2 / 3)
_BAR = 1e5
_P_LAMBDA = 5042.0  # helium-4's vapour pressure at its lambda point

JOIN = (0.15, 0.25)
"""K. Both sources hold here, and the coexisting phases pass smoothly from one to the other."""


class Liquid(NamedTuple):
    """One phase. The rest of its properties follow from these."""

    x3: Array
    molar_entropy: Array
    osmotic_enthalpy: Array  # mu3 + T s/x, per mole of helium-3
    mu4: Array


def _entropy_and_enthalpy(pieces: list[dict[str, Any]], T: Array) -> tuple[Array, Array]:
    """The integrals from 0 of c/T and of c."""
    s, h, start = np.zeros_like(T), np.zeros_like(T), 0.0
    for piece in pieces:
        end = piece.get("end", math.inf)
        held = np.clip(T, start, end)
        for n, t in zip(piece["n"], piece["t"], strict=True):
            power = held**t
            s = s + n * ((power - start**t) / t if t else np.log(held / start))
            h = h + n * (power * held - start ** (t + 1)) / (t + 1)
        start = end
    return s, h


def pure_helium3(T: Array) -> tuple[Array, Array]:
    """The liquid's entropy and enthalpy."""
    s, h = _entropy_and_enthalpy(_DILUTE["pure_helium3"], T)
    return _R * s, _R * h


def _at_0_K(y: Any) -> tuple[Array, Array]:
    """The osmotic pressure, and mu3 but for a constant: x dmu3 = (1 - x) V4 dPi."""
    terms = _DILUTE["osmotic_pressure_at_0_K"]
    n, power = np.array(terms["n_Pa"]), np.array(terms["thirds"]) / 3
    over_y = n * np.asarray(y)[..., None] ** (power - 1)
    pressure = y * over_y.sum(axis=-1)
    return pressure, _V4 * ((over_y * power / (power - 1)).sum(axis=-1) - (1 + _ALPHA) * pressure)


def dilute(T: Array, x: Array) -> Liquid:
    """The dilute phase at no pressure."""
    y, x0 = x / (1 + _ALPHA * x), _DILUTE["solubility_at_0_K"]
    T_fermi = _FERMI * np.maximum(y, 1e-60) ** (2 / 3)
    s, u = _entropy_and_enthalpy(_DILUTE["fermi_gas"], T / T_fermi)
    s, u = _R * s, _R * T_fermi * u
    pressure, mu3 = _at_0_K(y)
    mu3 = mu3 - _at_0_K(x0 / (1 + _ALPHA * x0))[1]
    h = mu3 + u * (1 + 2 / 3 * (1 - x) / (1 + _ALPHA * x))
    return Liquid(x, x * s, h, -_V4 * pressure - 2 / 3 * u * y)


def _solve_solubility(T: Array) -> Array:
    """Where the dilute phase has the mu3 of pure helium-3, by bisection."""
    s, h = pure_helium3(T)
    low, high = np.full_like(T, 0.06), np.full_like(T, 0.12)
    for _ in range(50):
        x = (low + high) / 2
        phase = dilute(T, x)
        too_rich = phase.osmotic_enthalpy - T * phase.molar_entropy / x > h - T * s
        low, high = np.where(too_rich, low, x), np.where(too_rich, x, high)
    return low


@cache
def _cold_solubility() -> Chebyshev:
    """That solution, to 1e-7."""
    return Chebyshev.interpolate(_solve_solubility, 32, (0, JOIN[1]))


def tricritical(P: Array) -> tuple[Array, Array]:
    """Its T and x."""
    c, k, bar = _DIAGRAM["T_tricritical"], _DIAGRAM["x_tricritical"], P / _BAR
    fall = -c["a"] * bar / (bar + c["b"]) - c["c"] * bar
    return c["T0_K"] - fall, k["x0"] + k["a"] * fall + k["b"] * fall**9


def _coefficients(P: Array, *names: str) -> list[Array]:
    return [polyval(P / _BAR, _DIAGRAM[name]) for name in names]


def lambda_temperature(x3: Array, P: Array) -> Array:
    """Chaudhry's parabola misses pure helium-4 by up to 0.03 K. A straight line makes that up."""
    (T_t, x_t), (D1, D2) = tricritical(P), _coefficients(P, "D1", "D2")
    pure = PropsSI("lambda_temperature", "T", 1.5, "P", np.maximum(P, _P_LAMBDA), "Helium")
    miss = pure - (T_t - x_t * (D1 - x_t * D2))
    return np.asarray(T_t + (x3 - x_t) * (D1 + (x3 - x_t) * D2 - miss / x_t))


def _branches(T: Array, P: Array) -> tuple[Array, Array]:
    """Chaudhry's x of the dilute and the concentrated phase, held at their values at 0.15 K."""
    T_t, x_t = tricritical(P)
    A0, A1, A2, B, C1, C2, C3 = _coefficients(P, "A0", "A1", "A2", "B", "C1", "C2", "C3")
    t = np.maximum(T, JOIN[0]) - T_t
    return x_t + t * (A0 / (t - B) + A1 + t * A2), x_t + t * (C1 + t * (C2 + t * C3))


def _weight(T: Array) -> Array:
    """From 0 to 1 across the join."""
    u = np.clip((T - JOIN[0]) / (JOIN[1] - JOIN[0]), 0, 1)
    return u * u * (3 - 2 * u)


def solubility(T: Array, P: Array) -> Array:
    """The x of the saturated dilute phase."""
    cold = np.minimum(T, JOIN[1])
    correction = _cold_solubility()(cold) - _branches(cold, np.zeros_like(P))[0]
    return np.asarray(_branches(T, P)[0] + (1 - _weight(T)) * correction)


def concentration(T: Array, P: Array) -> Array:
    """The x of the concentrated phase.

    Under pressure Chaudhry's cubic turns over, and ends up to 0.01 short of pure helium-3. What it
    lacks is added across the join.
    """
    short = 1 - _branches(np.zeros_like(T), P)[1]
    return np.minimum(_branches(T, P)[1] + (1 - _weight(T)) * short, 1)


def _two_phase(T: Array, x: Array) -> Liquid:
    """A phase on Chaudhry's tie line. Its Gibbs energy is mu4 at x = 0, and mu3 at x = 1."""
    x0, (h0, h0_slope) = _DIAGRAM["x_tricritical"]["x0"], _TWO_PHASE["h_at_0_K_J_per_mol"]
    (s, h), (s_slope, h_slope) = (_entropy_and_enthalpy(_TWO_PHASE[k], T) for k in ("c", "c_slope"))
    g_slope = h0_slope + h_slope - T * s_slope
    mu4 = h0 + h - T * s - x0 * g_slope
    entropy = s + (x - x0) * s_slope
    return Liquid(x, entropy, mu4 + g_slope + T * entropy / x, mu4)


def saturated(T: Array, is_dilute: bool) -> Liquid:
    """One of the coexisting phases at no pressure."""
    P, T_cold = np.zeros_like(T), np.minimum(T, JOIN[1])
    cold = dilute(T_cold, _cold_solubility()(T_cold))
    warm = _two_phase(T, (solubility if is_dilute else concentration)(T, P))
    if not is_dilute:  # pure helium-3, and what the trace of helium-4 adds
        (s, h), pure = pure_helium3(T_cold), _two_phase(T, np.ones_like(T))
        s = s + warm.molar_entropy - pure.molar_entropy
        cold = Liquid(warm.x3, s, h + warm.osmotic_enthalpy - pure.osmotic_enthalpy, cold.mu4)
    weight = _weight(T)
    return Liquid(warm.x3, *(a + weight * (b - a) for a, b in zip(cold[1:], warm[1:], strict=True)))


def molar_volume(x: Array) -> Array:
    """At no pressure: the dilute phase's line, and Chaudhry's departure from it above x = 0.1."""
    nodes = np.array(_TWO_PHASE["x"])
    excess = 1e-6 * np.array(_TWO_PHASE["v_cm3_per_mol"]) - _V4 * (1 + _ALPHA * nodes)
    return np.asarray(_V4 * (1 + _ALPHA * x) + np.interp(x, [0.1, *nodes], [0, *excess]))


def output(name: str, phase: Liquid) -> Array:
    """A property of a phase, by its public name."""
    if name == "molar_density":
        return 1 / molar_volume(phase.x3)
    if name == "molar_enthalpy":
        return phase.x3 * phase.osmotic_enthalpy + (1 - phase.x3) * phase.mu4
    if name == "osmotic_pressure":
        return np.asarray(0 - phase.mu4 / _V4)
    return np.asarray(getattr(phase, name))
