"""The exact equations beside CoolProp's interpolation tables, through their fastest call.

Building the tables takes about five minutes. They go into a temporary folder, unless
FROSTPROP_BENCHMARK_TABLES names one to keep them in, with the time that each took to build.
"""

import itertools
import os
import subprocess
import sys
import time
from functools import lru_cache
from pathlib import Path

import numpy as np
import pytest
from CoolProp import CoolProp
from frostprop import PropsSI
from workload import STATES, substance, workload

from tools.docs.speed.digits import duration, rounded, span

MODELS = ["R32", "MBWR::R32", "R125", "MBWR::R125", "ParaHydrogen", "Helium"]
PEER_STATES = 100_000


@pytest.fixture(scope="module")
def table_folder(tmp_path_factory):
    folder = os.environ.get("FROSTPROP_BENCHMARK_TABLES") or tmp_path_factory.mktemp("tables")
    for key in (CoolProp.ALTERNATIVE_TABLES_DIRECTORY, CoolProp.ALTERNATIVE_SVDTABLES_DIRECTORY):
        CoolProp.set_config_string(key, f"{folder}/")
    Path(folder).mkdir(exist_ok=True)
    return Path(folder)


def look_up(table, pair, states):
    """A call that gives the density of the states, and which of them have one."""
    M, count = table.molar_mass(), len(states["P"])
    if pair == "PT":
        inputs = CoolProp.PT_INPUTS, states["P"], states["T"]
    else:
        inputs = CoolProp.HmolarP_INPUTS, states["H"] * M, states["P"]
    keys = np.array([CoolProp.iDmolar], np.int32)
    out, status = np.empty((count, 1)), np.empty(count, np.int32)
    table.fast_evaluate(*inputs, keys, out, status)
    return lambda: table.fast_evaluate(*inputs, keys, out, status) or out[:, 0], status == 0


def our_error(model, pair, states, D):
    """The workload's densities are our own from (P, T), so there the equation itself judges."""
    if pair != "PT":
        return np.abs(D / states["D"] - 1).max()
    p, softness = PropsSI(["P", "isothermal_compressibility"], "T", states["T"], "D", D, model).T
    return np.abs((p - states["P"]) * softness).max()


@lru_cache
def built(backend, fluid, folder):
    """The table, and the seconds until its first answer when it was not yet on disk."""
    start = time.process_time()
    table = CoolProp.AbstractState(f"{backend}&HEOS", fluid)
    table.update(CoolProp.PT_INPUTS, 1e5, 300)
    first_use = folder / f"{backend}-{fluid}.seconds"
    if not first_use.exists():
        first_use.write_text(repr(time.process_time() - start))
    return table, float(first_use.read_text())


def our_set_up(model, pair):
    code = f"""if True:
        import time, frostprop
        start = time.process_time()
        frostprop.PropsSI("D", "P", 1e5, "{pair[1]}", 300, "{model}", errors="ignore")
        print(time.process_time() - start)"""
    return float(subprocess.check_output([sys.executable, "-c", code]))


CASES = [*itertools.product(MODELS, ["PT", "PH"], ["BICUBIC", "SVDSBTL"])]
CASES += [("Water", "PT", "BICUBIC"), ("Water", "PH", "BICUBIC")]


@pytest.fixture(scope="module")
def costs():
    """By contender: each case's worst error, share refused and seconds to set up."""
    return {"frostprop": [], "BICUBIC": [], "SVDSBTL": []}


@pytest.mark.parametrize(("model", "pair", "backend"), CASES)
def test_tables(race, table_folder, costs, model, pair, backend):
    (a, b), fluid = pair, substance(model)
    table, set_up = built(backend, fluid, table_folder)
    # A refusal is slow, so the table is timed only on the states that it answers.
    offered = {key: values[:PEER_STATES] for key, values in workload(fluid, pair).items()}
    _, answered = look_up(table, pair, offered)
    taken = {key: values[answered] for key, values in offered.items()}
    theirs, _ = look_up(table, pair, taken)
    misses = np.abs(theirs() * table.molar_mass() / taken["D"] - 1)
    states = workload(model, pair)
    D, _ = race(
        f"{model} ({a}, {b}) to D",
        lambda: PropsSI("D", a, states[a], b, states[b], model),
        theirs,
        states=(STATES, answered.sum()),
        target=2 if model.startswith("MBWR") else 1,
        peer=backend,
        rounds=7,  # a table waits on memory, so its time is the least steady
    )
    error = our_error(model, pair, states, D)
    assert error < 1e-10
    assert np.median(misses) < 1e-3
    costs[backend].append((misses.max(), np.mean(~answered), set_up))
    if backend == "BICUBIC":
        costs["frostprop"].append((error, np.isnan(D).mean(), our_set_up(model, pair)))


def test_what_else_a_table_costs(costs, figure):
    if not all(costs.values()):
        pytest.skip("it sums up test_tables")
    for contender, cases in costs.items():
        errors, refused, seconds = np.transpose(cases)
        worst = errors.max()
        figure(
            {
                "contender": contender,
                "worst error": f"{worst:.0e}" if worst < 1e-4 else f"{rounded(100 * worst)} %",
                "largest share refused": f"{rounded(100 * max(refused))} %"
                if any(refused)
                else "none",
                "set-up on first use": span(duration(seconds.min()), duration(seconds.max())),
            }
        )
