"""Networks of returns with gaps, and of ranks, against pandas and scipy."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from lscbm import DataWarning, InputError, threshold_network, validated_network
from lscbm.correlation import correlation_matrix
from lscbm.gaps import pairwise

N = 14
PAIRS = list(combinations(range(N), 2))
TESTS = {"pearson": stats.pearsonr, "spearman": stats.spearmanr}


def simulated_returns(seed, gaps, days=70):
    """One factor, rounded so that ranks tie. The first three stocks have no gap."""
    rng = np.random.default_rng(seed)
    values = rng.standard_t(3, (days, N)) + rng.normal(size=(days, 1)) * rng.normal(0, 1, N) + 5
    values[:, 3:][rng.random((days, N - 3)) < gaps] = np.nan
    values[:, 1:] = values[:, 1:].round(1)  # the first keeps the market's own values apart
    return pd.DataFrame(values)


def residuals(returns):
    market = returns.mean(axis=1)
    lines = {k: stats.linregress(market[v.notna()], v.dropna()) for k, v in returns.items()}
    return pd.DataFrame({k: returns[k] - fit.slope * market for k, fit in lines.items()})


@pytest.mark.parametrize("estimator", TESTS)
@pytest.mark.parametrize("gaps", [0, 0.02, 0.25])
def test_correlations_are_those_of_pandas(monkeypatch, estimator, gaps):
    monkeypatch.setattr(pairwise, "TILE", 4)
    for seed in range(6):
        returns = simulated_returns(seed, gaps)
        matrix = correlation_matrix(returns, estimator=estimator)
        np.testing.assert_allclose(matrix, returns.corr(estimator), atol=1e-12)
        assert (matrix == matrix.T).all()
        matrix = correlation_matrix(returns, estimator=estimator, remove_market=True)
        np.testing.assert_allclose(matrix, residuals(returns).corr(estimator), atol=1e-12)


@pytest.mark.parametrize("estimator", TESTS)
@pytest.mark.parametrize("gaps", [0, 0.25])
def test_each_pair_is_tested_with_its_own_count(estimator, gaps):
    for seed in range(3):
        returns = simulated_returns(seed, gaps)
        common = [returns[list(pair)].dropna().to_numpy().T for pair in PAIRS]
        r, p = np.transpose([tuple(TESTS[estimator](*pair)) for pair in common])
        adjusted = {None: p, "fdr": stats.false_discovery_control(p), "bonferroni": p * len(p)}
        for correction, values in adjusted.items():
            network = validated_network(returns, 0.1, correction=correction, estimator=estimator)
            weights = [network.weights[pair] for pair in PAIRS]
            np.testing.assert_allclose(weights, r * (values < 0.1), atol=1e-12)
        assert network.least_overlap == (min(pair.shape[1] for pair in common) if gaps else None)


def test_removing_the_market_costs_each_pair_a_degree_of_freedom():
    for seed in range(10):
        returns = simulated_returns(seed, 0.25)
        present = returns.notna().to_numpy(dtype=int)
        r, freedom = residuals(returns).corr().to_numpy(), present.T @ present - 3
        significant = r**2 * freedom > stats.t.isf(0.1, freedom) ** 2 * (1 - r**2)
        weights = validated_network(returns, 0.2, remove_market=True).weights
        np.testing.assert_allclose(weights, r * significant, atol=1e-12)


@pytest.mark.parametrize("estimator", TESTS)
@pytest.mark.parametrize(("overlap", "linked"), [(20, True), (19, False), (0, False)])
def test_a_pair_needs_twenty_common_days(estimator, overlap, linked):
    x = pd.Series(np.random.default_rng(0).normal(size=100))
    returns = pd.DataFrame({"early": x[:50], "late": x[50 - overlap :], "whole": x})
    if linked:
        assert validated_network(returns, estimator=estimator).weights[0, 1] == 1
        return
    with pytest.warns(DataWarning, match="1 of 3 pairs .* fewer than 20 days"):
        network = validated_network(returns, correction="bonferroni", estimator=estimator)
    assert network.weights.tolist() == [[1, 0, 1], [0, 1, 1], [1, 1, 1]]
    assert network.critical == validated_network(returns[["whole"]].assign(y=x), 0.025).critical
    with pytest.raises(InputError, match="every pair"):
        validated_network(returns[["early", "late"]])


@pytest.mark.parametrize("estimator", TESTS)
def test_a_stock_that_stands_still_on_the_common_days_gets_no_edge(estimator):
    x = pd.Series(np.random.default_rng(0).normal(size=100))
    returns = pd.DataFrame({"early": x[:50], "wakes": x.where(x.index >= 50, 0.1), "whole": x})
    with pytest.warns(DataWarning, match="constant return"):
        assert np.isnan(correlation_matrix(returns, estimator=estimator)[0, 1])


def test_an_empty_first_row_is_no_gap():
    prices = simulated_returns(0, 0).cumsum()
    network = validated_network(prices.diff())
    assert (network.t, network.least_overlap) == (69, None)


def test_the_classical_network_takes_gaps_and_ranks():
    returns = simulated_returns(1, 0.1)
    expected = (returns.corr("spearman").abs().to_numpy() > 0.3) & ~np.eye(N, dtype=bool)
    assert (threshold_network(returns, 0.3, estimator="spearman").weights == expected).all()
