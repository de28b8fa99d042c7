"""Cliques that must take a quota of nodes from each of some groups, such as the two factions.

The rules of the plain search swap one node for another, which can break a quota. So that search
is run without the quotas. If it finds no clique, none meets the quotas either. If its clique has
too few nodes of a group, any answer must hold some other node of that group, and we branch on it.
"""

import numpy as np

from ..._support.compiled import kernel
from .bits import Bits, bit, count, degree, members
from .clique import find_clique
from .colouring import colour_greedily
from .reductions import choose


@kernel
def apply_quota_rules(
    graph: Bits, candidates: Bits, chosen: Bits, need: int, groups: Bits, quotas: np.ndarray
) -> bool:
    """Drop candidates with too few neighbours, in all or in a group. Return False if hopeless."""
    missing = need - count(chosen)
    pool, scratch = candidates.copy(), candidates.copy()
    size, before = count(candidates), -1
    while size != before:
        before = size
        for group in range(len(groups)):
            lacking = quotas[group] - degree(groups, group, chosen)
            if lacking <= 0:
                continue
            for w in range(len(pool)):
                pool[w] = candidates[w] & groups[group, w]
            if count(pool) < lacking:
                return False
            for v in members(candidates):
                is_inside = pool[v >> 6] & bit(v) != 0
                if degree(graph, v, pool) + is_inside < lacking:
                    candidates[v >> 6] ^= bit(v)
                    pool[v >> 6] &= ~bit(v)
            if colour_greedily(graph, pool, lacking, scratch) > 0:
                return False
        if count(candidates) < missing:
            return False
        for v in members(candidates):
            if degree(graph, v, candidates) + 1 < missing:
                candidates[v >> 6] ^= bit(v)
        size = count(candidates)
    return True


@kernel
def find_clique_with_quotas(
    graph: Bits, among: Bits, need: int, groups: Bits, quotas: np.ndarray, stop: np.ndarray
) -> tuple[bool, Bits]:
    """As `find_clique`, for a clique with at least ``quotas[i]`` nodes of the set ``groups[i]``."""
    width = len(among)
    # With each case goes a clique that is large enough, or an empty set if none is known yet.
    stack = [(among.copy(), np.zeros(width, np.uint64), np.zeros(width, np.uint64))]
    while stack and not stop[0]:
        candidates, chosen, clique = stack.pop()
        if not apply_quota_rules(graph, candidates, chosen, need, groups, quotas):
            continue
        if not count(clique):
            found, clique = find_clique(graph, candidates, need - count(chosen), stop)
            if not found:
                continue
            for w in range(width):
                clique[w] |= chosen[w]
        short, shortfall = -1, 0
        for group in range(len(groups)):
            if quotas[group] - degree(groups, group, clique) > shortfall:
                short, shortfall = group, quotas[group] - degree(groups, group, clique)
        if short < 0:
            return True, clique
        weakest, fewest = np.int64(-1), len(graph)
        for v in members(candidates):
            if groups[short, v >> 6] & ~clique[v >> 6] & bit(v):
                neighbours = degree(graph, v, candidates)
                if neighbours <= fewest:
                    weakest, fewest = v, neighbours
        if weakest >= 0:
            candidates[weakest >> 6] ^= bit(weakest)
            stack.append((candidates.copy(), chosen.copy(), clique))
            choose(graph, weakest, candidates, chosen)
            stack.append((candidates, chosen, np.zeros(width, np.uint64)))
    return False, among


@kernel
def clique_members(graph: Bits, among: Bits, known: Bits, stop: np.ndarray) -> Bits:
    """The nodes of a set that are in some clique as large as the `known` one."""
    left, seen = among.copy(), known.copy()
    for v in members(among)[::-1]:  # the weak nodes come last: without them the rest is quicker
        if stop[0]:
            break
        if not seen[v >> 6] & bit(v):
            candidates, chosen = left.copy(), np.zeros(len(among), np.uint64)
            choose(graph, v, candidates, chosen)
            found, clique = find_clique(graph, candidates, count(known) - 1, stop)
            if found:
                for w in range(len(seen)):
                    seen[w] |= clique[w] | chosen[w]
            else:
                left[v >> 6] ^= bit(v)
    return left
