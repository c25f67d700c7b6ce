"""frostprop.CoolProp beside CoolProp: single calls, and whole runs of packages that use it."""

import sys
import time
import timeit
from pathlib import Path

import CoolProp.CoolProp as theirs
import dropin_calls
import frostprop.CoolProp as ours
import numpy as np
import pytest
from numpy.testing import assert_allclose
from workload import workload

from tools.docs.speed.digits import duration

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
        target=200,
    )
    assert_allclose(found, states["D"][: len(inputs)], rtol=1e-10)


@pytest.fixture(scope="module")
def names():
    """What the calls of dropin_calls see: ours, and CoolProp's."""
    for module in (ours, theirs):
        module.set_config_bool(module.OVERWRITE_BINARY_INTERACTION, True)
    yield [dropin_calls.names_for(module) for module in (ours, theirs)]
    for module in (ours, theirs):
        module.set_config_bool(module.OVERWRITE_BINARY_INTERACTION, False)
        module.set_reference_state("Krypton", "DEF")


def best_times(statement, names):
    """Seconds for one call: ours, and CoolProp's. They take turns, of some 0.2 ms each."""
    timers = [timeit.Timer(statement, timer=time.process_time, globals=each) for each in names]
    first = [min(timer.repeat(2, 1)) for timer in timers]
    counts = [
        1 if once > 2e-4 else int(2e-4 * 20 / timer.timeit(20)) + 1
        for once, timer in zip(first, timers, strict=True)
    ]
    turns = [
        [timer.timeit(count) / count for timer, count in zip(timers, counts, strict=True)]
        for _ in range(1 if max(first) > 5e-3 else 11)
    ]
    return np.min(turns, axis=0)


def report(figure, subject, times):
    """A line on all the calls, and a row for each that is slower than CoolProp's."""
    ratios = {call: peer / own for call, (own, peer) in times.items()}
    slower = [call for call, ratio in ratios.items() if ratio < 1]
    figure(
        f"Of {len(times)} {subject}, {len(times) - len(slower)} are no slower than CoolProp's. "
        f"The median is {np.median([*ratios.values()]):.1f} times as fast."
    )
    for call in slower:
        own, peer = map(duration, times[call])
        figure({"slower than CoolProp's": f"`{call}`", "frostprop": own, "CoolProp": peer})


def test_every_method(figure, names, record_property):
    """Each is called again and again, which is CoolProp's best case, and also after each update."""
    calls = dropin_calls.methods()
    for name in dropin_calls.LACKED_BY_COOLPROP:
        with pytest.raises((ValueError, TypeError)):
            eval(calls.pop(name), names[1])
    times = {name: best_times(call, names) for name, call in calls.items()}
    of_mixtures = {name for name, call in calls.items() if call.startswith(("blend.", "brine."))}
    first_reads = {
        f"update, {name}": best_times(f"{update}; {call}", names)
        for name, call in calls.items()
        if (update := dropin_calls.UPDATES.get(call.partition(".")[0]))
    }
    record_property("seconds", {k: list(v) for k, v in (times | first_reads).items()})
    pure = {name: found for name, found in times.items() if name not in of_mixtures}
    report(figure, "methods of a pure fluid's `AbstractState`, each called again", pure)
    report(figure, "such methods, each with an update before it", first_reads)
    report(
        figure, "methods that need a mixture or a brine", {k: times[k] for k in sorted(of_mixtures)}
    )


def test_every_function(figure, names, record_property):
    times = {name: best_times(call, names) for name, call in dropin_calls.functions().items()}
    record_property("seconds", {name: list(found) for name, found in times.items()})
    report(figure, "functions of the module", times)


@pytest.mark.parametrize(
    "call", ["gas.hmass()", "gas.first_partial_deriv(iDmass, iP, iHmass)", "gas.T_critical()"]
)
def test_a_value_that_is_read_again(race, names, call):
    timers = [timeit.Timer(call, globals=each) for each in names]
    race(
        f"{call.removeprefix('gas.').partition('(')[0]}(), read again",
        lambda: timers[0].timeit(20_000),
        lambda: timers[1].timeit(20_000),
        states=(20_000, 20_000),
        target=1,
        rounds=15,
    )
    assert eval(call, names[0]) == pytest.approx(eval(call, names[1]), rel=1e-9)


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
