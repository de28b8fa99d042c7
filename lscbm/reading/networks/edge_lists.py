"""Edges from tables with a row for each: node, node and weight."""

import re

import numpy as np
import pyarrow.compute as pc

from ..._support.words import first_few
from ...errors import InputError
from ..column_names import best, role
from ..sources.tables import Table, filled_rows, stacked
from ..state import Level, Reading
from ..values.numbers import distinct, is_number, parse_percentages
from .edges import Edges, node_labels, numbered_nodes
from .weights import COVARIANCE_NAME, DISTANCE_NAME

SIGNS = {r"^(\+|(?i:positive|pos))$": "1", r"^(-|(?i:negative|neg))$": "-1"}


def read_edge_list(table: Table, start: int, sample: list[list[str]], reading: Reading) -> Edges:
    """The edges from row `start` on, whose first rows are `sample`."""
    counts = _counts_above(table, start, sample)
    if (
        reading.options.keep_values
        and list(map(str, counts)) == sample[0]
        and len(sample[0]) == len(sample[1])
    ):
        counts = []  # The first row is as wide as an edge, and is taken as one.
    if counts and len(sample[0]) < len(sample[1]):
        start, sample = start + 1, sample[1:]
    top = sample[0]
    has_header, columns = _edge_columns(table, top)
    body = filled_rows(table, start + has_header, len(top), columns)
    if not len(body.rows):
        raise InputError(f"{table.name} has no edges")
    rows, cells = body.rows, body.columns
    if counts and list(map(str, counts)) == top:  # It may be an edge, unless it adds up.
        if counts[-1] == len(rows) - 1 and _largest_node(cells) <= counts[0]:
            rows, cells = rows[1:], [column[1:] for column in cells]
        else:
            counts = []
    weights = np.ones(len(rows))
    for column in cells[2:]:  # a weight, a sign, or both
        for pattern, number in SIGNS.items():
            column = pc.replace_substring_regex(column, pattern, number)
        weights = abs(weights) * parse_percentages(
            column, reading.options.decimal, table.separator, lambda i: table.at(rows[i])
        )
    spellings, which = distinct(stacked(cells[:2]))
    texts, ends = spellings.to_pylist(), which.reshape(2, -1)
    blank = np.isnan(weights)
    faulty = (np.array(texts, object) == "")[ends].any(axis=0) | blank.all()
    if faulty.any():
        raise InputError(f"{table.at(rows[faulty][0])} needs two nodes and a weight")
    reading.note("Took rows without a weight as no edge", map(table.at, rows[blank]), Level.CAUTION)
    labels = node_labels(table.name, texts, reading)
    if counts:
        _note_counts(table, counts, len(rows), reading)
    rows, ends, weights = rows[~blank], ends[:, ~blank], weights[~blank]
    return Edges(
        table.name,
        labels + _declared_nodes(table, labels, counts),
        ends,
        weights,
        top[columns[2]] if has_header and columns[2:] else "",
        lambda i, j: f"rows {rows[i]} and {rows[j]}",
    )


def _counts_above(table: Table, start: int, sample: list[list[str]]) -> list[int]:
    """The numbers in a first row that may count the nodes and edges: "n m" or "n n m"."""
    rows = [row for row in table.head[: start + 1] if row[1:] and all(map(str.isdecimal, row))]
    if not rows or len(sample) < 2:
        return []
    counts = list(map(int, rows[0]))
    is_plain = list(map(str, counts)) == rows[0]
    return counts if is_plain and (len(counts) == 2 or counts[:-1] == counts[:1] * 2) else []


def _largest_node(cells: list) -> float:
    texts = distinct(stacked([column[1:] for column in cells[:2]]))[0].to_pylist()
    return max((int(text) if text.isdecimal() else np.inf for text in texts), default=np.inf)


def _note_counts(table: Table, counts: list[int], listed: int, reading: Reading) -> None:
    reading.guess(
        "keep_values",
        "Took the first line as the numbers of nodes and edges",
        [table.name],
        Level.REPAIR,
    )
    if listed not in (counts[-1], 2 * counts[-1]):
        reading.note(
            "The file may be cut off",
            [f"its first line promises {counts[-1]:,} edges, and it has {listed:,}"],
            Level.CAUTION,
        )


def _declared_nodes(table: Table, labels: list, counts: list[int]) -> list[int]:
    """All nodes, even those without edges, if the first line says how many there are."""
    if not isinstance(labels[0], int):
        return []
    if comment := re.fullmatch(r"# ?(\d{1,18})", " ".join(table.head[0]).strip()):
        first, count = 0, int(comment[1])
    elif counts:
        first, count = int(min(labels) > 0), counts[0]
    else:
        return []
    return numbered_nodes(table.name, first, count) if max(labels) < first + count else []


def _edge_columns(table: Table, top: list[str]) -> tuple[bool, list[int]]:
    """Whether the first row is a header, and the columns of the ends, weight and sign."""
    ends = best(top, "source")[:1] + best(top, "target")[:1]
    if len(top) == 2:
        return len(ends) == 2, [0, 1]
    is_weight = is_number(top[2].removesuffix("%")) or top[2] in ("+", "-", "")
    if is_weight and top[0] not in ("", "level_0"):  # without a header, the weight comes third
        return False, [0, 1, 2]
    named = [j for j, name in enumerate(top) if name or len(top) == 3]  # not the row numbers
    ends = ends if len(ends) == 2 else [j for j in named if role(top[j]) != "date"][:2]
    others = [j for j in named if j not in ends and role(top[j]) != "date"]
    weights = best(top, "weight")[:1] + best(top, "sign")[:1]
    telling = [j for j in others if DISTANCE_NAME.search(top[j]) or COVARIANCE_NAME.search(top[j])]
    weights = weights or telling[:1]
    if len(ends) < 2 or (others[1:] and not weights):
        raise InputError(
            f"{table.name}: cannot tell the edges from {first_few(top, 12)}; call the columns that"
            " hold them source, target and weight"
        )
    return True, ends + (weights or others)
