"""Joining what is split over columns: year, month and day; date and time; firm and issue."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from ..column_names import DAY, MONTH, TIME, YEAR, best, key
from ..sources.tables import TEXT, Body, Table
from ..state import Reading
from ..values.dates import is_date
from ..values.numbers import distinct, is_fraction
from .header import Header

CLOCK = re.compile(r"\d\d?:\d\d(:\d\d([.,]\d+)?)?\s*([ap]m)?", re.I)
CLOCK_DIGITS = (4, 6, 9)  # as in 0935, 093500, and with milliseconds
TIME_COLUMNS = 12  # A column of times is sought among this many columns.
NAMING_ROWS = 12  # The names of a date's parts are sought in this many rows.


def with_whole_dates(table: Table, reading: Reading) -> Table | None:
    """The table with its year, month and perhaps day as one column of dates, if it has them."""
    found = list(map(_calendar_columns, table.head[:NAMING_ROWS]))
    if not (parts := next(filter(None, found), [])):
        return None
    top = found.index(parts)
    head = [list(row) for row in table.head]
    rows = [row for row in head[top + 1 :] if len(row) > max(parts)]
    if parts[2:] and any(is_fraction(row[parts[2]]) for row in rows):  # DD and DIA are stocks too
        parts = parts[:2]
    cells = [pa.chunked_array([[row[j] for row in rows]], TEXT) for j in parts]
    dates = _calendar_dates(cells).to_pylist()
    if not any(map(is_date, dates)):
        return None
    names = [head[top][j] for j in parts]
    reading.guess(
        "date_column", f"Took the dates from the columns {', '.join(names)}", [table.name]
    )
    for row, date in zip([head[top], *rows], ["date", *dates], strict=True):
        for j in parts:
            row[j] = date if j == parts[0] else ""
    return replace(_joined(table, parts, _calendar_dates), head=head)


def with_times(table: Table, header: Header) -> tuple[Table, Header]:
    """Add to the dates the times of day in another column, if a day may have several."""
    nearest = sorted(range(min(header.width, TIME_COLUMNS)), key=lambda j: abs(j - header.date))
    if (
        time := next((j for j in nearest if j != header.date and _holds_times(header, j)), None)
    ) is None:
        return table, header
    times_of = defaultdict(set)
    for row in header.data:
        times_of[row[header.date]].add(row[time])
    for row in header.rows + header.data:  # The column must not pass for a stock.
        row[time] = ""
    # A long table may give all its first rows to one moment.
    if len(times_of) == 1 or any(len(times) > 1 for times in times_of.values()):
        table = _joined(table, [header.date, time], _time_stamps)
    return table, header


def with_whole_codes(table: Table, header: Header, reading: Reading) -> Table:
    """If `code_column` names several columns, as gvkey,iid does, join them as 001004.01."""
    given = reading.options.code_column
    if not given or "," not in given or given in header.names:
        return table
    found = [best(header.names, "code", name.strip()) for name in given.split(",")]
    if not all(found):
        return table
    parts = [columns[0] for columns in found]
    for j in parts:
        header.names[j] = given if j == parts[0] else ""
    return _joined(
        table, parts, lambda cells: pc.utf8_rtrim(pc.binary_join_element_wise(*cells, "."), ".")
    )


def _calendar_columns(names: list[str]) -> list[int]:
    """The columns of the year, the month and perhaps the day; none without the first two."""
    keys = list(map(key, names))
    year, month, day = (
        [j for j, name in enumerate(keys) if name in part][:1] for part in (YEAR, MONTH, DAY)
    )
    return year + month + day if year and month else []


def _holds_times(header: Header, j: int) -> bool:
    cells = list(filter(None, header.column(j)))
    if not cells:
        return False
    if key(header.names[j]) in TIME and all(map(_is_clock_number, cells)):
        return True
    return all(map(CLOCK.fullmatch, cells))


def _is_clock_number(cell: str) -> bool:
    return cell.isdecimal() and len(cell) <= CLOCK_DIGITS[-1]


def _joined(table: Table, parts: list[int], join: Callable[[list[Any]], Any]) -> Table:
    """The table whose column `parts[0]` is made from all of `parts`."""

    def body(start: int, width: int, columns: dict[int, Any]) -> Body:
        wanted = columns | dict.fromkeys(parts, TEXT)
        own = table.body(start, width, wanted)
        cells = dict(zip(wanted, own.columns, strict=True))
        cells[parts[0]] = join([pc.utf8_trim_whitespace(cells[j]) for j in parts])
        return replace(own, columns=[cells[j] for j in columns])

    return replace(table, body=body)


def _calendar_dates(parts: list[Any]) -> Any:
    whole = [pc.replace_substring_regex(part, r"\.0+$|[年月日]$", "") for part in parts]
    return pc.utf8_rtrim(pc.binary_join_element_wise(*whole, "-"), "-")


def _time_stamps(parts: list[Any]) -> Any:
    dates, times = parts
    spellings, which = distinct(times)
    texts = spellings.to_pylist()
    # Leading zeros may be lost, so only the longest number shows whether there are seconds.
    longest = max(map(len, filter(_is_clock_number, texts)), default=0)
    digits = next(count for count in CLOCK_DIGITS if count >= longest)
    clocks = [
        ":".join(re.findall("..", text.zfill(digits)[:6])) if _is_clock_number(text) else text
        for text in texts
    ]
    dates = pc.replace_substring_regex(dates, r"[ T]00:00(:00)?$", "")
    stamps = pc.binary_join_element_wise(dates, pa.array(clocks, TEXT).take(which), " ")
    return pc.if_else(pc.equal(dates, ""), "", pc.utf8_trim_whitespace(stamps))
