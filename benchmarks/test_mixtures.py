"""Mixtures beside CoolProp's AbstractState, and GERG-2008 beside pyaga8.

One phase: T is uniform, and P log-uniform from 1 to 100 bar. Two phases: P is log-uniform from
1 bar to the critical pressure, and Q uniform. For a pair with H or S, a fifth of the states are
two-phase. CoolProp is timed on the states that it answers. A state is lost if a library fails on
it, or is off by 1e-4 in T or by 1e-3 in density.
"""

import subprocess
import sys
import time
from functools import cache

import numpy as np
import pyaga8
import pytest
from CoolProp import CoolProp
from frostprop import Fluid, Mixture, PropsSI

STATES = 100_000
LNG = "Methane[0.9]&Ethane[0.06]&n-Propane[0.02]&n-Butane[0.01]&Nitrogen[0.01]"
# Each mixture's name, and its range of T.
MIXTURES = {
    "R454B": ("R454B.mix", 220, 430),
    "R448A": ("R448A.mix", 220, 430),
    "LNG": (LNG, 100, 350),
    "Amarillo": ("Amarillo.mix", 120, 400),
    "HeNe": ("Helium[0.5]&Neon[0.5]", 26, 300),
}
CLOSED = list(MIXTURES)[:4]
KEYS = ["T", "P", "Dmolar", "Hmolar", "Smolar", "Umolar", "Q"]
AGA8_NAMES = """methane nitrogen carbon_dioxide ethane propane isobutane n_butane isopentane
    n_pentane hexane"""  # Amarillo's components, in its order


def keys_of(pair):
    return [key + "molar" * (key in "DHSU") for key in pair]


def pressures(rng, low, high, count):
    return np.exp(rng.uniform(np.log(low), np.log(high), count))


@cache
def one_phase(title):
    (name, T_low, T_high), rng = MIXTURES[title], np.random.default_rng(1)
    T, p = rng.uniform(T_low, T_high, 2 * STATES), pressures(rng, 1e5, 1e7, 2 * STATES)
    rows = PropsSI(KEYS, "T", T, "P", p, name, errors="raise")
    return rows[rows[:, -1] < 0][:STATES]


