import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from lscbm import DataWarning, InputError, read_prices, read_returns

ZONES = ["Asia/Shanghai", "Asia/Kolkata", "Europe/Berlin", "America/New_York"]


@pytest.mark.parametrize("form", ["files", "long", "unix"])
def test_local_midnights_in_utc_return_to_their_day(panel, write, form):
    parts = []
    for code, zone in zip(panel, ZONES, strict=True):
        rows = panel[code].tz_localize(zone).tz_convert("UTC").rename("close").reset_index()
        if form == "unix":
            rows["date"] = [int(stamp.timestamp()) for stamp in rows["date"]]
        parts.append(rows.assign(code=code))
    for i, rows in enumerate([pd.concat(parts)] if form == "long" else parts):
        path = write(rows.to_csv(index=False), f"{i}.csv")
    with pytest.warns(DataWarning, match="Sunday.*time zone"):
        assert_frame_equal(read_prices(path.parent), panel)


@pytest.mark.filterwarnings("error")
def test_closing_times_change_nothing(panel, write):
    assert_frame_equal(read_prices(write(panel.shift(16, freq="h").to_csv())), panel)
    every_day = panel.set_axis(pd.date_range("2021-01-04 16:00", periods=70))
    assert read_prices(write(every_day.to_csv())).index[0] == pd.Timestamp("2021-01-04")


@pytest.mark.parametrize(("days", "words"), [(-1, "Sundays"), (1, "Saturdays")])
def test_shifted_dates_are_named(panel, long, write, days, words):
    long.loc[long["code"] == "002304", "date"] += pd.Timedelta(days=days)
    with pytest.warns(DataWarning, match=rf"{words}.*time zone.*: 002304\.$"):
        read_prices(write(long.to_csv()))


@pytest.mark.parametrize("form", ["%Y-%m-%d %H:%M:%S", "%d %b %Y %I:%M %p", "%Y%m%d%H%M%S"])
@pytest.mark.parametrize("step", ["5min", "4h"])
def test_intraday_bars_are_kept_and_named(panel, write, form, step):
    panel.index = pd.date_range("2021-01-04 09:30", periods=70, freq=step, name="date")
    rows = panel.melt(ignore_index=False, var_name="code", value_name="close")
    for table in panel, rows:
        with pytest.warns(DataWarning, match="intraday"):
            prices = read_prices(write(table.to_csv(date_format=form)))
        assert_frame_equal(prices, panel, check_freq=False, check_index_type=False)


def test_intraday_bars_in_parquet_keep_their_times(panel, tmp_path):
    panel.index = pd.date_range("2021-01-04 09:30", periods=70, freq="5min", name="date")
    panel.tz_localize("Asia/Shanghai").to_parquet(tmp_path / "bars.parquet")
    with pytest.warns(DataWarning, match="intraday"):
        prices = read_prices(tmp_path / "bars.parquet")
    assert_frame_equal(prices, panel, check_freq=False, check_index_type=False)


def test_ticks_and_bars_without_times_are_named(panel, long, write):
    ticks = panel.set_axis(pd.date_range("2021-01-04 09:30", periods=70, freq="300ms"))
    bars = long.assign(date="2021-01-04")
    for table in ticks, bars:
        with pytest.raises(InputError, match="[Ii]ntraday"):
            read_prices(write(table.to_csv()))


@pytest.mark.parametrize("week", ["Mon Tue Wed Thu Fri", "Sun Mon Tue Wed Thu"])
def test_filled_weekends_are_dropped(panel, write, week):
    days = pd.bdate_range("2021-01-04", periods=len(panel), freq="C", weekmask=week, name="date")
    filled = panel.ffill().set_axis(days).asfreq("D").ffill()
    filled["COIN"] = 100 + np.arange(len(filled)) / 8
    with pytest.warns(DataWarning, match="weekend days"):
        assert read_prices(write(filled.to_csv())).index.tolist() == days.tolist()
    assert len(read_prices(write(filled.to_csv()), keep_suspended=True)) == len(filled)
    with pytest.warns(DataWarning, match="weekend days"):
        assert read_returns(write(filled.pct_change().to_csv())).index.tolist() == days[1:].tolist()


def test_weekends_of_coins_stay(panel, write):
    coins = panel.set_axis(pd.date_range("2021-01-04", periods=len(panel))).assign(PEGGED=1.0)
    assert len(read_prices(write(coins.to_csv()))) == len(coins)


def coin_and_stocks(panel, zone):
    coin = panel.iloc[:, 0].asfreq("D").interpolate().tz_localize("UTC").tz_convert(zone)
    stocks = panel.iloc[:, 1:].shift(7, freq="h").tz_localize(zone)
    return pd.concat([coin, stocks], axis=1, sort=True).melt(ignore_index=False).dropna()


@pytest.mark.parametrize("zone", ["America/New_York", "America/Los_Angeles", "America/Sao_Paulo"])
def test_bars_that_open_at_midnight_utc_keep_their_day_in_a_western_zone(panel, write, zone):
    with pytest.warns(DataWarning, match="next day.*--keep-dates"):
        prices = read_prices(write(coin_and_stocks(panel, zone).to_csv()))
    assert_frame_equal(prices.loc[panel.index], panel)


def test_such_bars_without_an_offset_get_a_caution(panel, write):
    rows = coin_and_stocks(panel, "America/New_York").tz_localize(None)
    with pytest.warns(DataWarning, match="a day early"):
        read_prices(write(rows.to_csv()))
