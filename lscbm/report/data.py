"""The data behind a report: the user's files, or a shipped Chinese year."""

import hashlib
import math
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from time import monotonic
from typing import Any

import pandas as pd

from .. import markets
from ..correlation import dominance_note
from ..errors import InputError
from ..markets.catalogue import UNCLASSIFIED
from ..markets.stocks import NOT_STORED
from ..network import Network
from ..options import ReportOptions
from ..pipeline.sample import Sample, load_sample, resolve_containing
from ..reading import read_stock_table

SHIPPED = markets.MARKETS["china"]


@dataclass(frozen=True)
class Market:
    """A sample with what the page says about it. A shipped `year` has no table and no returns."""

    sample: Sample
    period: str
    stocks: dict[str, dict[str, str]]  # the name and the industry of each code
    checksums: list[dict[str, str]]
    year: int | None = None
    deadline: float = math.inf  # of the whole report, as a value of `time.monotonic`

    @property
    def network(self) -> Network:
        return self.sample.network

    @property
    def prices(self) -> pd.DataFrame:
        return self.sample.prices

    @cached_property
    def stock_table(self) -> pd.DataFrame:
        """The stocks as the pictures take them."""
        return pd.DataFrame.from_dict(self.stocks, orient="index")

    @property
    def stored_figures(self) -> pd.Series:
        """A shipped year's row of `markets.load_years`."""
        return markets.load_years(SHIPPED.name).loc[self.year]

    @cached_property
    def cautions(self) -> list[str]:
        """The sample's cautions, and one if `remove_market` has left much of the market behind."""
        if (returns := self.sample.returns) is None:
            return self.sample.cautions
        leftover = dominance_note(returns.columns, returns.to_numpy(), self.sample.options)
        return list(filter(None, dict.fromkeys([*self.sample.cautions, leftover])))

    def seconds_for_part(self) -> float:
        """How long a part of the report may take if it starts now.

        It gets at most half of the whole report's remaining time, so that later parts get some too.
        """
        return min(self.sample.options.time_limit, max(0.0, self.deadline - monotonic()) / 2)


def load_market(settings: ReportOptions) -> Market:
    """Read the data that `settings` name and build the validated network."""
    seconds = settings.total_time_limit
    deadline = math.inf if seconds is None else monotonic() + seconds
    stocks, tables = _read_stocks(settings)
    year = None
    if settings.is_shipped:
        year = SHIPPED.years[-1] if settings.year is None else settings.year
        sample = resolve_containing(Sample(markets.load_network(SHIPPED.name, year), settings))
        period, files = f"{SHIPPED.title} in {year}", markets.stored_files(SHIPPED.name, year)
        stocks = stocks or _shipped_stocks()
    else:
        sample = load_sample(settings.prices, settings)
        period = f"From {sample.table.index[0]:%Y-%m-%d} to {sample.table.index[-1]:%Y-%m-%d}"
        files = list(map(Path, sample.files))
        if settings.window and settings.window > len(sample.returns):  # before the long work
            raise InputError(
                f"a window of {settings.window:,} returns is longer than the"
                f" {len(sample.returns):,} that there are"
            )
        if not stocks and sample.stocks is not None:
            stocks = sample.stocks.query("name != ''").to_dict("index")
    return Market(sample, period, stocks, _checksums([*files, *tables]), year, deadline)


def _read_stocks(settings: ReportOptions) -> tuple[dict[str, dict[str, str]], list[str]]:
    """The user's names and industries by code, and the files that they came from."""
    if not settings.stocks:
        return {}, []
    read = partial(read_stock_table, settings.stocks, keep_codes=settings.keep_codes)
    try:
        table = read()
    except InputError:  # the encoding is tried second, since it may be meant for the prices alone
        table = read(encoding=settings.encoding)
    return table.to_dict("index"), table.attrs["files"]


def _shipped_stocks() -> dict[str, dict[str, str]]:
    table = markets.load_stocks(SHIPPED.name)
    names = table["name"].where(table["name"] != table.index, "")  # the code stands in for none
    industries = table["industry"].replace([UNCLASSIFIED, NOT_STORED], "")
    return pd.DataFrame({"name": names, "industry": industries}).to_dict("index")


def _checksums(paths: list[Any]) -> list[dict[str, str]]:
    rows = []
    for path in map(Path, paths):
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
        rows.append({"file": path.name, "sha256": digest})
    return rows
