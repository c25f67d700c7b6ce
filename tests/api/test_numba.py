"""PropsSI in compiled code gives what it gives in Python."""

import os
import runpy
import subprocess
import sys
from pathlib import Path

import cloudpickle
import frostprop
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

pytest.importorskip("numba", reason="numba has no wheel for Intel Macs")

from frostprop.numba import HAPropsSI, PropsSI
from numba import njit, prange, vectorize
from numba.core.errors import NumbaWarning, TypingError

FLUID = "MBWR::R32"


def numbers(T, p):
    return PropsSI("D", "T", T, "P", p, FLUID)


def arrays(T, p):
    return PropsSI(("D", "Hmolar"), "T", T, "P", p, FLUID)


def message_of(function, *arguments):
    with pytest.raises(frostprop.StateError) as error:
        function(*arguments)
    return str(error.value)


def test_numbers():
    compiled = njit(numbers)
    assert compiled(300.0, 100_000) == numbers(300, 1e5)
    assert np.isnan(compiled(np.nan, 100_000))
    assert message_of(compiled, 1.0, 100_000) == message_of(numbers, 1, 1e5)


def test_outputs_of_two_phases():
    def wet(Q):
        keys = "void_fraction", "equilibrium_sound_speed", "melting_temperature", "d(Q)/d(H)|P"
        return PropsSI(keys, "P", 1e6, "Q", Q, "Water")

    assert_array_equal(njit(wet)(0.1), wet(0.1))


def test_humid_air():
    def air(T, R):
        return HAPropsSI(("H", "B"), "T", T, "P", 1e5, "R", R)

    compiled, T = njit(air), np.array([280.0, np.nan, 300.0])
    assert_array_equal(compiled(300.0, 0.5), air(300, 0.5))
    assert_array_equal(compiled(T, T / 400), air(T, T / 400))
    assert message_of(compiled, 300.0, 2.0) == message_of(air, 300, 2)
    assert message_of(compiled, T, T / 290) == message_of(air, 300, 300 / 290)
    with pytest.raises(ValueError, match="differ in length"):
        compiled(T, T[:2])


def test_a_brine():
    def temperature(h):
        return PropsSI("T", "P", 2e5, "H", h, "INCOMP::MEG-30%")

    assert njit(temperature)(1e4) == temperature(1e4)
    assert message_of(njit(temperature), -1e6) == message_of(temperature, -1e6)


def test_hydrogen_of_any_spin():
    def rate(T):
        x = PropsSI("ortho_fraction", "T", T, "P", 1e5, "EquilibriumHydrogen")
        return x * PropsSI("conversion_rate", "T", T, "P", 1e5, "Hydrogen(ortho=0.6)")

    assert njit(rate)(50.0) == rate(50.0)
    assert message_of(njit(rate), 300.0) == message_of(rate, 300.0)


def test_arrays():
    compiled, T = njit(arrays), np.arange(250, 350)[::-3]
    assert_array_equal(compiled(T, 1e5), arrays(T, 1e5))
    assert compiled(T[:0], 1e5).shape == (0, 2)
    T[7] = 1
    assert message_of(compiled, T, 1e5) == message_of(arrays, 1, 1e5)


def test_arrays_must_have_one_length():
    compiled, T = njit(numbers), np.array([300.0, 310.0])
    assert_array_equal(compiled(T, 300 * T), numbers(T, 300 * T))
    with pytest.raises(ValueError, match="differ in length"):
        compiled(T, np.ones(3))


def test_threads_and_options():
    @njit(parallel=True)
    def densities(T):
        found = np.empty_like(T)
        for i in prange(len(T)):
            found[i] = PropsSI("D", "T", T[i], "P", 1e5, "R32", errors="ignore", extrapolate=True)
        return found

    T = np.linspace(100, 600, 5000)
    expected = PropsSI("D", "T", T, "P", 1e5, "R32", errors="ignore", extrapolate=True)
    assert np.isnan(expected[0]) and np.isfinite(expected[-1])
    assert_allclose(densities(T), expected, rtol=1e-12)


def test_root_chooses_among_several_answers():
    def both(D):
        return (
            PropsSI("T", "P", 1e5, "D", D, "Helium", root="first"),
            PropsSI("T", "P", 1e5, "D", D, "Helium", root="last"),
        )

    D = PropsSI("D", "P", 1e5, "T", 2.0, "Helium")
    compiled = njit(both)
    first, last = compiled(D)
    assert first == pytest.approx(2.0, rel=1e-9) and last > 2.2 and (first, last) == both(D)
    assert_array_equal(compiled(np.full(3, D)), both(np.full(3, D)))
    assert message_of(compiled, 1e4) == message_of(both, 1e4)
    with pytest.raises(frostprop.StateError):
        njit(lambda D: PropsSI("T", "P", 1e5, "D", D, "Helium", root=None))(D)


