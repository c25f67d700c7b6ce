"""No state of a mixture is lost or wrong. The commands in support/ run many more states."""

import subprocess
import sys

import frostprop
import mixture_compositions
import numpy as np
import pytest
from frostprop import PropsSI, StateError
from mixture_answers import (
    COOLER,
    LNG,
    Faults,
    equilibrium_errors,
    plain_of,
    solve,
    stability_errors,
)
from mixture_round_trips import Sweep
from numpy.testing import assert_allclose, assert_array_equal
from plain_mixture import complete_blends


@pytest.mark.parametrize(
    ("name", "count"),
    [("R454B.mix", 100), ("R513A.mix", 60), ("Air.mix", 60), (LNG, 20)],
)
def test_a_seeded_sample_of_hard_states(name, count):
    _, report = Sweep(name).run(count, seed=7)
    assert not report, report


@pytest.mark.parametrize("name", list(complete_blends())[::8])
def test_a_few_hard_states_of_more_blends(name):
    _, report = Sweep(name).run(20, seed=7, pairs=["TP", "PH", "PQ"], stability=5)
    assert not report, report


@pytest.mark.parametrize("scatter", mixture_compositions.SCATTERS)
@pytest.mark.parametrize("title", mixture_compositions.MIXTURES)
def test_a_seeded_sample_of_compositions(title, scatter):
    _, report = mixture_compositions.Sweep(title, scatter).run(20, seed=7, pairs=["TP", "PH", "PQ"])
    assert not report, report


# A blend, the inputs that make a state, and the pairs from which it is hard to come back.
HARD_STATES = {
    "R22 rounds badly": ("R418A", "TQ", 369.2477953, 0.4707644868, "TD TH TU HS PQ DQ HQ SQ"),
    "R22 at a turn": ("R502", "TQ", 355.4256978834207, 0.48344481966770647, "HQmass"),
    "R22's two densities": ("R502", "TQ", 354.7746407329142, 0.3018658798391181, "DQ"),
    "entropy at its turn": ("R407D", "TQ", 364.7770466865852, 0.5015473198536738, "SQmass"),
    "answers 5 mK apart": ("R443A", "TQ", 351.26944748212065, 0.7472096517387685, "SQ"),
    "density is flat": ("R442A", "TQmass", 355.5692906812, 0.4990788129, "DQmass"),
    "three close answers": ("R466A", "TQ", 351.15112040873845, 0.5056136818480819, "DQ"),
    "nearly an azeotrope": ("R451B", "PQ", 3452624.8135487167, 1, "TQ"),
    "the cusp of CO2": ("R472A", "PQ", 7756873.4957405785, 0.5560259546, "DQ"),
    "CO2's critical point": ("R472A", "PQ", 7759391.722453794, 0.098072219848366, "TP"),
    "a liquid at 0.02 Pa": ("R436B", "TP", 101.0910748851771, 0.0203975387888, "TH"),
    "beside three phases": ("R500", "TP", 131.24872092412141, 11.574862, "TH TU"),
    "enthalpy dips": ("R451B", "TP", 324.15692395337794, 10730456.469, "TH"),
    "Joule-Thomson inversion": ("Air", "TP", 592.7418154854047, 468.6456, "TH"),
    "a sharp bend": ("R508A", "TQ", 167.2785982, 0.9476089451, "DQ HQ SQ"),
    "another first drop": ("R511A", "TQ", 113.1335612, 1, "TU HS DQ SQ"),
    "beside a negative cv": ("R431A", "TP", 103.25414489150465, 325469280, "TD TH TS TU"),
    "two liquids contract": ("R466A", "TP", 138.2327015596165, 27218295.5, "TS PD"),
    "they become one": ("R466A", "TP", 139.02719693820455, 26901816.88, "PD"),
    "two kinks": ("R500", "TP", 177.45785963471195, 2174.9873765419834, "TH"),
    "one liquid contracts": ("Air", "TP", 61, 1.7e9, "TS PD"),
    "CO2 attracts hexane": ("NaturalGasSample", "TP", 141, 5e8, "PH HS"),
}


@pytest.mark.parametrize("title", HARD_STATES)
def test_a_hard_state_comes_back(title):
    name, given, first, second, pairs = HARD_STATES[title]
    sweep, faults = Sweep(name + ".mix"), Faults()
    states = sweep.solve(given, np.array([first], float), np.array([second], float), "first")
    assert states.answered.all()
    sweep.check_made(states, 1, faults)
    for pair in pairs.split():
        sweep.round_trip(pair, states, faults)
    assert not faults.counts, faults.report(name)
    assert not sweep.excused.total()


def test_only_a_negative_cv_excuses_a_refusal():
    plain, z = plain_of("R431A.mix")
    T, p = np.array([101.0, 150, 300]), np.full(3, 3e7)
    assert_array_equal(plain.has_negative_cv(T, p, z), [True, False, False])
    with pytest.raises(StateError, match="not physical"):
        PropsSI("D", "T", T[0], "P", p[0], "R431A.mix")


