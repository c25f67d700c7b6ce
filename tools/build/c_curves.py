"""Turn a model's saturation file into the kernel's two sets of curves, over T and over p."""

from __future__ import annotations

import math
from pathlib import Path

import numpy as np
from numpy.polynomial.chebyshev import cheb2poly

from . import chebyshev
from .c_text import Code, Definitions, literal
from .cache import remembered
from .chebyshev import TERMS, Array, Piece
from .models import Model

_BINS = 256  # FP_CURVE_BINS
_Y_NEAR_0_K = 12  # only helium-3's curves go this far, below 20 mK
_SOURCES = [Path(__file__).with_name(f"{name}.py") for name in ("c_curves", "chebyshev", "c_text")]
_TO_POWERS = np.array([np.pad(cheb2poly([0] * k + [1]), (0, TERMS - 1 - k)) for k in range(TERMS)])


def scales(R: float, Tc: float) -> Array:
    """For each curve, the size below which its error counts absolutely."""
    return np.array([0.1, 0, 1, R * Tc, R * Tc, R, R, Tc])


class Curves:
    """The stored curves, over x = sqrt(1 - T/Tc)."""

    def __init__(self, model: Model) -> None:
        self.model, self.stored = model, model.saturation()
        edges = self.stored["edges"]
        self.pieces = [
            Piece(low, high, np.array(series).T)
            for low, high, series in zip(edges, edges[1:], self.stored["pieces"], strict=False)
        ]
        self.at = chebyshev.joined(self.pieces)
        self.y = chebyshev.joined(self.pieces, 0)  # the first curve, sqrt(ln(pc/p))
        self._x = np.concatenate([np.linspace(k.low, k.high, 64) for k in self.pieces])
        self._y = self.y(self._x)

    def pressure(self, T: float) -> float:
        """The vapour pressure [Pa]."""
        critical = self.stored["critical"]
        x = math.sqrt((critical["T"] - T) / critical["T"])
        return float(critical["p"] * np.exp(-(self.y(np.array([x]))[0] ** 2)))

    def _at_y(self, y: Array) -> Array:
        x = np.interp(y, self._y, self._x)
        slope = (np.interp(y + 1e-9, self._y, self._x) - x) / 1e-9
        for _ in range(7):
            x += (y - self.y(x)) * slope
        values = self.at(x)
        # Near 0 K the last digit of x shows in the vapour's density, whose logarithm goes as -y^2.
        values[:, 2] += np.where(y > _Y_NEAR_0_K, (values[:, 0] - y) * 2 * y, 0)
        return np.column_stack([x, values[:, 1:]])

    def over_pressure(self) -> list[Piece]:
        """The same curves over y, with x in the place of y."""
        edges = self.y(np.array([*self.stored["breaks"], self.pieces[-1].high]))
        if edges[-1] > _Y_NEAR_0_K:  # short pieces, since T is then a small difference, 1 - x^2
            edges = np.sort([*edges, *np.arange(4, edges[-1] - 0.3, 0.6)])
        sizes = scales(self.model.gas_constant, self.stored["critical"]["T"])
        return chebyshev.fit(self._at_y, [0.0, *edges], sizes[: len(self.stored["curves"])], 2e-14)


def piecewise(out: Definitions, name: str, pieces: list[Piece]) -> dict[str, object]:
    """An fp_piecewise."""
    end = pieces[-1].high
    starts = np.arange(_BINS + 1) * end / _BINS
    first = np.searchsorted([piece.high for piece in pieces[:-1]], starts * (1 + 1e-15), "right")
    spans = [((k.low + k.high) / 2, 2 / (k.high - k.low), k.high) for k in pieces]
    spare = 8 - pieces[0].series.shape[1]  # a pure fluid has no glide
    powers = [np.pad(_TO_POWERS.T @ piece.series, ((0, 0), (0, spare))) for piece in pieces]
    return {
        "pieces": len(pieces),
        "end": end,
        "bins_per_unit": _BINS / end,
        "first": out.array("uint16_t", f"{name}_first", first),
        "span": out.array("struct fp_span", f"{name}_span", spans),
        "coefficient": out.array("double", name, powers, "[FP_CURVE_TERMS][8]"),
    }


def define(out: Definitions, curves: Curves, cache: Path) -> dict[str, Code]:
    """The fp_curves `by_T` and `by_p`. They are slow to make, so `cache` keeps them."""

    def make() -> tuple[list[str], dict[str, str]]:
        own = Definitions(model.name)
        sets = {"by_T": curves.pieces, "by_p": curves.over_pressure()}
        members = {name: literal(piecewise(own, name, pieces)) for name, pieces in sets.items()}
        return own.lines, members

    model = curves.model
    inputs = [path.read_bytes() for path in (model.saturation_path, *_SOURCES)]
    inputs.append(repr(model.gas_constant).encode())
    lines, members = remembered(cache / f"{out.stem}.json", inputs, make)
    out.lines += lines
    return {name: Code(text) for name, text in members.items()}
