"""The rows of a table that have no date: blanks, repeated headers, footers and further tables."""

from typing import Any

import numpy as np

from ...errors import InputError
from ..sources.tables import Body, Table, stacked
from ..state import Level, Reading
from ..values.numbers import is_number
from .header import LEAST_DATED_SHARE, Header, NoDates


def first_table(
    table: Table,
    body: Body,
    dated: np.ndarray,
    texts: list[str],
    which: np.ndarray,
    reading: Reading,
) -> np.ndarray | None:
    """If another table about the same days follows, which rows belong to the first.

    It starts after a gap of two rows or more, such as a title and a header, and brings no new
    day. Files that were merely joined do bring new days. `texts[which]` are the rows' dates.
    """
    if dated.all() or not dated.any():
        return None
    order = np.argsort(body.rows)
    is_dated, day = dated[order], which[order]
    first_places = np.unique(day[is_dated], return_index=True)[1]
    last_new = np.flatnonzero(is_dated)[first_places.max()]
    gaps = last_new + np.flatnonzero(~is_dated[last_new:])
    if len(gaps) < 3 and not (len(gaps) == 2 and is_dated[gaps[-1] :].any()):
        return None
    later = range(gaps[0], len(day))
    has_rows = is_dated[gaps[0] :].any() or sum(_is_year(texts[day[i]]) for i in later) > 1
    if gaps[1] != gaps[0] + 1 or not has_rows:
        return None
    end = body.rows[order[gaps[0]]]
    reading.note(
        "Read only the first of several tables, which ends before", [table.at(end)], Level.CAUTION
    )
    return body.rows < end


def _is_year(text: str) -> bool:
    return len(text) == 4 and text.isdigit()


def check_rows(
    table: Table,
    header: Header,
    body: Body,
    keep: np.ndarray,
    ours: np.ndarray | None,
    cells: dict[int, Any],
    reading: Reading,
) -> None:
    """Pass over blank rows, repeated headers and footers, but no row that may hold prices.

    `cells` has the dates first, then the values. Rows that are not `ours` are another table's.
    """
    last = body.rows.max(initial=0, where=keep)
    if (undated := ~keep if ours is None else ~keep & ours).any():
        date, *columns = cells
        headers = {tuple(row[j] for j in columns) for row in header.rows}
        dates = cells[date].filter(undated).to_pylist()
        texts = stacked([cells[j] for j in columns]).filter(np.tile(undated, len(columns)))
        texts = texts.to_pylist()
        for i, (row, text) in enumerate(zip(body.rows[undated], dates, strict=True)):
            prices = [price.strip() for price in texts[i :: len(dates)]]
            if not any(prices) or tuple(prices) in headers:
                continue
            if row < last or (text.strip()[:1].isdigit() and any(map(is_number, prices))):
                # A time such as 2021.004 counts years, though 2021.05 looks like a month.
                error = NoDates if keep.mean() < LEAST_DATED_SHARE else InputError
                raise error(f"{table.at(row)}: {text!r} is not a date")
            reading.note(
                "Ignored rows without a date after the data", [table.at(row)], Level.REPAIR
            )
    uneven = body.rows[keep & np.isin(body.rows, list(body.uneven))] if body.uneven else []
    for row in uneven:
        count = body.uneven[row]
        # Some programs leave out a row's empty last cells, but a lone short last row was cut off.
        if count > header.width or (row == last and len(uneven) == 1) or len(uneven) == keep.sum():
            raise InputError(
                f"{table.at(row)} has {count} cells where {header.width} are expected; the file"
                " may be cut off, or a cell may hold the separator without quotes"
            )
        reading.note(
            "Took the cells missing from short rows as empty", [table.at(row)], Level.CAUTION
        )
