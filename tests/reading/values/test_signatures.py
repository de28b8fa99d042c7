"""Columns that are no stocks are told by their values, and real stocks never are."""

import warnings

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from lscbm import DataWarning, InputError, read_prices
from lscbm.reading.values.signatures import find_quotes, tied_pairs


def quotes(close):
    rng = np.random.default_rng(1)
    close = close.dropna()
    first = close.shift().bfill() * rng.normal(1, 0.003, len(close))
    high = np.maximum(first, close) * (1 + rng.exponential(0.004, len(close)))
    low = np.minimum(first, close) * (1 - rng.exponential(0.004, len(close)))
    columns = {"otwarcie": first, "najwyzszy": high, "najnizszy": low, "koniec": close}
    return pd.DataFrame(columns).round(2).assign(obrot=rng.integers(100, 900, len(close)))


def test_fields_of_one_stock_are_refused(panel, write):
    table = quotes(panel["000001"])
    path = write(table.to_csv(), "000001.csv")
    with pytest.raises(InputError, match="fields of one stock.*--price-column"):
        read_prices(path)
    assert_frame_equal(read_prices(path, price_column="koniec"), panel[["000001"]])
    with pytest.warns(DataWarning, match="high, low and close.*--price-column"):
        read_prices(write(table.set_axis(list("OHLCQ"), axis=1).to_csv()))


@pytest.mark.parametrize("header", [("variable", "value"), ("symbol", "price")])
@pytest.mark.parametrize("order", ["date", "code"])
def test_fields_of_one_stock_are_no_stocks_in_a_long_table_either(panel, write, header, order):
    wide = quotes(panel["000001"]).rename_axis(index="date", columns="code")
    rows = wide.stack().reset_index().sort_values(order, kind="stable")
    rows.columns = ["date", *header]
    path = write(rows.to_csv(index=False))
    with pytest.raises(InputError, match="fields of one stock.*--code-column"):
        read_prices(path)
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # the volume jumps
        assert sorted(read_prices(path, code_column=header[0])) == sorted(wide)


def test_rows_that_are_not_days_are_named_as_such(panel, write):
    def says_so(table):
        notes = read_prices(write(table.to_csv())).attrs["notes"]
        return [note for note in notes if "not daily data" in note]

    weekly = panel.set_axis(pd.date_range("2021-01-08", periods=len(panel), freq="7D"))
    assert not says_so(panel) and "usually 7 calendar days" in says_so(weekly)[0]


@pytest.mark.parametrize("form", ["unix", "with time", "close second"])
def test_quotes_without_a_header(panel, write, form):
    for code in panel:
        table = quotes(panel[code])
        if form == "unix":
            table.index = [1000 * int(day.timestamp()) for day in table.index]
        elif form == "with time":
            table.insert(0, "time", "00:00")
        else:
            table = table.iloc[:, [0, 3, 1, 2]]
        path = write(table.to_csv(header=False), f"{code}-1d-2021.csv")
    with pytest.warns(DataWarning, match="no header"):
        assert_frame_equal(read_prices(path.parent), panel)


@pytest.mark.parametrize(
    "names",
    [
        ("{} CH Equity", "{} Dividend Yield", "{} Market Cap"),
        ("{}", "{} - DIVIDEND YIELD", "{} - MARKET VALUE"),
        ("{}(P)", "{}(DY)", "{}(MV)"),
        ("{}", "{}_stopa", "{}_kapitalizacja"),  # unknown words, so the values decide
    ],
)
def test_yields_and_market_values_are_left_out(panel, write, names):
    measures = panel, (3 * panel.iloc[0] / panel).round(3), (panel * 731.3).round()
    table = pd.concat(
        [m.rename(columns=name.format) for m, name in zip(measures, names, strict=True)], axis=1
    )
    with pytest.warns(DataWarning, match="yield or a market value"):
        np.testing.assert_array_equal(read_prices(write(table.to_csv())), panel)


