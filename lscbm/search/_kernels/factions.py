"""The steps of the search that change when both factions must have `min_faction` nodes."""

import numpy as np

from ..._support.compiled import kernel
from .bits import Bits, bit, count, degree, members
from .quotas import find_clique_with_quotas
from .roots import NONE_YET, neighbourhood


@kernel
def faction_core(positive: Bits, negative: Bits, among: Bits, need: int, min_faction: int) -> Bits:
    """Drop nodes with too few positive or negative edges for such a module, until none is left."""
    core, unsure = among.copy(), among.copy()
    while count(unsure):
        for v in members(unsure):
            unsure[v >> 6] ^= bit(v)
            friends, enemies = degree(positive, v, core), degree(negative, v, core)
            if min(friends + 1, enemies) < min_faction or friends + enemies + 1 < need:
                core[v >> 6] ^= bit(v)
                for w in range(len(core)):
                    unsure[w] |= core[w] & (positive[v, w] | negative[v, w])
    return core


@kernel
def faction_quotas(
    positive: Bits, negative: Bits, root: int, min_faction: int
) -> tuple[Bits, np.ndarray]:
    """The root's friends and its enemies, and how many of each its module must hold."""
    groups, quotas = np.empty((2, (root >> 6) + 1), np.uint64), np.empty(2, np.int64)
    for w in range(groups.shape[1]):
        groups[0, w], groups[1, w] = positive[root, w], negative[root, w]
    quotas[0], quotas[1] = min_faction - 1, min_faction
    return groups, quotas


@kernel
def scan_roots_for_factions(
    positive: Bits,
    negative: Bits,
    among: Bits,
    roots: np.ndarray,
    need: int,
    found_at: np.ndarray,
    stop: np.ndarray,
    min_faction: int,
) -> tuple[int, Bits]:
    """As `scan_roots`, for modules with two such factions."""
    for root in roots:
        if stop[0] or found_at[0] < root:
            break
        graph, candidates = neighbourhood(positive, negative, among, root)
        groups, quotas = faction_quotas(positive, negative, root, min_faction)
        found, clique = find_clique_with_quotas(graph, candidates, need - 1, groups, quotas, stop)
        if found:
            found_at[0] = min(found_at[0], root)
            return root, clique
    return NONE_YET, among
