import numpy as np
import pytest

from lscbm import DataWarning, read_prices

SPLIT = "2021-02-22"


@pytest.fixture
def split(long):
    """Rows in which one stock splits two for one; `true` has the prices without the jump."""
    before = (long["code"] == "002304") & (long["date"] < SPLIT)
    return long.assign(true=long["close"], ratio=1.0 + before, close=long["close"] * (1 + before))


def on(rows, day, value):
    return np.where((rows["code"] == "002304") & (rows["date"] == day), value, 1)


FACTORS = {
    "CFACPR": lambda rows: rows["ratio"],
    "ajexdi": lambda rows: rows["ratio"].where(rows.index % 7 != 3),  # with gaps
    "adj_factor": lambda rows: 6 / rows["ratio"],
    "复权因子": lambda rows: rows["ratio"],  # against the convention of its name
    "splitFactor": lambda rows: on(rows, SPLIT, 2),
    "AdjustmentFactor": lambda rows: on(rows, SPLIT, 0.5),
    "調整係数": lambda rows: on(rows, "2021-02-19", 0.5),  # on the day before
}


def moves(prices):
    return prices.pct_change(fill_method=None)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", FACTORS)
def test_a_factor_removes_the_split(panel, split, write, name):
    rows = split[["date", "code", "close"]].assign(**{name: FACTORS[name](split)})
    prices = read_prices(write(rows[::-1].to_csv(index=False)))
    np.testing.assert_allclose(moves(prices), moves(panel), atol=1e-12)
    assert any(f"adjustment factor {name!r}" in note for note in prices.attrs["notes"])


def test_small_factors_follow_the_convention(panel, long, write):
    factor = np.where(long["date"] < SPLIT, 1, 1.01)
    for name, power in ("adj_factor", 1), ("cfacpr", -1):
        prices = read_prices(write(long.assign(**{name: factor}).to_csv()))
        np.testing.assert_allclose(prices.iloc[-1], panel.iloc[-1] * 1.01**power)


@pytest.mark.parametrize("name", ["close", "adj_close"])
def test_adjusted_prices_are_not_adjusted_again(panel, split, write, name):
    rows = split[["date", "code", "true", "ratio"]].set_axis(
        ["date", "code", name, "factor"], axis=1
    )
    np.testing.assert_array_equal(read_prices(write(rows.to_csv())), panel)


def test_raw_prices_on_request(panel, split, write):
    path = write(split.drop(columns="true").rename(columns={"ratio": "cfacpr"}).to_csv())
    with pytest.warns(DataWarning, match="may be a split"):
        assert read_prices(path, keep_unadjusted=True).iloc[0, 1] == 2 * panel.iloc[0, 1]
