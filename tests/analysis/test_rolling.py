import time
from itertools import count

import numpy as np
import pandas as pd
import pytest

import lscbm
from lscbm import DataWarning, InputError, rolling_modules
from lscbm._support import progress
from lscbm.analysis import rolling
from lscbm.analysis.rolling import rolling_table
from lscbm.options import StudyOptions

pytestmark = pytest.mark.filterwarnings("ignore::lscbm.DataWarning")


def simulated_prices(seed, days=160, n=16):
    rng = np.random.default_rng(seed)
    loadings = rng.uniform(0.5, 1.6, n) * rng.choice([1, 1, -1], n)
    returns = (rng.normal(size=(days, 1)) * loadings + rng.normal(size=(days, n))) / 100
    dates = pd.bdate_range("2020-01-01", periods=days)
    return pd.DataFrame(np.exp(returns.cumsum(axis=0)), dates, [f"s{i}" for i in range(n)])


@pytest.mark.parametrize(
    ("min_share", "building", "searching"),
    [
        (1.0, {}, {}),
        (0.8, {"estimator": "spearman"}, {"min_faction": 2}),
        (0.9, {"alpha": 0.001, "correction": "bonferroni"}, {"min_size": 4}),
        (1.0, {"remove_market": True, "alpha": 0.2}, {"min_size": 2}),
    ],
)
def test_each_window_is_a_study_of_its_own_and_keeps_all_it_can(min_share, building, searching):
    prices = simulated_prices(1)
    prices.iloc[:50, 0] = prices.iloc[120:, 1] = prices.iloc[70, 2] = np.nan
    prices.iloc[90, 3] = 0
    table = rolling_modules(
        prices, 0.4, window=30, step=7, min_share=min_share, **building, **searching
    )
    assert len(table) == 19 and table["size"].any()
    before, last = None, set()
    for row in table.itertuples():
        returns = lscbm.log_returns(prices.iloc[7 * row.Index :][:31], min_share=min_share)
        assert (row.start, row.end, row.n) == (*returns.index[[0, -1]], returns.shape[1])
        network = lscbm.validated_network(returns, **building)
        ties = lscbm.all_largest_modules(network, 0.4, **searching)
        assert row.proved and row.size == row.upper_bound == ties.size
        now = set(row.members)
        if ties:
            assert (row.members, row.factions) in [(tie.members, tie.factions) for tie in ties]
            assert len(now & last) == max(len(set(tie) & last) for tie in ties)
        if before is None or not now | before:
            assert np.isnan(row.turnover)
        else:
            assert row.turnover == pytest.approx(1 - len(now & before) / len(now | before))
        before, last = now, now or last


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_a_rival_of_equal_size_causes_no_turnover(order):
    rng = np.random.default_rng(2)
    returns = np.repeat(rng.normal(size=(121, 2)), 4, axis=1) + rng.normal(size=(121, 8)) / 10
    returns[:41, 4:] = rng.normal(size=(41, 4))  # the second group forms after the first window
    prices = pd.DataFrame(np.exp(returns.cumsum(axis=0) / 100)).iloc[:, order]
    assert rolling_modules(prices, window=40, step=40)["turnover"].tolist()[1:] == [0, 0]


def test_later_prices_change_no_earlier_window():
    prices = simulated_prices(3)
    whole, part = (rolling_modules(p, 0.4, window=30, step=5) for p in (prices, prices[:100]))
    pd.testing.assert_frame_equal(whole[: len(part)], part)


def test_returns_unsorted_days_and_stray_days_give_the_same_table():
    prices = simulated_prices(4)
    expected = rolling_modules(prices, 0.4, window=30, time_limit=None)
    returns = lscbm.log_returns(prices)
    returns.attrs["kind"] = "returns"
    stray = pd.concat([prices, pd.DataFrame({"s0": 1.0}, pd.to_datetime(["2020-02-01"]))])
    for same in (returns, prices[::-1], stray):
        table = rolling_modules(same, 0.4, window=30)
        assert table["members"].tolist() == expected["members"].tolist()
        assert table["start"].tolist() == expected["start"].tolist()


