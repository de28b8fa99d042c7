"""What lesson 8's prose says of stored results, which no cell's output would contradict."""

import numpy as np
import pytest

from lscbm import markets
from lscbm.course.lessons.is_the_module_real import figures as figures08

YEARS = markets.load_years("china")
INDUSTRY_YEARS = [2013, 2014, 2019, 2020, 2021, 2022]


def test_only_2015_and_2016_are_within_the_market_nulls_range():
    tests = {year: markets.load_null_test("china", year) for year in YEARS.index}
    within = [year for year, test in tests.items() if test.size <= test.null_sizes.max()]
    assert within == [2015, 2016] == [year for year, test in tests.items() if not test.beyond]


def test_the_members_of_2023_are_all_listed_in_beijing():
    assert all(code.startswith(("4", "8", "92")) for code in markets.load_module("china", 2023))


def test_only_the_industry_modules_beat_their_rivals():
    assert YEARS.index[YEARS["industry_share"] >= figures08.ONE_INDUSTRY].tolist() == INDUSTRY_YEARS
    for year in YEARS.index[:-1]:
        after = markets.load_persistence("china", year)
        lead = after.members.after - after.rival.after
        assert lead > 0.1 if year in INDUSTRY_YEARS else lead < 0.02


def test_ranks_keep_the_industry_modules_but_not_those_of_the_crash():
    kept = YEARS["ranks"] / YEARS["optimum"]
    assert kept[INDUSTRY_YEARS].min() > 0.75 and kept[[2015, 2016]].max() < 0.25


def test_resampling_inflates_chinas_sizes_and_spares_few_members():
    spreads = [markets.load_bootstrap("china", year) for year in YEARS.index]
    assert np.median([spread.sizes.mean() / spread.size for spread in spreads]) > 1.05
    assert [2 * len(spread.core) > spread.size for spread in spreads] == list(YEARS.index == 2014)


@pytest.mark.parametrize(
    ("market", "group", "found"), [(0.4, 0.7, True), (0.4, 0.2, False), (0.8, 0.7, False)]
)
def test_the_explorer_loses_the_group_in_both_ways(market, group, found):
    [ax] = figures08.draw_experiment(market, group).axes
    title = ax.get_title("left") + ax.get_title("center")  # the style decides which
    assert f"{market:.2f}" in title
    assert title.endswith("p = 0.05") == found
