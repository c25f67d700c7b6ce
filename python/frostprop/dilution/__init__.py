"""Liquid mixtures of helium-3 and helium-4, as in a dilution refrigerator.

x3 is the mole fraction of helium-3. Inputs broadcast, and may have labels or pint's units. A state
outside a range has no answer, and ``errors`` says what it does, as in `PropsSI`.

>>> from frostprop import dilution
>>> round(dilution.coexistence(0.1).dilute.x3, 4)
0.0719
>>> print(f"{dilution.cooling_power(0.02, flow=500e-6) * 1e6:.1f} uW")
16.2 uW
"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _model
from ._calls import Formula, Limit, evaluate

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from .._state import Errors
    from ._model import Array

__all__ = [
    "Coexistence",
    "Phase",
    "TricriticalPoint",
    "coexistence",
    "cooling_power",
    "dilute_phase",
    "lambda_temperature",
    "osmotic_pressure",
    "tricritical_point",
]

_T_MIN = 1e-3  # K; just below, the concentrated phase turns superfluid
_T_PURE = 0.45  # K, where pure helium-3's heat capacity ends
_NO_PRESSURE = 5e3  # Pa; up to here it changes the solubility by under 1 %
# The dilute phase's formulas meet the saturated phase's osmotic pressure up to the first of these.
# Above it they serve for a lean phase, which is nearly an ideal gas of helium-3.
_T_RICH, _T_LEAN, _X_LEAN = 0.5, 1.0, 0.05


def _lowest_T(P: Array, **_: Array) -> Array:
    return np.where(P > _NO_PRESSURE, _model.JOIN[0], _T_MIN)


def _tricritical(which: int, P: Array, **_: Array) -> Array:
    return _model.tricritical(P)[which]


def _richest(T: Array, **_: Array) -> Array:
    saturated = _model.solubility(np.minimum(T, _T_RICH), np.zeros_like(T))
    return np.where(T > _T_RICH, _X_LEAN, saturated)


_P = Limit("P", 0, 10e5)
_COEXISTING = (
    _P,
    Limit(
        "T",
        _lowest_T,
        partial(_tricritical, 0),
        "the phases merge at the upper end, and above 5 kPa they are known only from 0.15 K",
    ),
)
_UNPRESSED = Limit("P", 0, _NO_PRESSURE, "under pressure only x3 is known")
_DILUTE = Limit("x3", 0, _richest, "beyond the solubility a second phase forms")


def _input(name: str, **inputs: Array) -> Array:
    return inputs[name]


def _of_coexisting(is_dilute: bool, name: str, T: Array, P: Array) -> Array:
    if name == "x3":
        return (_model.solubility if is_dilute else _model.concentration)(T, P)
    return _model.output(name, _model.saturated(T, is_dilute))


def _of_dilute(name: str, T: Array, x3: Array) -> Array:
    return _model.output(name, _model.dilute(T, x3))


def _output(name: str, meaning: str) -> Any:
    return property(lambda phase: phase._read(name), doc=meaning)


class Phase:
    """A liquid phase, or an array of them, from `coexistence` or `dilute_phase`.

    Each property is computed when it is asked for, and has the labels that the inputs had.
    Enthalpy and entropy are zero in each pure liquid at 0 K. Above 5 kPa only `x3` is known.
    """

    __slots__ = ("_branch", "_errors", "_inputs")

    def __init__(self, branch: str | None, errors: Errors, inputs: dict[str, Any]) -> None:
        # The inputs are NaN where they have no answer. A phase that coexists has a branch.
        self._branch, self._errors, self._inputs = branch, errors, inputs

    def _read(self, name: str) -> Any:
        formula = Formula(partial(_of_dilute, name), ())
        if self._branch:
            function = partial(_of_coexisting, self._branch == "dilute", name)
            formula = Formula(function, () if name == "x3" else (_UNPRESSED,))
        return evaluate(formula, name, self._errors, **self._inputs)

    def __reduce__(self) -> tuple[Any, ...]:
        return Phase, (self._branch, self._errors, self._inputs)

    def __repr__(self) -> str:
        T, kind = self._inputs["T"], self._branch or "dilute"
        where = f": T={T:.6g} K, x3={self.x3:.6g}" if type(T) is float else f", shape {T.shape}"
        return f"<{kind} Phase{where}>"

    x3 = _output("x3", "The mole fraction of helium-3.")
    molar_density = _output("molar_density", "Of both isotopes, mol/m3.")
    molar_entropy = _output("molar_entropy", "Per mole of both isotopes, J/(mol K).")
    molar_enthalpy = _output("molar_enthalpy", "Per mole of both isotopes, J/mol.")
    osmotic_pressure = _output("osmotic_pressure", "Against pure helium-4 at the same T, Pa.")
    osmotic_enthalpy = _output(
        "osmotic_enthalpy", "What a mole of helium-3 carries through helium-4 at rest, J/mol."
    )


class Coexistence(NamedTuple):
    """The two phases."""

    dilute: Phase  #: the lower one, which is superfluid
    concentrated: Phase  #: the one that floats on it


class TricriticalPoint(NamedTuple):
    """Where the two phases merge, and the lambda line ends."""

    T: Any  #: K
    x3: Any  #: the mole fraction of helium-3


def _checked(limits: tuple[Limit, ...], errors: Errors, **inputs: Any) -> dict[str, Any]:
    """Copies of the inputs, broadcast, and NaN where they have no answer."""
    return {
        name: evaluate(
            Formula(partial(_input, name), limits), name, "ignore" if k else errors, **inputs
        )
        for k, name in enumerate(inputs)
    }


def coexistence(T: ArrayLike, P: ArrayLike = 0.0, *, errors: Errors = None) -> Coexistence:
    """The phases that coexist at T [K] and P [Pa].

    T runs from 1 mK to the tricritical point, which is at 0.867 K without pressure. From 5 kPa to
    10 bar it starts at 0.15 K.
    """
    inputs = _checked(_COEXISTING, errors, T=T, P=P)
    return Coexistence(Phase("dilute", errors, inputs), Phase("concentrated", errors, inputs))


def dilute_phase(T: ArrayLike, x3: ArrayLike, *, errors: Errors = None) -> Phase:
    """The dilute phase at no pressure, from 1 mK to 0.25 K, and with x3 up to its solubility."""
    limits = Limit("T", _T_MIN, _model.JOIN[1]), _DILUTE
    return Phase(None, errors, _checked(limits, errors, T=T, x3=x3))


def osmotic_pressure(T: ArrayLike, x3: ArrayLike, *, errors: Errors = None) -> Any:
    """The dilute phase's osmotic pressure [Pa], against pure helium-4 at the same T.

    From 1 mK to 0.5 K, x3 goes up to its solubility. From there to 1 K, as in a still, it goes up
    to 0.05.
    """
    note = f"{_DILUTE.note}, and above {_T_RICH} K the model holds only for a lean phase"
    limits = Limit("T", _T_MIN, _T_LEAN), _DILUTE._replace(note=note)
    formula = Formula(partial(_of_dilute, "osmotic_pressure"), limits)
    return evaluate(formula, "osmotic_pressure", errors, T=T, x3=x3)


def _cooling_power(T: Array, flow: Array, T_inlet: Array | None = None) -> Array:
    leaving = _model.saturated(T, is_dilute=True).osmotic_enthalpy
    return flow * (leaving - _model.pure_helium3(T if T_inlet is None else T_inlet)[1])


def cooling_power(
    T: ArrayLike, flow: ArrayLike, T_inlet: ArrayLike | None = None, *, errors: Errors = None
) -> Any:
    """The heat [W] that a mixing chamber at T [K] takes up, when pure helium-3 circulates.

    Parameters
    ----------
    T : float or array_like
        From 1 mK to 0.45 K.
    flow : float or array_like
        Of helium-3, in mol/s.
    T_inlet : float or array_like, optional
        That of the helium-3 as it leaves the last heat exchanger, in the same range. By default it
        is T, as with a perfect exchanger. From about 2.8 T up the result is negative: the flow
        warms the chamber.
    """
    inputs = {"T": T, "flow": flow} | ({} if T_inlet is None else {"T_inlet": T_inlet})
    limits = tuple(
        Limit(name, *((0, np.inf) if name == "flow" else (_T_MIN, _T_PURE))) for name in inputs
    )
    return evaluate(Formula(_cooling_power, limits), "cooling_power", errors, **inputs)


def lambda_temperature(x3: ArrayLike, P: ArrayLike = 0.0, *, errors: Errors = None) -> Any:
    """The temperature [K] below which a mixture is superfluid, at P up to 10 bar."""
    x_limit = Limit("x3", 0, partial(_tricritical, 1), "the line ends at the tricritical point")
    formula = Formula(_model.lambda_temperature, (_P, x_limit))
    return evaluate(formula, "lambda_temperature", errors, x3=x3, P=P)


def tricritical_point(P: ArrayLike = 0.0, *, errors: Errors = None) -> TricriticalPoint:
    """The top of the two-phase region, at P up to 10 bar."""
    T, x3 = (Formula(partial(_tricritical, which), (_P,)) for which in (0, 1))
    return TricriticalPoint(evaluate(T, "T", errors, P=P), evaluate(x3, "x3", "ignore", P=P))
