"""Arrange each equation family's coefficients as the kernel's structs want them."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from itertools import groupby

from . import c_helium
from .c_text import NULL, Code, Definitions
from .models import Model, Table, ideal_part, mbwr_terms, residual_terms

_MAX_SLOTS, _MAX_D = 64, 16  # FP_MAX_SLOTS, FP_MAX_D
_ROW = 8  # FP_ROW
_RATES = {"g": "l", "g_tau": "m"}  # each counts only with its exponent


def _exact(exponent: float) -> Fraction:
    return Fraction(str(exponent))


class PowerTable:
    """A plan for the powers of tau: a product of two others where that is cheaper than an exp."""

    def __init__(self, exponents: set[Fraction]) -> None:
        self.by_exp: list[Fraction] = []
        self.by_product: dict[Fraction, tuple[Fraction, Fraction]] = {}
        self._known = {Fraction(0), Fraction(1)}
        for t in sorted(exponents, key=lambda t: (abs(t), t)):
            if t in self._known:
                continue
            steps = next(filter(None, (self._chain(t, self._known, n) for n in (1, 2))), None)
            if steps:
                self.by_product.update(steps)
            else:
                self.by_exp.append(t)
            self._known |= {t, *(steps or ())}
        order = [Fraction(0), Fraction(1), *self.by_exp, *self.by_product]
        self.slot = {t: k for k, t in enumerate(order)}

    @classmethod
    def _chain(
        cls, t: Fraction, known: set[Fraction], length: int
    ) -> dict[Fraction, tuple[Fraction, Fraction]] | None:
        if length == 1:
            return next(({t: (a, t - a)} for a in sorted(known) if t - a in known), None)
        for part in [t / 2, *(t - a for a in sorted(known))]:
            if steps := cls._chain(part, known, length - 1):
                return steps | {t: (part, t - part)}
        return None


def _is_gaussian(term: Table) -> bool:
    return any(term.get(name) for name in ("m", "eta", "beta"))


def _full_term(term: Table) -> Table:
    """An fp_term."""
    return {"g": 1.0, "g_tau": 1.0, **term}


def _decay(term: Table) -> tuple[int, float]:
    """The l and g of exp(-g delta^l)."""
    return term.get("l", 0), term.get("g", 1.0)


def _power_term(term: Table, slot: int) -> dict[str, object]:
    n, d, t = term["n"], term["d"], term["t"]
    derivatives = ["a", "d", "dd", "ddd", "t", "tt", "dt", "ddt", "dtt", "ttt"]
    multiples = [n * d ** by.count("d") * t ** by.count("t") for by in derivatives]
    return {"n": multiples, "d": d, "slot": slot}


def helmholtz(out: Definitions, model: Model) -> Code:
    """An fp_helmholtz."""
    terms = model.data["residual"]["terms"]
    gaussians = [term for term in terms if _is_gaussian(term)]
    grouped = sorted((term for term in terms if not _is_gaussian(term)), key=_decay)
    powers = PowerTable({_exact(term["t"]) for term in grouped})
    exponents = [term.get(name, 0) for term in terms for name in ("d", "l")]
    if not all(isinstance(d, int) and 0 <= d <= _MAX_D for d in exponents):
        raise SystemExit(f"{model.name}: d and l must be integers from 0 to {_MAX_D}")
    if len(powers.slot) + len(gaussians) > _MAX_SLOTS:
        raise SystemExit(f"{model.name}: more than {_MAX_SLOTS} powers of tau and Gaussian terms")
    groups = [(power, len(list(group)), g) for (power, g), group in groupby(grouped, _decay)]
    products = [[powers.slot[t] for t in pair] for pair in powers.by_product.values()]
    rows = [_power_term(term, powers.slot[_exact(term["t"])]) for term in grouped]
    members: dict[str, object] = {
        "exponents": len(powers.by_exp),
        "products": len(products),
        "groups": len(groups),
        "gaussians": len(gaussians),
        "max_d": max(1, *exponents),
        "exponent": out.array("double", "exponents", powers.by_exp),
        "product": out.array("uint8_t", "products", products, "[2]"),
        "group": out.array("struct fp_group", "groups", groups),
        "power": out.array("fp_power_term", "power", rows),
        "gaussian": out.array("fp_term", "gaussians", map(_full_term, gaussians)),
    }
    return out.struct("fp_helmholtz", "equation", members)


def mbwr(out: Definitions, model: Model) -> Code:
    """An fp_mbwr."""
    return out.struct("fp_mbwr", "equation", {"n": [term["n"] for term in mbwr_terms(model)]})


FAMILIES: dict[str, Callable[[Definitions, Model], Code]] = {"helmholtz": helmholtz, "mbwr": mbwr}


def _non_analytic(out: Definitions, model: Model) -> Code:
    """An fp_non_analytic, or NULL."""
    terms = model.data.get("residual", {}).get("non_analytic")
    if not terms:
        return NULL
    if len({(k["A"], k["beta"]) for k in terms}) > 1 or any(2 * k["a"] % 1 for k in terms):
        raise SystemExit(
            f"{model.name}: non-analytic terms must share A and beta, and 2 a be whole"
        )
    groups = groupby(terms, lambda k: (k["B"], int(2 * k["a"])))
    distances = [(*shape, len(list(group))) for shape, group in groups]
    rows = [[k[name] for name in "nbCD"] for k in terms]
    members: dict[str, object] = {
        "A": terms[0]["A"],
        "over_beta": 1 / terms[0]["beta"],
        "least_C": min(k["C"] for k in terms),
        "least_D": min(k["D"] for k in terms),
        "distances": len(distances),
        "distance": out.array("struct fp_distance", "distances", distances),
        "term": out.array("struct fp_non_analytic_term", "non_analytic_terms", rows),
    }
    return out.struct("fp_non_analytic", "non_analytic", members)


def _ideal_gas(out: Definitions, model: Model, reference: Table) -> dict[str, object]:
    """An fp_ideal_gas, with the reference state's enthalpy and entropy added."""
    ideal, R = ideal_part(model), model.gas_constant
    power = [term for term in ideal["power"] if term["t"] not in (-1, -2, -3)]
    einstein = [{"c": 1.0, **term} for term in ideal["planck_einstein"]]
    return {
        "a1": ideal["a1"] - reference["s"] / R,
        "a2": ideal["a2"] + reference["h"] / (R * model.reducing[0]),
        "log_tau": ideal["log_tau"],
        "tau_log_tau": ideal.get("tau_log_tau", 0.0),
        "inverse": [sum(k["n"] for k in ideal["power"] if k["t"] == t) for t in (-1, -2, -3)],
        "powers": len(power),
        "planck_einsteins": len(einstein),
        "power": out.array("struct fp_ideal_power", "ideal_powers", power),
        "planck_einstein": out.array("struct fp_planck_einstein", "planck_einsteins", einstein),
    }


