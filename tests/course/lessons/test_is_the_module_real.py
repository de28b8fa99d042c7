"""What lesson 8's prose says of results that no cell prints, and its one stored table."""

import pandas as pd
import pytest

from lscbm import datasets, log_returns, markets, null_test
from lscbm.course.lessons.is_the_module_real import figures
from lscbm.course.released import lesson08
from lscbm.trust.bootstrap import bootstrap_module
from lscbm.trust.sensitivity import sensitivity
from tools.members_left import members_left

YEARS = markets.load_years("china").index
MIXED = [2015, 2016, 2017, 2018, 2023, 2024]


def test_only_2015_and_2016_are_within_the_market_nulls_range():
    tests = {year: markets.load_null_test("china", year) for year in YEARS}
    within = [year for year, test in tests.items() if test.size <= test.null_sizes.max()]
    assert within == [2015, 2016] == [year for year, test in tests.items() if not test.beyond]


def test_a_few_days_dominate_the_estimate_of_every_mixed_module():
    assert [year for year in YEARS if "mixed" in figures.year_names()[year]] == MIXED
    assert all(markets.load_sensitivity("china", year).rests_on_extremes for year in MIXED)


def test_industries_stay_a_module_even_where_they_often_lose():
    left = figures.china_members_left()["still a module"]
    assert left.drop(MIXED).min() > 0.85 and left[2024] == pytest.approx(0.75, abs=0.02)
    for year in (2019, 2021, 2022):
        spread = markets.load_bootstrap("china", year)
        assert spread.frequency[list(spread.members)].mean() < 0.5


def test_the_stored_row_for_steel_can_be_recomputed(shared):
    stored = pd.read_csv(figures.MEMBERS_LEFT).set_index("year", drop=False).loc[2021]
    assert members_left(shared / "data" / "china", 2021) == pytest.approx(stored.to_dict())


def test_the_investigation_has_one_clear_answer():
    returns = log_returns(datasets.load_prices("us20"))
    years = range(2011, 2021)
    tests = {y: null_test(returns.loc[str(y)], 0.6, draws=99, rng=0, progress=False) for y in years}
    assert [year for year in years if tests[year].beyond] == [2016]
    assert tests[2016].size == 3
    assert set(sorted(years, key=lambda year: tests[year].size)[-2:]) == {2011, 2020}


@pytest.mark.parametrize(
    ("market", "group", "found"), [(0.4, 0.7, True), (0.4, 0.1, False), (0.8, 0.7, False)]
)
def test_the_explorer_loses_the_group_in_both_ways(market, group, found):
    [ax] = figures.draw_experiment(market, group).axes
    title = ax.get_title("left") + ax.get_title("center")  # the style decides which
    assert f"{market:.2f}" in title
    assert title.endswith("p = 0.05") == found


def test_the_figures_of_older_copies_are_still_drawn():
    returns = log_returns(datasets.load_prices("us20")).loc["2021"]
    drawn = [
        lesson08.draw_nulls({"2021": markets.load_null_test("china", 2021)}),
        lesson08.draw_members({"2021": bootstrap_module(returns, 0.5, resamples=5, rng=0)}),
        lesson08.draw_next_year({"2021": markets.load_persistence("china", 2021)}),
        lesson08.draw_extremes({"2021": sensitivity(returns, 0.5, draws=5, rng=0)}),
        lesson08.draw_china_days(),
        lesson08.draw_china_extremes(),
        lesson08.draw_china_next_year(),
    ]
    assert all(figure.axes[0].has_data() for figure in drawn)
