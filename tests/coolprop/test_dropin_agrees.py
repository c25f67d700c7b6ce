"""frostprop.CoolProp answers as CoolProp does: values, types, shapes and exceptions.

test_dropin_differs.py has the calls on which it is meant not to.
"""

import itertools

import CoolProp
import frostprop.CoolProp as CP
import numpy as np
import pytest
from differential import OURS, THEIRS, disagreements, outcome
from round_trips import PSEUDO_PURE, THOROUGH, size

FLUIDS = [name for name in CP.FluidsList() if name in CoolProp.CoolProp.FluidsList()]
KEYS = CoolProp.CoolProp.get_global_param_string("parameter_list").split(",")
PARAMETERS = list(CoolProp.CoolProp.parameters.__members__)
ELSEWHERE = {"iP_triple", "iP_min", "irhomass_reducing"}  # in test_dropin_differs.py
TRANSPORT = {"iviscosity", "iconductivity", "iPrandtl"}
THIRD_VIRIAL = {"iCvirial", "idCvirial_dT"}  # CoolProp's have few digits
EXACT = set(PARAMETERS) - TRANSPORT - THIRD_VIRIAL
OF_ONE_PHASE = {
    *("iCpmass", "iCpmolar", "iCvmass", "iCvmolar", "iZ", "iPIP", "ialphar"),
    *("iisothermal_compressibility", "iisobaric_expansion_coefficient"),
    *("iisentropic_expansion_coefficient", "ifundamental_derivative_of_gas_dynamics"),
    *("iHmolar_residual", "iSmolar_residual", "iGmolar_residual"),
    *("idalphar_dtau_constdelta", "idalphar_ddelta_consttau"),
}


def listed(names):
    return f"[{', '.join(names)}]"


def places(fluid):
    """A state in each region, as the arguments of PropsSI."""
    T_triple, Tc, pc = (CoolProp.CoolProp.PropsSI(k, fluid) for k in ("Tmin", "Tcrit", "pcrit"))
    T = 0.3 * T_triple + 0.7 * Tc
    p = CoolProp.CoolProp.PropsSI("P", "T", T, "Q", 0, fluid)
    return {
        "liquid": ("T", T, "P", 0.5 * (p + pc)),
        "gas": ("T", T, "P", 0.5 * p),
        "dense": ("T", T, "P", 1.5 * pc),
        "hot": ("T", 1.1 * Tc, "P", 0.5 * pc),
        "supercritical": ("T", 1.1 * Tc, "P", 1.5 * pc),
        "bubble": ("T", T, "Q", 0),
        "dew": ("T", T, "Q", 1),
        "wet": ("T", T, "Q", 0.4),
    }


def inexact_there(fluid):
    """The constants that CoolProp has inexactly, which test_catalogue.py checks, or as infinity."""
    found = {
        key for key in ("iFH", "iHH", "iPH") if np.isinf(CoolProp.CoolProp.Props1SI(fluid, key[1:]))
    }
    if fluid in ("CarbonDioxide", "DimethylCarbonate", "m-Xylene"):
        found |= {"irhomass_critical", "irhomolar_critical"}
    return found | ({"iP_critical"} if fluid == "Chlorine" else set())


def lacking_transport(fluid):
    """Those of its transport properties that CoolProp lacks; we have many of them."""
    keys = {
        "viscosity": "iPrandtl",
        "conductivity": "iPrandtl",
        "surface_tension": "isurface_tension",
    }
    lacking = [key for key in keys if not CoolProp.CoolProp.get_BibTeXKey(fluid, key.upper())]
    return {name for key in lacking for name in (f"i{key}", keys[key])}


def named(keys, left_out):
    return [key for key in keys if CP.get_parameter_index(key).name not in left_out]


