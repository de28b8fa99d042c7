"""Branch and bound by colouring: quick steps, for graphs whose cliques are small.

Nodes of one colour share no edge, so a clique takes at most one of each. If `need - 1` colours
cover some nodes, a clique of `need` nodes must contain one of the others: branch on those alone.
"""

import numpy as np

from ..._support.compiled import kernel
from .bits import ONE, Bits, bit, lowest


@kernel
def colour_greedily(graph: Bits, uncoloured: Bits, colours: int, free: Bits) -> int:
    """Colour nodes greedily, take them out of `uncoloured`, and count the colours left over.

    `free` is scratch space.
    """
    width, start = len(uncoloured), 0
    while colours > 0:
        while start < width and not uncoloured[start]:
            start += 1
        if start == width:
            break
        for w in range(start, width):
            free[w] = uncoloured[w]
        for w in range(start, width):
            word = free[w]
            while word:
                v = np.uint64(64 * w + lowest(word))
                uncoloured[w] ^= word & -word
                word &= (word - ONE) & ~graph[v, w]
                for later in range(w + 1, width):
                    free[np.uint64(later)] &= ~graph[v, np.uint64(later)]
        colours -= 1
    return colours


@kernel
def colour_search(graph: Bits, need: int, stop: np.ndarray) -> np.ndarray:
    """The nodes of a clique of `need` nodes, or none if the graph has no such clique."""
    width = graph.shape[1]
    path = np.empty(need, np.int64)  # the clique so far
    candidates = np.empty((need, width), np.uint64)  # at each depth, who fits the path
    branches = np.empty((need, width), np.uint64)  # and which of them are still to be tried
    uncoloured, free = np.zeros(width, np.uint64), np.zeros(width, np.uint64)
    for v in range(len(graph)):
        uncoloured[v >> 6] |= bit(v)
    depth = 0
    while depth < need and not stop[0]:
        for w in range(width):
            candidates[depth, w] = uncoloured[w]
        colour_greedily(graph, uncoloured, need - depth - 1, free)
        for w in range(width):
            branches[depth, w] = uncoloured[w]
        w = 0
        while not branches[depth, w]:  # find the next branch, backing up where there is none
            w += 1
            if w == width:
                if depth == 0:
                    return path[:0]
                depth, w = depth - 1, 0
        v = path[depth] = 64 * w + lowest(branches[depth, w])
        branches[depth, w] ^= bit(v)
        # Branches still to come are left out: they will meet v when their own turn comes.
        for w in range(width):
            uncoloured[w] = candidates[depth, w] & ~branches[depth, w] & graph[v, w]
        depth += 1
    return path if depth == need else path[:0]