def test_a_tie_between_unrelated_names_is_announced(panel, write):
    with pytest.warns(DataWarning, match="yield.*--price-column.*002304 with stopa"):
        prices = read_prices(write(panel.assign(stopa=(4000 / panel["002304"]).round(3)).to_csv()))
    assert prices.shape[1] == 5


@pytest.mark.filterwarnings("error")
def test_assets_named_after_measures_stay(panel, write):
    panel.columns = ["EM Bonds", "US Equity", "US High Yield", "US Market Value"]
    assert_frame_equal(read_prices(write(panel.to_csv())), panel)


@pytest.mark.parametrize("days", [20, 60, 250])
@pytest.mark.parametrize("correlation", [0, 0.9, 0.99])
def test_stocks_that_start_at_one_price_are_neither_quotes_nor_tied(days, correlation):
    rng = np.random.default_rng(days)
    for _ in range(10):
        own = rng.normal(size=(12, days)) * np.sqrt(1 - correlation)
        steps = 0.015 * (own + rng.normal(size=days) * np.sqrt(correlation))
        prices = (100 * np.exp(steps.cumsum(axis=1))).round(2)
        assert find_quotes(prices) is None
        assert not list(tied_pairs(prices))


@pytest.mark.filterwarnings("error")
def test_two_funds_of_one_asset_stay(panel, write):
    panel.columns = ["AAPL", "GLD", "IAU", "XOM"]
    panel["IAU"] = (panel["GLD"] / 5).round(2)
    assert_frame_equal(read_prices(write(panel.to_csv())), panel)


def test_a_bid_an_ask_and_a_close_that_leaves_them_get_a_caution(panel, write):
    noise = np.random.default_rng(1).normal(0, 0.002, (70, 3))
    quotes = panel[["002304"] * 3].set_axis(["Osto", "Myynti", "Viim"], axis=1) * (1 + noise)
    with pytest.warns(DataWarning, match="one level.*--price-column.*Osto, Myynti, Viim"):
        read_prices(write(quotes.to_csv()))


@pytest.mark.filterwarnings("error")
def test_stocks_that_start_at_one_level_get_none(panel, write):
    rebased = (100 * panel / panel.iloc[0]).add_prefix("Firm ")
    assert read_prices(write(rebased.to_csv())).shape == panel.shape


def test_a_date_and_a_price_need_no_header(panel, write):
    for code in panel:
        path = write(panel[code].to_csv(header=False), f"{code}.csv")
    write(bytes(500), "600000.csv")  # a download that only reserved its space
    with pytest.warns(DataWarning, match="no header|failed downloads.*600000"):
        assert read_prices(path.parent).equals(panel)


@pytest.mark.parametrize("suffix", ["_vol", "_ret"])
def test_volumes_and_returns_beside_prices_are_left_out(panel, write, suffix):
    with pytest.warns(DataWarning, match="volumes or the like|another column"):
        prices = read_prices(write(panel.join(panel.diff().add_suffix(suffix)).to_csv()))
    assert prices.equals(panel)


def test_yields_too_coarse_to_tell_follow_their_namesakes(panel, write):
    panel = panel.set_axis(["AAA", "BBB", "CCC", "DDD"], axis=1)
    yields = (3 * panel.iloc[0] / panel).round({"AAA": 1, "BBB": 3, "CCC": 3, "DDD": 3})
    with pytest.warns(DataWarning, match="a yield or a market value"):
        prices = read_prices(write(panel.join(yields.add_suffix(" Rendite")).to_csv()))
    assert list(prices) == list(panel)
    with pytest.warns(DataWarning, match="exact proportion"):
        read_prices(write(panel.join(yields.set_axis(list("WXYZ"), axis=1)).to_csv()))


def test_volumes_are_not_passed_off_as_prices(panel, write):
    volumes = np.random.default_rng(0).lognormal(12, 0.4, panel.shape).round()
    with pytest.warns(DataWarning) as caught:
        read_prices(write(pd.DataFrame(volumes, panel.index, panel.columns).to_csv()))
    assert "If they are volumes" in str(caught[0].message)