@pytest.mark.parametrize("fluid", FLUIDS)
def test_every_key_in_every_region(fluid):
    regions = places(fluid)
    for place in size(f"HEOS::{fluid}", regions, ["dense", "dew"]):
        inputs = regions[place]
        left_out = ELSEWHERE | (OF_ONE_PHASE if place == "wet" else set()) | inexact_there(fluid)
        if f"HEOS::{fluid}" in PSEUDO_PURE and "Q" in inputs:
            if place == "wet":
                continue  # CoolProp has no answer, nor a free energy at either end
            left_out |= {"iGmass", "iGmolar", "iHelmholtzmass", "iHelmholtzmolar"}
        left_out |= lacking_transport(fluid)
        if fluid in ("R32", "R124", "Helium", "n-Pentane"):  # test_transport*.py have these
            left_out |= TRANSPORT
        if fluid == "Helium":
            left_out |= {"iT_min"}
        _, T, key, value = inputs
        made = f"state(*generate_update_pair(iT, {T}, i{key}, {value}), fluid)"
        for group, rtol in ((EXACT, 1e-7), (TRANSPORT, 1e-4), (THIRD_VIRIAL, 1e-2)):
            numbers = sorted(group - left_out)
            keys = [key for key in KEYS if CP.get_parameter_index(key).name in numbers]
            calls = [f"(lambda s: [attempt(s.keyed_output, k) for k in {listed(numbers)}])({made})"]
            calls += [f"PropsSI({['T', *keys]}, *{inputs}, fluid)"]
            if fluid == "Nitrogen":
                calls += [f"PropsSI({key!r}, *{inputs}, fluid)" for key in keys]
            assert disagreements(calls, rtol, fluid=fluid) == []
        assert disagreements([f"PhaseSI(*{inputs}, fluid)"], fluid=fluid) == []


@pytest.mark.parametrize("fluid", FLUIDS)
def test_constants_and_strings(fluid):
    keys = named(
        KEYS, ELSEWHERE | inexact_there(fluid) | ({"iT_min"} if fluid == "Helium" else set())
    )
    keys = [key for key in keys if CP.is_trivial_parameter(CP.get_parameter_index(key))]
    calls = [f"Props1SI(fluid, {key!r})" for key in keys]
    calls += [f"PropsSI({key!r}, fluid)" for key in keys if not key.isupper()]
    strings = "name aliases CAS formula ASHRAE34 REFPROP_name pure InChI InChIKey SMILES colour"
    calls += [f"get_fluid_param_string(fluid, {key!r})" for key in strings.split()]
    calls += ["get_aliases(fluid)", "get_REFPROPname(fluid)", "new(fluid).has_melting_line()"]
    spellings = [*CoolProp.CoolProp.get_aliases(fluid), f"{fluid}[1.0]"]
    spellings += [fluid.upper()] if fluid != "R1233zd(E)" else []  # which only we take
    spellings += [CP.get_fluid_param_string(fluid, key) for key in ("CAS", "REFPROP_name")]
    calls += [f"PropsSI('M', {name!r})" for name in [*spellings, f"HEOS::{fluid}"]]
    assert disagreements(calls, fluid=fluid) == []
    if f"HEOS::{fluid}" in THOROUGH:  # test_catalogue.py has the rest; CoolProp's may be far off
        assert disagreements(["PropsSI('ptriple', fluid)"], 1e-4, fluid=fluid) == []


def only_we_take(a, b):
    letters, bases = {a[0], b[0]}, {a[1:], b[1:]}
    if "Q" in letters:
        return bool(letters & {"H", "S"})
    return bases == {"mass", "molar"} or {a, b} in ({"T", "Hmass"}, {"T", "Umass"})


@pytest.mark.parametrize("fluid", ["R32", "R123", "Helium", "ParaHydrogen", "Nitrogen"])
@pytest.mark.parametrize("place", ["liquid", "gas", "supercritical", "wet"])
def test_every_pair_by_name_and_by_number(fluid, place):
    keys = ["T", "P", "Q", "Qmass"] + [k + basis for k in "DHSU" for basis in ("mass", "molar")]
    values = CoolProp.CoolProp.PropsSI(keys, *places(fluid)[place], fluid).tolist()
    calls = []
    for (a, x), (b, y) in itertools.permutations(zip(keys, values, strict=True), 2):
        unfixed = {a, b} == {"T", "P"} and place == "wet"
        several = {a, b} in ({"T", "Hmolar"}, {"T", "Umolar"}) and (
            "more than one state" in CP.PhaseSI(a, x, b, y, fluid)
        )
        if not (only_we_take(a, b) or unfixed or several or x == y):
            calls.append(f"PropsSI(['T', 'D', 'Phase'], {a!r}, {x}, {b!r}, {y}, fluid)")
            made = f"state(*generate_update_pair(i{a}, {x}, i{b}, {y}), fluid)"
            calls.append(f"(lambda s: (s.T(), s.rhomass(), s.phase()))({made})")
    assert len(calls) > 140
    assert disagreements(calls, 1e-7, fluid=fluid, inf=float("inf")) == []


