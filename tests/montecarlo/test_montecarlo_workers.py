"""A run on threads and on a Dask cluster: the same bits, Ctrl-C, progress and memory."""

import os
import signal
import threading
import time
import tracemalloc

import frostprop
import pytest
from frostprop import PropsSI, montecarlo
from frostprop.montecarlo import _loop
from scipy import stats
from scipy.stats import norm, uniform

pytestmark = pytest.mark.filterwarnings("ignore::frostprop.StateWarning")

# One state in a thousand is solid.
INPUTS = {"T": norm(70, 1.5), "P": stats.triang(0.5, 9e6, 2e6)}


def nitrogen():
    """A local function, which is pickled whole: a cluster's workers need not import this file."""
    return lambda T, P: {"D": PropsSI("D", "T", T, "P", P, "Nitrogen"), "cold": T < 68}


def bits(result):
    fields = dict(vars(result))
    curves = fields.pop("_curves", {})
    arrays = [*fields.pop("draws", {}).values(), *(x for curve in curves.values() for x in curve)]
    return repr(fields), [array.tobytes() for array in arrays]


@pytest.mark.parametrize(
    "options",
    [
        {"method": "random", "correlation": {("T", "P"): 0.3}},
        {"method": "sobol"},
        {"method": "lhs"},
        {"samples": 1e9, "atol": {"D": 1}},
    ],
    ids=str,
)
def test_any_number_of_threads_gives_the_same_bits(options):
    options = {"samples": 200_001, "seed": 7, **options}
    one, five = (montecarlo.run(nitrogen(), INPUTS, **options, threads=n) for n in (1, 5))
    assert one.failed
    assert bits(one) == bits(five)


def test_a_result_has_the_seed_that_repeats_it():
    first, other = (montecarlo.run(nitrogen(), INPUTS, samples=100) for _ in range(2))
    assert first.mean != other.mean
    assert bits(montecarlo.run(nitrogen(), INPUTS, samples=100, seed=first.seed)) == bits(first)


def test_threads_follow_set_num_threads_and_start_no_more(monkeypatch):
    started, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda t: (started.append(t), start(t)))
    former = frostprop.set_num_threads(3)
    try:
        montecarlo.run(nitrogen(), INPUTS, samples=2**21)
    finally:
        frostprop.set_num_threads(former)
    assert len(started) == 3
    assert not any(thread.is_alive() for thread in started)


@pytest.fixture
def interruptible():
    """A shell's background job starts out ignoring Ctrl-C."""
    former = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, former)


@pytest.mark.usefixtures("interruptible")
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_promptly_and_keeps_the_finished_part(threads):
    calls, sent = iter(range(10**9)), []

    def model(x):
        if next(calls) == 20:
            sent.append(time.monotonic())
            signal.raise_signal(signal.SIGINT)
        return {"x": x}

    with pytest.warns(RuntimeWarning, match="interrupted: the result holds"):
        result = montecarlo.run(model, {"x": norm(3, 1)}, samples=1e13, seed=1, threads=threads)
    assert time.monotonic() - sent[0] < 5
    assert result.stopped_by == "interrupt"
    assert "interrupted" in str(result)
    assert 10**5 < result.samples == result.histogram()[0].sum() < 10**8
    assert abs(result.mean["x"] - 3) < 4 * result.mean_error["x"]


def test_ctrl_c_before_anything_is_finished_is_raised():
    def model(x):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        montecarlo.run(model, {"x": norm()}, samples=100, threads=1)


def test_a_progress_bar_shows_only_on_long_runs_that_want_one(capsys, monkeypatch):
    def shown(**options):
        montecarlo.run(lambda x: {"x": x}, {"x": norm()}, samples=1000, **options)
        return capsys.readouterr().err

    monkeypatch.setattr("tqdm.tqdm.monitor_interval", 0)  # its thread would outlive the test
    monkeypatch.setattr(_loop, "_QUIET_SECONDS", 1000)
    assert shown(progress=True) == ""
    monkeypatch.setattr(_loop, "_QUIET_SECONDS", 0)
    assert "1.00k/1.00k" in shown(progress=True)
    assert shown() == ""
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert "100%" in shown()
    assert shown(progress=False) == ""


def test_memory_does_not_grow_with_the_samples():
    held = []

    def model(x):
        held.append(tracemalloc.get_traced_memory()[0])
        return {"x": x}

    tracemalloc.start()
    try:
        montecarlo.run(model, {"x": uniform()}, samples=1e7, threads=1)
    finally:
        tracemalloc.stop()
    assert max(held[-40:]) - max(held[10:50]) < 200_000


@pytest.fixture
def client(tmp_path):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            # Dask serves a health page even with no dashboard, by default on a fixed port.
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            worker_dashboard_address=None,
            local_directory=tmp_path,
            silence_logs=50,
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_a_cluster_gives_the_same_bits_though_it_loses_a_worker(client, tmp_path):
    """All the checks of a cluster are here, as one takes seconds to start."""
    model, log, lock = nitrogen(), tmp_path / "calls", threading.Lock()
    options = {"inputs": {"T": uniform(66, 4), "P": norm(1e6, 1e4)}, "samples": 4096, "seed": 3}
    remote = montecarlo.sensitivity(model, **options, client=client)
    assert bits(remote) == bits(montecarlo.sensitivity(model, **options))

    def meter(gas):
        return {"D": gas.state(T=288.15, P=5e6).density}

    analysis = montecarlo.Composition({"Methane": norm(95, 0.1), "Ethane": norm(5, 0.03)})
    options = {"inputs": {"gas": analysis}, "samples": 2048, "seed": 3}
    remote = montecarlo.run(meter, **options, client=client)
    assert bits(remote) == bits(montecarlo.run(meter, **options))
    for joint in (
        stats.multivariate_t([80, 1e6], [[1, 0], [0, 1e4]], df=9),
        montecarlo.Samples([[80, 1e6], [81, 2e6], [83, 3e6]]),
    ):
        options = {"inputs": {("T", "P"): joint}, "samples": 2048, "seed": 3}
        remote = montecarlo.run(model, **options, client=client)
        assert bits(remote) == bits(montecarlo.run(model, **options))
    with pytest.raises(montecarlo.ModelError, match="raised ZeroDivisionError"):
        montecarlo.run(lambda T, P: 1 / 0, INPUTS, samples=1e12, client=client)
    with pytest.raises(montecarlo.ModelError, match="cannot be pickled"):
        montecarlo.run(lambda T, P: {"T": T + lock.locked()}, INPUTS, samples=9, client=client)

    victim, survivor = client.run(os.getpid).values()

    def fatal(T, P):
        with log.open("a") as file:
            print(os.getpid(), file=file)
        if os.getpid() == victim and log.read_text().split().count(str(victim)) == 3:
            os.kill(victim, getattr(signal, "SIGKILL", signal.SIGTERM))
        return model(T, P)

    options = {"inputs": INPUTS, "samples": 4_000_000, "seed": 3}
    remote = montecarlo.run(fatal, **options, client=client)
    calls = log.read_text().split()
    assert calls.count(str(victim)) == 3
    assert calls[-1] != str(victim)
    assert str(survivor) in calls
    assert remote.failed
    assert bits(remote) == bits(montecarlo.run(model, **options))
