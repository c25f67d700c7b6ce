"""The outputs of a mixture: against CoolProp in one phase, and by identities in several."""

import itertools

import numpy as np
import pytest
from CoolProp import CoolProp
from frostprop import Fluid, Mixture, PropsSI, StateError, StateWarning
from numpy.testing import assert_allclose, assert_array_equal

BLEND = "R32[0.4]&R125[0.2]&R1234yf[0.4]"
GAS = "Methane[0.85]&Ethane[0.07]&n-Propane[0.03]&Nitrogen[0.03]&CarbonDioxide[0.02]"
COOLER = "Nitrogen[0.3]&Methane[0.25]&Ethane[0.15]&n-Propane[0.15]&IsoButane[0.15]"
AZEOTROPE = "CarbonDioxide[0.67]&Ethane[0.33]"
# A mixture, T and P.
ONE_PHASE = [(BLEND, 260, 3e6), (BLEND, 330, 1e6), (GAS, 280, 8e6), (f"GERG2008::{GAS}", 280, 8e6)]
# A mixture, and a pair of inputs.
TWO_PHASES = [
    (BLEND, "P", 8e5, "Q", 0.3),
    (GAS, "P", 4e6, "Q", 0.8),
    (AZEOTROPE, "T", 250, "Q", 0.5),
    ("Methane[0.7]&Ethane[0]&n-Propane[0.3]", "P", 2e6, "Q", 0.5),
]
TWO_LIQUIDS = ("Nitrogen[0.6]&Ethane[0.4]", "P", 3e6, "T", 110)
THREE_LIQUIDS = (COOLER, "P", 1e6, "T", 90)
THREE_PHASES = ("Nitrogen[0.6]&Ethane[0.4]", "T", 110, "Dmolar", 8000)
SPLIT = [*TWO_PHASES, TWO_LIQUIDS, THREE_LIQUIDS, THREE_PHASES]
PREFIXES = ("liquid.", "liquid2.", "liquid3.", "vapor.")


def each_component(key, name):
    return [f"{key}[{i}]" for i in range(name.count("&") + 1)]


def phases_of(name, *inputs):
    """The prefixes of the phases that a state has."""
    shares = PropsSI([f"{k}phase_fraction" for k in PREFIXES], *inputs, name, errors="ignore")
    return [prefix for prefix, share in zip(PREFIXES, shares, strict=True) if share >= 0]


@pytest.mark.parametrize(("name", "T", "p"), ONE_PHASE)
def test_one_phase_agrees_with_coolprop(name, T, p):
    exact = """P Hmass Umolar Cpmass Cvmolar A Z Tau Delta Cp0molar isothermal_compressibility PIP
        isobaric_expansion_coefficient isentropic_expansion_coefficient Bvirial dBvirial_dT alphar
        fundamental_derivative_of_gas_dynamics Hmolar_residual Smolar_residual Hmass_idealgas M
        dalphar_dtau_constdelta dalphar_ddelta_consttau T_reducing rhomolar_reducing Tmax pmax
        d(Hmass)/d(P)|T d(d(Dmolar)/d(P)|Smolar)/d(T)|Dmass Phase"""
    # CoolProp scales ln x with each component's gas constant, and takes C at a finite density.
    close = "Smass Gmolar Helmholtzmass alpha0 Smolar_idealgas Cvirial"
    rho = PropsSI("Dmolar", "T", T, "P", p, name)
    for keys, tolerance in (exact.split(), 1e-9), (close.split(), 2e-5):
        expected = [CoolProp.PropsSI(key, "T", T, "Dmolar", rho, name) for key in keys]
        assert_allclose(PropsSI(keys, "T", T, "Dmolar", rho, name), expected, rtol=tolerance)


@pytest.mark.parametrize(("name", "T", "p"), ONE_PHASE[:3])
def test_fugacities_agree_with_coolprop(name, T, p):
    fluid = Fluid(name)
    theirs = CoolProp.AbstractState("HEOS", "&".join(fluid.components))
    theirs.set_mole_fractions(list(fluid.composition.values()))
    theirs.update(CoolProp.PT_INPUTS, p, T)
    for key, tolerance in (
        ("fugacity", 1e-8),
        ("fugacity_coefficient", 1e-8),
        ("chemical_potential", 1e-4),
    ):
        expected = [getattr(theirs, key)(i) for i in range(len(fluid.components))]
        assert_allclose(
            PropsSI(each_component(key, name), "T", T, "P", p, name), expected, rtol=tolerance
        )


