"""The chart of two inputs says what the bracketed solvers would, whatever was called before."""

import subprocess
import sys
from pathlib import Path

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
        # In a narrow tip of the metastable states, where the spinodal jumps.
        ("HEOS::Nitrogen", "PD", ("|gas", False), 2316397.0135060013, 150.63639421785345),
        ("HEOS::Nitrogen", "DU", ("|gas", False), 86.46924396603953, 37995.04422676907),
        ("HEOS::Nitrogen", "PD", ("|liquid", False), 2060386.342651215, 451.5872318383479),
        ("HEOS::R407C", "PD", ("|liquid", False), 4405887.702267144, 480.51365087265054),
        ("HEOS::Argon", "PD", ("|liquid", False), 809293.650423439, 814.9754939013942),
        ("HEOS::Methanol", "PH", ("|gas", False), 1951031.3624428979, 825669.5913152006),
        # Its isochore has a second root, in the solid beside the minimum of the melting line.
        ("HEOS::Helium3", "PD", ("", False), 2938716.1985120815, 115.26803160309869),
        # The coldest isotherm's energy has a minimum, far above the highest pressure.
        ("HEOS::D5", "PU", ("", True), 488862035.9689495, -497681.18537140434),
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


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the size of the process from /proc")
def test_a_fluid_that_lasts_for_one_call_keeps_no_chart():
    def pages():
        for _ in range(300):
            PropsSI("T", "D", 10.0, "Q", 0.5, "Hydrogen(ortho=0.5)")
            PropsSI("D", "T|liquid", 25, "P", 2e5, "Hydrogen(ortho=0.5)")
        return int(Path("/proc/self/statm").read_text().split()[1])

    before = pages()
    assert pages() - before < 250  # a chart for each call would take 4,000
