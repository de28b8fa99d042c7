import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from lscbm import DataWarning, InputError, read_prices


def assert_same(found, expected):
    assert_frame_equal(found, expected, check_freq=False, check_index_type=False)


def as_rows(panel):
    return panel.melt(ignore_index=False, var_name="code", value_name="close").sort_index()


@pytest.mark.parametrize("names", [("Year", "Month", "Day"), ("年", "月", "日")])
def test_a_year_a_month_and_a_day_make_a_date(panel, write, names):
    for table in panel, as_rows(panel):
        parts = table.index.year.astype(float), table.index.month, table.index.day
        text = table.assign(**dict(zip(names, parts, strict=True))).to_csv(index=False)
        assert_same(read_prices(write(text)), panel)


@pytest.mark.parametrize("form", ["%m", "%b"])
def test_a_year_and_a_month_make_its_last_day_and_dd_stays_a_stock(panel, write, form):
    panel.index = pd.date_range("2010-01-31", periods=70, freq="ME", name="date")
    panel.columns = ["BA", "DD", "KO", "MO"]
    table = panel.copy()
    table.insert(0, "Month", panel.index.strftime(form))
    table.insert(1, "Year", panel.index.year)
    assert_same(read_prices(write(table.to_csv(index=False))), panel)
    assert_same(read_prices(write(panel.to_csv(date_format="%Y.%m"))), panel)


def test_an_impossible_day_names_its_row(write):
    text = "year,month,day,A,B\n2021,2,26,1.5,2.5\n2021,2,30,1.6,2.4\n2021,3,1,1.7,2.3\n"
    with pytest.raises(InputError, match="row 3: '2021-2-30' is not a date"):
        read_prices(write(text))


@pytest.mark.parametrize("form", ["%H:%M", "%I:%M:%S %p", "%H%M", "%H%M%S", "%H%M%S000"])
def test_a_time_beside_the_date_makes_intraday_data(panel, write, form):
    panel.index = pd.date_range("2021-01-04 00:05", periods=70, freq="65min", name="date")
    for table in panel.copy(), as_rows(panel):
        times = table.index.strftime(form)
        table.insert(table.shape[1], "<TIME>", times if ":" in form else times.astype(int))
        with pytest.warns(DataWarning, match="intraday"):
            assert_same(read_prices(write(table.to_csv(date_format="%Y%m%d"))), panel)


@pytest.mark.filterwarnings("error")
def test_a_closing_time_moves_no_day(panel, write):
    table = panel.copy()
    table.insert(0, "Time", "17:30")
    assert_same(read_prices(write(table.to_csv())), panel)
    with pytest.warns(DataWarning, match="Tel Aviv"):
        prices = read_prices(write(table.shift(-1, freq="D").to_csv()))
    assert_same(prices, panel.shift(-1, freq="D"))


def test_months_dated_on_different_days_are_joined(panel, write):
    panel.index = pd.date_range("2010-01-31", periods=70, freq="ME", name="date")
    rows = as_rows(panel).reset_index()
    early = rows["code"] == "002304"
    rows.loc[early, "date"] = rows.loc[early, "date"].map(pd.offsets.BMonthEnd().rollback)
    with pytest.warns(DataWarning, match="each month its last date.*2010-01-29 and 2010-01-31"):
        assert_same(read_prices(write(rows.to_csv())), panel)
