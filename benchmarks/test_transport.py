"""Density, cp, viscosity and conductivity in one call, beside CoolProp's same call."""

import numpy as np
import pytest
from CoolProp import CoolProp
from frostprop import PropsSI
from workload import workload

KEYS = ["D", "C", "V", "L"]
THEIR_STATES = 3000
TARGETS = dict.fromkeys(["Water", "CarbonDioxide", "Air"], 40)
# R143a is by corresponding states, which are solved for each state.
TARGETS |= dict.fromkeys(["Helium", "ParaHydrogen", "Nitrogen", "R125", "R143a"], 30)


@pytest.mark.parametrize("fluid", TARGETS)
def test_transport(race, fluid):
    p, T = (workload(fluid, "PT")[key] for key in "PT")
    single = PropsSI("Q", "P", p, "T", T, fluid) < 0  # a few states of air lie within its glide
    p, T = p[single], T[single]
    ours, theirs = race(
        f"{fluid} (P, T) to D, cp, V and L",
        lambda: PropsSI(KEYS, "P", p, "T", T, fluid),
        lambda: CoolProp.PropsSI(KEYS, "P", p[:THEIR_STATES], "T", T[:THEIR_STATES], fluid),
        states=(p.size, THEIR_STATES),
        target=TARGETS[fluid],
        rounds=3,
    )
    # docs/transport.md lists the few states at which helium departs from CoolProp.
    agree = np.abs(ours[:THEIR_STATES] / theirs - 1).max(axis=1) < 1e-3
    answered = np.isfinite(theirs).all(axis=1)  # CoolProp loses some corresponding states
    assert agree[answered].mean() > (0.97 if fluid == "Helium" else 0.999)
    assert (ours > 0).all()
