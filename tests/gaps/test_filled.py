import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import lscbm
from lscbm import DataWarning, currencies, datasets
from lscbm.gaps.filled import filled_values

RNG = np.random.default_rng(0)
DAYS = pd.bdate_range("2021-01-04", periods=150, name="date")
WALKS = pd.DataFrame(50 * np.exp(RNG.normal(0, 0.02, (150, 4)).cumsum(axis=0)), DAYS, list("ABCD"))


def with_gap(*gaps):
    prices = WALKS.copy()
    for gap in gaps:
        prices.iloc[gap, 0] = np.nan
    return prices


def read(table, tmp_path, reader=lscbm.read_prices, **options):
    table.to_csv(path := tmp_path / "prices.csv")
    return reader(path, **options)


GAPS = {
    "dead": [slice(100, None)],
    "dead at once": [slice(2, None)],
    "young": [slice(60)],
    "suspended": [slice(40, 70)],
    "young and dead": [slice(70), slice(75, None)],
}


@pytest.mark.parametrize("gaps", GAPS.values(), ids=GAPS)
def test_just_the_filled_prices_become_missing(gaps, tmp_path):
    true = with_gap(*gaps)
    filled = true.ffill().bfill()
    with pytest.warns(DataWarning, match=r"long runs.*: A\..*--keep-filled"):
        np.testing.assert_allclose(read(filled, tmp_path), true)
    np.testing.assert_allclose(read(filled, tmp_path, keep_filled=True), filled)
    with pytest.warns(DataWarning, match=r"long runs.*: A\."):
        returns = read(100 * filled.pct_change()[1:], tmp_path, lscbm.read_returns)
    assert returns["A"].isna().sum() == true["A"].isna().sum()


def test_a_tiny_last_move_and_single_precision_hide_nothing():
    dead = np.r_[50, np.full(99, 50.01)] * (1 + RNG.normal(0, 5e-8, 100))
    assert filled_values(dead[None], "prices", 1).sum() == 98


@pytest.mark.parametrize("start", range(7))
def test_the_gaps_of_weekends_do_not_break_a_run(start):
    dead = with_gap(slice(125, None)).ffill().asfreq("D")[start:]
    assert filled_values(dead.to_numpy().T, "prices", 1).sum() == 25


def test_a_run_is_traced_beyond_the_period(tmp_path):
    true = with_gap(slice(100, None))
    with pytest.warns(DataWarning, match="long runs"):
        np.testing.assert_allclose(read(true.ffill(), tmp_path, end=DAYS[104].date()), true[:105])


def test_months_need_a_shorter_run(tmp_path):
    true = with_gap(slice(30, None))[:42].set_axis(pd.date_range("2015", periods=42, freq="ME"))
    with pytest.warns(DataWarning, match="long runs"):
        np.testing.assert_allclose(read(true.ffill(), tmp_path), true)


def test_log_returns_warns_too_unless_told_to_keep_them(tmp_path):
    filled = with_gap(slice(100, None)).ffill()
    with pytest.warns(DataWarning) as caught:
        assert list(lscbm.log_returns(filled)) == list("BCD")
    assert ": A. To turn this off, give keep_filled=True" in str(caught[0].message)
    assert_frame_equal(lscbm.log_returns(filled, keep_filled=True), np.log(filled).diff()[1:])
    assert "A" in lscbm.log_returns(read(filled, tmp_path, keep_filled=True))
    with pytest.warns(DataWarning) as caught:  # Having been read once excuses nothing.
        lscbm.log_returns(read(with_gap(slice(100, None)), tmp_path).ffill())
    assert "long runs" in str(caught[0].message)


REAL_RESTS = {
    "a peg with a blip": np.r_[np.full(80, 3.6725), 3.673, np.full(69, 3.6725)],
    "a peg at its floor": np.r_[27 + RNG.integers(1, 30, 100) / 1000, np.full(50, 27)],
    "a devaluation": np.repeat([8.8, 15.5], 75),
    "a money fund": np.repeat(10 + np.arange(5) / 100, 30),
    "a thin stock": WALKS["A"].where(RNG.random(150) < 0.1).ffill().bfill().to_numpy(),
    "a price limit": np.r_[WALKS["A"][:120], WALKS["A"].iloc[119] * 1.1 ** np.arange(1, 31)],
    "a short halt": with_gap(slice(40, 55))["A"].ffill().to_numpy(),
}


@pytest.mark.parametrize("prices", REAL_RESTS.values(), ids=REAL_RESTS)
def test_prices_that_really_rest_are_kept(prices):
    assert not filled_values(prices[None], "prices", 1).any()
    assert not filled_values(np.diff(np.log(prices))[None], "returns", 1).any()


def filled_stocks(prices):
    """Those with filled values, in the whole table or in any one year."""
    tables = [prices, *(year for _, year in prices.groupby(prices.index.year))]
    found = [filled_values(table.to_numpy().T, "prices", 1).any(axis=1) for table in tables]
    return list(prices.columns[np.any(found, axis=0)])


def test_the_bundled_prices_have_none():
    assert filled_stocks(datasets.load_prices("us20")) == []
    for year in currencies.YEARS:
        for unit in None, "EUR", "USD":
            assert filled_stocks(currencies.currency_prices(year, unit)) == []


@pytest.mark.parametrize(
    ("pattern", "stale"),
    [("china/*_20*.gz", []), ("us/*.gz", []), ("skfolio/ftse100*.gz", ["BDEV.L", "CRDA.L"])],
)
def test_the_stored_markets_have_none(shared, pattern, stale):
    files = list((shared / "data").glob(pattern))
    assert files
    for file in files:
        assert filled_stocks(pd.read_csv(file, index_col=0, parse_dates=True)) == stale


@pytest.mark.parametrize("build", [lscbm.validated_network, lscbm.threshold_network])
def test_a_network_warns_of_filled_returns_unless_they_were_kept(build, recwarn):
    prices = with_gap(slice(100, None)).ffill()
    kept = build(lscbm.log_returns(prices, keep_filled=True), 0.05)
    build(WALKS.pct_change().fillna(0), 0.05)
    assert not recwarn
    with pytest.warns(DataWarning, match="zero returns as they are: A\\."):
        network = build(np.log(prices).diff().iloc[1:], 0.05)
    np.testing.assert_allclose(network.weights, kept.weights)
