import shutil

import numpy as np
import pandas as pd
import pytest

from lscbm import DataWarning, InputError
from lscbm.cli.fetch import folder as fetched
from lscbm.cli.ledger import years as module
from lscbm.cli.ledger.years import market_years

CODES = ["000001", "000002", "300001", "600001", "600002", "688001"]
PLANTED = ("000001", "000002", "600001")


@pytest.fixture(autouse=True)
def shipped_years_are_solved_once(years, monkeypatch):
    monkeypatch.setattr(module, "_shipped", years.get)


@pytest.fixture
def prices():
    """Simulated: PLANTED and a STAR stock move together, from late 2014 to 2 days of 2016."""
    rng = np.random.default_rng(0)
    days = pd.bdate_range("2014-11-03", "2016-01-04", name="date")
    returns = rng.normal(size=(len(days), 1)) * [1, 1, 0, 1, 0, 1]
    returns += rng.normal(0, 0.2, returns.shape)
    wide = pd.DataFrame(50 * np.exp(returns.cumsum(axis=0) / 100), days, CODES).round(3)
    return wide.rename_axis(columns="code").stack().rename("close").reset_index()


def write_resset(prices, folder):
    """Split over files in mid-year, with an adjusted price that would give no module."""
    noise = np.random.default_rng(1).uniform(49, 51, len(prices)).round(3)
    table = prices[["code", "date", "close"]].assign(adjusted=noise)
    table.columns = ["股票代码_Stkcd", "日期_Date", "收盘价(元)_Clpr", "复权价1(元)_AdjClpr1"]
    for number, part in enumerate((table[:900], table[900:])):
        part.to_csv(folder / f"RESSET_DRESSTK_{number}.csv", index=False, encoding="gbk")


def write_fetched(prices, folder):
    names = {code: f"{'sh' if code[0] == '6' else 'sz'}.{code}" for code in CODES}
    manifest = {"stocks": {code: {"name": "名字", "industry": "J66"} for code in names.values()}}
    fetched.begin(folder, manifest)
    for code, rows in prices.astype(str).groupby("code"):
        rows = rows.assign(code=names[code], adjustflag="3", tradestatus="1")
        fetched.save_prices(folder, names[code], rows.to_dict("records"))
    fetched.finish(folder, manifest)


def write_yearly(prices, folder):
    for year, rows in prices.groupby(prices["date"].dt.year):
        wide = rows.pivot(index="date", columns="code", values="close").iloc[:, ::-1]
        wide.to_csv(folder / f"closes_{year}.csv.gz")
        (2 * wide).to_csv(folder / f"adjusted_{year}.csv.gz")
    (folder / "stocks.csv").write_text("code,name,industry\n000001,a,b\n", encoding="utf-8")


@pytest.mark.parametrize("write", [write_resset, write_fetched, write_yearly])
def test_each_kind_of_folder_gives_the_years_that_it_covers(prices, tmp_path, write):
    write(prices, tmp_path)
    with pytest.warns(DataWarning, match="not the paper's"):
        years, notes = market_years(tmp_path)
    assert [number for number, year in years.items() if year.from_prices] == [2014, 2015]
    assert years[2014].heuristic.members == years[2015].heuristic.members == PLANTED
    assert (years[2015].figures["n"], years[2015].figures["t"]) == (5, 260)
    assert years[2016].heuristic.size == 87
    assert "2016 has 2 days, not the paper's 244, and was left out." in notes
    assert any(
        note.startswith("2015 has 5 stocks without a gap, not the paper's 609") for note in notes
    )
    assert (years[2015].figures["strong_pos"], years[2015].figures["strong_neg"]) == (3 / 10, 0)


@pytest.mark.filterwarnings("ignore::lscbm.DataWarning")
def test_a_tilde_is_the_home_folder(prices, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    write_yearly(prices, tmp_path)
    assert market_years("~")[0][2015].heuristic.members == PLANTED


def test_the_papers_rule_has_no_fallback(prices, tmp_path):
    prices = prices[prices["date"].dt.year == 2015]
    write_yearly(prices.drop(prices.index[60:95:7]), tmp_path)  # five stocks miss a day each
    with pytest.raises(InputError, match="in 2015"):
        market_years(tmp_path)


def test_the_real_prices_give_the_shipped_year(years, shared, tmp_path):
    for name in ("closes_2015.csv.gz", "adjusted_2015.csv.gz", "stocks.csv", "README.md"):
        shutil.copy(shared / "data/china" / name, tmp_path)
    own, shipped = market_years(tmp_path)[0][2015], years[2015]
    assert own.from_prices and own.figures == pytest.approx(shipped.figures)
    assert (own.heuristic.members, own.optimum.size) == (shipped.heuristic.members, 66)
    assert own.shares.equals(shipped.shares)


def test_prices_that_cannot_check_any_year_are_refused(prices, tmp_path):
    with pytest.raises(InputError, match="no file or folder"):
        market_years(tmp_path / "absent")
    with pytest.raises(InputError, match="no table of prices"):
        market_years(tmp_path)
    prices.assign(date=prices["date"] - pd.Timedelta(days=3640)).to_csv(tmp_path / "old.csv")
    with pytest.raises(InputError, match="no year from 2013 to 2024"):
        market_years(tmp_path)
