"""Whether the paper's findings survive other choices than its own, by the stored results.

The paper makes none of these checks, so their verdicts are never counted with the others.
"""

from collections.abc import Iterator

import pandas as pd

from ... import china, markets
from .claims import NOT_ROBUST, ROBUST, STORED, Claim, Row, Topic, listed
from .findings import AS_A_RULE, LITTLE_KEPT, STANDS_OUT

Tables = dict[str, pd.DataFrame]

FOLLOWS = 0.5  # the least rank correlation; chance gives more in one set of twelve years in 20
CLEARLY_MORE = 0.05  # of mean correlation
LOW_SIGMA = 0.4  # the lowest that the paper tries
VARIATIONS = {
    "optimum": "the exact search",
    "share_90": "stocks with 90% of the days",
    "without_extremes": "without the 5 largest market moves",
    "ranks": "rank correlations",
}
OTHER_MARKETS = "The paper claims this of China only; other markets show how far it carries."


def stored_evidence() -> Tables:
    """A table by year for each market, and China's rolling windows."""
    tables = {name: markets.load_years(name) for name in ("china", "sp500", "funds")}
    checks = pd.DataFrame([_checks(year) for year in china.YEARS], china.YEARS)
    return tables | {
        "china": tables["china"].join(checks),
        "rolling": markets.load_rolling("china"),
    }


def _checks(year: int) -> dict[str, float]:
    resampled = markets.load_bootstrap("china", year)
    factions = markets.load_factions("china", year)
    checks = {
        "p_value": markets.load_null_test("china", year).p_value,
        "regulars": (resampled.frequency[list(resampled.members)] > 0.5).mean(),
        "core": len(resampled.core) / resampled.size,
        "swept_negative_edges": china.load_sweep(year)["negative_edges"].sum(),
        "opposed_size": factions.loc[factions["sigma"] == LOW_SIGMA, "size"].max(),
    }
    if year != china.YEARS[-1]:
        later = markets.load_persistence("china", year)
        checks["intact"] = later.members.intact / len(later.members.stocks)
        checks["lead"] = later.members.after - later.stronger_rival.after
    return checks


def robustness_claims(tables: Tables) -> list[Claim]:
    parts = (_swelling, _crash, _rotation, _industries, _hedges, _core)
    return [claim for part in parts for claim in part(tables)]


def _row(case: str, finding: str, ours: str, holds: object) -> Row:
    return Row(case, finding, ours, ROBUST if holds else NOT_ROBUST, STORED, "public prices")


def _yearly_row(case: str, finding: str, holds: pd.Series, needed: float = AS_A_RULE) -> Row:
    """A finding that `holds` in some years and not in others."""
    ours = f"in {holds.sum()} of {len(holds)} years"
    if holds.any() and not holds.all():
        ours += f"; not in {listed(holds.index[~holds])}"
    return _row(case, finding, ours, holds.mean() >= needed)


def _swelling(tables: Tables) -> Iterator[Claim]:
    cases = [(case, tables["china"], column, "years") for column, case in VARIATIONS.items()]
    cases.append(("windows of 120 days", tables["rolling"], "size", "overlapping windows"))
    cases.append(("the S&P 500", tables["sp500"], "optimum", "years"))
    rows = []
    for case, table, column, unit in cases:
        varies = table[column].nunique() > 1
        link = table[column].corr(table["volatility"], method="spearman") if varies else 0
        ours = f"{link:.2f} over {len(table)} {unit}"
        rows.append(_row(case, "larger under stress", ours, link >= FOLLOWS))
    yield Claim(
        Topic.SWELLING,
        "Abstract",
        "The size follows market stress",
        f"The rank correlation of the size with the market's volatility is at least {FOLLOWS}.",
        rows,
        "The paper names its stressed years; volatility is our measure. Part of the link is"
        f" arithmetic, since a volatile common factor raises every correlation. {OTHER_MARKETS}",
    )


