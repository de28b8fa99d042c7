import pytest
from numpy.testing import assert_allclose

from lscbm import InputError, read_returns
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
