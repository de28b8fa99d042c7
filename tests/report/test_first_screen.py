"""What the first screen says, on the lists that people bring."""

import re

import numpy as np
import pandas as pd
import pytest

from lscbm import datasets, report
from lscbm.currencies import currency_prices
from lscbm.report.bets import count_bets
from lscbm.simulated import simulated_market


@pytest.fixture
def first_screen(shown):
    def read(study):
        html = shown("finding", study) + shown("answer", study, report.check_module(study))
        return re.sub("<.*?>", "", html)

    return read


def bets(returns):
    return 1 / returns.corr().to_numpy().mean()


def test_the_example_names_its_members_counts_their_bets_and_warns(study_of, first_screen):
    text = first_screen(study_of(example="us20", start=2020, end=2020))
    returns = np.log(datasets.load_prices("us20").loc["2020"]).diff()
    members = returns[["BAC", "CVX", "GE", "JPM", "XOM"]]
    assert "5 of these 20 stocks move together" in text and "Exxon Mobil (XOM)." in text
    assert f"5 members amount to {bets(members):.1f} independent bets" in text
    assert f"list of 20 amounts to {bets(returns):.1f}." in text
    assert "All 20 stocks given." in text and "no investment advice" in text
    assert "skfolio" in text and "survivors" in text


def test_without_a_module_it_names_the_one_at_the_highest_sigma(study_of, first_screen):
    study = study_of(example="us20", start=2013, end=2013)
    text, lower = first_screen(study), study.at_highest_sigma
    assert f"The highest σ that has one is {lower.sigma}" in text and "not tested" in text
    assert lower.size >= 3 and all(f"({code})" in text for code in lower)


def test_it_names_the_option_that_keeps_more_and_both_ways_to_hold_two_factions(
    study_of, sample, first_screen
):
    study = study_of(prices=sample)
    text, returns = first_screen(study), study.market.sample.returns[list(study.module)]
    kept = study_of(prices=sample, min_share=0.9).market.network.n
    assert "22 of the 24 series given" in text and re.search(f"--min-share 0.9 .*keep {kept}", text)
    assert "On the other: SIM09, SIM10, SIM11." in text
    one_bet = 1 / returns.corr().abs().to_numpy().mean()
    assert f"to {one_bet:.1f} independent bets, and buying both to {bets(returns):.1f}." in text


def test_a_shipped_year_names_a_dozen_and_has_the_bets_of_its_prices(
    study_of, first_screen, shared
):
    study = study_of(year=2015)
    text = first_screen(study)
    assert len(re.findall(r"\d{6}", text)) == 12 and "and 54 more." in text
    prices = pd.read_csv(shared / "data/china/closes_2015.csv.gz", index_col=0)
    returns = np.log(prices[list(study.market.network.labels)]).diff()
    expected = {"list": bets(returns), "members": bets(returns[list(study.module)])}
    assert count_bets(study.market, study.module) == pytest.approx(expected, abs=0.01)


def test_currencies_are_never_called_stocks(study_of, shown, first_screen, tmp_path):
    currency_prices(2022, against="USD").to_csv(tmp_path / "rates.csv")
    study = study_of(prices=tmp_path / "rates.csv", every="half")
    checks, ties = report.check_module(study), report.count_ties(study)
    details = dict.fromkeys(["size_tests", "member_tests"], checks) | {"ties": ties}
    details |= {"map": report.map_market(study), "factions": report.two_factions(study)}
    details |= {"members": ties, "periods": report.through_time(study)}
    details |= dict.fromkeys(["makeup", "heat_map", "comparison", "data", "statistics"])
    text = first_screen(study) + "".join(shown(name, study, it) for name, it in details.items())
    assert "of these 31 currencies" in text and not re.findall(".{0,30}[Ss]tock.{0,30}", text)


def test_rewording_leaves_the_users_own_words(study_of, file_of):
    returns = simulated_market(4, rng=0).set_axis(["US stocks", "gold", "oil", "bonds"], axis=1)
    reworded = study_of(prices=file_of(returns), keep_codes=True).market.sample.reworded
    kept = "US stocks, 'stock', --stocks, stocks.csv"
    assert reworded(f"One stock of 4 stocks: {kept}") == f"One series of 4 series: {kept}"


def test_the_leftover_market_is_not_called_a_group(study_of, file_of, first_screen):
    returns = simulated_market(12, correlation=0.4, rng=0) * ([1] * 10 + [6, 6])
    study = study_of(prices=file_of(returns), remove_market=True, sigma=0.2)
    text = first_screen(study)
    assert study.module.size and "does not show it" in text and "is larger than" not in text
    assert text.count("--standardise") == 1 and returns.columns[-1] in text
    mended = study_of(prices=file_of(returns), remove_market=True, standardise=True, sigma=0.2)
    assert not mended.module.size and "--standardise" not in first_screen(mended)


def test_a_module_that_collapses_on_ranks_says_so(study_of, shown):
    study = study_of(year=2023)
    text = shown("size_tests", study, report.check_module(study))
    assert "Among the 34 members themselves, a module of 0 is left on ranks" in text


def test_a_list_that_is_all_one_module_has_no_other_members(study_of, first_screen, tmp_path):
    datasets.load_prices("us20").loc["2020":"2021", ["BAC", "JPM", "XOM"]].to_csv(
        path := tmp_path / "three.csv"
    )
    text = first_screen(study_of(prices=path))
    assert "All 3 series move together" in text
    assert "other members" not in text and text.count("amount") == 1


def test_a_caution_keeps_its_flags_whole_and_its_codes_as_text(study_of, shown, tmp_path):
    prices = datasets.load_prices("us20").loc["2020"].rename(columns={"AAPL": "<i>"})
    prices.iloc[100:, 0] = prices.iloc[99, 0]
    prices.to_csv(path := tmp_path / "dead.csv")
    html = shown("finding", study_of(prices=path))
    assert '<span class="flag">--keep-filled</span>' in html and "&lt;i&gt;" in html
