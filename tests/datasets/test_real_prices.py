"""The whole method on real prices that need no reference folder, against pandas and networkx."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import lscbm
from lscbm import datasets

YEARS = [str(year) for year in range(1990, 2023)]


@pytest.fixture(scope="module")
def prices():
    return datasets.load_prices("us20")


def plain_correlations(prices, remove_market):
    returns = np.log(prices).diff().iloc[1:]
    if remove_market:
        market = returns.mean(axis=1)
        betas = returns.apply(market.cov) / market.var()
        returns = returns - np.outer(market, betas)
    return returns.corr()


def maximal_modules(correlations, sigma):
    """Cliques of the doubled graph, in which a node is a stock and the faction that it joins."""
    graph = nx.Graph()
    for a, b in combinations(correlations, 2):
        if abs(r := correlations.loc[a, b]) >= sigma:
            graph.add_edges_from(((a, side), (b, side * np.sign(r))) for side in (1, -1))
    cliques = (frozenset(code for code, _ in clique) for clique in nx.find_cliques(graph))
    return {clique for clique in cliques if len(clique) >= 3}


def largest(modules):
    size = max(map(len, modules), default=0)
    return {module for module in modules if len(module) == size}


@pytest.mark.parametrize("year", ["1995", "2008", "2017"])
def test_the_network_keeps_the_correlations_that_scipy_finds_significant(prices, year):
    network = lscbm.validated_network(lscbm.log_returns(prices.loc[year]))
    returns = np.log(prices.loc[year]).diff().iloc[1:]
    for a, b in combinations(prices, 2):
        test = stats.pearsonr(returns[a], returns[b])
        expected = test.statistic if test.pvalue < 0.05 else 0
        assert network.submatrix([a, b])[0, 1] == pytest.approx(expected, abs=1e-6)


@pytest.mark.filterwarnings("ignore::lscbm.DataWarning")
@pytest.mark.parametrize(("sigma", "remove_market"), [(0.7, False), (0.5, False), (0.25, True)])
def test_every_years_modules_are_those_of_networkx(prices, sigma, remove_market):
    found = 0
    for year in YEARS:
        returns = lscbm.log_returns(prices.loc[year])
        network = lscbm.validated_network(returns, remove_market=remove_market)
        correlations = plain_correlations(prices.loc[year, returns.columns], remove_market)
        modules = maximal_modules(correlations, sigma)
        ties = lscbm.all_largest_modules(network, sigma)
        assert {frozenset(tie.members) for tie in ties} == largest(modules), year
        exxon = lscbm.largest_module(network, sigma, containing=["XOM"])
        holding = largest([module for module in modules if "XOM" in module]) or {frozenset()}
        assert exxon.proved and frozenset(exxon.members) in holding, year
        found += bool(modules)
    assert found >= 3
