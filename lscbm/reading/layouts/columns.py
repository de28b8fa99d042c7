"""Which column holds the codes, the prices, and what qualifies the prices."""

import re

import numpy as np

from ..._support.words import first_few
from ...errors import InputError
from ..column_names import (
    EQUITY_SERIES,
    FIELDS,
    FLAGS,
    IDENTIFIER,
    ISSUES,
    OTHER_MEASURE,
    best,
    is_adjusted,
    key,
    role,
)
from ..sources.tables import LABELS, Table
from ..state import Level, Reading, option
from ..values.codes import A_SHARE, LISTING, code_in_path
from ..values.dates import is_date
from ..values.numbers import MISSING, distinct, is_fraction, is_number
from .header import Header

MOST_LONG_COLUMNS = 30  # Codes under an unknown name are sought in no wider table.
ROWS_A_LABEL = 1.5  # A long table has at least this many rows for each date and for each code.
DISTINCT_SHARE = 0.9  # At least this share of its rows have a date and code of their own.


def code_column(table: Table, header: Header, reading: Reading) -> int | None:
    """The column that says which stock a row is about, if there is one."""
    names, given = header.names, reading.options.code_column
    if given is not None:
        if not (found := best(names, "code", given)):
            raise InputError(
                f"{table.name} has no column {given} among {first_few(names, 12)}; name one of them"
                f" with {option('code_column')}"
            )
        return found[0]
    # Names change, as when a stock gets its ST mark, so a code in the file's name is better.
    listing = LISTING.fullmatch(code_in_path(table.name, table.sheet, reading))
    stock_names = [] if listing and A_SHARE.fullmatch(listing[2]) else best(names, "name")
    for j in best(names, "code") + stock_names + _unnamed_index(header):
        # A stock may be called TIC or SYM, but then its column holds prices.
        cells = [cell for cell in header.column(j) if not re.match(MISSING, cell) or cell == "NA"]
        are_codes = not (any(map(is_fraction, cells)) or _are_fields(cells))
        if j != header.date and (cells or not header.data) and are_codes:
            return j
    return _repeating_labels(table, header, reading)


def code_pairs(header: Header, code: int) -> list[str]:
    """The values of `code_column` to try if the column `code` does not tell securities apart."""
    names = [
        name
        for j, name in enumerate(header.names)
        if name and j not in (header.date, code) and role(name) not in ("date", *FIELDS)
        and not any(map(is_fraction, header.column(j)))
    ]  # fmt: skip
    names.sort(key=lambda name: key(name) not in ISSUES)
    return [f"{header.names[code]},{name}" for name in names]


def _repeating_labels(table: Table, header: Header, reading: Reading) -> int | None:
    """Under an unknown name, the column that tells apart the many rows of one date."""
    if header.width > MOST_LONG_COLUMNS:
        return None
    if not (found := [j for j in range(header.width) if _may_hold_codes(header, j)]):
        return None
    body = table.body(header.start, header.width, dict.fromkeys([header.date, *found], LABELS))
    (dates, which_date), *labels = map(distinct, body.columns)
    rows = len(which_date)
    for j, (codes, which_code) in zip(found, labels, strict=True):
        pairs = np.unique(which_date.astype(np.int64) * len(codes) + which_code)
        both_repeat = rows >= ROWS_A_LABEL * max(len(dates), len(codes))
        if both_repeat and len(pairs) >= DISTINCT_SHARE * rows:
            name = header.names[j] or j + 1
            reading.guess(
                "code_column",
                f"Took the codes from the column {name!r}",
                [table.name],
                Level.REPAIR,
            )
            return j
    return None


def _may_hold_codes(header: Header, j: int) -> bool:
    """Whether a column starts as codes do in rows sorted by stock or by date."""
    name, cells = header.names[j], header.column(j)
    if j == header.date or role(name) or not any(cells):
        return False
    if any(map(is_number, cells)) and not IDENTIFIER.search(name):  # It may count bars.
        return False
    if any(is_fraction(cell) or is_date(cell) for cell in cells) or _are_fields(cells):
        return False
    return cells[:1] == cells[1:2] or len(set(header.column(header.date))) < len(cells)


