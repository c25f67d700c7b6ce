"""Bad input gets an error or a NaN, with its cause, and harms no neighbour."""

import frostprop
import numpy as np
import pytest
from frostprop import Fluid, PropsSI, StateError, StateWarning
from numpy.testing import assert_array_equal
from round_trips import KEYS, MODELS, PAIRS, PSEUDO_PURE, THOROUGH

R32 = "MBWR::R32"
WILD = [np.nan, np.inf, -np.inf, 0.0, -0.0, -1.0, 1e308, -1e308, 5e-324, 1e-300, 1e30, 1e-30]


@pytest.mark.parametrize(
    ("inputs", "fluid", "message"),
    [
        (
            ("T", 100, "P", 1e5),
            R32,
            "T = 100 K, P = 100000 Pa: the temperature is below.*137 K to 400",
        ),
        (("T", 1e308, "P", 1e5), R32, "temperature is above.*extrapolate"),
        (("T", 10**400, "P", 1e5), R32, "infinite"),
        (("T", -1, "P", 1e5), R32, "temperature is below"),
        (("T", 300, "P", 0), R32, "pressure is below.*above 0"),
        (("T", 300, "P", 5e7), R32, "pressure is above.*40000000 Pa"),
        (("T", 300, "P", np.inf), R32, "infinite"),
        (("T", 300, "D", -1), R32, "density must be above zero"),
        (("T", 137, "Dmolar", 30500), R32, "pressure is above.*nearest state"),
        (("T", 300, "Q", 7), R32, "quality must be from 0 to 1"),
        (("T", 360, "Q", 0), R32, "above the critical point.*351.36"),
        (("P", 1, "Q", 0), R32, "below the lowest vapour pressure"),
        (("P", 1e5, "H", 1e7), R32, "temperature is above.*nearest state has P = 100000 Pa and H"),
        (("P", 1e5, "S", -1e4), R32, "temperature is below"),
        (("H", 1e6, "Q", 1), R32, "no state has these inputs"),
        (("T", 64, "P", 1e8), "Nitrogen", "solid; at this T it melts at"),
        (("P", 1e8, "H", -1e5), "Nitrogen", "solid"),
        (("T", 64, "D", 1000), "Nitrogen", "solid"),
        (("T", 1.8, "P", 1e5), "HEOS::Helium", "below.*2.1768 K"),
    ],
)
def test_a_scalar_raises_with_fluid_inputs_cause_and_range(inputs, fluid, message):
    with pytest.raises(StateError, match=f"{fluid} at .*{message}"):
        PropsSI("Z", *inputs, fluid)
    assert np.isnan(PropsSI("Z", *inputs, fluid, errors="ignore"))
    with pytest.warns(StateWarning, match=message):
        assert np.isnan(PropsSI("Z", inputs[0], [inputs[1]], *inputs[2:], fluid)).all()


def test_extrapolation_goes_only_up_and_not_for_ever():
    for inputs in [("T", 100, "P", 1e5), ("T", 1e6, "P", 1e5), ("T", 150, "P", 1e8)]:
        with pytest.raises(StateError):
            PropsSI("D", *inputs, R32, extrapolate=True)
    with pytest.raises(StateError, match="solid"):
        PropsSI("D", "T", 100, "P", 3e9, "Nitrogen", extrapolate=True)


def test_T_and_P_on_the_saturation_line_need_a_phase():
    p = PropsSI("P", "T", 250, "Q", 0, R32)
    with pytest.raises(StateError, match="saturation line"):
        PropsSI("D", "T", 250, "P", p, R32)
    for phase, Q in [("liquid", 0), ("gas", 1)]:
        found = Fluid(R32).state(T=250, P=p, phase=phase).density
        assert found == pytest.approx(PropsSI("D", "T", 250, "Q", Q, R32), rel=1e-11)


@pytest.mark.parametrize("key", ["C", "O", "A", "joule_thomson", "d(H)/d(T)|P", "d(C)/d(T)|D"])
def test_what_is_undefined_in_the_dome_fails_alone(key):
    with pytest.raises(StateError, match="two-phase"):
        PropsSI(key, "T", 250, "Q", 0.5, R32)
    with pytest.warns(StateWarning, match="1 of 3"):
        found = PropsSI(["D", key], "T", 250, "Q", [0, 0.5, 1], R32)
    assert np.isnan(found).tolist() == [[False, False], [False, True], [False, False]]


