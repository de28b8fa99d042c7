"""Lesson 9's helpers, and the sentences of its text that rest on stored results."""

import numpy as np
import pandas as pd
import pytest

import lscbm
from lscbm import markets
from lscbm.course.lessons.other_markets import checks as lesson09
from lscbm.course.lessons.other_markets import figures as figures09


def hedges(market, case, sigma):
    return markets.load_hedges(market).query("case == @case and sigma == @sigma")


def test_the_funds_table_holds_their_correlations(shared):
    prices = pd.read_csv(shared / "data/us/etf_prices.csv.gz", index_col=0, parse_dates=True)
    table = lesson09.correlation_table("funds", 2011)
    exact = np.log(prices.loc["2011", table.columns]).diff().corr()
    validated = exact.where(exact.abs() > markets.load_network("funds", 2011).critical, 0)
    np.testing.assert_allclose(table, validated, atol=0.00051)


def test_the_solutions_remarks_hold():
    for market, column, years in [
        ("sp500", "optimum", [2011, 2020]),
        ("sp500", "ranks", [2011, 2020]),
        ("china", "optimum", [2015, 2016, 2024]),
        ("china", "ranks", [2024]),
    ]:
        sizes = markets.load_years(market)[column]
        assert sizes.index[sizes >= 2 * sizes.median()].tolist() == years
    funds = lesson09.correlation_table("funds", 2011)
    assert funds.loc[["SPY", "EFA"], ["TLT", "IEF"]].mean().mean() == pytest.approx(-0.7, abs=0.05)
    with_stocks = lesson09.ordinary_funds(funds).loc[["SPY", "EFA"]].mean()
    partner = markets.load_stocks("funds", with_stocks.nsmallest(3).index)
    assert set(partner["sector"]) == {"Treasury"}


def test_the_factions_drawn_are_those_whose_raw_correlation_is_quoted():
    network = markets.load_network("sp500", 2016, remove_market=True)
    drawn = lscbm.largest_module(network, 0.4, min_faction=5)
    assert hedges("sp500", "market removed", 0.4).loc[2016, "module"].factions == drawn.factions


def test_the_years_are_as_the_text_counts_them():
    stocks = hedges("sp500", "market removed", 0.3)
    lead = stocks["random_partner"] - stocks["next_year"]
    assert (len(stocks), (stocks["next_year"] < -0.05).sum(), (lead > 0.1).sum()) == (8, 3, 5)
    assert stocks.index[stocks["found"] < 0].tolist() == [2016, 2017, 2019]
    assert stocks.index[stocks["next_year"] < -0.05].tolist() == [2015, 2016, 2020]
    assert stocks.index[(stocks["found"] < 0) & (stocks["next_year"] < -0.05)].tolist() == [2016]
    china = hedges("china", "market removed", 0.3)
    assert len(china) == 4 and china["next_year"].min() > -0.05
    assert lead[2019] < 0
    ordinary = hedges("funds", "ordinary funds", 0.3)
    assert (ordinary["next_year"] < 0).all() and ordinary["next_year"].idxmax() == 2012
    assert (ordinary["next_year"] < ordinary["random_partner"]).all()
    for module in ordinary["module"]:
        classes = markets.load_stocks("funds", module.factions[1])["sector"]
        assert (classes == "Treasury").mean() > 0.5


def test_a_hedges_dots_stand_at_its_figures():
    table = hedges("sp500", "market removed", 0.3)
    dots = figures09.a_year_later({"S&P 500": table}).axes[0].collections[1:]
    for drawn, column in zip(dots, ["found", "next_year", "random_partner"], strict=True):
        assert drawn.get_offsets()[:, 0].tolist() == table[column].tolist()
