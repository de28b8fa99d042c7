import re
import warnings

import numpy as np
import pandas as pd
import pytest

import lscbm
from lscbm import DataWarning, InputError, log_returns
from lscbm.returns import select_returns


def simulated_prices(days=101, stocks=12, frequency="B"):
    steps = np.random.default_rng(0).normal(0, 0.01, (days, stocks))
    index = pd.date_range("2021-01-02", periods=days, freq=frequency)
    return pd.DataFrame(np.exp(steps.cumsum(axis=0)), index).add_prefix("s")


def with_notes(function, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        return function(*arguments, **options), " ".join(str(note.message) for note in caught)


def test_min_share_counts_returns_and_leaves_both_sides_of_a_gap_empty():
    prices = simulated_prices()
    prices.iloc[10:19, 0] = np.nan  # costs 10 of 100 returns
    prices.iloc[30:40, 1] = np.nan  # costs 11
    returns, notes = with_notes(log_returns, prices, min_share=0.9)
    expected = np.log(prices).diff().iloc[1:].drop(columns="s1")
    pd.testing.assert_frame_equal(returns, expected, check_freq=False)
    assert returns.attrs["dropped"] == {"s1": "missing prices (10 of 101 days)"}
    assert "dropped 1 of 12" in notes


@pytest.mark.parametrize("share", [0, 1.5, 90, "0.9", True, None])
def test_min_share_must_be_a_share(share):
    with pytest.raises(InputError, match="min_share"):
        log_returns(simulated_prices(), min_share=share)


def test_a_coins_weekends_are_no_trading_days():
    prices = simulated_prices(frequency="D")  # it starts on a Saturday
    weekend = prices.index.day_of_week >= 5
    prices.iloc[weekend, 2:] = np.nan
    returns, notes = with_notes(log_returns, prices)
    pd.testing.assert_frame_equal(returns, np.log(prices[~weekend]).diff().iloc[1:])
    assert f"Skipped {weekend.sum()} of 101 days" in notes


@pytest.mark.parametrize("row", [0, 1, 50, -1])
def test_a_stray_row_costs_no_stock(row):
    prices = simulated_prices()
    prices.iloc[row, 2:] = np.nan
    returns, notes = with_notes(log_returns, prices)
    assert returns.shape == (99, 12)
    assert f"{prices.index[row]:%Y-%m-%d}" in notes


def test_days_before_most_stocks_were_listed_and_mass_suspensions_stay():
    prices = simulated_prices()
    prices.iloc[:30, 2:] = np.nan
    prices.iloc[60:63, 5:] = np.nan
    returns, notes = with_notes(log_returns, prices)
    assert returns.shape == (100, 2)
    assert "Skipped" not in notes


@pytest.mark.parametrize("kind", ["prices", "returns"])
def test_the_advice_is_true(kind):
    table = simulated_prices(days=400)
    table.iloc[:150, :5] = np.nan
    table.iloc[[20, 40], 8:10] = np.nan
    table = table if kind == "prices" else table - table.mean()
    returns = select_returns(table, kind, 1)
    (notes,) = returns.attrs["advice"]
    assert returns.shape[1] == 5
    tolerant = re.search(r"--min-share 0.9 .*? would keep (\d+)", notes)[1]
    assert select_returns(table, kind, 0.9).shape[1] == int(tolerant) == 7
    start, end, stocks = re.search(r"--start (\S+) --end (\S+) would keep (\d+)", notes).groups()
    assert select_returns(table[start:end], kind, 1).shape[1] == int(stocks) == 12
    assert len(table[start:end]) > 235


def test_a_small_loss_needs_no_advice():
    prices = simulated_prices()
    prices.iloc[5, 0] = np.nan
    assert "would keep" not in with_notes(log_returns, prices)[1]
    prices.iloc[5, :4] = np.nan
    assert "would keep 12" in with_notes(log_returns, prices)[1]


@pytest.mark.filterwarnings("ignore::lscbm.DataWarning")
@pytest.mark.parametrize("year", range(2013, 2025))
def test_the_chinese_market_under_ranks_and_with_gaps(shared, year):
    expected = pd.read_csv(shared / "expected/china_variations.csv", index_col=0).loc[year]
    prices = lscbm.read_prices(shared / f"data/china/closes_{year}.csv.gz", exclude="68")
    ranks = lscbm.validated_network(log_returns(prices), estimator="spearman")
    gaps = lscbm.validated_network(log_returns(prices, min_share=0.9))
    assert gaps.t == len(prices) - 1  # the days of July 2015 too
    found = [ranks.n, lscbm.largest_module(ranks).size, gaps.n, lscbm.largest_module(gaps).size]
    assert found == expected.tolist()


def walks(days, count):
    steps = np.random.default_rng(0).normal(0, 0.01, (len(days), count))
    return pd.DataFrame(np.exp(steps.cumsum(axis=0)), days)


def test_up_to_half_in_coins_make_no_trading_day_of_a_weekend_or_holiday():
    prices = walks(pd.date_range("2021-01-04", periods=60), 12)
    closed = (prices.index.day_of_week >= 5) | (prices.index == "2021-01-18")
    prices.loc[closed, 6:] = np.nan
    with pytest.warns(DataWarning, match="trade all week"):
        returns = log_returns(prices)
    np.testing.assert_allclose(returns, np.log(prices[~closed]).diff().iloc[1:])


def test_a_lower_share_is_advised_where_the_usual_one_keeps_nothing():
    prices = walks(pd.bdate_range("2021-01-04", periods=120), 12)
    for stock in prices:
        prices.iloc[stock::12, stock] = np.nan
    with pytest.raises(InputError, match=r"--min-share 0\.8 .* would keep 12"):
        log_returns(prices)
    assert log_returns(prices, min_share=0.8).shape[1] == 12


@pytest.mark.parametrize("strays", [3, 6, 9])
def test_stray_weekend_rows_cost_no_trading_day_and_no_stock(strays):
    days = pd.bdate_range("2021-01-04", periods=100)
    weekends = pd.to_datetime(["2021-02-06", "2021-02-07", "2021-03-06", "2021-03-07"])
    prices = walks(days.union(weekends), 12)
    prices.loc[weekends, strays:] = np.nan
    returns, _ = with_notes(log_returns, prices)
    assert returns.shape[1] == 12 and list(returns.index) == list(days[1:])


@pytest.mark.parametrize("weekends", [2, 20], ids=["strays", "coins"])
def test_the_gaps_of_one_thin_stock_are_no_holidays(weekends):
    days = pd.date_range("2021-01-04", periods=140)
    prices = walks(days[(days.day_of_week < 5) | (days < days[7 * weekends - 1])], 14)
    prices.loc[prices.index.day_of_week >= 5, 7:] = np.nan
    prices.iloc[:-20, 8:] = np.nan
    prices.iloc[1:-20:2, 7] = np.nan
    returns, _ = with_notes(log_returns, prices)
    assert (returns.index.day_of_week < 5).sum() == 99


def test_thin_days_can_be_kept():
    prices = simulated_prices()
    prices.iloc[50, 2:] = np.nan
    assert with_notes(log_returns, prices, keep_thin_days=True)[0].shape == (100, 2)
