import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from lscbm import InputError, read_prices, read_returns
from lscbm.options import StudyOptions
from lscbm.pipeline.sample import load_sample


@pytest.fixture
def returns(panel):
    return (panel / panel.shift() - 1).iloc[1:].reset_index(drop=True)


@pytest.mark.parametrize("form", [{"index": False}, {}, {"index": False, "header": False}])
@pytest.mark.parametrize("scale", [1, 100])
def test_rows_stand_for_days(returns, write, form, scale):
    found = read_returns(write((scale * returns).to_csv(**form)))
    assert_allclose(found, returns)
    assert list(found) == (list("0123") if "header" in form else list(returns))


def test_codes_are_sorted_and_excluded(returns, write):
    found = read_returns(write(returns.iloc[:, ::-1].to_csv(index=False)), exclude="30")
    assert_allclose(found, returns.drop(columns="300142"))
    assert list(found.attrs["dropped"]) == ["300142"]


def test_what_needs_dates_is_refused(returns, write):
    path = write(returns.to_csv(index=False))
    options = StudyOptions(kind="returns")
    assert load_sample(path, options, networks=True).network.t == len(returns)
    with pytest.raises(InputError, match="has no dates; add"):
        load_sample(path, options)
    with pytest.raises(InputError, match="--start"):
        read_returns(path, start="2021")
    with pytest.raises(InputError, match="dates"):
        read_returns([path, write(returns.to_csv(index=False), "more.csv")])
    with pytest.raises(InputError, match="--kind returns"):
        load_sample(path, StudyOptions(), networks=True)


def test_other_tables_are_not_taken_for_returns(returns, write):
    long = returns.melt(var_name="code", value_name="ret")
    for table in returns.corr(), long, returns.add_prefix("S").T.reset_index(names=""):
        with pytest.raises(InputError, match="dates"):
            read_returns(write(table.to_csv(index=False)))


UNDATED_PRICES = {
    "R's write.csv": lambda p: p.set_axis(range(1, 71)).to_csv(),
    "R's write.table": lambda p: p.set_axis(range(1, 71)).to_csv(
        sep=" ", index_label=False, na_rep="NA"
    ),
    "R's time series": lambda p: p.set_axis(
        pd.Index(2021 + np.arange(70) / 260, name="time")
    ).to_csv(),
    "MATLAB": lambda p: p.to_csv(header=False, index=False),
    "MATLAB's days": lambda p: p.rename(lambda day: day.toordinal() + 366).to_csv(),
    "titles and units": lambda p: (
        "Closes\n\n" + p.to_csv(index=False).replace("\n", "\nyuan,yuan,yuan,yuan\n", 1)
    ),
    "a last separator": lambda p: p.to_csv(index=False).replace("\n", ",\n"),
    "quantmod": lambda p: (
        p.add_suffix(".Close").join((p + 1).add_suffix(".Open")).to_csv(index=False)
    ),
    "semicolons": lambda p: p.to_csv(sep=";", decimal=",", index=False),
}


@pytest.mark.parametrize("form", UNDATED_PRICES)
def test_prices_in_order_of_time_need_no_dates(panel, write, form):
    sample = load_sample(write(UNDATED_PRICES[form](panel)), StudyOptions(), networks=True)
    np.testing.assert_allclose(sample.prices, panel)
    assert "no dates" in sample.cautions[0]


def test_whole_prices_in_the_first_row_are_no_header(panel, write):
    prices = (
        (100 * panel.dropna()).round().astype(int).assign(more=lambda p: p.iloc[::-1, 0].values)
    )
    np.testing.assert_allclose(read_prices(write(prices.to_csv(header=False, index=False))), prices)


@pytest.mark.parametrize("header", [True, False])
def test_three_columns_of_whole_prices_are_no_edges(panel, write, header):
    prices = (100 * panel.dropna().iloc[:, :3]).round().astype(int).set_axis(list("ABC"), axis=1)
    path = write(prices.to_csv(index=False, header=header))
    assert_allclose(load_sample(path, StudyOptions(), networks=True).prices, prices)
    assert load_sample(path, StudyOptions(kind="edges"), networks=True).table is None


def test_the_first_columns_may_begin_late(panel, write):
    prices = pd.concat([panel.dropna(), panel.dropna()[::-1]])
    prices.iloc[:100, :2] = np.nan
    assert_allclose(read_prices(write(prices.to_csv(index=False))), prices)
