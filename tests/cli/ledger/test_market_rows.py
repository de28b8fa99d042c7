"""Each row on the market could have come out the other way, and none blames other data on it."""

from dataclasses import replace

import pandas as pd
import pytest

from lscbm import china
from lscbm.cli.ledger.claims import DIFFERS, REPRODUCED, UNDECIDED
from lscbm.cli.ledger.findings import finding_claims
from lscbm.cli.ledger.market_figures import COLUMNS, market_claims
from tests.cli.ledger.verdicts import rows_that_never_reach, verdicts

PAPER = china.paper_table()
BROKERS = tuple(china.load_results(2022)["modules"]["heuristic"]["members"])
COAL = tuple(china.load_results(2014)["modules"]["heuristic"]["members"])


def all_claims(years):
    return market_claims(years) + finding_claims(years)


def figures(**changes):
    return lambda year: replace(year, figures=year.figures | changes)


def members(change):
    def spoil(year):
        codes = tuple(change(year.heuristic.members))
        return replace(year, heuristic=replace(year.heuristic, members=codes, factions=(codes, ())))

    return spoil


def opposed(year):
    codes = year.heuristic.members
    return replace(year, heuristic=replace(year.heuristic, factions=(codes[1:], codes[:1])))


def shares(change):
    return lambda year: replace(year, shares=change(year.shares))


def one_fewer_of_the_papers_stocks(year):
    return members(lambda codes: codes[1:])(figures(n=PAPER.at[2019, "n"])(year))


@pytest.mark.parametrize(
    ("words", "case", "year", "spoil", "expected"),
    [
        ("yearly networks", "2019", 2019, figures(t=242), DIFFERS),
        ("yearly networks", "2019", 2019, figures(n=3300), DIFFERS),
        ("yearly networks", "2019", 2019, figures(mu_neg=float("nan")), DIFFERS),
        ("yearly networks", "2019", 2019, figures(xi_neg=2.2e-5), UNDECIDED),
        ("yearly networks", "2019", 2019, figures(xi_neg=4e-5), DIFFERS),
        ("size and share", "2019", 2019, members(lambda codes: codes[1:]), UNDECIDED),
        ("size and share", "2019", 2019, one_fewer_of_the_papers_stocks, DIFFERS),
        ("size and share", "2019", 2019, figures(n=4000), DIFFERS),
        ("members change", "2021 and 2022", 2021, members(lambda _: BROKERS[:3]), DIFFERS),
        ("members change", "2021 and 2022", 2021, members(lambda _: ()), UNDECIDED),
        ("dominant", "2021", 2021, members(lambda _: BROKERS), DIFFERS),
        ("dominant", "2021", 2021, members(lambda _: "abc"), UNDECIDED),
        ("dominant", "2021", 2021, members(lambda _: ()), UNDECIDED),
        ("dominant", "2021", 2021, members(lambda codes: codes + BROKERS[:7]), UNDECIDED),
        ("representative", "all years", 2021, members(lambda codes: codes[3:]), DIFFERS),
        ("against σ", "shape", 2019, shares(lambda s: s.mask(s.index == 0.5, 1)), DIFFERS),
    ],
)
def test_a_row_changes_with_one_year(years, words, case, year, spoil, expected):
    assert verdicts(all_claims(years), words)[case] == REPRODUCED
    assert verdicts(all_claims(years | {year: spoil(years[year])}), words)[case] == expected


def test_the_years_that_match_are_those_of_the_independent_answers(years, shared):
    ours = pd.read_csv(shared / "expected/china_years.csv", index_col="year")["listing_size"]
    paper = pd.read_csv(shared / "expected/paper_table.csv", index_col="year")["size"]
    expected = {str(y): REPRODUCED if same else UNDECIDED for y, same in (ours == paper).items()}
    assert verdicts(market_claims(years), "size and share") == expected


def test_a_larger_optimum_counts_against_no_row(years):
    as_heuristic = {n: replace(year, optimum=year.heuristic) for n, year in years.items()}
    real, made_up = ([claim.rows for claim in all_claims(case)] for case in (years, as_heuristic))
    assert real == made_up


def test_a_mixed_module_has_no_dominant_industry(years):
    found = verdicts(finding_claims(years), "dominant")
    assert {found[year] for year in ("2015", "2016", "2017", "2018", "2024")} == {UNDECIDED}


def test_a_constant_market_shows_none_of_the_findings(years):
    constant = dict.fromkeys(years, shares(lambda s: s * 0 + 0.1)(years[2019]))
    for words in ("against σ", "swells", "members change"):
        assert set(verdicts(all_claims(constant), words).values()) == {DIFFERS}


def as_published(number, year):
    """The paper's figures, and a module of its size that is all of its sector."""
    paper = PAPER.loc[number]
    results = [china.load_results(n)["sectors"] for n in (2015, 2016, 2024)]
    code = next(c for sectors in results for c in sectors if sectors[c] == paper["sector"])
    year = members(lambda _: [code] * paper["size"])(year)
    return figures(**paper[list(COLUMNS)], strong_pos=0.9)(year)


def test_every_row_can_be_reproduced_and_can_differ(years):
    published = {
        number: as_published(number, year) if number > 2014 else year
        for number, year in years.items()
    }
    odd = figures(t=1, xi_neg=0.1, strong_neg=1)(shares(lambda s: s * 0 + 0.1)(years[2019]))
    swapped = years | {2015: members(lambda codes: codes * 3)(years[2015]), 2019: years[2021]}
    markets = [
        years,
        published,
        dict.fromkeys(years, opposed(odd)),
        dict.fromkeys(years, members(lambda _: COAL * 20)(odd)),
        swapped,
    ]
    assert rows_that_never_reach((REPRODUCED, DIFFERS), map(all_claims, markets)) == []
