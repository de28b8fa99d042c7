"""Finding where a table's dates begin, and the header rows above them."""

import re
from collections import Counter
from dataclasses import dataclass

from ..._support.words import first_few
from ...errors import InputError
from ..column_names import FIELDS, best, role
from ..sources.tables import Table
from ..state import NotPrices, Reading, option
from ..values.dates import are_counted_dates, is_date
from ..values.numbers import is_fraction

Rows = list[list[str]]

SAMPLE_ROWS = 20  # The columns are judged by this many rows of data.
DATE_SEARCH_ROWS = 25  # The dates may begin this far below their name.
EARLY_COLUMNS = 4  # Dates without a known name are sought in this many columns.
LEADING_CELLS = 8  # This many cells of a row are enough to tell data from a header.
LEAST_DATED_SHARE = 0.25  # A column of dates has them in this share of its rows; a title has fewer.


class NoDates(InputError):
    """The header is that of a table of prices, but no column has dates."""


class NoHeader(InputError):
    """The data begins in the first row."""


@dataclass
class Header:
    """The top of a table. All rows are padded to one width."""

    start: int  # the first row of data
    date: int  # the first column of dates
    rows: Rows  # the rows above the data
    names: list[str]  # the one of `rows` that best names the columns
    data: Rows  # the first rows of data

    @property
    def width(self) -> int:
        return len(self.names)

    def column(self, j: int) -> list[str]:
        """The sampled cells of a column."""
        return [row[j] for row in self.data]


def find_header(table: Table, reading: Reading) -> Header:
    """Part the top of a table into header and data, at the first date."""
    found = _named_dates(table.head, reading.options.date_column)
    if found is None and reading.options.date_column is None:
        found = _unnamed_dates(table.head)
    if found is None:
        may_be_prose = table.separator == " "
        is_broken = not may_be_prose and any(map(_announces_prices, table.head))
        raise (NoDates if is_broken else NotPrices)(
            f"{table.name} has no column of dates that can be read (it starts"
            f" {first_few(next(filter(any, table.head), []), 6)[:80]!r}); check"
            f" {option('date_column')}, {option('separator')} and {option('encoding')}. One table"
            f" that has no dates can be read with {option('kind')}"
        )
    start, date = found
    rows, data = _aligned(table, start, date)
    names = max(reversed(rows), key=lambda row: _merit_as_names(row, date, reading))
    return Header(start, date, rows, names, data)


def _dated_rows(head: Rows, column: int, first: int, last: int, *, serial: bool) -> list[int]:
    return [
        i
        for i, row in enumerate(head[first:last], first)
        if column < len(row) and len(row) > 1 and is_date(row[column], serial=serial)
    ]


def _named_dates(head: Rows, given: str | None) -> tuple[int, int] | None:
    """The row and column where dates begin under a known name, or the one that the user gave."""
    for i, row in enumerate(head):
        leading = row[:LEADING_CELLS]
        if any(map(is_fraction, leading)) and any(map(is_date, leading)):
            break  # the data has begun
        named = best(row, "date", given)
        named += [] if given else [j for j, name in enumerate(row) if role(name) == "date"]
        for column in named:
            if rows := _dated_rows(head, column, i + 1, i + 1 + DATE_SEARCH_ROWS, serial=True):
                return _after_header(head, i + 1, rows[0], column), column
        if named and best(row, "price") and not any(map(any, head[i + 1 :])):
            return len(head), named[0]  # a header and no data
    return None


def _unnamed_dates(head: Rows) -> tuple[int, int] | None:
    """The row and column where dates begin, to judge by the cells alone."""
    searched = min(len(head), 2 * DATE_SEARCH_ROWS)
    found = [_dated_rows(head, j, 0, searched, serial=False) for j in range(EARLY_COLUMNS)]
    if len(max(found, key=len)) <= len(counted := _counted_rows(head)):
        found[0] = counted
    column = max(range(EARLY_COLUMNS), key=lambda j: len(found[j]))
    rows = [i for i in found[column] if sum(map(bool, head[i])) > 1]
    if rows[1:] and len(found[column]) > LEAST_DATED_SHARE * (searched - rows[0]):
        return _after_header(head, 1, rows[0], column), column
    return None


def _counted_rows(head: Rows) -> list[int]:
    """The first run of rows that start with Unix times, or with months such as 192607."""
    rows = _dated_rows(head, 0, 0, len(head), serial=True)
    run = [i for count, i in enumerate(rows) if i == rows[0] + count]
    return run if are_counted_dates([head[i][0] for i in run]) else []


def _announces_prices(row: list[str]) -> bool:
    roles = list(map(role, row))
    is_wide = roles[:1] == ["date"] and any(row[2:])
    return is_wide or ("price" in roles and ("date" in roles or "code" in roles))


def _after_header(head: Rows, earliest: int, start: int, date: int) -> int:
    """Step back over rows of prices with a faulty date, which must not pass for a header."""
    for row in reversed(head[earliest:start]):
        has_digits = re.match(r"\d+\W?\d+\W?\d+$", "".join(row[date : date + 1])) and row[1:]
        is_dated = has_digits and len(row) != len(head[start]) - 1  # R's header is one cell short.
        if not (is_dated or any(map(is_fraction, row[:50]))):
            break
        start -= 1
    return start


def _aligned(table: Table, start: int, date: int) -> tuple[Rows, Rows]:
    """The header rows and the first rows of data, padded to one width."""
    header = [row for row in table.head[:start] if any(row)]
    sample = table.head[start : start + SAMPLE_ROWS]
    data = [row for row in sample if any(row[date : date + 1]) and row[1:]]
    if not header:
        raise NoHeader(
            f"{table.name} has no header; add a row that names the columns, or if it is about one"
            f" stock, give the number of its column of closes with {option('price_column')}"
        )
    width = Counter(map(len, data)).most_common(1)[0][0] if data else max(map(_used, header))
    if data and len(header[-1]) == width - 1 and all(_used(row) == width for row in data[:2]):
        if not best(header[-1], "date"):  # R leaves the column of row names out of the header
            header[-1] = ["", *header[-1]]
        elif max(map(len, header)) < width:
            raise InputError(
                f"{table.at(start + 1)} has {width} cells and the header {width - 1}; a number"
                f" with a comma needs quotes, or another {option('separator')}"
            )
    width = max(width, _used(header[-1]))
    header, data = ([(row + [""] * width)[:width] for row in rows] for rows in (header, data))
    return header, data


def _used(row: list[str]) -> int:
    return next((j for j in range(len(row), 0, -1) if row[j - 1]), 0)


def _merit_as_names(row: list[str], date: int, reading: Reading) -> tuple[bool, int]:
    others = row[:date] + row[date + 1 :]
    roles = set(map(role, others)) & {"code", "name", *FIELDS}
    return bool(best(others, "price", reading.options.price_column)), len(roles)