@cache
def two_phase(title, lowest=None, count=STATES // 5):
    """Without the few that are colder than the range of T. `lowest` is a share of pcrit."""
    (name, T_low, _), rng = MIXTURES[title], np.random.default_rng(2)
    if title == "HeNe":  # its envelope is open
        T, p = rng.uniform(T_low, 42, 2 * count), pressures(rng, 1e5, 1e7, 2 * count)
        rows = PropsSI(KEYS, "T", T, "P", p, name, errors="raise")
        return rows[rows[:, -1] >= 0][:count]
    pc = PropsSI("pcrit", name)
    p = pressures(rng, lowest * pc if lowest else 1e5, pc, count + count // 4)
    rows = PropsSI(KEYS, "P", p, "Q", rng.random(len(p)), name, errors="ignore")
    return rows[rows[:, 0] >= T_low][:count]


def both_phases(title):
    """Every fifth is two-phase, so that CoolProp's first few have that share too."""
    rows = one_phase(title).copy()
    rows[::5] = np.resize(two_phase(title), rows[::5].shape)
    return rows


def is_lost(found, rows):
    """`found` has T and the molar density."""
    return ~(np.abs(found / rows[: len(found), [0, 2]] - 1) < [1e-4, 1e-3]).all(axis=1)


def on_coolprops_datum(state, name, rows):
    """Its mixtures have slightly other ideal parts, which must not count as states lost."""
    rows, keys = rows.copy(), KEYS[3:6]
    state.specify_phase(CoolProp.iphase_gas)
    for row in rows:
        state.update(CoolProp.DmolarT_INPUTS, 1e-9, row[0])
        theirs = [state.hmolar(), state.smolar(), state.umolar()]
        row[3:6] += theirs - PropsSI(keys, "T|gas", row[0], "Dmolar", 1e-9, name)
    state.unspecify_phase()
    return rows


def coolprop_call(name, pair, rows, fractions=None):
    """A function that solves the rows which CoolProp answers, their count, and all its answers."""
    composition = Fluid(name).composition
    state = CoolProp.AbstractState("HEOS", "&".join(composition))
    state.set_mole_fractions(list(composition.values()))
    (key1, key2), rows = keys_of(pair), on_coolprops_datum(state, name, rows)
    index1, index2 = map(CoolProp.get_parameter_index, (key1, key2))

    def solve(k):
        if fractions is not None:
            state.set_mole_fractions(fractions[k].tolist())
        first, second = rows[k, KEYS.index(key1)], rows[k, KEYS.index(key2)]
        try:
            state.update(*CoolProp.generate_update_pair(index1, first, index2, second))
        except ValueError:
            return np.nan, np.nan
        return state.T(), state.rhomolar()

    found = np.array([solve(k) for k in range(len(rows))])
    answered = np.flatnonzero(np.isfinite(found[:, 0]))
    return lambda: [solve(k) for k in answered], len(answered), found


def our_call(fluid, pair, rows):
    key1, key2 = keys_of(pair)
    first, second = (rows[:, KEYS.index(key)].copy() for key in (key1, key2))
    return lambda: PropsSI(["T", "Dmolar"], key1, first, key2, second, fluid, errors="ignore")


def beside_coolprop(race, title, pair, rows, few, target, what="", fractions=None):
    name = MIXTURES[title][0]
    fluid = name if fractions is None else with_fractions(name, fractions)
    theirs, answered, found = coolprop_call(name, pair, rows[:few], fractions)
    ours, _ = race(
        f"{title} ({', '.join(pair)}){what}",
        our_call(fluid, pair, rows),
        theirs,
        states=(len(rows), answered),
        target=target,
        rounds=2,
        remark=lambda *_: f"CoolProp loses {is_lost(found, rows).sum()} of {few}",
    )
    assert not rows[is_lost(ours, rows)][:2].tolist(), KEYS


@pytest.mark.parametrize("title", CLOSED)
def test_one_phase_PT(race, title):
    beside_coolprop(race, title, "PT", one_phase(title), 100, 500, ", one phase")


@pytest.mark.parametrize(
    ("title", "pair"), [(title, pair) for title in CLOSED for pair in ("PH", "PS")]
)
def test_caloric(race, title, pair):
    beside_coolprop(race, title, pair, both_phases(title), 30, 4000)


def test_open_envelope_PH(race):
    beside_coolprop(race, "HeNe", "PH", both_phases("HeNe"), 30, 1000)


@pytest.mark.parametrize("pair", ["PQ", "TQ", "PT"])
@pytest.mark.parametrize("title", CLOSED)
def test_two_phase(race, title, pair):
    rows = two_phase(title)
    if pair == "TQ":  # above the critical temperature it has two answers
        rows = rows[rows[:, 0] < PropsSI("Tcrit", MIXTURES[title][0])]
    beside_coolprop(race, title, pair, rows, 60, 200, ", two phases")


@pytest.mark.parametrize(
    ("title", "pair", "lowest", "few"),
    [
        *((title, "PQ", 0.8, 100) for title in CLOSED),
        *((title, "DU", None, 30) for title in CLOSED[:2]),
        ("LNG", "DU", None, 4),
        ("HeNe", "PQ", None, 40),
    ],
)
def test_share_lost(figure, title, pair, lowest, few):
    name, rows = MIXTURES[title][0], two_phase(title, lowest, 5000)
    ours = is_lost(our_call(name, pair, rows)(), rows)
    theirs = is_lost(coolprop_call(name, pair, rows[:few])[2], rows)
    where = f" above {lowest:g} of the critical pressure" if lowest else ""
    figure(
        {
            "two-phase states": f"{title}, ({', '.join(pair)}){where}",
            "lost by frostprop": f"{ours.sum()} of {len(ours):,}",
            "lost by CoolProp": f"{theirs.sum()} of {few}",
        }
    )
    assert not ours.any()


def with_fractions(name, fractions):
    columns = dict(zip(Fluid(name).components, fractions.T.copy(), strict=True))
    return Mixture(columns, model="GERG2008" if name.startswith("GERG") else "HEOS")


def scattered(name, count):
    """Mole fractions, each with a standard deviation of 1 % of itself."""
    z = np.array(list(Fluid(name).composition.values()))
    z = z * (1 + 0.01 * np.random.default_rng(3).standard_normal((count, len(z))))
    return z / z.sum(axis=1, keepdims=True)


def pipeline(count):
    """T and P of a gas that is metered, which is all that pyaga8's density iteration is for."""
    rng = np.random.default_rng(4)
    return rng.uniform(250, 350, count), pressures(rng, 1e5, 1e7, count)


@pytest.mark.parametrize(
    ("title", "pair", "target"), [("Amarillo", "PT", 300), ("R448A", "PQ", 50)]
)
def test_varying_fractions(race, title, pair, target):
    name = MIXTURES[title][0]
    rows = (one_phase if pair == "PT" else two_phase)(title)[: STATES // 5]
    rows = rows[rows[:, 1] < 0.98 * PropsSI("pcrit", name)] if pair == "PQ" else rows
    z = scattered(name, len(rows))
    first, second = (rows[:, KEYS.index(key)] for key in pair)
    rows = PropsSI(KEYS, pair[0], first, pair[1], second, with_fractions(name, z), errors="raise")
    beside_coolprop(race, title, pair, rows, 60, target, ", fractions vary", z)


@pytest.mark.parametrize(("varies", "target"), [(False, 10), (True, 2)], ids=["fixed", "varying"])
def test_beside_pyaga8(race, varies, target):
    composition, few = Fluid("Amarillo.mix").composition, 3000
    name = "GERG2008::" + "&".join(f"{part}[{x!r}]" for part, x in composition.items())
    (T, p), z = pipeline(STATES), scattered(name, STATES)
    fluid = with_fractions(name, z) if varies else name

    def analysis(fractions):
        made = pyaga8.Composition()
        for part, x in zip(AGA8_NAMES.split(), fractions, strict=True):
            setattr(made, part, x)
        return made

    gas = pyaga8.Gerg2008()
    gas.set_composition(analysis(composition.values()))
    analyses = list(map(analysis, z[:few].tolist())) if varies else [None] * few
    inputs = list(zip(T[:few].tolist(), (p[:few] / 1e3).tolist(), analyses, strict=True))

    def theirs():
        found = []
        for kelvin, kilopascal, own in inputs:
            gas.temperature, gas.pressure = kelvin, kilopascal
            if varies:
                gas.set_composition(own)
            gas.calc_density(0)
            found.append(gas.d)
        return found

    ours, found = race(
        f"GERG-2008 Amarillo (P, T){', fractions vary' * varies}",
        lambda: PropsSI("Dmolar", "T", T, "P", p, fluid),
        theirs,
        states=(STATES, few),
        target=target,
        peer="pyaga8",
        rounds=3,
    )
    np.testing.assert_allclose(ours[:few], 1e3 * np.array(found), rtol=1e-6)


def run_alone(code):
    """The numbers that a new process prints."""
    head = """import time, numpy as np
from frostprop import *
set_num_threads(1)
def peak_megabytes():  # Linux; getrusage would count the parent's
    return int(open("/proc/self/status").read().partition("VmHWM:")[2].split()[0]) / 1024
"""
    printed = subprocess.run([sys.executable, "-c", head + code], check=True, capture_output=True)
    return [float(word) for word in printed.stdout.split()]


@pytest.mark.parametrize(("title", "target"), list(zip(CLOSED, [50, 50, 400, 400], strict=True)))
def test_first_use(figure, title, target):
    name, T_low, T_high = MIXTURES[title]
    [seconds] = run_alone(f"""
T, p = np.linspace({T_low + 20}, {T_high}, 100), np.full(100, 1e6)
start = time.process_time()
PropsSI("T", "P", p, "H", PropsSI("H", "T", T, "P", p, {name!r}), {name!r})
print(time.process_time() - start)""")
    taken = f"{1e3 * seconds:.0f} ms"
    figure({"mixture": title, "first use of (P, T) and (P, H)": taken, "target": f"{target} ms"})


@pytest.mark.parametrize("pair", ["PT", "PH", "PQ"])
@pytest.mark.parametrize("title", CLOSED)
def test_a_single_state_of_a_new_composition(race, title, pair):
    """CoolProp keeps its AbstractState, and only sets the fractions."""
    name, few = MIXTURES[title][0], 15
    rows = (two_phase if pair == "PQ" else both_phases)(title)[:few]
    z, components = scattered(name, few), Fluid(name).components
    (key1, key2), (theirs, answered, _) = keys_of(pair), coolprop_call(name, pair, rows, z)
    inputs = rows[:, [KEYS.index(key1), KEYS.index(key2)]].tolist()

    def ours():
        z[:, 0] += 1e-12
        mixtures = (Mixture(dict(zip(components, x, strict=True))) for x in z.tolist())
        return [
            PropsSI("Dmolar", key1, first, key2, second, mixture, root="last")
            for mixture, (first, second) in zip(mixtures, inputs, strict=True)
        ]

    call = f"{title} ({', '.join(pair)}), a new composition"
    race(call, ours, theirs, states=(few, answered), target=1, rounds=2)


def test_a_loop_over_compositions_keeps_memory_flat(figure):
    early, late = run_alone("""
for k in range(1, 300_001):
    mixture = Mixture({"R32": k / 300_001, "R125": 1 - k / 300_001})
    if k % 20 == 0:
        PropsSI("D", "T", 400.0, "P", 1e5, mixture)
    if k in (30_000, 300_000):
        print(peak_megabytes())""")
    figure(f"a loop holds {early:.0f} MB after 30,000 mixtures, and {late:.0f} MB after 300,000")


def test_ten_million_compositions(figure):
    seconds = []
    for count in (1_000_000, 10_000_000):
        x = np.linspace(0.8, 0.9, count)
        gas, start = Mixture({"Methane": x, "Hydrogen": 1 - x}), time.process_time()
        assert np.isfinite(PropsSI("D", "T", 290.0, "P", 5e6, gas)).all()
        seconds.append(time.process_time() - start)
    [megabytes] = run_alone("""
x = np.linspace(0.8, 0.9, 1_000_000)
gas, out = Mixture({"Methane": x, "Hydrogen": 1 - x}), np.ones(len(x))
before = peak_megabytes()
PropsSI("D", "T", 290.0, "P", 5e6, gas, out=out)
print(peak_megabytes() - before)""")
    figure(
        f"a million compositions take {seconds[0]:.2f} s and {megabytes:.0f} MB beyond their "
        f"arrays; ten million take {seconds[1] / seconds[0]:.1f} times as long"
    )
