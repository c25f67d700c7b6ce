"""JAX and CasADi find the optimum of the CO2 cycle that a grid finds."""

import runpy
from pathlib import Path

import pytest
from CoolProp.CoolProp import PropsSI as coolprop

EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples/co2_cycle_optimum.py"))
STEP = 0.1  # bar


@pytest.fixture(scope="module")
def grid():
    return EXAMPLE["by_grid"](STEP)


def check(found, grid):
    *pressures, cop, cycles = found
    assert pressures == pytest.approx(grid[:2], abs=STEP)
    assert grid[2] <= cop < grid[2] + 1e-5 and cycles < 50
    assert all(
        low + 1 < p < high - 1 for p, (low, high) in zip(pressures, EXAMPLE["BOUNDS"], strict=True)
    )
    assert EXAMPLE["cop"](coolprop, *pressures) == pytest.approx(cop, rel=1e-7)


def test_jax(grid, jax_in_double_precision):
    check(EXAMPLE["by_jax"](), grid)


def test_casadi(grid):
    pytest.importorskip("casadi")
    check(EXAMPLE["by_casadi"](), grid)
