"""Mixtures that are unlike any blend: dissolved gases, wide-boiling pairs and broken envelopes."""

import numpy as np
import pytest
from CoolProp import CoolProp
from frostprop import Fluid, Mixture, PropsSI, StateError
from mixture_answers import equilibrium_errors, plain_of, solve
from numpy.testing import assert_allclose, assert_array_equal


@pytest.mark.parametrize(
    ("name", "T_low", "T_high"),
    [
        ("Water[0.999]&CO2[0.001]", 280, 600),
        ("Water[0.99999]&Nitrogen[0.00001]", 280, 600),
        ("n-Decane[0.99]&Methane[0.01]", 260, 600),
    ],
)
def test_a_liquid_boils_below_its_bubble_pressure(name, T_low, T_high):
    T = np.linspace(T_low, T_high, 160)
    bubble, dew = (PropsSI("P", "T", T, "Q", Q, name, errors="raise") for Q in (0, 1))
    p = dew + (bubble - dew) * np.array([[0.3], [0.9], [0.99]])
    Q = PropsSI("Q", "T", T, "P", p, name, errors="raise")
    assert ((Q > 0) & (Q < 1)).all()
    assert (PropsSI("Q", "T", T, "P", 1.01 * bubble, name) == -1).all()


def test_water_with_a_little_gas_has_coolprops_density():
    arguments = "P", 312400, "Water[0.999]&CO2[0.001]"
    expected = CoolProp.PropsSI("D", "T", 372.2, *arguments)
    assert_allclose(PropsSI("D", "T", [372.2], *arguments), expected, rtol=1e-5)


@pytest.mark.parametrize(
    ("name", "T", "p", "held", "root"),
    [
        ("Methane[0.8]&n-Decane[0.2]", 343.7, 2067200, "P", "last"),
        ("Methane[0.8]&n-Decane[0.2]", 540.4, 24536100, "T", "last"),
        ("Methane[0.5]&H2S[0.5]", 222.56, 12226868, "P", "first"),
        ("Methane[0.5]&H2S[0.5]", 254.7, 11908700, "T", "last"),
    ],
)
def test_a_quality_that_turns_has_both_answers(name, T, p, held, root):
    Q, given = PropsSI("Q", "T", T, "P", p, name), {"T": T, "P": p}[held]
    with pytest.raises(StateError, match="more than one state"):
        PropsSI("D", held, given, "Q", Q, name)
    assert_allclose(PropsSI(["T", "P"], held, given, "Q", Q, name, root=root), [T, p], rtol=1e-8)


def test_a_split_of_two_equally_dense_phases():
    state = Fluid("Methane[0.5]&H2S[0.5]").state(T=291.4, P=14772000)
    assert 0 < state.quality < 1
    for name, fugacity in state.liquid.fugacities.items():
        assert state.vapor.fugacities[name] == pytest.approx(fugacity, rel=1e-9)


def test_a_dew_point_of_ice_is_refused_by_name():
    with pytest.raises(StateError, match="solid"):
        PropsSI("T", "P", 1e5, "Q", 1, "Nitrogen[0.9999]&Water[1e-4]")


@pytest.mark.parametrize("T", [12.2, 14, 15.1])
def test_helium_and_neon_condense_at_their_dew_point(T):
    name = "Helium[0.5]&Neon[0.5]"
    p = PropsSI("P", "T", T, "Q", 1, name) * np.array([0.999, 1.001, 5])
    states = solve(name, plain_of(name)[1], "TP", np.full(3, T), p)
    assert_array_equal(states["phase_count"], [1, 2, 2])
    assert all((e <= 1).all() for e in equilibrium_errors(plain_of(name)[0], states).values())


def test_every_point_of_an_open_envelope_has_its_phases():
    states = Fluid("Nitrogen[0.9]&Helium[0.1]").envelope().states
    assert np.isfinite([states.H, states.liquid.D, states.vapor.D]).all()


def test_an_absent_component_leaves_the_others_their_chemical_potentials():
    with_zero = Mixture({"Methane": 0.5, "Ethane": 0.5, "Propane": 0}).state(T=300, P=1e5)
    without = Mixture({"Methane": 0.5, "Ethane": 0.5}).state(T=300, P=1e5)
    expected = without.chemical_potentials | {"Propane": -np.inf}
    assert dict(with_zero.chemical_potentials) == pytest.approx(dict(expected), rel=1e-12)


def test_a_feed_that_has_no_density_as_one_phase():
    heavy = {"Propane": 0.0187, "n-Butane": 0.0027, "n-Pentane": 0.0535, "n-Hexane": 0.0725}
    gas = Mixture({"Nitrogen": 0.5384, "CO2": 0.2433, "Ethane": 0.0709} | heavy)
    assert 0 < PropsSI("Q", "T", 230.07, "P", 3.79e6, gas) < 1


@pytest.mark.parametrize(
    ("name", "inputs", "cause"),
    [
        ("HighCO2.mix", ("T", 106.8929, "Qmass", 0.7355), "second liquid"),
        ("Amarillo.mix", ("T", 90.5213, "P", 1.029e9), "more than three liquids"),
    ],
)
def test_a_cold_gas_is_refused_for_its_liquids(name, inputs, cause):
    with pytest.raises(StateError, match=cause):
        PropsSI("D", *inputs, name)


@pytest.mark.parametrize("key", ["U", "S"])
def test_cold_water_with_a_little_gas_has_three_answers(key):
    name = "Water[0.999]&CO2[0.001]"
    with pytest.raises(StateError, match=r"more than one state.*\(2\) T = 274.82 K, P = 8269[89]"):
        PropsSI("P", "T", 274.82, key, PropsSI(key, "T", 274.82, "P", 82699, name), name)


@pytest.mark.parametrize("key", ["H", "U"])
@pytest.mark.parametrize(("phase", "Q", "factor"), [("liquid", 0, 0.7), ("gas", 1, 1.1)])
def test_a_metastable_state_comes_back_from_T_and_its_energy(phase, Q, factor, key):
    T = np.linspace(200, 320, 7)
    p = factor * PropsSI("P", "T", T, "Q", Q, "R454B")
    energy = PropsSI(key, "T", T, f"P|{phase}", p, "R454B", errors="raise")
    found = PropsSI("P", f"T|{phase}", T, key, energy, "R454B", root="first", errors="raise")
    np.testing.assert_allclose(found, p, rtol=1e-6)


def test_a_bend_between_two_rows_of_the_table_has_three_answers():
    T, Q = np.linspace(346.701, 346.8, 9), 0.76
    D = PropsSI("D", "T", T, "Q", Q, "R452C.mix")
    assert (np.diff(D) < 0).any()  # the line turns back here, and rises on both sides
    ends = [PropsSI("T", "D", D[1:-1], "Q", Q, "R452C.mix", root=k) for k in ("first", "last")]
    assert (ends[1] - ends[0] > 0.05).all()
