"""Sets of nodes as arrays of 64-bit words, for the compiled kernels.

A graph is a matrix of such sets: row v holds the neighbours of v. The common neighbours of 64
nodes then cost one AND, and counting them one more instruction.
"""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from ..._support.compiled import kernel

Bits = np.ndarray
ONE = np.uint64(1)


def _popcount(_context: Any, word: Any) -> Any:
    """The number of set bits in a word."""
    return types.int64(types.uint64), lambda _c, builder, _s, args: builder.ctpop(args[0])


def _lowest(_context: Any, word: Any) -> Any:
    """The position of the lowest set bit in a word that is not zero."""

    def generate(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(types.boolean, True))

    return types.int64(types.uint64), generate


popcount: Any = intrinsic(_popcount)
lowest: Any = intrinsic(_lowest)


@kernel
def bit(v: int) -> Any:
    """Node v's bit within its word, which is word ``v >> 6``."""
    return ONE << np.uint64(v & 63)


@kernel
def count(nodes: Bits) -> int:
    """The size of a set."""
    total = 0
    for w in range(len(nodes)):
        total += popcount(nodes[w])
    return total


@kernel
def degree(graph: Bits, v: int, among: Bits) -> int:
    """How many neighbours v has in a set."""
    total = 0
    for w in range(len(among)):
        total += popcount(graph[v, w] & among[w])
    return total


@kernel
def first_stranger(graph: Bits, v: int, among: Bits, after: int) -> int:
    """The first node of a set, above `after` and other than v, with no edge to v; else -1."""
    for w in range(max(after, 0) >> 6, len(among)):
        word = among[w] & ~graph[v, w]
        while word:
            u = 64 * w + lowest(word)
            if u > after and u != v:
                return u
            word &= word - ONE
    return -1


@kernel
def members(nodes: Bits) -> np.ndarray:
    """A set as an array of its nodes, in order."""
    found = np.empty(count(nodes), np.int64)
    size = 0
    for w in range(len(nodes)):
        word = nodes[w]
        while word:
            found[size] = 64 * w + lowest(word)
            size += 1
            word &= word - ONE
    return found


@kernel
def induced(graph: Bits, nodes: np.ndarray) -> Bits:
    """The graph among `nodes`, renumbered in that order."""
    n = len(nodes)
    small = np.empty((n, (n + 63) >> 6), np.uint64)
    for i in range(n):
        v = nodes[i]
        for w in range(small.shape[1]):
            word = np.uint64(0)
            for j in range(64 * w, min(64 * w + 64, n)):
                u = np.uint64(nodes[np.uint64(j)])  # unsigned, so numba skips its test for j < 0
                edge = (graph[v, u >> np.uint64(6)] >> (u & np.uint64(63))) & ONE
                word |= edge << np.uint64(j & 63)
            small[i, w] = word
    return small
