"""The chart of two inputs says what the bracketed solvers would, whatever was called before."""

import subprocess
import sys

import numpy as np
import pytest
from against_brackets import OPTIONS, differences, inputs
from frostprop import PropsSI, StateError
from round_trips import PAIRS


@pytest.mark.parametrize(
    ("model", "option"),
    [
        ("HEOS::R32", 0),
        ("HEOS::R32", 5),
        ("HEOS::Water", 3),
        ("HEOS::Air", 1),
        ("HEOS::Argon", 7),
        ("Helium", 0),
        ("HEOS::Helium3", 2),
    ],
)
def test_the_chart_agrees_with_the_brackets(model, option):
    rows = inputs(model, 140, seed=1)
    assert not [line for pair in PAIRS for line in differences(model, pair, OPTIONS[option], rows)]


@pytest.mark.parametrize(
    ("model", "pair", "option", "first", "second"),
    [
        # Beside a step in the melting line.
        ("Helium", "TU", ("", False), 5.001255717112424, 6521.361909254196),
        # Superheated liquid just below the lowest vapour pressure, between two kinds of refusal.
        ("Helium", "PH", ("|liquid", False), 3.7162698439636185e-30, -9897.684014403245),
        ("HEOS::R32", "PH", ("|liquid", False), 44.7, -18742.855),
        # Physical, between two places where the equation is not.
        ("HEOS::Air", "PH", ("", True), 24480488279.830795, 37100192.69750847),
    ],
)
def test_a_narrow_region_is_not_missed(model, pair, option, first, second):
    rows = dict(zip(pair, np.array([[first], [second]]), strict=True))
    assert not differences(model, pair, option, rows)
    keys = pair[0] + option[0], pair[1]
    T, D = PropsSI(["T", "D"], keys[0], first, keys[1], second, model, extrapolate=option[1])
    again = PropsSI(pair[1], "T" + option[0], T, "D", D, model, extrapolate=option[1])
    assert again == pytest.approx(second, rel=1e-9)


def test_two_phases_just_below_the_range_are_refused():
    T_min = PropsSI("Tmin", "R32")
    D, U = PropsSI(["D", "U"], "T", T_min, "Q", 0.3, "R32")
    warmer = PropsSI("U", "T", T_min * (1 + 1e-8), "D", D, "R32")
    with pytest.raises(StateError, match="below the model's range"):
        PropsSI("T", "D", D, "U", 2 * U - warmer, "R32")


def test_no_result_depends_on_the_order_in_which_the_chart_was_made():
    program = """
import hashlib, sys
import numpy as np
from frostprop import PropsSI
rng = np.random.default_rng(1)
T, H = rng.uniform(140, 430, 3000), rng.uniform(-2e4, 7e5, 3000)
order = np.argsort(H) if sys.argv[1] == "sorted" else np.arange(len(T))
D = np.empty_like(T)
for some in np.array_split(order, 7 if sys.argv[1] == "sorted" else 1):
    D[some] = PropsSI("D", "T", T[some], "H", H[some], "R32", root="last", errors="ignore")
assert np.isfinite(D).sum() > 1000
print(hashlib.sha256(np.nan_to_num(D)).hexdigest())
"""
    runs = (subprocess.check_output([sys.executable, "-c", program, k]) for k in ("sorted", "any"))
    assert len(set(runs)) == 1
