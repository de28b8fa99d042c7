"""Rules that shrink the search for a clique of `need` nodes without branching.

Call two nodes strangers if they share no edge. A clique is what remains once one node of each
pair of strangers is removed, so these are the classical rules for vertex cover. Each moves nodes
from `candidates` to `chosen`, or drops them, and keeps at least one clique of the size wanted.
"""

import numpy as np

from ..._support.compiled import kernel
from .bits import ONE, Bits, bit, count, degree, first_stranger, lowest, members


@kernel
def choose(graph: Bits, v: int, candidates: Bits, chosen: Bits) -> None:
    """Put v in the clique; only its neighbours remain candidates."""
    chosen[v >> 6] |= bit(v)
    for w in range(len(candidates)):
        candidates[w] &= graph[v, w]


@kernel
def apply_degree_rules(graph: Bits, candidates: Bits, chosen: Bits, need: int) -> int:
    """Apply the rules until none fits, and return a candidate with the fewest neighbours.

    A node with too few neighbours is dropped. A node is chosen if it has at most one stranger, or
    two that are strangers to each other: a clique holds at most one of them, and can swap it out.
    """
    size, missing = count(candidates), need - count(chosen)
    before, weakest = -1, -1
    while size != before and size >= missing:
        before, fewest = size, size
        nodes = members(candidates)
        for i in range(len(nodes) - 1, -1, -1):  # the weak nodes come last: drop them first
            v = nodes[i]
            if size < missing or not candidates[v >> 6] & bit(v):
                continue
            neighbours = degree(graph, v, candidates)
            strangers = size - 1 - neighbours
            if neighbours < missing - 1:
                candidates[v >> 6] ^= bit(v)
                size -= 1
                continue
            safe = strangers <= 1
            if strangers == 2:
                one = first_stranger(graph, v, candidates, np.int64(-1))
                other = first_stranger(graph, v, candidates, one)
                safe = not graph[one, other >> 6] & bit(other)
            if safe:
                choose(graph, v, candidates, chosen)
                size, missing = neighbours, missing - 1
            elif neighbours < fewest:
                fewest, weakest = neighbours, v
    return weakest


@kernel
def apply_crown_rule(graph: Bits, candidates: Bits, chosen: Bits, need: int) -> bool:
    """Match candidates to strangers. Return False if that shows `need` to be out of reach.

    Each node points to at most one stranger and is pointed to by at most one. With m pointers, a
    clique must give up m / 2 nodes. If some nodes cannot be matched, they and their rivals for the
    same strangers form a crown: a clique that outnumbers its strangers, and so is safe to choose
    (Nemhauser and Trotter, 1975).
    """
    nodes = members(candidates)
    enough = 2 * (len(nodes) + count(chosen) - need) + 1
    target = np.full(len(graph), -1, np.int64)
    source = np.full(len(graph), -1, np.int64)
    unseen, matched = candidates.copy(), 0
    for v in nodes:
        u = first_stranger(graph, v, unseen, np.int64(-1))
        if u >= 0:
            unseen[u >> 6] ^= bit(u)
            target[v], source[u] = u, v
            matched += 1

    # Grow a tree from each unmatched node; a path to a free stranger adds one pointer.
    queue = np.empty(len(nodes), np.int64)
    via = np.empty(len(graph), np.int64)
    before = -1
    while before < matched < enough:
        before, unseen = matched, candidates.copy()
        for root in nodes:
            if target[root] >= 0:
                continue
            queue[0], head, tail, end = root, 0, 1, -1
            while head < tail and end < 0:
                v = queue[head]
                head += 1
                for w in range(len(unseen)):
                    word = unseen[w] & ~graph[v, w]
                    while word and end < 0:
                        u = 64 * w + lowest(word)
                        word &= word - ONE
                        if u != v:
                            unseen[w] ^= bit(u)
                            via[u] = v
                            if source[u] < 0:
                                end = u
                            else:
                                queue[tail] = source[u]
                                tail += 1
            matched += end >= 0
            while end >= 0:
                v = via[end]
                source[end] = v
                target[v], end = end, target[v]
    if matched >= enough:
        return False

    # The last round found no path, so its trees hold everything within the unmatched nodes' reach.
    for v in nodes:
        u = target[v]
        in_tree = u < 0 or not unseen[u >> 6] & bit(u)
        if in_tree and unseen[v >> 6] & bit(v):
            choose(graph, v, candidates, chosen)
    return True