def python(script, *arguments, stdin=b"", **variables):
    """What a fresh process prints, and its warnings."""
    command, environment = [sys.executable, "-c", script, *arguments], {**os.environ, **variables}
    done = subprocess.run(command, input=stdin, env=environment, capture_output=True, timeout=300)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode().strip(), done.stderr.decode()


PARALLEL_LOOPS = """
import numba, numpy as np, pytest
from frostprop import PropsSI, StateError

try:
    numba.get_num_threads()
except ValueError:
    raise SystemExit(print("no such layer"))

@numba.njit(nogil=True)
def density(T):
    return PropsSI("D", "T", T, "P", 1e5, "R32")

@numba.njit(parallel=True)
def loop(T):
    found = np.zeros((2, len(T)))
    for i in numba.prange(len(T)):
        found[0, i] = PropsSI("D", "T", T[i], "P", 1e5, "R32")
        found[1, i] = density(T[i])
    return found

ufunc = numba.vectorize(["f8(f8)"], target="parallel")(density.py_func)
for threads in 3, 1:
    numba.set_num_threads(threads)
    for bad in 0, 40, 99, slice(None, None, 7):
        T = np.linspace(250, 350, 100)
        T[bad] = 1
        expected = PropsSI("D", "T", T, "P", 1e5, "R32", errors="ignore")
        with np.errstate(invalid="ignore"):
            np.testing.assert_allclose([*loop(T), ufunc(T)], [expected] * 3, rtol=1e-12)
        with pytest.raises(StateError):
            density(1.0)
"""
SHARES_UNSEEN = pytest.mark.skipif(sys.platform == "win32", reason="a SystemError is raised there")


@pytest.mark.parametrize(
    "layer", ["workqueue", *(pytest.param(name, marks=SHARES_UNSEEN) for name in ("omp", "tbb"))]
)
def test_a_parallel_loop_writes_every_state_and_warns_once(layer):
    printed, warned = python(PARALLEL_LOOPS, NUMBA_THREADING_LAYER=layer, NUMBA_NUM_THREADS="3")
    if printed == "no such layer":
        pytest.skip(f"needs {layer}")
    assert warned.count("StateWarning: PropsSI gave NaN") == 1


@SHARES_UNSEEN
def test_arrays_in_a_parallel_loop():
    compiled = njit(numbers)

    @njit(parallel=True)
    def rows(T, p):
        found = np.zeros_like(T)
        for i in prange(len(T)):
            found[i] = compiled(T[i], p)
        return found

    T = np.linspace(250, 350, 30).reshape(10, 3)
    T[::4, 1] = 1
    with pytest.warns(frostprop.StateWarning, match="without an answer"):
        found = rows(T, np.full(3, 1e5))
    assert_allclose(found, PropsSI("D", "T", T, "P", 1e5, FLUID, errors="ignore"), rtol=1e-12)
    with pytest.warns(frostprop.StateWarning, match="differ in length"):
        assert np.isnan(rows(T, np.full(2, 1e5))).all()


@pytest.mark.parametrize("decorator", [njit, njit("f8(f8)"), vectorize(["f8(f8)"])])
def test_a_compiled_model_travels_to_a_fresh_process(decorator):
    model = decorator(lambda T: PropsSI("D", "T", T, "P", 1e5, "R32"))
    here = model(300.0)
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer)(300.0))"
    there, warned = python(script, stdin=cloudpickle.dumps(model))
    assert float(there) == here and not warned


def test_numba_imports_us_only_when_it_compiles():
    script = (
        "import sys, numba; f = numba.njit(lambda: 1); before = 'frostprop' in sys.modules; f(); "
        "print(before, 'frostprop.numba' in sys.modules, {'pandas', 'pint'} & set(sys.modules))"
    )
    assert python(script) == ("False True set()", "")


