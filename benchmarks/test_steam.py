"""IF97::Water beside CoolProp's array call, and beside seuif97, which takes a state at a time."""

import numpy as np
import pytest
import seuif97
from CoolProp import CoolProp
from frostprop import PropsSI
from numpy.testing import assert_allclose
from workload import STATES, workload

STEAM, FEW = "IF97::Water", 10_000
T_COOLPROP = 1073.15  # above it, CoolProp takes only (P, T)


def race_on_workload(race, pair, output, theirs, count, **options):
    (a, b), states = pair, workload(STEAM, pair)
    ours, found = race(
        f"{STEAM} ({a}, {b}) to {output}",
        lambda: PropsSI(output, a, states[a], b, states[b], STEAM),
        theirs,
        states=(STATES, count),
        rounds=3,
        **options,
    )
    assert_allclose(ours, states[output], rtol=1e-4)
    # The few others lie where two regions overlap.
    assert np.mean(np.isclose(ours, states[output], rtol=1e-9, atol=0)) > 0.9999
    return np.asarray(found)


@pytest.mark.parametrize(
    ("pair", "output", "target"),
    [("PT", "D", 20), ("PT", "H", 20), ("PH", "T", 50), ("PS", "T", None), ("HS", "T", None)],
)
def test_beside_coolprop(race, pair, output, target):
    (a, b), states = pair, workload(STEAM, pair)
    taken = np.flatnonzero((states["T"] < T_COOLPROP - 0.1) | (pair == "PT"))[:FEW]
    x, y = states[a][taken], states[b][taken]
    theirs = race_on_workload(
        race, pair, output, lambda: CoolProp.PropsSI(output, a, x, b, y, STEAM), FEW, target=target
    )
    assert np.mean(np.abs(theirs / states[output][taken] - 1) < 1e-4) > 0.95


@pytest.mark.parametrize(("pair", "output"), [("PT", "H"), ("PH", "T")])
def test_beside_seuif97(race, pair, output):
    states = workload(STEAM, pair)
    own_units = {"P": states["P"] / 1e6, "T": states["T"] - 273.15, "H": states["H"] / 1e3}
    function = getattr(seuif97, f"{pair}2{output}".lower())
    x, y = (own_units[key][:FEW].tolist() for key in pair)
    theirs = race_on_workload(
        race, pair, output, lambda: list(map(function, x, y)), FEW, target=3, peer="seuif97"
    )
    assert np.mean(np.abs(theirs - own_units[output][:FEW]) < 0.05) > 0.95
