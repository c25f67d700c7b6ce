"""Water, CO2, air and every other fluid, beside CoolProp's equations."""

import time

import numpy as np
import pytest
import seuif97
from CoolProp import CoolProp
from frostprop import PropsSI
from numpy.testing import assert_allclose
from workload import STATES, workload

from tools.docs.speed.digits import rounded

OUTPUT = {"PT": "D", "PH": "T"}
TARGETS = dict.fromkeys(["Water", "CO2"], (70, 400))
TARGETS |= dict.fromkeys(["Air", "R410A", "Ammonia", "Propane"], (40, 300))
CASES = [(fluid, *call) for fluid in TARGETS for call in OUTPUT.items()]
CASES += [("Water", "PH", "D")]  # for the README's chart


def calls(fluid, pair, states, count, output=None):
    """Ours on all the states; CoolProp's on those of the first `count` that it answers."""
    (a, b), output = pair, output or OUTPUT[pair]
    first = CoolProp.PropsSI(output, a, states[a][:count], b, states[b][:count], fluid)
    x, y, expected = (states[key][:count][np.isfinite(first)] for key in (a, b, output))
    agrees = np.abs(first[np.isfinite(first)] / expected - 1) < 1e-5
    if fluid == "PropyleneGlycol":  # CoolProp's cold saturated states are wrong: see migration.md
        agrees |= states["T"][:count][np.isfinite(first)] < 330
    assert np.mean(agrees) > 0.95
    return (
        lambda: PropsSI(output, a, states[a], b, states[b], fluid),
        lambda: CoolProp.PropsSI(output, a, x, b, y, fluid),
        len(x),
    )


@pytest.mark.parametrize(("fluid", "pair", "output"), CASES)
def test_common_fluids(race, fluid, pair, output):
    states = workload(fluid, pair)
    ours, theirs, answered = calls(fluid, pair, states, 5000 if pair == "PT" else 1000, output)
    found, _ = race(
        f"{fluid} ({pair[0]}, {pair[1]}) to {output}",
        ours,
        theirs,
        states=(STATES, answered),
        target=TARGETS[fluid][pair == "PH"],
    )
    assert_allclose(found, states[output], rtol=1e-7)


def seconds(call):
    start = time.process_time()
    call()
    return time.process_time() - start


def rough_ratio(fluid, pair):
    count = 20_000
    states = workload(fluid, pair, count)
    ours, theirs, answered = calls(fluid, pair, states, 1000 if pair == "PT" else 200)
    assert_allclose(ours(), states[OUTPUT[pair]], rtol=1e-7)
    return seconds(theirs) / answered / (min(seconds(ours) for _ in range(3)) / count)


@pytest.mark.parametrize(("pair", "target"), [("PT", 25), ("PH", 120)])
def test_the_slowest_of_all(race, figure, pair, target):
    """Every fluid runs on fewer states. The one with the lowest ratio then runs the workload."""
    fluids = CoolProp.get_global_param_string("FluidsList").split(",")
    ratios = sorted((rough_ratio(fluid, pair), fluid) for fluid in fluids)
    lowest = ", ".join(f"{fluid} {rounded(ratio)}x" for ratio, fluid in ratios[:3])
    median = ratios[len(ratios) // 2][0]
    figure(
        {
            f"over {len(ratios)} fluids": f"({pair[0]}, {pair[1]})",
            "median": f"{rounded(median)}x",
            "lowest": lowest,
        }
    )
    fluid = ratios[0][1]
    states = workload(fluid, pair)
    ours, theirs, answered = calls(fluid, pair, states, 5000 if pair == "PT" else 1000)
    name = f"the slowest from ({pair[0]}, {pair[1]}): {fluid}"
    found, _ = race(name, ours, theirs, states=(STATES, answered), target=target)
    assert_allclose(found, states[OUTPUT[pair]], rtol=1e-7)


def test_exact_water_beside_seuif97(race):
    """Its call is scalar, in MPa, kJ/kg and Celsius, and gives IF97's unrefined temperature."""
    states = workload("Water", "PH")
    served = np.flatnonzero(states["T"][:100_000] < 1073.15)
    inputs = np.column_stack([states["P"][served] / 1e6, states["H"][served] / 1e3]).tolist()
    _, celsius = race(
        "Water (P, H) to T",
        lambda: PropsSI("T", "P", states["P"], "H", states["H"], "Water"),
        lambda: [seuif97.ph2t(p, h) for p, h in inputs],
        states=(STATES, len(inputs)),
        target=1,
        peer="seuif97",
    )
    assert np.median(np.abs(np.add(celsius, 273.15) - states["T"][served])) < 0.1


@pytest.mark.parametrize("root", [None, "first", "last"])
def test_water_beside_its_density_maximum(race, root):
    rng = np.random.default_rng(1)
    T, p = rng.uniform(273.2, 285, STATES), 1e5 * 100 ** rng.random(STATES)
    D, usual = PropsSI("D", "T", T, "P", p, "Water"), workload("Water", "PD")
    found, _ = race(
        f"Water (P, D) from 273 to 285 K, root={root}",
        lambda: PropsSI("T", "P", p, "D", D, "Water", root=root, errors="ignore"),
        lambda: PropsSI("T", "P", usual["P"], "D", usual["D"], "Water", errors="ignore"),
        states=(STATES, STATES),
        peer="its usual (P, D)",
    )
    answered = np.isfinite(found)
    assert answered.all() or root is None
    assert_allclose(PropsSI("D", "T", found[answered], "P", p[answered], "Water"), D[answered])
