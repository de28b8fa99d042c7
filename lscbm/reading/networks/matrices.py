"""Networks from square tables of weights."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ...network import Network, as_network, check_dense_size, check_unique
from ..sources.decoding import check_decoded
from ..sources.tables import Table, filled_rows, stacked
from ..state import Level, Reading
from ..values.numbers import is_number, parse_percentages
from .edges import Edges, edge_network
from .weights import as_correlations


class NotSquare(InputError):
    """The table is no matrix, though it may hold prices without dates."""


def read_matrix(table: Table, start: int, sample: list[list[str]], reading: Reading) -> Network:
    """The matrix that begins in row `start`, whose first rows are `sample`."""
    padding = int(not any(row[-1] for row in sample[1:] or sample) and not sample[0][-1])
    top, width = sample[0][: -padding or None], len(sample[-1]) - padding
    check_dense_size(width - 1)
    # Codes may be numbers, so the labels are told by their place: the corner, and the row count.
    has_names = len(top) == width - 1 or not top[0] or not _is_weight(sample[-1][0])
    has_names |= not _is_weight(top[0]) and sample[1:] != [] and _is_spelt(sample[1][0], top[1])
    labels = top[len(top) - width + 1 :] if has_names else top
    body = filled_rows(table, start + has_names, width + padding, list(range(width)))
    n = width - has_names
    has_header = not has_names and (len(body.rows) == n + 1 or not all(map(_is_weight, top)))
    rows, columns = body.rows[has_header:], [c[has_header:] for c in body.columns[has_names:]]
    if len(rows) != n:
        raise NotSquare(
            f"{table.name} has no dates, and as a matrix it is not square: {len(rows):,} rows and"
            f" {n:,} columns. If its rows are days in order of time, give --kind prices or"
            " --kind returns; for a list of edges, --kind edges"
        )
    values = parse_percentages(
        stacked(columns), reading.options.decimal, table.separator, lambda i: table.at(rows[i % n])
    )
    values = values.reshape(n, n).T.copy()
    check_decoded(table.name, labels)
    if has_names:
        labels, values = _in_one_order(body.columns[0].to_pylist(), labels, values)
    return matrix_network(values, labels if has_names or has_header else None, table.name, reading)


def matrix_network(values: np.ndarray, labels: Any, name: str, reading: Reading) -> Network:
    """The network of a square array with NaN for blanks. Without labels, nodes count from 0."""
    labels = pd.Index(range(len(values)) if labels is None else labels)
    if _holds_directed_ratings(values):
        return _rated_network(values, labels, name, reading)
    _mirror_over_zeros(values, name, reading)
    blank = np.isnan(values)
    np.fill_diagonal(blank, False)
    if blank.any():
        values, labels = _without_blanks(values, blank, labels, reading)
    if not (np.isnan(values) & ~np.eye(len(values), dtype=bool)).any():  # Gaps are refused below.
        values = as_correlations(values, name, reading)
    return as_network(pd.DataFrame(values, index=labels, columns=labels, copy=False))


def _holds_directed_ratings(values: np.ndarray) -> bool:
    """Whether rows rate columns in whole numbers, not always as they are rated in return."""
    if (abs(values.diagonal()) > 0).any() or any((row > np.floor(row)).any() for row in values):
        return False
    rated = np.nan_to_num(values)
    has_both_triangles = np.triu(rated).any() and np.tril(rated).any()
    return bool(has_both_triangles and (rated != rated.T).any())


def _rated_network(values: np.ndarray, labels: pd.Index, name: str, reading: Reading) -> Network:
    check_unique(labels)
    reading.note(
        "The matrix is not symmetric, so each entry but 0 was taken as one node's rating of"
        " another; a rating in one direction is enough for an edge",
        [name],
        Level.CAUTION,
    )
    ends = np.array(np.nonzero(abs(values) > 0))
    return edge_network(Edges(name, labels.tolist(), ends, values[ends[0], ends[1]]), reading)


def _mirror_over_zeros(values: np.ndarray, name: str, reading: Reading) -> None:
    """Fill, in place, a triangle that is 0 throughout, as `numpy.triu` leaves it."""
    # It may be a Cholesky factor.
    if len(values) < 3 or not np.isin(values.diagonal(), (0, 1)).all():
        return
    for rows in (values, values.T):
        is_empty_below = not any(row[:i].any() for i, row in enumerate(rows))
        if is_empty_below and (abs(above := np.triu(rows, 1)) > 0).any():
            rows += above.T
            reading.note("Mirrored one triangle, as the other is all 0", [name], Level.REPAIR)


def _is_weight(cell: str) -> bool:
    return is_number(cell.removesuffix("%"))


def _is_spelt(down: str, across: str) -> bool:
    """Whether a column is named after a row, perhaps as R or MATLAB makes it a variable's name."""
    if down == across:
        return True
    bare = re.sub(r"[\W_]", "", down)
    return re.sub(r"[\W_]", "", across) in (bare, f"X{bare}", f"x{bare}")


def _in_one_order(
    down: list[str], across: list[str], values: np.ndarray
) -> tuple[list[str], np.ndarray]:
    """The labels, and the matrix with its rows in the order of its columns."""
    if down == across:
        return across, values
    if sorted(down) == sorted(across):
        row_of = {label: i for i, label in enumerate(down)}
        return across, values[[row_of[label] for label in across]]
    if all(map(_is_spelt, down, across)):
        return down, values
    numbers = [str(i) for i in range(len(down) + 1)]
    lost_zeros = [label.lstrip("0") for label in across] == [label.lstrip("0") for label in down]
    if lost_zeros or down in (numbers[:-1], numbers[1:]):
        return max(across, down, key=lambda row: lost_zeros and len("".join(row))), values
    row, column = next(pair for pair in zip(down, across, strict=True) if not _is_spelt(*pair))
    raise InputError(
        f"the rows and columns of a matrix must have the same labels, not {row!r} and {column!r}"
    )


def _without_blanks(
    values: np.ndarray, blank: np.ndarray, labels: pd.Index, reading: Reading
) -> tuple[np.ndarray, pd.Index]:
    """Mirror a lone triangle, drop nodes without any weight, and take other gaps as no edge."""
    above = ~np.tri(len(values), dtype=bool)
    if blank[above].all() or blank[above.T].all():
        values[blank] = values.T[blank]  # as Excel's correlation tool gives
        blank &= blank.T
    empty = (blank & blank.T).sum(axis=1) == len(values) - 1
    if empty.all():
        raise InputError("the matrix holds no weights, only blanks or NaN")
    if empty.any():
        reading.note("Dropped nodes without any weight", map(str, labels[empty]), Level.REPAIR)
        reading.dropped |= dict.fromkeys(map(str, labels[empty]), "no weight in the matrix")
        kept = np.ix_(~empty, ~empty)
        values, blank, labels = values[kept], blank[kept], labels[~empty]
    both = blank & blank.T
    values[both] = 0
    pairs = np.argwhere(np.triu(both))
    reading.note(
        f"Took {len(pairs):,} pairs without a weight as having no edge",
        (f"{labels[i]} with {labels[j]}" for i, j in pairs[:3]),
        Level.CAUTION,
    )
    return values, labels
