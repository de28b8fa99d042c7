"""A table of returns without dates: a column a stock and a row a day, as simulations write it."""

from contextlib import ExitStack
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ...network import check_unique
from ..column_names import role
from ..sources.decoding import check_decoded
from ..sources.paths import gather
from ..sources.tables import Table, filled_rows, open_tables, stacked
from ..state import Reading, option
from ..values.codes import choose_codes, note_excluded
from ..values.kinds import look_like_returns
from ..values.numbers import is_fraction, is_percentage, parse_returns
from .cleaning import Panel, clean_returns

LIKELY_SPACING = 30  # days; its limit parts fractions from percentages in daily rows too
NEEDING_DATES = ("start", "end", "price_column", "date_column", "code_column")


def read_undated(
    source: Any, exclude: tuple[str, ...], reading: Reading
) -> tuple[pd.DataFrame, list[str]] | None:
    """The returns by the number of their row, and the file; None for anything but such a table.

    Several tables are never joined, since nothing would show that their rows are the same days.
    """
    with ExitStack() as stack:
        files = gather(source, reading, stack)
        tables = [] if files[1:] else open_tables(files[0], reading)
        if len(tables) != 1 or not (found := _returns_in(tables[0], reading)):
            return None
    names, rows, values = found
    for name in NEEDING_DATES:
        if getattr(reading.options, name) is not None:
            raise InputError(f"{tables[0].name} has no dates, so {option(name)} does not apply")
    codes, place, excluded = choose_codes(names, set(), exclude, reading)
    kept = [i for i, name in enumerate(names) if place[name] >= 0]
    check_unique(pd.Index([codes[place[names[i]]] for i in kept]))
    kept.sort(key=lambda i: place[names[i]])
    panel = Panel(values[kept], np.array(codes, dtype=object), list(map(str, rows)))
    clean_returns(panel, LIKELY_SPACING, reading)
    note_excluded(excluded, exclude, reading)
    index = pd.Index(list(map(int, panel.dates)), name="row")
    table = pd.DataFrame(panel.values.T, index=index, columns=panel.codes.tolist())
    table.attrs["kind"] = "returns"
    return table, [str(files[0].path)]


def _counts_rows(rows: list[list[str]]) -> bool:
    """Whether the first column is 0, 1, 2 or 1990, 1991, 1992."""
    cells = [row[0] for row in rows if any(row)]
    return all(map(str.isdecimal, cells)) and bool((np.diff(list(map(int, cells))) == 1).all())


def _returns_in(table: Table, reading: Reading) -> tuple[list[str], np.ndarray, np.ndarray] | None:
    """The stocks' names, the rows' numbers, and the values as stocks by rows."""
    top, width = table.head[0], len(table.head[0])
    if width < 2 or not table.head[1:] or len(table.head[1]) != width:
        return None
    has_header = not any(is_fraction(cell) or is_percentage(cell) for cell in top)
    names = top if has_header else [str(j) for j in range(width)]
    columns = list(range(_counts_rows(table.head[has_header:]), width))
    is_about_stocks = all(role(names[j]) in ("", "other") or names[j].isupper() for j in columns)
    if not is_about_stocks or not all(names[j] for j in columns):
        return None
    check_decoded(table.name, names)
    body = filled_rows(table, has_header, width, list(range(width)))
    cells = stacked([body.columns[j] for j in columns])
    values = parse_returns(
        cells,
        reading.options.decimal,
        table.separator,
        lambda i: f"{table.at(body.rows[i % len(body.rows)])} (read as returns without dates)",
    ).reshape(len(columns), -1)
    if len(body.rows) == len(columns) or not look_like_returns(values):  # square is a matrix
        return None
    return [names[j] for j in columns], body.rows, values
