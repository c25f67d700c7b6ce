"""JAX, CasADi and numba

Each is timed beside the plain call that gives the same numbers, so a ratio below 1 is its overhead.
"""

import casadi
import frostprop
import frostprop.casadi
import frostprop.jax
import jax
import numba
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from workload import STATES, workload

PLAIN = "the plain call"


@pytest.fixture(autouse=True)
def double_precision():
    jax.config.update("jax_enable_x64", True)


@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize("pair", ["TP", "PH"])
def test_jit(race, pair, dtype):
    def density(module, x, y):
        return module.PropsSI("D", pair[0], x, pair[1], y, "R32", errors="ignore")

    inputs = [workload("R32", pair)[key].astype(dtype) for key in pair]
    compiled = jax.jit(lambda x, y: density(frostprop.jax, x, y))
    on_device = jax.device_put(inputs)
    ours, theirs = race(
        f"R32 ({pair[0]}, {pair[1]}) to D under jit, {dtype}",
        lambda: compiled(*on_device).block_until_ready(),
        lambda: density(frostprop, *inputs),
        states=(STATES, STATES),
        target=1 / 1.5,
        peer=PLAIN,
    )
    assert_array_equal(ours, theirs.astype(dtype))


def test_gradient_under_jit(race):
    p, h = (workload("R32", "PH")[key] for key in "PH")
    slopes = jax.grad(lambda p, h: frostprop.jax.PropsSI("D", "P", p, "H", h, "R32"), (0, 1))
    compiled, on_device = jax.jit(jax.vmap(slopes)), jax.device_put([p, h])
    ours, theirs = race(
        "R32 (P, H) to both slopes of D, by vmap of grad",
        lambda: jax.block_until_ready(compiled(*on_device)),
        lambda: frostprop.PropsSI(["D", "d(D)/d(P)|H", "d(D)/d(H)|P"], "P", p, "H", h, "R32"),
        states=(STATES, STATES),
        peer=PLAIN,
        rounds=3,
    )
    assert_array_equal(ours, theirs.T[1:])


def test_one_state_at_a_time_under_jit(race):
    T = workload("R32", "TP")["T"][:2000]
    loop = jax.jit(lambda T: jax.lax.map(lambda t: density(frostprop.jax, t), T))

    def density(module, T):
        return module.PropsSI("D", "T", T, "P", 1e5, "R32")

    ours, theirs = race(
        "R32 one state, in a loop under jit",
        lambda: loop(T).block_until_ready(),
        lambda: [density(frostprop, each) for each in T.tolist()],
        states=(len(T), len(T)),
        peer=PLAIN,
    )
    assert_allclose(ours, theirs, rtol=1e-14)


def test_casadi_jacobian(race):
    p, h = (workload("R32", "PH")[key][:10_000] for key in "PH")
    x = casadi.MX.sym("h", len(h))
    slopes = casadi.jacobian(frostprop.casadi.PropsSI("D", "P", p, "H", x, "R32"), x)
    jacobian, given = casadi.Function("jacobian", [x], [slopes]), casadi.DM(h)
    ours, theirs = race(
        "R32 (P, H) to a sparse Jacobian in CasADi",
        lambda: jacobian(given),
        lambda: frostprop.PropsSI(["D", "d(D)/d(H)|P"], "P", p, "H", h, "R32"),
        states=(len(h), len(h)),
        peer=PLAIN,
    )
    assert_array_equal(ours.nonzeros(), theirs[:, 1])


def test_numba_with_a_fluid_as_an_argument(race):
    p, h = (workload("R32", "PH")[key].reshape(1000, -1) for key in "PH")
    fluid = frostprop.Fluid("R32")

    def density(p, h, fluid):
        return frostprop.PropsSI("D", "P", p, "H", h, fluid)

    compiled = numba.njit(density)
    ours, theirs = race(
        "R32 (P, H) to D on a matrix in numba",
        lambda: compiled(p, h, fluid),
        lambda: density(p, h, fluid),
        states=(STATES, STATES),
        peer=PLAIN,
    )
    assert_array_equal(ours, theirs)
