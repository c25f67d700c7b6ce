"""Joint inputs, measured samples, and what a result says of several outputs (JCGM 101 and 102).

Each expected value has a closed form.
"""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pint
import pytest
from frostprop import montecarlo
from frostprop.montecarlo import Samples
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from scipy.stats import multivariate_normal, norm, uniform

STORED = Path(__file__).parents[1] / "api/pickles"
COVARIANCE = np.array([[4, -1.2, 0.6], [-1.2, 1, 0], [0.6, 0, 0.25]])
STD = np.sqrt(np.diag(COVARIANCE))
CORRELATION = COVARIANCE / np.outer(STD, STD)
APART = {name: norm(mean, std) for name, mean, std in zip("abc", (1, 2, 3), STD, strict=True)}
LABELLED = pd.DataFrame(CORRELATION, list("abc"), list("abc"))


def same(**inputs):
    return inputs


def matrix(of):
    return pd.DataFrame(of).to_numpy()


@pytest.mark.parametrize(
    ("inputs", "correlation"),
    [
        ({("a", "b", "c"): multivariate_normal([1, 2, 3], COVARIANCE)}, None),
        (APART, CORRELATION.tolist()),
        (APART, LABELLED.loc[["b", "c", "a"], ["c", "a", "b"]]),
    ],
    ids=["covariance", "matrix", "table"],
)
def test_a_linear_model_has_the_covariance_of_the_law_of_propagation(inputs, correlation):
    jacobian = np.array([[1, 1, 0], [2, 0, -3], [0, 1, 1]])

    def model(a, b, c):
        return dict(zip("zyx", jacobian @ np.array([a, b, c]), strict=True))

    options = {"samples": 2**17, "seed": 1, "method": "sobol", "correlation": correlation}
    result = montecarlo.run(model, inputs, **options)
    expected = jacobian @ COVARIANCE @ jacobian.T
    std = np.sqrt(np.diag(expected))
    assert_allclose(list(result.mean.values()), jacobian @ [1, 2, 3], atol=2e-3)
    assert_allclose(matrix(result.covariance), expected, atol=0.02)
    assert_allclose(matrix(result.correlation), expected / np.outer(std, std), atol=2e-3)


@pytest.mark.parametrize("r", [0, 0.9])
def test_the_squares_of_two_normal_inputs(r):
    """With r = 0 their sum is exponential, whose shortest interval starts at 0."""
    u = 0.005
    law = multivariate_normal([0, 0], u**2 * np.array([[1, r], [r, 1]]))
    result = montecarlo.run(
        lambda a, b: {"y": a**2 + b**2}, {("a", "b"): law}, samples=2**18, method="sobol", seed=1
    )
    assert result.mean["y"] == pytest.approx(2 * u**2, rel=2e-3)
    assert result.std["y"] == pytest.approx(2 * u**2 * np.hypot(1, r), rel=1e-2)
    low, high = result.shortest_interval()["y"]
    assert low < 1e-3 * high
    assert r or high == pytest.approx(-2 * u**2 * np.log(0.05), rel=3e-3)


def test_the_shortest_interval_has_the_same_density_at_both_ends():
    law = stats.gamma(3)
    result = montecarlo.run(same, {"x": law}, samples=2**17, method="sobol", seed=1)
    low, high = result.shortest_interval(0.9)["x"]
    assert law.cdf(high) - law.cdf(low) == pytest.approx(0.9, abs=1e-3)
    assert law.pdf(low) == pytest.approx(law.pdf(high), rel=0.1)  # with equal tails, 4 times


@pytest.mark.parametrize("law", [stats.lognorm(1), stats.poisson(3)], ids=["smooth", "discrete"])
def test_estimates_are_those_of_the_draws(law):
    def model(x, y):
        return {"x": x, "sum": x + 1e6 + y, "one": np.ones_like(x)}

    result = montecarlo.run(model, {"x": law, "y": norm()}, samples=5001, seed=1)
    x, total, _ = result.draws.values()
    assert result.covariance["x"]["sum"] == pytest.approx(np.cov(x, total)[0, 1], rel=1e-9)
    assert result.covariance["x"]["one"] == 0
    assert np.isnan(result.correlation["x"]["one"])
    x, steps = np.sort(x), round(0.95 * 5001)
    best = np.argmin(x[steps:] - x[:-steps])
    assert result.shortest_interval()["x"] == (x[best], x[best + steps])
    for bad in (95, 0.99999):
        with pytest.raises(ValueError, match=r"between 0 and 1|too few"):
            result.shortest_interval(bad)


