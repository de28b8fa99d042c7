"""Finding the stocks that stand side by side in a table."""

import re
from collections.abc import Sequence
from itertools import accumulate

from ...errors import InputError
from ..column_names import CALENDAR, FIELDS, OTHER_MEASURE, ROW_NUMBERS, best, key, role
from ..sources.tables import Table
from ..state import Level, NotPrices, Reading
from ..values.codes import LOOKS_LIKE_CODE
from ..values.dates import is_date
from ..values.numbers import MISSING, NO_RETURN, is_fraction, is_number, is_percentage
from .header import Header, Rows

LONGEST_TICKER = 5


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
    others = _other_measures(codes, candidates) if is_wide else set()
    reading.note(
        "Ignored columns that hold another measure of a stock, such as a yield or a market value",
        [codes[j] for j in sorted(others)],
        Level.REPAIR,
    )
    values = []
    for j in candidates:
        is_row_number = j < header.date and key(codes[j]) in ROW_NUMBERS
        if is_row_number or j in texts or (is_wide and _is_extra(codes[j], columns[j])):
            reading.note(
                "Ignored columns that do not look like a stock's prices",
                [codes[j] or f"column {j + 1}"],
                Level.REPAIR if j in texts else Level.NOTE,
            )
        elif codes[j] and j not in others:
            values.append(j)
        elif not codes[j] and any(columns[j]):
            raise InputError(f"{table.name}: column {j + 1} has numbers but no stock code above")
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


def _other_measures(codes: list[str], candidates: list[int]) -> set[int]:
    """Columns such as "AAPL Dividend Yield" or "APPLE - MARKET VALUE" beside the stock's own."""
    stems = {}
    for j in candidates:
        if not codes[j].isdigit() and (measure := OTHER_MEASURE.search(codes[j])):
            stems[j] = _stem(codes[j][: measure.start()]) or _stem(codes[j][measure.end() :])
    if not stems:
        return set()
    stocks = {_stem(codes[j]) for j in candidates if j not in stems}
    owned = {j for j, name in stems.items() if name in stocks - {""}}
    # "US High Yield" beside "US Equity" is an asset; a measure is given for stock after stock.
    return owned if len({stems[j] for j in owned}) > max(1, len(stocks) / 3) else set()


def _stem(name: str) -> str:
    """The first word of a column's name, which the columns about one stock share."""
    words = re.findall(r"[^\s_()|,]*[^\W_]", name)
    return words[0].casefold() if words else ""


def _is_extra(name: str, cells: Sequence[str]) -> bool:
    """Whether a column among stocks is a Year or a Volume, not a stock that is called so."""
    if name.isupper() or not (role(name) in FIELDS or key(name) in CALENDAR):
        return False
    present = _present(cells)
    return len(name) > LONGEST_TICKER or (bool(present) and not any(map(is_fraction, present)))