METHODS = """T p Q Qmass phase tau delta rhomass rhomolar hmass hmolar smass smolar umass umolar
cpmass cpmolar cvmass cvmolar cp0mass cp0molar gibbsmass gibbsmolar helmholtzmass helmholtzmolar
speed_sound viscosity conductivity Prandtl surface_tension compressibility_factor PIP
isothermal_compressibility isobaric_expansion_coefficient fundamental_derivative_of_gas_dynamics
name fluid_names backend_name molar_mass gas_constant acentric_factor dipole_moment Tmax pmax Tmin
Ttriple T_reducing rhomass_reducing rhomolar_reducing T_critical p_critical rhomass_critical
rhomolar_critical has_melting_line get_mole_fractions get_mass_fractions clear unspecify_phase"""


@pytest.mark.parametrize("fluid", ["R125", "R123", "Nitrogen", "ParaHydrogen"])
@pytest.mark.parametrize("place", ["liquid", "gas", "supercritical", "bubble", "dew"])
def test_every_method(fluid, place):
    families = ("alpha", "virial", "_residual", "_idealgas")
    names = METHODS.split() + [
        name
        for name in dir(CoolProp.AbstractState)
        if any(word in name for word in families) and not name.startswith("set_")
    ]
    calls = [f"{name}()" for name in names]
    calls += [f"{name}(0)" for name in ("fugacity", "fugacity_coefficient", "chemical_potential")]
    variables = ["iT", "iP", "iDmass", "iHmolar", "iSmass"]
    triples = [", ".join(triple) for triple in itertools.permutations(variables, 3)]
    calls += [f"first_partial_deriv({triple})" for triple in triples]
    calls += [f"second_partial_deriv({triple}, iDmolar, iUmass)" for triple in triples]
    if place in ("bubble", "dew"):
        for key, by in itertools.product(["iDmass", "iHmolar", "iSmass"], ["iT", "iP"]):
            calls.append(f"first_saturation_deriv({key}, {by})")
        calls += [f"second_saturation_deriv({key}, iP, iP)" for key in ("iT", "iHmolar", "iDmolar")]
        calls += ["first_two_phase_deriv(iDmass, iHmass, iP)", "first_saturation_deriv(iP, iT)"]
    _, T, name, value = places(fluid)[place]
    made = f"state(*generate_update_pair(iT, {T}, i{name}, {value}), fluid)"
    for call in calls:
        rtol = 1e-2 if "Cvirial" in call else 1e-4 if f"i{call[:-2]}" in TRANSPORT else 1e-7
        assert disagreements([f"{made}.{call}"], rtol, fluid=fluid) == []


def test_constants_have_the_same_names_and_numbers():
    kinds = ["parameters", "input_pairs", "phases", "configuration_keys", "fast_evaluate_status"]
    for kind in kinds:
        theirs = {member.name: member.value for member in THEIRS[kind]}
        assert {member.name: member.value for member in OURS[kind]} == theirs
        assert {name: getattr(CP, name) for name in theirs} == theirs
    calls = [f"get_parameter_index({key!r})" for key in KEYS]
    for name in PARAMETERS:
        calls += [f"get_parameter_information({name}, {k!r})" for k in ("IO", "short", "units")]
        calls.append(f"is_trivial_parameter({name})")
    calls += [f"get_phase_index({phase.name[1:]!r})" for phase in CP.phases]
    assert disagreements(calls) == []


