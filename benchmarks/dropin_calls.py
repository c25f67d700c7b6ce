"""A call of each method of AbstractState, and of each function of frostprop.CoolProp.

A call is a statement, which is timed as it is written. It sees the module's names, and the objects
that `names_for` makes. The fluid is pure, except where CoolProp needs a mixture.
"""

import inspect

import frostprop.CoolProp as ours
import numpy as np

FLUID = "CO2"
# The cheapest update of each object.
UPDATES = {
    "gas": "gas.update(DmassT_INPUTS, 20.0, 350.0)",
    "boiling": "boiling.update(QT_INPUTS, 0.2, 270.0)",
}
# The methods that take arguments, or that need more than a gas.
_METHODS = """
    blend.apply_simple_mixing_rule(0, 1, "linear")
    fixed.build_phase_envelope("")
    gas.chemical_potential(0)
    spare.clear()
    table.fast_evaluate(PT_INPUTS, *arrays)
    gas.first_partial_deriv(iDmass, iP, iHmass)
    boiling.first_saturation_deriv(iP, iT)
    boiling.first_two_phase_deriv(iDmass, iHmass, iP)
    boiling.first_two_phase_deriv_splined(iDmass, iHmass, iP, 0.3)
    gas.fluid_param_string("CAS")
    gas.fugacity(0)
    gas.fugacity_coefficient(0)
    blend.get_binary_interaction_double(0, 1, "betaT")
    blend.get_binary_interaction_string(0, 1, "function")
    gas.get_fluid_constant(0, iT_critical)
    fixed.get_phase_envelope_data()
    gas.get_state("critical")
    spare.ideal_curve("Boyle")
    gas.keyed_output(iHmass)
    gas.melting_line(iT, iP, 1e7)
    boiling.mole_fractions_liquid()
    boiling.mole_fractions_liquid_double()
    boiling.mole_fractions_vapor()
    boiling.mole_fractions_vapor_double()
    boiling.Qmass()
    boiling.saturated_liquid_keyed_output(iHmass)
    boiling.saturated_vapor_keyed_output(iHmass)
    gas.saturation_ancillary(iP, 0, iT, 270.0)
    gas.second_partial_deriv(iDmass, iP, iHmass, iHmass, iP)
    boiling.second_saturation_deriv(iT, iP, iP)
    boiling.second_two_phase_deriv(iDmass, iHmass, iP, iP, iHmass)
    blend.set_binary_interaction_double(0, 1, "betaT", 1.0)
    blend.set_binary_interaction_string(0, 1, "function", "GeneralizedAlkane")
    spare.set_mass_fractions([1.0])
    spare.set_mole_fractions([1.0])
    brine.set_volu_fractions([0.3])
    imposed.specify_phase(iphase_gas)
    boiling.surface_tension()
    gas.trivial_keyed_output(iT_critical)
    imposed.unspecify_phase()
    spare.update(DmassT_INPUTS, 20.0, 350.0)
    spare.update_QT_pure_superanc(0.2, 270.0)
    spare.update_nogil(DmassT_INPUTS, 20.0, 350.0)
    spare.update_with_guesses(PT_INPUTS, 1e6, 270.0, guesses)
"""
# Those that change the process act on krypton and xenon, which no other benchmark uses.
_FUNCTIONS = """
    AbstractState("HEOS", "CO2")
    FluidsList()
    HAPropsSI("H", "T", 300.0, "P", 1e5, "R", 0.5)
    HAProps_Aux("f", 300.0, 1e5, 0.01)
    PhaseSI("T", 350.0, "P", 1e6, "CO2")
    Props1SI("CO2", "Tcrit")
    PropsSI("D", "T", 350.0, "P", 1e6, "CO2")
    PropsSImulti(["D", "H"], "T", [350.0], "P", [1e6], "HEOS", ["CO2"], [1.0])
    cair_sat(300.0)
    config_key_description("R_U_CODATA")
    extract_backend("HEOS::CO2")
    extract_fractions("R32[0.7]&R125[0.3]")
    generate_update_pair(iT, 350.0, iP, 1e6)
    get_BibTeXKey("CO2", "EOS")
    get_REFPROPname("CO2")
    get_aliases("CO2")
    get_config_as_json_string()
    get_config_bool(NORMALIZE_GAS_CONSTANTS)
    get_config_double(SPINODAL_MINIMUM_DELTA)
    get_config_int(TABULAR_NX)
    get_config_string(FLOAT_PUNCTUATION)
    get_debug_level()
    get_errstr()
    get_fluid_param_string("CO2", "CAS")
    get_global_param_string("version")
    get_mixture_binary_pair_data("74-82-8", "74-84-0", "betaT")
    get_parameter_index("Hmass")
    get_parameter_information(iHmass, "units")
    get_phase_index("phase_gas")
    is_trivial_parameter(iT_critical)
    saturation_ancillary("CO2", "P", 0, "T", 270.0)
    set_config_as_json_string('{"TABULAR_NX": 200}')
    set_config_bool(NORMALIZE_GAS_CONSTANTS, True)
    set_config_double(SPINODAL_MINIMUM_DELTA, 0.5)
    set_config_int(TABULAR_NX, 200)
    set_config_string(FLOAT_PUNCTUATION, ".")
    set_debug_level(0)
    set_reference_state("CO2", "DEF")
    set_reference_stateD("Krypton", 300.0, 1.0, 0.0, 0.0)
    set_reference_stateS("Krypton", "DEF")
    apply_simple_mixing_rule("7439-90-9", "7440-63-3", "linear")
    set_interaction_parameters(pair)
    set_mixture_binary_pair_data("7439-90-9", "7440-63-3", "betaT", 1.0)
"""
# CoolProp's HEOS backend refuses these, or its binding does, so they have no peer.
LACKED_BY_COOLPROP = (
    "dipole_moment",
    "fast_evaluate",
    "get_binary_interaction_string",
    "true_critical_point",
)
# frostprop has these only to refuse them.
REFUSED = {"add_fluids_as_JSON", "set_departure_functions"}


