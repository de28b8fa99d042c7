"""Finding the stocks that stand side by side in a table."""

import re
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from ...errors import InputError
from ..column_names import CALENDAR, FIELDS, ROW_NUMBERS, best, key, owners_of_measures, role
from ..sources.tables import Table
from ..state import Level, NotPrices, Reading
from ..values.codes import LOOKS_LIKE_CODE
from ..values.dates import is_date
from ..values.numbers import MISSING, NO_RETURN, is_fraction, is_number, is_percentage
from .header import Header, Rows

COMPARED_STOCKS = 30  # A doubtful column is compared with this many others.
GENTLE_MOVE = 0.1  # A price mostly moves by less than this from row to row, and a volume by more.


def stock_columns(
    table: Table, header: Header, fields: list[str], candidates: list[int], reading: Reading
) -> tuple[list[int], list[int], list[str]]:
    """The columns of dates, the columns to read, and the header row with the codes.

    In a wide table `fields` is blank, there are no `candidates`, and any column may be a stock.
    """
    is_wide = not candidates
    columns = list(zip(*header.data, strict=True)) or [()] * header.width
    dates = _date_columns(header, fields, columns)
    rows = header.rows if is_wide and not dates[1:] else list(map(filled, header.rows))
    candidates = candidates or [j for j in range(header.width) if j not in dates]
    codes = _row_of_codes(rows, candidates, header.date)
    if not is_wide and all(codes[j] == fields[j] for j in candidates):
        raise InputError(f"{table.name} has several price columns, and no row with their codes")
    texts = _text_columns(columns, candidates)
    reading.note(
        "Ignored columns of text",
        [codes[j] or f"column {j + 1}" for j in sorted(texts)],
        Level.REPAIR,
    )
    values = [j for j in candidates if j not in texts]
    # Row numbers without a name can be no stock, whatever the options say.
    values = [j for j in values if codes[j] or j > header.date]
    others = _other_measures(codes, columns, values, header.date) if is_wide else []
    sentence = "Ignored columns that are named and behave as row numbers, volumes or the like"
    if reading.guess("keep_series", sentence, [codes[j] for j in others], Level.REPAIR):
        values = [j for j in values if j not in others]
    for j in values:
        if not codes[j] and any(columns[j]):
            raise InputError(f"{table.name}: column {j + 1} has numbers but no stock code above")
    values = [j for j in values if codes[j]]
    if not values:
        raise NotPrices(f"{table.name} has dates but no column of prices")
    return dates, values, codes


def filled(row: list[str]) -> list[str]:
    """A header row with each merged cell repeated to its right."""
    return list(accumulate(row, lambda left, own: own or left, initial=""))[1:]


def _first(cells: Sequence[str]) -> str:
    return next(filter(None, cells), "")


def _date_columns(header: Header, fields: list[str], columns: Sequence[Sequence[str]]) -> list[int]:
    """One column of dates, or several where each stock has its own."""
    firsts = list(map(_first, columns))
    dated = sum(not is_number(cell) and is_date(cell) for cell in firsts)
    if dated > 1 or best(fields, "date")[1:]:
        return [j for j, cell in enumerate(firsts) if j == header.date or is_date(cell)]
    return [header.date]


def _row_of_codes(rows: Rows, candidates: list[int], date: int) -> list[str]:
    def merit(row: list[str]) -> tuple[int, bool, int, bool]:
        names = {row[j] for j in candidates} - {""}
        codes = sum(bool(LOOKS_LIKE_CODE.fullmatch(name)) for name in names)
        return len(names), role(row[date]) == "code", codes, role(row[date]) == "date"

    return max(reversed(rows), key=merit)


def _present(cells: Sequence[str]) -> list[str]:
    return [cell for cell in cells if not re.match(MISSING, cell)]


def _text_columns(columns: Sequence[Sequence[str]], candidates: list[int]) -> set[int]:
    """The columns without a number. Among returns, 1.2% and CRSP's letters are no text."""
    doubtful = {j: _present(columns[j]) for j in candidates if not is_number(_first(columns[j]))}
    texts = {j for j, cells in doubtful.items() if cells and not any(map(is_number, cells))}
    if not texts:
        return texts
    percentages = {j for j in texts if any(map(is_percentage, doubtful[j]))}
    signed = [j for j in candidates if any(re.match(r"-\.?\d", cell) for cell in columns[j])]
    if 2 * len(percentages.union(signed)) <= len(candidates):
        return texts
    lettered = {j for j in texts if all(re.match(NO_RETURN, cell) for cell in doubtful[j])}
    return texts - percentages - lettered


def _other_measures(
    codes: list[str], columns: Sequence[Sequence[str]], candidates: list[int], date: int
) -> list[int]:
    """The columns such as Year or "AAPL Volume" whose values are also unlike any stock's."""
    owned = owners_of_measures([codes[j] for j in candidates])
    named = [
        j
        for place, j in enumerate(candidates)
        if place in owned or _is_field(codes[j]) or (j < date and key(codes[j]) in ROW_NUMBERS)
    ]
    stocks = sorted(set(candidates) - set(named))[:COMPARED_STOCKS] if named else []
    usual = {_behaviour(columns[j]) for j in stocks} | ({None} if stocks else set())
    return [j for j in named if _behaviour(columns[j]) not in usual]


def _is_field(name: str) -> bool:
    """Whether a name is one such as Year or Volume. In capitals it may be a ticker."""
    return not (name.isupper() or name.isdigit()) and (
        role(name) in FIELDS or key(name) in CALENDAR
    )


def _behaviour(cells: Sequence[str]) -> tuple[Any, ...] | None:
    """Whether a column has fractions, has negative values, mostly moves, and moves gently."""
    if not (numbers := [cell for cell in cells if is_number(cell.removesuffix("%"))]):
        return None
    # Only the last mark is kept. If that parts thousands, the scale is wrong but the moves are not.
    plain = (re.sub(r"[^\d.,-]|[.,](?=.*[.,])|(?<=.)-", "", cell) for cell in numbers)
    values = np.array([float(text.replace(",", ".")) for text in plain])
    steps = abs(np.diff(values))
    return (
        any(is_fraction(cell.removesuffix("%")) for cell in numbers),
        bool((values < 0).any()),
        2 * np.count_nonzero(steps) > len(steps),
        2 * np.count_nonzero(steps < GENTLE_MOVE * abs(values[1:])) > len(steps),
    )
