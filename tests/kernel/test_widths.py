"""Each instruction set, in a process of its own: exp and log, the same bits, the same answers."""

import os
import subprocess
import sys

import frostprop
import mpmath
import numpy as np
import pytest
from frostprop import PropsSI, _extras
from numpy.testing import assert_allclose, assert_array_equal
from round_trips import KEYS, MODELS, hard_states, round_trip, size

WIDTHS = ["scalar", "128", "avx2", "avx512"]
PAIRS = ["TD", "TP", "TQ", "PQ", "PH", "PS", "DU", "HS", "TS", "TH"]
FEW_PAIRS = ["TP", "PH"]  # each pair costs a table of guesses, for each model and width
OUTPUTS = ["T", "D", "H", "S", "O", "d(P)/d(T)|D"]
EXP_ARGUMENTS = np.r_[np.linspace(-300, 300, 1501), np.linspace(-1, 1, 1501), 1e-20]
LOG_ARGUMENTS = np.r_[np.geomspace(1e-300, 1e300, 1501), np.linspace(0.5, 2, 1500), 1 + 1e-15]


def solve(model, pair, states):
    a, b = pair
    return PropsSI(OUTPUTS, a, states[a], b, states[b], model, errors="ignore")


def run_width(given, path):
    """Compute everything at this process's width, and check that order does not matter."""
    results = {
        "path": frostprop.simd_path(),
        "exp": _extras.exp_and_log(EXP_ARGUMENTS)[0],
        "log": _extras.exp_and_log(LOG_ARGUMENTS)[1],
    }
    for model, rows in np.load(given).items():
        order = np.random.default_rng(0).permutation(len(rows))
        for pair in size(model, PAIRS, FEW_PAIRS):
            found = solve(model, pair, dict(zip(KEYS, rows.T, strict=True)))
            for part in (order, order[:1], order[:13]):
                again = solve(model, pair, dict(zip(KEYS, rows[part].T, strict=True)))
                assert_array_equal(again, found[part], f"{model} {pair}")
            results[f"{model} {pair}"] = found
            outcome = round_trip(model, pair, dict(zip(KEYS, rows.T, strict=True)), named=0)
            assert (outcome.lost, outcome.wrong) == ([], []), f"{model} {pair}"
    np.savez(path, **results)


@pytest.fixture(scope="module")
def given(tmp_path_factory):
    path = tmp_path_factory.mktemp("widths") / "given.npz"
    states = {
        model: np.column_stack([*hard_states(model, size(model, 600, 20), 5).values()])
        for model in MODELS
    }
    np.savez(path, **states)
    return path


@pytest.fixture(scope="module", params=WIDTHS)
def results(request, given):
    path = given.with_name(f"{request.param}.npz")
    environment = {**os.environ, "FROSTPROP_SIMD": request.param}
    environment["PYTHONPATH"] = os.pathsep.join(sys.path)  # with tests/support
    subprocess.run([sys.executable, __file__, given, path], env=environment, check=True)
    with np.load(path) as stored:
        found = dict(stored)
    if found["path"] != request.param:
        assert WIDTHS.index(found["path"]) < WIDTHS.index(request.param)
        pytest.skip(f"this processor has no {request.param}")
    return found


@pytest.mark.parametrize(("name", "arguments"), [("exp", EXP_ARGUMENTS), ("log", LOG_ARGUMENTS)])
def test_exp_and_log_are_within_two_units_in_the_last_place(results, name, arguments):
    with mpmath.workdps(40):
        errors = [
            abs(getattr(mpmath, name)(x) - y) for x, y in zip(arguments, results[name], strict=True)
        ]
    assert (np.array(errors, float) <= 2 * np.abs(np.spacing(results[name]))).all()


def test_widths_agree_to_rounding(results, given):
    """Rounding is magnified without bound near the critical point, at the lowest pressures, near
    0 K and on the edge of the dome. There the round trips of run_width judge each width; here, the
    rest.
    """
    for model, rows in np.load(given).items():
        states = dict(zip(KEYS, rows.T, strict=True))
        Tc, pc, R, M = PropsSI(["Tcrit", "pcrit", "gas_constant", "M"], model)
        clear = (np.abs(states["T"] / Tc - 1) > 1e-3) & (states["P"] > 1e-3 * pc)
        clear &= states["T"] > 0.6  # below, a unit in the last place of H is 1e-11 to 1e-9 of T
        boiling = PropsSI("P", "T", states["T"], "Q", 0, model, errors="ignore")
        clear &= ~(np.abs(states["P"] / boiling - 1) < 1e-6) | (np.abs(states["Q"] - 0.5) < 0.49)
        for pair in size(model, PAIRS[:-1], FEW_PAIRS):
            here, there = solve(model, pair, states)[clear], results[f"{model} {pair}"][clear]
            assert_array_equal(np.isnan(here), np.isnan(there), f"{model} {pair}")
            scale = np.abs(here) + R / M * np.array([0, 0, Tc, 1, 1, 1])
            if pair == "TS":  # S fixes D, and so dP/dT, only in proportion to dP/dT itself
                T, D, key = here[:, 0], here[:, 1], "isobaric_expansion_coefficient"
                expansion = T * np.abs(PropsSI(key, "T", T, "D", D, model, errors="ignore"))
                scale[:, -1] *= np.fmax(1, 0.05 / expansion)  # which is 1 in the dome
            assert_allclose(np.nan_to_num((there - here) / scale), 0, atol=1e-10, err_msg=pair)


@pytest.mark.parametrize(
    ("name", "value"), [("FROSTPROP_SIMD", "sse9"), ("FROSTPROP_NUM_THREADS", "many")]
)
def test_a_bad_setting_is_named(name, value):
    command = [sys.executable, "-c", "import frostprop"]
    done = subprocess.run(command, env={**os.environ, name: value}, capture_output=True, text=True)
    assert f"ValueError: {name} must be" in done.stderr


if __name__ == "__main__":
    run_width(*sys.argv[1:])
