import datetime
from functools import partial

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from tqdm import tqdm

from lscbm import DataWarning, InputError, log_returns, read_prices
from lscbm.reading.panels import folders as module


def test_period_and_exclusions(panel, write):
    path = write(panel.to_csv())
    prices = read_prices(path, start=datetime.date(2021, 1, 6), end="2021-02", exclude=["30", "6"])
    assert_frame_equal(prices, panel.loc["2021-01-06":"2021-02-28", ["000001", "002304"]])
    assert set(prices.attrs["dropped"]) == {"300142", "600110"}
    assert prices.attrs["notes"][0] == "Read 2 stocks on 38 days, 2021-01-06 to 2021-02-26."
    assert_frame_equal(read_prices(path, start=2021, end=2021, exclude="60"), panel.iloc[:, :3])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"start": "soon"}, "start must be a date"),
        ({"end": "03/04/2021"}, "end must be a date"),
        ({"start": "2021-03-01", "end": "2021-02-01"}, "after end"),
        ({"start": "2022"}, "run from 2021-01-04 to 2021-04-09"),
        ({"exclude": 68}, "as text"),
        ({"exclude": ["0", "3", "6"]}, "no stock is left"),
        ({"date_order": "us"}, "date_order"),
        ({"decimal": ";"}, "decimal"),
        ({"separator": "::"}, "separator"),
        ({"encoding": "nonesuch"}, "encoding"),
        ({"encoding": "hex"}, "encoding"),
        ({"encoding": "utf-16"}, "encoding"),
        ({"price_column": "mid"}, "no column mid"),
        ({"code_column": "who"}, "no column who"),
        ({"date_column": "when"}, "date_column"),
    ],
)
def test_bad_options(panel, write, options, cause):
    with pytest.raises(InputError, match=cause):
        read_prices(write(panel.to_csv()), **options)


def test_progress_counts_every_byte(panel, write, monkeypatch):
    paths = [write(panel[:30].to_csv(), "a.csv"), write(panel[30:].to_csv(), "b.csv")]
    steps = []

    class Bar(tqdm):
        def update(self, n):
            steps.append(n)
            self.n += n

    monkeypatch.setattr(module, "progress_bar", partial(Bar, disable=True))
    read_prices(paths)
    assert [n for n in steps if n] == [path.stat().st_size for path in paths]


def test_real_years_join(shared):
    paths = [shared / "data" / "china" / f"closes_{year}.csv.gz" for year in (2015, 2016)]
    years = [pd.read_csv(path, index_col=0, parse_dates=True) for path in paths]
    with pytest.warns(DataWarning, match="may be a split"):
        assert_frame_equal(read_prices(paths), pd.concat(years).sort_index(axis=1))


def test_prefixes_may_be_joined_by_commas(panel, write):
    assert_frame_equal(read_prices(write(panel.to_csv()), exclude="30, 60"), panel.iloc[:, :2])


def test_markets_with_different_holidays(panel, write):
    panel.iloc[5, :2] = panel.iloc[9, 2:] = float("nan")
    path = write(panel.to_csv())
    with pytest.raises(InputError, match="holidays.*--common-days"):
        log_returns(read_prices(path))
    prices = read_prices(path, common_days=True)
    assert_frame_equal(prices, panel.dropna())
    assert "some stock has no price: 2021-01-11, 2021-01-15" in prices.attrs["notes"][-1]
    with pytest.raises(InputError, match="no day has every"):
        read_prices(write("date,A,B\n2021-01-04,1.5,\n2021-01-05,,2.5\n"), common_days=True)


def test_common_days_names_the_stock_that_shortened_the_period(panel, write):
    panel.iloc[:60, 1] = float("nan")
    with pytest.warns(DataWarning, match="kept 10 of 70 days.*: 002304 lacks 60, 300142 lacks 2"):
        read_prices(write(panel.to_csv()), common_days=True)
