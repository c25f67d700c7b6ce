"""Threads, fork, interrupts and memory."""

import multiprocessing
import os
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import frostprop
import numpy as np
import pytest
from frostprop import PropsSI
from numpy.testing import assert_array_equal
from round_trips import hard_states

R32 = "MBWR::R32"


@pytest.fixture(autouse=True)
def four_threads():
    former = frostprop.set_num_threads(4)
    yield
    frostprop.set_num_threads(former)


def temperatures(h):
    return PropsSI("T", "P", 1e6, "H", h, R32)


@pytest.mark.parametrize("dtype", ["<f8", ">f8"])
def test_the_number_of_threads_changes_no_bit(dtype):
    states = hard_states(R32, 300_000, seed=6)
    found = []
    for threads in (1, 2, 7):
        frostprop.set_num_threads(threads)
        found.append(PropsSI(["T", "S"], "P", states["P"].astype(dtype), "H", states["H"], R32))
    assert_array_equal(found[0], found[1])
    assert_array_equal(found[0], found[2])


def test_callers_may_race_to_the_first_use():
    h = np.linspace(1e5, 5e5, 5000)
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda _: PropsSI("T", "P", 1e6, "U", h, R32), range(8)))
    assert_array_equal(found, [found[0]] * 8)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="no fork here")
@pytest.mark.filterwarnings("ignore:.*fork")  # of Python, and of JAX if a test has used it
def test_a_forked_child_has_working_threads():
    h = np.linspace(1e5, 5e5, 200_000)
    expected = temperatures(h)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_array_equal(pool.apply_async(temperatures, [h]).get(60), expected)


def test_other_threads_run_meanwhile_and_an_interrupt_stops_the_call():
    """The interrupt comes from a Python thread, so it arrives only if the GIL is released."""
    code = """if True:
        import signal, threading, numpy as np, frostprop
        signal.signal(signal.SIGINT, signal.default_int_handler)
        T = np.broadcast_to(250.0, 10**8)  # with H, minutes of work
        threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
        try:
            frostprop.PropsSI("P", "T", T, "H", 3e5, "R32")
        except KeyboardInterrupt:
            print(sum(thread.name == "frostprop" for thread in threading.enumerate()))
    """
    assert subprocess.check_output([sys.executable, "-c", code], text=True, timeout=60) == "0\n"


def test_memory_is_the_output_and_a_constant():
    T, p = np.linspace(360, 400, 2000, dtype="f4")[:, None], np.linspace(1e5, 1e7, 2000)
    tracemalloc.start()
    D = PropsSI("D", "T", T, "P", p, R32)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert D.nbytes < peak < D.nbytes + 2**21
