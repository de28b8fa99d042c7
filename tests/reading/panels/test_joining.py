import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from lscbm import DataWarning, InputError, log_returns, read_prices
from lscbm.reading.panels import joining as module


def test_repeats_merge_within_rounding(write):
    text = "date,code,close\n2021-01-04,A,1.23\n2021-01-04,A,\n2021-01-04,A,1.2345\n"
    for rows in text, text + "2021-01-04,A,1.23\n":
        prices = read_prices(write(rows))
        assert prices.to_numpy().tolist() in ([[1.23]], [[1.2345]])
        assert "Merged" in prices.attrs["notes"][-1]


@pytest.mark.parametrize(("one", "other"), [("1.23", "1.24"), ("0.001", "0.004")])
def test_repeats_that_differ_are_named(write, one, other):
    first = write(f"date,A\n2021-01-04,{one}\n2021-01-05,{one}\n", "a.csv")
    second = write(f"date,code,close\n\n2021-01-05,A,{other}\n", "b.csv")
    cause = f"A has .* 2021-01-05: a.csv, row 3 has {one}; b.csv, row 3 has {other}"
    with pytest.raises(InputError, match=cause):
        read_prices([first, second])
    assert len(read_prices([first, second], end="2021-01-04")) == 1


def test_a_negative_price_drops_its_stock_by_name(panel, write):
    panel.iloc[3, 0] *= -1
    with pytest.warns(DataWarning, match="subtraction.*000001"):
        prices = read_prices(write(panel.to_csv()))
    assert_frame_equal(prices, panel.iloc[:, 1:])
    assert "negative" in prices.attrs["dropped"]["000001"]
    with pytest.raises(InputError, match="not returns"):
        read_prices(write(panel.diff().to_csv()))


def test_a_split_is_announced_and_left(panel, write):
    panel.iloc[10:, 0] = (panel.iloc[10:, 0] * 0.7).round(2)
    with pytest.warns(DataWarning, match=r"Left 1 one-day.*000001 -3\d% on 2021-01-18"):
        assert_frame_equal(read_prices(write(panel.to_csv())), panel)


def test_a_flat_stock_and_an_empty_day_never_reach_the_network(panel, write):
    panel["000001"] = 5.0
    panel.iloc[5] = np.nan
    prices = read_prices(write(panel.to_csv()))
    assert "Dropped days on which no stock has a price: 2021-01-11." in prices.attrs["notes"]
    with pytest.warns(DataWarning, match="constant price"):
        assert log_returns(prices).columns.tolist() == ["002304", "600110"]


def test_limit_on_days_times_stocks(panel, write, monkeypatch):
    monkeypatch.setattr(module, "MAX_CELLS", panel.size - 1)
    with pytest.raises(InputError, match="too large"):
        read_prices(write(panel.to_csv()))
