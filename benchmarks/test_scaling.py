"""frostprop beside itself: short and long arrays, hard states, threads, and the first call."""

import subprocess
import sys
import time
import tracemalloc

import frostprop
import numpy as np
import pytest
from frostprop import PropsSI
from numpy.testing import assert_allclose
from workload import STATES, workload

MODELS = ["MBWR::R32", "R32", "Helium"]
by_the_clock = pytest.mark.benchmark(timer=time.perf_counter)


def densities(model, pair, states):
    a, b = pair
    return lambda: PropsSI("D", a, states[a], b, states[b], model)


def in_pieces(model, pair, size, count):
    """A call that solves the workload's first states, `size` at a time; or as floats."""
    a, b = pair
    x, y = (workload(model, pair)[key][:count] for key in pair)
    split = (lambda v: list(v.reshape(-1, size))) if size else np.ndarray.tolist
    pieces = list(zip(split(x), split(y), strict=True))
    return lambda: [PropsSI("D", a, first, b, second, model) for first, second in pieces]


@pytest.mark.parametrize("pair", ["PT", "PH"])
@pytest.mark.parametrize("model", MODELS)
class TestSizes:
    def test_sixteen(self, race, model, pair):
        ours, scalars = race(
            f"{model} ({pair[0]}, {pair[1]}), arrays of 16",
            in_pieces(model, pair, 16, 32_000),
            in_pieces(model, pair, None, 32_000),
            states=(32_000, 32_000),
            peer="scalar calls",
            target=1,
        )
        assert_allclose(np.ravel(ours), scalars, rtol=1e-9)

    def test_a_thousand(self, race, model, pair):
        ours, whole = race(
            f"{model} ({pair[0]}, {pair[1]}), arrays of 1,000",
            in_pieces(model, pair, 1000, STATES),
            densities(model, pair, workload(model, pair)),
            states=(STATES, STATES),
            peer="a million",
            target=1 / 1.3,
        )
        assert (np.ravel(ours) == whole).all()

    def test_near_the_critical_point(self, race, model, pair):
        T, p = PropsSI(["Tcrit", "pcrit"], model)[:, None] * (
            np.random.default_rng(2).uniform(0.99, 1.01, (2, STATES))
        )
        D, h = PropsSI(["D", "H"], "T", T, "P", p, model).T.copy()
        found, _ = race(
            f"{model} ({pair[0]}, {pair[1]}), within 1% of critical",
            densities(model, pair, {"T": T, "P": p, "H": h}),
            densities(model, pair, workload(model, pair)),
            states=(STATES, STATES),
            peer="ordinary states",
            target=1 / 5,
            rounds=3,
        )
        assert_allclose(found, D, rtol=1e-8)


def test_a_hundred_million(race):
    """The inputs are one column and one row, so nearly all the memory is the output."""
    states = workload("MBWR::R32", "PT")
    T, p = states["T"][:10_000], states["P"][:10_000, None]
    peak = []

    def many():
        tracemalloc.start()
        D = PropsSI("D", "P", p, "T", T, "MBWR::R32")
        peak.append(tracemalloc.get_traced_memory()[1] - D.nbytes)
        tracemalloc.stop()
        return D.diagonal().copy()

    found, _ = race(
        "MBWR::R32 (P, T), 1e8 states",
        many,
        lambda: [
            PropsSI("D", "P", part, "T", T, "MBWR::R32") for part in p[:100].reshape(10, -1, 1)
        ],
        states=(10**8, 10**6),
        peer="1e5 states",
        rounds=1,
        remark=lambda *_: f"{max(peak) / 1e6:.1f} MB beside the output",
    )
    assert_allclose(found, states["D"][:10_000], rtol=1e-12)


@by_the_clock
@pytest.mark.parametrize("model", MODELS)
def test_two_threads(race, model):
    call = densities(model, "PH", workload(model, "PH"))
    two, one = race(
        f"{model} (P, H), two threads",
        lambda: frostprop.set_num_threads(2) and call(),
        lambda: frostprop.set_num_threads(1) and call(),
        states=(STATES, STATES),
        peer="one thread",
        target=1.8,
        rounds=8,
    )
    assert (two == one).all()


@by_the_clock
@pytest.mark.parametrize("model", MODELS)
def test_start(race, model):
    def python(code):
        return lambda: subprocess.check_output([sys.executable, "-c", code])

    h = PropsSI("H", "P", 1e5, "T", 300, model)
    printed, _ = race(
        f"{model} import and first (P, H) call",
        python(f"import frostprop; print(frostprop.PropsSI('T', 'P', 1e5, 'H', {h}, '{model}'))"),
        python("import numpy"),
        peer="import numpy",
        target=1 / 1.3,
        rounds=5,
    )
    assert float(printed) == pytest.approx(300)
