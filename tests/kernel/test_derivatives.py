"""Derivatives, against finite differences: of the equations in 60 digits, and of CoolProp."""

import itertools

import numpy as np
import plain
import pytest
from CoolProp.CoolProp import PropsSI as coolprop
from frostprop import Fluid, PropsSI, StateError
from frostprop._catalog import catalog
from numpy.testing import assert_allclose, assert_array_equal

# The weights of a first and a second difference, on the points around a centre.
THREE_POINTS = np.array([[0, 2, 0], [-1, 0, 1], [2, -4, 2]]), 2
FIVE_POINTS = np.array([[0, 0, 12, 0, 0], [1, -8, 0, 8, -1], [-1, 16, -30, 16, -1]]), 12
TRANSPORT = ["V", "L", "Prandtl", "kinematic_viscosity", "thermal_diffusivity"]


class Differences:
    """The gradients and Hessians of what `evaluate` returns, around a point (a, b)."""

    def __init__(self, evaluate, a, b, steps, rule=FIVE_POINTS):
        weights, divisor = rule
        offsets = range(-(weights.shape[1] // 2), weights.shape[1] // 2 + 1)
        grid = [[evaluate(a + i * steps[0], b + j * steps[1]) for j in offsets] for i in offsets]
        self.table = {}
        for key in grid[0][0]:
            values = np.array([[point[key] for point in row] for row in grid])
            values = values - values[len(grid) // 2, len(grid) // 2]
            d = (weights @ values @ weights.T / divisor**2).astype(float)
            self.table[key] = np.array([d[1, 0], d[0, 1]]), d[[[2, 1], [1, 0]], [[0, 1], [1, 2]]]

    def expected(self, of, x, y):
        """Each first and second derivative of `of` as a function of x and y, by its key."""
        (slope, curvature), (by_x, of_x), (by_y, of_y) = (self.table[key] for key in (of, x, y))
        inverse = np.linalg.inv([by_x, by_y])
        first = slope @ inverse
        second = inverse.T @ (curvature - first[0] * of_x - first[1] * of_y) @ inverse
        tails = f"/d({x})|{y}", f"/d({y})|{x}"
        return {f"d({of}){tails[i]}": first[i] for i in (0, 1)}, {
            f"d(d({of}){tails[i]}){tails[j]}": second[i, j] for i in (0, 1) for j in (0, 1)
        }

    def check(self, state, outputs, pairs, rtol):
        """A tolerance for each order. A derivative that is nearly 0 is measured by its fellows."""
        for of, (x, y) in itertools.product(outputs, pairs):
            if of in (x, y):
                continue
            size = {key: np.abs(self.table[key][0]).sum() for key in (x, y)}
            for expected, tolerance in zip(self.expected(of, x, y), rtol, strict=True):
                per = {key: size[x] ** key.count(f"d({x})") for key in expected}
                per = {key: per[key] * size[y] ** key.count(f"d({y})") for key in expected}
                wanted = np.array([expected[key] * per[key] for key in expected])
                found = state[list(expected)] * np.array([*per.values()])
                atol = tolerance * np.abs(wanted).max()
                assert_allclose(found, wanted, rtol=0, atol=atol, err_msg=str(list(expected)))


def reader(props, keys, first, second, model):
    return lambda a, b: dict(
        zip(keys, np.ravel(props(keys, first, a, second, b, model)), strict=True)
    )


@pytest.mark.parametrize(
    ("model", "T", "P"),
    [
        ("HEOS::R32", 280, 3e6),
        ("HEOS::R32", 400, 10),  # so thin that only the series keeps the slopes by density
        ("HEOS::CarbonDioxide", 310, 8.5e6),
        ("HEOS::Water", 660, 25e6),
        ("HEOS::Ammonia", 420, 13e6),
        ("Helium", 0.3, 1e5),
        ("Helium", 1.8, 1e5),
        ("Helium", 2.5, 1e6),  # where two equations are blended
        ("HEOS::Helium3", 0.05, 1e5),
    ],
)
def test_one_phase_against_the_plain_equations(model, T, P):
    def evaluate(T, D):
        return plain.properties(model, T, D) | {"T": T, "D": D}

    state = Fluid(model).state(T=T, P=P)
    T, D = plain.mp.mpf(T), plain.mp.mpf(state.density)
    with plain.mp.workdps(60):  # these are differences of differences
        differences = Differences(evaluate, T, D, (T / 10**6, D / 10**6), THREE_POINTS)
    pairs = ["TD", "TP", "PS"] + (["PH", "DU"] if T > 1 else [])
    differences.check(state, [*"TPDHSU"], pairs, (1e-8, 1e-7))
    responses = ["C", "O", "A", "joule_thomson", "isothermal_compressibility"]
    differences.check(state, [*responses, "isobaric_expansion_coefficient"], pairs, (1e-7, 1e-4))


def test_a_thin_gas_keeps_the_digits_of_its_slopes_by_density():
    """They go over into the second virial coefficient."""
    T, p = 400.0, np.geomspace(1e-20, 1e-4, 9)
    B, slope, M, R = PropsSI(["Bvirial", "dBvirial_dT", "M", "gas_constant"], "T", T, "P", 1, "R32")
    assert_allclose(PropsSI("d(H)/d(P)|T", "T", T, "P", p, "R32"), (B - T * slope) / M, rtol=1e-10)
    assert_allclose(PropsSI("d(Z)/d(P)|T", "T", T, "P", p, "R32"), B / (R * T), rtol=1e-10)
    C = PropsSI("Cvirial", "T", T, "P", 1, "R32")
    curvatures = PropsSI(["d(d(P)/d(D)|T)/d(D)|T", "d(d(Z)/d(D)|T)/d(D)|T"], "T", T, "P", p, "R32")
    assert_allclose(curvatures / [2 * R * T * B / M**2, 2 * C / M**2], 1, rtol=1e-9)


IN_DOME = ["T", "P", "D", "H", "S", "U", "Q"]
DOME_PAIRS = ["TQ", "PQ", "PH", "TD", "DU", "PS", "SQ"]


@pytest.mark.parametrize(
    ("model", "T"),
    [("R32", 280), ("Water", 400), ("CO2", 295), ("Helium", 4), ("IF97::Water", 450)],
)
def test_two_phases_against_coolprop(model, T):
    def evaluate(T, Q):
        ends = [{key: coolprop(key, "T", T, "Q", end, model) for key in "PDHSU"} for end in (0, 1)]
        whole = {key: (1 - Q) * ends[0][key] + Q * ends[1][key] for key in "PHSU"}
        D = 1 / ((1 - Q) / ends[0]["D"] + Q / ends[1]["D"])
        whole |= {"latent_heat": ends[1]["H"] - ends[0]["H"], "void_fraction": Q * D / ends[1]["D"]}
        return whole | {"T": T, "Q": Q, "D": D, "I": coolprop("I", "T", T, "Q", 0, model)}

    outputs = [*IN_DOME, "latent_heat", "void_fraction"] + ["I"] * (model != "Helium")
    differences = Differences(evaluate, T, 0.3, (5e-4 * T, 1e-3))
    differences.check(Fluid(model).state(T=T, Q=0.3), outputs, DOME_PAIRS[:2], (1e-7, 1e-5))
    differences.check(Fluid(model).state(T=T, Q=0.3), [*"DHSUQ"], DOME_PAIRS[2:], (1e-7, 1e-5))


@pytest.mark.parametrize(
    ("model", "p"),
    [
        ("Air", 1e6),
        ("R407C", 1e6),
        ("Helium", 1e3),
        ("Helium3", 1e2),
        ("Hydrogen(ortho=0.3)", 2e5),
        ("IF97::Water", 20e6),
        ("R32[0.4]&R134a[0.6]", 1e6),
    ],
)
def test_two_phases_against_their_own_values(model, p):
    """Of the models that CoolProp lacks, or has with no two-phase states."""
    keys = [*IN_DOME, "Qmass", "void_fraction", "Z", "Helmholtzmass", "Hmolar", "Dmolar"]
    differences = Differences(reader(PropsSI, keys, "P", "Q", model), p, 0.4, (3e-3 * p, 3e-3))
    pairs = ["PQ", "TQ", "PH", ("P", "Qmass"), ("Dmolar", "Hmolar")]
    outputs = ["Dmolar", "S", "U", "void_fraction", "Z", "Helmholtzmass"]
    differences.check(Fluid(model).state(P=p, Q=0.4), outputs, pairs, (1e-6, 1e-4))
    differences.check(Fluid(model).state(P=p, Q=0.4), ["Q", "Qmass"], ["PH", "DU"], (1e-6, 1e-4))


@pytest.mark.parametrize("Q", [0, 1])
@pytest.mark.parametrize("model", ["R32", "R407C", "IF97::Water", "R32[0.4]&R134a[0.6]"])
def test_a_saturated_phase_is_followed_at_constant_quality(model, Q):
    p, (weights, divisor) = 1e6, FIVE_POINTS
    line = Fluid(model).state(P=p * (1 + 3e-3 * np.arange(-2, 3)), Q=Q)
    state = Fluid(model).state(P=p, Q=Q)
    for key in ["T", "D", "Z", "C", "A", "d(D)/d(H)|P", "V", "L"]:
        _, first, second = weights @ line[key] / divisor / (3e-3 * p) ** np.arange(3)
        assert state[f"d({key})/d(P)|Q"] == pytest.approx(first, rel=1e-7, abs=0), key
        if "|" not in key:
            assert state[f"d({key})/d(P)|sigma"] == state[f"d({key})/d(P)|Q"]
            assert state[f"d(d({key})/d(P)|Q)/d(P)|Q"] == pytest.approx(second, rel=1e-4, abs=0)
    inside = Fluid(model).state(P=p, Q=abs(Q - 1e-9))
    for key in "d(H)/d(Q)|P", "d(Q)/d(P)|H", "d(d(D)/d(P)|Q)/d(Q)|P":
        assert state[key] == pytest.approx(inside[key], rel=1e-5, abs=0), key
    with pytest.raises(StateError, match="at constant Q, but not by Q"):
        state["d(C)/d(Q)|P"]


def test_the_coldest_helium3_has_slopes_along_saturation():
    """Its vapour pressure is 1e-217 Pa."""
    T = 0.005
    p, heat, D = PropsSI(["P", "latent_heat", "D"], "T", T, "Q", 1, "Helium3")
    for Q in 0, 0.5, 1:
        assert_allclose(PropsSI("d(P)/d(T)|Q", "T", T, "Q", Q, "Helium3"), heat * D / T, rtol=1e-9)
    assert p < 1e-200
    assert np.isfinite(PropsSI("d(d(D)/d(T)|Q)/d(T)|Q", "T", T, "Q", [0, 1], "Helium3")).all()


@pytest.mark.parametrize("model", ["R32", "Water", "Helium"])
def test_second_derivatives_end_before_rounding_takes_over_at_the_critical_point(model):
    Tc, key = PropsSI("Tcrit", model), "d(d(P)/d(T)|Q)/d(T)|Q"
    T = Tc * (1 - np.array([2.04e-8, 2e-8, 1.96e-8]))
    slopes = PropsSI("d(P)/d(T)|Q", "T", T, "Q", 0.3, model)
    wanted = (slopes[2] - slopes[0]) / (T[2] - T[0])
    assert_allclose(PropsSI(key, "T", T[1], "Q", 0.3, model), wanted, rtol=1e-3)
    with pytest.raises(StateError, match="rounding hides how the phases move"):
        PropsSI(key, "T", Tc * (1 - 1e-10), "Q", 0.3, model)


@pytest.mark.parametrize("model", ["R32", "IF97::Water", "R32[0.4]&R134a[0.6]"])
def test_one_phase_has_a_constant_quality_that_cannot_be_held(model):
    state = Fluid(model).state(T=400, P=1e5)
    assert_array_equal(state[["d(Q)/d(H)|P", "d(d(Q)/d(H)|P)/d(P)|H"]], 0)
    for key in "d(T)/d(P)|Q", "d(H)/d(Q)|P", "d(void_fraction)/d(H)|P":
        with pytest.raises(StateError, match="only at saturation"):
            state[key]


@pytest.mark.parametrize(
    ("model", "T", "P"),
    [
        ("Water", 300, 1e6),
        ("Water", 655, 24e6),
        ("CO2", 310, 8.5e6),
        ("Nitrogen", 135, 4e6),
        ("R134a", 280, 1e5),
        ("Toluene", 350, 1e6),
        ("IF97::Water", 400, 1e6),
        ("IF97::Water", 700, 10e6),
    ],
)
def test_transport_against_coolprop(model, T, P):
    keys = ["T", "P", "D", "H", "V", "L", "Prandtl"]
    steps = (2e-5 * T, 2e-4 * P) if P > 20e6 or model == "CO2" else (1e-3 * T, 1e-2 * P)

    def theirs(keys, *arguments):
        return [coolprop(key, *arguments) for key in keys]

    first, second = ("P", P) if "IF97" in model else ("D", coolprop("D", "T", T, "P", P, model))
    if first == "D":  # no flash then adds its noise
        steps = 1e-4 * T, 1e-4 * second
    differences = Differences(reader(theirs, keys, "T", first, model), T, second, steps)
    state = Fluid(model).state(T=T, P=P)
    differences.check(state, keys[4:], ["TP", "TD", "PH"], (1e-5, 1e-3))


PURE = [name for name, entry in catalog().items() if entry["family"] in {"helmholtz", "mbwr"}]
BLENDS = [
    "R454B.mix",
    "R407C.mix",
    "Methane[0.8]&n-Butane[0.15]&Hydrogen[0.05]",
    "R503.mix",
]


@pytest.mark.parametrize("model", PURE + BLENDS)
def test_every_correlation_has_the_slopes_of_its_values(model):
    """The dual forms are a second copy of the formulas, and this holds them to the first."""
    rng = np.random.default_rng(3)
    T_min, T_max, p_max, Tc, pc = PropsSI(["Tmin", "Tmax", "pmax", "Tcrit", "pcrit"], model)
    T = np.append(T_min * (T_max / T_min) ** rng.random(96), Tc * rng.uniform(0.97, 1.1, 32))
    p = np.append(1e2 * (p_max / 1e2) ** rng.random(96) ** 0.5, pc * rng.uniform(0.7, 1.6, 32))
    D = PropsSI("D", "T", T, "P", p, model, errors="ignore")
    steps = np.array([[1e-5], [1e-6], [1e-7]])  # short ones serve where an enhancement sets in
    moves = steps * np.array([[0, 1, -1, 0, 0], [0, 0, 0, 1, -1]])[..., None, None]
    around = Fluid(model).state(T=T * (1 + moves[0]), D=D * (1 + moves[1]), errors="ignore")
    centre = Fluid(model).state(T=T, D=D, errors="ignore")
    one_phase = (around.Q < 0).all(axis=(0, 1))
    for key in "VL":
        slopes = f"d({key})/d(T)|D", f"d({key})/d(D)|T"
        assert_array_equal(np.isnan(centre[slopes[0]]), np.isnan(centre[key]))
        for of, size in (key, 1), (slopes[0], T), (slopes[1], D):
            values = around[of] * size
            for by, x, at in ("d(T)|D", T, 1), ("d(D)|T", D, 3):
                wanted = (values[at] - values[at + 1]) / (2 * steps)
                miss = np.abs(centre[f"d({of})/{by}"] * size * x - wanted)
                error = (miss / (np.abs(wanted) + np.abs(values[0]) + centre[key])).min(axis=0)
                compared = one_phase & np.isfinite(wanted).all(axis=0)
                assert error[compared].max(initial=0) < 1e-5, (of, by)


@pytest.mark.parametrize(
    "model", ["INCOMP::MEG-30%", "INCOMP::T66", "INCOMP::DowQ", "INCOMP::PNF2"]
)
def test_a_liquid_against_coolprop(model):
    def evaluate(T, p):
        theirs = {key: coolprop(key, "T", T, "P", p, model) for key in "DCVL"}
        ours = reader(PropsSI, [*"TPHSUG", "Helmholtzmass", *TRANSPORT[2:]], "T", "P", model)
        return theirs | ours(T, p)  # CoolProp's energies break Maxwell's relations

    differences = Differences(evaluate, 320.0, 5e6, (0.3, 1e6))
    outputs = [*"DHSUG", "Helmholtzmass", *TRANSPORT]
    differences.check(Fluid(model).state(T=320, P=5e6), outputs, ["TP", "PH", "PS"], (1e-6, 1e-4))
    slope = PropsSI("d(C)/d(T)|P", "T", 320, "P", 5e6, model)
    assert slope == pytest.approx(differences.table["C"][0][0] / 0.3, rel=1e-8)


def test_a_liquid_is_followed_along_its_vapour_pressure():
    model, T = "INCOMP::T66", 500 + 0.1 * np.arange(-2, 3)
    for key in "PDHV":
        slope = FIVE_POINTS[0][1] @ PropsSI(key, "T", T, "Q", 0, model) / 1.2
        assert_allclose(PropsSI(f"d({key})/d(T)|Q", "T", 500, "Q", 0, model), slope, rtol=1e-8)
    with pytest.raises(StateError, match="Q can only be held"):
        PropsSI("d(H)/d(Q)|T", "T", 500, "Q", 0, model)


def test_a_state_does_not_depend_on_its_neighbours():
    """Here they are thin, superfluid, blended, saturated and in the dome."""
    T = np.array([300, 1.5, 2.5, 1.5, 4, 1.2, 3, 10, 2.4])
    D = np.array([1e-6, 150, 160, 1, 50, 1e-3, 150, 80, 20])
    keys = ["d(H)/d(P)|S", "d(d(D)/d(H)|P)/d(P)|H", "d(d(C)/d(T)|D)/d(D)|T", "d(V)/d(T)|D"]
    together = PropsSI(keys, "T", T, "D", D, "Helium", errors="ignore")
    for k in range(T.size):
        alone = PropsSI(keys, "T", np.full(T.size, T[k]), "D", D[k], "Helium", errors="ignore")
        assert_array_equal(together[k], alone[0])


@pytest.mark.parametrize(
    ("key", "state", "message"),
    [
        ("d(V)/d(T)|D", ("T", 280, "Q", 0.5, "R32"), "undefined for a two-phase state"),
        ("d(L)/d(T)|P", ("T", 1.8, "P", 1e5, "Helium"), "He II has no ordinary conductivity"),
        ("d(V)/d(T)|P", ("T", 0.5, "P", 1e5, "Helium"), "viscosity|correlation"),
        ("d(H)/d(D)|Delta", ("T", 280, "Q", 0.5, "R32"), "undefined for a two-phase state"),
        ("d(H)/d(S)|S", ("T", 400, "P", 1e5, "R32"), "infinite or undefined"),
        ("d(latent_heat)/d(P)|Q", ("P", 1e6, "Q", 0, "R407C.mix"), "no derivatives of its"),
    ],
)
def test_refusals(key, state, message):
    with pytest.raises(StateError, match=message):
        PropsSI(key, *state)
