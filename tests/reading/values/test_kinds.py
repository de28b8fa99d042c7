"""Files of returns, in the forms that vendors write, must each give the same fractions."""

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from lscbm import DataWarning, InputError, read_prices, read_returns
from lscbm.options import ReadingOptions
from lscbm.reading import read_table

pytestmark = pytest.mark.filterwarnings("ignore::lscbm.DataWarning")


@pytest.fixture
def returns(panel):
    returns = panel.pct_change(fill_method=None).iloc[1:].round(4)
    returns.iloc[:22, 3] = np.nan  # a late listing, longer than the sample of rows
    return returns


def melted(returns, name):
    return returns.reset_index().melt("date", var_name="code", value_name=name)


def french(returns, form="%Y%m%d"):
    def block(table):
        table = (100 * table).fillna(-99.99).rename_axis(None)
        return table.to_csv(date_format=form, float_format="%7.2f")

    years = pd.DataFrame(5.0, [2021, 2022, 2023], returns.columns).to_csv()
    return (
        "Simulated returns, in percent.\nMissing data are -99.99 or -999.\n\n"
        f"  Value weighted\n{block(returns)}\n  Equal weighted\n{block(returns / 2)}\n"
        f"  Annual\n{years}\nCopyright nobody\n"
    )


def with_signs(returns):
    return returns.map(lambda x: f"{x:.2%}", na_action="ignore")