@pytest.mark.parametrize(
    ("function", "argument", "words"),
    [
        (lambda p: PropsSI("D", "T", 300, "P", p, "Nitrogn"), 1e5, "Did you mean 'Nitrogen'"),
        (lambda p: PropsSI("D", "T", 300, "C", p, "R32"), 1e5, "pair"),
        (lambda p: PropsSI("D", "T", 300, "P", p, "R32", root="low"), 1e5, "'first' or 'last'"),
        (lambda key: PropsSI(key, "T", 300, "P", 1e5, "R32"), "D", "must be a constant"),
        (lambda p: PropsSI("D", "T", 300, "P", p, "R32"), 1j, "a real number"),
    ],
)
def test_mistakes_are_told_when_it_compiles(function, argument, words):
    with pytest.raises(TypingError, match=words):
        njit(function)(argument)


def test_addresses_never_reach_the_disk_cache():
    with pytest.warns(NumbaWarning, match="Cannot cache"):
        njit(cache=True)(numbers)(300.0, 100_000)


def test_evaporator():
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples/r32_evaporator.py"))
    rows = example["simulate"]()
    _, p, h, T, Q, water = rows.T
    assert_allclose(rows, example["march"].py_func(h[0], water[0]), rtol=1e-12)
    assert Q[0] == pytest.approx(0.2) and Q[-1] == -1 and np.all(np.diff(p) < 0)
    assert water[-1] == pytest.approx(293.15, abs=1e-8)
    gained = PropsSI("H", "T", T[-1], "P", p[-1], "R32") - PropsSI("H", "P", 1e6, "Q", 0.2, "R32")
    assert 0.012 * gained == pytest.approx(600 * (293.15 - water[0]), rel=1e-8)


def test_a_mixture_with_fractions_for_each_state():
    def dew_point(p, x):
        return PropsSI("T", "P", p, "Q", 1, "R32[0.5]&R134a[0.5]", fractions=(x, 0.25 + 0 * p))

    def table(T, x):
        return PropsSI(("D", "A"), "T", T, "P", 1e5, "R454B.mix", fractions=x)

    compiled, x = njit(dew_point), np.array([0.75, 0.7505, np.nan])
    assert_allclose(compiled(1e6, x), dew_point(1e6, x), rtol=1e-9)
    assert message_of(compiled, 1e6, x + 1) == message_of(dew_point, 1e6, 1.75)
    compiled, x = njit(table), np.array([0.4, 0.6])
    assert_allclose(compiled(300.0, x), table(300, x), rtol=1e-9)
    with pytest.raises(ValueError, match="an entry for each component"):
        compiled(300.0, x[:1])
    with pytest.raises(TypingError, match="fractions has 3 entries"):
        njit(table)(300.0, (0.2, 0.3, 0.5))


def test_a_fluid_is_an_argument_and_one_compilation_serves_all():
    def boiling(T, fluid):
        h = PropsSI("H", "T", T, "Q", 0, fluid, errors="ignore")
        return fluid, (h, PropsSI("Tcrit", fluid), *PropsSI(("M", "pcrit"), "R32"))

    compiled, ammonia = njit(boiling), frostprop.Fluid("Ammonia", reference="IIR")
    assert compiled(273.15, ammonia)[1][0] == pytest.approx(2e5)  # which defines that reference
    for fluid in frostprop.Fluid("R32"), ammonia, frostprop.Mixture({"R32": 0.6, "R125": 0.4}):
        references = sys.getrefcount(fluid)
        assert compiled(273.15, fluid) == boiling(273.15, fluid)
        assert sys.getrefcount(fluid) == references
    assert len(compiled.signatures) == 1
    with pytest.raises(ValueError, match="not an input pair of Petersen::Helium"):
        compiled(300.0, frostprop.Fluid("Petersen::Helium"))
    with pytest.raises(ValueError, match="has no value of 'Tcrit'"):
        compiled(300.0, frostprop.Fluid("INCOMP::T66"))
    with pytest.raises(TypingError, match="one composition"):
        compiled(300.0, frostprop.Mixture({"R32": [0.5, 0.6], "R125": [0.5, 0.4]}))


def test_arrays_of_any_shape_on_a_fluid_that_is_a_constant():
    fluid = frostprop.Fluid("R32", reference="ASHRAE")

    def table(T, p):
        return PropsSI(("D", "H"), "T", T, "P", p, fluid)

    compiled = njit(table)
    T, p = np.linspace(250, 350, 24).reshape(4, 2, 3).T, np.array([[1e5], [2e5]])
    assert_array_equal(compiled(T, p), table(T, p))
    T[2, 1, 0] = 1
    assert message_of(compiled, T, p) == message_of(table, 1, 2e5)
    with pytest.raises(ValueError, match="do not broadcast"):
        compiled(T, np.ones((3, 1)))
