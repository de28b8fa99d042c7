from itertools import product

import numpy as np
import pandas as pd
import pytest

from lscbm import InputError, Module
from lscbm.analysis.module_correlations import mean_correlations

MODULES = [
    Module(tuple("abcd"), (tuple("abd"), ("c",)), True, 4, 0.7),
    Module(tuple("efg"), (tuple("efg"), ()), True, 3, 0.7),
]


def market(seed):
    rng = np.random.default_rng(seed)
    values = rng.normal(size=(90, 1)) * rng.normal(size=10) + rng.normal(size=(90, 10))
    return pd.DataFrame(values, columns=list("jihgfedcba"))


def pair_by_pair(correlations):
    def mean(one, other):
        pairs = [(a, b) for a, b in product(one, other) if a != b]
        return np.mean([correlations.loc[a, b] * (-1) ** [a, b].count("c") for a, b in pairs])

    return np.array([[mean(one, other) for other in MODULES] for one in MODULES])


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize("estimator", ["pearson", "spearman"])
def test_means_agree_with_pandas(estimator, gaps):
    returns = market(0).mask(gaps & (np.random.default_rng(1).random((90, 10)) < 0.05))
    means = mean_correlations(returns, MODULES, estimator=estimator)
    assert means == pytest.approx(pair_by_pair(returns.corr(estimator)), abs=1e-6)


def test_the_market_that_is_removed_is_that_of_all_stocks():
    returns = market(2)
    mean = returns.mean(axis=1)
    residuals = returns.apply(lambda stock: stock - np.polyval(np.polyfit(mean, stock, 1), mean))
    means = mean_correlations(returns, MODULES, remove_market=True)
    assert means == pytest.approx(pair_by_pair(residuals.corr()))


def test_no_module_gives_an_empty_matrix_and_a_missing_member_is_named():
    assert mean_correlations(market(0), []).shape == (0, 0)
    with pytest.raises(InputError, match="first 'g'"):
        mean_correlations(market(0).drop(columns="g"), MODULES)
