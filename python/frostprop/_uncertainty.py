"""The uncertainties that the fluid files record."""

# docs/uncertainty.md describes their format.

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from . import _core
from ._catalog import catalog
from ._state import State

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._fluid import Fluid
    from ._state import Errors

    Array: TypeAlias = NDArray[Any]

# Sources make an exception of "the critical region" without bounding it. These bounds are ours.
_CRITICAL_T, _CRITICAL_D = (0.95, 1.05), (0.5, 1.5)
_BOUNDS = {"T_K": "T", "p_Pa": "P", "rho_mol_per_m3": "Dmolar"}
_ADDITIVE = ("D", "H", "S", "U")  # over two phases; for D it is the volume that adds
_NOT_ON_RECORD = "no uncertainty is on record"


def statements(model: str) -> list[dict[str, Any]]:
    """What each source says of the model: its `source`, its `meaning` and its `regions`."""
    found: list[dict[str, Any]] = catalog()[model].get("uncertainty", [])
    return found


_quantity_of = lru_cache(maxsize=256)(_core.quantity_of)


def _between(x: Array, bounds: Any) -> Array:
    """With room for the rounding of a solved state that was meant to lie on a bound."""
    return np.asarray((x >= bounds[0] * (1 - 1e-12)) & (x <= bounds[1] * (1 + 1e-12)))


class _Places:
    """A flat array of solved states, with what the regions ask about them."""

    def __init__(self, fluid: Fluid, solved: Array) -> None:
        self.fluid, self.state = fluid, State(fluid, solved, "ignore")
        self._values = dict(zip(fluid._model.members, solved.T, strict=True))

    def __getitem__(self, key: str) -> Array:
        if key not in self._values:
            self._values[key] = self.state[key]
        return np.asarray(self._values[key])

    @cached_property
    def reduced(self) -> tuple[Array, Array]:
        Tc, rhoc = _core.PropsSI(["Tcrit", "rhocrit"], self.fluid)
        return self["T"] / Tc, self["D"] / rhoc

    def zone(self, name: str) -> Array:
        if name == "saturated":
            return self["Q"] >= 0
        T, D = self.reduced
        if name == "critical":
            return np.asarray(_between(T, _CRITICAL_T) & _between(D, _CRITICAL_D))
        return {"liquid": (T < 1) & (D > 1), "gas": D <= 1}[name]

    def inside(self, region: dict[str, Any]) -> Array:
        inside = np.isfinite(self["T"])
        for name, key in _BOUNDS.items():
            if name in region:
                inside &= _between(self[key], region[name])
        for name in region.get("zones", ()):
            inside &= self.zone(name)
        return np.asarray(inside)

    def figure(self, region: dict[str, Any], key: str) -> Array:
        if "absolute" in region:
            with np.errstate(divide="ignore"):
                return np.asarray(region["absolute"] / np.abs(self[key]))
        figure = region.get("percent", np.nan) / 100
        if "p_bar_power" in region:
            constant, per_kelvin = region["p_bar_power"]
            figure = figure * (self["P"] / 1e5) ** (constant + per_kelvin * self["T"])
        if "T_K_power" in region:
            figure = figure * self["T"] ** region["T_K_power"]
        return np.asarray(figure)

    def look_up(self, quantity: str) -> Array:
        """The figure of the first region that holds each state."""
        figures, open_ = np.full(self["T"].shape, np.nan), np.ones(self["T"].shape, bool)
        for statement in statements(self.fluid.name):
            for region in statement.get("regions", ()):
                for key in region["of"]:
                    if _quantity_of(key) == quantity:
                        here = open_ & self.inside(region)
                        np.copyto(figures, self.figure(region, key), where=here)
                        open_ &= ~here
        return figures


def relative(state: State, output: str) -> Array:
    """The relative uncertainty of an output, in the state's shape; NaN where there is none."""
    quantity, fluid = _quantity_of(output), state._fluid
    members = fluid._model.members
    places = _Places(fluid, state._solved.reshape(-1, len(members)))
    figures = places.look_up(quantity)
    two_phase = (places["Q"] > 0) & (places["Q"] < 1)
    if quantity in _ADDITIVE and two_phase.any():
        # Both phases err together, each in proportion to its share.
        # A blend glides: its phases are those of the bubble and the dew point at its pressure.
        key = "P" if "pseudo_pure" in catalog()[fluid.name] else "T"
        shared, Q = places[key][two_phase], places["Q"][two_phase]
        power, spread = -1 if quantity == "D" else 1, np.zeros(Q.size)
        for quality, share in ((0, 1 - Q), (1, Q)):
            solved = _core.PropsSI(members, key, shared, "Q", quality, fluid, errors="ignore")
            end = _Places(fluid, solved)
            spread += share * end.look_up(quantity) * np.abs(end[quantity]) ** power
        with np.errstate(divide="ignore"):
            figures[two_phase] = spread / np.abs(places[quantity][two_phase]) ** power
    return figures.reshape(state.shape)


def _explain(state: State, output: str, missing: Array) -> str:
    first = np.unravel_index(np.argmax(missing), missing.shape)
    T, p = (np.asarray(state[key])[first] for key in "TP")
    name = state._fluid.name
    said = "; ".join(f"{entry['source']}: {entry['meaning']}" for entry in statements(name))
    message = f"{name} at T = {T:.6g} K, P = {p:.6g} Pa: {_NOT_ON_RECORD} for {output}"
    if said:
        message += f". Its sources: {said}"
    if state.shape:
        index = ", ".join(map(str, first))
        count = f"{missing.sum()} of {missing.size} states"
        message = f"No figure for {count}. The first is at [{index}]: {message}"
    return message


def checked(state: State, output: str, errors: Errors) -> Any:
    """As `relative`, but a state with no figure is an error, as one with no answer is."""
    if not isinstance(output, str):
        raise TypeError(f"the output must be one key, a str, not {type(output).__name__}")
    defined = ~np.isnan(state[output])  # which reports an output that has no value there
    figures = np.where(defined, relative(state, output), np.nan)
    missing = np.isnan(figures) & defined
    if missing.any():
        causes = {_NOT_ON_RECORD: int(missing.sum())}
        _core.report(errors, not state.shape, _explain(state, output, missing), causes)
    return figures if state.shape else float(figures)