def _column(out: Definitions, name: str, values: list[float]) -> Code:
    """Whole rows of eight numbers, which the widest vector reads at once."""
    filled = values + [0] * (-len(values) % _ROW)
    rows = [filled[k : k + _ROW] for k in range(0, len(filled), _ROW)]
    return Code(f"(const double *){out.array('double', f'column_{name}', rows, f'[{_ROW}]')}")


def _term_columns(out: Definitions, model: Model) -> Code:
    """An fp_term_columns, or NULL for an equation that cannot have them."""
    terms = sorted(residual_terms(model), key=_is_gaussian)
    highest = max(term.get(name, 0) for term in terms for name in ("d", "l"))
    if model.data["family"] != "helmholtz" or highest >= 2 * _ROW:
        return NULL
    terms = [
        term | {rate: term[rate] * bool(term.get(power)) for rate, power in _RATES.items()}
        for term in map(_full_term, terms)
    ]
    names = ["n", "d", "t", "g", "l", "eta", "epsilon", "beta", "gamma"]
    names += [name for name in ("m", "g_tau", "b") if any(term.get(name) for term in terms)]
    columns = {name: [term.get(name, 0) for term in terms] for name in names}
    einstein = ideal_part(model)["planck_einstein"]
    columns["n_ideal"] = [term["n"] for term in einstein]
    columns["theta"] = [term["theta"] for term in einstein]
    columns["c"] = [term.get("c", 1.0) for term in einstein]
    shaped = [k for k, term in enumerate(terms) if _is_gaussian(term)]
    members: dict[str, object] = {
        "count": len(terms),
        "first_shaped": shaped[0] if shaped else len(terms) + _ROW,
        "planck_einsteins": len(einstein),
        **{name: _column(out, name, values) for name, values in columns.items()},
    }
    return out.struct("fp_term_columns", "columns", members)


def equation(out: Definitions, model: Model, reference: Table) -> dict[str, object]:
    """An fp_equation."""
    terms = residual_terms(model)
    return {
        "R": model.gas_constant,
        "molar_mass": model.molar_mass,
        "T_reducing": model.reducing[0],
        "rho_reducing": model.reducing[1],
        "ideal": _ideal_gas(out, model, reference),
        "family": Code(f"FP_{model.data['family'].upper()}"),
        "residual": FAMILIES[model.data["family"]](out, model),
        "terms": len(terms),
        "term": out.array("fp_term", "terms", map(_full_term, terms)),
        "columns": _term_columns(out, model),
        "non_analytic": _non_analytic(out, model),
        "blend": c_helium.blend(out, model),
    }