@pytest.mark.parametrize("state", SPLIT)
def test_the_whole_is_the_sum_of_its_phases(state):
    name, *inputs = state
    prefixes = phases_of(*state)
    liquids = {TWO_LIQUIDS: 2, THREE_LIQUIDS: 3, THREE_PHASES: 2}.get(state, 1)
    has_vapour = state not in (TWO_LIQUIDS, THREE_LIQUIDS)
    assert prefixes == [*PREFIXES[:liquids], *["vapor."] * has_vapour]

    def of_phases(key):
        return PropsSI([prefix + key for prefix in prefixes], *inputs, name)

    share = of_phases("phase_fraction")
    for key in [
        "Hmolar",
        "Smolar",
        "Umolar",
        "Gmolar",
        "M",
        "Z",
        "Q",
        *each_component("mole_fraction", name),
    ]:
        assert share @ of_phases(key) == pytest.approx(PropsSI(key, *inputs, name), rel=1e-9), key
    by_mass = share * of_phases("M") / PropsSI("M", name)
    for key in ["H", "S", "Qmass", *each_component("mass_fraction", name)]:
        assert by_mass @ of_phases(key) == pytest.approx(PropsSI(key, *inputs, name), rel=1e-9), key
    for key in each_component("fugacity", name):
        assert_allclose(of_phases(key), PropsSI(key, *inputs, name), rtol=1e-8)
    assert PropsSI("phase_count", *inputs, name) == len(prefixes)
    assert PropsSI("Phase", *inputs, name) == (10 if len(prefixes) == 3 else 6)
    assert list(of_phases("Phase")) == [5 * (prefix == "vapor.") for prefix in prefixes]


@pytest.mark.parametrize("state", SPLIT)
def test_a_state_that_is_read_again_finds_its_phases(state):
    name, key1, value1, key2, value2 = state
    keys = ["H", "S", "Qmass", "Phase", "liquid.Dmolar", "liquid.mole_fraction[0]", "d(P)/d(T)|D"]
    solved = Fluid(name).state(**{key1: value1, key2: value2})
    assert_allclose([solved[key] for key in keys], PropsSI(keys, *state[1:], name), rtol=1e-8)


def test_two_liquids_are_told_from_a_bubble_point():
    liquids, bubble = Fluid(TWO_LIQUIDS[0]).state(P=3e6, T=110), Fluid(BLEND).state(P=1e6, Q=0)
    assert liquids["Q"] == bubble["Q"] == 0
    assert bubble["C"] == pytest.approx(bubble["liquid.C"], rel=1e-10)
    with pytest.raises(StateError, match="undefined for a two-phase state"):
        liquids["C"]
    with pytest.raises(StateError, match="no such phase"):
        liquids["vapor.D"]


@pytest.mark.parametrize("reference", ["default", "IIR"])
@pytest.mark.parametrize("inputs", [("P", 8e5, "Q", 0.3), ("P", 8e5, "T", 330)])
def test_the_chemical_potentials_sum_to_the_gibbs_energy(inputs, reference):
    fluid = Fluid(BLEND, reference=reference)
    x, mu = (
        PropsSI(each_component(key, BLEND), *inputs, fluid)
        for key in ("mole_fraction", "chemical_potential")
    )
    assert x @ mu == pytest.approx(PropsSI("Gmolar", *inputs, fluid), rel=1e-9)


def test_the_iir_reference_state_holds_for_outputs_and_inputs():
    fluid = Fluid(BLEND, reference="IIR")
    assert_allclose(PropsSI(["H", "S", "liquid.H"], "T", 273.15, "Q", 0, fluid), [2e5, 1e3, 2e5])
    for key, Q in itertools.product(["H", "Hmolar", "S", "Smolar", "U"], [0.2, 0.9]):
        value = PropsSI(key, "P", 1e6, "Q", Q, fluid)
        assert PropsSI("Q", "P", 1e6, key, value, fluid) == pytest.approx(Q, rel=1e-9)


