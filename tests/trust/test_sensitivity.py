from dataclasses import replace

import numpy as np
import pytest

from lscbm import InputError, largest_module
from lscbm.simulated import simulated_market
from lscbm.trust import sensitivity as module
from lscbm.trust.sensitivity import TREATMENTS, sensitivity


@pytest.mark.parametrize("estimator", ["pearson", "spearman"])
def test_the_sizes_are_those_of_pandas_correlations(estimator):
    returns = simulated_market(50, 120, correlation=0.6, tails=3, rng=2)
    extreme = returns.mean(axis=1).abs().nlargest(5).index
    sizes = sensitivity(returns, 0.6, estimator=estimator, draws=0)

    assert sizes.dropped_days == tuple(extreme.strftime("%Y-%m-%d"))
    assert sizes.pearson == largest_module(returns.corr(), 0.6).size
    assert sizes.ranks == largest_module(returns.corr("spearman"), 0.6).size
    assert sizes.calm == largest_module(returns.drop(extreme).corr(estimator), 0.6).size
    assert sizes.size == largest_module(returns.corr(estimator), 0.6).size
    assert len({sizes.pearson, sizes.ranks, sizes.calm}) == 3


def test_both_treatments_shrink_the_module_of_a_market_without_extreme_days():
    markets = [simulated_market(200, correlation=0.65, rng=seed) for seed in range(5)]
    found = [sensitivity(returns, draws=0) for returns in markets]
    pearson, ranks, calm = np.sum([[f.pearson, f.ranks, f.calm] for f in found], axis=0)
    assert 0 < ranks < 0.85 * pearson and 0 < calm < 0.85 * pearson


def test_returns_without_a_market_lose_their_wildest_day():
    values = np.random.default_rng(0).normal(size=(60, 8))
    values[17] *= 30
    values -= values.mean(axis=1, keepdims=True)
    assert sensitivity(values, days=1).dropped_days == ("17",)


def test_some_days_must_remain():
    with pytest.raises(InputError, match="too few days"):
        sensitivity(simulated_market(5, 8, rng=0))


def test_a_market_of_normal_days_is_just_one_of_its_controls():
    found = [
        sensitivity(simulated_market(40, 100, correlation=0.62, rng=seed), draws=19, rng=seed)
        for seed in range(60)
    ]
    assert sum(f.rests_on_extremes for f in found) <= 6  # 3 are expected at most
    for name in ("ranks", "calm"):
        gaps = np.array([getattr(f, name) - f.control_sizes[name] for f in found])
        mid_p = (gaps > 0).mean() + (gaps == 0).mean() / 2
        assert 0.4 < mid_p < 0.6


@pytest.mark.parametrize("seed", range(5))
def test_a_module_that_three_crashes_made_rests_on_them(seed):
    returns = simulated_market(40, correlation=0.5, rng=seed)
    returns.iloc[[50, 51, 120]] -= 8 * returns.std()
    found = sensitivity(returns, draws=19, rng=seed)
    assert found.rests_on_extremes and found.verdict.startswith("A few extreme days dominate")


def test_the_controls_go_through_the_same_network_as_the_real_returns(monkeypatch):
    returns = simulated_market(30, 120, group=8, opposed=4, tails=3, rng=1)
    monkeypatch.setattr(module, "day_rotator", lambda values: lambda rng: values)
    found = sensitivity(returns, 0.4, draws=2, remove_market=True, min_faction=2)
    assert found.ranks > 4 and found.p_value == 1
    assert found.control_sizes["ranks"].tolist() == [found.ranks] * 2
    assert found.control_sizes["calm"].tolist() == [found.calm] * 2


def test_the_same_seed_gives_the_same_controls_on_two_workers():
    returns = simulated_market(40, 100, correlation=0.62, rng=0)
    one, two = (sensitivity(returns, draws=6, rng=3, jobs=jobs).to_dict() for jobs in (1, 2))
    assert one == two != sensitivity(returns, draws=6, rng=4).to_dict()


def test_gaps_or_too_few_controls_give_no_verdict():
    returns = simulated_market(30, rng=0)
    returns.iloc[100] -= 0.5
    assert "a verdict needs 19" in sensitivity(returns, draws=5).verdict
    assert "It is not known" in sensitivity(returns, draws=0).verdict
    returns.iloc[3, 3] = np.nan
    found = sensitivity(returns)
    assert (
        not found.draws and not found.rests_on_extremes and "gaps have no control" in found.verdict
    )


def test_a_search_that_timed_out_never_counts_as_a_fall():
    returns = simulated_market(30, rng=0)
    returns.iloc[100] -= 0.5
    found = sensitivity(returns, draws=19, rng=0)
    assert found.rests_on_extremes
    unproved_real = replace(found, bounds=dict.fromkeys(found.bounds, 30))
    unproved_controls = replace(found, control_sizes=dict.fromkeys(TREATMENTS, np.zeros(19, int)))
    for unproved in (unproved_real, unproved_controls):
        assert unproved.p_value == 1 and "ran out of time" in unproved.verdict
    assert unproved_controls.timed_out == 19


def test_a_runner_up_does_not_hide_that_the_members_have_come_apart():
    returns = simulated_market(40, correlation=0.1, group=7, group_strength=0.9, rng=0)
    spiked = returns.columns.drop(list(returns.attrs["factions"][0]))[:8]
    returns.loc[returns.index[[30, 31, 90]], spiked] += 0.4
    found = sensitivity(returns, draws=19, rng=0)

    assert (found.size, found.ranks, found.members_on_ranks, found.members_calm) == (8, 7, 0, 0)
    assert set(found.members_dropped_days[:3]) == set(returns.index[[30, 31, 90]].astype(str))
    assert found.rests_on_extremes and "a module of 0 is left on ranks" in found.verdict


@pytest.mark.parametrize("remove_market", [False, True])
def test_what_is_left_of_the_members_is_that_of_pandas(remove_market):
    returns = simulated_market(60, 120, correlation=0.03, group=12, opposed=8, tails=4, rng=3)
    found = sensitivity(returns, 0.5, draws=0, remove_market=remove_market)
    if remove_market:
        market = returns.mean(axis=1)
        returns = returns - np.outer(market, returns.apply(market.cov) / market.var())
        returns -= returns.mean()
    a, b = map(list, largest_module(returns.corr(), 0.5).factions)
    wildest = (returns[a].sum(axis=1) - returns[b].sum(axis=1)).abs().nlargest(5).index

    assert b and found.members_dropped_days == tuple(wildest.astype(str))
    assert found.members_on_ranks == largest_module(returns[a + b].corr("spearman"), 0.5).size
    assert found.members_calm == largest_module(returns[a + b].drop(wildest).corr(), 0.5).size


def test_the_loss_of_a_few_members_is_not_called_domination():
    returns = simulated_market(20, group=8, group_strength=0.9, rng=0)
    group = list(returns.attrs["factions"][0])
    returns.loc[returns.index[50], [*group, returns.columns.drop(group)[0]]] -= 0.8
    found = sensitivity(returns, draws=19, rng=0)
    assert (found.size, found.members_calm) == (9, 8)
    assert found.rests_on_extremes and found.headline.endswith("but most members stay.")


def test_without_a_module_nothing_is_left_of_it():
    found = sensitivity(simulated_market(10, rng=0), draws=2)
    assert (found.size, found.members_on_ranks, found.members_calm) == (0, 0, 0)
    assert "members" not in found.verdict
