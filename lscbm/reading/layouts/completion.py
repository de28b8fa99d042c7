"""Giving every table a header and a column of dates, which the recognisers of shapes need.

Four kinds lack one: a table whose days run across, one whose dates are split over columns, one
day's list that is dated only by the file's name, and one stock's prices without a header.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from ..column_names import best
from ..sources.tables import Body, Table, transposed
from ..state import Level, NotPrices, Reading
from ..values.dates import date_in_name, is_date
from ..values.numbers import is_fraction, is_number
from ..values.signatures import close_among_quotes
from .header import Header, NoDates, NoHeader, find_header
from .split_dates import with_times, with_whole_dates

TITLE_ROWS = 12  # A header, or a row of dates, is sought in this many rows.
LEADING_CELLS = 16  # This many cells of a row are enough to see that it holds dates.


def completed(table: Table, reading: Reading) -> tuple[Table, Header]:
    """The table with its days running down, and its header."""
    if (start := _row_of_dates(table)) is not None:
        reading.note("Took rows as stocks and columns as days", [table.name])
        table = transposed(table, start)
    try:
        return with_times(table, find_header(table, reading))
    except (NoDates, NotPrices):
        if (whole := with_whole_dates(table, reading) or _dated_by_name(table, reading)) is None:
            raise
    except NoHeader:
        if (whole := _headed_by_values(table, reading)) is None:
            raise
    return with_times(whole, find_header(whole, reading))


def _row_of_dates(table: Table) -> int | None:
    """The header row of a table whose days run across, if it is one."""
    for i, row in enumerate(table.head[:TITLE_ROWS]):
        cells = row[:LEADING_CELLS]
        dates = set(filter(is_date, cells))
        if len(dates) > max(2, sum(map(bool, cells)) / 2 - 1):
            below = [cell for later in table.head[i + 1 : i + 3] for cell in later[:LEADING_CELLS]]
            if below and not any(map(is_date, below)):
                return i
    return None


def _dated_by_name(table: Table, reading: Reading) -> Table | None:
    """A list of codes and prices, with the day in its name added as a first column."""
    options = reading.options
    is_header = [
        bool(best(row, "code", options.code_column) or best(row, "name"))
        and bool(best(row, "price", options.price_column))
        for row in table.head[:TITLE_ROWS]
    ]
    if not any(is_header):
        return None
    top = is_header.index(True)
    if options.date_column or best(table.head[top], "date"):
        return None
    if not (day := date_in_name(table.name)):
        return None
    reading.guess("date_column", "Took the day from each file's name", [table.name])
    return with_one_day(table, day, table.head[: top + 1], top + 1, range(len(table.head[top])))


def with_one_day(
    table: Table, day: str, header: list[list[str]], start: int, columns: Sequence[int]
) -> Table:
    """Some columns of the table, after a new one that has `day` in each row from `start` on."""
    added = 1 + len(columns) - len(header[-1])  # The new table is this much wider.

    def body(_: int, width: int, wanted: dict[int, Any]) -> Body:
        own = table.body(
            start, width - added, {columns[j - 1]: kind for j, kind in wanted.items() if j}
        )
        cells = list(own.columns)
        cells.insert(list(wanted).index(0), pa.chunked_array([pa.repeat(day, len(own.rows))]))
        return Body(own.rows, cells, {row: n + added for row, n in own.uneven.items()})

    rows = header + table.head[start:]
    firsts = [""] * (len(header) - 1) + ["date"] + [day] * (len(rows) - len(header))
    head = [
        [first, *(row[j] for j in columns if j < len(row))]
        for first, row in zip(firsts, rows, strict=True)
    ]
    return replace(table, head=head, body=body)


def _headed_by_values(table: Table, reading: Reading) -> Table | None:
    """A date and one value; or as in exchanges' archives a date, perhaps a time, and quotes."""
    rows = [row for row in table.head if any(row)]
    if len({len(row) for row in rows}) > 1 or not is_date(rows[0][0], serial=True):
        return None
    given = str(reading.options.price_column)
    if given.isdecimal() and 1 < int(given) <= len(rows[0]):
        return _with_header(table, int(given) - 1, len(rows[0]), "it was asked for", reading)
    if len(rows[0]) == 2 and any(is_fraction(row[1]) for row in rows):
        return _with_header(table, 1, 2, "it is the only one beside the dates", reading)
    first = 1 if is_number(rows[0][1]) else 2
    with suppress(ValueError):  # text among the quotes
        quotes = np.array([row[first : first + 4] for row in rows], dtype=float)
        if (close := close_among_quotes(quotes)) is not None:
            reason = "the values are those of an open, a high, a low and a close"
            return _with_header(table, first + close, len(rows[0]), reason, reading)
    return None


def _with_header(table: Table, close: int, width: int, reason: str, reading: Reading) -> Table:
    is_given = reading.options.price_column == str(close + 1)
    reading.guess(
        "price_column",
        f"Found no header, and took column {close + 1} as the close, since {reason}",
        [table.name],
        Level.NOTE if is_given else Level.CAUTION,
    )
    names = ["date", *[""] * (width - 1)]
    names[close] = str(close + 1) if is_given else "close"

    def body(start: int, width: int, columns: dict[int, Any]) -> Body:
        return table.body(start - 1, width, columns)

    return replace(table, head=[names, *table.head], body=body)