def test_the_quality_by_mass():
    # CoolProp 8.1 has 0.48278.
    by_mass = PropsSI("Qmass", "P", 1e6, "Q", 0.5, "R407C.mix")
    assert by_mass == pytest.approx(0.48278, abs=5e-6)
    assert PropsSI("Q", "P", 1e6, "Qmass", by_mass, "R407C.mix") == pytest.approx(0.5, rel=1e-10)
    assert PropsSI("Qmass", "P", 1e6, "T", 350, "R407C.mix") == -1


def test_the_glide():
    p = np.array([2e5, 1e6, 3e6])
    bubble, dew = (PropsSI("T", "P", p, "Q", Q, BLEND) for Q in (0, 1))
    assert_allclose(PropsSI("glide", "P", p, "T", 350, BLEND), dew - bubble, rtol=1e-9)
    with pytest.raises(StateError, match=r"not just one bubble point.*critical point is at"):
        PropsSI("glide", "P", 9e6, "T", 350, BLEND)


def test_the_critical_point_is_coolprops():
    keys = ["Tcrit", "pcrit", "rhomolar_critical"]
    expected = [CoolProp.PropsSI(key, "R410A.mix") for key in keys]
    assert_allclose([PropsSI(key, "R410A.mix") for key in keys], expected, rtol=1e-5)


def difference(name, of, by, held, state, step=1e-5):
    """A central difference of `of`, with `held` at its value in the state."""
    middle, fixed = PropsSI([by, held], *state, name)
    ends = PropsSI(of, by, middle * np.array([1 - step, 1 + step]), held, fixed, name)
    return (ends[1] - ends[0]) / (2 * step * middle)


@pytest.mark.parametrize("state", [*SPLIT, (GAS, "T", 280, "P", 8e6)])
def test_derivatives_agree_with_differences(state):
    name, *inputs = state
    for of in "P", "H", "Smolar", "G", "Helmholtzmass", "Z", "d(U)/d(T)|D", "d(P)/d(T)|D":
        for by, held in ("T", "D"), ("D", "T"):
            key = f"d({of})/d({by})|{held}"
            scale = abs(PropsSI(of, *inputs, name) / PropsSI(by, *inputs, name))
            expected = difference(name, of, by, held, inputs)
            assert PropsSI(key, *inputs, name) == pytest.approx(
                expected, rel=1e-5, abs=1e-6 * scale
            ), key


@pytest.mark.parametrize("state", TWO_PHASES)
@pytest.mark.parametrize("Q", [0, 0.4, 1])
def test_derivatives_along_a_line_of_quality_agree_with_differences(state, Q):
    name, by, value = state[:3]
    inputs = by, value, "Q", Q
    other = "T" if by == "P" else "P"
    for of in [
        other,
        "Dmolar",
        "H",
        f"d({other})/d({by})|sigma",
        f"d(D)/d({by})|sigma",
        *["C", "A"] * (Q != 0.4),
    ]:
        key = f"d({of})/d({by})|sigma"
        expected = difference(name, of, by, "Q", inputs)
        assert PropsSI(key, *inputs, name) == pytest.approx(expected, rel=1e-5), key


def test_derivatives_of_two_phases_end_just_short_of_the_critical_point():
    name = "R454B.mix"
    T, rho = PropsSI("Tcrit", name), PropsSI("rhocrit", name)
    first, second = "d(U)/d(T)|D", "d(d(U)/d(T)|D)/d(T)|D"
    for key, of, gap in (first, "U", 1e-6), (second, first, 1e-4):
        inputs = "T", T * (1 - gap), "D", rho
        expected = difference(name, of, "T", "D", inputs, step=gap / 300)
        assert PropsSI(key, *inputs, name) == pytest.approx(expected, rel=1e-4)
    with pytest.raises(StateError, match="very near a critical point"):
        PropsSI(second, "T", T * (1 - 1e-6), "D", rho, name)


def test_at_a_bubble_point_derivatives_are_the_liquids_unless_two_phases_are_imposed():
    key, p = "d(D)/d(H)|P", 1e6
    outside = PropsSI(key, "P", p, "T|liquid", PropsSI("T", "P", p, "Q", 0, BLEND), BLEND)
    assert PropsSI(key, "P", p, "Q", 0, BLEND) == pytest.approx(outside, rel=1e-8)
    inside = PropsSI(key, "P", p, "Q", 1e-9, BLEND)
    assert PropsSI(key, "P|twophase", p, "Q", 0, BLEND) == pytest.approx(inside, rel=1e-6)


