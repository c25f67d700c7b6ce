"""CoolProp's interface, on frostprop's kernel. The manual's page "Migration" lists what differs.

It stands for both ``CoolProp`` and ``CoolProp.CoolProp``.

>>> import frostprop.CoolProp as CP
>>> round(CP.PropsSI("T", "P", 101325, "Q", 0, "Nitrogen"), 3)
77.355
"""

import sys
from typing import Any

from .._shortcuts import get_debug_level, set_debug_level
from . import HumidAirProp, State, _fallback, constants
from ._config import (
    config_key_description,
    configuration_keys,
    get_config_as_json_string,
    get_config_bool,
    get_config_double,
    get_config_int,
    get_config_string,
    set_config_as_json_string,
    set_config_bool,
    set_config_double,
    set_config_int,
    set_config_string,
)
from ._curves import saturation_ancillary
from ._envelope import CriticalState, PhaseEnvelopeData
from ._fluids import (
    FluidsList,
    extract_backend,
    extract_fractions,
    get_aliases,
    get_BibTeXKey,
    get_fluid_param_string,
    get_REFPROPname,
    set_reference_state,
    set_reference_stateD,
    set_reference_stateS,
)
from ._fluids import refusal as _refusal
from ._keys import (
    generate_update_pair,
    get_parameter_index,
    get_parameter_information,
    get_phase_index,
    is_trivial_parameter,
)
from ._pairs import (
    apply_simple_mixing_rule,
    get_mixture_binary_pair_data,
    set_interaction_parameters,
    set_mixture_binary_pair_data,
)
from ._props import PhaseSI, Props1SI, PropsSI, PropsSImulti, get_errstr, get_global_param_string
from ._state import AbstractState, GuessesStructure, SimpleState
from .constants import fast_evaluate_status, fluid_types, input_pairs, parameters, phases
from .HumidAirProp import HAProps_Aux, HAPropsSI, cair_sat

__all__ = [
    "AbstractState",
    "CriticalState",
    "FluidsList",
    "GuessesStructure",
    "HAPropsSI",
    "HAProps_Aux",
    "PhaseEnvelopeData",
    "PhaseSI",
    "Props1SI",
    "PropsSI",
    "PropsSImulti",
    "PyCriticalState",
    "PyGuessesStructure",
    "PyPhaseEnvelopeData",
    "SimpleState",
    "add_fluids_as_JSON",
    "apply_simple_mixing_rule",
    "cair_sat",
    "config_key_description",
    "configuration_keys",
    "extract_backend",
    "extract_fractions",
    "fast_evaluate_status",
    "fluid_types",
    "generate_update_pair",
    "get_BibTeXKey",
    "get_REFPROPname",
    "get_aliases",
    "get_config_as_json_string",
    "get_config_bool",
    "get_config_double",
    "get_config_int",
    "get_config_string",
    "get_debug_level",
    "get_errstr",
    "get_fluid_param_string",
    "get_global_param_string",
    "get_mixture_binary_pair_data",
    "get_parameter_index",
    "get_parameter_information",
    "get_phase_index",
    "input_pairs",
    "is_trivial_parameter",
    "parameters",
    "phases",
    "saturation_ancillary",
    "set_config_as_json_string",
    "set_config_bool",
    "set_config_double",
    "set_config_int",
    "set_config_string",
    "set_debug_level",
    "set_departure_functions",
    "set_interaction_parameters",
    "set_mixture_binary_pair_data",
    "set_reference_state",
    "set_reference_stateD",
    "set_reference_stateS",
]

__version__ = get_global_param_string("version")
__gitrevision__ = get_global_param_string("gitrevision")
__fluids__ = FluidsList()
__incompressibles_pure__ = get_global_param_string("incompressible_list_pure").split(",")
__incompressibles_solution__ = get_global_param_string("incompressible_list_solution").split(",")

get = get_global_param_string
PyGuessesStructure = GuessesStructure
PyCriticalState, PyPhaseEnvelopeData = CriticalState, PhaseEnvelopeData
set_departure_functions = _refusal("way to add a departure function at run time")
add_fluids_as_JSON = _refusal("way to add a fluid at run time")

CoolProp = sys.modules[f"{__name__}.CoolProp"] = sys.modules[__name__]


def install(*, fallback: bool = True) -> None:
    """Make ``import CoolProp`` give this module, for the rest of the process.

    Call it before importing a package that uses CoolProp. It changes nothing on disk.

    Parameters
    ----------
    fallback : bool
        Whether what frostprop lacks, such as ``REFPROP::`` and ``PR::``, goes to a real CoolProp.
        That is loaded only when it is first needed.

    Raises
    ------
    RuntimeError
        If CoolProp itself has been imported, since whoever did so would go on using it.
    """
    if sys.modules.get("CoolProp") not in (None, CoolProp):
        raise RuntimeError(
            "CoolProp is imported already: call frostprop.CoolProp.install() before importing it, "
            "or any package that uses it"
        )
    sys.modules["CoolProp"] = sys.modules["CoolProp.CoolProp"] = CoolProp
    sys.modules["CoolProp.constants"] = constants
    sys.modules["CoolProp.HumidAirProp"] = HumidAirProp
    sys.modules["CoolProp.State"] = State
    _fallback.allow(bool(fallback))


def _publish() -> None:
    """Have pickles name things by this module, and add each constant under its own name."""
    for name in __all__:
        public = globals()[name]
        if not name.startswith("Py") and public.__module__ != constants.__name__:
            public.__module__, public.__name__, public.__qualname__ = __name__, name, name
    globals().update(constants._MEMBERS)
    __all__.extend(constants._MEMBERS)


_publish()


def __getattr__(name: str) -> Any:
    if name not in _fallback.NAMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_fallback.real(name, AttributeError), name)
