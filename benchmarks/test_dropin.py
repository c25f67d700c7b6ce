"""frostprop.CoolProp beside CoolProp: single calls, and whole runs of packages that use it."""

import sys
import time
from pathlib import Path

import CoolProp.CoolProp as theirs
import frostprop.CoolProp as ours
import numpy as np
import pytest
from numpy.testing import assert_allclose
from workload import workload

sys.path += [str(Path(__file__).parents[1] / "tests" / name) for name in ("support", "coolprop")]
import clients
from test_clients import same_cycle, same_isolines

FLUIDS = ["R32", "R125", "ParaHydrogen", "Helium"]


def updates(module, fluid, pair, output, inputs):
    state, number = module.AbstractState("HEOS", fluid), getattr(module, pair)
    update, read = state.update, getattr(state, output)

    def run():
        values = []
        for first, second in inputs:
            update(number, first, second)
            values.append(read())
        return values

    return run


def pairs_of(states, keys, count):
    return list(zip(*(states[key][:count].tolist() for key in keys), strict=True))


@pytest.mark.parametrize("fluid", FLUIDS)
@pytest.mark.parametrize(
    ("pair", "keys", "read", "key", "target"),
    [
        ("PT_INPUTS", "PT", "rhomass", "D", 5),
        ("PT_INPUTS", "PT", "hmass", "H", 5),
        ("HmassP_INPUTS", "HP", "T", "T", 20),
    ],
)
def test_update_and_one_read(race, fluid, pair, keys, read, key, target):
    states = workload(fluid, keys)
    inputs = pairs_of(states, keys, 20_000)
    few = inputs[: 5000 if keys == "PT" else 1000]
    found, other = race(
        f"{fluid} update({pair}), {read}()",
        updates(ours, fluid, pair, read, inputs),
        updates(theirs, fluid, pair, read, few),
        states=(len(inputs), len(few)),
        target=target,
        rounds=5,
    )
    assert_allclose(found, states[key][: len(inputs)], rtol=1e-7)
    assert np.mean(np.abs(other / states[key][: len(few)] - 1) < 1e-5) > 0.95


def test_one_scalar_call(race):
    states = workload("R32", "PT")
    inputs = pairs_of(states, "PT", 20_000)
    found, _ = race(
        "R32 CoolProp.PropsSI, one call, (P, T)",
        lambda: [ours.PropsSI("D", "P", p, "T", T, "R32") for p, T in inputs],
        lambda: [theirs.PropsSI("D", "P", p, "T", T, "R32") for p, T in inputs[:300]],
        states=(len(inputs), 300),
        target=100,
    )
    assert_allclose(found, states["D"][: len(inputs)], rtol=1e-10)


@pytest.mark.benchmark(timer=time.perf_counter)
@pytest.mark.parametrize(
    ("package", "jobs", "same"),
    [
        ("TESPy", ["R32 cycle", "R123 cycle", "helium cycle"], same_cycle),
        ("fluprodia", ["R32 isolines", "helium isolines"], same_isolines),
    ],
)
def test_whole_run(race, package, jobs, same):
    found, other = race(
        f"{package}, a whole process with its imports",
        lambda: clients.run("frostprop", *jobs),
        lambda: clients.run("CoolProp", *jobs),
        rounds=1,
    )
    for job in jobs:
        same(found[job], other[job])
