import numpy as np
import pandas as pd
import pytest

import lscbm
from lscbm.analysis.diversification import independent_bets
from lscbm.simulated import simulated_market


@pytest.mark.parametrize("missing", [0, 0.05])
def test_bets_are_one_over_the_mean_of_pandas_matrix_at_any_scale(missing):
    rng = np.random.default_rng(0)
    returns = simulated_market(12, correlation=0.3, rng=0) * rng.uniform(0.2, 5, 12)
    returns = returns.mask(rng.random(returns.shape) < missing)
    expected = 1 / returns.corr().to_numpy().mean()
    assert independent_bets(returns) == pytest.approx(expected, rel=1e-5)


def test_two_factions_are_one_bet_as_a_module_and_a_hedge_when_both_are_bought():
    rng = np.random.default_rng(0)
    values = np.outer(rng.normal(size=500), [1, 1, -1, -1, 0]) + 0.3 * rng.normal(size=(500, 5))
    returns = pd.DataFrame(values / 100, columns=list("ABCDE"))
    module = lscbm.largest_module(lscbm.validated_network(returns))
    assert module.factions == (("A", "B"), ("C", "D"))
    expected = 1 / returns[list("ABCD")].corr().abs().to_numpy().mean()
    assert independent_bets(returns, module) == pytest.approx(expected) and expected < 1.1
    assert independent_bets(returns[list(module)]) > 20
    assert independent_bets(returns[["A"]].assign(B=-returns["A"])) == np.inf


def test_a_pair_without_common_days_counts_as_the_average_pair():
    returns = simulated_market(3, 400, correlation=0.5, rng=0)
    returns.iloc[:200, 0] = returns.iloc[200:, 1] = np.nan
    known = returns.corr().iloc[2, :2].mean()
    with pytest.warns(lscbm.DataWarning, match="1 of 3 pairs"):
        assert independent_bets(returns) == pytest.approx(3 / (1 + 2 * known), rel=1e-5)


def test_one_stock_is_one_bet_and_what_has_no_answer_is_an_error():
    returns = simulated_market(3, rng=0)
    assert independent_bets(returns.iloc[:, :1]) == 1
    stranger = lscbm.Module(("X",), (("X",), ()), True, 1, 0.7)
    for table, module, cause in [
        (returns.iloc[:, :0], None, "no stocks"),
        (returns, stranger, "first 'X'"),
        (returns.assign(flat=0.0), None, "flat"),
    ]:
        with pytest.raises(lscbm.InputError, match=cause):
            independent_bets(table, module)
