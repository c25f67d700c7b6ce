"""Derivatives

Each is an output of an array call, beside the same call with cp. A first derivative may take twice
as long, and a second five times.
"""

from functools import lru_cache

import numpy as np
import pytest
from frostprop import PropsSI
from workload import workload

STATES = 100_000
FLUIDS = ["R32", "Water", "CarbonDioxide", "Helium"]
FIRST, SECOND = "d(D)/d(H)|P", "d(d(D)/d(H)|P)/d(P)|H"
GRADIENT = [FIRST, "d(D)/d(P)|H"]
HESSIAN = [*GRADIENT, "d(d(D)/d(H)|P)/d(H)|P", SECOND, "d(d(D)/d(P)|H)/d(P)|H"]
# Its outputs, and how many times as long as cp it may take.
CALLS = {
    "first": (FIRST, 2),
    "second": (SECOND, 5),
    "gradient": (GRADIENT, None),
    "Hessian": (HESSIAN, None),
}


@lru_cache(maxsize=1)
def inputs(fluid, region):
    rng = np.random.default_rng(1)
    if region == "(P, H)":
        states = workload(fluid, "PH", STATES)
        return "P", states["P"], "H", states["H"], fluid
    if region == "He II":
        return "P", rng.uniform(1e4, 2e6, STATES), "T", rng.uniform(0.8, 1.8, STATES), fluid
    T = rng.uniform(*PropsSI(["Tmin", "Tcrit"], fluid), STATES)
    return "T", T, "Q", rng.uniform(0, 1, STATES), fluid


def timed(race, call, keys, state, peer, most):
    found, _ = race(
        call,
        lambda: PropsSI(keys, *state, errors="ignore"),
        lambda: PropsSI(peer, *state, errors="ignore"),
        states=(STATES, STATES),
        target=most and 1 / most,
        peer="cp" if peer == "C" else peer,
    )
    return found


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize(
    ("fluid", "region"),
    [(fluid, region) for fluid in FLUIDS for region in ("(P, H)", "dome")] + [("Helium", "He II")],
)
def test_derivative(race, fluid, region, call):
    (keys, most), state = CALLS[call], inputs(fluid, region)
    found = timed(race, f"{fluid} {region}, {call}", keys, state, "C", most)
    assert np.isfinite(found).all()
    if call == "first":
        D, H = (PropsSI(key, *state)[:1000] for key in "DH")
        p = PropsSI("P", *state)[:1000]
        step = 1e-3
        ends = [PropsSI("D", "P", p, "H", H + x, fluid, errors="ignore") for x in (step, -step)]
        agree = np.abs((ends[0] - ends[1]) / (2 * step) - found[:1000]) < 1e-3 * np.abs(
            found[:1000]
        )
        assert agree[D > 0].mean() > 0.95


@pytest.mark.parametrize("fluid", FLUIDS)
@pytest.mark.parametrize(
    ("call", "key", "peer", "most"),
    [
        ("first of cp", "d(C)/d(P)|H", "C", 2),
        ("second of cp", "d(d(C)/d(P)|H)/d(H)|P", "C", 5),
        ("first of V", "d(V)/d(P)|H", "V", None),
        ("first of L", "d(L)/d(P)|H", "L", None),
    ],
)
def test_derivative_of_a_property_of_one_phase(race, fluid, call, key, peer, most):
    state = inputs(fluid, "(P, H)")
    found = timed(race, f"{fluid} (P, H), {call}", key, state, peer, most)
    assert (np.isfinite(found) == np.isfinite(PropsSI(peer, *state, errors="ignore"))).all()
