"""Lesson 9's helpers, and the sentences of its text that rest on stored results."""

import numpy as np
import pandas as pd
import pytest

import lscbm
from lscbm import markets
from lscbm.course.lessons.other_markets import solutions, tables
from lscbm.course.released import lesson09


def hedges(market, case, sigma):
    return markets.load_hedges(market).query("case == @case and sigma == @sigma")


def test_the_funds_table_holds_their_correlations(shared):
    prices = pd.read_csv(shared / "data/us/etf_prices.csv.gz", index_col=0, parse_dates=True)
    table = tables.correlation_table("funds", 2011)
    exact = np.log(prices.loc["2011", table.columns]).diff().corr()
    validated = exact.where(exact.abs() > markets.load_network("funds", 2011).critical, 0)
    np.testing.assert_allclose(table, validated, atol=0.00051)


@pytest.mark.parametrize("sigma", [0.3, 0.4])
def test_the_students_test_agrees_with_the_scores_from_prices(sigma):
    for year, stored in hedges("funds", "ordinary funds", sigma).iterrows():
        earlier = tables.fund_table(year)
        later = tables.fund_table(year + 1).loc[earlier.index, earlier.index]
        scores = solutions.hedge_scores(earlier, later, *map(list, stored["module"].factions))
        wanted = stored[["found", "next_year", "random_partner", "simple_partner"]].tolist()
        assert list(scores.values()) == pytest.approx(wanted, abs=0.05)  # weak ones read as 0


def test_the_sort_picks_the_very_funds_of_the_other_faction():
    for year, module in hedges("funds", "ordinary funds", 0.4)["module"].items():
        held, partner = map(list, module.factions)
        picked = solutions.simple_partner(tables.fund_table(year), held, len(partner))
        assert set(picked) == set(partner)


def test_the_investigation_finds_the_yen_and_not_gold():
    with_spy = pd.DataFrame({year: tables.fund_table(year)["SPY"] for year in range(2008, 2018)})
    assert (with_spy < 0).sum(axis=1)[["FXY", "GLD"]].tolist() == [9, 3]


def test_the_factions_drawn_are_those_whose_scores_are_stored():
    network = markets.load_network("sp500", 2016, remove_market=True)
    drawn = lscbm.largest_module(network, 0.4, min_faction=5)
    assert hedges("sp500", "market removed", 0.4).loc[2016, "module"].factions == drawn.factions
    assert tables.who("sp500", drawn.factions) == "20 Utilities v. 12 Financials"


def test_the_years_are_as_the_text_counts_them():
    stocks = hedges("sp500", "market removed", 0.4)
    assert stocks.index.tolist() == [2015, 2016, 2020, 2021]
    assert stocks.index[stocks["found"] < 0].tolist() == [2016]
    assert stocks.index[stocks["next_year"] < 0].tolist() == [2015, 2016, 2020]
    assert hedges("china", "market removed", 0.4).empty
    ordinary = hedges("funds", "ordinary funds", 0.4)
    assert len(ordinary) == 8 and ordinary["next_year"].idxmax() == 2012
    assert (ordinary["next_year"] < ordinary["random_partner"].clip(upper=0)).all()
    for module in ordinary.loc[[2015, 2016], "module"]:
        assert set(module.factions[1]) == {"KBE", "KRE", "XLF"}  # banks and financials


def test_in_older_copies_a_hedges_dots_stand_at_its_figures():
    table = hedges("sp500", "market removed", 0.3)
    dots = lesson09.a_year_later({"S&P 500": table}).axes[0].collections[1:]
    for drawn, column in zip(dots, ["found", "next_year", "random_partner"], strict=True):
        assert drawn.get_offsets()[:, 0].tolist() == table[column].tolist()
