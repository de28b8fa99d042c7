"""Exchanges publish a file a day."""

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from lscbm import InputError, read_prices


@pytest.mark.parametrize(
    "name",
    [
        "EQ%d%m%y.CSV",
        "%y%m%d.csv",
        "close_%m%d%Y.csv",
        "%Y%m%d_all.txt",
        "%Y_%m_%d.csv",
        "cm%d%b%Ybhav.csv",
        "%Y-%m-%d/prices.csv",
    ],
)
def test_the_day_in_the_name(panel, long, write, tmp_path, name):
    for day, rows in long[long["date"] < "2021-02-06"].groupby("date"):
        write(rows.drop(columns="date").to_csv(index=False), day.strftime(name))
    assert_frame_equal(read_prices(tmp_path), panel[:"2021-02-05"])


def test_names_that_leave_the_day_open_or_out(long, write, tmp_path):
    text = long[:1].drop(columns="date").to_csv(index=False)
    with pytest.raises(InputError, match="no column of dates"):
        read_prices(write(text, "other/today.csv"))
    path = write(text, "EQ01022021.csv")
    with pytest.raises(InputError, match="--date-order"):
        read_prices(path)
    assert read_prices(path, date_order="dmy").index[0] == pd.Timestamp("2021-02-01")


def test_a_sheet_a_day(panel, long, tmp_path):
    with pd.ExcelWriter(path := tmp_path / "closes.xlsx") as book:
        for day, rows in long[long["date"] < "2021-01-09"].groupby("date"):
            rows.drop(columns="date").to_excel(book, sheet_name=f"{day:%Y-%m-%d}", index=False)
    assert_frame_equal(read_prices(path), panel[:5])


@pytest.mark.parametrize(
    "header",
    [
        "TIMESTAMP,SYMBOL,CLOSE,SERIES",
        "TradDt,TckrSymb,ClsPric,SctySrs",
        "DATE1,SYMBOL,CLOSE_PRICE, SERIES",
    ],
)
def test_bonds_under_a_share_s_symbol_are_left_out(panel, long, write, header):
    shares = long.assign(series=["EQ" if i % 9 else "BE" for i in range(len(long))])
    bonds = [long.assign(close=1000.5, series="N1"), long.assign(code="BOND", series="NA")]
    rows = pd.concat([shares, *bonds]).sort_values("date", kind="stable")
    prices = read_prices(write(f"{header}\n{rows.to_csv(index=False, header=False)}"))
    assert_frame_equal(prices, panel)
    assert not prices.attrs["dropped"]
