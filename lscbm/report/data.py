"""The data behind a report: the user's files, or a shipped Chinese year."""

import hashlib
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import pandas as pd

from .. import datasets, markets
from ..errors import InputError
from ..markets.catalogue import UNCLASSIFIED
from ..markets.stocks import NOT_STORED
from ..network import Network
from ..options import ReportOptions
from ..pipeline.sample import Sample, load_sample
from ..reading import read_stock_table

SHIPPED = markets.MARKETS["china"]


@dataclass(frozen=True)
class Market:
    """A sample with what the page says about it. A shipped `year` has no table and no returns."""

    sample: Sample
    period: str
    stocks: dict[str, dict[str, str]]  # code -> name and industry
    checksums: list[dict[str, str]]
    year: int | None = None

    @property
    def network(self) -> Network:
        return self.sample.network

    @property
    def prices(self) -> pd.DataFrame:
        return self.sample.prices

    @property
    def notes(self) -> list[str]:
        return self.sample.notes

    @property
    def dropped(self) -> dict[str, str]:
        return self.sample.dropped

    @cached_property
    def stock_table(self) -> pd.DataFrame:
        """The stocks as the pictures take them."""
        return pd.DataFrame.from_dict(self.stocks, orient="index")


def load_market(settings: ReportOptions) -> Market:
    """Read the data that `settings` name and build the validated network."""
    stocks, tables = _read_stocks(settings)
    if settings.is_shipped:
        year = SHIPPED.years[-1] if settings.year is None else settings.year
        sample = Sample(markets.load_network(SHIPPED.name, year), settings)
        checksums = _checksums([*markets.stored_files(SHIPPED.name, year), *tables])
        stocks = stocks if settings.stocks else _shipped_stocks()
        return Market(sample, f"{SHIPPED.title} in {year}", stocks, checksums, year)
    sample = load_sample(settings.prices, settings)
    if settings.window and settings.window > len(sample.returns):  # say so before the long work
        raise InputError(
            f"a window of {settings.window:,} returns is longer than the {len(sample.returns):,}"
            " that there are"
        )
    if settings.example and not settings.stocks:
        labelled = datasets.load_stocks(settings.example).query("name != ''")
        stocks = labelled.to_dict("index")
    period = f"{sample.table.index[0]:%Y-%m-%d} to {sample.table.index[-1]:%Y-%m-%d}"
    return Market(sample, period, stocks, _checksums([*sample.files, *tables]))


def _read_stocks(settings: ReportOptions) -> tuple[dict[str, dict[str, str]], list[str]]:
    """The user's names and industries by code, and the files that they came from."""
    if not settings.stocks:
        return {}, []
    read = partial(read_stock_table, settings.stocks, keep_codes=settings.keep_codes)
    try:
        table = read()
    except InputError:  # only now, since the encoding may be meant for the prices alone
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
