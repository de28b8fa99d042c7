from dataclasses import replace

import pytest

import lscbm
from lscbm import report
from lscbm.report import trust_tests
from lscbm.simulated import simulated_market


def test_one_factor_alone_is_not_called_a_group_and_a_planted_group_is(study_of, file_of):
    factor = report.check_module(study_of(prices=file_of(correlation=0.65)))
    assert factor.null_test.size >= 3 and not factor.null_test.beyond
    study = study_of(prices=file_of(group=10, group_strength=0.8))
    planted = report.check_module(study)
    assert planted.null_test.beyond and planted.bootstrap.core == study.module.members


def test_the_tests_are_about_the_network_that_the_report_describes(study_of, file_of):
    path = file_of(group=8, opposed=4, group_strength=0.7, tails=3)
    options = {"estimator": "spearman", "remove_market": True, "min_faction": 2}
    study = study_of(prices=path, sigma=0.5, **options)
    found = report.check_module(study)
    returns = lscbm.log_returns(lscbm.read_prices(path))
    expected = lscbm.bootstrap_module(returns, 0.5, resamples=19, rng=0, **options)
    assert found.frequency == expected.frequency.to_dict()
    assert found.null_test.size == found.sensitivity.size == study.module.size > 4


def test_the_three_tests_share_one_time_limit(study_of, sample, monkeypatch):
    spent = []
    for name in ("sensitivity", "null_test", "bootstrap_module"):
        monkeypatch.setattr(trust_tests, name, lambda *_, budget, **__: spent.append(budget))
    for module in ("trust_tests", "study"):
        monkeypatch.setattr(f"lscbm.report.{module}.monotonic", lambda: sum(spent))
    report.check_module(study_of(prices=sample, time_limit=12))
    assert spent == pytest.approx([4, 4, 4])


def test_returns_without_a_market_are_tested_against_independence(study_of, tmp_path):
    returns = simulated_market(group=8, group_strength=0.8, rng=0)
    returns.sub(returns.mean(axis=1), axis=0).rename_axis("date").to_csv(tmp_path / "basket.csv")
    study = study_of(prices=tmp_path / "basket.csv", kind="returns", sigma=0.6)
    assert report.check_module(study).null_test.null == "independent"


def test_a_test_that_needs_more_days_does_not_cost_the_others(study_of, file_of):
    found = report.check_module(study_of(prices=file_of(stocks=5, days=7, correlation=0.98)))
    assert found.null_test and not found.sensitivity and "too few days" in found.skipped


def test_stored_tests_are_not_shown_for_another_question(study_of):
    assert "need a price file" in report.check_module(study_of(year=2013, sigma=0.65)).skipped
    study = study_of(year=2013)
    study = replace(study, optimum=replace(study.optimum, proved=False))
    assert report.check_module(study).null_test is None


def test_a_chosen_stocks_module_is_tested_only_if_it_is_the_largest_of_all(study_of):
    year = {"example": "us20", "start": 2020, "end": 2020}
    largest, other = (study_of(**year, containing=code) for code in ("XOM", "AAPL"))
    assert largest.module.members == study_of(**year).module.members
    assert report.check_module(largest).null_test.size == largest.module.size
    checks = report.check_module(other)
    assert other.module.size and "not valid" in checks.skipped and not checks.null_test


def test_the_first_halfs_module_is_followed_into_the_second_beside_its_neighbours(
    study_of, file_of, shown
):
    study = study_of(prices=file_of(group=8, group_strength=0.8))
    checks, returns = report.check_module(study), study.market.sample.returns
    earlier, later = returns[: len(returns) // 2], returns[len(returns) // 2 :]
    module = lscbm.largest_module(lscbm.validated_network(earlier))
    assert checks.persistence == lscbm.persistence(module, later, earlier=earlier)
    assert "nearest neighbours" in shown("member_tests", study, checks)
