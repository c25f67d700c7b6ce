"""Every input pair in every region.

A cell is the time of a state in an array, as a multiple of the fluid's ordinary (P, H). A region's
states are first solved and checked. Those that belong in the cell are then timed: a liquid whose
inputs have a second answer, say, counts under "several answers" and not under "liquid".
"""

import time
from collections import Counter
from functools import partial

import numpy as np
import pytest
from frostprop import PropsSI
from numpy.testing import assert_allclose, assert_array_equal
from regions import KEYS, regions
from round_trips import BRACKETS_ONLY, ONE_PHASE_PAIRS, PAIRS, flash_stages, is_ill_conditioned
from workload import workload

from tools.docs.speed.record import Map

# Each fluid's target, and the most states in a cell.
FLUIDS = {"R32": (10, 16_384), "Water": (10, 16_384), "Helium": (10, 16_384), "R454B": (None, 1024)}
SECONDS = 0.003  # for one timed call, unless that would leave it fewer than FEWEST states
FEWEST = 8
LEAST_SHARE = 0.02  # a cell is empty if fewer of the region's states belong in it


def seconds(call):
    start = time.process_time()
    call()
    return time.process_time() - start


def column(rows, key):
    return rows[:, KEYS.index(key)].copy()


def solver(fluid, region, pair, rows, **options):
    """The call that gives T and D of these rows."""
    first = f"{pair[0]}|{region.phase}" if region.phase else pair[0]
    inputs = first, column(rows, pair[0]), pair[1], column(rows, pair[1])
    options = {"extrapolate": region.extrapolate, "root": region.root} | options
    return partial(PropsSI, ["T", "D"], *inputs, fluid, errors="ignore", **options)


def as_many_as_fit(solve, rows):
    """How many of the rows take SECONDS."""
    solve(rows[:FEWEST])()  # the first use fills tables
    count = FEWEST
    while (taken := seconds(solve(rows[:count]))) < SECONDS / 4 and count < len(rows):
        count *= 4
    return max(FEWEST, min(len(rows), int(count * SECONDS / max(taken, 1e-6))))


def members(fluid, region, pair, rows):
    """Check the answers to these rows, and say which of the rows belong in the cell."""
    solve, where = partial(solver, fluid, region, pair), f"{fluid}, {region.name}, {pair}"
    found = solve(rows, root=None)()
    answered = np.isfinite(found[:, 0])
    came_back = np.isclose(found, rows[:, [0, 2]], rtol=1e-5, atol=0).all(axis=1)
    ambiguous = np.zeros(len(rows), bool)
    ambiguous[~answered] = np.isfinite(solve(rows[~answered], root="first")()[:, 0])
    # A mixture misses some of its metastable states, which the test below counts.
    if region.expect != "refused" and not (fluid == "R454B" and region.phase):
        lost = rows[~ambiguous & ~(answered if region.expect == "beyond" else came_back)]
        excused = is_ill_conditioned(fluid, pair, dict(zip(KEYS, lost.T, strict=True)))
        assert not lost[~excused][:2].tolist(), where
    if region.out_of_range and set(region.out_of_range) <= set(pair):
        assert not answered.any(), where
    elif region.expect in ("beyond", "refused"):  # another state may have the same inputs
        have_the_inputs(fluid, region, pair, rows[answered], found[answered], where)
    if region.expect == "ambiguous":
        if region.root:
            chosen = solve(rows[ambiguous])()
            have_the_inputs(fluid, region, pair, rows[ambiguous], chosen, where)
        return ambiguous
    if region.expect != "refused":
        return came_back
    refused = ~answered & ~ambiguous
    with flash_stages(BRACKETS_ONLY):  # which search the whole range, and take no short cut
        assert np.isnan(solve(rows[refused][:FEWEST], root="first")()).all(), where
    return refused


def have_the_inputs(fluid, region, pair, rows, found, where):
    """Evaluate the states that were found from T and D, which takes no search."""
    T, D = found.T
    key = f"T|{region.phase}" if region.phase else "T"
    again = PropsSI(list(pair), key, T, "D", D, fluid, extrapolate=region.extrapolate)
    for key, values in zip(pair, again.T, strict=True):
        size = np.abs(column(region.rows, key)).mean()
        assert_allclose(values, column(rows, key), rtol=1e-5, atol=1e-5 * size, err_msg=where)


def time_of_a_state(fluid, region, pair):
    """In seconds, or None if the cell is empty."""
    rows, solve = region.rows, partial(solver, fluid, region, pair)
    if "Q" in pair or (pair == "TP" and fluid != "R454B" and region.name != "no such state"):
        rows = rows[(column(rows, "Q") >= 0) == ("Q" in pair)]
    if len(rows) == 0:
        return None
    rows = rows[: max(as_many_as_fit(solve, rows), 16 if fluid == "R454B" else 2048)]
    belongs = members(fluid, region, pair, rows)
    if belongs.mean() < LEAST_SHARE:
        return None
    rows = np.random.default_rng(1).choice(rows[belongs], FLUIDS[fluid][1])
    rows = rows[: as_many_as_fit(solve, rows)]
    call = solve(rows)
    has_answers = region.expect in ("stable", "beyond") or bool(region.root)
    start, found = time.process_time(), call()
    first = time.process_time() - start
    assert_array_equal(np.isfinite(found), has_answers, f"{fluid}, {region.name}, {pair}")
    repeats = 2 if first < 3 * SECONDS else 0
    return min([first, *(seconds(call) for _ in range(repeats))]) / len(rows)


@pytest.mark.parametrize("fluid", FLUIDS)
def test_map(fluid, maps):
    target, count = FLUIDS[fluid]
    usual = workload(fluid, "PH", count)
    ordinary = partial(PropsSI, ["T", "D"], "P", usual["P"], "H", usual["H"], fluid)
    assert_allclose(ordinary()[:, 0], usual["T"], rtol=1e-7)
    cells, units = {}, []
    for region in regions(fluid, count):
        units.append(min(seconds(ordinary) for _ in range(5)) / count)  # the machine's pace drifts
        times = {pair: time_of_a_state(fluid, region, pair) for pair in PAIRS}
        cells[region.name] = {pair: taken / units[-1] for pair, taken in times.items() if taken}
    maps.append(Map(fluid, min(units), target, PAIRS, cells))


def test_the_blends_metastable_states(figure):
    lost, count = Counter(), 0
    for region in (each for each in regions("R454B", 512) if each.phase):
        count += len(region.rows)
        for pair in ONE_PHASE_PAIRS:
            found = solver("R454B", region, pair, region.rows, root="first")()
            lost[pair] += int(np.isnan(found[:, 0]).sum())
    if lost.total():
        listed = ", ".join(f"{n} from {pair}" for pair, n in (+lost).most_common())
        figure(f"of {count:,} metastable states of R454B, these are wrongly refused: {listed}")