def _are_fields(cells: list[str]) -> bool:
    """Whether rows are labelled Open, High and so on. In capitals these may be tickers."""
    return sum(role(cell) in FIELDS and not cell.isupper() for cell in cells) > len(cells) / 2


def _unnamed_index(header: Header) -> list[int]:
    """The column of codes in an unnamed pandas index, which may instead hold row numbers."""
    if header.names[:2] != ["", ""] or header.date > 1 or not header.data[1:]:
        return []
    return [j for j in (0, 1) if j > header.date or header.data[0][j] == header.data[1][j]]


def value_columns(fields: list[str], header: Header, reading: Reading) -> list[int]:
    """The columns to read: those that the user named, or else prices, or else returns."""
    if reading.options.price_column is not None:
        found = best(fields, "price", reading.options.price_column)
    elif reading.options.kind == "returns":
        found = best(fields, "return") or price_columns(fields, header)
    else:
        found = price_columns(fields, header) or best(fields, "return")
    return [j for j in found if j != header.date]


def lone_column(table: Table, header: Header, code: int, reading: Reading) -> list[int]:
    """The only column of fractions in a long table, unless its name says that it is no price."""
    others = [j for j in range(header.width) if j not in (header.date, code)]
    found = [j for j in others if any(map(is_fraction, header.column(j)))]
    if len(found) != 1 or reading.options.price_column:
        return []
    name = header.names[found[0]]
    if role(name) in FIELDS:
        return []
    signs = {cell.startswith("-") for cell in header.column(found[0]) if is_fraction(cell)}
    if len(signs) == 2:  # returns
        return [] if reading.options.kind == "prices" else found
    rivals = [j for j in others if header.names[j] and role(header.names[j]) in ("", "price")]
    has_rival = any(any(map(is_number, header.column(j))) for j in rivals if j not in found)
    if has_rival or OTHER_MEASURE.search(name):  # a price may be in whole yen
        return []
    reading.guess(
        "price_column",
        f"Found no known name for a price, and read {name!r}, the only column of fractions",
        [table.name],
        Level.CAUTION,
    )
    return found


def price_columns(fields: list[str], header: Header) -> list[int]:
    """The columns with the best name for a price, unless their cells or neighbours belie it."""
    names = list(fields)
    for j, name in enumerate(fields):
        if key(name) == "adjusted" and set(map(str.lower, header.column(j))) <= FLAGS:
            names[j] = ""
    found = best(names, "price")
    if len(found) == 1 and key(fields[found[0]]) == "value":  # It may also mean turnover.
        unknown = [j for j, name in enumerate(fields) if name and not role(name)]
        if any(is_fraction(cell) for j in unknown for cell in header.column(j)):
            return []
    return found


def companions(fields: list[str], owners: list[str], values: list[int], wanted: str) -> list[int]:
    """For each of the columns `values`, its stock's column with a role. Empty unless all have."""
    found = {owners[j]: j for j in best(fields, wanted)}
    if all(owners[j] in found for j in values):
        return [found[owners[j]] for j in values]
    return []


def needs_factor(fields: list[str], chosen: str, reading: Reading) -> bool:
    """Whether to apply a factor. Beside an adjusted price, a raw one was chosen on purpose."""
    if reading.options.keep_unadjusted or role(chosen) == "return":
        return False
    return not any(map(is_adjusted, fields))


def series_column(header: Header) -> int | None:
    """The column that tells shares from the same issuer's bonds, in India's daily files."""
    for j in best(header.names, "series"):
        cells = header.column(j)
        is_marks = all(len(cell) <= 2 and not is_number(cell) for cell in cells)
        if is_marks and (EQUITY_SERIES.intersection(cells) or any(map(_is_bond_series, cells))):
            return j
    return None


def _is_bond_series(cell: str) -> bool:
    return bool(re.fullmatch(r"[NYZ]\d|G[BS]|SG|TB", cell))
