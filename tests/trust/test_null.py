import numpy as np
import pandas as pd
import pytest

import lscbm
from lscbm import InputError, null_test
from lscbm.correlation import market_return
from lscbm.currencies import currency_prices
from lscbm.simulated import simulated_market
from lscbm.trust.null import NullTest
from lscbm.trust.sign_flips import rank_flipper, sign_flipper


def result(size, sizes, bounds=None, upper_bound=None, requested=None):
    sizes, bounds = np.array(sizes, int), np.array(bounds or sizes, int)
    upper_bound, requested = upper_bound or size, requested or len(sizes)
    return NullTest(size, upper_bound, sizes, bounds, "market", 0.7, False, requested)


@pytest.mark.parametrize("gaps", [False, True])
def test_a_draw_keeps_each_stocks_mean_beta_variance_and_gaps(gaps):
    values = simulated_market(12, 80, group=6, tails=4, rng=0).to_numpy() + 0.01
    if gaps:
        values[np.random.default_rng(0).random(values.shape) < 0.1] = np.nan
    market = market_return(values)
    drawn, _ = sign_flipper(values, keep_market=True)(np.random.default_rng(1))

    np.testing.assert_array_equal(np.isnan(drawn), np.isnan(values))
    for real, fake in zip(values.T, drawn.T, strict=True):
        days = ~np.isnan(real)
        lines = [np.polyfit(market[days], returns[days], 1) for returns in (real, fake)]
        np.testing.assert_allclose(*lines, atol=1e-12)
        assert fake[days].var() == pytest.approx(real[days].var())
        assert not np.allclose(real[days], fake[days], atol=1e-3)


def test_a_draw_keeps_the_markets_own_return():
    values = simulated_market(12, 250, rng=0).to_numpy() * np.linspace(0.5, 2, 12)
    drawn, _ = sign_flipper(values, keep_market=True)(np.random.default_rng(1))
    assert np.corrcoef(drawn.mean(axis=1), values.mean(axis=1))[0, 1] > 0.9995


def test_a_draw_of_ranks_keeps_each_stocks_correlation_with_the_mean_rank():
    returns = simulated_market(60, 120, shared_volatility=0.6, rng=0)
    drawn, _ = rank_flipper(returns.to_numpy())(np.random.default_rng(1))
    real, fake = (
        ranks.corrwith(ranks.mean(axis=1)) for ranks in (returns.rank(), pd.DataFrame(drawn))
    )
    np.testing.assert_allclose(real, fake, atol=0.005)


def test_one_factor_beats_independence_but_not_itself():
    returns = simulated_market(50, 150, correlation=0.65, rng=1)
    independent = null_test(returns, null="independent", draws=19, rng=0)
    market = null_test(returns, draws=19, rng=0)

    assert market.size == lscbm.largest_module(lscbm.validated_network(returns)).size > 5
    assert independent.p_value == 0.05 and not independent.null_sizes.any()
    assert "is larger than independent stocks would give" in independent.verdict
    assert market.p_value > 0.2
    assert "is no larger than the market factor alone could give" in market.verdict


@pytest.mark.parametrize("estimator", ["pearson", "spearman"])
def test_a_planted_group_beats_the_market_despite_gaps(estimator):
    returns = simulated_market(40, 120, group=8, group_strength=0.8, rng=0)
    returns = returns.mask(np.random.default_rng(0).random(returns.shape) < 0.05)
    test = null_test(returns, draws=19, rng=0, estimator=estimator)
    assert (test.size, test.beyond) == (8, True)


def test_with_the_market_removed_the_two_nulls_are_one():
    returns = simulated_market(40, 120, group=5, opposed=4, rng=0)
    options = {"remove_market": True, "min_faction": 2, "draws": 19, "rng": 0}
    test = null_test(returns, 0.2, **options)
    assert test.size >= 9 and test.beyond
    assert test.to_dict() == null_test(returns, 0.2, null="independent", **options).to_dict()


def test_returns_measured_against_their_own_average_have_no_market_null():
    returns = lscbm.log_returns(currency_prices(2022))
    with pytest.raises(InputError, match="no market factor"):
        null_test(returns, 0.4)
    assert null_test(returns, 0.4, null="independent", draws=19, rng=0).beyond


def test_the_p_value_counts_the_real_market_and_ties():
    assert result(5, [3, 5, 6, 4]).p_value == 3 / 5
    assert result(0, [0, 0, 0]).p_value == 1
    assert "none to test" in result(0, [0, 0, 0]).verdict


def test_a_draw_that_timed_out_counts_at_its_bound_and_is_reported():
    test = result(10, [4] * 19, [4] * 17 + [9, 12])
    assert (test.timed_out, test.p_value) == (2, 0.1)
    assert "cannot be judged" in test.verdict and "timed out in 2 draws" in test.verdict


def test_an_unproved_real_size_is_not_called_small():
    assert "cannot be judged" in result(4, [5] * 19, upper_bound=9).verdict
    assert "no larger" in result(4, [5] * 19, upper_bound=5).verdict


def test_too_few_draws_give_no_judgement():
    verdict = result(10, [4] * 5, requested=199).verdict
    assert "fewer than 19 draws" in verdict and "5 of the 199 draws" in verdict


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"null": "shuffle"}, "null must be"),
        ({"draws": 0}, "draws must be"),
        ({"sigma": 1.5}, "sigma must be"),
        ({"estimator": "kendall"}, "estimator must be"),
        ({"min_faction": -1}, "min_faction must be"),
        ({"budget": -1}, "budget must be"),
        ({"time_limit": "1"}, "time_limit must be"),
        ({"jobs": 0}, "jobs must be"),
        ({"rng": -1}, "rng must be"),
        ({"returns": np.ones((30, 4))}, "constant returns"),
        ({"returns": np.eye(2)}, "too few days"),
    ],
)
def test_bad_input_names_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        null_test(**{"returns": simulated_market(5, 30, rng=0)} | change)
