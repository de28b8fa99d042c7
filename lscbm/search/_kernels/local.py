"""Quick ways to find a large module, so that the exact search starts with a size to beat."""

import numpy as np

from ..._support.compiled import kernel
from .bits import ONE, Bits, bit, lowest, members

NEVER = np.int32(2**31 - 1)


@kernel
def greedy_module(positive: Bits, negative: Bits, order: np.ndarray) -> Bits:
    """Go through the nodes in order, and take each one that fits those taken before."""
    module = np.zeros(positive.shape[1], np.uint64)
    fits_a, fits_b = module.copy(), module.copy()
    for v in order:
        fits_a[v >> 6] |= bit(v)
        fits_b[v >> 6] |= bit(v)
    for v in order:
        own, other = (fits_a, fits_b) if fits_a[v >> 6] & bit(v) else (fits_b, fits_a)
        if own[v >> 6] & bit(v):
            module[v >> 6] |= bit(v)
            for w in range(len(module)):
                own[w] &= positive[v, w]
                other[w] &= negative[v, w]
    return module


@kernel
def _count_strangers(graph: Bits, v: int, among: Bits, strangers: np.ndarray, step: int) -> None:
    for w in range(len(among)):
        word = among[w] & ~graph[v, w]
        for j in range(64):
            strangers[np.uint64(64 * w + j)] += step * np.int64((word >> np.uint64(j)) & ONE)


@kernel
def _next_in_line(strangers: np.ndarray, back_at: np.ndarray, move: np.int32) -> np.int64:
    """Of the nodes that may come back, the first with the fewest strangers and the longest wait.

    Three simple loops are faster than one with branches, because the compiler vectorises them.
    """
    fewest, earliest = NEVER, NEVER
    for u in range(len(strangers)):
        fewest = min(fewest, strangers[u] if back_at[u] <= move else NEVER)
    if fewest == NEVER:
        return np.int64(-1)
    for u in range(len(strangers)):
        earliest = min(earliest, back_at[u] if strangers[u] == fewest else NEVER)
    first = NEVER
    for u in range(len(strangers)):
        first = min(
            first, np.int32(u) if (strangers[u] == fewest) & (back_at[u] == earliest) else NEVER
        )
    return np.int64(first)


@kernel
def walk(graph: Bits, among: Bits, moves: int, stop: np.ndarray) -> Bits:
    """The largest clique met in `moves` moves within a set.

    A move brings in the outsider with the fewest strangers in the clique, and those strangers
    leave. Among equals the one that has waited longest goes first, and a node that has just left
    must sit out, so the walk crosses plateaus instead of circling. Nothing is random.
    """
    clique = np.zeros(len(among), np.uint64)
    best, size, best_size = clique.copy(), 0, 0
    strangers = np.zeros(64 * len(among), np.int32)
    back_at = np.full(64 * len(among), moves, np.int32)
    for v in members(among):
        back_at[v] = 0
    for move in range(moves):
        v = _next_in_line(strangers, back_at, np.int32(move))
        if stop[0]:
            break
        if v < 0:
            continue
        for w in range(len(among)):
            word = clique[w] & ~graph[v, w]
            clique[w] ^= word
            while word:
                u = 64 * w + lowest(word)
                word &= word - ONE
                _count_strangers(graph, u, among, strangers, np.int64(-1))
                back_at[u] = move + 3 + move % 11
                size -= 1
        _count_strangers(graph, v, among, strangers, np.int64(1))
        clique[v >> 6] |= bit(v)
        back_at[v] = moves
        size += 1
        if size > best_size:
            best, best_size = clique.copy(), size
    return best
