"""The multi-fluid model of Kunz and Wagner (2012) in numpy, sharing no code with the product.

It reads the fluid files, and judges answers: whether phases are in equilibrium, and whether they
are stable. Units are SI, per mole. Each array has a row for each state, and fractions have a
column for each component.
"""

import csv
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from plain import FLUIDS, fluid_file, read_file

GAS_CONSTANT = 8.31446261815324
ROWS = 256  # states evaluated at once, so that their terms stay in the cache
DENSE = 3.6  # the reduced density at which a trial liquid starts


def _rows(path):
    with open(FLUIDS / "mixtures" / path, encoding="utf-8") as file:
        return list(csv.DictReader(file))


@cache
def pair_table(prefix):
    functions = read_file(f"mixtures/{prefix.lower()}/departure_functions.toml")
    pairs = {}
    for row in _rows(f"{prefix.lower()}/pairs.csv"):
        names, departure = (row.pop("fluid1"), row.pop("fluid2")), row.pop("departure")
        pairs[names] = {key: float(text) for key, text in row.items() if text and key != "source"}
        if departure:
            pairs[names] |= {"departure": departure, "terms": functions[departure]["terms"]}
    return pairs


@cache
def complete_blends():
    """The mole fractions of each named blend that has all its pairs, by the name of the blend."""
    blends = {}
    for row in _rows("blends.csv"):
        names, x = row["fluids"].split("&"), np.array(row["mole_fractions"].split("&"), float)
        if all({pair, pair[::-1]} & pair_table("HEOS").keys() for pair in combinations(names, 2)):
            blends[row["name"] + ".mix"] = dict(zip(names, x / x.sum(), strict=True))
    return blends


def binary(prefix, first, second):
    """A pair's figures, with each beta as it is for this order of the two."""
    pairs = pair_table(prefix)
    if (first, second) in pairs:
        return pairs[first, second]
    pair = pairs[second, first]
    return pair | {key: 1 / pair[key] for key in ("beta_T", "beta_v") if key in pair}


class Terms:
    """Several sums of terms n exp(E). E is linear in ln delta, ln tau and powers of those two."""

    def __init__(self, sums):
        terms = [term for each in sums for term in each]
        owner = np.repeat(np.arange(len(sums)), [len(each) for each in sums])
        self.n = np.zeros((len(terms), len(sums)))
        self.n[np.arange(len(terms)), owner] = [term["n"] for term in terms]
        self.l = np.array(sorted({0, 1, 2} | {term.get("l", 0) for term in terms}), float)
        self.m = np.array(sorted({1, 2} | {term.get("m") or 1 for term in terms}), float)
        self.d, self.t = (np.array([term[key] for term in terms], float) for key in "dt")
        self.of_delta = np.zeros((len(self.l), len(terms)))
        self.of_tau = np.zeros((len(self.m), len(terms)))
        for k, term in enumerate(terms):
            if "b" in term:
                raise NotImplementedError("ammonia's terms are not written here")
            eta, epsilon, beta, gamma, slope, centre = (
                term.get(key, 0)
                for key in ("eta", "epsilon", "beta", "gamma", "beta_delta", "gamma_delta")
            )
            constant = slope * centre - eta * epsilon**2 - beta * gamma**2
            for power, c in (0, constant), (1, 2 * eta * epsilon - slope), (2, -eta):
                self.of_delta[self.l == power, k] += c
            for power, c in (1, 2 * beta * gamma), (2, -beta):
                self.of_tau[self.m == power, k] += c
            if term.get("l"):
                self.of_delta[self.l == term["l"], k] -= term.get("g", 1)
            if term.get("m"):
                self.of_tau[self.m == term["m"], k] -= term.get("g_tau", 1)
        self.exponent = np.vstack([self.d, self.t, self.of_delta, self.of_tau])

    def __call__(self, delta, tau):
        """Each sum, its derivative by ln delta, its second such, and its derivative by ln tau."""
        deltas, taus = delta[:, None] ** self.l, tau[:, None] ** self.m
        value = np.column_stack([np.log(delta), np.log(tau), deltas, taus]) @ self.exponent
        value = np.exp(np.maximum(value, -200))  # subnormal numbers are slow
        by_delta = self.d + (deltas * self.l) @ self.of_delta
        twice = by_delta**2 + (deltas * self.l**2) @ self.of_delta
        by_tau = self.t + (taus * self.m) @ self.of_tau
        factors = by_delta, twice, by_tau
        return np.array([value @ self.n, *((value * factor) @ self.n for factor in factors)])


