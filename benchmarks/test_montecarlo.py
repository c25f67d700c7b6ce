"""A Monte Carlo run beside the bare call, one thread and CoolProp; its memory; Dask's cost."""

import sys
import time

import pytest
from CoolProp import CoolProp
from frostprop import PropsSI, montecarlo
from scipy.stats import norm, uniform

SAMPLES = 2**22
INPUTS = {
    "Helium": {"T": norm(6, 0.02), "P": uniform(4e5, 1e4)},
    "MBWR::R32": {"T": norm(300, 1), "P": uniform(4e5, 1e4)},  # about the cheapest solve
}


def simulate(fluid="Helium", props=PropsSI, samples=SAMPLES, **options):
    def model(T, P):
        return {"D": props("D", "T", T, "P", P, fluid)}

    return montecarlo.run(model, INPUTS[fluid], samples=samples, seed=1, progress=False, **options)


@pytest.mark.parametrize("method", ["random", "sobol", "lhs"])
@pytest.mark.parametrize("fluid", INPUTS)
def test_overhead(race, fluid, method):
    T, P = (law.rvs(SAMPLES, random_state=k) for k, law in enumerate(INPUTS[fluid].values()))
    result, D = race(
        f"{fluid} run, {method}",
        lambda: simulate(fluid, method=method),
        lambda: PropsSI("D", "T", T, "P", P, fluid),
        states=(SAMPLES, SAMPLES),
        target=0.5,
        peer="the bare call",
        rounds=3,
    )
    assert result.mean["D"] == pytest.approx(D.mean(), abs=6 * D.std() / SAMPLES**0.5)


@pytest.mark.benchmark(timer=time.perf_counter)
def test_two_threads(race):
    samples = 2 * SAMPLES
    two, one = race(
        "Helium run on two threads",
        lambda: simulate(samples=samples, threads=2),
        lambda: simulate(samples=samples, threads=1),
        states=(samples, samples),
        target=1.7,
        peer="one thread",
        rounds=3,
    )
    assert (two.mean, two.std) == (one.mean, one.std)


def test_coolprop(race):
    few = 2**16
    ours, theirs = race(
        "Helium run, random",
        simulate,
        lambda: simulate(props=CoolProp.PropsSI, samples=few),
        states=(SAMPLES, few),
        rounds=3,
    )
    assert ours.mean["D"] == pytest.approx(theirs.mean["D"], abs=5 * theirs.mean_error["D"])


def test_dask_overhead(race):
    """The processor time of this process, which holds the client and the scheduler, for a task."""
    distributed = pytest.importorskip("distributed")
    samples, tasks = 128 * 65536, 128
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        remote, local = race(
            "Dask's client and scheduler, for a task",
            lambda: simulate(samples=samples, client=client),
            lambda: simulate(samples=samples),
            states=(tasks, tasks / 256),
            peer="the longest task",
            rounds=2,
            remark=lambda remote, local: "they keep this many workers busy",
        )
    assert (remote.mean, remote.std) == (local.mean, local.std)


if __name__ == "__main__":  # The whole run, too long for a benchmark: its time and peak memory.
    import resource

    start = time.perf_counter()
    print(simulate(samples=10**9))
    seconds, usage = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF)
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(f"{seconds:.0f} s, {usage.ru_utime + usage.ru_stime:.0f} s of CPU, {megabytes:.0f} MB")
