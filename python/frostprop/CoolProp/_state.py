"""CoolProp's AbstractState. Its compiled base has `update`, and makes the methods that read."""

from __future__ import annotations

import copyreg
import math
from collections.abc import Callable
from typing import Any, NamedTuple, Self, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from .. import _coolprop, _core
from .._catalog import catalog
from .._mutable_state import MutableState, alpha_reader, fact, reader, until_update
from . import _curves, _derived, _fallback
from ._envelope import CriticalState, PhaseEnvelopeData
from ._fluids import constant, describe, describe_mixture
from ._keys import BY_NAME, CONSTANTS, PAIR_KEYS, key_of, parameter
from ._props import evaluate
from .constants import fast_evaluate_status, input_pairs, parameters, phases

Reader: TypeAlias = Callable[["AbstractState"], float]


class SimpleState(NamedTuple):
    """A fixed point of a fluid."""

    T: float
    p: float
    rhomolar: float


class GuessesStructure:
    """Guesses for `AbstractState.update_with_guesses`. Only `rhomolar` is looked at."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        """Forget them."""
        self.T = self.p = self.rhomolar = self.hmolar = self.smolar = math.inf
        self.rhomolar_liq = self.rhomolar_vap = math.inf
        self.x: list[float] = []
        self.y: list[float] = []


def _of_state(key: str, unit: str = "") -> Reader:
    read = reader(BY_NAME[key])
    read.__doc__ = f"The key {key} of PropsSI{unit and ', in '}{unit}."
    return read


def _of_fluid(key: str) -> Reader:
    read = reader(BY_NAME[key])
    read.__doc__ = f"The constant {key} of PropsSI."
    return read


def _of_alpha(*, ideal: bool = False, tau: int = 0, delta: int = 0) -> Reader:
    read = alpha_reader(ideal, tau, delta)
    read.__doc__ = "A derivative of the reduced Helmholtz energy by tau and delta."
    return read


def _of_excess(key: str, *, by_mass: bool = False) -> Reader:
    @until_update
    def read(self: AbstractState) -> float:
        """The excess over an ideal solution of the pure fluids at the same T and p."""
        T = self.T()  # which refuses an object that has no state
        if not self._is_mixture():
            return 0.0
        molar = _derived.excess(self._model, T, self.p(), self.rhomolar(), key)
        return molar / self.molar_mass() if by_mass else molar

    return read


def _check_function(key: str) -> None:
    if key != "function":
        raise ValueError(f"a pair's only string is its 'function', and not {key!r:.60}")


class AbstractState(MutableState):
    """A fluid and its current state, as in CoolProp. It can be subclassed, copied and pickled.

    Parameters
    ----------
    backend : str
        ``"HEOS"`` for the best model, with or without a table's prefix such as ``"BICUBIC&"``; or
        a prefix of `frostprop.fluids`, such as ``"MBWR"``; or ``"INCOMP"``.
    fluid : str
        A name, an alias or a CAS number; a blend such as ``"R454B.mix"``; or components such as
        ``"R32&R125"``, which then need their fractions.

    Examples
    --------
    >>> from frostprop.CoolProp import AbstractState, PT_INPUTS
    >>> helium = AbstractState("HEOS", "Helium")
    >>> helium.update(PT_INPUTS, 101325, 4.2)
    >>> round(helium.rhomass(), 2)
    125.28
    """

    __slots__ = ()

    # The state is built here, since subclasses need not call __init__.
    def __new__(cls, backend: str, fluid: str, *others: Any, **options: Any) -> Self:
        if what := _fallback.foreign_backend(backend, fluid):
            theirs: Any = super().__new__(_fallback.forwarding(cast(type, cls), AbstractState))
            theirs._real = _fallback.real(what).AbstractState(backend, fluid)
            theirs._bind((backend, fluid), _core.Model("Water"))  # which no public method reads
            return cast(Self, theirs)
        self = super().__new__(cls)
        self._open(backend, fluid)
        return self

    def __init__(self, backend: str, fluid: str) -> None:
        pass

    def __reduce__(self) -> tuple[Any, ...]:
        new = copyreg.__newobj__  # type: ignore[attr-defined]
        # Another process may lack a mixture's pairs, so it starts as its first component.
        names = ("?", self._components[0]) if self._is_mixture() else self._names
        return new, (type(self), *names), self.__getstate__()

    def __getstate__(self) -> dict[str, Any]:
        solved, imposed, last_imposed = self._snapshot()
        model = {"mixture": self._mixture()} if self._is_mixture() else {}
        return {
            "TDPQ": solved,  # the model's members, whatever they are
            "imposed": (imposed, last_imposed),  # on later updates, and on the last
            **(model or {"offsets": self._model.offsets}),
            "attributes": object.__getstate__(self),  # of a subclass
        }

    def __setstate__(self, stored: dict[str, Any]) -> None:
        if "mixture" in stored:
            self._restore_mixture(*stored["mixture"])
        elif stored["offsets"]:
            self._bind(self._names, _core.Model(self._model.name, *stored["offsets"]))
        self._restore(stored["TDPQ"], *stored["imposed"])
        attributes = stored["attributes"]
        for group in attributes if isinstance(attributes, tuple) else [attributes]:
            for name, value in (group or {}).items():
                object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        solved, _, _ = self._snapshot()
        where = f" at T={self.T():.6g} K, P={self.p():.6g} Pa" if solved else ""
        return f"<{type(self).__name__} of {'::'.join(self._names)}{where}>"

    @fact
    def _is_mixture(self) -> bool:
        return len(self._components) > 1

    def _constant(self, key: int) -> float:
        member = parameter(key)
        if member not in CONSTANTS:
            raise ValueError(f"{key_of(key)} is no constant of a fluid")
        return constant(self._model, member)

    # Updates

    def update_with_guesses(
        self, pair: int, value1: float, value2: float, guesses: GuessesStructure, /
    ) -> None:
        """`update`. For a pure fluid at (P, T) below Tcrit, a guess of density picks the phase."""
        _, imposed, _ = self._snapshot()
        guessed = pair == input_pairs.PT_INPUTS and math.isfinite(guesses.rhomolar)
        guessed = guessed and not self._is_mixture()
        if guessed and imposed == phases.iphase_not_imposed and value2 < self.T_critical():
            dense = guesses.rhomolar > self.rhomolar_critical()
            self.specify_phase(phases.iphase_liquid if dense else phases.iphase_gas)
            try:
                self.update(pair, value1, value2)
                return self._restore(self._snapshot()[0], imposed, imposed)
            except ValueError:  # that branch does not reach this pressure
                pass
            finally:
                self.specify_phase(imposed)
        return self.update(pair, value1, value2)

    def fast_evaluate(
        self,
        input_pair: int,
        val1: NDArray[np.float64],
        val2: NDArray[np.float64],
        outputs: NDArray[np.int32],
        out: NDArray[np.float64],
        status: NDArray[np.int32],
        imposed_phase: int = phases.iphase_not_imposed,
    ) -> None:
        """Solve many states, and leave this one as it is.

        `out` gets a row of outputs for each, with NaN for those that have no value, and `status`
        gets one of `fast_evaluate_status`.
        """
        for array, kind in ((out, np.float64), (status, np.int32)):
            if not isinstance(array, np.ndarray) or array.dtype != kind:
                raise TypeError("out must be an array of float64, and status one of int32")
        states = (len(val1),)
        shapes = np.shape(val1), np.shape(val2), status.shape, out.shape
        if shapes != (states, states, states, (*states, len(outputs))):
            raise ValueError("val1, val2 and status need one length n, and out (n, len(outputs))")
        if input_pair not in PAIR_KEYS:
            raise ValueError(f"{input_pair} is not the number of an input pair")
        name1, name2 = PAIR_KEYS[input_pair]
        name1 += f"|{phases(imposed_phase).name}"
        keys = [*map(key_of, outputs), "Q"]
        table = evaluate(keys, name1, val1, name2, val2, self._model)
        out[...], Q = table[:, :-1], table[:, -1]
        status[...] = np.select(
            [np.isnan(Q), ~np.isnan(out).any(axis=1), Q >= 0],
            [
                fast_evaluate_status.fast_evaluate_out_of_range,
                fast_evaluate_status.fast_evaluate_ok,
                fast_evaluate_status.fast_evaluate_two_phase_disallowed,
            ],
            fast_evaluate_status.fast_evaluate_unsupported_output,
        )

    # The state

    mole_fractions_liquid_double = MutableState.mole_fractions_liquid
    mole_fractions_vapor_double = MutableState.mole_fractions_vapor

    T = _of_state("T", "K")
    p = _of_state("P", "Pa")
    Q = _of_state("Q")
    rhomass = _of_state("Dmass", "kg/m3")
    rhomolar = _of_state("Dmolar", "mol/m3")
    hmass = _of_state("Hmass", "J/kg")
    hmolar = _of_state("Hmolar", "J/mol")
    smass = _of_state("Smass", "J/(kg K)")
    smolar = _of_state("Smolar", "J/(mol K)")
    umass = _of_state("Umass", "J/kg")
    cpmass = _of_state("Cpmass", "J/(kg K)")
    cvmass = _of_state("Cvmass", "J/(kg K)")
    speed_sound = _of_state("speed_of_sound", "m/s")
    Qmass = _of_state("Qmass")
    tau = _of_state("Tau")
    delta = _of_state("Delta")
    umolar = _of_state("Umolar")
    cpmolar = _of_state("Cpmolar")
    cvmolar = _of_state("Cvmolar")
    cp0mass = _of_state("Cp0mass")
    cp0molar = _of_state("Cp0molar")
    gibbsmass = _of_state("Gmass")
    gibbsmolar = _of_state("Gmolar")
    helmholtzmass = _of_state("Helmholtzmass")
    helmholtzmolar = _of_state("Helmholtzmolar")
    viscosity = _of_state("viscosity")
    conductivity = _of_state("conductivity")
    Prandtl = _of_state("Prandtl")
    surface_tension = _of_state("surface_tension")
    compressibility_factor = _of_state("Z")
    isothermal_compressibility = _of_state("isothermal_compressibility")
    isobaric_expansion_coefficient = _of_state("isobaric_expansion_coefficient")
    fundamental_derivative_of_gas_dynamics = _of_state("fundamental_derivative_of_gas_dynamics")
    PIP = _of_state("PIP")
    Bvirial = _of_state("Bvirial")
    Cvirial = _of_state("Cvirial")
    dBvirial_dT = _of_state("dBvirial_dT")
    dCvirial_dT = _of_state("dCvirial_dT")
    hmolar_residual = _of_state("Hmolar_residual")
    smolar_residual = _of_state("Smolar_residual")
    gibbsmolar_residual = _of_state("Gmolar_residual")
    hmass_idealgas = _of_state("Hmass_idealgas")
    hmolar_idealgas = _of_state("Hmolar_idealgas")
    smass_idealgas = _of_state("Smass_idealgas")
    smolar_idealgas = _of_state("Smolar_idealgas")
    umass_idealgas = _of_state("Umass_idealgas")
    umolar_idealgas = _of_state("Umolar_idealgas")
    hmolar_excess = _of_excess("Hmolar")
    hmass_excess = _of_excess("Hmolar", by_mass=True)
    smolar_excess = _of_excess("Smolar")
    smass_excess = _of_excess("Smolar", by_mass=True)
    umolar_excess = _of_excess("Umolar")
    umass_excess = _of_excess("Umolar", by_mass=True)
    gibbsmolar_excess = _of_excess("Gmolar")
    gibbsmass_excess = _of_excess("Gmolar", by_mass=True)
    helmholtzmolar_excess = _of_excess("Helmholtzmolar")
    helmholtzmass_excess = _of_excess("Helmholtzmolar", by_mass=True)
    volumemolar_excess = _of_excess("volume")
    volumemass_excess = _of_excess("volume", by_mass=True)

    alpha0 = _of_state("alpha0")  # these two depend on the reference state
    dalpha0_dTau = _of_state("dalpha0_dtau_constdelta")
    dalpha0_dDelta = _of_alpha(ideal=True, delta=1)
    d2alpha0_dDelta2 = _of_alpha(ideal=True, delta=2)
    d2alpha0_dDelta_dTau = _of_alpha(ideal=True, delta=1, tau=1)
    d2alpha0_dTau2 = _of_alpha(ideal=True, tau=2)
    d3alpha0_dDelta3 = _of_alpha(ideal=True, delta=3)
    d3alpha0_dDelta2_dTau = _of_alpha(ideal=True, delta=2, tau=1)
    d3alpha0_dDelta_dTau2 = _of_alpha(ideal=True, delta=1, tau=2)
    d3alpha0_dTau3 = _of_alpha(ideal=True, tau=3)
    alphar = _of_state("alphar")
    dalphar_dDelta = _of_alpha(delta=1)
    dalphar_dTau = _of_alpha(tau=1)
    d2alphar_dDelta2 = _of_alpha(delta=2)
    d2alphar_dDelta_dTau = _of_alpha(delta=1, tau=1)
    d2alphar_dTau2 = _of_alpha(tau=2)
    d3alphar_dDelta3 = _of_alpha(delta=3)
    d3alphar_dDelta2_dTau = _of_alpha(delta=2, tau=1)
    d3alphar_dDelta_dTau2 = _of_alpha(delta=1, tau=2)
    d3alphar_dTau3 = _of_alpha(tau=3)
    d4alphar_dDelta4 = _of_alpha(delta=4)
    d4alphar_dDelta3_dTau = _of_alpha(delta=3, tau=1)
    d4alphar_dDelta2_dTau2 = _of_alpha(delta=2, tau=2)
    d4alphar_dDelta_dTau3 = _of_alpha(delta=1, tau=3)
    d4alphar_dTau4 = _of_alpha(tau=4)

    @until_update
    def neff(self) -> float:
        """The effective hardness of the repulsion between molecules, by density scaling."""
        tau, delta = self.tau(), self.delta()
        slope = delta * (self.dalphar_dDelta() - tau * self.d2alphar_dDelta_dTau())
        return -3 * slope / (tau**2 * self.d2alphar_dTau2())

    # The fluid

    molar_mass = _of_fluid("molar_mass")
    gas_constant = _of_fluid("gas_constant")
    acentric_factor = _of_fluid("acentric")
    dipole_moment = _of_fluid("dipole_moment")
    Tmin = _of_fluid("Tmin")
    Tmax = _of_fluid("Tmax")
    pmax = _of_fluid("pmax")
    Ttriple = _of_fluid("Ttriple")
    p_triple = _of_fluid("p_triple")
    T_critical = _of_fluid("T_critical")
    p_critical = _of_fluid("p_critical")
    rhomass_critical = _of_fluid("rhomass_critical")
    rhomolar_critical = _of_fluid("rhomolar_critical")
    T_reducing = _of_fluid("T_reducing")
    rhomass_reducing = _of_fluid("rhomass_reducing")
    rhomolar_reducing = _of_fluid("rhomolar_reducing")

    @fact
    def get_reducing_state(self) -> SimpleState:
        """The state that defines tau and delta."""
        is_pure = len(self._model.components) == 1
        p = self._constant(parameters.iP_reducing) if is_pure else math.inf
        return SimpleState(self.T_reducing(), p, self.rhomolar_reducing())

    @fact
    def get_state(self, name: str, /) -> SimpleState:
        """The ``"critical"``, ``"reducing"``, ``"triple_liquid"`` or ``"triple_vapor"`` state."""
        if name == "critical":
            return SimpleState(self.T_critical(), self.p_critical(), self.rhomolar_critical())
        if name == "reducing":
            return self.get_reducing_state()
        if name not in ("triple_liquid", "triple_vapor") or self._is_mixture():
            known = "critical, reducing and, of a pure fluid, triple_liquid and triple_vapor"
            raise ValueError(f"there is no state {name!r:.60}; there are {known}")
        inputs = "T", self.Ttriple(), "Q", int(name == "triple_vapor")
        return SimpleState(*_core.PropsSI(["T", "P", "Dmolar"], *inputs, self._model).tolist())

    @fact
    def true_critical_point(self) -> tuple[float, float]:
        """T and rhomolar of the equation's own critical point, as `T_critical` is already."""
        return self.T_critical(), self.rhomolar_critical()

    def ideal_curve(self, name: str, /) -> tuple[list[float], list[float]]:
        """T and p along ``"Ideal"``, ``"Boyle"``, ``"Joule-Thomson"`` or ``"Joule-Inversion"``."""
        return _derived.ideal_curve(self._model, name)

    def _constant_of_component(self, component: int, key: int) -> float:
        if not 0 <= component < len(self._components):
            raise ValueError(f"there are {len(self._components)} components, and no {component}")
        return constant(_core.Model(self._components[component]), parameter(key))

    def fluid_param_string(self, key: str, /) -> str:
        """As `get_fluid_param_string`."""
        if self._is_mixture():
            return describe_mixture(self._components, key)
        return describe(self._model.name, key)

    @fact
    def name(self) -> str:
        """The fluid's own name. A mixture has none."""
        if self._is_mixture():
            raise ValueError("a mixture has no name: fluid_names gives its components'")
        return self.fluid_names()[0]

    @fact
    def fluid_names(self) -> list[str]:
        """The name of each component."""
        return [_coolprop.substance(_core.Model(name)) for name in self._components]

    @fact
    def backend_name(self) -> str:
        """CoolProp's name for a backend that solves the equation itself."""
        return self._backend()

    @fact
    def available_in_high_level(self) -> bool:
        """Whether `PropsSI` takes the backend, as it takes each."""
        return True

    @fact
    def build_options_json(self) -> str:
        """The backend's options, of which there are none."""
        return ""

    def _basis(self) -> str:
        name = self._components[0]
        if name.startswith("INCOMP::") and catalog()[name]["basis"] == "volume":
            return "volume"
        return "mass" if name.startswith(("INCOMP::", "IF97::")) else "mole"

    @fact
    def using_mole_fractions(self) -> bool:
        """Whether the fluid's fractions count by mole."""
        return self._basis() == "mole"

    @fact
    def using_mass_fractions(self) -> bool:
        """Whether they count by mass."""
        return self._basis() == "mass"

    @fact
    def using_volu_fractions(self) -> bool:
        """Whether they count by volume."""
        return self._basis() == "volume"

    @fact
    def has_melting_line(self) -> bool:
        """Whether `melting_line` can answer."""
        return not self._is_mixture() and "melting" in catalog()[self._model.name]

    def melting_line(self, wanted: int, given: int, value: float, /) -> float:
        """iT at iP, iP at iT, or an end of the line: iT_min, iT_max, iP_min or iP_max."""
        return self._melting_line().value(wanted, given, value)

    @fact
    def _melting_line(self) -> _curves.MeltingLine:
        return _curves.MeltingLine(self._model)

    def _on_saturation(self, wanted: int, Q: int, given: int, value: float) -> float:
        return _curves.on_saturation(self._model, wanted, Q, given, value)

    @fact
    def get_mole_fractions(self) -> list[float]:
        """Each component's; none if a mixture's have not been set."""
        return self._fractions(-1, False)

    @fact
    def get_mass_fractions(self) -> list[float]:
        """Likewise by mass."""
        return self._fractions(-1, True)

    def get_binary_interaction_string(self, i: int, j: int, key: str, /) -> str:
        """The ``"function"`` of two components: the name of their departure function."""
        _check_function(key)
        return self._pair(i, j)[3]

    def set_binary_interaction_string(self, i: int, j: int, key: str, value: str, /) -> None:
        """Give them another ``"function"`` of the model. It counts if their Fij is not 0."""
        _check_function(key)
        self._set_departure(i, j, value)

    # The envelope

    @fact
    def _envelope_table(self) -> NDArray[np.float64]:
        return self._envelope()

    def build_phase_envelope(self, level: str = "", /) -> None:
        """Trace the envelope, and keep it. No update needs it."""
        self._envelope_table()

    def get_phase_envelope_data(self) -> PhaseEnvelopeData:
        """The envelope at the present fractions."""
        return PhaseEnvelopeData(self._envelope_table())

    def all_critical_points(self) -> list[CriticalState]:
        """The critical point of liquid and vapour, if there is one in the model's range."""
        return [CriticalState(*point) for point in self._critical_points()]
