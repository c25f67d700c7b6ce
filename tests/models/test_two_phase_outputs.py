"""Latent heat, void fraction, the equilibrium sound speed, pseudo latent heat and melting."""

import numpy as np
import pytest
from CoolProp import CoolProp
from frostprop import CoolProp as dropin
from frostprop import Fluid, Mixture, PropsSI, StateError
from frostprop._catalog import catalog
from numpy.testing import assert_allclose

BLEND = "R32[0.4]&R134a[0.6]"
MODELS = ["Water", "CO2", "R407C", "Air", "IF97::Water", "Hydrogen(ortho=0.3)", BLEND]
P = np.array([6e5, 8e5, 1e6])[:, None]
Q = np.array([0, 0.01, 0.4, 1])


def slope(f, x):
    h = 1e-4 * x
    return (8 * (f(x + h) - f(x - h)) - f(x + 2 * h) + f(x - 2 * h)) / (12 * h)


@pytest.mark.parametrize("model", MODELS)
def test_latent_heat_takes_a_bubble_point_to_the_dew_point_at_its_pressure(model):
    wanted = PropsSI("H", "P", P, "Q", 1, model) - PropsSI("H", "P", P, "Q", 0, model)
    assert_allclose(PropsSI("latent_heat", "P", P, "Q", Q, model), wanted + 0 * Q, rtol=1e-9)
    assert_allclose(Fluid(model).state(P=P, Q=Q).latent_heat, wanted + 0 * Q, rtol=1e-9)


def test_latent_heat_of_water_is_that_of_iapws():
    """IAPWS R6-95(2018), Table 8, at 450 K. IF97 keeps within 0.03 % of it."""
    published = 2774.41078e3 - 749.161585e3
    assert_allclose(PropsSI("latent_heat", "T", 450, "Q", 0, "Water"), published, rtol=3e-9)
    assert_allclose(PropsSI("latent_heat", "T", 450, "Q", 0, "IF97::Water"), published, rtol=3e-4)


def test_latent_heat_follows_each_row_s_composition():
    x = np.array([0, 0.3, 0.8, 1])
    blend = Mixture({"R32": x, "R134a": 1 - x})
    wanted = blend.state(P=1e6, Q=1).H - blend.state(P=1e6, Q=0).H
    assert_allclose(blend.state(P=1e6, Q=0.5).latent_heat, wanted, rtol=1e-8)


@pytest.mark.parametrize("model", MODELS)
def test_void_fraction_weights_the_densities(model):
    state = Fluid(model).state(P=P, Q=Q)
    void = state.void_fraction
    assert_allclose(void * state.vapor.D + (1 - void) * state.liquid.D, state.D, rtol=1e-10)
    assert (void[:, 0] == 0).all()
    assert (void[:, -1] == 1).all()
    assert_allclose(PropsSI("void_fraction", "P", P, "Q", Q, model), void, rtol=1e-9)


@pytest.mark.parametrize("key", ["latent_heat", "void_fraction"])
@pytest.mark.parametrize("model", MODELS)
def test_one_phase_has_neither(model, key):
    with pytest.raises(StateError, match="only at saturation"):
        PropsSI(key, "T", 420, "P", 1e5, model)


@pytest.mark.parametrize("model", MODELS)
def test_equilibrium_sound_speed_is_the_slope_of_an_isentrope(model):
    state = Fluid(model).state(P=P, Q=Q[1:3])
    wanted = slope(lambda p: PropsSI("D", "P", p, "S", state.S, model), P) ** -0.5
    assert_allclose(state.equilibrium_sound_speed, wanted, rtol=1e-6)
    for one_phase in Fluid(model).state(T=420, P=P), Fluid(model).state(P=P, Q=[0, 1]):
        assert_allclose(one_phase.equilibrium_sound_speed, one_phase.A, rtol=1e-12)
    flashing = PropsSI("equilibrium_sound_speed", "P", P, "Q|twophase", 0, model)
    inside = PropsSI("equilibrium_sound_speed", "P", P, "Q", 1e-10, model)
    assert_allclose(flashing, inside, rtol=1e-6)
    with pytest.raises(StateError, match="ask for equilibrium_sound_speed"):
        PropsSI("A", "P", 1e6, "Q", 0.5, model)


def test_sound_in_boiling_water_has_its_closed_form():
    """With no vapour yet, w = L rho_v/((rho_l - rho_v) sqrt(c T)), but for the liquid's slopes."""
    T, D, heat, c = PropsSI(["T", "D", "latent_heat", "C"], "P", 1e5, "Q", 0, "Water")
    vapour = PropsSI("D", "P", 1e5, "Q", 1, "Water")
    found = PropsSI("equilibrium_sound_speed", "P", 1e5, "Q|twophase", 0, "Water")
    assert found == pytest.approx(heat * vapour / ((D - vapour) * np.sqrt(c * T)), rel=1e-3)


