"""A single state has a path of its own, with the vector unit across the equation's terms."""

import os
import subprocess
import sys

import frostprop
import numpy as np
import pytest
from frostprop import PropsSI
from numpy.testing import assert_allclose, assert_array_equal
from round_trips import MODELS, hard_states, is_same, size

PAIRS = ["TD", "TP", "TQ", "PQ", "PD", "PH", "PS", "PU", "DH", "DS", "DU", "TS", "HS"]
# Between them they need every derivative of both parts of the equation, up to the fourth.
OUTPUTS = ["Z", "H", "S", "O", "A", "alphar", "Cvirial", "d(d(O)/d(T)|D)/d(D)|T"]
OUTPUTS += ["d(d(O)/d(T)|D)/d(T)|D", "d(d(A)/d(D)|T)/d(D)|T", "d(d(A)/d(D)|T)/d(T)|D"]


def one_by_one(outputs, pair, states, model):
    a, b = pair
    given = zip(states[a].tolist(), states[b].tolist(), strict=True)
    return np.array([PropsSI(outputs, a, x, b, y, model, errors="ignore") for x, y in given])


@pytest.mark.parametrize("model", MODELS)
def test_hard_states_come_back_one_by_one(model):
    everything = hard_states(model, size(model, 300, 40), 7)
    for pair in size(model, PAIRS, ["TP", "PH"]):
        usable = everything["Q"] >= 0 if "Q" in pair else np.isfinite(everything["Q"])
        states = {key: values[usable] for key, values in everything.items()}
        T, D, Q = one_by_one(["T", "D", "Q"], pair, states, model).T
        a, b = pair
        in_array = PropsSI("T", a, states[a], b, states[b], model, errors="ignore")
        assert_array_equal(np.isnan(T), np.isnan(in_array), pair)
        judged = np.isfinite(T) & ((states["Q"] < 0) | (pair != "TP"))
        assert is_same(model, pair, states, T, D, Q)[judged].all(), pair


def check_outputs(model):
    T_min, T_max, Tc, rhoc = PropsSI(["Tmin", "Tmax", "Tcrit", "rhocrit"], model)
    T = np.array([max(0.75 * Tc, T_min + 0.1), min(1.05 * Tc, T_max), min(1.05 * Tc, T_max)])
    D = np.array([1.01 * PropsSI("D", "T", T[0], "Q", 0, model), 0.01 * rhoc, 0.9 * rhoc])
    in_array = PropsSI(OUTPUTS, "T", T, "D", D, model, errors="ignore")
    assert np.isfinite(in_array[1]).all()
    singly = one_by_one(OUTPUTS, "TD", {"T": T, "D": D}, model)
    assert_allclose(singly, in_array, rtol=1e-8, err_msg=model)


@pytest.mark.parametrize("model", MODELS)
def test_outputs_are_those_of_an_array(model):
    check_outputs(model)


@pytest.mark.skipif(frostprop.simd_path() != "avx512", reason="the tests above had four lanes")
def test_so_are_they_across_four_lanes():
    environment = {**os.environ, "FROSTPROP_SIMD": "avx2", "PYTHONPATH": os.pathsep.join(sys.path)}
    subprocess.run([sys.executable, __file__], env=environment, check=True)


if __name__ == "__main__":
    # They have each kind of term.
    for name in ("Water", "R125", "Ammonia", "Methanol", "R123", "Air", "EquilibriumHydrogen"):
        check_outputs(name)