FORMS = {
    "fractions": lambda r: r.to_csv(),
    "percent": lambda r: (100 * r).to_csv(),
    "percent signs": lambda r: with_signs(r).to_csv(),
    "german signs": lambda r: with_signs(r).to_csv(sep=";").replace(".", ",").replace("%", " %"),
    "gross": lambda r: (1 + r).to_csv(),
    "transposed": lambda r: r.T.to_csv(),
    "markers": lambda r: r.fillna(-999).to_csv(),
    "letters across": lambda r: r.to_csv(na_rep="C"),
    "french": french,
    "crsp letters": lambda r: (
        melted(r, "RET").rename(columns={"code": "PERMNO"}).to_csv(na_rep="B")
    ),
    "crsp numbers": lambda r: melted(r, "DlyRet").fillna(-66.0).to_csv(),
    "csmar": lambda r: melted(r, "Dretwd").to_csv(),
    "tushare": lambda r: melted(100 * r, "pct_chg").to_csv(),
    "value": lambda r: melted(r, "value").to_csv(),
    "aligned": lambda r: "Returns\n" + r.rename_axis(None).to_string(),
    "joined": lambda r: r.add_suffix("_ret").to_csv(),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(returns, write, form):
    path = write(FORMS[form](returns))
    assert_frame_equal(read_returns(path), returns)
    table = read_table(path, ReadingOptions())
    assert table.attrs["kind"] == "returns"
    assert_frame_equal(table, returns)
    if form == "gross":  # Pegged prices look the same, so the user's word counts.
        assert "look like returns" in read_prices(path).attrs["cautions"][0]
        return
    with pytest.raises(InputError, match="returns"):
        read_prices(path)


@pytest.mark.parametrize("form", ["%Y%m", "%Y-%m", "%b %Y", "%m/%Y", "%YM%m"])
@pytest.mark.parametrize("scale", [1, 10])
def test_months(returns, write, form, scale):
    returns = returns.set_axis(pd.date_range("1926-07", periods=69, freq="ME", name="date")) * scale
    found = read_table(write(french(returns, form)), ReadingOptions())
    assert_frame_equal(found, returns, check_index_type=False, check_freq=False)
    assert "first of several tables" in found.attrs["cautions"][0]


def test_volatile_monthly_fractions_are_no_percentages(returns, write):
    returns = returns.set_axis(pd.date_range("2001-01", periods=69, freq="ME")) * 20
    np.testing.assert_allclose(read_returns(write(returns.to_csv())), returns)


def test_a_file_with_both_gives_what_is_asked_for(panel, returns, write):
    both = melted(panel, "PRC").merge(melted(returns, "RET"), how="left")
    path = write(both.rename(columns={"code": "PERMNO"}).to_csv(na_rep=""))
    assert_frame_equal(read_table(path, ReadingOptions()), panel)
    assert_frame_equal(read_returns(path), returns)
    assert_frame_equal(read_table(path, ReadingOptions(price_column="RET")), returns)
    with pytest.raises(InputError, match="read_returns"):
        read_prices(path, price_column="RET")


def test_a_column_of_unknown_name_keeps_its_signs(returns, write):
    path = write(melted(returns, "exret").rename(columns={"code": "PERMNO"}).to_csv())
    assert_frame_equal(read_table(path, ReadingOptions(price_column="exret")), returns)
    assert_frame_equal(read_table(path, ReadingOptions()), returns)


def test_basis_points_have_no_markers(returns, write):
    points = (returns * 1e4).round().fillna(-99)
    assert read_returns(write(points.to_csv())).notna().all(axis=None)


def test_a_file_for_each_stock(returns, write):
    for code in returns:
        path = write(returns[code].rename("Return").to_csv(), f"{code}.csv")
    assert_frame_equal(read_table(path.parent, ReadingOptions()), returns)


def test_a_folder_with_both_kinds(panel, returns, write):
    write(melted(panel, "close").to_csv(), "a.csv")
    folder = write(melted(returns, "ret").to_csv(), "b.csv").parent
    assert_frame_equal(read_prices(folder), panel)
    assert_frame_equal(read_returns(folder), returns)


def test_prices_are_not_taken_for_returns(panel, returns, write):
    with pytest.warns(DataWarning) as caught:
        assert_frame_equal(read_returns(write(panel.to_csv())), panel)
    assert "look like prices" in str(caught[0].message)
    with pytest.warns(DataWarning, match="prices in place of returns: index"):
        mixed = returns.assign(index=panel["000001"])
        assert_frame_equal(read_returns(write(mixed.to_csv())), returns)


@pytest.mark.parametrize("level", ["near one", "through zero"])
def test_odd_prices_stay_prices(panel, write, level):
    odd = panel / panel.iloc[0] if level == "near one" else panel - panel.median() * [1, 1, 1, 0]
    assert read_table(write(odd.to_csv()), ReadingOptions()).attrs["kind"] == "prices"


def test_a_suspension_is_no_return(returns, write):
    rows = melted(returns, "ret")
    rows = rows.assign(volume=100 * rows["ret"].notna()).fillna(0)
    assert_frame_equal(read_returns(write(rows.to_csv())), returns)


@pytest.mark.parametrize("marker", [-1, -99.99, -9999])
def test_markers_among_prices(panel, write, marker):
    with pytest.warns(DataWarning, match="as missing: 2021-02-15, 2021-02-16"):
        assert_frame_equal(read_prices(write(panel.fillna(marker).to_csv())), panel)


def test_a_letter_or_percentage_among_prices_is_a_fault(panel, write):
    for text in "B", "5%":
        with pytest.raises(InputError, match="is not a number"):
            read_prices(write(panel.to_csv(na_rep=text)))


@pytest.mark.parametrize("read", [read_prices, read_returns])
def test_cumulative_returns_are_refused_unless_the_kind_is_given(panel, write, read):
    path = write((panel / panel.iloc[0] - 1).to_csv())
    with pytest.raises(InputError, match=r"cumulative.*--kind"):
        read_table(path, ReadingOptions())
    assert "cumulative" in read(path).attrs["cautions"][0]


def test_percentages_in_brackets_are_losses(panel, write):
    changes = (panel / panel.shift() - 1).dropna().round(4)
    text = changes.map(lambda value: f"({-value:.2%})" if value < 0 else f"{value:.2%}").to_csv()
    np.testing.assert_allclose(read_returns(write(text)), changes)


def test_an_unknown_marker_among_returns_gets_a_caution(panel, write):
    changes = (panel / panel.shift() - 1).dropna()
    assert read_returns(write(changes.to_csv())).attrs["cautions"] == []
    changes.loc["2021-01-11"] = 999
    (caution,) = read_returns(write(changes.to_csv())).attrs["cautions"]
    assert "(4 in all)" in caution and "2021-01-11" in caution