def _crash(tables: Tables) -> Iterator[Claim]:
    rows = []
    for column, case in VARIATIONS.items():
        sizes = tables["china"][column]
        ours = f"{sizes[2015]} stocks, against a median of {sizes.median():g}"
        rows.append(_row(case, "a surge", ours, sizes[2015] >= STANDS_OUT * sizes.median()))
    yield Claim(
        Topic.SWELLING,
        "Abstract",
        "The crash of 2015 stands out",
        "Its module is at least twice the median year's.",
        rows,
        "Ranks give the days of a crash far less weight, so they show what the surge rests on, not"
        " that it is an error. Against one common factor alone, the module has"
        f" p = {tables['china'].at[2015, 'p_value']:.2f}. The paper too reads it as a panic of the"
        " whole market.",
    )


def _rotation(tables: Tables) -> Iterator[Claim]:
    rows = [
        _yearly_row(case, "new members", tables[market]["kept"].dropna() <= LITTLE_KEPT)
        for market, case in (("china", "the exact search"), ("sp500", "the S&P 500"))
    ]
    intact = tables["china"]["intact"].dropna()
    rows.append(_yearly_row("the old members, a year on", "the core dissolves", intact <= 0.5))
    yield Claim(
        Topic.ROTATION,
        "Figure 8",
        "The core reorganises every year",
        "In three years of four: at most a quarter of the members were in last year's module; and"
        " at most half of the members still form a module in the next year.",
        rows,
        f"A module can lose first place to a larger one and live on. The next year is"
        f" measured on adjusted prices. {OTHER_MARKETS}",
    )


def _industries(tables: Tables) -> Iterator[Claim]:
    dominated = tables["china"]["industry_share"] > 0.5
    yield Claim(
        Topic.INDUSTRIES,
        "Table 3",
        "A module stands for an industry",
        "In three years of four, one industry holds more than half of the largest module.",
        [_yearly_row("a majority, of any industry", "one industry dominates", dominated)],
        "Industries are Tushare's classes, not the paper's GICS.",
    )


def _hedges(tables: Tables) -> Iterator[Claim]:
    years = tables["china"]
    counts = {
        "any pair of stocks, at σ = 0.7": years["negative_edges"],
        f"the exact search, σ from {LOW_SIGMA} to 0.9": years["swept_negative_edges"],
        f"any two factions, market removed, σ = {LOW_SIGMA}": years["opposed_size"],
        "the S&P 500": tables["sp500"]["smaller_faction"],
        "US funds of all asset classes": tables["funds"]["smaller_faction"],
    }
    yield Claim(
        Topic.HEDGES,
        "Figure 8",
        "There is no hedge to be found",
        "No year has a negative edge of the kind named.",
        [_yearly_row(case, "none", count == 0, needed=1) for case, count in counts.items()],
        "Factions that oppose each other only once the market is removed still fall with it, so"
        f" they are no hedge by themselves. That row uses adjusted prices. The funds' second"
        " factions are all inverse or volatility funds, which are opposed by construction."
        f" {OTHER_MARKETS}",
    )


def _core(tables: Tables) -> Iterator[Claim]:
    years = tables["china"]
    rows = [
        _yearly_row("the market factor alone", "more than the market", years["p_value"] <= 0.05),
        _yearly_row("resampled days", "mostly the same members", years["regulars"] > 0.5),
    ]
    lasting = years.index[years["lead"] >= CLEARLY_MORE]
    yield Claim(
        Topic.CORE,
        "Section 5",
        "The module is a subsystem of the market",
        "In three years of four: it is larger than one common factor gives (p ≤ 0.05); and most of"
        " its members are in the module of most resamples.",
        rows,
        f"Few members are certain: on average {years['core'].mean():.0%} are in nine resamples of"
        " ten. The paper does not promise that a module lasts, so that has no verdict. A year"
        " later, on adjusted prices, we compare the members' mean correlation with that of the"
        " better of two simple picks of as many stocks: a stock with its nearest neighbours,"
        " or the stocks that follow the market most closely. Years whose members lead by at least"
        f" {CLEARLY_MORE}: {listed(lasting)}.",
    )
