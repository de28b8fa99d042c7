"""A table without dates, with a column for each stock, as R and MATLAB users save it.

It is given a column with one stand-in date, so that its header, its columns and its numbers are
read as any other table's. Its rows then go by their numbers.
"""

import re
from contextlib import ExitStack
from typing import Any

import numpy as np
import pandas as pd

from ..._support.prices_or_returns import kind_by_values
from ...errors import InputError
from ...network import check_unique
from ..column_names import ROW_NUMBERS, key, role
from ..layouts.completion import with_one_day
from ..layouts.records import read_records
from ..sources.paths import gather
from ..sources.tables import Table, open_tables
from ..state import Level, Reading, option
from ..values.codes import choose_codes, note_excluded
from ..values.kinds import choose_kind
from ..values.numbers import MISSING, is_fraction, is_number
from .cleaning import Panel, cleaned

STAND_IN = "2000-01-03"
RETURNS_SPACING = 30  # At this many days a row, daily percentages are still told from fractions.
MOST_EDGE_COLUMNS = 4  # A table of whole numbers that is no wider may be a list of edges.
NEEDING_DATES = ("start", "end", "code_column")


def read_undated(
    source: Any, exclude: tuple[str, ...], reading: Reading
) -> tuple[pd.DataFrame, list[str]] | None:
    """The values by the number of their row, and the file. None if it is no such table.

    Several tables are never joined, since nothing would show that their rows are the same days.
    """
    with ExitStack() as stack:
        files = gather(source, reading, stack)
        tables = [] if files[1:] else open_tables(files[0], reading)
        if (
            len(tables) != 1
            or reading.options.date_column
            or not (dated := _with_stand_in(tables[0]))
        ):
            return None
        for name in NEEDING_DATES:
            if getattr(reading.options, name) is not None:
                raise InputError(f"{dated.name} has no dates, so {option(name)} does not apply")
        part = read_records(dated, reading)[0]
    names, values = part.codes, part.values[:, np.argsort(part.rows)]
    is_matrix = values.shape == values.T.shape and np.allclose(values, values.T, equal_nan=True)
    if (
        is_matrix or part.which_code.ndim == 1
    ):  # The second is a long table, with a code in each row.
        return None
    codes, place, excluded = choose_codes(names, set(), exclude, reading)
    kept = sorted(
        (i for i, name in enumerate(names) if place[name] >= 0), key=lambda i: place[names[i]]
    )
    check_unique(pd.Index([codes[place[names[i]]] for i in kept]))
    rows = pd.Index(sorted(part.rows.tolist()), name="row")
    panel = Panel(values[kept], np.array(codes, dtype=object), rows)
    if (kind := choose_kind(values, part.kind, reading)) == "returns":
        panel.spacing = RETURNS_SPACING
    else:
        sentence = "Found no dates, and took the rows as prices in order of time (see --kind)"
        reading.note(sentence, [dated.name], Level.CAUTION)
    table = cleaned(panel, kind, reading)
    note_excluded(excluded, exclude, reading)
    return table, [str(files[0].path)]


def _with_stand_in(table: Table) -> Table | None:
    """The table with a first column of dates and without its row numbers, if it may hold days."""
    numeric = [i for i, row in enumerate(table.head) if len(row) > 1 and _is_numeric(row)]
    if len(numeric) < 2:
        return None
    start = numeric[_holds_codes(*(table.head[i] for i in numeric[:2]))]
    width = len(table.head[start])
    data = [row for row in table.head[start:] if len(row) == width and any(row)]
    above = [row for row in table.head[:start] if any(row)] or [list(map(str, range(width)))]
    # R gives its row names no header.
    above = [([""] * (len(row) == width - 1) + row + [""] * width)[:width] for row in above]
    may_count = [j for j in range(width) if j == 0 or key(above[-1][j]) in ROW_NUMBERS]
    counters = [j for j in may_count if _counts_time([row[j] for row in data])]
    columns = [j for j in range(width) if j not in counters]
    # The first columns of other tables hold names, the nodes of edges, or faulty dates. A stock
    # that was listed late leaves its column blank.
    begun = [j for j in columns if not all(re.match(MISSING, row[j]) for row in data)]
    firsts = [row[j].removesuffix("%") for row in data for j in begun[: 2 - len(counters)]]
    is_value = is_number if width > MOST_EDGE_COLUMNS or _are_whole_prices(data) else is_fraction
    has_labels = any(role(above[-1][j]) == "date" for j in columns)
    has_names = 0 in begun and not _is_numeric([row[0] for row in data])
    if has_labels or has_names or not any(map(is_value, firsts)):
        return None
    return with_one_day(table, STAND_IN, above, start, columns)


def _are_whole_prices(rows: list[list[str]]) -> bool:
    """Whether whole numbers move as prices do. The nodes and weights of edges jump about."""
    is_whole = all(cell.isdecimal() for row in rows for cell in row)
    return is_whole and kind_by_values(np.array(rows, dtype=float)) == "prices"


def _is_numeric(cells: list[str]) -> bool:
    """Whether at least half of the cells that are not blank or NA hold numbers."""
    present = [cell.removesuffix("%") for cell in cells if not re.match(MISSING, cell)]
    return 2 * sum(map(is_number, present)) >= max(len(present), 1)


def _holds_codes(row: list[str], below: list[str]) -> bool:
    """Whether a row of numbers is a header. Whole prices would lie close to those below them."""
    if any(is_fraction(cell.removesuffix("%")) for cell in row):
        return False
    if len(row) != len(below) or not all(map(str.isdecimal, row + below)):
        return True
    first, second = np.array([row, below], dtype=float)
    return bool(np.median(abs(first - second)) > np.median(second) / 10)


def _counts_time(cells: list[str]) -> bool:
    """Whether a column rises as row numbers do, or in even steps, as the time of R's series."""
    if not all(cell.replace(".", "", 1).isdecimal() for cell in cells):
        return False
    steps = np.diff(list(map(float, cells)))
    is_whole = all(map(str.isdecimal, cells))
    return bool(steps.size and steps.min() > 0 and (is_whole or np.ptp(steps) < steps.min() / 2))