@pytest.mark.parametrize("model", [name for name in MODELS if name not in PSEUDO_PURE])
def test_what_diverges_at_the_critical_point_has_no_value_there(model):
    T, D = PropsSI(["Tcrit", "rhocrit"], model)
    for key in ("C", "d(H)/d(T)|P", "d(D)/d(P)|T", "d(C)/d(T)|D"):
        with pytest.raises(StateError, match="infinite or undefined"):
            PropsSI(key, "T", T, "D", D, model, extrapolate=True)  # two ranges end short of it
    keys = ["d(P)/d(D)|T", "d(P)/d(D)|S", "A"]
    flat, isentropic, sound = PropsSI(keys, "T", T, "D", D, model, extrapolate=True)
    assert (flat, isentropic) == (0, pytest.approx(sound**2, rel=1e-9))


def test_two_answers_advise_a_phase_only_where_one_decides():
    with pytest.raises(StateError, match=r"Q = .*, or impose a phase$"):
        PropsSI("P", "T", 100, "H", -73e3, "Nitrogen")
    for inputs in [("T", 300, "H", 311e3, "Nitrogen"), ("P", 1e5, "D", 146.83, "Helium")]:
        with pytest.raises(StateError, match=r"root, first or last; or use another pair$"):
            PropsSI("Z", *inputs)


@pytest.mark.parametrize(
    ("T", "p", "pair", "model"),
    [(150, 10, "PH", R32), (64, 5e3, "PS", "Nitrogen"), (2.0, 100, "TS", "Helium")],
)
def test_a_metastable_liquid_is_found_where_no_stable_state_has_its_inputs(T, p, pair, model):
    liquid = Fluid(model).state(T=T, P=p, phase="liquid")
    inputs = {key: liquid[key] for key in pair}
    with pytest.raises(StateError):
        Fluid(model).state(**inputs)
    found = Fluid(model).state(**inputs, phase="liquid")
    assert found[["T", "D"]] == pytest.approx([T, liquid.density], rel=1e-9)


def test_he_ii_under_tension_has_no_two_fluid_outputs():
    stretched = Fluid("Helium").state(T=1.8, D=125, phase="liquid")
    assert stretched.pressure < 0
    for key in ("superfluid_fraction", "normal_density", "second_sound", "gorter_mellink"):
        with pytest.raises(StateError, match="pressure is below"):
            stretched[key]


def test_one_warning_gives_the_count_and_the_first_cause():
    T = np.full((400, 500), 300.0)
    T[399, 499], T[2, 3], T[1, 1], T[200, 0] = 1e4, 1.0, np.nan, -1
    with pytest.warns(StateWarning, match=r"3 of 200000 .* \[2, 3\]: .* T = 1 K.*below") as caught:
        D = PropsSI("D", "T", T, "P", 1e5, R32)
    assert (len(caught), caught[0].filename, np.isnan(D).sum()) == (1, __file__, 4)
    with pytest.raises(StateError, match="3 of 200000"):
        PropsSI("D", "T", T, "P", 1e5, R32, errors="raise")


def test_nan_in_gives_nan_out_silently():
    assert np.isnan(PropsSI("D", "T", np.nan, "P", 1e5, R32))
    assert np.isnan(PropsSI(["P", "Tmax"], "T", [np.nan], "P", 1e5, R32, errors="raise")).all()
    assert np.isnan(Fluid(R32).state(T=np.nan, P=1e5).cp)


