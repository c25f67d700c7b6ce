"""What `run` returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _values
from . import _covariance, _moments, _text
from ._checks import Array, number, shown, whole
from ._curve import Curve

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ._loop import Ending
    from ._tally import Tally

_QUANTILES = {"2.5%": 0.025, "50%": 0.5, "97.5%": 0.975}


def _numbers(name: str, value: Any) -> Array:
    array = np.asarray(_values.plain(value, name, "dimensionless"))
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{name} must be numbers, not {shown(value)}")
    return array.astype(float)


# Pickles hold these fields by name: a new one needs a default, and none may change its meaning.
@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Result:
    """The distribution of each output, from `run`. It prints as a table, and can be pickled.

    Estimates are dicts by output, over the samples that did not fail. Errors are standard errors.

    Attributes
    ----------
    mean, std, min, max : dict
        Of each output, as in ``mean["D"]``. `std` is its standard uncertainty.
    mean_error, std_error : dict
        How far `mean` and `std` may be off, because the samples are finite in number.
    samples : int
        How many were drawn, failed ones included.
    failed : int
        How many had an output that was NaN or infinite.
    causes : dict
        How many states had no answer, by cause. Each property call counts its own, so one sample
        can count several times.
    seed : int
        With `method` and `samples`, it repeats the run.
    method : {"random", "sobol", "lhs"}
        How the samples were drawn.
    stopped_by : {"samples", "tolerance", "interrupt"}
        What ended the run.
    correlation, covariance : dict of dict
        Between outputs, as in ``correlation["D"]["A"]``. None for more than 100 outputs.
    draws : dict of numpy.ndarray
        The outputs of the first samples that did not fail, side by side; `keep` bounds them.
    """

    mean: dict[str, float]
    mean_error: dict[str, float]
    std: dict[str, float]
    std_error: dict[str, float]
    min: dict[str, float]
    max: dict[str, float]
    samples: int
    failed: int
    causes: dict[str, int]
    seed: int
    method: str
    stopped_by: Ending
    _curves: dict[str, tuple[Array, Array]]  # edges, and the count at or below each
    # A result that version 0.1.0 stored has neither.
    correlation: dict[str, dict[str, float]] | None = None
    draws: dict[str, Array] | None = None

    @property
    def covariance(self) -> dict[str, dict[str, float]] | None:
        if self.correlation is None:
            return None
        std = self.std
        return {
            a: {b: r * std[a] * std[b] if std[a] and std[b] else 0.0 for b, r in row.items()}
            for a, row in self.correlation.items()
        }

    def shortest_interval(self, probability: float = 0.95) -> dict[str, tuple[float, float]]:
        """The shortest interval of each output that holds this share of the samples.

        It is the shortest coverage interval of JCGM 101. Its ends scatter more than quantiles do;
        for the one with equal tails, use ``quantile([0.025, 0.975])``.
        """
        if not 0 < number("probability", probability) < 1:
            raise ValueError(f"probability must lie between 0 and 1, not {shown(probability)}")
        count = self.samples - self.failed
        steps = int(probability * count + 0.5)
        if not 0 < steps < count:
            raise ValueError(f"{count:,} samples are too few for a probability of {probability}")
        return {name: Curve(*curve).shortest(steps) for name, curve in self._curves.items()}

    def quantile(self, q: ArrayLike) -> dict[str, Any]:
        """The value of each output that a share `q`, from 0 to 1, of the samples do not exceed."""
        return self._at(Curve.quantile, q)

    def quantile_error(self, q: ArrayLike) -> dict[str, Any]:
        """The standard error of `quantile`, from sampling and from binning.

        It is infinite if too few samples lie beyond the quantile to tell. It takes the samples to
        be independent, so for Sobol points and Latin hypercubes it errs on the high side.
        """
        return self._at(Curve.quantile_error, q)

    def _at(self, estimate: Any, q: ArrayLike) -> dict[str, Any]:
        shares = _numbers("q", q)
        if not ((shares >= 0) & (shares <= 1)).all():
            raise ValueError(f"q must be from 0 to 1, not {shown(q)}")
        found = {name: estimate(Curve(*curve), shares) for name, curve in self._curves.items()}
        return found if shares.shape else {name: float(value) for name, value in found.items()}

    def _output(self, name: str | None) -> str:
        names = list(self.mean)
        if name is None and len(names) == 1:
            return names[0]
        if name not in names:
            raise ValueError(f"output must be one of {names}, not {shown(name)}")
        return str(name)

    def histogram(
        self, output: str | None = None, bins: int | ArrayLike = 50
    ) -> tuple[Array, Array, Array]:
        """Count the samples of one output. As in numpy, only the last bin holds its right edge.

        Parameters
        ----------
        output : str
            It may be left out if there is only one.
        bins : int or array_like
            The number of equal bins from the least value to the greatest, or their edges.

        Returns
        -------
        counts, edges, errors : numpy.ndarray
            `errors` are the standard errors of the counts, from sampling and from binning.
        """
        name = self._output(output)
        if _values.has_unit(bins):
            raise TypeError("bins has a unit, and the outputs have none: give plain numbers")
        if np.ndim(bins) == 0:
            low, high = self.min[name], self.max[name]
            margin = 0 if low < high else abs(low) / 2 or 0.5
            edges = np.linspace(low - margin, high + margin, whole("bins", bins, 1, 10**6) + 1)
        else:
            edges = _numbers("bins", bins)
            if edges.ndim > 1 or len(edges) < 2 or not (edges[1:] > edges[:-1]).all():
                raise ValueError(f"bins must be two or more rising edges, not {shown(bins)}")
        counts, errors = Curve(*self._curves[name]).histogram(edges)
        return counts, edges, errors

    def plot(self, output: str | None = None, bins: int | ArrayLike = 50, *, ax: Any = None) -> Any:
        """Draw `histogram`, with the central 95 % marked, and return the matplotlib axes."""
        name = self._output(output)
        counts, edges, _ = self.histogram(name, bins)
        if ax is None:
            try:
                from matplotlib import pyplot
            except ImportError as error:
                raise ImportError("plots need matplotlib: pip install 'frostprop[plot]'") from error
            _, ax = pyplot.subplots()
        ax.stairs(counts, edges, fill=True)
        for value in self.quantile([0.025, 0.975])[name]:
            ax.axvline(value, color="black", linestyle="--", linewidth=1)
        ax.set_xlabel(_text.label(name), parse_math=False)
        ax.set_ylabel("samples")
        failed = f", of which {self.failed:,} failed" if self.failed else ""
        ax.set_title(f"{self.samples:,} samples{failed}")
        return ax

    def _estimates(self) -> dict[str, tuple[dict[str, float], dict[str, float]]]:
        return {
            "mean": (self.mean, self.mean_error),
            "std": (self.std, self.std_error),
            **{key: (self.quantile(q), self.quantile_error(q)) for key, q in _QUANTILES.items()},
        }

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each output: its estimates, their errors, and the counts."""
        import pandas

        columns = {}
        for key, (values, errors) in self._estimates().items():
            columns[key], columns[f"{key}_error"] = values, errors
        frame = pandas.DataFrame({**columns, "min": self.min, "max": self.max})
        return frame.assign(samples=self.samples, failed=self.failed).rename_axis("output")

    def __repr__(self) -> str:
        estimates = self._estimates()
        rows = [
            [_text.label(name), *(_text.measured(x[name], e[name]) for x, e in estimates.values())]
            for name in self.mean
        ]
        lines = [
            _text.headline(self.samples, self.method, self.seed, self.stopped_by),
            *_text.table([["output", *estimates], *rows]),
        ]
        if self.failed:
            share = f"{100 * self.failed / self.samples:.3g} %"
            lines.append(f"{self.failed:,} samples ({share}) failed, so the estimates are biased.")
        if self.causes:
            lines.append("States with no answer:")
            lines += [f"  {count:,}: {cause}" for cause, count in self.causes.items()]
        return "\n".join(lines)


