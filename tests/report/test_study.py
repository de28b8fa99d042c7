from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import lscbm
from lscbm import report


def test_sweep_of_a_shipped_year_matches_independent_answers(study_of, shared):
    sweep = report.sweep_sigma(study_of(year=2015))
    expected = pd.read_csv(shared / "expected" / "china_sweep.csv")
    expected = expected.query("year == 2015 and sigma >= 0.6").sort_values("sigma")
    expected = expected.rename(columns={"max_balance_core": "heuristic"})
    for column in ("sigma", "heuristic", "optimum"):
        assert sweep[column].tolist() == expected[column].tolist()
    assert sweep["proved"].all() and not sweep.attrs["skipped"]


def test_sweep_shares_one_time_limit_and_says_what_it_skipped(study_of, sample, monkeypatch):
    study, spent, real = study_of(prices=sample, time_limit=22), [], lscbm.sigma_sweep

    def slow(network, sigmas, time_limit, **_):
        spent.append(time_limit + 3)  # all that it was given, and the heuristic's time on top
        return real(network, sigmas)

    monkeypatch.setattr("lscbm.report.study.monotonic", lambda: sum(spent))
    monkeypatch.setattr("lscbm.report.study.sigma_sweep", slow)
    sweep = report.sweep_sigma(study)

    assert sum(spent) <= 22 + 3
    assert sweep.attrs["skipped"]
    assert sweep.attrs["skipped"] + sweep["sigma"].tolist() == pytest.approx(np.r_[0.4:0.91:0.05])


def test_ties_are_counted_with_their_common_stocks(study_of, sample):
    weights = np.ones((4, 4))
    weights[2, 3] = weights[3, 2] = 0
    study = study_of(prices=sample)
    sample = replace(study.market.sample, network=lscbm.as_network(weights))
    market = replace(study.market, sample=sample)
    study = replace(study, market=market, optimum=lscbm.largest_module(weights))
    assert report.count_ties(study) == {"count": 2, "complete": True, "common": (0, 1)}
    assert report.count_ties(replace(study, optimum=replace(study.optimum, proved=False))) is None


def test_a_search_that_ignored_min_faction_is_not_reported_as_obeying_it(study_of, sample):
    study = study_of(prices=sample)
    with pytest.raises(lscbm.InputError, match="does not pass min_faction"):
        replace(study, settings=replace(study.settings, min_faction=4))


def test_min_faction_holds_for_the_sweep_and_the_ties(study_of, file_of):
    weights = np.zeros((9, 9))
    weights[:5, :5] = 0.8
    weights[5:, 5:] = 0.8 * np.outer([1, 1, -1, -1], [1, 1, -1, -1])
    study = study_of(prices=file_of(stocks=9), min_faction=2)
    sample = replace(study.market.sample, network=lscbm.as_network(weights))
    optimum = lscbm.largest_module(weights, min_faction=2)
    study = replace(study, market=replace(study.market, sample=sample), optimum=optimum)
    assert report.sweep_sigma(study)["optimum"].max() == 4
    assert report.count_ties(study)["common"] == (5, 6, 7, 8)


@pytest.mark.parametrize(("year", "containing"), [(1995, []), (2013, []), (2020, ["WMT"])])
def test_the_highest_sigma_is_that_of_the_strongest_triangle(study_of, year, containing):
    study = study_of(example="us20", start=year, end=year, containing=containing)
    correlations = study.market.sample.returns.corr()
    weakest = [
        min(correlations.loc[pair] for pair in combinations(trio, 2))
        for trio in combinations(correlations, 3)
        if set(containing) <= set(trio)
    ]
    lower = study.at_highest_sigma
    assert not study.module.size and lower.sigma == np.floor(100 * max(weakest)) / 100
    assert lower == lscbm.largest_module(study.market.network, lower.sigma, containing=containing)


def test_the_highest_sigma_stops_at_a_shipped_years_floor(study_of):
    lower = study_of(year=2015, min_faction=2).at_highest_sigma
    assert (lower.size, lower.proved, lower.sigma) == (0, True, 0.6)


def test_each_part_gets_at_most_half_of_the_whole_reports_time(study_of, sample, monkeypatch):
    now = 0
    monkeypatch.setattr("lscbm.report.data.monotonic", lambda: now)
    study = study_of(prices=sample, time_limit=8, total_time_limit=20, every="year")
    for now, seconds in [(0, 8), (10, 5), (25, 0)]:
        assert study.market.seconds_for_part() == seconds, now
    assert "time ran out" in report.check_module(study).skipped
    assert len(report.sweep_sigma(study)) == 1
    assert all("time ran out" in row["skipped"] for row in report.through_time(study))
