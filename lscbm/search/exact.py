"""The exact search: a largest module, with proof."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any

import numpy as np
from scipy import sparse

from ..module import Module
from ..network import Network, NetworkLike, as_network
from ..options import SearchOptions
from ._kernels.bits import members
from ._kernels.clique import HOPELESS, simplify
from ._kernels.factions import faction_core
from ._kernels.local import greedy_module, walk
from ._kernels.roots import switched
from .bounds import upper_bound
from .containing import graph_to_search, with_given_nodes
from .heuristic import heuristic_nodes
from .pieces import Piece, core_piece, next_module, outer_pieces
from .signed import SignedGraph, as_module, has_factions, signed_graph
from .threads import Stop, stoppable


def largest_module(
    network: NetworkLike,
    sigma: float = 0.7,
    *,
    time_limit: float | None = 60,
    min_size: int = 3,
    min_faction: int = 0,
    containing: Iterable[Any] = (),
) -> Module:
    """A largest balanced module (the paper's LSCBM), proved so unless time runs out.

    Parameters
    ----------
    network : Network, symmetric array, DataFrame, sparse matrix or networkx graph
    sigma : float
        Every pair in the module must have |weight| >= sigma.
    time_limit : float or None
        Seconds to search, not counting compilation on first use. After that the result is the
        best found, with a valid `upper_bound`. It is at least as large as `max_balance_core`'s,
        if that meets `min_faction`.
    min_size : int
        With no module this large, the result is empty.
    min_faction : int
        Count only the modules whose smaller faction has this many nodes or more.
    containing : list of node names
        Count only the modules that hold all of these, in either faction. This answers "what moves
        with my stock?". The result is empty if no module holds them.

    Returns
    -------
    Module
        Where several tie, every run that finishes gives the same one, on any number of threads.

    Examples
    --------
    >>> weights = [[1, 0.8, -0.7, 0.9], [0.8, 1, -0.9, 0], [-0.7, -0.9, 1, 0], [0.9, 0, 0, 1]]
    >>> largest_module(weights)
    Module of 3 nodes at sigma 0.7, proved largest
      faction A (2): 0, 1
      faction B (1): 2
    >>> largest_module(weights, min_faction=2)
    No module exists at sigma 0.7 with two factions of 2 or more
    >>> largest_module(weights, containing=[3], min_size=2).members
    (0, 3)
    """
    return search_network(as_network(network), SearchOptions.among(locals()))


def search_network(network: Network, options: SearchOptions) -> Module:
    """The work of `largest_module`, for callers that hold its options as one value."""
    return solve(network, graph_to_search(network, options), options)


def solve(
    network: Network,
    graph: SignedGraph,
    options: SearchOptions,
    known: Sequence[int] = (),
    *,
    choose_tie: Callable[[list[int], Stop], list[int]] | None = None,
) -> Module:
    """Search a graph from `graph_to_search`; `known` is a module to fall back on if time runs out.

    `choose_tie` may use the time that is left to swap a proved module for another of its size.
    """
    compile_kernels(options.min_faction > 0)
    # No module is larger than the graph. Capping the demands there changes no answer, and keeps
    # a huge `min_size` within the kernels' integers.
    impossible = len(graph.degrees) + 1
    faction = min(int(options.min_faction), impossible)
    need = max(min(int(options.min_size), impossible), 2 * faction)

    def search(stop: Stop) -> tuple[list[int], bool]:
        rows, proved = _search(graph, need, faction, stop), not stop[0]
        if choose_tie and proved and len(rows) >= need:
            rows = choose_tie(rows, stop)
        return rows, proved

    (rows, proved), _ = stoppable(search, options.time_limit)
    found = [rows] if proved else [rows, heuristic_nodes(graph), list(known)]
    if options.containing:
        found = [with_given_nodes(network, graph, module, options) for module in found]
    found = [m for m in found if len(m) >= need and has_factions(graph, m, faction)]
    rows = max(found, key=len, default=[])
    bound = len(rows) if proved else upper_bound(graph, faction)
    return as_module(network, graph, rows, options, proved=proved, upper_bound=bound)


@cache
def compile_kernels(factions: bool = False) -> None:
    """Compile the kernels, or load them from numba's cache, by solving a tiny problem.

    Those for `min_faction` are compiled only with `factions`, since most sessions need none.
    """
    ring = np.roll(np.eye(5), 1, axis=0) + np.roll(np.eye(5), -1, axis=0)

    def exercise(stop: Stop) -> None:
        for weights in (ring, sparse.csr_array(-ring)):
            graph = signed_graph(as_network(weights), 1)
            _search(graph, 2, 0, stop)
            upper_bound(graph)
        if factions:
            _search(graph, 2, 1, stop)

    stoppable(exercise, None)


def _search(graph: SignedGraph, min_size: int, min_faction: int, stop: Stop) -> list[int]:
    improve = _improve_factions if min_faction else _improve
    piece, best = core_piece(graph, min_size, min_faction)
    walked = _walk(piece, len(best), stop)
    if has_factions(graph, walked, min_faction):
        best = max(best, walked, key=len)
    best = max(best, improve(piece, max(min_size, len(best) + 1), stop), key=len)
    for piece in outer_pieces(graph, max(min_size, len(best) + 1), min_faction):
        if stop[0]:
            break
        best = max(best, improve(piece, max(min_size, len(best) + 1), stop), key=len)
    return best.tolist()


def _walk(piece: Piece, size: int, stop: Stop) -> np.ndarray:
    """The rows of a large module found by local search, for the exact search to beat.

    It tries the positive edges alone, and then two factions split by the signs of node 0's edges.
    """
    graphs = [piece.positive]
    if piece.for_size(size).signed:
        graphs.append(switched(piece.positive, piece.negative, 0, piece.everyone))
    moves = 4 * size + 3000  # enough to reach the optimum of nearly every market
    cliques = (members(walk(graph, piece.everyone, moves, stop)) for graph in graphs)
    return piece.rows[max(cliques, key=len)]


def _improve(piece: Piece, need: int, stop: Stop) -> np.ndarray:
    """The rows of the piece's largest module if it has `need` nodes or more; otherwise none."""
    piece = piece.for_size(need)
    among, chosen = piece.everyone, np.zeros_like(piece.everyone)
    plain = not piece.signed and not piece.first_root
    # Without negative edges the piece is one clique problem, which the rules can shrink at once.
    if plain and simplify(piece.positive, among, chosen, need) == HOPELESS:
        return piece.rows[:0]
    base = members(chosen)
    best = base if len(base) >= need else base[:0]
    start = piece.first_root
    # Each root adds only itself to the nodes before it, so it can improve on the best by one node
    # at most. After a success the search therefore moves on to the next root, and asks for more.
    while found := next_module(piece, among, start, max(need, len(best) + 1) - len(base), stop):
        root, others = found
        best, start = np.concatenate([base, others, [root]]), root + 1
    return piece.rows[best]


def _improve_factions(piece: Piece, need: int, stop: Stop) -> np.ndarray:
    """As `_improve`, among the modules that meet the piece's `min_faction`."""
    edges, nodes = (piece.positive, piece.negative), np.arange(len(piece.rows))
    among, best, root = piece.everyone, nodes[:0], piece.first_root
    while True:
        among = faction_core(*edges, among, need, piece.min_faction)
        # The same root is asked again: it may be the one node that completes a faction.
        if not (found := next_module(piece, among, root, need, stop)):
            return piece.rows[best]
        root, others = found
        best = members(greedy_module(*edges, np.concatenate([[root], others, nodes])))
        need = len(best) + 1
