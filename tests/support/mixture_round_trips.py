"""Round trips of mixtures through every input pair, weighted toward the hard places.

    python tests/support/mixture_round_trips.py       # 20,000 states of every complete blend
    python tests/support/mixture_round_trips.py --states 500 R407C.mix --pairs PH TQ PQmass
    python tests/support/mixture_round_trips.py 'Helium[0.5]&Neon[0.5]' --scalar

A state is made from (T, P), (T, D) or a quality, and must come back from each other pair to 1e-9 in
T and D. Some pairs fix a state worse than that. Then the answer must be near the state, and the
plain model must find that it has the inputs to their rounding, is in equilibrium, and is stable.
Inputs with several answers must give the state as their first or last root, or list it among three
or more. Every answer with several phases is checked for equilibrium.

Two refusals are counted apart. A state is ill-conditioned if H or U stays within its rounding while
the density moves by 1 %. It is unphysical if the plain model finds a liquid with a negative cv.
"""

import argparse
import re
import sys
import time
from collections import Counter

import numpy as np
from frostprop import PropsSI, StateError
from mixture_answers import (
    AMBIGUOUS,
    BULK,
    ILL_CONDITIONED,
    PAIRS,
    SECOND_LIQUID,
    UNPHYSICAL,
    Faults,
    States,
    equilibrium_errors,
    gap,
    input_errors,
    is_close,
    is_near,
    keys_of,
    plain_of,
    rounding,
    solve,
    solve_with_causes,
    stability_errors,
)
from plain_mixture import complete_blends
from round_trips import ALL_STAGES, BRACKETS_ONLY, flash_stages


def inputs_text(pair, first, second):
    key1, key2 = keys_of(pair)
    return f"{key1!r}, {float(first)!r}, {key2!r}, {float(second)!r}"