def non_analytic(terms, delta, tau):
    """As Terms gives them, for the critical terms of Span and Wagner (1996)."""
    n, a, b, beta, A, B, C, D = (
        np.array([term[key] for term in terms]) for key in ("n", "a", "b", "beta", *"ABCD")
    )

    def with_slopes(delta, tau):
        gap = np.where(delta == 1, 1e-16, delta - 1)
        bend, floor = A * np.abs(gap) ** (1 / beta), B * np.abs(gap) ** (2 * a)
        theta = 1 - tau + bend
        distance = theta**2 + floor
        value = n * distance**b * delta * np.exp(-C * gap**2 - D * (tau - 1) ** 2)
        by_delta = 2 * b * (theta * bend / beta + a * floor) / (gap * distance) - 2 * C * gap
        by_tau = -2 * b * theta / distance - 2 * D * (tau - 1)
        return np.sum([value, value * (1 + delta * by_delta), value * tau * by_tau], axis=-1)

    value, by_delta, by_tau = with_slopes(delta[:, None], tau[:, None])
    twice = (with_slopes(delta[:, None] * (1 + 1e-7), tau[:, None])[1] - by_delta) / 1e-7
    return np.array([value, by_delta, twice, by_tau])


def ideal_part(ideal, tau):
    """The part of a pure fluid's alpha0 that depends on T, and its derivative by ln tau."""
    log, mixed = np.log(tau), ideal.get("tau_log_tau", 0) * tau
    value = ideal["a1"] + ideal["a2"] * tau + (ideal["log_tau"] + mixed) * log
    slope = ideal["a2"] * tau + ideal["log_tau"] + mixed * (1 + log)
    for k in ideal.get("power", []):
        value, slope = value + k["n"] * tau ** k["t"], slope + k["n"] * k["t"] * tau ** k["t"]
    for k in ideal.get("planck_einstein", []):
        small = k.get("c", 1) * np.exp(-k["theta"] * tau)
        value = value + k["n"] * np.log1p(-small)
        slope = slope + k["n"] * k["theta"] * tau * small / (1 - small)
    return value, slope


class Phase(NamedTuple):
    """Homogeneous states, stable or not."""

    p: np.ndarray
    dp_drho: np.ndarray
    alpha: np.ndarray  # the residual part of a/(R T)
    alpha_tau: np.ndarray  # its derivative by ln tau
    ln_f_over_x: np.ndarray  # f is a component's fugacity


class Answer(NamedTuple):
    """States with their phases, which are the first axis of all but T and p.

    A phase that is absent has NaN for its density.
    """

    T: np.ndarray
    p: np.ndarray
    share: np.ndarray
    rho: np.ndarray
    x: np.ndarray

    def take(self, rows):
        return Answer(self.T[rows], self.p[rows], *(each[:, rows] for each in self[2:]))


