"""Printed advice works when it is followed, and gives the count that it promises."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest

from lscbm.options import StudyOptions
from lscbm.pipeline.sample import load_sample

PROMISE = re.compile(r"((?:--[a-z-]+ (?:[\d.-]+ )?)+)(?:\(\S+\) )?would keep (\d+)")


def with_random_faults(prices, rng):
    """Late listings, early ends, gaps, filled ends and flat prices, in a mix of its own."""
    prices, chances = prices.copy(), rng.choice([0, 0.3, 0.95], 4)
    for j in range(prices.shape[1]):
        is_late, ends_early, has_gaps, is_filled = rng.random(4) < chances
        if ends_early:
            end = -rng.integers(1, 70)
            prices.iloc[end:, j] = prices.iloc[end, j] if is_filled else np.nan
        if is_late:
            prices.iloc[: rng.integers(1, 90), j] = np.nan
        if has_gaps:
            prices.iloc[rng.integers(0, len(prices), rng.integers(1, 12)), j] = np.nan
    return prices.assign(FLAT=1.5) if rng.random() < 0.5 else prices


@pytest.mark.parametrize("kind", ["prices", "returns"])
@pytest.mark.parametrize("given", [[], ["--min-share", "0.95"]])
def test_every_promised_count_is_kept(prices, find, tmp_path, kind, given):
    followed = set()
    for seed in range(14):
        table = with_random_faults(prices, np.random.default_rng(seed))
        (table if kind == "prices" else np.log(table).diff()).to_csv(path := tmp_path / "p.csv")
        result, said = find(path, *given)
        if result:
            sample = load_sample(path, StudyOptions(min_share=float(given[1]) if given else None))
            said += sample.keep_more
        for flags, promised in set(PROMISE.findall(said)):
            assert find(path, *given, *flags.split())[0]["n"] == int(promised), (seed, flags)
            followed.update(re.findall("--[a-z-]+", flags))
    assert followed >= {"--min-share", "--start", "--end"}


def test_a_period_that_needs_a_share_says_so(prices, find, tmp_path):
    prices.iloc[:80, 5:] = np.nan
    for j in range(12):
        prices.iloc[85 + 9 * j, j] = np.nan
    prices.to_csv(path := tmp_path / "p.csv")
    flags, promised = PROMISE.search(find(path)[1].partition("shorter period")[2]).groups()
    assert "--min-share 0.9" in flags
    assert find(path, *flags.split())[0]["n"] == int(promised) == 12


def test_the_common_days_keep_what_is_promised(prices, find, tmp_path):
    prices.iloc[[20, 90], :6] = np.nan
    prices.assign(FLAT=1.5).to_csv(path := tmp_path / "p.csv")
    assert dict(PROMISE.findall(find(path)[1]))["--common-days "] == "12"
    assert find(path, "--common-days")[0]["n"] == 12


@pytest.mark.parametrize("order", [1, -1], ids=["starts", "ends"])
@pytest.mark.parametrize("common", [120, 30])
def test_ragged_stocks_are_searched_on_the_advised_period(prices, find, tmp_path, order, common):
    prices.loc[prices.index[::order][:-common], "S1":] = np.nan
    prices.to_csv(path := tmp_path / "p.csv")
    result, _ = find(path)
    assert (result["n"], result["t"], result["size"]) == (12, common - 1, 5)
    assert "shorter period" in result["cautions"][0]
    assert find(path, "--start", "2021")[0] is None  # A period that was asked for stays.


def long(prices, name):
    return prices.melt(ignore_index=False, var_name="code", value_name=name)


def whole(prices):
    return (100 * prices).round().astype(int)


def two_columns(prices):
    rows = long(prices, "close")
    number = rows.pop("code").str[1:].astype(int)
    return {
        "Data": rows.assign(
            ticker="T" + (number // 2).astype(str), line=np.where(number % 2, "A", "B")
        )
    }


def a_sheet_each(prices, **more):
    return {code: prices[code].to_frame("Fecho").assign(**more) for code in prices}


ABOUT = pd.DataFrame({"about": ["simulated", "prices"]})
# The sheets of a workbook, the options first given, and the flag and value that get past the error.
DEAD_ENDS = {
    "header in sheets": (a_sheet_each, "", "--price-column Fecho"),
    "header beside text": (lambda p: a_sheet_each(p, Moeda="EUR"), "", "--price-column fecho"),
    "header of whole prices": (
        lambda p: {"About": ABOUT, "Data": long(whole(p), "Fecho")},
        "",
        "--price-column Fecho",
    ),
    "header beside names": (
        lambda p: {"About": ABOUT, "Data": long(whole(p), "Fecho").assign(name="a firm")},
        "",
        "--price-column Fecho",
    ),
    "two columns": (two_columns, "", '--code-column "ticker,line"'),
    "one of two columns": (two_columns, "--code-column ticker", '--code-column "ticker,line"'),
    "code column": (lambda p: {"Data": long(p, "close")}, "--code-column id", "--code-column code"),
    "sheet": (lambda p: {"Closes": p, "Opens": p + 1}, "", "--sheet CLOSES"),
    "unknown sheet": (lambda p: {"Closes": p, "Opens": p + 1}, "--sheet Close", "--sheet closes"),
    "few rows without dates": (
        lambda p: {"Data": p[:19].reset_index(drop=True)},
        "",
        "--kind prices",
    ),
    "returns without dates": (
        lambda p: {"Data": p.pct_change().reset_index(drop=True)[1:]},
        "",
        "--kind returns",
    ),
}


@pytest.mark.parametrize("case", DEAD_ENDS)
def test_a_refusal_names_the_option_that_gets_past_it(prices, find, tmp_path, case):
    sheets, given, way_out = DEAD_ENDS[case]
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        for name, sheet in sheets(prices[:40]).items():
            sheet.to_excel(book, sheet_name=name)
    result, said = find(path, *given.split())
    assert result is None and (way_out if '"' in way_out else way_out.split()[0]) in said
    result, _ = find(path, *given.split(), *shlex.split(way_out))
    assert (result["n"], result["size"]) == (12, 5)


def test_the_advice_for_a_dropped_stock_brings_it_back(prices, find, tmp_path):
    prices.iloc[10:50, 0] = np.nan
    prices.iloc[150:, 1] = prices.iloc[150, 1]
    prices.to_csv(path := tmp_path / "p.csv")
    for code, cause in ("S0", "missing prices"), ("S1", "a long run"):
        result, said = find(path, "--containing", code)
        error = said.splitlines()[-1]
        assert result is None and code in error and cause in error
        flags = re.search(r"--min-share \S+|--keep-filled", error)[0].split()
        assert code in find(path, "--containing", code, *flags)[0]["members"]


@pytest.mark.parametrize("stocks", [3, 4])
def test_two_old_stocks_do_not_hold_a_short_list_to_their_period(prices, find, tmp_path, stocks):
    prices.iloc[:100, 2:] = np.nan
    prices.iloc[:, :stocks].to_csv(path := tmp_path / "p.csv")
    result, _ = find(path)
    assert (result["size"], result["t"]) == (stocks, 99)


def test_kind_prices_wins_wherever_two_series_could_be_prices(prices, find, tmp_path):
    long(prices, "RET").to_csv(path := tmp_path / "p.csv")
    assert "look like prices" in find(path)[0]["cautions"][0]
    result, _ = find(path, "--kind", "prices")
    assert result["size"] == 5 and "look like returns" in result["cautions"][0]
    prices.iloc[:, :3].join(np.log(prices.iloc[:, 3:]).diff()).to_csv(path)
    assert find(path, "--kind", "prices")[0]["members"] == ["S0", "S1", "S2"]


def test_the_terminal_uses_the_noun_of_the_report(prices, find, tmp_path):
    prices.iloc[9, :6] = np.nan
    prices.to_csv(path := tmp_path / "p.csv")
    result, said = find(path)
    assert "Read 12 series" in said and "Gaps leave 6 of 12 series" in said and "stock" not in said
    assert result["notes"][0].startswith("Read 12 stocks")  # Programs read these.


def test_advice_on_a_short_list_keeps_enough_for_a_module(prices, find, tmp_path):
    prices.iloc[10:40, 1] = prices.iloc[10:140, 2] = np.nan
    prices.iloc[:, :3].to_csv(path := tmp_path / "p.csv")
    assert PROMISE.search(find(path)[1]).groups() == ("--min-share 0.3 ", "3")
