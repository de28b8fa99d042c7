import numpy as np
import pandas as pd
import pytest
from matplotlib.collections import PathCollection

import lscbm
from lscbm import china, markets
from lscbm.china import stored
from lscbm.course.exercises import judge
from lscbm.course.lessons.chinese_market import figures as figures05
from lscbm.course.released import lesson05 as released
from lscbm.plots.pictures import module_picture
from lscbm.plots.style import png


@pytest.mark.parametrize(
    ("year", "sigma", "best", "found"),
    [(2015, 0.7, 66, 55), (2015, 0.6000000000000001, 211, 187), (2021, 0.9, 0, 0)],
)
def test_the_released_explorer_draws_what_the_searches_find(year, sigma, best, found):
    figure = released.draw_market(year, sigma)
    ring, curves = figure.axes
    assert f"{best} stocks, proved largest" in ring.get_title()
    assert curves.lines[-1].get_ydata().tolist() == [best, found]
    assert sum(len(dots.get_offsets()) for dots in ring.findobj(PathCollection)) == best
    assert png(figure).startswith(b"\x89PNG")


@pytest.mark.parametrize("year", china.YEARS)
def test_every_stock_that_a_picture_could_show_has_a_look(year):
    network, sectors = china.load_network(year), china.load_results(year)["sectors"]
    assert set(map(figures05.venue, network.labels)) <= set(released.VENUE_LOOKS)
    members = set().union(*lscbm.all_largest_modules(network))
    assert {sectors[code] for code in members} <= set(released.SECTOR_LOOKS)


def test_each_sector_of_the_mapping_has_its_own_marker_and_colour():
    mapping = stored.load_industries()
    assert {*mapping["sector"], stored.UNCLASSIFIED} == set(released.SECTOR_LOOKS)
    for looks in zip(*released.SECTOR_LOOKS.values(), strict=True):
        assert len(set(looks)) == len(looks)


def test_the_curves_are_percentages_with_a_gap_where_there_is_no_module():
    sweep = pd.DataFrame({"sigma": [0.4, 0.9], "optimum": [50, 0], "heuristic": [40, 0]})
    figure = figures05.draw_curves(*(dict.fromkeys(china.YEARS, item) for item in (sweep, 200)))
    optimum, heuristic = (line.get_ydata() for line in figure.axes[0].lines)
    assert (optimum[0], heuristic[0]) == (25, 20) and pd.isna(optimum[1])


@pytest.mark.parametrize("kind", [list, set, pd.Series])
def test_row_numbers_are_accepted_in_any_container(kind):
    released.CHECKS[1](lambda w, rows, sigma: kind((w[rows] >= sigma).all(axis=0).nonzero()[0]))


def test_each_column_of_sizes_is_a_series_of_bars():
    sizes = pd.DataFrame({"one": [3, 5], "other": [4, 0]}, index=[2021, 2015])
    [ax] = released.draw_sizes(sizes, "").axes
    drawn = {bars.get_label(): list(bars.datavalues) for bars in ax.containers}
    assert drawn == sizes.to_dict("list")
    assert [label.get_text() for label in ax.get_xticklabels()] == ["2021", "2015"]


def test_the_blue_bars_are_the_stored_shares_of_the_commonest_industry():
    modules = {year: markets.load_module("china", year) for year in china.YEARS}
    [ax] = released.draw_make_up(modules, markets.load_stocks("china")).axes
    shares = markets.load_years("china")["industry_share"]
    assert [bars.datavalues[0] for bars in ax.containers] == pytest.approx(list(shares), abs=1e-3)


@pytest.mark.parametrize("year", china.YEARS)
def test_the_explorer_has_a_map_for_each_year(year):
    first = markets.load_module("china", year).size
    assert f"modules of {first}, " in figures05.draw_map(year).alt


def test_an_industry_keeps_its_colour_and_the_brokers_miss_three_years():
    colours, without_brokers = {}, []
    stocks = markets.load_stocks("china")
    for year in china.YEARS:
        modules = markets.load_map("china", year)[0][: figures05.MAPPED_MODULES]
        industries = [stocks.loc[list(module.members), "industry"] for module in modules]
        if not any((names == "Brokers").mean() > 0.5 for names in industries):
            without_brokers.append(year)
        for dot in figures05.draw_map(year).figure.axes[0].get_legend().legend_handles:
            assert colours.setdefault(dot.get_label(), dot.get_color()) == dot.get_color()
    assert without_brokers == [2015, 2016, 2017]


def test_the_names_of_2013_are_drawn_whole():
    module, stocks = markets.load_module("china", 2013), markets.load_stocks("china")
    [ax] = module_picture(module, stocks).figure.axes
    drawn = {text.get_text().replace("\n", " ") for text in ax.texts}
    assert drawn == set(stocks.loc[list(module.members), "name"])


def test_the_volatility_may_be_found_by_trying_steps():
    def by_steps(own, sigma):
        return next(m for m in np.arange(0, 2, 0.01) if m**2 / (m**2 + own**2) >= sigma)

    released.CHECKS[6](by_steps)


@pytest.mark.parametrize(
    ("number", "answer", "outcome"),
    [
        ("5.1", lambda w, rows, sigma: np.flatnonzero((w[rows] > sigma).all(axis=0)), "not quite"),
        ("5.4", lambda C, held: held @ C @ held, "not quite"),
        ("5.4", lambda C, held: (held @ C @ held) ** 0.5, "correct"),
        ("5.7", lambda k, r: k * (1 - r), "not quite"),
        ("5.7", lambda k, r: k / (1 + (k - 1) * r), "correct"),
    ],
)
def test_exercises_that_only_older_copies_have_are_still_judged(number, answer, outcome):
    assert judge(number, answer).outcome == outcome
