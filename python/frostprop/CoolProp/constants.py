"""CoolProp's constants. Their numbers are those of 8.1, which here never change."""

from __future__ import annotations

from enum import IntEnum, auto
from typing import TYPE_CHECKING, Any, Self

from .. import _coolprop, _mutable_state
from ._config import configuration_keys


class parameters(IntEnum):
    """What `AbstractState.keyed_output` can give."""

    _keys: list[str]  # its names in PropsSI, the usual one first

    def __new__(cls, key: Any) -> Self:
        number = _coolprop.parameter_number(key) if isinstance(key, str) else key
        member = int.__new__(cls, number)
        member._value_, member._keys = number, _coolprop.parameter_keys(number)
        return member

    INVALID_PARAMETER = 0
    igas_constant = "gas_constant"
    imolar_mass = "molar_mass"
    iacentric_factor = "acentric"
    irhomolar_reducing = "rhomolar_reducing"
    irhomolar_critical = "rhomolar_critical"
    iT_reducing = "T_reducing"
    iT_critical = "T_critical"
    irhomass_reducing = "rhomass_reducing"
    irhomass_critical = "rhomass_critical"
    iP_critical = "p_critical"
    iP_reducing = "p_reducing"
    iT_triple = "T_triple"
    iP_triple = "p_triple"
    iT_min = "T_min"
    iT_max = "T_max"
    iP_max = "P_max"
    iP_min = "P_min"
    idipole_moment = "dipole_moment"
    iHmolar_formation = "HFORMATION"
    iT = "T"
    iP = "P"
    iQ = "Q"
    iQmass = "Qmass"
    iTau = "Tau"
    iDelta = "Delta"
    iDmolar = "Dmolar"
    iHmolar = "Hmolar"
    iSmolar = "Smolar"
    iCpmolar = "Cpmolar"
    iCp0molar = "Cp0molar"
    iCvmolar = "Cvmolar"
    iUmolar = "Umolar"
    iGmolar = "Gmolar"
    iHelmholtzmolar = "Helmholtzmolar"
    iHmolar_residual = "Hmolar_residual"
    iSmolar_residual = "Smolar_residual"
    iGmolar_residual = "Gmolar_residual"
    iHmolar_idealgas = "Hmolar_idealgas"
    iSmolar_idealgas = "Smolar_idealgas"
    iUmolar_idealgas = "Umolar_idealgas"
    iDmass = "Dmass"
    iHmass = "Hmass"
    iSmass = "Smass"
    iCpmass = "Cpmass"
    iCp0mass = "Cp0mass"
    iCvmass = "Cvmass"
    iUmass = "Umass"
    iGmass = "Gmass"
    iHelmholtzmass = "Helmholtzmass"
    iHmass_idealgas = "Hmass_idealgas"
    iSmass_idealgas = "Smass_idealgas"
    iUmass_idealgas = "Umass_idealgas"
    iviscosity = "viscosity"
    iconductivity = "conductivity"
    isurface_tension = "surface_tension"
    iPrandtl = "Prandtl"
    ispeed_sound = "speed_of_sound"
    iisothermal_compressibility = "isothermal_compressibility"
    iisobaric_expansion_coefficient = "isobaric_expansion_coefficient"
    iisentropic_expansion_coefficient = "isentropic_expansion_coefficient"
    ifundamental_derivative_of_gas_dynamics = "fundamental_derivative_of_gas_dynamics"
    ialphar = "alphar"
    idalphar_dtau_constdelta = "dalphar_dtau_constdelta"
    idalphar_ddelta_consttau = "dalphar_ddelta_consttau"
    ialpha0 = "alpha0"
    idalpha0_dtau_constdelta = "dalpha0_dtau_constdelta"
    idalpha0_ddelta_consttau = "dalpha0_ddelta_consttau"
    id2alpha0_ddelta2_consttau = "d2alpha0_ddelta2_consttau"
    id3alpha0_ddelta3_consttau = "d3alpha0_ddelta3_consttau"
    iBvirial = "Bvirial"
    iCvirial = "Cvirial"
    idBvirial_dT = "dBvirial_dT"
    idCvirial_dT = "dCvirial_dT"
    iZ = "Z"
    iPIP = "PIP"
    ifraction_min = "fraction_min"
    ifraction_max = "fraction_max"
    iT_freeze = "T_freeze"
    iGWP20 = "GWP20"
    iGWP100 = "GWP100"
    iGWP500 = "GWP500"
    iFH = "FH"
    iHH = "HH"
    iPH = "PH"
    iODP = "ODP"
    iPhase = "Phase"
    iundefined_parameter = _coolprop.UNDEFINED_PARAMETER