@pytest.mark.parametrize("model", [*MODELS, "INCOMP::T66"])
def test_pseudo_latent_heat_is_the_heat_for_a_relative_expansion(model):
    state = Fluid(model).state(T=420, P=P)
    assert_allclose(state.pseudo_latent_heat, state.cp / state.expansivity, rtol=2e-3)
    by_T = {key: slope(lambda T, k=key: PropsSI(k, "T", T, "P", P, model), 420) for key in "HD"}
    assert_allclose(state.pseudo_latent_heat, -state.D * by_T["H"] / by_T["D"], rtol=1e-8)
    if "INCOMP" not in model:
        by_Q = {key: slope(lambda x, k=key: PropsSI(k, "P", P, "Q", x, model), 0.4) for key in "HD"}
        wet = Fluid(model).state(P=P, Q=0.4)
        assert_allclose(wet.pseudo_latent_heat, -wet.D * by_Q["H"] / by_Q["D"], rtol=1e-6)


def test_pseudo_latent_heat_of_supercritical_helium_against_coolprop():
    state = "T", np.linspace(5, 12, 8), "P", 5e5, "Helium"
    cp, expansivity = CoolProp.PropsSI(["C", "isobaric_expansion_coefficient"], *state).T
    assert_allclose(PropsSI("pseudo_latent_heat", *state), cp / expansivity, rtol=1e-8)


@pytest.mark.parametrize("model", ["Water", "IF97::Water"])
def test_ice_melts_as_iapws_has_it(model):
    """IAPWS R14-08(2011), Table 3, for ices Ih, III and V; and the normal melting point."""
    assert_allclose(PropsSI("melting_temperature", "T", 300, "P", 101325, model), 273.1525, 2e-7)
    if model == "Water":
        found = PropsSI(
            "melting_temperature", "T", 300, "P", [138.268e6, 268.685e6, 479.64e6], model
        )
        assert_allclose(found, [260, 254, 265], rtol=0, atol=1e-4)


@pytest.mark.parametrize("model", ["Nitrogen", "CO2", "Methane", "Argon", "Oxygen"])
def test_melting_against_coolprop(model):
    p = np.array([1e6, 1e7, 5e7])
    theirs = CoolProp.AbstractState("HEOS", model)
    wanted = [theirs.melting_line(CoolProp.iT, CoolProp.iP, each) for each in p]
    assert_allclose(PropsSI("melting_temperature", "T", 300, "P", p, model), wanted, rtol=1e-6)


@pytest.mark.parametrize("model", [name for name, entry in catalog().items() if "melting" in entry])
def test_the_fluid_is_solid_just_below_its_melting_temperature(model):
    if catalog()[model]["family"] not in {"helmholtz", "mbwr"}:
        pytest.skip("a restricted model does not give it")
    T_max, p_max = PropsSI(["Tmax", "pmax"], model)
    p = min(0.9 * p_max, 2e7)
    T = PropsSI("melting_temperature", "T", T_max, "P", p, model)
    assert PropsSI("D", "T", T, "P", p, model) > 0
    with pytest.raises(StateError, match=r"solid|below the model's range"):
        PropsSI("D", "T", T - 0.02, "P", p, model)


def test_a_brine_melts_at_its_freezing_point():
    model = "INCOMP::MEG-30%"
    wanted = CoolProp.PropsSI("T_freeze", "T", 300, "P", 1e5, model)
    assert_allclose(PropsSI("melting_temperature", "T", 300, "P", 1e5, model), wanted, rtol=1e-12)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("CO2", "melting line runs from 5179"),
        ("Helium", "melting line runs from 2533"),
        ("R32", "no melting line is on record"),
        (BLEND, "no model of its solids"),
        ("INCOMP::T66", "no correlation"),
    ],
)
def test_no_melting_temperature_is_made_up(model, message):
    with pytest.raises(StateError, match=message):
        PropsSI("melting_temperature", "T", 300, "P", 1e5, model)


def test_the_drop_in_takes_the_keys():
    keys = ["latent_heat", "void_fraction", "equilibrium_sound_speed", "pseudo_latent_heat"]
    for key in [*keys, "melting_temperature", "d(Q)/d(H)|P"]:
        state = key, "P", 1e6, "Q", 0.2, "Water"
        assert dropin.PropsSI(*state) == pytest.approx(PropsSI(*state), rel=1e-12)
