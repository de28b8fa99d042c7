"""Cutting a signed graph into pieces that are small enough for bitsets, and scanning them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from math import isqrt

import numpy as np

from ..network import MAX_DENSE_NODES
from ._kernels.bits import Bits, induced, members
from ._kernels.factions import faction_core, scan_roots_for_factions
from ._kernels.local import greedy_module
from ._kernels.order import peel
from ._kernels.roots import NONE_YET, scan_roots
from .bounds import two_faction_bound
from .signed import BitGraph, SignedGraph, SparseGraph, by_degree, has_factions, pack
from .threads import Stop, in_thread, thread_count

PIECE_NODES = 2048  # in each outer piece of a sparse graph: half a megabyte for each sign
THREADED_ROOTS = 64  # with fewer, starting threads takes longer than the search


@dataclass(frozen=True)
class Piece:
    """Some nodes of the graph, renumbered, in which modules are searched for by their root.

    A module's root is its last node. This piece covers the roots from `first_root` on.

    `negative` has no rows where negative edges are known not to matter. Only modules whose
    smaller faction has `min_faction` nodes count.
    """

    rows: np.ndarray
    positive: Bits
    negative: Bits
    first_root: int = 0
    min_faction: int = 0

    @property
    def everyone(self) -> Bits:
        return pack(np.ones(len(self.rows), dtype=bool))

    @property
    def signed(self) -> bool:
        return len(self.negative) > 0

    def for_size(self, need: int) -> "Piece":
        """The piece without its negative edges, if they are too few for a module of this size."""
        if self.min_faction or two_faction_bound(self.negative) >= max(need, 1):
            return self
        return replace(self, negative=self.negative[:0])


def core_piece(graph: SignedGraph, need: int, min_faction: int = 0) -> tuple[Piece, np.ndarray]:
    """The best-connected nodes in degeneracy order, and the rows of a first module among them.

    Nodes are left out if they can be in no module of `need` nodes, or of the first one's size.
    A dense graph loses no other nodes, so this one piece is all that has to be searched. A large
    sparse graph keeps only its core, the nodes of highest degree; `outer_pieces` covers the rest.
    """
    rows, linked = np.arange(len(graph.degrees)), graph.degrees >= need - 1
    if isinstance(graph, SparseGraph):
        rows = by_degree(graph)[: _core_size(graph)]
        rows = np.sort(rows[linked[rows]])  # in the dense form's order, so that ties fall alike
        graph, linked = graph.block(rows), linked[rows]
    among = pack(linked)
    if min_faction:
        among = faction_core(graph.positive, graph.negative, among, need, min_faction)
    order, earlier = peel(graph.positive | graph.negative, among)
    module = members(greedy_module(graph.positive, graph.negative, order))
    module = module if has_factions(graph, module, min_faction) else module[:0]
    last_root = np.flatnonzero(earlier >= max(need, len(module)) - 1).max(initial=-1)
    order = order[: last_root + 1]
    positive = induced(graph.positive, order)
    negative = induced(graph.negative, order) if graph.negative[order].any() else positive[:0]
    return Piece(rows[order], positive, negative, 0, min_faction), rows[module]


def outer_pieces(graph: SignedGraph, need: int, min_faction: int = 0) -> Iterator[Piece]:
    """Pieces for the roots outside a sparse graph's core, each with their earlier neighbours.

    In order of degree no node has more than sqrt(2 m) earlier neighbours, even beside a hub.
    """
    if isinstance(graph, BitGraph) or len(graph.degrees) <= _core_size(graph):
        return
    order, earlier = by_degree(graph), graph.earlier_edges()
    counts = np.diff(earlier.indptr)
    roots = np.flatnonzero(counts >= need - 1)
    roots = roots[roots >= _core_size(graph)]
    piece_of_root = np.cumsum(counts[roots] + 1) // PIECE_NODES
    for batch in np.split(roots, np.flatnonzero(np.diff(piece_of_root)) + 1):
        if len(batch):
            places = np.union1d(batch, earlier[batch].indices)
            block = graph.block(order[places])
            first_root = int(np.searchsorted(places, batch[0]))
            yield Piece(order[places], block.positive, block.negative, first_root, min_faction)


def next_module(
    piece: Piece, among: Bits, start: int, need: int, stop: Stop
) -> tuple[int, np.ndarray] | None:
    """The first root from `start` on with a module of `need` nodes, and the module's other nodes.

    The threads share out the roots, and the lowest root with a module wins. So the result does not
    depend on the number of threads.
    """
    roots = members(among)
    roots = roots[roots >= start]
    threads = thread_count() if len(roots) >= THREADED_ROOTS else 1
    found_at = np.array([NONE_YET])
    graph = piece.positive, piece.negative, among
    scan_some = scan_roots
    if piece.min_faction:
        scan_some = partial(scan_roots_for_factions, min_faction=piece.min_faction)
    own, *others = (
        partial(scan_some, *graph, roots[turn::threads].copy(), need, found_at, stop)
        for turn in range(threads)
    )
    running = [in_thread(scan) for scan in others]
    results = [own(), *(future.result() for future in running)]
    root, clique = min(results, key=lambda result: result[0])
    return None if root == NONE_YET else (root, members(clique))


def _core_size(graph: SparseGraph) -> int:
    """The number of nodes whose bitsets need about as much memory as the sparse matrix does."""
    return min(max(2 * PIECE_NODES, isqrt(16 * graph.signs.nnz)), MAX_DENSE_NODES)