def _by_name(calls: str) -> dict[str, str]:
    lines = map(str.strip, calls.strip().splitlines())
    return {line.partition("(")[0].rpartition(".")[2]: line for line in lines}


def methods() -> dict[str, str]:
    """A call for each public name of the class. One that is not listed gets no arguments.

    So a new method is timed at once, or else its call fails the benchmark.
    """
    listed = _by_name(_METHODS)
    public = (name for name in dir(ours.AbstractState) if name[0] != "_")
    return {name: listed.get(name, f"gas.{name}()") for name in public}


def functions() -> dict[str, str]:
    """Likewise for each function of the module, and for the class itself."""
    listed = _by_name(_FUNCTIONS)
    public = [name for name in ours.__all__ if inspect.isroutine(getattr(ours, name))]
    names = ["AbstractState", *(name for name in public if name not in REFUSED)]
    return {name: listed.get(name, f"{name}()") for name in names}


def names_for(module):
    """What the calls see, with frostprop.CoolProp or with CoolProp.CoolProp."""
    names = {name: getattr(module, name) for name in dir(module)}
    for name in ("gas", "boiling", "spare", "imposed", "fixed", "table"):
        names[name] = module.AbstractState("HEOS", FLUID)
    names["brine"] = module.AbstractState("INCOMP", "AEG")
    names["blend"] = module.AbstractState("HEOS", "Methane&Ethane")
    names["blend"].set_mole_fractions([0.9, 0.1])
    names["guesses"] = module.PyGuessesStructure()
    names["guesses"].rhomolar = 500.0
    given = np.full(10, 1e6), np.linspace(300, 400, 10), np.array([module.iDmass], np.int32)
    names["arrays"] = *given, np.empty((10, 1)), np.empty(10, np.int32)
    names["pair"] = (
        '[{"CAS1": "7439-90-9", "CAS2": "7440-63-3", "Name1": "Krypton", "Name2": "Xenon", '
        '"betaT": 1, "gammaT": 1, "betaV": 1, "gammaV": 1, "F": 0, "BibTeX": ""}]'
    )
    for update in UPDATES.values():
        exec(update, names)
    return names
