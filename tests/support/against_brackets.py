"""Compare the whole flash with its bracketed solvers alone, on inputs of every kind.

    python tests/support/against_brackets.py                      # every model
    python tests/support/against_brackets.py --states 100000 Water --pairs PD

The chart of two inputs decides what the bracketed solvers would make of a state, without running
them. So both must give the same status, and the same state. The inputs are those of hard states,
of states near them or beyond the range, and of two different states; with each phase imposed, each
root chosen, and extrapolation.
"""

import argparse
import ctypes
import itertools
import sys
from collections import Counter

import frostprop
import numpy as np
from frostprop import PropsSI, _embedding
from round_trips import BRACKETS_ONLY, KEYS, MODELS, PAIRS, flash_stages, hard_states, rounding

# The suffix of the first key, and whether to extrapolate.
OPTIONS = [
    ("", False),
    ("", True),
    ("|first", False),
    ("|last", True),
    ("|liquid", False),
    ("|gas", True),
    ("|twophase", False),
    ("|liquid|first", True),
    ("|gas|last", False),
]
KERNEL = ctypes.CDLL(_embedding.library())
KERNEL.frostprop_status_text.restype = ctypes.c_char_p


class Query(ctypes.Structure):
    _fields_ = (
        ("fluid", ctypes.c_void_p),
        ("inputs", ctypes.c_int64 * 2),
        ("extrapolate", ctypes.c_int),
        ("offsets", ctypes.c_double * 2),
    )


def keys(*names):
    found = (ctypes.c_int64 * len(names))()
    for k, name in enumerate(names):
        assert not KERNEL.frostprop_find_key(name.encode(), ctypes.byref(found, 8 * k))
    return found


def flash(model, pair, option, first, second):
    """Each state's status, and its T, D, P and Q. Only the C interface gives the statuses."""
    query = Query(None, keys(pair[0] + option[0], pair[1]), option[1])
    assert not KERNEL.frostprop_find_fluid(model.encode(), ctypes.byref(query))
    values, statuses = np.empty((len(first), 4)), np.empty(len(first), np.uint8)
    size, one = ctypes.c_size_t, ctypes.c_ssize_t(1)
    KERNEL.frostprop_states(
        *(ctypes.byref(query), size(len(first)), first.ctypes, one, second.ctypes, one),
        *(size(4), keys("T", "D", "P", "Q"), values.ctypes, ctypes.c_ssize_t(4), statuses.ctypes),
    )
    return statuses, values


def inputs(model, count, seed):
    """About `count` rows of KEYS, which need not belong to a state."""
    rng, n = np.random.default_rng(seed), -(-count // 7)
    hard = np.column_stack(list(hard_states(model, 3 * n, seed).values()))
    T_min, T_max, p_max, Tc = PropsSI(["Tmin", "Tmax", "pmax", "Tcrit"], model)

    def spread(low, high, shape=n):
        return np.exp(rng.uniform(np.log(low), np.log(high), shape))

    def at(T, key, value):
        rows = PropsSI(KEYS, "T", T, key, value, model, extrapolate=True, errors="ignore")
        return rows[np.isfinite(rows[:, 0])]

    def moved(rows, least):
        shift = rng.normal(size=rows.shape) * spread(least, 1, (len(rows), 1))
        return rows * np.exp(shift * [0.3, 2, 0.3, 0, 0, 0, 0]) + shift * scale

    scale = np.array([0, 0, 0, *(rounding(model, key, 0) for key in "HSU"), 0])
    scale *= 1 / rounding(model, "S", 0) * PropsSI("gas_constant", model) / PropsSI("M", model)
    groups = [moved(hard[: 2 * n], 1e-8), moved(hard[2 * n :], 1e-2)]
    groups += [rng.permuted(hard[:n], axis=0)]
    groups += [moved(at(spread(T_min, 10 * T_max), "P", spread(1e-3 * p_max, 100 * p_max)), 1e-6)]
    T = rng.uniform(T_min, min(Tc, T_max), n)
    for phase, Q, density in [
        ("liquid", 0, 1 - spread(1e-4, 0.4)),
        ("gas", 1, 1 + spread(1e-4, 5)),
    ]:
        saturated = PropsSI("D", "T", T, "Q", Q, model, errors="ignore")
        groups += [moved(at(T, f"D|{phase}", saturated * density), 1e-8)]
    rows = np.concatenate(groups)
    one_phase = rows[:, -1] < 0
    rows[one_phase, -1] = np.clip(rng.uniform(-0.2, 1.2, one_phase.sum()), 0, 1)
    return dict(zip(KEYS, rng.permutation(rows).T.copy(), strict=True))


def agree(status, found, other_status, other):
    """The round trips hold each answer to its inputs. Here it must only be the same root."""
    return (status == other_status) & ~(np.abs(found[:, :2] / other[:, :2] - 1) > 1e-4).any(axis=1)


def differences(model, pair, option, rows):
    """A line for each state on which the two differ, by its kind."""
    first, second = (rows[key] for key in pair)
    status, found = flash(model, pair, option, first, second)
    with flash_stages(BRACKETS_ONLY):
        expected_status, expected = flash(model, pair, option, first, second)
        left = np.flatnonzero(~agree(status, found, expected_status, expected))
        # On a boundary, the tolerances decide. There the brackets must agree a hair's breadth away.
        for shifts in itertools.product([0, 1, -1, 500, -500], repeat=2):
            beside = (
                rows[key][left] + shift * rounding(model, key, rows[key][left])
                for key, shift in zip(pair, shifts, strict=True)
            )
            left = left[~agree(status[left], found[left], *flash(model, pair, option, *beside))]
    lines = []
    for k in left:
        texts = (
            KERNEL.frostprop_status_text(int(s[k])).decode() for s in (status, expected_status)
        )
        call = f"{pair[0] + option[0]!r}, {float(first[k])!r}, {pair[1]!r}, {float(second[k])!r}"
        detail = f"{call}, extrapolate={option[1]}: {found[k]} for {expected[k]}"
        lines.append((" / ".join(texts), detail))
    return lines


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("models", nargs="*", default=MODELS)
    parser.add_argument("--states", type=int, default=5_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--pairs", nargs="+", default=PAIRS, choices=PAIRS)
    parser.add_argument("--options", nargs="+", type=int, default=range(len(OPTIONS)))
    options = parser.parse_args()
    failed = False
    for model in (frostprop.Fluid(name).name for name in options.models):
        rows, total = inputs(model, options.states, options.seed), 0
        for pair in options.pairs:
            for option in options.options:
                lines = differences(model, pair, OPTIONS[option], rows)
                for kind, count in Counter(kind for kind, _ in lines).items():
                    print(f"    {count} of {kind}: {dict(lines)[kind]}")
                total += len(lines)
        print(f"{model}: {total} differences", flush=True)
        failed |= bool(total)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