def test_windows_without_a_network_are_empty_and_announced_once():
    prices = simulated_prices(5, n=4)
    prices.iloc[40, :2] = prices.iloc[41, 2] = np.nan
    with pytest.warns(DataWarning) as caught:
        table = rolling_modules(prices, 0.3, window=30, step=30)
    assert table["n"].tolist() == [4, 1, 4, 4, 4] and table["members"][1] == ()
    assert len(caught) == 2 and "1 of 5 windows have too few stocks" in str(caught[1].message)


def test_a_fault_in_one_window_names_it():
    prices = simulated_prices(6, n=1).assign(twin=lambda table: table["s0"])
    with pytest.raises(InputError, match="window up to 2020-02-12: .* nothing left"):
        rolling_modules(prices, window=30, remove_market=True)


def test_a_deadline_leaves_out_the_later_windows(monkeypatch):
    returns, options = lscbm.log_returns(simulated_prices(7)), StudyOptions(sigma=0.4)
    whole = rolling_table(returns, options, window=30, step=10)
    none = rolling_table(returns, options, window=30, step=10, deadline=time.monotonic())
    assert none.empty and list(none) == list(whole) and none.attrs["windows"] == len(whole)
    minutes = count(step=60)
    monkeypatch.setattr(rolling, "time", type("Clock", (), {"monotonic": lambda: next(minutes)}))
    some = rolling_table(returns, options, window=30, step=10, deadline=590)
    assert 0 < len(some) < len(whole)
    pd.testing.assert_frame_equal(some, whole[: len(some)])


def test_without_time_no_window_is_proved():
    table = rolling_modules(simulated_prices(8), 0.4, window=30, time_limit=0)
    assert not table["proved"].any() and (table["size"] <= table["upper_bound"]).all()


@pytest.mark.parametrize("shown", [True, False])
def test_the_progress_bar_can_be_switched_off(shown, monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "FIRST_LOG_SECONDS", 0)
    rolling_modules(simulated_prices(9), progress=shown)
    assert ("Windows" in capsys.readouterr().err) == shown


@pytest.mark.parametrize(
    "option",
    [{"window": 2}, {"window": 160}, {"window": 30.0}, {"step": 0}, {"sigma": 2}, {"alpha": 0}]
    + [{"min_share": 0}, {"estimator": "kendall"}, {"min_faction": -1}, {"min_size": 0}]
    + [{"time_limit": -1}, {"correction": "holm"}],
)
def test_bad_options_are_named(option):
    with pytest.raises(InputError, match=next(iter(option))):
        rolling_modules(simulated_prices(10), **option)


@pytest.mark.parametrize("label", ["prices", "returns"])
def test_values_say_whether_they_are_returns_whatever_pandas_handed_on(label):
    rng = np.random.default_rng(0)
    returns = pd.DataFrame(rng.normal(0, 0.01, (121, 6)))
    returns.iloc[:, :4] += rng.normal(0, 0.04, (121, 1))
    returns.attrs["kind"] = label
    for table in returns.iloc[1:], np.exp(returns.cumsum()):
        found = rolling_modules(table, window=60, step=60)
        assert found["start"].tolist() == [1, 61]
        assert found["members"].tolist() == [(0, 1, 2, 3)] * 2


def test_dead_stocks_with_filled_prices_make_no_module():
    """Three unrelated stocks crash on one day, and the vendor repeats their last prices."""
    returns = np.random.default_rng(0).normal(0, 0.01, size=(181, 6))
    returns[65, :3], returns[66:, :3] = -0.5, 0
    prices = pd.DataFrame(np.exp(returns.cumsum(axis=0)), columns=list("ABCDEF"))
    with pytest.warns(lscbm.DataWarning) as caught:
        table = lscbm.rolling_modules(prices, window=60, step=60)
    assert "A, B, C" in str(caught[0].message) and not table["size"].any()
    with pytest.warns(lscbm.DataWarning, match="Each window drops"):
        kept = lscbm.rolling_modules(prices, window=60, step=60, keep_filled=True)
    assert kept["members"][1] == ("A", "B", "C")
