"""The drop-in keeps what it has read. Nothing that it keeps may outlive its state or its fluid."""

import copy
import inspect

import frostprop.CoolProp as CP
import pytest
from frostprop.CoolProp import AbstractState, iDmass, iHmass, iP, iSmass, iT

SPLINE = "first_two_phase_deriv_splined"
READS = [
    *(
        (name, ())
        for name, method in inspect.getmembers(AbstractState, callable)
        if name[0] != "_"
        and len(inspect.signature(method).parameters) == 1
        and name not in ("clear", "unspecify_phase", "get_phase_envelope_data")
    ),
    *(("keyed_output", (key,)) for key in CP.parameters),
    *(
        (f"saturated_{k}_keyed_output", (key,))
        for k in ("liquid", "vapor")
        for key in CP.parameters
    ),
    *((name, (k,)) for name in ("fugacity", "chemical_potential") for k in (0, 1, 256, -256)),
    *(
        (name, (of, by, held))
        for name in ("first_partial_deriv", "first_two_phase_deriv", "second_saturation_deriv")
        for of in (iDmass, iSmass, iT)
        for by, held in ((iHmass, iP), (iP, iHmass), (iP, iP))
    ),
    ("second_partial_deriv", (iDmass, iHmass, iP, iP, iHmass)),
    ("second_two_phase_deriv", (iDmass, iHmass, iP, iP, iHmass)),
    ("first_saturation_deriv", (iP, iT)),
    *((SPLINE, (iDmass, iHmass, iP, end)) for end in (0.3, 0.5, 0.01)),
    ("get_state", ("critical",)),
    ("get_fluid_constant", (0, CP.iT_critical)),
    ("saturation_ancillary", (iP, 0, iT, 250.0)),
    ("saturation_ancillary", (iP, 0, iT, 2500.0)),
]


def read(state, name, arguments):
    try:
        return repr(getattr(state, name)(*arguments))
    except ValueError as error:
        return str(error)


def check(state):
    """Each value, read twice, is that of a copy, which has read nothing."""
    for name, arguments in READS:
        wanted = read(copy.copy(state), name, arguments)
        assert [read(state, name, arguments) for _ in range(2)] == [wanted] * 2, (name, arguments)


def test_each_change_of_state_is_seen():
    state = AbstractState("HEOS", "R32")
    state.update(CP.PT_INPUTS, 1e6, 350)
    check(state)
    state.update_nogil(CP.QT_INPUTS, 0.2, 280)
    check(state)
    state.update_QT_pure_superanc(0, 290)
    check(state)
    with pytest.raises(ValueError, match="R32"):
        state.update(CP.PT_INPUTS, 1e6, -1)
    check(state)
    guesses = CP.GuessesStructure()
    guesses.rhomolar = 2e4
    state.update_with_guesses(CP.PT_INPUTS, 1e6, 281, guesses)
    check(state)
    state.clear()
    check(state)


def test_each_change_of_fluid_is_seen():
    state = AbstractState("HEOS", "R32&R125")
    assert state.get_mole_fractions() == []
    for x in (0.5, 0.7, 1.0):  # the first is also that of the model without fractions
        state.set_mole_fractions([x, 1 - x])
        state.update(CP.PT_INPUTS, 1e6, 350)
        assert state.get_mole_fractions() == pytest.approx([x, 1 - x])
        assert state.molar_mass() == pytest.approx(x * 0.052024 + (1 - x) * 0.1200214)
        name = f"R32[{x}]&R125[{1 - x}]"
        assert state.hmass() == pytest.approx(CP.PropsSI("H", "P", 1e6, "T", 350, name))
    brine = AbstractState("INCOMP", "MEG")
    for x in (0.2, 0.4):
        brine.set_mass_fractions([x])
        assert brine.keyed_output(CP.iT_freeze) == CP.PropsSI("T_freeze", f"INCOMP::MEG[{x}]")


def test_a_caller_may_change_what_it_was_given():
    state = AbstractState("HEOS", "R32")
    state.fluid_names().append("R125")
    state.get_phase_envelope_data().T.clear()
    assert state.fluid_names() == ["R32"]
    assert len(state.get_phase_envelope_data().T) > 10


def test_a_shortcut_refuses_what_its_function_refuses():
    assert CP.is_trivial_parameter(int(CP.iT_critical))
    with pytest.raises(TypeError):
        CP.is_trivial_parameter(float(CP.iT_critical))
    with pytest.raises(TypeError, match="must be a str"):
        CP.get_parameter_index(["T"])
    with pytest.raises(TypeError, match="must be a bool"):
        CP.set_config_bool(CP.NORMALIZE_GAS_CONSTANTS, "no")
    with pytest.raises(ValueError, match="is a bool setting"):
        CP.get_config_int(CP.NORMALIZE_GAS_CONSTANTS)
    with pytest.raises(TypeError, match="method of AbstractState"):
        AbstractState.hmass(3)
    with pytest.raises(TypeError):
        AbstractState("HEOS", "R32").first_partial_deriv(iDmass, iP, 2.0)
