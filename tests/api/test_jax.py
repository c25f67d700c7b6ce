"""frostprop.jax gives exact derivatives under each of JAX's transformations."""

import os
import subprocess
import sys

import frostprop
import numpy as np
import pytest
from differences import assert_agree
from frostprop import CoolProp
from numpy.testing import assert_allclose, assert_array_equal

jax = pytest.importorskip("jax")

from frostprop.jax import PropsSI  # noqa: E402

pytestmark = pytest.mark.usefixtures("jax_in_double_precision")


def density(point, fluid="CO2", **options):
    return PropsSI("D", "P", point[0], "H", point[1], fluid, **options)


def test_one_phase_and_two_agree_with_differences_of_coolprop():
    points = np.array([[8e6, 1.8e5], [3e6, 3e5], [2e6, 4.8e5], [1.2e7, 4e5]])
    both = jax.jit(
        jax.vmap(lambda point: (jax.jacfwd(density)(point), jax.hessian(density)(point)))
    )
    for point, gradient, hessian in zip(points, *map(np.asarray, both(points)), strict=True):
        assert_agree([(gradient, hessian)], "D", "PH", point, "CO2")


def test_arrays_broadcast_and_keep_the_plain_bits():
    T, p = np.linspace(250, 400, 40_000).reshape(-1, 1), np.array([1e5, 9e6])
    fluid = frostprop.Fluid("CO2", reference="IIR")
    expected = frostprop.PropsSI(["H", "D"], "T", T, "P", p, fluid)

    def table(T, p):
        return PropsSI(["H", "D"], "T", T, "P", p, fluid)

    assert_array_equal(table(T, p), expected)
    assert_array_equal(jax.jit(table)(T, p), expected)
    assert_array_equal(jax.jit(jax.vmap(table, (None, 0), 1))(T[:, 0], p), expected)
    assert jax.jit(table)(T[:0], p).shape == (0, 2, 2)
    assert PropsSI("Tcrit", fluid) == frostprop.PropsSI("Tcrit", "CO2")


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="it needs a process with one core")
def test_a_large_array_needs_no_second_thread_and_may_outlast_the_program():
    script = """
import os
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
import jax, numpy as np
from frostprop.jax import PropsSI
density = jax.jit(lambda T: PropsSI("D", "T", T + 1, "P", 1e5, "CO2").min())
T = np.linspace(300, 399, 500_000)
print(float(density(T)))
density(T), density(T)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], timeout=120)
    assert float(printed) == pytest.approx(frostprop.PropsSI("D", "T", 400, "P", 1e5, "CO2"))


def test_float32_is_solved_in_double_precision():
    jax.config.update("jax_enable_x64", False)
    T = np.linspace(280, 300, 50, dtype=np.float32)
    slope = jax.vmap(jax.value_and_grad(lambda T: PropsSI("P", "T", T, "D", 1000, "Water")))
    expected = frostprop.PropsSI(["P", "d(P)/d(T)|D"], "T", T, "D", 1000, "Water").T
    for found, exact in zip(jax.jit(slope)(T), expected, strict=True):
        assert found.dtype == np.float32
        assert_array_equal(found, exact.astype(np.float32))


def test_a_hessian_through_a_loop_follows_an_isentrope():
    """Whatever the steps, the enthalpy at the end has dh = dp/rho."""

    def enthalpy(p_end):
        def step(state, share):
            s = PropsSI("S", "P", state[0], "H", state[1], "CO2")
            p = 2e6 + share * (p_end - 2e6)
            return (p, PropsSI("H", "P", p, "S", s, "CO2")), None

        return jax.lax.scan(step, (2e6, 4.5e5), np.array([0.3, 0.7, 1.0]))[0][1]

    first, second = jax.jit(jax.value_and_grad(jax.grad(enthalpy)))(9e6)
    s = frostprop.PropsSI("S", "P", 2e6, "H", 4.5e5, "CO2")
    D, w = CoolProp.PropsSI(["D", "A"], "P", 9e6, "S", s, "CO2")
    assert_allclose([first, second], [1 / D, -1 / (D * w) ** 2], rtol=1e-9)


def test_a_failed_state_has_no_value_and_no_slope():
    def outputs(T):
        return PropsSI(["D", "T", "P", "Phase", "M"], "T", T, "P", 1e5, "CO2")

    T = np.array([300.0, 100.0, np.nan])
    with pytest.warns(frostprop.StateWarning, match="temperature is below"):
        values, slopes = map(np.asarray, jax.jit(lambda T: jax.jvp(outputs, [T], [T / T]))(T))
    assert np.isnan(values[1:]).all() and np.isnan(slopes[1:]).all()
    assert slopes[0, 0] < 0 and slopes[0, 1:].tolist() == [1, 0, 0, 0]
    bad = np.array([-1.0, 3e5])
    assert np.isnan(jax.jit(jax.grad(lambda x: density(x, errors="ignore")))(bad)).all()
    with pytest.raises(frostprop.StateError, match="pressure is below"):
        density(bad, errors="raise")
    with pytest.raises(RuntimeError, match="pressure is below"):
        jax.jit(lambda x: density(x, errors="raise"))(bad).block_until_ready()


def test_the_slope_is_that_of_the_chosen_root_and_phase():
    def slopes(D):
        first, last = (
            jax.grad(lambda D, root=root: PropsSI("T", "P", 1e5, "D", D, "Water", root=root))(D)
            for root in ("first", "last")
        )
        return (
            first,
            last,
            jax.grad(lambda T: PropsSI("H", "T|liquid", T, "P", 1e5, "Water"))(380.0),
        )

    first, last, cp = jax.jit(slopes)(999.9)
    assert first > 0 > last  # on either side of the density's maximum
    assert cp == pytest.approx(frostprop.PropsSI("C", "T|liquid", 380, "P", 1e5, "Water"))


def test_fractions_may_be_traced():
    x, point = np.array([0.3, 0.5]), np.array([1e6, 3e5])
    blends = frostprop.Mixture({"R32": x, "R1234yf": 1 - x})
    expected = frostprop.PropsSI(["d(D)/d(P)|H", "d(D)/d(H)|P"], "P", 1e6, "H", 3e5, blends)
    assert_allclose(jax.jit(jax.jacfwd(lambda y: density(y, blends)))(point), expected, rtol=1e-7)
    slope = jax.grad(lambda point, x: density(point, "R454B.mix", fractions=[x, 1 - x]))
    assert_allclose(jax.jit(jax.vmap(slope, (None, 0)))(point, x), expected, rtol=1e-7)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (jax.jacfwd(jax.hessian(density)), "asks for a third of D"),
        (jax.grad(lambda x: density(x, "Petersen::Helium")), "no first derivative"),
        (jax.grad(lambda x: PropsSI("latent_heat", "T", x[0], "Q", 0, "R454B.mix")), "no first"),
        (jax.grad(lambda x: PropsSI("d(D)/d(P)|H", "P", x[0], "Q", x[1], "CO2")), "jumps at Q"),
        (jax.grad(lambda x: PropsSI("PIP", "T", x[0], "P", x[1], "CO2")), "PIP of HEOS"),
        (jax.grad(lambda x: density([1e5, 4e5], "R454B.mix", fractions=x)), "by composition"),
    ],
)
def test_a_missing_derivative_is_an_error_before_anything_runs(function, words):
    with pytest.raises(NotImplementedError, match=words):
        jax.eval_shape(function, np.ones(2))


@pytest.mark.parametrize("transform", [jax.jit, jax.grad])
@pytest.mark.parametrize(
    "function",
    [
        lambda T: frostprop.PropsSI("D", "T", T, "P", 1e5, "CO2"),
        lambda T: frostprop.HAPropsSI("H", "T", T, "P", 1e5, "R", 0.5),
        lambda T: frostprop.Fluid("CO2").state(T=T, P=1e5),
        lambda T: CoolProp.PropsSI("D", "T", T, "P", 1e5, "CO2"),
    ],
)
def test_the_plain_functions_point_here(function, transform):
    with pytest.raises(TypeError, match=r"frostprop\.jax\.PropsSI"):
        transform(function)(300.0)
