"""Degeneracy order: peel off the node with the fewest neighbours, again and again."""

import numpy as np

from ..._support.compiled import kernel
from .bits import ONE, Bits, bit, degree, lowest, members


@kernel
def peel(graph: Bits, among: Bits) -> tuple[np.ndarray, np.ndarray]:
    """The nodes of a set, last peeled first, and how many earlier neighbours each one has.

    The dense core of the graph comes first. A clique whose last node has d earlier neighbours
    has at most d + 1 nodes.
    """
    left, order = among.copy(), members(among)
    place = np.empty(len(graph), np.uint32)
    degrees = np.empty(len(order), np.int32)
    for i in range(len(order)):
        place[order[i]], degrees[i] = i, degree(graph, order[i], left)
    for last in range(len(order) - 1, -1, -1):
        fewest = degrees[last]
        for i in range(last):
            fewest = min(fewest, degrees[i])
        i = last
        while degrees[i] != fewest:
            i -= 1
        v = order[i]
        order[i], degrees[i], place[order[last]] = order[last], degrees[last], i
        order[last], degrees[last] = v, fewest
        left[v >> 6] &= ~bit(v)
        for w in range(len(left)):
            word = graph[v, w] & left[w]
            while word:
                degrees[place[np.uint64(64 * w + lowest(word))]] -= 1
                word &= word - ONE
    return order, degrees
