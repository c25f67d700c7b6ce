"""The melting and saturation lines, and the spline of density that rounds off the dome's edge."""

from __future__ import annotations

import math

from .. import _core, _extras, _values
from .._catalog import catalog
from .._coolprop import model_of
from ._keys import get_parameter_index, key_of
from .constants import parameters

_T, _P = int(parameters.iT), int(parameters.iP)
_LAST_STEP = 1e-9  # relative; it leaves an error of a few times its square


class MeltingLine:
    """A model's melting line, as CoolProp gives it."""

    def __init__(self, model: _core.Model) -> None:
        line = catalog()[model.name].get("melting")
        if not line:
            raise ValueError(f"{model.name} has no melting line")
        self._model, self._ice = model, line.get("falling")
        self._T_triple, self._p_triple = (_core.PropsSI(key, model) for key in ("Tmin", "ptriple"))
        T_max = float(line["pieces"][-1]["T_max_K"])
        # Of two temperatures at one pressure, the warmer is given.
        p_min = _extras.melting_line(model, False, line.get("T_minimum_K", self._T_triple))
        p_max = _extras.melting_line(model, False, T_max)
        T_lowest = float(line.get("T_lowest_K", self._T_triple))
        # Up to these the solid is ice Ih.
        self._ice_top: dict[int, float] = dict.fromkeys((_T, _P), -math.inf)
        if self._ice:
            p_min = self._ice_pressure(self._T_triple)[0]
            self._ice_top = {_T: self._T_triple, _P: self._ice_pressure(T_lowest)[0]}
        self._range: dict[int, tuple[float, float]] = {_T: (T_lowest, T_max), _P: (p_min, p_max)}
        self._ends: dict[int, float] = {
            parameters.iT_min: self._T_triple,
            parameters.iT_max: T_max,
            parameters.iP_min: p_min,
            parameters.iP_max: p_max,
        }

    def value(self, wanted: int, given: int, value: float) -> float:
        """iT at iP, iP at iT, or an end of the line: iT_min, iT_max, iP_min or iP_max."""
        at_pressure = given == _P and wanted == _T
        if not (at_pressure or (given == _T and wanted == _P)):
            if wanted in self._ends:
                return self._ends[wanted]
            raise ValueError(
                "the melting line gives iT at iP, iP at iT, iT_min, iT_max, iP_min, iP_max"
            )
        if type(value) is not float:
            value = _values.number(value, key_of(given))
        low, high = self._range[given]
        if not low <= value <= high:
            if at_pressure and self._p_triple <= value < low:
                return self._T_triple  # it does not freeze, and callers want its lowest temperature
            unit = "Pa" if at_pressure else "K"
            raise _core.StateError(
                f"the melting line of {self._model.name} runs from {low:.10g} to {high:.10g} "
                f"{unit}, and not through {value:.10g} {unit}"
            )
        if value > self._ice_top[given]:
            return _extras.melting_line(self._model, at_pressure, value)
        return self._ice_temperature(value) if at_pressure else self._ice_pressure(value)[0]

    def _ice_pressure(self, T: float) -> tuple[float, float]:
        """Ice Ih's published melting pressure, and its slope by ln T.

        The range ends on a copy of it, 0.01 K colder.
        """
        p, slope = self._ice["p0_Pa"], 0.0
        for term in self._ice["terms"]:
            part = term["a_Pa"] * (T / self._T_triple) ** term["t"]
            p += part
            slope += term["t"] * part
        return p, slope

    def _ice_temperature(self, p: float) -> float:
        """Its inverse. The line is concave, so Newton's method falls to it from the warm end."""
        T, step = self._T_triple, math.inf
        while step > _LAST_STEP:
            found, slope = self._ice_pressure(T)
            step = (found - p) / slope
            T -= T * step
        return T


def on_saturation(model: _core.Model, wanted: int, Q: int, given: int, value: float) -> float:
    """A property of a saturated phase."""
    number = _values.number(value, key_of(given))
    found = _core.PropsSI(key_of(wanted), "Q", Q, key_of(given), number, model)
    if math.isnan(found):
        raise _core.StateError(f"{model.name} on saturation: an input is NaN")
    return float(found)


def saturation_ancillary(fluid: str, wanted: str, Q: int, given: str, value: float, /) -> float:
    """A property of a saturated phase: the equation's own, where CoolProp gives a rough fit."""
    keys = get_parameter_index(wanted), get_parameter_index(given)
    return on_saturation(model_of(fluid), keys[0], Q, keys[1], value)
