"""`read_network`: telling a matrix from a list of edges and from the formats for graphs."""

import re
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...network import Network
from ...options.reading import ReadingOptions
from ..column_names import best, names_edges, role
from ..sources.paths import gather
from ..sources.tables import GraphFile, Table, open_tables
from ..state import Level, NotPrices, Reading, warn_of
from ..values.dates import is_date
from ..values.numbers import MISSING, is_fraction, is_number, is_percentage
from .edge_lists import read_edge_list
from .edges import edge_network, is_whole_float
from .graphs import read_graph
from .matrices import read_matrix

Rows = list[list[str]]

MOST_UNNAMED_COLUMNS = 4  # Edges without a header have two nodes, a weight and perhaps a time.


def read_network(path: str | Path, kind: str | None = None, **overrides: Any) -> Network:
    """Read a symmetric matrix or an edge list. `kind` is "matrix" or "edges"; None guesses.

    GML, GraphML, GEXF, Pajek, Matrix Market and DIMACS files are known by their content. What is
    converted, merged or doubtful gives a `DataWarning`. The overrides are `decimal`, `separator`,
    `encoding`, `sheet` and `keep_values`, as for `read_prices`.
    """
    if kind not in (None, "matrix", "edges"):
        raise InputError(f"kind must be 'matrix' or 'edges', not {kind!r}")
    reading = Reading(ReadingOptions(kind=kind, **overrides))
    network = network_in(path, reading)
    warn_of(reading.notes(Level.REPAIR))
    return network


def network_in(path: str | Path, reading: Reading) -> Network:
    """The work of `read_network`, which leaves its notes in `reading`."""
    with ExitStack() as stack:
        files = gather(path, reading, stack)
        try:
            tables = [table for file in files for table in open_tables(file, reading)]
        except GraphFile as found:
            if files[1:]:
                raise NotPrices(f"{path} holds several files, and a network needs one") from None
            return read_graph(files[0], found.form, found.encoding, reading)
        if len(tables) != 1:
            raise NotPrices(f"{path} holds {len(tables)} tables, and a network needs one")
        return _from_table(tables[0], reading)


def _from_table(table: Table, reading: Reading) -> Network:
    rows = {i: row for i, row in enumerate(table.head) if _is_content(row)}
    if not rows:
        raise NotPrices(f"{table.name} has no rows with several cells")
    width = max(sum(map(bool, row)) for row in rows.values())
    start = next(i for i, row in rows.items() if 2 * sum(map(bool, row)) > width)  # past titles
    sample = [row for i, row in rows.items() if i >= start]
    if (reading.options.kind or _kind(table, sample)) == "edges":
        return edge_network(read_edge_list(table, start, sample, reading), reading)
    return read_matrix(table, start, sample, reading)


def _is_content(row: list[str]) -> bool:
    is_header = "source" in map(role, row)
    return sum(map(bool, row)) > 1 and (is_header or not row[0].startswith(("#", "%")))


def _kind(table: Table, rows: Rows) -> str:
    """Whether a table is a "matrix" or "edges": the first sign that shows decides."""
    top, last = rows[0], rows[-1]
    if _has_same_names_across_and_down(rows):
        return "matrix"
    if _has_header_of_edges(rows):
        return "edges"
    if _ends_in_number(last) and not any(map(is_date, last[:MOST_UNNAMED_COLUMNS])):
        if _is_symmetric(rows) or _has_weights(rows, 0, 1) or _is_too_wide_for_edges(rows):
            return "matrix"
        is_stacked = "level_0" in top or _pairs_the_same_nodes(rows)  # by pandas
        is_about_stocks = {"date", "code", "price"} & set(map(role, top))
        if last[2:] and (is_stacked or not is_about_stocks):
            return "edges"
        if len(last) == 2 and all(cell.isdecimal() for row in rows for cell in row):
            return "edges"
    raise NotPrices(f"{table.name} is neither a matrix nor a list of edges")


def _has_same_names_across_and_down(rows: Rows) -> bool:
    top = rows[0]
    return bool(top[2:]) and not is_number(top[0]) and top[1:] == [row[0] for row in rows[1:]]


def _has_header_of_edges(rows: Rows) -> bool:
    """Whether the header names edges. U, V and TO are tickers if their columns hold prices."""
    if (sources := best(rows[0], "source")) and (targets := best(rows[0], "target")):
        return not _has_weights(rows, sources[0], targets[0])
    return names_edges(rows[0])


def _pairs_the_same_nodes(rows: Rows) -> bool:
    firsts, seconds = ({row[j] for row in rows[1:]} for j in (0, 1))
    return len(rows[0]) == 3 and bool(firsts & seconds) and len(seconds) > 1


def _ends_in_number(row: list[str]) -> bool:
    cell = row[-1]
    return is_number(cell) or is_percentage(cell) or bool(re.match(MISSING, cell)) or cell == "+"


def _is_symmetric(rows: Rows) -> bool:
    return rows == [list(column) for column in zip(*rows, strict=False)]


def _has_weights(rows: Rows, *columns: int) -> bool:
    """Whether some of these columns hold numbers that cannot be nodes."""
    cells = [row[j] for row in rows for j in columns if row[j:] and not is_whole_float(row[j])]
    return any(is_fraction(cell) or is_percentage(cell) for cell in cells)


def _is_too_wide_for_edges(rows: Rows) -> bool:
    top, last = rows[0], rows[-1]
    if len(last) <= 3:
        return False
    is_longer_than_wide = len(last) + 1 < len(rows)
    if is_longer_than_wide and (len(last) <= MOST_UNNAMED_COLUMNS or best(top, "weight")):
        return False
    has_two_names = not is_number(last[1]) and not re.match(MISSING, last[1])
    return not (has_two_names and (best(top, "weight") or not top[0]))