CALLS = """
PropsSI('D', 'T', 300, 'P', 1e5, 'R32')
PropsSI('D', 'T', np.float32(300), 'P', np.int64(100000), 'R32')
PropsSI('D', 'T', np.array(300), 'P', '1e5', 'R32')
PropsSI('D', 'T', [300, 310], 'P', (1e5, 2e5), 'R32')
PropsSI('D', 'T', np.arange(300, 340)[::-7], 'P', 1e5, 'R32')
PropsSI('D', 'T', pd.Series([300, 310]), 'P', pd.Series([1e5, 2e5]), 'R32')
PropsSI('D', 'T', [300], 'P', 1e5, 'R32')
PropsSI('D', 'T', [300], 'P', [1e5, 2e5], 'R32')
PropsSI('D', 'T', [300, 310, 320], 'P', [1e5, 2e5], 'R32')
PropsSI('D', 'T', [], 'P', 1e5, 'R32')
PropsSI('D', 'T', [], 'P', [1e5, 2e5], 'R32')
PropsSI(['D', 'H'], 'T', [], 'P', [], 'R32')
PropsSI(['D', 'H'], 'T', [300, 310, 320], 'P', 1e5, 'R32')
PropsSI(('D', 'H'), 'T', 300, 'P', 1e5, 'R32')
PropsSI(np.array(['D', 'H']), 'T', [300], 'P', 1e5, 'R32')
PropsSI(['D'], 'T', 300, 'P', 1e5, 'R32')
PropsSI(['D'], 'T', [300, 310], 'P', 1e5, 'R32')
PropsSI([], 'T', 300, 'P', 1e5, 'R32')
PropsSI('D&H', 'T', 300, 'P', 1e5, 'R32')
PropsSI(['D', 'density'], 'T', 300, 'P', 1e5, 'R32')
PropsSI(['D', 'I', 'ODP', 'Qmass', 'Tcrit', 'Phase'], 'T', [300, 1], 'P', 1e5, 'R32')
PropsSI(['I', 'I'], 'T', 300, 'P', 1e5, 'R32')
PropsSI('D', 'T', [300, 1, nan], 'P', 1e5, 'R32')
PropsSI('D', 'T', np.ma.array([300, 310], mask=[0, 1]), 'P', 1e5, 'R32')
PropsSI('D', 'T', [1, 2], 'P', 1e5, 'R32')
PropsSI('D', 'T', nan, 'P', 1e5, 'R32')
PropsSI('D', 'T', None, 'P', 1e5, 'R32')
PropsSI('D', 'T', 'warm', 'P', 1e5, 'R32')
PropsSI('D', 'T', 300j, 'P', 1e5, 'R32')
PropsSI('D', 'T', 300, 'P', 1e5)
PropsSI('D', 'T', 300, 'P', 1e5, fluid='R32')
PropsSI('D', 'T', 300, 'P', 1e5, None)
PropsSI('D', 'T', 300, 'P', 1e5, b'R32')
PropsSI('D', b'T', 300, 'P', 1e5, 'R32')
PropsSI('dmass', 'T', 300, 'P', 1e5, 'R32')
PropsSI('D', 't', 300, 'p', 1e5, 'R32')
PropsSI('D', 'T', 300, 'P', 1e5, 'Unobtainium')
PropsSI('D', 'T', 300, 'P', 1e5, '?::R32')
[PropsSI('D', 'T', 300, 'P', 1e5, f'R32[{x}]') for x in '0.5 .5 0 1. 5e-1 10e-1 0.01E+2'.split()]
[attempt(PropsSI, 'D', 'T', 300, 'P', 1e5, f'R32[{x}]') for x in '2 -1 1.01 0.2e1 nan x'.split()]
PropsSI('D', 'T', 300, 'P', 1e5, '::R32')
PropsSI('Qmass', 'T', 300, 'P', 1e5, 'R32')
PropsSI('D', 'T', 300, 'P', 0, 'R32')
PropsSI('D', 'T', 300, 'P', -1, 'R32')
PropsSI('P', 'T', 300, 'D', 0, 'R32')
PropsSI('D', 'T', 400, 'Q', 0, 'R32')
PropsSI('D', 'T', 280, 'Q', 1.1, 'R32')
PropsSI('D', 'T', 64, 'P', 1e8, 'Nitrogen')
PropsSI('D', 'T', 1000, 'P', 1e5, 'R32')
PropsSI('D', 'T', 300, 'P', 5e8, 'R32')
PropsSI('T', 'H', PropsSI('H', 'T', 630, 'P', 1e6, 'R32'), 'P', 1e6, 'R32')
PropsSI(['V', 'L', 'Prandtl'], 'T', 280, 'P', 5e6, 'R134a')
PropsSI('R32', 'Tcrit')
PropsSI('T', 'R32')
PropsSI(['Tcrit'], 'R32')
PropsSI('Tcrit', '', 0, '', 0, 'R32')
PropsSI('Tcrit', 'T', [300, 310], 'P', 0, 'R32')
PropsSI('Tcrit', 'T', -1, 'P', 0, 'R32')
PropsSI(['Tcrit', 'M'], '', 0, '', 0, 'R32')
PropsSI('ODP', '', 0, '', 0, 'R32')
PropsSI('d(Hmass)/d(T)|P', 'T', 300, 'P', 1e5, 'R32')
PropsSI('d(H)/d(T)|P', 'T', [300, 310], 'P', 1e5, 'R32')
PropsSI('d(d(Hmass)/d(T)|P)/d(T)|P', 'T', 300, 'P', 1e5, 'R32')
PropsSI('d(Cpmass)/d(T)|P', 'T', 300, 'P', 1e5, 'R32')
PropsSI('d(P)/d(T)|sigma', 'T', 280, 'Q', 0, 'R32')
PropsSI('d(Phase)/d(T)|P', 'T', 300, 'P', 1e5, 'R32')
PropsSI(['D', 'Phase'], 'T|liquid', 280, 'P', [8e5, 1e7], 'R32')
PropsSI(['D', 'Phase'], 'T', [280, 400], 'P|gas', 1.1e6, 'R32')
PropsSI('D', 'T|phase_gas', 280, 'P', 1.1e6, 'R32')
PropsSI('P', 'T|iphase_gas', 280, 'D', 30.0, 'R32')
PropsSI('D', 'T|not_imposed', 280, 'P', 1.1e6, 'R32')
PropsSI('D', 'T|supercritical', 400, 'P', 1e7, 'R32')
PropsSI('D', 'T|supercritical_liquid', 300, 'P', 1e7, 'R32')
PropsSI('D', 'T|supercritical_gas', 400, 'P', 1e6, 'R32')
PropsSI('D', 'T|gas', 400, 'P', 1e7, 'R32')
PropsSI('Q', 'H|liquid', 3e5, 'P', 1e6, 'R32')
PropsSI('D', 'T|liquid', 280, 'Q', 0.5, 'R32')
PropsSI('D', 'T|GAS', 280, 'P', 1e5, 'R32')
PropsSI('D', 'T|5', 280, 'P', 1e5, 'R32')
PropsSI('D', 'T|gas', 280, 'P|gas', 1e5, 'R32')
PhaseSI('T', [300], 'P', 1e5, 'R32')
PhaseSI('T', '300', 'P', 1e5, 'R32')
PhaseSI('T', None, 'P', 1e5, 'R32')
PhaseSI('T', 1, 'P', 1e5, 'R32')[:9]
PhaseSI('T', 300, 'P', 1e5, 'Unobtainium')[:9]
Props1SI('Tcrit', 'R32')
Props1SI('R32', 'colour')
Props1SI('R32', 'T')
Props1SI('Unobtainium', 'Tcrit')
(Props1SI('R32', 'colour'), bool(get_errstr()), get_global_param_string('errstring'))
PropsSImulti(['D', 'H'], 'T', [300, 1], 'P', [1e5, 1e5], 'HEOS', ['R32'], [1.0])
PropsSImulti(['D'], 'T', np.array([300.0]), 'P', [1e5], '', ['R32'], [])
PropsSImulti(['D'], 'T', [1], 'P', [1e5], 'HEOS', ['R32'], [1.0])
PropsSImulti(['D'], 'T', [300, 310], 'P', [1e5], 'HEOS', ['R32'], [1.0])
PropsSImulti(['colour'], 'T', [300], 'P', [1e5], 'HEOS', ['R32'], [1.0])
PropsSImulti(['D'], 'T', 300, 'P', 1e5, 'HEOS', ['R32'], [1.0])
get_global_param_string('version')
get_global_param_string('warnstring')
get_global_param_string('parameter_list')
get_global_param_string('colour')
{'R32', 'Helium'} < set(get_global_param_string('fluids_list').split(',')) == set(FluidsList())
get_global_param_string('FluidsList') == get_global_param_string('fluids_list')
get_aliases('Unobtainium')
get_fluid_param_string('Unobtainium', 'name')
get_parameter_index('colour')
get_parameter_information(iT, 'colour')
get_phase_index('gas')
[extract_backend(name) for name in ('R32', 'HEOS::R32', 'REFPROP-R32', 'BICUBIC&HEOS::R32')]
[extract_fractions(name) for name in ('R32', 'R32[1.0]', 'R32[0.7]&R125[0.3]')]
generate_update_pair(20, 300, 21, 100000)
generate_update_pair(iT, 300, iT, 300)
generate_update_pair(iT, 300, 999, 300)
get_config_as_json_string()
(get_config_bool(SAVE_RAW_TABLES), get_config_double(R_U_CODATA), get_config_int(TABULAR_NX))
(set_config_string(VTPR_UNIFAC_PATH, ''), set_config_bool(SAVE_RAW_TABLES, False))
set_config_bool(VTPR_UNIFAC_PATH, True)
(set_debug_level(0), get_debug_level())
under(['IIR'], lambda: PropsSI(['H', 'S', 'U', 'G'], 'T', 300, 'P', 1e5, 'R32'))
under(['ASHRAE'], lambda: PropsSI('T', 'H', 4e5, 'P', 1e5, 'R32'))
under(['NBP'], lambda: (gas().hmolar(), gas().smass(), gas().alpha0(), gas().dalpha0_dTau()))
under([300, 40.0, 1e3, 20.0], lambda: PropsSI(['H', 'S'], 'T', 350, 'P', 1e6, 'R32'))
(lambda old: under(['NBP'], lambda: (old.update(PT_INPUTS, 1e5, 300), old.hmass())))(new())
(lambda old: (old.update(PT_INPUTS, 1e5, 300), old.hmass()))(under(['NBP'], new))
under(['IIR'], list, 'Helium')
under(['ASHRAE'], list, 'Helium')
under(['nbp'], list)
under([300, 40.0], list)
AbstractState('HEOS', 'Unobtainium')
AbstractState('MAGIC', 'R32')
AbstractState('HEOS')
AbstractState('HEOS', b'R32')
[AbstractState(*names).name() for names in [('?', 'HEOS::R32'), ('?', 'He'), ('', 'N2')]]
new().hmass()
new().update(99, 1, 1)
new().update(17.0, 1e5, 300)
new().update(INPUT_PAIR_INVALID, 1e5, 300)
new().update(PT_INPUTS, '1e5', 300)
new().update(PT_INPUTS, [1e5], 300)
new().update(PT_INPUTS, nan, 300)
new().update(PT_INPUTS, -1, 300)
new().update(SmassUmass_INPUTS, 2e3, 5e5)
TDQ(state(17, np.array(1e5), np.float32(300)))
TDQ(state(QSmass_INPUTS, 0, 1e3))
TDQ(state(PT_INPUTS, 8e5, 280, phase=iphase_liquid))
TDQ(state(PT_INPUTS, 1e7, 280, phase=iphase_liquid))
TDQ(state(DmassT_INPUTS, 30.0, 280, phase=iphase_gas))
TDQ(state(HmassP_INPUTS, 3e5, 1e6, phase=iphase_liquid))
TDQ(state(HmassP_INPUTS, 6e5, 1e6, phase=iphase_twophase))
TDQ(state(QT_INPUTS, 0.5, 280, phase=iphase_liquid))
(lambda s: (s.update_nogil(PT_INPUTS, 1e5, 310), TDQ(s)))(gas())
(lambda s: (s.unspecify_phase(), s.update(17, 1e5, 280), TDQ(s)))(state(17, 2e6, 280, phase=0))
new().specify_phase(99)
new().set_mole_fractions([1.0])
new().set_mass_fractions([1])
new().set_mole_fractions([0.5, 0.5])
new().keyed_output(iT_critical)
new().trivial_keyed_output(iT_max)
new().fluid_param_string('CAS')
[get_fluid_param_string('R125', key) for key in ('INCHI', 'INCHI_Key', 'CHEMSPIDER_ID')]
(wet().mole_fractions_liquid(), wet().mole_fractions_vapor())
state(DmolarT_INPUTS, 1e-6, 300, phase=iphase_gas).p()
PropsSI('D', 'T|liquid', 280, 'P', wet().p(), 'R32')
PropsSI('d(d(Hmass)/d(T)|P)/d(Hmass)|P', 'P', 101325, 'T', 300, 'N2')
PropsSI('P', 'T', np.linspace(new().Ttriple(), new().T_critical() - 1e-6, 9), 'Q', 0, 'R32')
[wet(Q).first_two_phase_deriv_splined(iDmass, iHmass, iP, 0.3) for Q in (0.01, 0.3)]
(lambda s: (s.T, s.p, s.rhomolar))(new().get_reducing_state())
[new('air').trivial_keyed_output(key) for key in (iT_min, iT_max, iP_max, iP_critical)]
[new('air').trivial_keyed_output(key) for key in (iT_critical, imolar_mass)]
gas().trivial_keyed_output(iT)
gas().keyed_output(999)
gas().keyed_output('T')
gas().fugacity(1)
gas().first_two_phase_deriv(iDmass, iHmass, iP)
[wet().saturated_liquid_keyed_output(key) for key in (iDmass, iHmolar, iCpmass, iPhase, iT)]
[wet().saturated_vapor_keyed_output(key) for key in (iDmass, iSmass, iviscosity, iPhase, iP)]
[wet().first_two_phase_deriv(iDmolar, *keys) for keys in [(iHmolar, iP), (iP, iHmolar)]]
wet().second_two_phase_deriv(iDmass, iHmass, iP, iP, iHmass)
wet().first_two_phase_deriv_splined(iDmass, iHmass, iP, 0.5)
wet().first_two_phase_deriv_splined(iDmolar, iHmolar, iP, 0.5)
wet().first_two_phase_deriv_splined(iDmass, iDmass, iDmass, 0.5)
wet().first_two_phase_deriv_splined(iDmass, iHmass, iP, 0.1)
wet().first_two_phase_deriv_splined(iT, iHmass, iP, 0.5)
[new('N2').melting_line(key, -1, -1) for key in (iT_min, iT_max, iP_min, iP_max)]
[new(name).melting_line(iT, iP, 5e7) for name in ('N2', 'Argon', 'Methane', 'Neon')]
[new('Water').melting_line(key, -1, -1) for key in (iT_min, iT_max, iP_min)]
[new(name).melting_line(iT, iP, p) for name in ('Water', 'D2O') for p in (1e5, 1e8, 3e8, 5e8)]
[new(name).melting_line(iP, iT, T) for name in ('Water', 'D2O') for T in (255, 260, 273.15)]
new('Water').melting_line(iP, iT, 250)
new('Water').melting_line(iT, iP, 100)
new('N2').melting_line(iP, iT, 70)
new('N2').melting_line(iP, iT, 10)
new('N2').melting_line(iT, iP, 1e3)
new().melting_line(iP, iT, 200)
new().saturation_ancillary(isurface_tension, 1, iT, 280)
"""


@pytest.mark.parametrize("call", CALLS.strip().splitlines())
def test_call(call):
    assert disagreements([call]) == []
    assert outcome(call, THEIRS) is not AttributeError


@pytest.mark.parametrize("density", [1030.0, 20.0])
def test_a_guess_of_density_picks_the_branch(density):
    def guessed(names):
        made, guesses = names["new"](), names["GuessesStructure"]()
        guesses.rhomolar = density / made.molar_mass()
        made.update_with_guesses(CP.PT_INPUTS.value, 9e5, 280, guesses)
        return made.rhomass()

    assert guessed(OURS) == pytest.approx(guessed(THEIRS), rel=1e-8)