def test_draws_are_bounded_and_leave_out_failed_samples():
    def model(x):
        return {"x": x, "root": np.sqrt(x)}

    with pytest.warns(RuntimeWarning, match="have no answer"):
        few, more, none = [
            montecarlo.run(model, {"x": norm(2, 1)}, samples=10**5, seed=1, keep=keep).draws
            for keep in (100, 5000, 0)
        ]
    assert (len(few["x"]), len(none["x"])) == (100, 0)
    assert 4800 < len(more["x"]) <= 5000
    assert_array_equal(few["x"], more["x"][:100])
    assert_array_equal(more["root"], np.sqrt(more["x"]))


@pytest.mark.parametrize("method", ["random", "sobol"])
def test_any_multivariate_distribution(method):
    law = stats.dirichlet([5, 3, 2])
    options = {"samples": 2**16, "seed": 1, "method": method}
    result = montecarlo.run(same, {("a", "b", "c"): law}, **options, threads=2)
    for mean, error, exact in zip(
        result.mean.values(), result.mean_error.values(), law.mean(), strict=True
    ):
        assert abs(mean - exact) < 4 * error < 0.004
    assert_allclose(matrix(result.covariance), law.cov(), rtol=0.05)
    alone = montecarlo.run(same, {("a", "b", "c"): law}, **options, threads=1)
    assert alone.correlation == result.correlation


def test_joint_inputs_share_one_sobol_index():
    inputs = {("a", "b"): multivariate_normal([0, 0], [[1, 0.5], [0.5, 1]]), "c": norm()}
    found = montecarlo.sensitivity(lambda a, b, c: {"y": a + b + c}, inputs, samples=2**15, seed=1)
    assert found.total_order["y"] == pytest.approx({"a, b": 3 / 4, "c": 1 / 4}, abs=0.02)


def test_measured_rows_stay_together():
    table = pd.DataFrame({"b": [10, 40, 20, 90], "unused": 0, "a": [1, 4, 2, 9]})
    result = montecarlo.run(same, {("a", "b"): Samples(table)}, samples=1024, method="lhs")
    assert result.mean == {"a": 4, "b": 40}
    assert_array_equal(result.draws["b"], 10 * result.draws["a"])
    with pytest.raises(ValueError, match="have the columns"):
        montecarlo.run(same, {("a", "c"): Samples(table)}, samples=10)
    with pytest.raises(ValueError, match="have 3 columns"):
        montecarlo.run(same, {"a": Samples(table.to_numpy())}, samples=10)


def test_measured_values_can_be_correlated():
    inputs = {"x": Samples([5, 1, 3, 2]), "u": uniform()}
    draws = montecarlo.run(same, inputs, samples=1000, correlation={("x", "u"): 1}).draws
    assert_array_equal(draws["x"], np.array([1, 2, 3, 5])[(4 * draws["u"]).astype(int)])


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([1], "two or more"),
        ([1, np.nan], "1 values of Samples are missing"),
        (np.ma.array([1, 2, 3], mask=[0, 1, 0]), "are missing"),
        (["1", "2"], "must be real numbers"),
        ([1, 2] * pint.UnitRegistry().K, "has a unit"),
    ],
)
def test_bad_samples(values, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Samples(values)


def test_a_result_of_the_first_release_opens():
    pytest.importorskip("numpy", "2", reason="it holds arrays that numpy 2 pickled")
    result = pickle.loads((STORED / "0.1.0-result.pickle").read_bytes())
    assert (result.correlation, result.covariance, result.draws) == (None, None, None)
    assert result.samples == 64
    assert result.shortest_interval(63 / 64)["x"] == (result.min["x"], result.max["x"])


def test_stored_samples_and_a_result_with_draws_open():
    """A Latin hypercube took each row of the table 256 times, so the moments are exact."""
    pytest.importorskip("numpy", "2", reason="it holds arrays that numpy 2 pickled")
    samples, result = pickle.loads((STORED / "joint-result.pickle").read_bytes())
    table = np.array([[1, 10], [2, 30], [4, 20], [9, 90]])
    assert_allclose(matrix(result.covariance), np.cov(table.T, bias=True))
    assert set(zip(*result.draws.values(), strict=True)) == set(map(tuple, table))
    again = montecarlo.run(same, {("a", "b"): samples}, samples=1024, method="lhs")
    assert again.mean == result.mean == {"a": 4, "b": 37.5}
