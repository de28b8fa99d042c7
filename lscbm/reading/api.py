"""`read_prices` and `read_returns`: `read_table` with keywords and warnings."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from ..options.reading import ReadingOptions
from .panels.table import read_table
from .state import warn_of


def read_prices(
    source: str | Path | Iterable[str | Path],
    *,
    start: Any = None,
    end: Any = None,
    exclude: str | Iterable[str] = (),
    price_column: str | None = None,
    date_column: str | None = None,
    code_column: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    keep_codes: bool = False,
    keep_suspended: bool = False,
    common_days: bool = False,
    keep_unadjusted: bool = False,
    keep_filled: bool = False,
    keep_values: bool = False,
    keep_dates: bool = False,
    keep_series: bool = False,
    keep_thin_days: bool = False,
) -> pd.DataFrame:
    """Read price files as a table of days by stock codes, NaN where a stock did not trade.

    Days and codes are sorted. ``attrs["notes"]`` says in sentences what was done,
    ``attrs["dropped"]`` maps each stock left out to the reason, and ``attrs["files"]`` lists the
    files on disk that were used. Repairs and suspicious prices also give a `DataWarning`.

    Parameters
    ----------
    source : path or list of paths
        Files (CSV, TSV, text, xlsx, xls, Parquet; gzipped too), folders or zips. Tables may be
        wide, long or one for each stock. One table without dates is indexed by its rows' numbers.
    start, end : date or str
        The first and last day to keep, such as "2024-01-31". "2024" and "2024-01" mean all of it.
    exclude : str or list of str
        Leave out the codes that start with any of these.
    price_column, date_column, code_column : str
        Headers to use. The default price is an adjusted close, or else the close.
    date_order : "dmy", "mdy" or "ymd"
    decimal : "." or ","
    separator, encoding, sheet : str
        Each replaces a guess. By default every sheet of a workbook is read.
    keep_codes : bool
        Leave codes as written, instead of turning sz.000001, 000001.SZ and 1 into 000001.
    keep_suspended : bool
        Keep the prices of days that a status or a volume of 0 marks as suspended, and weekends
        that were filled in.
    common_days : bool
        Keep only the days on which every stock has a price, for markets with different holidays.
    keep_unadjusted : bool
        Do not apply an adjustment factor that the file supplies.
    keep_filled : bool
        Keep long runs of one price, which are otherwise taken as filled in and so as missing.
    keep_values, keep_dates, keep_series, keep_thin_days : bool
        Do not blank markers such as -999, move dates, drop series that seem to be no prices, or
        (later, in `log_returns`) skip days with few prices. A note names the one that undoes it.
    """
    prices = read_table(source, ReadingOptions.among(locals() | {"kind": "prices"}))
    warn_of(prices.attrs.pop("warnings"))
    return prices


def read_returns(
    source: str | Path | Iterable[str | Path],
    *,
    start: Any = None,
    end: Any = None,
    exclude: str | Iterable[str] = (),
    price_column: str | None = None,
    date_column: str | None = None,
    code_column: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    keep_codes: bool = False,
    keep_suspended: bool = False,
    common_days: bool = False,
    return_unit: str | None = None,
    keep_filled: bool = False,
    keep_values: bool = False,
    keep_dates: bool = False,
    keep_series: bool = False,
    keep_thin_days: bool = False,
) -> pd.DataFrame:
    """Read files of returns as a table of days by stock codes, NaN where there is none.

    The result holds fractions: percentages are divided by 100, and markers such as -99.99 or
    CRSP's letters are missing values. Simple returns stay simple, and log returns stay logs.
    The parameters and ``attrs`` are those of `read_prices`; `price_column` names the column of
    returns where its header is unknown. `return_unit` replaces the guess at the unit: a gain of
    2% is 0.02 as a "fraction", 2 in "percent", 200 in "bp" and 1.02 as a "gross" return.
    """
    returns = read_table(source, ReadingOptions.among(locals() | {"kind": "returns"}))
    warn_of(returns.attrs.pop("warnings"))
    return returns