class Sweep:
    """The round trips of one mixture."""

    def __init__(self, name, scalar=False):
        self.name, self.scalar = name, scalar
        self.plain, self.z = plain_of(name)
        self.excused = Counter()  # refusals that are right, by their cause

    def solve(self, pair, first, second, root=None):
        return solve(self.name, self.z, pair, first, second, root, self.scalar)

    def solve_with_causes(self, pair, first, second, root=None):
        states, causes = solve_with_causes(self.name, self.z, pair, first, second, root)
        return self.solve(pair, first, second, root) if self.scalar else states, causes

    def hard_states(self, count, seed, faults):
        """About `count` states. Inputs that must have an answer, and have none, are faults."""
        rng, n = np.random.default_rng(seed), -(-count // 20)
        T_min, T_max, p_max = PropsSI(["Tmin", "Tmax", "pmax"], self.name)
        try:
            (Tc, pc, rhoc), closed = PropsSI(["Tcrit", "pcrit", "rhomolar_critical"], self.name), 1
        except ValueError:  # an open envelope may have no critical point
            T_r, v_r = (each[0] for each in self.plain.reducing(self.z[None])[:2])
            Tc, pc, rhoc, closed = max(T_r, 1.5 * T_min), self.plain.R * T_r / v_r, 1 / v_r, 0
        groups = []

        def spread(low, high):
            return np.exp(rng.uniform(np.log(low), np.log(high), n))

        def near(value, low, high):
            return value * (1 + rng.choice([-1, 1], n) * spread(low, high))

        def any_Q():
            edge = spread(1e-10, 1e-2)
            return rng.permuted([rng.random(n), edge, 1 - edge, rng.integers(0, 2, n)], axis=0)[0]

        def make(pair, first, second, exists=True, keep=True):
            root = None if pair in ("TP", "TD") else str(rng.choice(["first", "last"]))
            states, causes = self.solve_with_causes(pair, first, second, root)
            if exists:
                lost = np.flatnonzero(~states.answered)
                if pair in ("TP", "TQ", "TQmass"):
                    k = lost[causes[lost] == UNPHYSICAL]
                    p = second[k] if pair == "TP" else np.ones(len(k))  # it boils below 1 Pa
                    k = k[self.plain.has_negative_cv(first[k], p, self.z)]
                    self.excused[UNPHYSICAL] += len(k)
                    lost = np.setdiff1d(lost, k)
                causes = causes[lost]
                for cause in sorted(set(causes) - ({SECOND_LIQUID} if "Q" in pair else set())):
                    rows = lost[causes == cause]
                    faults.add(
                        f"lost: {cause}", rows, lambda k: inputs_text(pair, first[k], second[k])
                    )
            groups.extend([states[states.answered]] * keep)
            return states[states.answered]

        def beside(pair, first):
            """Either side of the envelope, by T at a given P or by P at a given T."""
            edge = make(pair, first, rng.integers(0, 2, n).astype(float), closed, keep=False)
            factor = near(1, 1e-9, 1e-2)[: len(edge)]
            T, p = edge["T"] * factor ** (pair == "PQ"), edge["P"] * factor ** (pair == "TQ")
            make("TP", np.maximum(T, T_min), np.minimum(p, p_max))

        cold = self.solve("TQ", T_min * np.array([1, 1.2, 1.4, 1.6]), np.zeros(4), "first")
        p_low = 1.01 * np.fmin.reduce(cold["P"], initial=pc / 10)
        make("TP", rng.uniform(T_min, T_max, n), spread(1e-3, p_max))
        make("TP", spread(T_min, T_max), rng.uniform(1e-3, 1, n) * p_max)
        make("TP", spread(T_min, Tc), spread(1e3, p_max))
        make("TP", rng.uniform(T_min, min(T_max, 1.3 * Tc), n), spread(1e5, min(p_max, 3 * pc)))
        make("TP", rng.choice([T_min, T_max], n), np.minimum(spread(1, 2 * p_max), p_max))
        beside("TQ", rng.uniform(T_min, Tc, n))
        beside("PQ", spread(p_low, pc))
        beside("PQ", pc * (1 - spread(1e-6, 0.3)))
        make("TQ", rng.uniform(T_min, Tc, n), rng.random(n), closed)
        make("TQmass", spread(T_min, Tc), any_Q(), closed)
        make("TQ", T_min * (1 + spread(1e-9, 0.1)), any_Q(), closed)
        make("PQ", spread(p_low, pc), any_Q(), closed)
        make("PQmass", rng.uniform(p_low, pc, n), rng.random(n), closed)
        top = [
            make("TQ", Tc * (1 - spread(1e-7, 0.1)), any_Q(), closed),
            make("PQ", pc * (1 - spread(1e-7, 0.5)), any_Q(), closed),
        ]
        make("TP", near(Tc, 1e-7, 1e-2), near(pc, 1e-7, 1e-2))
        make("TD", near(Tc, 1e-7, 1e-2), near(rhoc, 1e-7, 0.3), closed)
        # Retrograde states lie between the critical point and the envelope's greatest T or P.
        T_top = max(each["T"].max(initial=Tc * (1 + 1e-6)) for each in top)
        p_top = max(each["P"].max(initial=pc * (1 + 1e-6)) for each in top)
        make("TQ", rng.uniform(Tc, T_top, n), rng.uniform(0.5, 1, n) ** 0.3, exists=False)
        make("PQ", rng.uniform(pc, p_top, n), rng.random(n), exists=False)
        make("TP", rng.uniform(Tc, T_top, n), np.minimum(p_top * near(1, 1e-5, 0.5), p_max))
        while (missing := count - sum(map(len, groups))) > 0:
            T = rng.uniform(max(T_min, 0.7 * Tc), T_top, missing)
            if not len(make("TD", T, rhoc * rng.uniform(0.02, 1.5, missing), closed)):
                break
        return States(rng.permutation(np.concatenate([group.rows for group in groups])), self.z)

    def check_made(self, states, stability, faults):
        """The states that pass: all are held to the plain model, and some tested for stability."""
        errors = equilibrium_errors(self.plain, states)
        errors |= input_errors(self.plain, states, states, BULK[3:8])
        states = states[faults.add_errors(errors, np.arange(len(states)), states.describe)]
        sample = np.arange(len(states))[:stability]
        faults.add_errors(stability_errors(self.plain, states[sample]), sample, states.describe)
        return states

    def round_trip(self, pair, states, faults, listed=50):
        """Returns how many inputs had several answers. It reads `listed` of their messages."""
        wanted = states[states.boils] if "Q" in pair else states
        first, second = (wanted[key] for key in keys_of(pair))

        def describe(k):
            return f"{inputs_text(pair, first[k], second[k])} is {wanted.describe(k)}"

        def judge(rows, found, only):
            """Which are the wanted states. With `only`, any other is a fault."""
            aim, position = wanted[rows], np.arange(len(rows))

            def both(k):
                return f"{describe(rows[k])}; found {found.describe(k)}"

            same = is_close(found, aim)
            k = position[~same | (found["phase_count"] > 1)]
            valid = np.ones(len(rows), bool)
            valid[k] = faults.add_errors(equilibrium_errors(self.plain, found[k]), k, both)
            k = position[valid & ~same]
            errors = input_errors(self.plain, found[k], aim[k], keys_of(pair))
            valid[k] = faults.add_errors(errors, k, both)
            same |= is_near(self.plain, found, aim)
            # A metastable state is a fault of its own. Other roots are many, so test only a few.
            k = position[valid & (found["phase_count"] != aim["phase_count"]) & same][:listed]
            k = np.concatenate([k, position[valid & ~same][: listed if only else listed // 10]])
            valid[k] = faults.add_errors(stability_errors(self.plain, found[k]), k, both)
            if only:
                faults.add("another answer, not refused", position[valid & ~same], both)
            return same

        found, causes = self.solve_with_causes(pair, first, second)
        rows = np.flatnonzero(found.answered)
        judge(rows, found[rows], only=True)

        rows = np.flatnonzero(~found.answered)
        causes = causes[rows]
        excused = causes == ILL_CONDITIONED
        excused[excused] = self.is_ill_conditioned(pair, wanted[rows[excused]])
        self.excused[ILL_CONDITIONED] += excused.sum()
        for cause in sorted(set(causes[~excused]) - {AMBIGUOUS}):
            faults.add(f"lost: {cause}", rows[~excused & (causes == cause)], describe)

        rows = rows[causes == AMBIGUOUS]
        (low, low_causes), (high, high_causes) = (
            self.solve_with_causes(pair, first[rows], second[rows], end)
            for end in ("first", "last")
        )
        # The inputs may fix one root too badly. Then the state is that one, or is the other.
        for own, causes, other in (low, low_causes, high), (high, high_causes, low):
            k = np.flatnonzero(~own.answered)
            aim = wanted[rows[k]]
            excused = self.is_ill_conditioned(pair, aim) | is_close(other[k], aim)
            excused &= causes[k] == ILL_CONDITIONED
            self.excused[ILL_CONDITIONED] += excused.sum()
            faults.add("lost with a root chosen", rows[k[~excused]], describe)
        both = low.answered & high.answered
        rows, low, high = rows[both], low[both], high[both]
        twice = (gap(low, high, "T") < 1e-12) & (gap(low, high, "Dmolar") < 1e-12)
        faults.add("one answer counted twice", rows[twice], describe)
        faults.add("roots out of order", rows[low["T"] > high["T"] * (1 + 1e-12)], describe)
        between = rows[~(judge(rows, low, only=False) | judge(rows, high, only=False))]
        absent = [k for k in between[:listed] if not self.lists(pair, wanted[[k]])]
        faults.add("not among the answers", absent, describe)
        return len(rows)

    def is_ill_conditioned(self, pair, states):
        """Whether H, or U, stays within its rounding while the density moves by 1 %."""
        if pair not in ("TH", "TU", "HS"):
            return np.zeros(len(states), bool)
        key = "Umolar" if pair == "TU" else "Hmolar"
        if pair == "HS":
            moved = self.solve("DS", 0.99 * states["Dmolar"], states["Smolar"])
        else:
            moved = self.solve("TD", states["T"], 0.99 * states["Dmolar"])
        return np.abs(moved[key] - states[key]) < rounding(self.plain, states, key)

    def lists(self, pair, state):
        """Whether the error lists the state, among three or more answers."""
        key1, key2 = keys_of(pair)
        try:
            PropsSI("T", key1, state[key1][0], key2, state[key2][0], self.name)
        except StateError as error:
            named = re.findall(r"\(\d\) T = (\S+) K, P = (\S+) Pa, D = (\S+) kg", str(error))
            rows = np.repeat(state.rows, len(named), axis=0)
            rows[:, :3] = np.reshape(named, (-1, 3)).astype(float) / [1, 1, self.z @ self.plain.M]
            return len(named) > 2 and is_near(self.plain, States(rows, self.z), state).any()
        return False

    def run(self, count, seed=1, pairs=PAIRS, stability=500, examples=2):
        """Returns a summary, and a report of the faults that is empty if there are none."""
        faults, start = Faults(), time.process_time()
        made = self.hard_states(count, seed, faults)
        states = self.check_made(made, stability, faults)
        report, total = faults.report(f"{self.name} made", examples), faults.counts.total()
        several = []
        for pair in pairs:
            faults = Faults()
            several += [pair] * bool(self.round_trip(pair, states, faults))
            report += faults.report(f"{self.name} {pair}", examples)
            total += faults.counts.total()
        split = (made["phase_count"] > 1).sum()
        summary = (
            f"{self.name:22} {len(made)} states, {split} not of one phase, "
            f"{total} faults, {self.excused[ILL_CONDITIONED]} ill-conditioned, "
            f"{self.excused[UNPHYSICAL]} unphysical, {time.process_time() - start:.1f} s; "
            f"several answers in {' '.join(several)}"
        )
        return summary, report


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", default=list(complete_blends()))
    parser.add_argument("--states", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--pairs", nargs="*", default=PAIRS, choices=PAIRS)
    parser.add_argument("--scalar", action="store_true", help="a call for each state")
    parser.add_argument("--brackets-only", action="store_true", help="without the tables")
    parser.add_argument("--stability", type=int, default=500, help="states for the tangent plane")
    parser.add_argument("--examples", type=int, default=2, help="of each fault, up to 5")
    options = parser.parse_args()
    failed = False
    for name in options.names:
        sweep = Sweep(name + ".mix" * (name + ".mix" in complete_blends()), options.scalar)
        with flash_stages(BRACKETS_ONLY if options.brackets_only else ALL_STAGES):
            summary, report = sweep.run(
                options.states, options.seed, options.pairs, options.stability, options.examples
            )
        print(summary, report, sep="\n", end="", flush=True)
        failed |= bool(report)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
