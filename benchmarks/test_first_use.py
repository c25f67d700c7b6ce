"""What the first hard states of a pair cost, each in a new process."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from regions import KEYS, Region, regions
from round_trips import BRACKETS_ONLY, flash_stages
from test_map import seconds, solver

from tools.docs.speed.digits import duration

FIRST_USES = [
    ("R32", "several, root chosen", "TH"),
    ("R32", "too hot", "DU"),
    ("Water", "superheated liquid", "PH"),
    ("Helium", "superheated liquid", "DU"),
]


def first_use(fluid, name, pair, count):
    """The seconds of a first call, of the same call again, and of the bracketed solvers alone."""
    region = next(each for each in regions(fluid, count) if each.name == name)
    call = solver(fluid, region, pair, region.rows[:count])
    solver(fluid, Region("", region.rows), pair, np.full((1, len(KEYS)), np.nan))()  # its guesses
    times = [seconds(call), seconds(call)]
    found = call()
    with flash_stages(BRACKETS_ONLY):
        times.append(seconds(lambda: assert_allclose(found, call(), rtol=1e-6)))
    return times


@pytest.mark.parametrize("count", [100, 20_000])
@pytest.mark.parametrize(("fluid", "name", "pair"), FIRST_USES)
def test_the_first_use_of_a_chart(fluid, name, pair, count, figure):
    program = (
        f"import sys; sys.path[:0] = {[str(Path(__file__).parent), *sys.path]!r}\n"
        "import frostprop, test_first_use; frostprop.set_num_threads(1)\n"
        f"print(*test_first_use.first_use{(fluid, name, pair, count)!r})"
    )
    times = map(float, subprocess.check_output([sys.executable, "-c", program]).split())
    row = {"call": f"{fluid} ({pair[0]}, {pair[1]}), {name}", "states": f"{count:,}"}
    headings = "first call", "again", "without the chart"
    figure(row | dict(zip(headings, map(duration, times), strict=True)))
