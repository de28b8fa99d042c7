"""The paper's figures for the Chinese market: its Table 2 and Figure 9.

A module is the heuristic's, which is how section 4.2 defines S*.
"""

from collections.abc import Iterator

import pandas as pd

from ... import china
from .claims import Claim, Topic, listed, verdict, within
from .years import STOCKS_TOLERANCE, Years, market_row

# Each column of the paper's table: its symbol, its format, and the relative gap allowed.
COLUMNS = {
    "n": ("N", ".0f", STOCKS_TOLERANCE),
    "t": ("T", ".0f", 0),
    "xi_pos": ("ξ+", ".4f", 0.02),
    "xi_neg": ("ξ−", ".2g", 0.1),
    "mu_pos": ("μ+", ".4f", 0.02),
    "mu_neg": ("μ−", ".4f", 0.02),
}
FEW_PAIRS = 20  # one odd stock can have this many negative edges
NEAR_SIZE = 0.15  # the order of the columns alone can move the heuristic's size by more


def market_claims(years: Years) -> list[Claim]:
    return [claim for part in (_networks, _modules, _remarks, _curves) for claim in part(years)]


def _networks(years: Years) -> Iterator[Claim]:
    rows = []
    for number, paper in china.paper_table().to_dict("index").items():
        figures = years[number].figures
        theirs, ours = (
            listed(f"{name}={side[key]:{form}}" for key, (name, form, _) in COLUMNS.items())
            for side in (paper, figures)
        )
        off = [
            name
            for key, (name, _, tolerance) in COLUMNS.items()
            if not within(figures[key], paper[key], tolerance)
        ]
        pairs = abs(figures["xi_neg"] - paper["xi_neg"]) * paper["n"] * (paper["n"] - 1) / 2
        excused = off == ["ξ−"] and pairs <= FEW_PAIRS and figures["n"] != paper["n"]
        if off:
            ours += f" (off: {listed(off)}{f', by {pairs:.0f} pairs' if excused else ''})"
        judged = verdict(not off, not excused)
        rows.append(market_row(number, theirs, ours, judged, [years[number]], live=False))
    yield Claim(
        Topic.TABLE,
        "Table 2",
        "The yearly networks",
        "T is equal; N, ξ+, μ+ and μ− are within 2% of the paper's, and ξ− within 10%. Not"
        f" decidable if ξ− alone misses, by at most {FEW_PAIRS} pairs, and N is not the paper's.",
        rows,
        "ξ− counts very few pairs in some years, so a single stock can move it.",
    )


def _modules(years: Years) -> Iterator[Claim]:
    rows = []
    for number, paper in china.paper_table().to_dict("index").items():
        year = years[number]
        size, share = year.heuristic.size, year.heuristic.size / year.figures["n"]
        same = size == paper["size"] and within(share, paper["share"], 0.05)
        near = within(size, paper["size"], NEAR_SIZE) and within(share, paper["share"], NEAR_SIZE)
        judged = verdict(same, not near or year.figures["n"] == paper["n"])
        theirs = f"{paper['size']} stocks, {paper['share']:.2%}"
        rows.append(market_row(number, theirs, f"{size} stocks, {share:.2%}", judged, [year]))
    larger = [
        f"{number}: {year.optimum.size} against {year.heuristic.size}"
        for number, year in years.items()
        if year.optimum.size > year.heuristic.size
    ]
    yield Claim(
        Topic.TABLE,
        "Table 2",
        "The size and share of MaxBalanceCore's module at σ = 0.7",
        "The size is equal, and the share is within 5% of the paper's. Not decidable if both are"
        f" within {NEAR_SIZE:.0%} and N is not the paper's, since other stocks can explain that.",
        rows,
        "The paper defines this module as the one that its algorithm detects, and does not claim"
        " that it is the largest. Years in which the exact search finds a larger one:"
        f" {'; '.join(larger) or 'none'}.",
    )


