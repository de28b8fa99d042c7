"""The shipped results, against independent answers and against each other."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy.cluster import hierarchy

import lscbm
from lscbm import markets
from lscbm.markets.stocks import NOT_STORED, model_labelled_names

each_market = pytest.mark.parametrize("market", markets.MARKETS)
each_stock_market = pytest.mark.parametrize("market", ["china", "sp500"])

# MSBC, the source of factions.csv, stops at 44 and 79 here. A test below checks our larger modules.
BEYOND_MSBC = {("china", 2022, 0.3, 2): 46, ("china", 2024, 0.3, 2): 80}


def years_of(market):
    return markets.MARKETS[market].years


@pytest.mark.parametrize(("market", "panel"), [("sp500", "sp500"), ("funds", "etf")])
def test_the_us_years_are_the_independent_ones(shared, market, panel):
    expected = pd.read_csv(shared / "expected/us_years.csv", index_col="year")
    expected = expected[expected["panel"] == panel].drop(columns="panel")
    table = markets.load_years(market).rename(columns={"negative_edges": "strong_negative_edges"})
    pd.testing.assert_frame_equal(table[expected.columns], expected)
    for year, row in expected.iterrows():
        network = markets.load_network(market, year)
        negative_edges = (network.weights.data <= -0.7).sum() // 2
        size = lscbm.largest_module(network).size
        assert [network.n, network.t, negative_edges, size] == row.tolist()


def test_the_chinese_variations_are_the_independent_ones(shared):
    expected = pd.read_csv(shared / "expected/china_variations.csv", index_col="year")
    names = {"ranks": "spearman_optimum", "share_90": "share_90_optimum"}
    table = markets.load_years("china").rename(columns=names)
    pd.testing.assert_frame_equal(table[expected.columns], expected)
    for year, row in expected.iterrows():
        assert markets.load_sensitivity("china", year).ranks == row["spearman_optimum"]
        assert markets.load_variation("china", year, "share_90").size == row["share_90_optimum"]


def test_the_two_faction_modules_are_the_independent_ones(shared):
    expected = pd.read_csv(shared / "expected/factions.csv").query("sigma in (0.3, 0.4, 0.5)")
    assert len(expected) == 45
    for row in expected.itertuples():
        market = "china" if row.file.startswith("china") else "sp500"
        year = int(re.search(r"_(\d{4})", row.file)[1] if market == "china" else row.year)
        stored = markets.load_factions(market, year).set_index(["sigma", "min_faction"])
        optimum = BEYOND_MSBC.get((market, year, row.sigma, row.min_faction), row.optimum)
        assert stored.loc[(row.sigma, row.min_faction), "size"] == optimum, row
        if market == "sp500":
            network = markets.load_network(market, year, remove_market=True)
            live = lscbm.largest_module(network, row.sigma, min_faction=row.min_faction)
            assert live.size == row.optimum, row


@pytest.mark.parametrize(("market", "year", "sigma", "min_faction"), BEYOND_MSBC)
def test_the_modules_that_msbc_missed_exist(shared, market, year, sigma, min_faction):
    stored = markets.load_factions(market, year).set_index(["sigma", "min_faction"])
    larger, smaller = stored.loc[(sigma, min_faction), "module"].factions
    prices = pd.read_csv(shared / f"data/china/adjusted_{year}.csv.gz", index_col="date")
    prices = prices.loc[:, ~prices.columns.str.startswith("68")].dropna(axis=1)
    returns = np.log(prices).diff().iloc[1:]
    design = np.column_stack([np.ones(len(returns)), returns.mean(axis=1)])
    members = returns[[*larger, *smaller]].to_numpy()
    residuals = members - design @ np.linalg.lstsq(design, members)[0]
    sides = np.repeat([1, -1], [len(larger), len(smaller)])
    assert len(smaller) >= min_faction
    assert np.corrcoef(residuals * sides, rowvar=False).min() >= sigma


@each_stock_market
def test_two_faction_modules_are_proved_and_have_their_factions(market):
    for year in years_of(market):
        for row in markets.load_factions(market, year).itertuples():
            assert row.module.proved and (row.size == 0 or row.smaller >= row.min_faction)


@each_market
def test_the_explorers_modules_are_those_of_the_sweep_and_of_the_network(market):
    for year in years_of(market):
        network = markets.load_network(market, year)
        for row in markets.load_sweep(market, year).itertuples():
            exact = markets.load_module(market, year, row.sigma)
            heuristic = markets.load_module(market, year, row.sigma, method="paper")
            assert (exact.members, heuristic.size) == (row.members, row.heuristic)
            assert exact.proved and not heuristic.proved
            assert len(exact.factions[0]) * len(exact.factions[1]) == row.negative_edges
            if row.sigma == 0.7:
                assert heuristic.factions == lscbm.max_balance_core(network).factions


@each_market
def test_a_map_is_the_optimum_and_then_disjoint_modules(market):
    for year in years_of(market):
        network = markets.load_network(market, year)
        modules, correlations = markets.load_map(market, year)
        assert modules[0].members == markets.load_module(market, year).members
        sizes = [module.size for module in modules]
        assert sizes == sorted(sizes, reverse=True) and sum(sizes) == len(set().union(*modules))
        for module, within in zip(modules, correlations.diagonal(), strict=True):
            assert lscbm.is_balanced_module(network, module.members, 0.7)
            strengths = np.abs(network.submatrix(module))[np.triu_indices(module.size, k=1)]
            assert within == pytest.approx(strengths.mean(), abs=0.001)


@each_stock_market
def test_every_draw_was_made_and_proved_for_the_years_module(market):
    for year, optimum in markets.load_years(market)["optimum"].items():
        for null, draws in (("market", 199), ("independent", 99)):
            test = markets.load_null_test(market, year, null)
            assert (test.size, test.draws, test.timed_out) == (optimum, draws, 0)
        spread = markets.load_bootstrap(market, year)
        assert (spread.size, spread.resamples, spread.timed_out) == (optimum, 200, 0)
        assert len(spread.frequency) == markets.load_results(market, year)["n"]
        if year < years_of(market)[-1]:
            after = markets.load_persistence(market, year)
            assert len(after.members.stocks) + len(after.missing) == optimum


@each_market
def test_the_comparison_covers_every_year_and_no_cluster_beats_the_optimum(market):
    table = markets.load_comparison(market)
    assert table["module_size"].equals(markets.load_years(market)["optimum"])
    assert table["cluster_size"].between(2, table["module_size"]).all()
    assert table["module_later"].isna().tolist() == [False] * (len(table) - 1) + [True]


def test_a_year_of_the_comparison_agrees_with_plain_pandas(shared):
    prices = pd.read_csv(shared / "data/us/sp500_prices.csv.gz", index_col=0, parse_dates=True)
    first, second = (np.log(prices.loc[y].dropna(axis=1)).diff().corr() for y in ("2011", "2012"))
    row = markets.load_comparison("sp500").loc[2011]
    size = int(row["module_size"])
    picked = max((column.nlargest(size) for _, column in first.items()), key=sum).index
    pairs = np.triu_indices(size, k=1)
    before, after = (table.loc[picked, picked].to_numpy()[pairs] for table in (first, second))
    assert row["neighbours_weakest"] == pytest.approx(before.min(), abs=1e-4)
    assert row["neighbours_later"] == pytest.approx(after.mean(), abs=1e-4)
    tree = hierarchy.linkage(1 - first.to_numpy()[np.triu_indices(len(first), k=1)], "complete")
    assert row["cluster_size"] == np.bincount(hierarchy.cut_tree(tree, height=0.3)[:, 0]).max()


@each_stock_market
def test_the_windows_span_the_years(market):
    windows = markets.load_rolling(market)
    assert windows["start"].iloc[0].year == years_of(market)[0]
    assert windows["end"].iloc[-1].year == years_of(market)[-1]
    assert windows["proved"].all() and windows["end"].is_monotonic_increasing
    assert (windows["members"].map(len) == windows["size"]).all()
    assert windows["volatility"].between(0.03, 1).all()


def test_a_window_and_a_year_agree_with_plain_pandas(shared):
    prices = pd.read_csv(shared / "data/us/sp500_prices.csv.gz", index_col=0, parse_dates=True)
    window = markets.load_rolling("sp500").iloc[110]
    in_window = np.log(prices).diff().loc[window["start"] : window["end"]].dropna(axis=1)
    in_2008 = np.log(prices.loc["2008"].dropna(axis=1)).diff().iloc[1:]
    for returns, row in ((in_window, window), (in_2008, markets.load_years("sp500").loc[2008])):
        market = returns.mean(axis=1)
        assert returns.shape[1] == row["n"]
        assert row["volatility"] == pytest.approx(market.std() * 250**0.5, abs=1e-4)
        assert row["market_return"] == pytest.approx(np.exp(market.sum()) - 1, abs=1e-4)
    assert in_window[list(window["members"])].corr().min().min() >= 0.7


@each_market
def test_the_modules_that_are_shown_have_names_and_industries(market):
    for year in years_of(market):
        results = markets.load_results(market, year)
        codes = {*results["ties"]["in_some"], *results["modules"]["heuristic"]["members"]}
        codes.update(*markets.load_map(market, year)[0])
        codes.update(*markets.load_map(market, year, adjusted=True)[0])
        if market != "funds":
            codes.update(*markets.load_factions(market, year).query("sigma >= 0.4")["module"])
        stocks = markets.load_stocks(market, codes)
        assert not (stocks == NOT_STORED).any().any()
        assert not stocks["name"].str.isdecimal().any()


def test_only_members_of_stored_modules_have_an_english_name():
    names = model_labelled_names("china")
    assert set(names) <= set(markets.load_stocks("china").index)
    assert all(name.isascii() for name in names.values())


def test_stocks_come_in_the_order_asked_and_a_code_stands_for_an_unknown_name():
    stocks = markets.load_stocks("sp500", ["XEL", "NOPE", "JPM"])
    assert stocks["name"].tolist() == ["Xcel Energy", "NOPE", "JPMorgan Chase"]
    assert stocks["sector"].tolist() == ["Utilities", NOT_STORED, "Financials"]
    assert markets.load_stocks("sp500", []).shape == (0, 3)


@pytest.mark.parametrize(
    ("load", "arguments", "cause"),
    [
        (markets.load_network, ("japan", 2016), "one of 'china', 'sp500', 'funds'"),
        (markets.load_network, (2016, "sp500"), "market must be"),
        (markets.load_map, ("funds", 2020), "2006 to 2017"),
        (markets.load_module, ("china", 2016, 0.72), "stored for sigma 0.4, 0.45"),
        (markets.load_module, ("china", 2016, 0.7, "best"), "method"),
        (markets.load_variation, ("china", 2016, "spearman"), "'ranks' or 'share_90'"),
        (markets.load_null_test, ("china", 2016, "shuffled"), "'market' or 'independent'"),
        (markets.load_null_test, ("funds", 2016), "not stored for US exchange-traded funds"),
        (markets.load_persistence, ("china", 2024), "not stored for the Chinese market in 2024"),
    ],
)
def test_what_is_not_stored_is_refused_by_name(load, arguments, cause):
    with pytest.raises(lscbm.InputError, match=cause):
        load(*arguments)


def test_only_the_sp500_has_networks_without_the_market():
    with pytest.raises(lscbm.InputError, match="market removed"):
        markets.load_network("china", 2016, remove_market=True)


def test_what_the_readme_and_lesson_8_say_of_extreme_days():
    sizes = {year: markets.load_sensitivity("china", year) for year in range(2013, 2025)}
    resting = [year for year, found in sizes.items() if found.rests_on_extremes]
    mixed = markets.load_years("china").query("industry_share < 0.5").index
    assert resting == sorted([*mixed, 2019]) and len(mixed) == 6

    def beyond_every_control(year, name):
        return getattr(sizes[year], name) < sizes[year].control_sizes[name].min()

    assert beyond_every_control(2015, "ranks") and not beyond_every_control(2015, "calm")
    assert beyond_every_control(2024, "calm") and not beyond_every_control(2024, "ranks")
    assert beyond_every_control(2016, "ranks")
    assert sizes[2024].calm / sizes[2024].pearson == pytest.approx(0.5, abs=0.02)