def test_the_sweep_notices_a_wrong_answer():
    sweep, faults = Sweep("R407C.mix"), Faults()
    states = sweep.solve("PQ", np.full(3, 1e6), np.array([0.1, 0.5, 0.9]))
    states["Hmolar"][0] += 1000
    sweep.round_trip("PH", states, faults)
    assert faults.counts == {"another answer, not refused": 1}
    states["T"][1] *= 1 + 1e-7
    assert len(sweep.check_made(states, 3, faults)) == 1


def lng_states(count):
    """P and H: liquid, boiling and gas."""
    rng = np.random.default_rng(2)
    T, p = rng.uniform(130, 280, count), np.exp(rng.uniform(np.log(1e5), np.log(1e7), count))
    return p, PropsSI("H", "T", T, "P", p, LNG)


def test_a_state_depends_on_neither_its_neighbours_nor_the_threads():
    (p, h), keys = lng_states(3000), ["T", "D", "Q", "S"]
    together = PropsSI(keys, "P", p, "H", h, LNG)
    assert 0.1 < np.mean(together[:, 2] >= 0) < 0.9
    order = np.random.default_rng(3).permutation(len(p))
    assert_array_equal(PropsSI(keys, "P", p[order], "H", h[order], LNG), together[order])
    assert_array_equal(PropsSI(keys, "P", p[5:42], "H", h[5:42], LNG), together[5:42])
    former = frostprop.set_num_threads(3)
    try:
        many = PropsSI(keys, "P", np.tile(p, 12), "H", np.tile(h, 12), LNG)
    finally:
        frostprop.set_num_threads(former)
    assert_array_equal(many, np.tile(together, (12, 1)))
    alone = [PropsSI(keys, "P", p[k], "H", h[k], LNG) for k in range(40)]
    assert_allclose(alone, together[:40], rtol=1e-9, atol=1e-9)


def test_a_state_does_not_depend_on_earlier_calls(tmp_path):
    (p, h), path = lng_states(500), tmp_path / "states.npy"
    PropsSI("T", "P", p, "Q", 0.5, LNG, errors="ignore")
    np.save(path, [p, h])
    code = f"""import numpy, sys, frostprop
p, h = numpy.load(sys.argv[1])
numpy.save(sys.argv[1], frostprop.PropsSI(["T", "D"], "P", p, "H", h, {LNG!r}))"""
    subprocess.run([sys.executable, "-c", code, path], check=True)
    assert_array_equal(np.load(path), PropsSI(["T", "D"], "P", p, "H", h, LNG))


def assert_stable_equilibria(name, states):
    plain, faults = plain_of(name)[0], Faults()
    assert states.answered.all()
    errors = equilibrium_errors(plain, states) | stability_errors(plain, states)
    faults.add_errors(errors, np.arange(len(states)), states.describe)
    assert not faults.counts, faults.report(name)


@pytest.mark.parametrize(
    ("name", "pair", "given", "Q", "other"),
    [
        (LNG, "TQ", 230.0, 1.0, "P"),
        (LNG, "PQ", 7e6, 1.0, "T"),
        ("Helium[0.5]&Neon[0.5]", "TQ", 32.987, 0.610919, "P"),
    ],
)
def test_a_root_chooses_between_two_retrograde_states(name, pair, given, Q, other):
    with pytest.raises(StateError, match=r"more than one state.*\(1\) T = .*\(2\) T = "):
        PropsSI(other, pair[0], given, "Q", Q, name)
    first, last = (
        solve(name, plain_of(name)[1], pair, np.array([given]), np.array([Q]), root)
        for root in ("first", "last")
    )
    assert first[other] < 0.99 * last[other]
    assert_stable_equilibria(name, first)
    assert_stable_equilibria(name, last)


def test_a_coolers_mixture_has_two_liquids_and_three_phases():
    T, p = (each.ravel() for each in np.meshgrid(np.arange(82.0, 131, 3), [1e5, 1e6, 2e6]))
    states = solve(COOLER, plain_of(COOLER)[1], "TP", T, p)
    assert_stable_equilibria(COOLER, states)
    two_liquids = states["liquid2.Dmolar"] > 0
    assert set(states["phase_count"][two_liquids]) >= {2, 3}
    assert not two_liquids[T > 125].any()
    back = PropsSI(["T", "phase_count"], "P", p, "Hmolar", states["Hmolar"], COOLER)
    assert_allclose(back, np.column_stack([T, states["phase_count"]]), rtol=1e-9)


def test_a_quality_is_refused_where_there_is_a_second_liquid():
    with pytest.raises(StateError, match="second liquid"):
        PropsSI("P", "T", 90, "Q", 0, COOLER)