def _remarks(years: Years) -> Iterator[Claim]:
    table = pd.DataFrame([year.figures for year in years.values()], list(years))
    sizes = pd.Series({number: year.heuristic.size for number, year in years.items()})
    peaks = [table["xi_pos"].idxmax(), table["xi_pos"].idxmin()]
    strongest = table["mu_pos"].nlargest(2).index.tolist()
    most, place = round(table["xi_neg"].max(), 4), 1 + (sizes > sizes[2024]).sum()
    fall = f"{sizes[2015]} to {sizes[2016]}"
    positive = table["xi_pos"]
    pandemic = (
        f"size {sizes[2019]} to {sizes[2020]}; ξ+ {positive[2019]:.2f} to {positive[2020]:.2f}"
    )
    surges = sizes[2020] > sizes[2019] or positive[2020] > positive[2019]
    cases = [  # the last three are about modules, which are solved now
        ("highest and lowest ξ+", "2015, 2021", listed(peaks), peaks == [2015, 2021], False),
        ("the two highest μ+", "2015, 2016", listed(strongest), strongest == [2015, 2016], False),
        ("ξ− in every year", "at most 0.0075", f"at most {most}", most <= 0.0075, False),
        ("2015 to 2016", "the size falls", fall, sizes[2016] < sizes[2015], True),
        ("2019 to 2020", "a surge, in size or ξ+", pandemic, surges, True),
        ("2024's rank by size", "2", str(place), place == 2, True),
    ]
    yield Claim(
        Topic.REMARKS,
        "Section 4.2",
        "What the text says of the table",
        "The statement is true of our figures.",
        [
            market_row(case, paper, ours, verdict(holds), years.values(), live)
            for case, paper, ours, holds, live in cases
        ],
        "The last three also conflict with the paper's own table, and look like slips of wording:"
        " there it is the share that falls in 2016, 2020 is high but below 2019, and 2024's module"
        " is the largest.",
    )


def _curves(years: Years) -> Iterator[Claim]:
    shares = pd.DataFrame({number: year.shares for number, year in years.items()})
    paper_sizes = china.paper_table()["size"]
    matched = [n for n, year in years.items() if year.heuristic.size == paper_sizes[n]]
    falls = (shares.diff().iloc[1:] <= 0).all() & (shares.iloc[-1] < shares.iloc[0])
    shape = f"{falls[matched].sum()} of the {len(matched)} matching years decrease"
    if others := [number for number in shares.columns[~falls] if number not in matched]:
        shape += f"; not judged, and rising somewhere: {listed(others)}"
    all_fall = falls[matched].all()

    points = len(shares)
    top = (shares[2015] > shares.drop(columns=2015).max(axis=1)).sum()
    lowest = shares[2021] < shares.drop(columns=2021).min(axis=1)
    bottom = (lowest | (shares[2021] == 0)).sum()
    halved = (shares.loc[0.85] < shares.loc[0.75] / 2).sum()
    cases = [
        ("shape", "all decrease", shape, verdict(matched and all_fall, not all_fall)),
        ("2015", "highest nearly everywhere", f"at {top} of {points}", verdict(top >= points - 2)),
        ("2021", "always lowest", f"at {bottom} of {points}", verdict(bottom == points)),
        ("above 0.75", "a sharp fall in most years", f"in {halved} of 12", verdict(halved > 6)),
    ]
    yield Claim(
        Topic.CURVES,
        "Figure 9",
        "The module's share against σ, from 0.4 to 0.9",
        "In steps of 0.05: in each year whose size at 0.7 matches the paper's, the curve falls and"
        " never rises; 2015 is above all others at all but two points; 2021 is below all others"
        " wherever it has a module; and in most years the share more than halves from 0.75 to"
        " 0.85.",
        [market_row(*case, years.values(), live=False) for case in cases],
        "These are the heuristic's curves, as in the paper; the optimum's cannot rise. The steps"
        " are ours, since the text gives none, and a year that our prices do not match is no"
        " evidence about the paper's curve.",
    )
