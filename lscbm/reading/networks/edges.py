"""From edges as a file lists them, in any format, to an undirected network."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from unicodedata import normalize

import numpy as np
import pandas as pd
from scipy import sparse

from ...errors import InputError
from ...network import Network, as_network
from ..sources.decoding import check_decoded
from ..sources.paths import check_size
from ..state import Level, Reading
from .weights import as_correlations, rescaled

MAX_NODES = 10_000_000
MOST_NODES_AS_MATRIX = 6_000  # No text file lists all pairs among more nodes than these.
PLAIN_NUMBER = re.compile(r"0|[1-9][0-9]{0,17}")
FLOAT = re.compile(r"[0-9]{1,9}\.0+|[0-9](\.[0-9]+)?[eE]\+0[0-9]")  # as NumPy saves whole numbers


@dataclass
class Edges:
    """Edges in the file's order, perhaps repeated or in both directions."""

    name: str
    labels: list[Any]  # one for each node
    ends: np.ndarray  # two rows of positions in `labels`
    weights: np.ndarray
    column: str = ""  # what the file calls the weights
    places: Callable[[int, int], str] = lambda i, j: f"edges {i + 1} and {j + 1}"


def node_labels(name: str, texts: list[str], reading: Reading) -> list[Any]:
    """Labels as numbers if all are whole numbers (7, 7.0 or 7e+00), and otherwise as text."""
    labels = [normalize("NFC", text) for text in texts]
    check_decoded(name, labels)
    odd = [label for label in labels if not PLAIN_NUMBER.fullmatch(label)]
    if all(map(is_whole_float, odd)):
        return [int(label if label.isdecimal() else float(label)) for label in labels]
    if 4 * len(odd) < len(labels):
        strays = [label for label in odd if not (label.isascii() and label.isdecimal())]
        reading.note("Most nodes are numbers; took these as further nodes", strays, Level.CAUTION)
    return labels


def is_whole_float(text: str) -> bool:
    """Whether a cell is a node's number that went through a table of floats."""
    return bool(FLOAT.fullmatch(text)) and float(text).is_integer()


def numbered_nodes(name: str, first: int, count: int) -> list[int]:
    """The nodes that a file declares by their number."""
    check_size(name, count, MAX_NODES, "nodes")
    return list(range(first, first + count))


def edge_network(edges: Edges, reading: Reading) -> Network:
    """A sparse network with sorted nodes, and one weight for each pair."""
    if not np.isfinite(edges.weights).all():
        raise InputError(f"{edges.name} has an edge whose weight is NaN or infinite")
    order = pd.Index(sorted(set(edges.labels)))
    sources, targets = order.get_indexer(edges.labels)[edges.ends]
    n = len(order)
    loops = sources == targets
    diagonal = np.full(n, np.nan)
    diagonal[sources[loops]] = edges.weights[loops]
    low, high, weights = _merged(edges, sources, targets, np.flatnonzero(~loops), order, reading)
    is_complete = len(weights) > 0.9 * n * (n - 1) / 2
    # A list of all pairs is a matrix in another shape, and may hold variances or distances.
    if is_complete and 2 < n <= MOST_NODES_AS_MATRIX:
        matrix = np.diag(diagonal)
        matrix[low, high] = matrix[high, low] = weights
        weights = as_correlations(matrix, edges.name, reading, column=edges.column)[low, high]
    else:
        weights = rescaled(weights, edges.name, reading, column=edges.column, is_complete=False)
    half = sparse.csr_array((weights, (low, high)), shape=(n, n))
    return Network(as_network(half + half.T).weights, tuple(order.tolist()))


def _merged(
    edges: Edges,
    sources: np.ndarray,
    targets: np.ndarray,
    chosen: np.ndarray,
    order: pd.Index,
    reading: Reading,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """One weight for each pair: the mean of its ratings if their signs agree, or else 0."""
    sources, targets, weights = sources[chosen], targets[chosen], edges.weights[chosen]
    low, high = np.minimum(sources, targets), np.maximum(sources, targets)
    _, first, pair = np.unique(low * len(order) + high, return_index=True, return_inverse=True)
    differs = ~np.isclose(weights, weights[first][pair])
    if not differs.any():
        return low[first], high[first], weights[first]
    # Whole numbers are ratings, which may be revised. Others are rather several periods' estimates.
    if (weights % 1).any():
        _, earliest, arc = np.unique(
            sources * len(order) + targets, return_index=True, return_inverse=True
        )
        for i in np.flatnonzero(~np.isclose(weights, weights[earliest][arc]))[:1]:
            raise InputError(
                f"{edges.name}, {edges.places(chosen[earliest[arc[i]]], chosen[i])} give different"
                f" weights to the edge {order[sources[i]]}, {order[targets[i]]}; keep one"
            )
    means = np.bincount(pair, weights) / np.bincount(pair)
    opposed = (np.bincount(pair, weights > 0) > 0) & (np.bincount(pair, weights < 0) > 0)
    reading.note(
        "Merged ratings given twice or in both directions: a pair has their mean if the signs"
        " agree, and no edge if they do not",
        [f"{len(np.unique(pair[differs])):,} pairs differ, {opposed.sum():,} of them in sign"],
        Level.CAUTION,
    )
    return low[first], high[first], np.where(opposed, 0, means)
