"""`read_table`: from files to one table of days by stocks."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..._support.words import counted
from ...errors import InputError
from ...options.reading import ReadingOptions
from ..column_names import ISSUES, key
from ..layouts.header import NoDates
from ..state import Level, NotPrices, Reading
from ..values.codes import choose_codes, note_excluded
from ..values.dates import EPOCH, NO_DAY, readings
from .cleaning import Panel, cleaned
from .folders import read_files
from .joining import Clash, build_panel, in_period
from .undated import read_undated

MOST_PAIRS_TRIED = 4  # Each pair of columns that may name a security costs another reading.
FEWEST_VALUES = 3  # If a pair leaves the usual code fewer values, it only numbers the rows.


def read_table(source: str | Path | Iterable[str | Path], options: ReadingOptions) -> pd.DataFrame:
    """Read files of prices or returns as days by codes, without issuing a warning.

    ``attrs`` has ``kind`` ("prices" or "returns"), ``notes``, ``cautions`` (the notes that must be
    prominent), ``warnings`` (those and the routine repairs), ``dropped`` and ``files``. A file that
    may be a network raises `NotPrices`, as does one without dates unless its `kind` is given.
    """
    if options.kind in ("matrix", "edges"):
        raise InputError(f"prices or returns are needed here, and kind is {options.kind!r}")
    reading = Reading(replace(options, kind="returns") if options.return_unit else options)
    if isinstance(source, Iterator):  # The files may have to be read a second time.
        source = list(source)
    try:
        return _read(source, reading)
    except Clash as clash:
        return _read_by_two_codes(source, reading.options, clash)


def clean_prices(prices: pd.DataFrame, options: ReadingOptions) -> pd.DataFrame:
    """Treat a sorted table of adjusted prices as `read_table` treats the contents of a file."""
    reading, (first, last, prefixes) = Reading(options), _choices(options)
    codes, _, excluded = choose_codes(prices.columns, set(), prefixes, reading)
    moments = prices.index.to_numpy("datetime64[s]").astype(int)
    period = slice(*moments.searchsorted(in_period([moments], first, last)[[0, -1]]) + (0, 1))
    values = prices[codes].to_numpy().T
    panel = Panel(values[:, period].copy(), np.array(codes, dtype=object), prices.index[period])
    panel.are_adjusted, panel.surroundings = True, (values, period)
    table = cleaned(panel, "prices", reading)
    note_excluded(excluded, prefixes, reading)
    return _with_notes(table, [], reading)


def _read(source: Any, reading: Reading) -> pd.DataFrame:
    first, last, prefixes = _choices(reading.options)
    try:
        parts, files = read_files(source, reading)
    except (NotPrices, NoDates):
        reading = Reading(reading.options)
        if not (reading.options.kind and (found := read_undated(source, prefixes, reading))):
            raise
        return _with_notes(*found, reading)
    return _with_notes(build_panel(parts, first, last, prefixes, reading), files, reading)


def _read_by_two_codes(source: Any, options: ReadingOptions, clash: Clash) -> pd.DataFrame:
    """Find a second column that tells the clashing rows apart. Use it if its name is known."""
    for pair in clash.code_pairs[:MOST_PAIRS_TRIED]:
        reading = Reading(options)
        sentence = "Named each security by two columns, since the first does not tell them apart"
        reading.guess("code_column", sentence, [pair], Level.CAUTION)
        reading.options = replace(options, code_column=pair)
        try:
            table = _read(source, reading)
        except InputError:
            continue
        if key(pair.rpartition(",")[2]) in ISSUES and not options.code_column:
            return table
        if table.count().median() >= FEWEST_VALUES:
            raise InputError(
                f'{clash}. If two columns name a security together, give --code-column "{pair}"'
            ) from None
    raise clash


def _with_notes(table: pd.DataFrame, files: list[str], reading: Reading) -> pd.DataFrame:
    options = reading.options
    table.attrs |= {
        "notes": [_summary(table), *reading.notes()],
        "cautions": reading.notes(Level.CAUTION),
        "warnings": reading.notes(Level.REPAIR),
        "dropped": {code: why for code, why in reading.dropped.items() if code not in table},
        "files": files,
        "filled": reading.filled,
        # `log_returns` makes these two guesses as well, and must not overrule the options.
        "keep_filled": options.keep_filled or options.keep_suspended,
        "keep_thin_days": options.keep_thin_days,
    }
    return table


def _choices(options: ReadingOptions) -> tuple[int, int, tuple[str, ...]]:
    """The first and the last day that are wanted, and the prefixes of the codes that are not."""
    first, last = _day("start", options.start), _day("end", options.end)
    if first > last:
        raise InputError(f"start ({options.start}) is after end ({options.end})")
    return first, last, _prefixes(options.exclude)


def _summary(table: pd.DataFrame) -> str:
    days, count = table.shape
    what = "the returns of " if table.attrs["kind"] == "returns" else ""
    stocks = counted(count, "stock")
    if not isinstance(table.index, pd.DatetimeIndex):
        return f"Read {what}{stocks} from {days:,} rows without dates."
    unit = "days" if table.index.is_normalized else "time stamps"
    period = f"{table.index[0]:%Y-%m-%d} to {table.index[-1]:%Y-%m-%d}"
    return f"Read {what}{stocks} on {days:,} {unit}, {period}."


def _prefixes(exclude: Any) -> tuple[str, ...]:
    is_several = isinstance(exclude, Iterable) and not isinstance(exclude, str)
    texts = list(exclude) if is_several else [exclude]
    if not all(isinstance(text, str) and text for text in texts):
        raise InputError(f"exclude takes the starts of codes as text, like '68', not {exclude!r}")
    return tuple(prefix for text in texts for prefix in re.split(r"\s*,\s*", text) if prefix)


def _day(name: str, value: Any) -> int:
    """A bound as days since 1970. A year or a month counts from its first day to its last."""
    if value is None:
        return NO_DAY + 1 if name == "start" else -NO_DAY
    text = str(value).strip()
    if re.fullmatch(r"(19|20)\d\d(-(0[1-9]|1[0-2]))?", text):
        period = pd.Period(text)
        return (period.start_time if name == "start" else period.end_time).toordinal() - EPOCH
    days = set(readings(text, False))
    if len(days) > 1 or NO_DAY in days:
        raise InputError(f"{name} must be a date such as 2024-01-31, not {value!r}")
    return days.pop()
