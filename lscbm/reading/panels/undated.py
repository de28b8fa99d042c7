"""A table without dates, with a column for each stock, as R and MATLAB users save it."""

from contextlib import ExitStack
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ...network import check_unique
from ..column_names import names_edges, role
from ..layouts.records import parse_values, refuse_quotes
from ..sources.decoding import check_decoded
from ..sources.paths import gather
from ..sources.tables import Table, filled_rows, open_tables, stacked
from ..state import Level, Reading, option
from ..values.codes import choose_codes, note_excluded
from ..values.kinds import choose_kind
from ..values.numbers import is_fraction, is_number, is_percentage
from .cleaning import Panel, cleaned

RETURNS_SPACING = 30  # At this many days a row, daily percentages are still told from fractions.
MOST_EDGE_COLUMNS = 4  # A table of whole numbers that is no wider may be a list of edges.
NEEDING_DATES = ("start", "end", "price_column", "date_column", "code_column")


def read_undated(
    source: Any, exclude: tuple[str, ...], reading: Reading
) -> tuple[pd.DataFrame, list[str]] | None:
    """The values by the number of their row, and the file. None if it is no such table.

    Several tables are never joined, since nothing would show that their rows are the same days.
    """
    with ExitStack() as stack:
        files = gather(source, reading, stack)
        tables = [] if files[1:] else open_tables(files[0], reading)
        if len(tables) != 1 or not (found := _values_in(tables[0], reading)):
            return None
    names, rows, values = found
    for name in NEEDING_DATES:
        if getattr(reading.options, name) is not None:
            raise InputError(f"{tables[0].name} has no dates, so {option(name)} does not apply")
    codes, place, excluded = choose_codes(names, set(), exclude, reading)
    kept = [i for i, name in enumerate(names) if place[name] >= 0]
    check_unique(pd.Index([codes[place[names[i]]] for i in kept]))
    kept.sort(key=lambda i: place[names[i]])
    panel = Panel(values[kept], np.array(codes, dtype=object), pd.Index(rows.tolist(), name="row"))
    if (kind := choose_kind(values, "", reading)) == "returns":
        panel.spacing = RETURNS_SPACING
    else:
        refuse_quotes(tables[0], values, names, "keep only the column of closes", reading)
        sentence = "Found no dates, and took the rows as prices in order of time"
        reading.note(sentence, [tables[0].name], Level.CAUTION)
    table = cleaned(panel, kind, reading)
    note_excluded(excluded, exclude, reading)
    return table, [str(files[0].path)]


def _counts_time(cells: list[str]) -> bool:
    """Whether a column rises as row numbers do, or in even steps, as the time of R's series."""
    if not all(cell.replace(".", "", 1).isdecimal() for cell in cells):
        return False
    steps = np.diff(list(map(float, cells)))
    is_whole = all(map(str.isdecimal, cells))
    return bool(steps.size and steps.min() > 0 and (is_whole or np.ptp(steps) < steps.min() / 2))


def _values_in(table: Table, reading: Reading) -> tuple[list[str], np.ndarray, np.ndarray] | None:
    """The stocks' names, the rows' numbers, and the values as stocks by rows."""
    head = [row for row in table.head if any(row)]
    if len(head) < 2 or (width := len(head[1])) < 2 or names_edges(head[0]):
        return None
    top = [""] * (len(head[0]) == width - 1) + head[0]  # R gives its row names no header.
    has_header = not any(is_fraction(cell) or is_percentage(cell) for cell in top)
    if all(cell.isdecimal() for cell in top + head[1]) and len(top) == width:
        # Whole prices are no codes, and they lie close to those of the next row.
        first, second = np.array([top, head[1]], dtype=float)
        has_header = bool(np.median(abs(first - second)) > np.median(second) / 10)
    names = top if has_header else [str(j) for j in range(width)]
    sample = head[has_header:]
    row_names = [row[0] for row in sample]
    has_counter = _counts_time(row_names) or (not names[0] and all(map(is_number, row_names)))
    columns = list(range(has_counter, width))
    if len(top) != width or not all(names[j] and _may_be_stock(names[j]) for j in columns):
        return None
    # The first two columns of a list of edges hold nodes, and faulty dates are no stock either.
    firsts = [cell.removesuffix("%") for row in sample for cell in row[has_counter:2]]
    if not any(map(is_fraction if width <= MOST_EDGE_COLUMNS else is_number, firsts)):
        return None
    check_decoded(table.name, names)
    body = filled_rows(table, table.head.index(head[0]) + has_header, width, list(range(width)))

    def place(position: int) -> str:
        return f"{table.at(body.rows[position % len(body.rows)])} (read as a table without dates)"

    cells = stacked([body.columns[j] for j in columns])
    values = parse_values(cells, table, place, len(columns), reading)
    if values.shape == values.T.shape and np.allclose(values, values.T, equal_nan=True):
        return None  # It is a matrix.
    return [names[j] for j in columns], body.rows, values


def _may_be_stock(name: str) -> bool:
    return role(name) in ("", "other") or (name.isupper() and role(name) != "date")
