import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from lscbm import china, report
from lscbm.simulated import simulated_market, simulated_prices


def test_finding_is_one_sentence_without_alarm(shown, study_of, sample):
    text = shown("finding", study_of(prices=sample))
    assert "10 of these 22 series move as two opposed factions" in text
    assert "proved" in text and "alert" not in text


def test_the_papers_method_is_not_called_the_largest(shown, study_of):
    text = shown("finding", study_of(year=2015, method="paper"))
    assert "55 of these 613" in text and "heuristic finds. The largest has 66" in text
    assert "proved" not in text


def test_no_module_is_prominent_and_every_section_copes(shown, study_of, sample):
    study = study_of(prices=sample, sigma=0.99, every="year")
    assert "No module exists among these 22" in shown("finding", study)
    assert "no module" in shown("members", study, report.count_ties(study))
    assert "no module" in shown("ties", study, report.count_ties(study))
    assert "2024" in shown("periods", study, report.through_time(study))
    assert "40 series" in shown("heat_map", study) and not shown("module_picture", study)


@pytest.mark.parametrize("sigma", [0.7, 0.99])
def test_a_search_that_ran_out_of_time_claims_nothing(shown, study_of, sample, sigma):
    study = study_of(prices=sample, sigma=sigma)
    study = replace(study, optimum=replace(study.optimum, proved=False, upper_bound=17))
    text = shown("finding", study)
    assert 'role="alert"' in text and "ran out of time" in text and "up to 17" in text
    assert "exists" not in text and "An exact search proved" not in text
    assert "not proved: at most 17" in shown("comparison", study)


def test_a_shipped_year_states_its_limits(shown, study_of):
    assert china.LIMITS[:40] in shown("data", study_of(year=2013))


def test_the_fallback_to_gaps_and_few_days_are_cautions_under_the_finding(
    shown, study_of, file_of, tmp_path
):
    prices = pd.read_csv(file_of(stocks=6, days=40, correlation=0.9), index_col=0)
    for stock in range(6):
        prices.iloc[5 * stock + 3, stock] = None
    prices.to_csv(tmp_path / "gaps.csv")
    study = study_of(prices=tmp_path / "gaps.csv")
    (alert,) = re.findall('role="alert".*?</p>', shown("finding", study))
    assert "--min-share 0.9</span> was used" in alert and "only 40 returns" in alert
    assert "90% of the returns" in shown("data", study)


def test_the_answer_is_in_words_with_its_numbers_further_down(shown, study_of, file_of):
    study = study_of(prices=file_of(group=10, group_strength=0.8))
    checks = report.check_module(study)
    text = shown("answer", study, checks)
    assert "suggests so." in text and "is larger than the market factor alone" in text
    assert "p =" not in text and "In 19 simulated" in shown("size_tests", study, checks)
    study = replace(study, settings=replace(study.settings, draws=0))
    checks = report.check_module(study)
    assert "not tested. The tests were turned off" in shown("answer", study, checks)
    assert not shown("size_tests", study, checks)


def test_factions_that_removing_the_market_made_are_not_vouched_for(
    shown, study_of, sample, tmp_path
):
    first, second = (simulated_market(10, correlation=0.85, rng=seed) for seed in (0, 1))
    unrelated = pd.DataFrame(np.hstack([first, second]), first.index).add_prefix("S")
    simulated_prices(unrelated).to_csv(tmp_path / "unrelated.csv")
    study = study_of(prices=tmp_path / "unrelated.csv", remove_market=True, sigma=0.5)
    text = shown("answer", study, report.check_module(study))
    assert "is larger than" in text and "does not show that the factions are opposed" in text
    opposed = study_of(prices=sample)
    assert "factions are opposed" not in shown("answer", opposed, report.check_module(opposed))


def test_every_part_says_when_it_had_no_time(shown, study_of, sample):
    study = study_of(prices=sample, window=60, time_limit=0)
    checks = report.check_module(study)
    assert "time ran out before a first draw" in shown("answer", study, checks)
    assert "time ran out" in shown("member_tests", study, checks)
    assert "%" not in shown("members", study, None, checks)
    assert "ran out of time" in shown("windows", study, report.moving_window(study))


def test_a_shipped_year_names_its_members_and_tells_the_market_from_a_group(shown, study_of):
    for year, verdict in [(2015, "is no larger than"), (2013, "is larger than")]:
        study = study_of(year=year)
        assert verdict in shown("answer", study, report.check_module(study))
    assert "Coal" in shown("members", study, None)


def test_the_shipped_window_is_the_one_that_the_page_describes(shown, study_of, shared):
    study = study_of(year=2013, window=120)
    windows = report.moving_window(study)
    assert "120 returns, which moves 20" in shown("windows", study, windows)
    days = pd.read_csv(shared / "data/china/closes_2013.csv.gz", usecols=[0]).iloc[:, 0]
    assert windows["end"][:2].astype(str).tolist() == days[[120, 140]].tolist()


def test_an_industry_that_no_font_can_draw_is_named_beside_its_number(
    shown, study_of, sample, tmp_path, monkeypatch
):
    monkeypatch.setattr("lscbm.plots.style.CHINESE_FONTS", ())
    (tmp_path / "s.csv").write_text("code,industry\nSIM01,石油\nSIM02,Oil\n", encoding="utf-8")
    text = shown("makeup", study_of(prices=sample, stocks=tmp_path / "s.csv"))
    assert "industry 2: 石油" in text and "Oil" not in text


def test_the_answer_names_extreme_days_only_where_the_control_shows_them(shown, study_of, file_of):
    calm = simulated_market(40, 500, correlation=0.65, rng=6)[:250]  # lesson 8's Tide
    crashed = simulated_market(40, correlation=0.5, rng=0)
    crashed.iloc[[50, 51, 120]] -= 0.15
    for returns, rests in ((calm, False), (crashed, True)):
        study = study_of(prices=file_of(returns))
        checks = report.check_module(study)
        assert study.module.size and "In 19 simulated" in checks.sensitivity.verdict
        assert ("extreme days dominate" in shown("answer", study, checks)) == rests
