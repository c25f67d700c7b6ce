"""Humid air from 253 to 323 K and from 80 to 105 kPa, beside CoolProp's same call."""

import numpy as np
import pytest
from CoolProp import HumidAirProp
from frostprop import HAPropsSI, PropsSI
from workload import STATES

THEIR_STATES = 1000
CALLS = 20_000


@pytest.mark.parametrize(
    ("output", "pair", "target"),
    [("H", "TR", 120), ("B", "TR", 200), ("T", "HW", 800), ("D", "TR", None)],
)
def test_arrays(race, output, pair, target):
    T, P, R = np.random.default_rng(0).uniform([253, 8e4, 0.01], [323, 1.05e5, 1], (STATES, 3)).T
    given = {key: HAPropsSI(key, "T", T, "P", P, "R", R) for key in (*pair, "P")}
    every, few = (
        [part for key, column in given.items() for part in (key, column[:count])]
        for count in (STATES, THEIR_STATES)
    )
    ours, theirs = race(
        f"humid air ({', '.join(pair)}) to {output}",
        lambda: HAPropsSI(output, *every),
        lambda: HumidAirProp.HAPropsSI(output, *few),
        states=(STATES, THEIR_STATES),
        target=target,
        rounds=3,
    )
    agree = np.isclose(ours[:THEIR_STATES], theirs, 1e-6, 1e-3 if output == "H" else 0)
    ice_or_water = (output in "BD") & (ours[:THEIR_STATES] <= 273.16) & (theirs > 273.16)
    assert (agree | ice_or_water).all()
    assert np.isfinite(ours).all()


def test_a_scalar_call(race):
    race(
        "humid air (T, R) to H, one scalar call",
        lambda: [HAPropsSI("H", "T", 300.0, "P", 1e5, "R", 0.5) for _ in range(CALLS)],
        lambda: [PropsSI("D", "T", 300.0, "P", 1e5, "R32") for _ in range(CALLS)],
        states=(CALLS, CALLS),
        target=1 / 3,
        peer="our PropsSI",
    )
