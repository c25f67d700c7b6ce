"""Piecewise Chebyshev series of several curves over one variable (Bell and Alpert 2018)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

Array = NDArray[np.float64]

TERMS = 12  # per piece; FP_CURVE_TERMS in the kernel
_NODES = TERMS + 2  # the two surplus coefficients measure the error
_NARROWEST = 2.0**-30


@dataclass(frozen=True)
class Piece:
    """The curves on one interval; ``series[k, j]`` is coefficient k of curve j."""

    low: float
    high: float
    series: Array

    def __call__(self, x: Array) -> Array:
        """One row per curve."""
        t = (2 * x - self.low - self.high) / (self.high - self.low)
        return np.asarray(chebyshev.chebval(t, self.series))


def fit(
    curves: Callable[[Array], Array], edges: Sequence[float], scales: Array, tolerance: float
) -> list[Piece]:
    """Halve each interval until each curve is met to ``tolerance`` of its size plus its scale.

    ``curves`` gives one row per point and one column per curve.
    """
    pieces = []
    pending = list(pairwise(edges))[::-1]
    while pending:
        low, high = pending.pop()
        middle, half = (low + high) / 2, (high - low) / 2
        x = middle + half * chebyshev.chebpts1(_NODES)
        values = curves(x)
        mean = values.mean(axis=0)  # fitted apart, so that rounding scales with the variation
        series = chebyshev.chebfit((x - middle) / half, values - mean, _NODES - 1)
        series[0] += mean
        error = np.abs(series[TERMS:]).sum(axis=0)
        if np.all(error <= tolerance * (np.abs(mean) + scales)) or half < _NARROWEST:
            pieces.append(Piece(low, high, series[:TERMS]))
        else:
            pending += [(middle, high), (low, middle)]
    return pieces


def joined(pieces: Sequence[Piece], curve: int | slice = slice(None)) -> Callable[[Array], Array]:
    """The pieces as one function, which gives one row per point and one column per curve."""
    low, high = np.array([(piece.low, piece.high) for piece in pieces]).T
    series = np.stack([piece.series[:, curve] for piece in pieces], axis=-1)

    def evaluate(x: Array) -> Array:
        k = low[1:].searchsorted(x, side="right")
        t = (2 * x - low[k] - high[k]) / (high[k] - low[k])
        return np.ascontiguousarray(chebyshev.chebval(t, series[..., k], tensor=False).T)

    return evaluate
