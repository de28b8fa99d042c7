"""The stored markets: their years, their sources and the limits that go with their results."""

from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError

SIGMA = 0.7  # the paper's threshold
SIGMAS = tuple(percent / 100 for percent in range(40, 91, 5))
STAR_BOARD = "68"  # the prefix of its codes
UNCLASSIFIED = "Unclassified"
PACKAGE = Path(__file__).parents[1]

PARTS_OF_EVERY_MARKET = (
    "networks",
    "sweeps",
    "summary",
    "variations",
    "maps",
    "hedges",
    "comparison",
)
PARTS_OF_STOCK_MARKETS = ("factions", "rolling", "persistence", "bootstrap", "nulls")
# "stocks" comes last, because it labels the members that the other parts found.
ALL_PARTS = (*PARTS_OF_EVERY_MARKET, *PARTS_OF_STOCK_MARKETS, "stocks")


@dataclass(frozen=True)
class Market:
    """A market whose results come with the package.

    Attributes
    ----------
    name, title : str
        What the loaders call it, and what a sentence calls it.
    years : tuple of int
    floor : float
        Its stored networks leave out the edges that are weaker than this.
    residual_floor : float or None
        The same for its networks with the market removed; None if they are not stored.
    limits : str
        What to say wherever its results are shown.
    labels : str
        Where its names and industries come from.
    sources : dict
        Where the prices come from, and what each source supplies.
    """

    name: str
    title: str
    years: tuple[int, ...] = field(repr=False)
    floor: float
    limits: str = field(repr=False)
    labels: str = field(repr=False)
    sources: dict[str, str] = field(repr=False)
    folder: Path = field(repr=False)
    parts: tuple[str, ...] = field(default=ALL_PARTS, repr=False)
    residual_floor: float | None = None


def _on_github(*sources: tuple[str, str, str]) -> dict[str, str]:
    return {f"github.com/{name} at {commit}": part for name, commit, part in sources}


CHINA = Market(
    name="china",
    title="the Chinese market",
    years=tuple(range(2013, 2025)),
    floor=0.6,
    limits="The prices come from public repositories, not from the paper's RESSET database. They"
    " are unadjusted closes of the stocks that traded on every day of the year; the STAR board is"
    " left out, which the paper's stock counts suggest but its text does not say. 2023 and 2024"
    " lack B shares and some delisted stocks, and their Beijing prices are forward-adjusted by"
    " subtraction, not raw. 2013-2020 rest on one source; overlapping sources from 2021 on differ"
    " on at most 3 stock-days in a million.",
    labels="Industries are Tushare's classes, not GICS and not point-in-time. Their English names"
    " and the broad sectors are model-labelled. So are the companies' short English names, which"
    " render each one's latest Chinese name and may not be the name that it had that year.",
    sources=_on_github(
        ("ganlei333/stockdata", "e4c6e193", "A shares 2013-2021, delisted too; by Xing Buxing"),
        (
            "fr220574/Qlib-format-A-share-dataset",
            "51ee96b5",
            "A shares 2022-2024, listed in May 2026",
        ),
        ("red-mine/stock", "598147c3", "B shares from 2016; Beijing and delisted stocks of 2022"),
        ("chenjieee/gf", "a80341e8", "B shares 2013-2016"),
        ("850224144/my-first", "7290a2a8", "some delisted stocks 2023-2024"),
        ("tszlam/trading", "7434e505", "Beijing 2023"),
        ("GerryZhang0925/data-driven-stock-picker", "23bdfe3d", "Beijing 2024"),
        ("SamLeon360/stock_data", "0de1cd19", "gaps in delisted stocks 2023"),
        ("WilliamWilliamsI/WilliamWilliamsI.github.io", "cf5cc306", "gaps in delisted stocks 2023"),
        ("SamuelLee2168/datascience_project_prototype", "6d42fe78", "293 adjusted series 2022"),
    ),
    folder=PACKAGE / "china" / "data",
)

SP500 = Market(
    name="sp500",
    title="the S&P 500",
    years=tuple(range(2000, 2024)),
    floor=0.4,
    residual_floor=0.25,
    limits="The stocks and their sectors are the index's members of March 2024 in every year, so"
    " firms that failed are missing, which matters most in 2008. The prices are adjusted closes"
    " from Yahoo Finance, by way of a public repository; a year uses the stocks that have a price"
    " on each of its days.",
    labels="Names, GICS sectors and sub-industries are those of March 2024, from the repository"
    " datasets/s-and-p-500-companies (Open Data Commons PDDL).",
    sources=_on_github(
        ("dieperdev/yfinance-stock-data", "a342efb7", "adjusted closes, from Yahoo Finance"),
        ("datasets/s-and-p-500-companies", "89b7d8ac", "names and GICS sectors (PDDL)"),
    ),
    folder=PACKAGE / "markets" / "data" / "sp500",
)

FUNDS = Market(
    name="funds",
    title="US exchange-traded funds",
    years=tuple(range(2006, 2018)),
    floor=0.0,
    limits="The 89 funds are a selection across asset classes, and the inverse funds among them are"
    " opposed to the market by construction. The prices are adjusted closes from Kaggle, by way of"
    " a public repository, and end on 10 November 2017; a year uses the funds that have a price on"
    " each of its days.",
    labels="The funds' asset classes and short names are model-labelled.",
    sources=_on_github(("scienclick/stocks", "73aa4bfd", "adjusted closes, from Kaggle")),
    folder=PACKAGE / "markets" / "data" / "funds",
    # The mean of bonds, gold and inverse funds is no market factor to remove or to test against.
    parts=(*PARTS_OF_EVERY_MARKET, "stocks"),
)

MARKETS = {market.name: market for market in (CHINA, SP500, FUNDS)}


def find_market(name: str) -> Market:
    """The market of that name, or an error that lists the names."""
    if not isinstance(name, str) or name not in MARKETS:
        raise InputError(f"market must be one of {', '.join(map(repr, MARKETS))}, not {name!r}")
    return MARKETS[name]


def check_year(market: Market, year: int) -> int:
    """The year as a plain integer, if the market has it."""
    if year not in market.years:
        first, last = market.years[0], market.years[-1]
        raise InputError(f"year must be a number from {first} to {last}, not {year!r}")
    return int(year)