class PlainMixture:
    """Some components, by the names of their files, at any composition."""

    def __init__(self, components, prefix="HEOS"):
        self.components = components = list(components)
        self.files = files = [fluid_file(f"{prefix}::{name}") for name in components]
        self.R = GAS_CONSTANT if prefix == "HEOS" else 8.314472
        self.M = np.array([file["molar_mass_kg_per_mol"] for file in files])
        self.T_i = T = np.array([file["reducing"]["T_K"] for file in files])
        self.v_i = v = np.array([1 / file["reducing"]["rho_mol_per_m3"] for file in files])
        # Each reducing function is the sum over all i and j, in which the diagonal has beta = 1.
        self.beta = np.ones((2, len(files), len(files)))
        self.Y = np.array([np.sqrt(np.outer(T, T)), np.add.outer(v ** (1 / 3), v ** (1 / 3)) ** 3])
        self.Y[1] /= 8
        departures = {}
        for i, j in zip(*np.nonzero(1 - np.eye(len(files))), strict=True):
            pair = binary(prefix, components[i], components[j])
            if "xi_K" in pair:
                self.Y[0, i, j] = (T[i] + T[j] + pair["xi_K"]) / 2
                self.Y[1, i, j] = (v[i] + v[j] + pair["zeta_m3_per_mol"]) / 2
            else:
                self.beta[:, i, j] = pair["beta_T"], pair["beta_v"]
                self.Y[:, i, j] *= self.beta[:, i, j] * [pair["gamma_T"], pair["gamma_v"]]
            if pair.get("F"):
                empty = pair["terms"], np.zeros_like(self.Y[0])
                departures.setdefault(pair["departure"], empty)[1][i, j] = pair["F"]
        self.F = np.reshape([F for _, F in departures.values()], (-1, *self.Y[0].shape))
        pure = [file["residual"]["terms"] for file in files]
        self.terms = Terms(pure + [terms for terms, _ in departures.values()])

    def reducing(self, x):
        """T_r and v_r, and the gradients of their logarithms by x."""
        x = np.maximum(x.T, 1e-150, order="C")
        values, gradients = np.zeros((2, x.shape[1])), np.empty((2, *x.shape))
        for i, x_i in enumerate(x):
            beta_squared, Y = self.beta[:, i, :, None] ** 2, self.Y[:, i, :, None]
            inverse = 1 / (beta_squared * x_i + x)
            ratio, weighted = (x_i + x) * inverse, Y * x
            row = (weighted * ratio).sum(1)
            values += x_i * row
            gradients[:, i] = row + x_i * (weighted * inverse * (1 - ratio * beta_squared)).sum(1)
        return *values, *(2 * gradients / values[:, None]).swapaxes(1, 2)

    def phase(self, T, rho, x):
        if len(T) > ROWS:
            parts = (slice(k, k + ROWS) for k in range(0, len(T), ROWS))
            parts = [self.phase(T[rows], rho[rows], x[rows]) for rows in parts]
            return Phase(*map(np.concatenate, zip(*parts, strict=True)))
        T_r, v_r, T_by_x, v_by_x = self.reducing(x)
        delta, tau, count = rho * v_r, T_r / T, len(self.files)
        sums = self.terms(delta, tau)
        for i, file in enumerate(self.files):
            if "non_analytic" in file["residual"]:
                sums[:, :, i] += non_analytic(file["residual"]["non_analytic"], delta, tau)
        F_x = x @ self.F  # by departure function, state and component
        weights = np.column_stack([x, np.einsum("ksi,si->sk", F_x, x) / 2])
        alpha, by_delta, twice, by_tau = np.einsum("dsk,sk->ds", sums, weights)
        by_x = sums[0, :, :count] + np.einsum("ksi,sk->si", F_x, sums[0, :, count:])
        by_x += v_by_x * by_delta[:, None] + T_by_x * by_tau[:, None]
        RT = self.R * T
        common = np.log(rho * RT) + alpha + by_delta - np.einsum("si,si->s", x, by_x)
        p, dp_drho = rho * RT * (1 + by_delta), RT * (1 + by_delta + twice)
        return Phase(p, dp_drho, alpha, by_tau, common[:, None] + by_x)

    def caloric(self, T, rho, x):
        """The internal energy and the entropy of homogeneous states."""
        phase = self.phase(T, rho, x)
        alpha, by_tau = phase.alpha, phase.alpha_tau
        for file, T_i, v_i, x_i in zip(self.files, self.T_i, self.v_i, x.T, strict=True):
            value, slope = ideal_part(file["ideal"], T_i / T)
            scale = file["gas_constant_J_per_mol_K"] / self.R
            alpha = alpha + x_i * (scale * value + np.log(rho * v_i * np.where(x_i > 0, x_i, 1)))
            by_tau = by_tau + x_i * scale * slope
        return self.R * T * by_tau, self.R * (by_tau - alpha)

    def bulk(self, answer):
        """The sums over the phases, by CoolProp's keys."""
        v, u, s = np.zeros((3, len(answer.T)))
        for share, rho, x in zip(answer.share, answer.rho, answer.x, strict=True):
            rows = np.flatnonzero(rho > 0)
            u_phase, s_phase = self.caloric(answer.T[rows], rho[rows], x[rows])
            v[rows] += share[rows] / rho[rows]
            u[rows] += share[rows] * u_phase
            s[rows] += share[rows] * s_phase
        return {"Dmolar": 1 / v, "Umolar": u, "Hmolar": u + answer.p * v, "Smolar": s}

    def imbalance(self, answer, z):
        """How far each state is from equilibrium with the overall fractions z, in four ways.

        Each is a relative error. That of a phase's pressure allows for the rounding of its density.
        """
        pressure = np.zeros(len(answer.T))
        ln_f = np.full(answer.x.shape, np.nan)
        for k, (rho, x) in enumerate(zip(answer.rho, answer.x, strict=True)):
            rows = np.flatnonzero(rho > 0)
            phase, p = self.phase(answer.T[rows], rho[rows], x[rows]), answer.p[rows]
            error = np.abs(phase.p - p) / (p + rho[rows] * np.abs(phase.dp_drho))
            pressure[rows] = np.maximum(pressure[rows], error)
            ln_f[k, rows] = phase.ln_f_over_x + np.log(np.maximum(x[rows], 1e-300))
        present, z = answer.rho > 0, np.broadcast_to(z, answer.x.shape[1:])
        spread = np.max(ln_f, 0, where=present[..., None], initial=-np.inf)
        spread -= np.min(ln_f, 0, where=present[..., None], initial=np.inf)
        amounts = np.sum(answer.share[..., None] * answer.x, 0, where=present[..., None])
        sums = np.abs(answer.x.sum(-1) - 1) + np.maximum(-answer.share, 0)
        return {
            "pressure": pressure,
            "fugacity": np.max(np.abs(spread), 1, where=z > 0, initial=0),
            "mass balance": (np.abs(amounts - z) / np.where(z > 0, z, 1)).max(1),
            "fractions": np.max(sums, 0, where=present, initial=0),
        }

    def is_true_root(self, T, rho, x):
        """Whether p rises all the way from no density to this one, or from it to the dense end.

        Inside the dome the equations have further loops, with a hugely negative Gibbs energy.
        """
        steps = np.linspace(0, 1, 33)

        def rises(start, end):
            grid = (start[:, None] + (end - start)[:, None] * steps).ravel()
            phase = self.phase(T.repeat(len(steps)), grid, x.repeat(len(steps), axis=0))
            p, slope = (each.reshape(-1, len(steps)) for each in phase[:2])
            return ((slope > 0) & (np.diff(p, prepend=-np.inf) >= 0)).all(1)

        dense_end = np.maximum(1.01 * rho, 3 / self.reducing(x)[1])
        return rises(1e-6 * rho, rho) | rises(rho, dense_end)

    def tangent_plane_distance(self, answer):
        """The least distance over R T that trial phases reach (Michelsen 1982). Below 0: unstable.

        Trials start as a liquid and as a vapour of the state's own fractions, of Wilson's, and of
        each component nearly pure. Each step is one of successive substitution in the fractions and
        one of Newton's in the density. The distance is written with the Helmholtz energy, so it is
        an upper bound at any density, and no trial needs to converge to show an instability.
        """
        T, p, states = answer.T, answer.p, np.arange(len(answer.T))
        # A liquid's fugacities are the less exact, so take the plane of the lightest phase.
        lightest = np.nanargmin(answer.rho, axis=0)
        x, rho = answer.x[lightest, states], answer.rho[lightest, states]
        plane = self.phase(T, rho, x).ln_f_over_x + np.log(np.maximum(x, 1e-300))
        z = np.nansum(answer.share[..., None] * answer.x, axis=0)
        p_i = np.array([file["reducing"].get("p_Pa", 4e6) for file in self.files])
        acentric = np.array([file.get("acentric", 0.1) for file in self.files])
        K = p_i / p[:, None] * np.exp(5.373 * (1 + acentric) * (1 - self.T_i / T[:, None]))
        starts = [(z * K, False), (z, False), (z / K, True), (z, True)]
        starts += [((pure + 1e-3 * z) * (z > 0), True) for pure in np.eye(len(self.files))]
        w = np.concatenate([w / w.sum(1, keepdims=True) for w, _ in starts])
        is_dense = np.repeat([is_dense for _, is_dense in starts], len(T))
        state = np.tile(states, len(starts))
        # A component that is absent, or well above its critical temperature, makes no liquid.
        condenses = (z > 0) & (T[:, None] < 1.1 * self.T_i)
        tried = np.append(np.ones(4 * len(T), bool), condenses.T)
        state, w, is_dense = state[tried], w[tried], is_dense[tried]
        distance, w, rho = self._descend(answer, state, plane[state], w, is_dense)
        suspects = np.flatnonzero(distance < -1e-11)
        false = suspects[~self.is_true_root(T[state[suspects]], rho[suspects], w[suspects])]
        distance[false] = 0
        least = np.zeros(len(T))
        np.minimum.at(least, state, distance)
        return least

    def has_negative_cv(self, T, p, z):
        """Whether cv is negative in the feed as a liquid, or in one that would form from it."""
        count, n = len(T), len(z)
        pure = np.eye(n)[z > 0] + 1e-3 * z
        x = np.tile(z, (count, 1))
        rho = DENSE / self.reducing(x)[1]
        for _ in range(40 if count else 0):
            phase = self.phase(T, rho, x)
            rho = rho * (1 + np.clip((p - phase.p) / (rho * phase.dp_drho), -0.05, 0.05))
        feed = Answer(T, p, np.ones((1, count)), rho[None], x[None])
        plane = self.phase(T, rho, x).ln_f_over_x + np.log(np.maximum(x, 1e-300))
        state = np.tile(np.arange(count), len(pure))
        w = np.repeat(pure / pure.sum(1, keepdims=True), count, axis=0)
        distance, w, rho_w = self._descend(feed, state, plane[state], w, np.ones(len(w), bool))
        forms = distance < 0
        state = np.append(np.arange(count), state[forms])
        T, rho, x = T[state], np.append(rho, rho_w[forms]), np.vstack([x, w[forms]])
        falls = self.caloric(T * (1 + 1e-6), rho, x)[0] < self.caloric(T, rho, x)[0]
        return np.isin(np.arange(count), state[falls])

    def _descend(self, answer, state, plane, w, is_dense):
        """Each trial's least distance, with the fractions and the density that have it."""
        T, p, v_r = answer.T[state], answer.p[state], self.reducing(w)[1]
        RT = self.R * T
        delta = np.where(is_dense, DENSE, np.minimum(p / RT * v_r, 0.05))
        least, best_w, best_rho = np.zeros(len(T)), w.copy(), delta / v_r
        may_switch, live = np.ones(len(T), bool), np.arange(len(T))
        for _ in range(80):
            x, rho = w[live], delta[live] / v_r[live]
            phase = self.phase(T[live], rho, x)
            excess = (phase.p - p[live]) / (rho * RT[live])
            ln_W = plane[live] - phase.ln_f_over_x
            distance = np.sum(x * (np.log(np.maximum(x, 1e-300)) - ln_W), axis=1) - excess
            step = -excess * RT[live] / phase.dp_drho
            rising = phase.dp_drho > 0
            settled = rising & (np.abs(step) < 0.1) & (np.abs(excess) < 0.5)
            better = settled & (distance < least[live])
            rows = live[better]
            least[rows], best_w[rows], best_rho[rows] = distance[better], x[better], rho[better]

            W = np.exp(np.maximum(ln_W - ln_W.max(1, keepdims=True), -300))
            W /= W.sum(1, keepdims=True)
            moved = np.abs(np.log((W + 1e-9) / (x + 1e-9))).max(1) + np.abs(step)
            w[live[settled]], v_r[live[settled]] = W[settled], self.reducing(W[settled])[1]
            # Short steps keep a liquid from leaping over its spinodal to a false root.
            longest = np.where(delta[live] > 0.5, 0.15, 0.7)
            delta[live] *= 1 + np.clip(step, -longest, longest)
            # A trial whose branch has ended goes on, once, from the other end.
            turned = live[~rising & may_switch[live]]
            light = np.minimum(p[turned] / RT[turned] * v_r[turned], 0.05)
            delta[turned] = np.where(is_dense[turned], light, DENSE)
            # One that has reached a phase of the state will find nothing new.
            known = np.abs(answer.x[:, state[live]] - x).sum(-1)
            known += np.abs(np.log(answer.rho[:, state[live]] / rho))
            done = settled & ((moved < 1e-6 + 1e-2 * distance) | (known < 3e-3).any(0))
            done |= ~rising & ~may_switch[live]
            may_switch[turned] = False
            live = live[~done]
            if not live.size:
                break
        return least, best_w, best_rho
