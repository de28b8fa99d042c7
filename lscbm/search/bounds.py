"""Upper bounds on the size of a module."""

import numpy as np

from ._kernels.bits import Bits, induced
from ._kernels.colouring import colour_greedily
from ._kernels.order import peel
from .signed import BitGraph, SignedGraph, count_bits, degree_bound, pack


def two_faction_bound(negative: Bits) -> int:
    """An upper bound on the size of a module with two factions.

    Every node has a negative edge to the whole of the other faction. So the two factions together
    are no larger than the two highest counts of negative edges.
    """
    return int(np.sort(count_bits(negative))[-2:].sum())


def upper_bound(graph: SignedGraph, min_faction: int = 0) -> int:
    """A bound on the modules that meet `min_faction`, for a search that was cut short."""
    if not isinstance(graph, BitGraph):
        earlier = np.diff(graph.earlier_edges().indptr)
        return min(degree_bound(graph), int(earlier.max(initial=0)) + 1)
    faction = _colours(graph.positive)
    if not graph.negative.any():
        return 0 if min_faction else faction
    two_factions = min(2 * faction, two_faction_bound(graph.negative))
    by_faction = two_factions if min_faction else max(faction, two_factions)
    return min(by_faction, _colours(graph.positive | graph.negative))


def _colours(graph: Bits) -> int:
    """The number of colours in a greedy colouring, which no clique exceeds."""
    n = len(graph)
    everyone = pack(np.ones(n, dtype=bool))
    return n - colour_greedily(
        induced(graph, peel(graph, everyone)[0]), everyone, n, everyone.copy()
    )