def result_of(tally: Tally, seed: int, method: str, ending: Ending) -> Result:
    independent = method == "random"
    means = {name: _moments.mean(rows, independent) for name, rows in tally.groups.items()}
    stds = {name: _moments.deviation(rows, independent) for name, rows in tally.groups.items()}
    for name, ranks in tally.ranks.items():
        if 0 < ranks.high - ranks.low < 1e-140:  # the squares underflowed, and 0 would be wrong
            means[name], stds[name] = (means[name][0], np.nan), (np.nan, np.nan)
    return Result(
        mean={name: value for name, (value, _) in means.items()},
        mean_error={name: error for name, (_, error) in means.items()},
        std={name: value for name, (value, _) in stds.items()},
        std_error={name: error for name, (_, error) in stds.items()},
        min={name: ranks.low for name, ranks in tally.ranks.items()},
        max={name: ranks.high for name, ranks in tally.ranks.items()},
        samples=tally.samples,
        failed=tally.failures.samples,
        causes=dict(tally.failures.causes.most_common()),
        seed=seed,
        method=method,
        stopped_by=ending,
        _curves={name: ranks.curve() for name, ranks in tally.ranks.items()},
        correlation=_covariance.correlation(tally.comoments, list(means)),
        draws={
            name: np.concatenate([np.empty(0), *(chunk[name] for chunk in tally.draws)])
            for name in means
        },
    )