@pytest.mark.parametrize("model", [name for name in MODELS if name in THOROUGH])
@pytest.mark.parametrize("option", ["", "extrapolate", "|liquid", "|gas"])
def test_wild_values_harm_no_neighbour_and_give_no_false_state(model, option):
    Tc = PropsSI("Tcrit", model)
    good = dict(zip(KEYS, PropsSI(KEYS, "T", 0.9 * Tc, "Q", 0.9, model), strict=True))
    options = {"errors": "ignore", "extrapolate": option == "extrapolate"}
    for a, b in PAIRS:
        x, y = (grid.ravel() for grid in np.meshgrid([good[a], *WILD], [good[b], *WILD]))
        names = (a + option if "|" in option else a, b)
        mixed = [np.c_[wild, np.full(wild.size, good[k])].ravel() for wild, k in ((x, a), (y, b))]
        found = PropsSI(KEYS, names[0], mixed[0], names[1], mixed[1], model, **options)
        alone = PropsSI(KEYS, names[0], [good[a]], names[1], good[b], model, **options)
        assert_array_equal(found[1::2], np.repeat(alone, x.size, axis=0))
        answered = ~np.isnan(found[::2]).all(axis=1)
        assert np.isfinite(found[::2][answered]).all()
        assert (np.abs(np.c_[x, y][answered]) < 1e20).all(), (a, b)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (("D", "T", 300, "P", 1e5, "Nitrogn"), "unknown fluid 'Nitrogn'. Did you mean 'Nitrogen'"),
        (("D", "T", 300, "P", 1e5, "MBWR::Neon"), "unknown fluid"),
        (("D", "T", 300, "P", 1e5, "R32\0"), r"unknown fluid 'R32\\x00'"),
        (("D", "T", 300, "P", 1e5, "%s%n\udc80"), "unknown fluid '%s%n"),
        (("D", "T", 300, "P", 1e5, ""), "unknown fluid"),
        (("D", "T", 300, "P", 1e5, "R32" * 10**6), "unknown fluid 'R32R32"),
        (("D" * 10**6, "T", 300, "P", 1e5, R32), "unknown key 'DDD"),
        (("D", "T", 300, "P", 1e5, "NO2"), "unknown fluid 'NO2'. frostprop"),
        (("D", "T", 300, "P", 1e5, "oil"), "unknown fluid 'oil'. frostprop"),
        (("D", "T", 300, "P", 1e5, "MBWR::R134a"), "Did you mean 'R134a'"),
        (("temperature", "H", 3e5, "P", 1e5, R32), "Did you mean 'T'"),
        (("dmass", "T", 300, "P", 1e5, R32), "Did you mean 'Dmass'"),
        (("D", "t", 300, "P", 1e5, R32), "Did you mean 'T'"),
        (("d(H)/d(Phase)|P", "T", 300, "P", 1e5, R32), "A derivative is written"),
        (("D", "T|solid", 300, "P", 1e5, R32), "A phase is imposed"),
        (("D|gas", "T", 300, "P", 1e5, R32), "not on an output"),
        (("D", "T|gas", 300, "P|gas", 1e5, R32), "not an input pair"),
        (("D", "T", 300, "T", 300, R32), "not an input pair"),
        (("D", "H", [], "U", [], R32), "not an input pair"),
        (("D", "T", 300, "C", 300, R32), "not an input pair"),
        (("D", "T", [1, 2], "P", [1, 2, 3], R32), r"T \(2,\) and P \(3,\) do not broadcast"),
        (("D", "T", [1, [2, 3]], "P", 1e5, R32), "values of T do not form an array"),
        (("D", R32), "needs two inputs"),
    ],
)
def test_a_bad_call_is_a_short_ValueError(call, message):
    with pytest.raises(ValueError, match=message) as error:
        PropsSI(*call)
    assert not isinstance(error.value, StateError)
    assert len(str(error.value)) < 400


@pytest.mark.parametrize("T", [None, "300", 300j, [300, None], ["300"], np.datetime64("2020"), {}])
def test_what_is_no_real_number_is_a_TypeError(T):
    with pytest.raises(TypeError, match="T must be real numbers"):
        PropsSI("D", "T", T, "P", 1e5, R32)


def test_other_bad_arguments():
    for call in [("D", "T", 300, "P", 1e5), ("D", "T", 300, "P", 1e5, b"R32"), (1, R32)]:
        with pytest.raises(TypeError):
            PropsSI(*call)
    with pytest.raises(TypeError, match="two inputs"):
        Fluid(R32).state(T=300)
    with pytest.raises(ValueError, match="errors must be"):
        PropsSI("D", "T", 300, "P", 1e5, R32, errors="coerce")
    with pytest.raises(ValueError, match="from 1 to"):
        frostprop.set_num_threads(0)


def test_a_state_explains_a_missing_output_as_fully_as_a_call_does():
    with pytest.raises(StateError, match=r"from 0\.8 K"):
        Fluid("Helium").state(T=0.5, P=1e5)["V"]


def test_an_extrapolation_that_has_folded_over_is_refused():
    """Here the equation contracts on heating, and a far colder state has the same P and D."""
    with pytest.raises(StateError, match="not physical"):
        PropsSI("D", "T", 1053.2, "P", 188e6, "MBWR::R124", extrapolate=True)