def test_a_phase_is_a_saturated_state_of_its_own_composition():
    inputs = "P", 8e5, "Q", 0.3
    keys = [
        "T",
        "D",
        "H",
        "C",
        "V",
        "L",
        "glide",
        "Tmax",
        "fugacity_coefficient[1]",
        "d(D)/d(T)|sigma",
    ]
    for prefix, Q in ("liquid.", 0), ("vapor.", 1):
        x = PropsSI(each_component(prefix + "mole_fraction", BLEND), *inputs, BLEND)
        alone = Mixture(dict(zip(Fluid(BLEND).components, x, strict=True)))
        expected = PropsSI(keys, "P", 8e5, "Q", Q, alone)
        assert_allclose(
            PropsSI([prefix + key for key in keys], *inputs, BLEND), expected, rtol=1e-8
        )


MIXED_KEYS = ["D", "Hmolar", "C", "V", "L", "Phase", "Qmass", "M", "Tmax", "d(P)/d(T)|D", "vapor.D"]
MIXED_KEYS += ["fugacity[0]", "mass_fraction[1]", "liquid.mole_fraction[1]"]


@pytest.mark.parametrize("basis", ["mole", "mass"])
def test_each_row_of_fractions_gives_what_its_own_mixture_gives(basis):
    x = np.linspace(0, 1, 11)
    h = np.resize([2e5, 3.2e5, 5.6e5], x.size)
    rows = Mixture({"R32": x, "R1234yf": 1 - x}, basis=basis)
    found = PropsSI(MIXED_KEYS, "P", 1e6, "H", h, rows, errors="ignore")
    for k in range(x.size):
        one = Mixture({"R32": x[k], "R1234yf": 1 - x[k]}, basis=basis)
        count = len(MIXED_KEYS) - 3 * (x[k] in (0, 1))  # a pure fluid has but one component
        expected = PropsSI(MIXED_KEYS[:count], "P", 1e6, "H", h[k], one, errors="ignore")
        assert_allclose(found[k, :count], expected, rtol=1e-9)
    assert found[0, -3] == found[-1, -2] == 0
    assert found[0, -2] == 1


def test_outputs_do_not_depend_on_neighbours_or_on_each_other():
    T = np.random.default_rng(1).uniform(80, 300, 150)
    keys = [*MIXED_KEYS, "liquid2.H", "d(d(P)/d(T)|D)/d(T)|D"]
    together = PropsSI(keys, "T", T, "P", 5e5, COOLER, errors="ignore")
    assert set(together[:, keys.index("Phase")]) >= {5, 6, 10}
    for k, key in enumerate(keys):
        alone = PropsSI(key, "T", T[::-7], "P", 5e5, COOLER, errors="ignore")
        assert_array_equal(alone, together[::-7, k], err_msg=key)


@pytest.mark.parametrize("name", ["R32", "IF97::Water", "R407C"])
def test_a_fluid_that_is_no_mixture_has_the_keys_of_phases(name):
    keys = ["T", "Dmolar", "H", "C", "V", "d(D)/d(P)|T"]
    bubble, dew = (PropsSI(keys, "P", 1e6, "Q", Q, name) for Q in (0, 1))
    inputs = "P", 1e6, "Qmass", 0.3
    assert_allclose(PropsSI([f"liquid.{key}" for key in keys], *inputs, name), bubble, rtol=1e-10)
    assert_allclose(PropsSI([f"vapor.{key}" for key in keys], *inputs, name), dew, rtol=1e-10)
    expected = {
        "Qmass": 0.3,
        "liquid.phase_fraction": 0.7,
        "phase_count": 2,
        "glide": dew[0] - bubble[0],
        "vapor.mole_fraction[0]": 1,
        "chemical_potential[0]": PropsSI("Gmolar", *inputs, name),
        "liquid.Phase": 0,
        "vapor.Phase": 5,
    }
    assert_allclose(PropsSI(list(expected), *inputs, name), list(expected.values()), atol=1e-12)


