import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from lscbm import DataWarning, InputError, read_prices
from lscbm.reading.values.dates import is_date, readings, swapped_back

SPELLINGS = """2021-03-04|2021/3/4|2021.03.04|20210304|20210304.0|2021年3月4日|4 March 2021
    |Mar 04, 2021|Thursday, March 4th, 2021|04-Mar-21|04MAR2021|04MAR2021:00:00:00|4. März 2021
    |4 mars 2021|2021-03-04 00:00:00+08:00|2021-03-04T15:00:00.000Z|44259|44259.625
    |1614816000|1614816000000|2021-03-04 星期四|2021-03-04,四"""


@pytest.mark.parametrize("text", [text.strip() for text in SPELLINGS.split("|")])
def test_spellings(text):
    assert set(readings(text)) == {(pd.Timestamp("2021-03-04") - pd.Timestamp(0)).days}


@pytest.mark.parametrize(
    "text", ["600110", "44259", "12.34", "1.234,56", "1,234.56", "1,234,567", "2021-02-30", "MAR"]
)
def test_other_text_is_no_date(text):
    assert not is_date(text)


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y", "%d/%m/%y", "%m-%d-%y", "%y/%m/%d"])
def test_a_day_above_12_settles_the_order(panel, write, form):
    assert_frame_equal(read_prices(write(panel.to_csv(date_format=form))), panel)


def test_an_open_order_is_asked_for(panel, write):
    early = panel[panel.index.day <= 12]
    path = write(early.to_csv(date_format="%d/%m/%Y"))
    with pytest.raises(InputError, match="'04/01/2021'.*--date-order"):
        read_prices(path)
    assert_frame_equal(read_prices(path, date_order="dmy"), early)
    late = write(panel[panel.index.day > 12].to_csv(date_format="%d/%m/%Y"), "late.csv")
    assert_frame_equal(read_prices([path, late]), panel)
    with pytest.raises(InputError, match="row 2: '13/01/2021' is not a date in the order mdy"):
        read_prices(late, date_order="mdy")


@pytest.mark.parametrize(
    "text",
    ["Date,Close/Last\n03/04/2021,$1.50\n", "Datum;Schluss\n04.03.2021;1,50\n"],
)
def test_a_layout_may_fix_the_order(write, text):
    assert read_prices(write(text)).index.tolist() == [pd.Timestamp("2021-03-04")]


def test_mixed_orders_are_refused(write):
    with pytest.raises(InputError, match="not a date in the order"):
        read_prices(write("date,A\n13/01/2021,1.5\n01/14/2021,1.6\n"))


@pytest.mark.parametrize("form", ["%m/%d/%y", "%d/%m/%Y"])
def test_months_dated_on_their_first_day_through_the_sixties(panel, write, form):
    months = pd.date_range("1966-01-01", periods=len(panel), freq="MS")
    prices = read_prices(write(panel.set_axis(months).to_csv(date_format=form)))
    assert prices.index.tolist() == months.tolist()


def test_short_years_that_wrap_get_a_caution(panel, write):
    months = pd.date_range("1947-01-01", periods=len(panel), freq="ME")
    with pytest.warns(DataWarning, match="write four digits"):
        read_prices(write(panel.set_axis(months).to_csv(date_format="%m/%d/%y")))


@pytest.mark.parametrize("later_days", ["%m/%d/%Y", "%d/%m/%Y", "%d.%m.%y", "%Y-%m-%d"])
@pytest.mark.parametrize("order", ["oldest first", "newest first", "sorted afterwards"])
def test_days_and_months_that_a_spreadsheet_swapped_are_put_back(panel, write, later_days, order):
    table = panel.rename(lambda day: day.strftime("%Y-%d-%m" if day.day <= 12 else later_days))
    table = {"oldest first": table, "newest first": table[::-1]}.get(order, table.sort_index())
    with pytest.warns(DataWarning, match="Swapped day and month"):
        assert_frame_equal(read_prices(write(table.to_csv())), panel)


@pytest.mark.parametrize("step", ["B", "D", "W-SUN", "MS", "SMS", "ME"])
@pytest.mark.parametrize("count", [15, 40, 300])
def test_right_dates_are_never_swapped_in_any_order(step, count):
    days = pd.date_range("2001-01-01", periods=count, freq=step).to_numpy("datetime64[D]")
    by_text = days[np.argsort(pd.DatetimeIndex(days).strftime("%d/%m/%Y"))]
    shuffled = [np.random.default_rng(seed).permutation(days) for seed in range(20)]
    for order in days, days[::-1], by_text, np.roll(days, count // 3), *shuffled:
        assert swapped_back(order.astype(int)) is None
