"""The signed graph at a threshold: which pairs are strongly positive, which strongly negative."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ..module import Module, ordered_factions
from ..network import Network, check_sigma
from ..options import SearchOptions
from ._kernels.sparse import set_edges


@dataclass(frozen=True)
class BitGraph:
    """Bit j of row i of `positive` (or `negative`) is set if i and j have such an edge."""

    positive: np.ndarray
    negative: np.ndarray

    @cached_property
    def degrees(self) -> np.ndarray:
        return count_bits(self.positive) + count_bits(self.negative)

    def neighbours(self, node: int) -> tuple[np.ndarray, np.ndarray]:
        """The node's positive and negative neighbours, as bits."""
        return self.positive[node], self.negative[node]

    def without(self, nodes: np.ndarray) -> "BitGraph":
        """The graph with no edge at these nodes; all keep their numbers."""
        kept = pack(~np.isin(np.arange(len(self.positive)), nodes))
        positive, negative = self.positive & kept, self.negative & kept
        positive[nodes] = negative[nodes] = 0
        return BitGraph(positive, negative)


@dataclass(frozen=True)
class SparseGraph:
    """The signs as a CSR matrix, for networks that came in sparse."""

    signs: Any

    @cached_property
    def degrees(self) -> np.ndarray:
        return np.diff(self.signs.indptr)

    def neighbours(self, node: int) -> tuple[np.ndarray, np.ndarray]:
        """The node's positive and negative neighbours, as bits."""
        span = slice(self.signs.indptr[node], self.signs.indptr[node + 1])
        row = np.zeros(len(self.degrees), dtype=np.int8)
        row[self.signs.indices[span]] = self.signs.data[span]
        return pack(row > 0), pack(row < 0)

    def without(self, nodes: np.ndarray) -> "SparseGraph":
        """The graph with no edge at these nodes; all keep their numbers."""
        gone = np.isin(np.arange(len(self.degrees)), nodes)
        signs = self.signs.copy()
        signs.data[gone[signs.indices] | np.repeat(gone, self.degrees)] = 0
        signs.eliminate_zeros()
        return SparseGraph(signs)

    def earlier_edges(self) -> Any:
        """A CSR matrix in the order of `by_degree`, with each edge in its later end's row."""
        order = by_degree(self)
        return sparse.tril(self.signs[order][:, order], format="csr")

    def block(self, nodes: np.ndarray) -> BitGraph:
        """The graph among `nodes`, renumbered in that order."""
        bits = np.zeros((2, len(nodes), words(len(nodes))), dtype=np.uint64)
        set_edges(self.signs.indptr, self.signs.indices, self.signs.data, nodes, bits)
        return BitGraph(bits[0], bits[1])


SignedGraph = BitGraph | SparseGraph


def signed_graph(network: Network, sigma: float, sides: np.ndarray | None = None) -> SignedGraph:
    """Keep the sign of each edge with |weight| >= sigma.

    `sides` puts each node in a faction (1 or -1) or in none (0). Only the edges that agree with it
    are then kept: the positive ones within a faction, and the negative ones across.
    """
    check_sigma(network, sigma)
    # As a Python float, sigma takes the precision of the weights: a 32-bit 0.7 then equals 0.7.
    if sparse.issparse(network.weights):
        return _sparse_graph(network.weights, float(sigma), sides)
    return _bit_graph(network.weights, float(sigma), sides)


def strong_signs(weights: np.ndarray, sigma: float) -> np.ndarray:
    """1 for each weight of sigma or more, -1 for each of -sigma or less, and 0 for the rest."""
    return (weights >= float(sigma)).astype(np.int8) - (weights <= -float(sigma))


def _sparse_graph(weights: Any, sigma: float, sides: np.ndarray | None) -> SparseGraph:
    n, values = weights.shape[0], strong_signs(weights.data, sigma)
    # The indices are copied as 32-bit integers, so that the kernel is compiled for one type only.
    columns, starts = weights.indices.astype(np.int32), weights.indptr.astype(np.int32)
    rows = np.repeat(np.arange(n, dtype=np.int32), np.diff(starts))
    values[columns == rows] = 0
    if sides is not None:
        values *= values == np.repeat(sides, np.diff(starts)) * sides.take(columns)
    signs = sparse.csr_array((values, columns, starts), shape=(n, n))
    signs.eliminate_zeros()
    return SparseGraph(signs)