class input_pairs(IntEnum):
    """What `AbstractState.update` can take. A name gives the order of the two values."""

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[int]) -> int:
        return _coolprop.pair_number(name)

    INPUT_PAIR_INVALID = 0
    QT_INPUTS = auto()
    QmassT_INPUTS = auto()
    PQ_INPUTS = auto()
    PQmass_INPUTS = auto()
    QSmolar_INPUTS = auto()
    QmassSmolar_INPUTS = auto()
    QSmass_INPUTS = auto()
    QmassSmass_INPUTS = auto()
    HmolarQ_INPUTS = auto()
    HmolarQmass_INPUTS = auto()
    HmassQ_INPUTS = auto()
    HmassQmass_INPUTS = auto()
    DmolarQ_INPUTS = auto()
    DmolarQmass_INPUTS = auto()
    DmassQ_INPUTS = auto()
    DmassQmass_INPUTS = auto()
    PT_INPUTS = auto()
    DmassT_INPUTS = auto()
    DmolarT_INPUTS = auto()
    HmolarT_INPUTS = auto()
    HmassT_INPUTS = auto()
    SmolarT_INPUTS = auto()
    SmassT_INPUTS = auto()
    TUmolar_INPUTS = auto()
    TUmass_INPUTS = auto()
    DmassP_INPUTS = auto()
    DmolarP_INPUTS = auto()
    HmassP_INPUTS = auto()
    HmolarP_INPUTS = auto()
    PSmass_INPUTS = auto()
    PSmolar_INPUTS = auto()
    PUmass_INPUTS = auto()
    PUmolar_INPUTS = auto()
    HmassSmass_INPUTS = auto()
    HmolarSmolar_INPUTS = auto()
    SmassUmass_INPUTS = auto()
    SmolarUmolar_INPUTS = auto()
    DmassHmass_INPUTS = auto()
    DmolarHmolar_INPUTS = auto()
    DmassSmass_INPUTS = auto()
    DmolarSmolar_INPUTS = auto()
    DmassUmass_INPUTS = auto()
    DmolarUmolar_INPUTS = auto()


class phases(IntEnum):
    """What `AbstractState.phase` gives, and `AbstractState.specify_phase` takes."""

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[int]) -> int:
        return _coolprop.phase_number(name)

    iphase_liquid = auto()
    iphase_supercritical = auto()
    iphase_supercritical_gas = auto()
    iphase_supercritical_liquid = auto()
    iphase_critical_point = auto()
    iphase_gas = auto()
    iphase_twophase = auto()
    iphase_unknown = auto()
    iphase_not_imposed = auto()


class fast_evaluate_status(IntEnum):
    """What became of a state in `AbstractState.fast_evaluate`."""

    fast_evaluate_ok = 0
    fast_evaluate_out_of_range = 1
    fast_evaluate_two_phase_disallowed = 2
    fast_evaluate_unsupported_input = 3
    fast_evaluate_unsupported_output = 4
    fast_evaluate_internal_error = 5


class fluid_types(IntEnum):
    """The kinds of fluid. No function takes or gives one."""

    FLUID_TYPE_PURE = 0
    FLUID_TYPE_PSEUDOPURE = 1
    FLUID_TYPE_REFPROP = 2
    FLUID_TYPE_INCOMPRESSIBLE_LIQUID = 3
    FLUID_TYPE_INCOMPRESSIBLE_SOLUTION = 4
    FLUID_TYPE_UNDEFINED = 5


_mutable_state.set_phase_members(list(phases))

_ENUMS = (parameters, input_pairs, phases, fast_evaluate_status, fluid_types, configuration_keys)
_MEMBERS = {member.name: member for kind in _ENUMS for member in kind}
globals().update(_MEMBERS)
__all__ = [*(kind.__name__ for kind in _ENUMS), *_MEMBERS]

if TYPE_CHECKING:

    def __getattr__(name: str) -> Any: ...
