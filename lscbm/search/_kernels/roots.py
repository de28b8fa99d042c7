"""Splitting the search by a module's last node, its root.

The root's edges fix the faction of every neighbour. Two neighbours can then be in a module with
it exactly if their own edge closes a balanced triangle, so what is left is a plain clique problem.
This is the root's neighbourhood in the doubled graph, whose mirror image is never searched.
"""

import numpy as np

from ..._support.compiled import kernel
from .bits import ONE, Bits, bit, count, members
from .clique import find_clique

NONE_YET = 1 << 62


@kernel
def switched(positive: Bits, negative: Bits, root: int, among: Bits) -> Bits:
    """The edges that are positive once all signs at each enemy of `root` are flipped.

    Only the rows of the nodes in `among` are filled.
    """
    graph = np.empty((min(len(positive), 64 * len(among)), len(among)), np.uint64)
    for v in members(among):
        is_enemy = negative[root, v >> 6] & bit(v)
        for w in range(len(among)):
            across = ~negative[root, w] if is_enemy else negative[root, w]
            graph[v, w] = (positive[v, w] & ~across) | (negative[v, w] & across)
    return graph


@kernel
def neighbourhood(positive: Bits, negative: Bits, among: Bits, root: int) -> tuple[Bits, Bits]:
    """The root's clique problem: a graph, and the earlier neighbours that are its candidates.

    A `negative` with no rows stands for no negative edges.
    """
    width = (root >> 6) + 1
    candidates = np.empty(width, np.uint64)
    for w in range(width):
        enemies = negative[root, w] if len(negative) else np.uint64(0)
        candidates[w] = among[w] & (positive[root, w] | enemies)
    candidates[width - 1] &= bit(root) - ONE
    if not len(negative):
        return positive, candidates
    return switched(positive, negative, root, candidates), candidates


@kernel
def scan_roots(
    positive: Bits,
    negative: Bits,
    among: Bits,
    roots: np.ndarray,
    need: int,
    found_at: np.ndarray,
    stop: np.ndarray,
) -> tuple[int, Bits]:
    """The first of `roots` with a module of `need` nodes, and the module's other nodes.

    Threads share `found_at`, so that none goes on past a root where another has succeeded.
    """
    for root in roots:
        if stop[0] or found_at[0] < root:
            break
        graph, candidates = neighbourhood(positive, negative, among, root)
        if count(candidates) >= need - 1:
            found, clique = find_clique(graph, candidates, need - 1, stop)
            if found:
                found_at[0] = min(found_at[0], root)
                return root, clique
    return NONE_YET, among
