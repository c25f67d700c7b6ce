"""He II beside CoolProp's ordinary helium, liquid helium-3 beside He II, and the warm fluid."""

import numpy as np
import pytest
from CoolProp import CoolProp
from frostprop import PropsSI
from numpy.testing import assert_allclose
from workload import STATES, workload

PEER = "CoolProp, 4-300 K"


@pytest.fixture(scope="module")
def he_ii():
    """T uniform from 0.8 to 2.1 K and P log-uniform from 0.05 to 25 bar, within both models."""
    rng, drawn = np.random.default_rng(1), STATES + STATES // 5
    T, p = rng.uniform(0.8, 2.1, drawn), np.exp(rng.uniform(np.log(5e3), np.log(25e5), drawn))
    inside = np.isfinite(PropsSI("roton_gap", "T", T, "P", p, "Landau::Helium", errors="ignore"))
    T, p = T[inside][:STATES], p[inside][:STATES]
    D, H, fountain = PropsSI(["D", "H", "fountain_coefficient"], "T", T, "P", p, "Helium").T.copy()
    return {"T": T, "P": p, "D": D, "H": H, "S": fountain / D}


@pytest.mark.parametrize(
    ("model", "pair", "output", "target", "tolerance"),
    [
        ("Landau::Helium", "PT", "S", 8, 1e-12),
        ("Helium", "PT", "D", 20, 1e-12),
        ("Helium", "PH", "T", 80, 1e-9),
    ],
)
def test_he_ii(race, he_ii, model, pair, output, target, tolerance):
    (a, b), count = pair, 10_000 if "T" in pair else 1000
    warm = {key: values[:count] for key, values in workload("Helium", pair).items()}
    ours, theirs = race(
        f"{model} in He II, ({a}, {b}) to {output}",
        lambda: PropsSI(output, a, he_ii[a], b, he_ii[b], model),
        lambda: CoolProp.PropsSI(output, a, warm[a], b, warm[b], "Helium"),
        states=(STATES, count),
        target=target,
        peer=PEER,
        rounds=3,
    )
    expected = he_ii[output]
    if model == "Landau::Helium":
        # Brooks and Donnelly (1977) give their entropy a mean error of 3.9 %.
        assert np.mean(np.abs(ours / expected - 1)) < 0.039
        inputs = zip(he_ii[a][:count].tolist(), he_ii[b][:count].tolist(), strict=True)
        expected = [PropsSI(output, a, x, b, y, model) for x, y in inputs]
    assert_allclose(ours[: len(expected)], expected, rtol=tolerance)
    assert np.mean(np.abs(theirs / warm[output] - 1) < 1e-5) > 0.95


@pytest.mark.parametrize(("pair", "output"), [("PT", "D"), ("PH", "T")])
def test_liquid_helium3(race, he_ii, pair, output):
    """T log-uniform from 5 mK to 2 K, and P from 0.25 to 29 bar."""
    (a, b), rng = pair, np.random.default_rng(1)
    T, p = (np.exp(rng.uniform(*np.log(ends), STATES)) for ends in ((0.005, 2), (25e3, 29e5)))
    D, H = PropsSI(["D", "H"], "T", T, "P", p, "Helium3").T.copy()
    states = {"T": T, "P": p, "D": D, "H": H}
    ours, theirs = race(
        f"Helium3 in the liquid, ({a}, {b}) to {output}",
        lambda: PropsSI(output, a, states[a], b, states[b], "Helium3"),
        lambda: PropsSI(output, a, he_ii[a], b, he_ii[b], "Helium"),
        states=(STATES, STATES),
        target=1,
        peer="Helium in He II",
        rounds=3,
    )
    assert_allclose(ours, states[output], rtol=1e-9)
    assert_allclose(theirs, he_ii[output], rtol=1e-9)


@pytest.mark.parametrize(("pair", "output"), [("TD", "P"), ("PT", "D"), ("PH", "T"), ("PS", "T")])
def test_above_4_K(race, pair, output):
    (a, b), states = pair, workload("Helium", pair)
    ours, theirs = race(
        f"Helium above 4 K, ({a}, {b}) to {output}",
        lambda: PropsSI(output, a, states[a], b, states[b], "Helium"),
        lambda: PropsSI(output, a, states[a], b, states[b], "HEOS::Helium"),
        states=(STATES, STATES),
        target=1,
        peer="HEOS::Helium",
    )
    assert_allclose(ours, theirs, rtol=1e-9)
