import numpy as np
import pandas as pd
import pytest

import lscbm
from lscbm import InputError, null_test
from lscbm.correlation import correlation_matrix
from lscbm.currencies import currency_prices
from lscbm.simulated import simulated_market
from lscbm.trust.market_factor import fit_factor
from lscbm.trust.null import NullTest
from lscbm.trust.sign_flips import market_flipper, rank_flipper


def result(size, sizes, bounds=None, upper_bound=None, requested=None):
    sizes, bounds = np.array(sizes, int), np.array(bounds or sizes, int)
    upper_bound, requested = upper_bound or size, requested or len(sizes)
    return NullTest(size, upper_bound, sizes, bounds, "market", 0.7, False, requested)


def one_factor(rng, loadings, days=250):
    loadings = np.array(loadings)
    own = rng.normal(size=(days, len(loadings))) * np.sqrt(1 - loadings**2)
    return rng.normal(size=(days, 1)) * loadings + own


@pytest.mark.parametrize("gaps", [False, True])
def test_a_draw_keeps_each_stocks_mean_variance_and_gaps(gaps):
    values = simulated_market(12, 80, group=6, tails=4, rng=0).to_numpy() + 0.01
    if gaps:
        values[np.random.default_rng(0).random(values.shape) < 0.1] = np.nan
    drawn = market_flipper(values, fit_factor(values))(np.random.default_rng(1))

    np.testing.assert_array_equal(np.isnan(drawn), np.isnan(values))
    for moment in (np.nanmean, np.nanvar):
        np.testing.assert_allclose(moment(drawn, axis=0), moment(values, axis=0))
    assert np.nanstd(drawn - values, axis=0).min() > 0.005


@pytest.mark.parametrize("flipper", [market_flipper, rank_flipper])
def test_a_draw_keeps_each_stocks_correlation_with_the_market(flipper):
    returns = simulated_market(60, 120, shared_volatility=0.6, rng=0)
    factor = fit_factor(returns.to_numpy())
    drawn = pd.DataFrame(flipper(returns.to_numpy(), factor)(np.random.default_rng(1)))
    real, fake = (
        table.corrwith(table / table.std() @ factor.weights)
        for table in (returns.rank() if flipper is rank_flipper else returns, drawn)
    )
    np.testing.assert_allclose(real, fake, atol=0.005)


def test_the_fit_finds_the_true_loadings_also_where_pairs_never_meet():
    loadings = [0.9, 0.8, 0.8, 0.7, -0.7, 0.5, 0.3, 0]
    values = one_factor(np.random.default_rng(0), loadings, days=40_000)
    values[:20_000, 0] = values[20_000:, 1] = np.nan
    np.testing.assert_allclose(fit_factor(values).loadings, loadings, atol=0.02)


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize(
    "options",
    [{}, {"estimator": "spearman"}, {"sigma": 0.15, "remove_market": True, "standardise": True}],
)
def test_the_market_null_does_not_depend_on_any_stocks_scale(options, gaps):
    returns = simulated_market(14, 120, correlation=0.68, rng=0)
    if gaps:
        returns = returns.mask(np.random.default_rng(0).random(returns.shape) < 0.05)
    tests = [
        null_test(table, draws=19, rng=0, **options)
        for table in (returns, returns * np.geomspace(0.01, 100, 14))
    ]
    assert len(set(tests[0].null_sizes)) > 1 and tests[0].to_dict() == tests[1].to_dict()


def test_bond_funds_in_the_list_do_not_make_the_market_look_like_a_group():
    rng, alarms = np.random.default_rng(0), 0
    for _ in range(20):
        values = np.hstack([one_factor(rng, [0.84] * 8), one_factor(rng, [0.9] * 3) / 5])
        alarms += null_test(values, draws=19, rng=rng).beyond
    assert alarms <= 3


def test_the_market_that_a_volatile_stock_leaves_behind_is_not_called_a_group():
    rng = np.random.default_rng(0)
    for _ in range(5):
        values = one_factor(rng, [0.7] * 10 + [0.1] * 2) * ([1] * 10 + [6] * 2)
        with pytest.warns(lscbm.DataWarning, match="most volatile stocks .1[01], 1[01]."):
            test = null_test(values, 0.25, draws=99, rng=rng, remove_market=True)
        assert test.size >= 4 and test.p_value > 0.01 and "standardise=True" in test.verdict
        network = lscbm.validated_network(values, remove_market=True, standardise=True)
        assert lscbm.largest_module(network, 0.25).size == 0


def test_nor_is_the_market_that_bond_funds_leave_behind():
    rng = np.random.default_rng(0)
    values = np.hstack([one_factor(rng, [0.9] * 9), one_factor(rng, [0.95] * 3)])
    test = null_test(values, 0.15, draws=19, rng=0, remove_market=True, standardise=True)
    assert test.size >= 10 and test.p_value == 0.05 and not test.beyond
    assert "cannot be judged" in test.headline


def test_where_volatile_stocks_dominate_the_mean_only_standardise_gives_a_verdict():
    returns = simulated_market(20, group=5, group_strength=0.8, rng=0)
    returns[returns.columns.drop(list(returns.attrs["factions"][0]))[:2]] *= 3.5
    options = {"draws": 19, "rng": 0, "remove_market": True}
    with pytest.warns(lscbm.DataWarning, match="dominated"):
        assert "cannot be judged" in null_test(returns, 0.5, **options).headline
    assert null_test(returns, 0.5, standardise=True, **options).beyond


def test_standardise_removes_the_mean_of_the_standardised_returns():
    returns = simulated_market(8, 60, rng=0) * np.geomspace(1, 30, 8)
    market = (returns / returns.std()).mean(axis=1)
    residuals = returns - np.outer(market, returns.apply(market.cov) / market.var())
    found = correlation_matrix(returns, remove_market=True, standardise=True)
    np.testing.assert_allclose(found, residuals.corr(), atol=1e-12)


def test_near_copies_and_a_module_that_is_the_market_are_named():
    returns = simulated_market(20, group=4, group_strength=0.8, rng=0)
    assert null_test(returns, draws=1).cautions == ()
    members = list(returns.attrs["factions"][0])
    few = returns[[*members, "SIM001"]]
    assert "make up most of this list's market" in null_test(few, draws=1).verdict
    copied = returns.assign(B=returns[members[0]] + returns["SIM001"] / 10)
    assert f"near copies of another ({members[0]}, B)" in null_test(copied, draws=1).verdict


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
