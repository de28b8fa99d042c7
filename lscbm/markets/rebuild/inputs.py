"""A market's folder of price files, and the way from there to each year's network."""

import warnings
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...errors import DataWarning, InputError
from ...gaps.trading_days import TOLERANT_SHARE
from ...options import StudyOptions
from ...pipeline.sample import Sample, build_sample
from ...reading import read_prices, read_stock_table
from ..catalogue import STAR_BOARD, UNCLASSIFIED, Market
from ..stocks import load_industries

US_FILE_STEMS = {"sp500": "sp500", "funds": "etf"}


def sample_of(prices: pd.DataFrame, *, min_share: float = 1.0, **options: Any) -> Sample:
    """The returns and the network of these prices, by default on the paper's rules."""
    return build_sample(prices, StudyOptions(min_share=min_share, **options))


def in_code_order(prices: pd.DataFrame) -> pd.DataFrame:
    """The days and stocks that have any price. The heuristic must not depend on a file's order."""
    return prices.sort_index(axis=1).dropna(how="all").dropna(how="all", axis=1)


def chinese_universe(prices: pd.DataFrame) -> pd.DataFrame:
    """The stocks of the paper's study: all but the STAR board's."""
    return in_code_order(prices.loc[:, ~prices.columns.str.startswith(STAR_BOARD)])


class Inputs:
    """A US panel: one file of adjusted closes for all years, and one of labels."""

    def __init__(self, market: Market, folder: Path) -> None:
        self.market, self.folder = market, folder

    def file_names(self, years: Iterable[int]) -> list[str]:
        """The files that these years need."""
        stem = US_FILE_STEMS[self.market.name]
        return [f"{stem}_prices.csv.gz", f"{stem}_sectors.csv"]

    def closes(self, year: int) -> pd.DataFrame:
        """The prices behind the year's network."""
        prices = self._panel[self._panel.index.year == year]
        if prices.empty:
            raise InputError(f"{self.folder / self.file_names([])[0]} has no prices in {year}")
        return in_code_order(prices)

    def adjusted(self, year: int) -> pd.DataFrame:
        """The year's prices that are adjusted for splits and dividends."""
        return self.closes(year)

    def holder_prices(self, year: int) -> pd.DataFrame:
        """What holding each stock gave: its adjusted prices, or its closes where those lack."""
        return self.closes(year)

    def next_returns(self, year: int) -> pd.DataFrame:
        """A holder's returns in the year after, where a stock that misses a few days counts."""
        return sample_of(self.holder_prices(year + 1), min_share=TOLERANT_SHARE).returns

    def all_closes(self) -> pd.DataFrame:
        """The closes of all the market's years as one table."""
        return in_code_order(pd.concat([self.closes(year) for year in self.market.years]))

    def all_holder_returns(self) -> pd.DataFrame:
        """The log returns of `holder_prices` through all years, NaN in gaps."""
        within_years = [np.log(self.holder_prices(year)).diff() for year in self.market.years]
        # Adjusted prices may be rebased each year, so a year's first return comes from the closes.
        return pd.concat(within_years).combine_first(np.log(self.all_closes()).diff())

    @cached_property
    def labels(self) -> pd.DataFrame:
        """Each code's `industry` and broad `sector`, and its `name` if one may be shipped."""
        path = self.folder / self.file_names([])[-1]
        table = pd.read_csv(path, dtype=str, keep_default_na=False, index_col="code")
        industry = table.get("subgroup", table["industry"])
        return table.filter(["name"]).assign(industry=industry, sector=table["industry"])

    def label_of(self, codes: Iterable[str], column: str) -> pd.Series:
        """The "industry" or the "sector" of these codes."""
        return self.labels[column].reindex(list(codes)).fillna(UNCLASSIFIED)

    @cached_property
    def _panel(self) -> pd.DataFrame:
        return self._read(self.file_names([])[0])

    def _read(self, name: str, **span: Any) -> pd.DataFrame:
        with warnings.catch_warnings():  # raw closes jump at splits; "adjusted" measures that
            warnings.simplefilter("ignore", DataWarning)
            return read_prices(self.folder / name, **span)


class ChineseInputs(Inputs):
    """Raw and adjusted closes in a file for each year, and industries in Chinese."""

    def file_names(self, years: Iterable[int]) -> list[str]:
        prices = [f"{kind}_{year}.csv.gz" for year in years for kind in ("closes", "adjusted")]
        return [*prices, "stocks.csv"]

    def closes(self, year: int) -> pd.DataFrame:
        return self._read_year("closes", year)

    def adjusted(self, year: int) -> pd.DataFrame:
        return self._read_year("adjusted", year)

    def holder_prices(self, year: int) -> pd.DataFrame:
        closes, adjusted = self.closes(year), self.adjusted(year)
        return in_code_order(adjusted.join(closes[closes.columns.difference(adjusted.columns)]))

    @cached_property
    def labels(self) -> pd.DataFrame:
        classes = read_stock_table(self.folder / "stocks.csv")["industry"].to_frame("class")
        return classes.join(load_industries(), on="class", how="inner").drop(columns="class")

    def _read_year(self, kind: str, year: int) -> pd.DataFrame:
        prices = self._read(f"{kind}_{year}.csv.gz", start=f"{year}-01-01", end=f"{year}-12-31")
        return chinese_universe(prices)


def open_inputs(market: Market, folder: Path) -> Inputs:
    """The reader of that market's files."""
    return (ChineseInputs if market.name == "china" else Inputs)(market, folder)