def _bit_graph(weights: np.ndarray, sigma: float, sides: np.ndarray | None) -> BitGraph:
    n = len(weights)
    if weights.flags.f_contiguous:
        weights = weights.T  # the same matrix, with rows that are quick to read
    threshold = sigma if weights.dtype.kind == "f" else 1  # integers need no conversion then
    nodes = np.arange(n) if sides is None else np.flatnonzero(sides)
    bits = np.zeros((2, n, words(n)), dtype=np.uint64)
    step = max(1, 2**16 // max(n, 1))  # rows that stay in the CPU cache for the second comparison
    for top in range(0, len(nodes), step):
        chosen = slice(top, top + step) if sides is None else nodes[top : top + step]
        rows = weights[chosen]
        bits[0, chosen] = pack(rows >= threshold)
        bits[1, chosen] = pack(rows <= -threshold)
    bits[:, nodes, nodes // 64] &= ~(np.uint64(1) << (nodes % 64).astype(np.uint64))
    if sides is not None:
        for side in (1, -1):
            bits[0, sides == side] &= pack(sides == side)
            bits[1, sides == side] &= pack(sides == -side)
    return BitGraph(bits[0], bits[1])


def words(n: int) -> int:
    """How many 64-bit words hold n bits."""
    return (n + 63) // 64


def pack(flags: np.ndarray) -> np.ndarray:
    """Booleans as bits in 64-bit words, along the last axis."""
    n = flags.shape[-1]
    packed = np.zeros((*flags.shape[:-1], 8 * words(n)), dtype=np.uint8)
    packed[..., : (n + 7) // 8] = np.packbits(flags, axis=-1, bitorder="little")
    return packed.view(np.uint64)


def unpack(bits: np.ndarray) -> np.ndarray:
    """Bits as booleans, along the last axis, padded to whole words."""
    return np.unpackbits(bits.view(np.uint8), axis=-1, bitorder="little").view(bool)


def count_bits(bits: np.ndarray) -> np.ndarray:
    """The number of set bits in each row."""
    return np.bitwise_count(bits).sum(axis=-1, dtype=np.int64)


def by_degree(graph: SignedGraph) -> np.ndarray:
    """The nodes from the highest degree down; equals stay in node order."""
    return np.argsort(-graph.degrees, kind="stable")


def degree_bound(graph: SignedGraph) -> int:
    """The largest k such that k nodes have degree k - 1 or more: no module is larger."""
    degrees = np.sort(graph.degrees)[::-1]
    return int((degrees >= np.arange(len(degrees))).sum())


def has_factions(graph: SignedGraph, module: Sequence[int] | np.ndarray, min_faction: int) -> bool:
    """Whether the smaller faction of the module with these rows has `min_faction` nodes or more."""
    if not (min_faction and len(module)):
        return not min_faction
    enemies = int(unpack(graph.neighbours(module[0])[1])[module].sum())
    return min(enemies, len(module) - enemies) >= min_faction


def as_module(
    network: Network,
    graph: SignedGraph,
    nodes: Sequence[int],
    options: SearchOptions,
    *,
    proved: bool,
    upper_bound: int,
) -> Module:
    """Name the rows of a module and sort them into factions."""
    rows = np.sort(np.array(nodes, dtype=np.intp))
    opposed = unpack(graph.neighbours(rows[0])[1])[rows] if len(rows) else np.zeros(0, dtype=bool)
    factions = ordered_factions(network.labels, rows[~opposed].tolist(), rows[opposed].tolist())
    members = tuple(network.labels[row] for row in rows)
    return Module(
        members,
        factions,
        proved,
        int(upper_bound),
        float(options.sigma),
        int(options.min_faction),
        containing=options.containing,
    )
