"""Solve states of a mixture with all their phases, and judge them by plain_mixture.py."""

import ctypes
import re
from collections import Counter, defaultdict

import numpy as np
from frostprop import PropsSI, _embedding
from plain_mixture import Answer, PlainMixture, complete_blends

BULK = ["T", "P", "Dmolar", "Hmolar", "Smolar", "Umolar", "Q", "Qmass", "phase_count"]
PHASES = ["liquid", "liquid2", "liquid3", "vapor"]
ONE_PHASE_PAIRS = ["TP", "TD", "TH", "TS", "TU", "PD", "PH", "PS", "PU", "DH", "DS", "DU", "HS"]
PAIRS = ONE_PHASE_PAIRS + [key + quality for quality in ("Q", "Qmass") for key in "TPDHS"]

AMBIGUOUS = "more than one state has these inputs"
ILL_CONDITIONED = "to within their rounding, the inputs fix no state"
UNPHYSICAL = "the equation is not physical this far out"
SECOND_LIQUID = "the mixture has a second liquid phase there"

TOLERANCE = 1e-9  # of equilibrium, of the tangent-plane distance, and between two answers
ROUNDING = 1e-10  # of an input, relative to its size plus its natural scale

LNG = "Methane[0.9]&Ethane[0.06]&n-Propane[0.02]&n-Butane[0.01]&Nitrogen[0.01]"
COOLER = "Nitrogen[0.3]&Methane[0.25]&Ethane[0.15]&n-Propane[0.15]&IsoButane[0.15]"


def keys_of(pair):
    return [key + "molar" * (key in ("D", "H", "S", "U")) for key in (pair[0], pair[1:])]


def plain_of(name):
    """The plain model and the fractions of a blend, or of a string with the files' names."""
    prefix, _, name = name.rpartition("::")
    parts = complete_blends().get(name) or dict(re.findall(r"([^&\[]+)\[(.*?)\]", name))
    z = np.array(list(parts.values()), float)
    return PlainMixture(parts, prefix or "HEOS"), z / z.sum()


def output_keys(components):
    each = ["phase_fraction", "Dmolar", *(f"mole_fraction[{i}]" for i in range(components))]
    return BULK + [f"{phase}.{key}" for phase in PHASES for key in each]


class States:
    """Rows of `output_keys`, of states with the overall fractions z."""

    def __init__(self, rows, z):
        self.rows, self.z = rows, np.broadcast_to(z, (len(rows), np.shape(z)[-1]))

    def __len__(self):
        return len(self.rows)

    def __getitem__(self, key):
        """A column by its key, or some of the states."""
        if isinstance(key, str):
            return self.rows[:, output_keys(self.z.shape[1]).index(key)]
        return States(self.rows[key], self.z[key])

    @property
    def answered(self):
        return np.isfinite(self["T"])

    @property
    def boils(self):
        """Which have a liquid and a vapour, and no more."""
        return (self["phase_count"] == 2) & (self["vapor.Dmolar"] > 0)

    @property
    def answer(self):
        phases = self.rows[:, len(BULK) :].reshape(len(self), len(PHASES), 2 + self.z.shape[1])
        phases, one = phases.swapaxes(0, 1).copy(), self["phase_count"] == 1
        phases[:, one] = np.nan
        phases[0, one] = np.column_stack([np.ones(len(self)), self["Dmolar"], self.z])[one]
        return Answer(self["T"], self["P"], phases[..., 0], phases[..., 1], phases[..., 2:])

    def describe(self, k):
        where = ", ".join(f"{key} = {float(self[key][k])!r}" for key in ("T", "P", "Dmolar", "Q"))
        return f"{where}, {self['phase_count'][k]:.0f} phase(s)"


def solve(fluid, z, pair, first, second, root=None, scalar=False):
    (key1, key2), outputs = keys_of(pair), output_keys(np.shape(z)[-1])

    def call(first, second):
        return PropsSI(outputs, key1, first, key2, second, fluid, errors="ignore", root=root)

    if scalar or not len(first):
        rows = list(map(call, first.tolist(), second.tolist()))
        return States(np.reshape(rows, (-1, len(outputs))), z)
    return States(call(first, second), z)


class _Query(ctypes.Structure):
    _fields_ = (
        ("fluid", ctypes.c_void_p),
        ("input1", ctypes.c_int64),
        ("input2", ctypes.c_int64),
        ("extrapolate", ctypes.c_int),
        ("offsets", ctypes.c_double * 2),
    )