def test_a_model_with_no_saturated_density_still_has_a_quality_by_mass():
    found = PropsSI(
        ["Qmass", "vapor.phase_fraction", "vapor.Phase"], "T", 2.5, "Qmass", 1, "Gibbons::Helium3"
    )
    assert list(found) == [1, 1, 5]


@pytest.mark.parametrize(
    ("key", "inputs", "name", "message"),
    [
        (
            "fugacity",
            ("T", 300, "P", 1e5),
            BLEND,
            r"index.*\[0\] is R32, \[1\] is R125, \[2\] is R1234yf",
        ),
        (
            "mole_fraction[3]",
            ("T", 300, "P", 1e5),
            BLEND,
            r"mole_fraction\[3\]: the key needs the index",
        ),
        ("mole_fraction[1]", ("T", 300, "P", 1e5), "R32", "the key needs the index"),
        ("liquid.D", ("T", 300, "P", 1e5), BLEND, "only at saturation.*which is one phase"),
        ("liquid.D", ("T", 300, "P", 1e5), "R32", "only at saturation"),
        ("liquid2.D", ("T", 280, "Q", 0.5), BLEND, "no such phase"),
        ("vapor.D", ("T", 300, "Q", 0), "INCOMP::Water", "no such phase"),
        ("A", ("T", 280, "Q", 0.5), BLEND, r"two-phase state.*as in liquid\.A"),
        ("V", ("T", 280, "Q", 0.5), BLEND, "two-phase state"),
        ("d(C)/d(T)|D", ("T", 280, "Q", 0.5), BLEND, "two-phase state"),
        ("d(P)/d(T)|sigma", ("T", 300, "P", 1e5), BLEND, "only at saturation"),
        ("I", ("T", 280, "Q", 0), BLEND, "no mixture has a model for this output"),
        ("glide", ("T", 400, "P", 9e6), "R32", "not just one bubble point"),
        (
            "D",
            ("T", 900, "P", 1e5),
            f"GERG2008::{GAS}",
            r"above.*range is 60 K to 700 K.*70000000 Pa",
        ),
        ("D", ("T", 400, "Q", 0.5), BLEND, "critical point is at"),
        ("D", ("T", 225, "Q", 1), GAS, r"\(1\) T = 225 K.*\(2\) T = 225 K.*option root"),
        ("D", ("T", 90, "Q", 0.5), COOLER, "second liquid.*pair without Q"),
    ],
)
def test_a_refusal_names_its_cause(key, inputs, name, message):
    with pytest.raises(StateError, match=message):
        PropsSI(key, *inputs, name)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ((70, 30), r"R32\[70\]&R125\[30\].*sum to 100.*per cent"),
        ((1.1, -0.1), "fraction of R125 is -0.1"),
        ((0.5, 0.502), "sum to 1.002, which is not within 0.001"),
        ((0, 0), "sum to 0"),
        ((np.inf, 0), "sum to inf"),
    ],
)
def test_a_row_of_bad_fractions_fails_alone(row, message):
    mixture = Mixture({"R32": [0.5005, row[0]], "R125": [0.5005, row[1]]})
    with pytest.warns(StateWarning, match=message):
        found = PropsSI("D", "T", 300, "P", 1e5, mixture)
    expected = PropsSI("D", "T", 300, "P", 1e5, "R32[0.5]&R125[0.5]")
    assert_allclose(found, [expected, np.nan], rtol=1e-12)


@pytest.mark.parametrize(
    "key",
    [
        "D[0]",
        "fugacity[]",
        "fugacity[-1]",
        "fugacity[63]",
        "fugacity[99999999999]",
        "fugacity[0",
        "liquid.",
        "liquid.vapor.D",
        "liquid.T|gas",
        "d(liquid.H)/d(T)|P",
        "d(glide)/d(T)|P",
        "d(fugacity[0])/d(T)|P",
    ],
)
def test_malformed_keys_are_unknown(key):
    with pytest.raises(ValueError, match="unknown key"):
        PropsSI(key, "T", 300, "P", 1e5, BLEND)


def test_a_phase_cannot_give_an_input():
    with pytest.raises(ValueError, match="input pair"):
        PropsSI("D", "liquid.T", 300, "P", 1e5, BLEND)
