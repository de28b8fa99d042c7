"""`read_table`: from files to one table of days by stocks."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from ...errors import InputError
from ...options.reading import ReadingOptions
from ..layouts.header import NoDates
from ..state import Level, NotPrices, Reading
from ..values.dates import EPOCH, NO_DAY, readings
from .folders import read_files
from .joining import build_panel
from .undated import read_undated


def read_table(source: str | Path | Iterable[str | Path], options: ReadingOptions) -> pd.DataFrame:
    """Read files of prices or returns as days by codes, without issuing a warning.

    ``attrs`` has ``kind`` ("prices" or "returns"), ``notes``, ``cautions`` (the notes that must be
    prominent), ``warnings`` (those and the routine repairs), ``dropped`` and ``files``. A file that
    may be a network raises `NotPrices`.
    """
    if options.kind in ("matrix", "edges"):
        raise InputError(f"prices or returns are needed here, and kind is {options.kind!r}")
    reading = Reading(options)
    first, last = _day("start", options.start), _day("end", options.end)
    if first > last:
        raise InputError(f"start ({options.start}) is after end ({options.end})")
    prefixes = _prefixes(options.exclude)
    try:
        parts, files = read_files(source, reading)
    except (NotPrices, NoDates):
        reading = Reading(options)
        if options.kind != "returns" or not (found := read_undated(source, prefixes, reading)):
            raise
        table, files = found
    else:
        table = build_panel(parts, first, last, prefixes, reading)
    table.attrs |= {
        "notes": [_summary(table), *reading.notes()],
        "cautions": reading.notes(Level.CAUTION),
        "warnings": reading.notes(Level.REPAIR),
        "dropped": {code: why for code, why in reading.dropped.items() if code not in table},
        "files": files,
    }
    return table


def _summary(table: pd.DataFrame) -> str:
    days, count = table.shape
    what = "the returns of " if table.attrs["kind"] == "returns" else ""
    stocks = f"{count:,} stock{'s' * (count != 1)}"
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