def solve_with_causes(name, z, pair, first, second, root=None):
    """As `solve`, and why each state has no answer. Only the C interface tells that for each."""
    library = ctypes.CDLL(_embedding.library())
    library.frostprop_status_text.restype = ctypes.c_char_p

    def key_of(text):
        key = ctypes.c_int64()
        assert not library.frostprop_find_key(text.encode(), ctypes.byref(key))
        return key.value

    (key1, key2), fluid = keys_of(pair), ctypes.c_void_p()
    assert not library.frostprop_find_fluid(name.encode(), ctypes.byref(fluid))
    query = _Query(fluid, key_of(f"{key1}|{root}" if root else key1), key_of(key2))
    outputs = np.array(list(map(key_of, output_keys(len(z)))), np.int64)
    first, second = np.array([first, second], float)
    rows, statuses = np.empty((len(first), len(outputs))), np.zeros(len(first), np.uint8)
    one, states, count = map(ctypes.c_ssize_t, (1, *rows.shape))
    library.frostprop_states(
        ctypes.byref(query), states, first.ctypes, one, second.ctypes, one,
        count, outputs.ctypes, rows.ctypes, count, statuses.ctypes,
    )  # fmt: skip
    library.frostprop_release_fluid(fluid)
    known, place = np.unique(statuses, return_inverse=True)
    texts = [library.frostprop_status_text(int(status)).decode() for status in known]
    return States(rows, z), np.array(texts, object)[place]


class Faults:
    """Counts by cause, and a few examples of each."""

    def __init__(self):
        self.counts, self.examples = Counter(), defaultdict(list)

    def add(self, cause, rows, describe):
        if len(rows):
            self.counts[cause] += len(rows)
            self.examples[cause] += [describe(k) for k in rows[:5]]

    def add_errors(self, errors, rows, describe):
        """`errors` has an array for each cause, in units of its tolerance. Returns which passed."""
        passed = np.ones(len(rows), bool)
        for cause, error in errors.items():
            bad = np.flatnonzero(passed & ~(error <= 1))
            bad = bad[np.argsort(-error[bad])]
            self.add(cause, bad, lambda k, e=error: f"{describe(rows[k])}; {e[k]:.1e} tolerances")
            passed[bad] = False
        return passed

    def report(self, title, examples=2):
        """Nothing, if there is no fault."""
        counts = ", ".join(f"{count} {cause}" for cause, count in self.counts.items())
        lines = [f"{title}: {counts}\n"] if counts else []
        for cause, found in self.examples.items():
            lines += [f"    {cause[:30]}: {text}\n" for text in found[:examples]]
        return "".join(lines)


def equilibrium_errors(plain, states):
    """How far the states are from equilibrium, in units of the tolerance."""
    answer = states.answer
    counted = (answer.rho > 0).sum(0) == states["phase_count"]
    errors = {"phases missing": np.where(counted, 0, np.inf)}
    errors |= {f"wrong {k}": e / TOLERANCE for k, e in plain.imbalance(answer, states.z).items()}
    volume = np.nansum(answer.share / answer.rho, axis=0) * states["Dmolar"]
    # A share has an absolute rounding, which a light vapour magnifies.
    slack = 1e-15 * states["Dmolar"] / np.fmin.reduce(answer.rho)
    return errors | {"wrong volume": np.abs(volume - 1) / (TOLERANCE + slack)}


def stability_errors(plain, states):
    return {"unstable": -plain.tangent_plane_distance(states.answer) / TOLERANCE}


def rounding(plain, states, key):
    """How exact a key is, as an input."""
    T_r = plain.reducing(states.z)[0]
    energy = 4 * plain.R * T_r
    scale = {"Hmolar": energy, "Umolar": energy, "Smolar": 4 * plain.R, "Q": 1, "Qmass": 1}
    return ROUNDING * (np.abs(states[key]) + scale.get(key, 0))


def input_errors(plain, states, wanted, keys):
    """How far the plain model's values at the states are from those wanted, over their rounding."""
    answer = states.answer
    found = plain.bulk(answer) | {"T": answer.T, "P": answer.p}
    mass = np.nan_to_num(answer.share * (answer.x @ plain.M))
    two = states["phase_count"] > 1
    found["Q"] = np.where(two, np.nan_to_num(answer.share[-1]), -1)
    found["Qmass"] = np.where(two, mass[-1] / (states.z @ plain.M), -1)
    return {
        f"wrong {key}": np.abs(found[key] - wanted[key]) / rounding(plain, wanted, key)
        for key in keys
    }


def gap(states, others, key):
    return np.abs(np.log(states[key] / others[key]))


def is_close(states, others):
    return np.max([gap(states, others, key) for key in ("T", "Dmolar")], axis=0) < TOLERANCE


def is_near(plain, states, others):
    """Whether two states with the same inputs are one root, which those inputs fix badly."""
    near = np.minimum(gap(states, others, "Dmolar") / 1e-3, gap(states, others, "P") / 1e-5) < 1
    ideal = np.abs(others["P"] / (others["Dmolar"] * plain.R * others["T"]) - 1) < 1e-6
    near |= ideal & (gap(states, others, "Dmolar") < 0.1)
    return near & (gap(states, others, "T") < 1e-5)
