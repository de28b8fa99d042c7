import numpy as np
import pandas as pd
import pytest

from lscbm import InputError, bootstrap_module, largest_module, validated_network
from lscbm.simulated import simulated_market
from lscbm.trust.bootstrap import Bootstrap, resampled_days


def test_a_resample_is_whole_blocks_and_every_day_is_as_likely():
    rng, seen = np.random.default_rng(0), np.zeros(20)
    for _ in range(2000):
        days = resampled_days(rng, 20, 6)
        assert (np.delete(np.diff(days) % 20, [5, 11, 17]) == 1).all()
        seen += np.bincount(days, minlength=20)
    np.testing.assert_allclose(seen / 2000, 1, atol=0.08)


def test_a_strong_group_is_always_found_and_outsiders_never():
    returns = simulated_market(30, 200, correlation=0.2, group=6, group_strength=0.9, rng=0)
    spread = bootstrap_module(returns, resamples=30, rng=0)
    group = returns.attrs["factions"][0]

    assert spread.members == spread.core == group
    assert spread.frequency.index.equals(returns.columns)
    assert spread.frequency.tolist() == returns.columns.isin(group).tolist()
    assert (spread.spread, spread.block) == ((6, 6), 6)
    assert "inflates" in spread.verdict and "not a confidence interval" in spread.verdict


def test_frequencies_add_up_to_the_mean_size():
    returns = simulated_market(40, 100, correlation=0.6, rng=0)
    spread = bootstrap_module(returns, resamples=30, rng=0)
    assert spread.members == largest_module(validated_network(returns)).members
    assert len(set(spread.sizes)) > 3
    assert spread.frequency.sum() == pytest.approx(spread.sizes.mean())


@pytest.mark.parametrize("gap", [False, True])
def test_ties_do_not_favour_early_columns(gap):
    values = np.random.default_rng(0).normal(size=(80, 3)).repeat(4, axis=1)  # three equal cliques
    if gap:
        values[0, :4] = np.nan
    frequency = bootstrap_module(values, resamples=150, rng=0).frequency
    np.testing.assert_allclose(frequency, 1 / 3, atol=0.11)


def test_a_stock_that_moves_on_one_day_only_does_not_stop_the_resampling():
    returns = simulated_market(10, 60, group=4, group_strength=0.95, rng=0)
    returns["idle"] = [0.05] + [0.0] * 59
    spread = bootstrap_module(returns, resamples=20, rng=0)
    assert (spread.resamples, spread.frequency["idle"]) == (20, 0)


def test_resamples_that_timed_out_are_in_no_frequency():
    returns = simulated_market(150, 40, correlation=0.5, rng=0)
    spread = bootstrap_module(returns, 0.5, resamples=8, rng=0, time_limit=0)
    exact = bootstrap_module(returns, 0.5, resamples=8, rng=0)
    proved = spread.sizes == spread.bounds

    assert spread.timed_out == (~proved).sum() > 0
    assert (spread.sizes <= exact.sizes).all() and (exact.sizes <= spread.bounds).all()
    assert spread.counts.sum() == spread.sizes[proved].sum()
    assert spread.spread[0] <= exact.spread[0] and exact.spread[1] <= spread.spread[1]
    assert "timed out" in spread.verdict
    assert exact.proved and not spread.proved and "against at least" in spread.verdict


def test_the_stored_form_drops_the_zeros_and_can_have_them_back():
    returns = simulated_market(30, 100, correlation=0.2, group=5, group_strength=0.9, rng=0)
    spread = bootstrap_module(returns, resamples=10, rng=0)
    stored = spread.to_dict()
    assert len(stored["stocks"]) == 5
    restored = Bootstrap.from_dict(stored, stocks=returns.columns)
    pd.testing.assert_series_equal(restored.frequency, spread.frequency)


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"resamples": 0}, "resamples must"), ({"block": 0}, "block must"), ({"block": 16}, "half")],
)
def test_bad_input_names_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        bootstrap_module(simulated_market(5, 30, rng=0), **change)
