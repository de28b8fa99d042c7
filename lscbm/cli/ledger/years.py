"""The figures that the market claims need, from the shipped networks or from price files."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

import pandas as pd

from ... import china, largest_module, max_balance_core, read_prices
from ..._support.files import resolve
from ..._support.progress import progress_bar
from ...china.stored import SIGMA, SIGMAS
from ...errors import DataWarning, InputError
from ...markets.rebuild.inputs import chinese_universe, sample_of
from ...module import Module
from ...network import Network
from .claims import Row, when, within

FEWEST_DAYS = 20  # fewer are the stray ends of an export
STOCKS_TOLERANCE = 0.02  # how far the number of stocks may be from the paper's
RAW_CLOSES = ("收盘价", "clpr", "close")  # as RESSET and `lscbm fetch` name them


@dataclass(frozen=True)
class Year:
    """A year's `figures` as in the paper's table, and the heuristic's `shares` at each sigma.

    The figures "strong_pos" and "strong_neg" are the shares of pairs with an edge as strong as 0.7.
    """

    figures: dict[str, float]
    heuristic: Module
    optimum: Module
    shares: pd.Series
    from_prices: bool


Years = dict[int, Year]


def market_years(prices: str | Path | None) -> tuple[Years, list[str]]:
    """All twelve years, from `prices` where they cover them, and notes on what was read."""
    years, notes = {}, []
    for table in _read(resolve(prices)) if prices is not None else ():
        notes += table.attrs["notes"]
        covered = sorted({*table.index.year} & {*china.YEARS})
        for year in progress_bar(covered, "Recomputing", unit="year"):
            closes = table.loc[str(year)].dropna(how="all")
            if len(closes) >= FEWEST_DAYS:
                years[year] = _from_prices(year, closes)
            for caution in _mismatches(year, len(closes), years.get(year)):
                notes.append(caution)
                warnings.warn(caution, DataWarning, stacklevel=2)
    if prices is not None and not years:
        span = f"{china.YEARS[0]} to {china.YEARS[-1]}"
        raise InputError(f"{prices} has no year from {span} with {FEWEST_DAYS} days of prices")
    return {year: years.get(year) or _shipped(year) for year in china.YEARS}, notes


def market_row(
    case: object, paper: str, ours: str, judged: str, years: Iterable[Year], live: bool = True
) -> Row:
    """A row that rests on `years`. `live` is false for what the shipped edges cannot give."""
    own = [year.from_prices for year in years]
    data = "your prices" if all(own) else "your and public prices" if any(own) else "public prices"
    return Row(str(case), paper, ours, judged, when(live or mine for mine in own), data)


def _mismatches(number: int, days: int, year: Year | None) -> Iterator[str]:
    """How the user's prices are unlike the paper's, which is then not at fault for a gap."""
    paper = china.paper_table().loc[number]
    if days != paper["t"] + 1:
        fate = "was left out" if year is None else "was used as it is"
        yield f"{number} has {days} days, not the paper's {paper['t'] + 1}, and {fate}."
    if year is not None and not within(year.figures["n"], paper["n"], STOCKS_TOLERANCE):
        yield (
            f"{number} has {year.figures['n']:,} stocks without a gap, not the paper's"
            f" {paper['n']:,}, so its rows may differ for that reason alone."
        )


def _read(folder: Path) -> Iterator[pd.DataFrame]:
    """Yearly closes_YYYY files one by one, ignoring what lies beside them; or else everything."""
    yearly = {year: sorted(folder.glob(f"closes_{year}.*")) for year in china.YEARS}
    if not any(yearly.values()):
        yield _raw_closes(folder, None)
    yield from (_raw_closes(files, str(year)) for year, files in yearly.items() if files)


def _raw_closes(source: Path | list[Path], year: str | None) -> pd.DataFrame:
    # The reader prefers an adjusted close, but the paper's figures are those of the raw one.
    with warnings.catch_warnings():  # the page lists the reader's notes
        warnings.simplefilter("ignore", DataWarning)
        for column in RAW_CLOSES:
            with suppress(InputError):  # any fault but a missing column recurs below
                return read_prices(source, start=year, end=year, price_column=column)
        return read_prices(source, start=year, end=year)


def _from_prices(year: int, closes: pd.DataFrame) -> Year:
    try:
        network = sample_of(chinese_universe(closes), min_share=1.0).network  # no fallback
    except InputError as error:
        raise InputError(f"in {year}: {error}") from None
    return _year(network, [max_balance_core(network, sigma).size for sigma in SIGMAS], True)


def _shipped(year: int) -> Year:
    return _year(china.load_network(year), china.load_sweep(year)["heuristic"].tolist(), False)


def _year(network: Network, sizes: list[int], from_prices: bool) -> Year:
    figures = {"n": network.n, "t": network.t or 0, **asdict(network.statistics)}
    for name, strong in (("pos", network.weights >= SIGMA), ("neg", network.weights <= -SIGMA)):
        ends = int(strong.sum() - strong.diagonal().sum())
        figures[f"strong_{name}"] = ends / (network.n * (network.n - 1))
    modules = max_balance_core(network, SIGMA), largest_module(network, SIGMA)
    return Year(figures, *modules, pd.Series(sizes, SIGMAS) / network.n, from_prices)
