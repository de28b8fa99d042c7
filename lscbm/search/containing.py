"""Narrowing a search to the modules that hold given nodes.

A node can join the given ones only if it has a strong edge with each, and those edges agree on its
faction. Keep just these nodes, and the edges that fit their factions. Any module of that graph can
take the given nodes in, so its largest modules hold them, and the ordinary search does the rest.
"""

import numpy as np
from scipy import sparse

from ..network import Network, check_sigma
from ..options import SearchOptions
from .signed import SignedGraph, signed_graph, strong_signs


def graph_to_search(network: Network, options: SearchOptions) -> SignedGraph:
    """The signed graph at sigma, narrowed if the options ask for a module `containing` nodes."""
    check_sigma(network, options.sigma)
    sides = _sides(network, options) if options.containing else None
    return signed_graph(network, options.sigma, sides)


def with_given_nodes(
    network: Network, graph: SignedGraph, rows: list[int], options: SearchOptions
) -> list[int]:
    """A module of the narrowed graph with the given nodes added, or none if they form no module.

    A search that was cut short may have left them out. So may one that found only a lone node.
    """
    given = network.rows(options.containing).tolist()
    if len(given) > 1 and not graph.degrees[given[0]]:
        return []
    return sorted({*given, *(row for row in rows if graph.degrees[row])})


def _sides(network: Network, options: SearchOptions) -> np.ndarray:
    """1 for each node that can join the first given node's faction, -1 for the other, else 0."""
    given = network.rows(options.containing)
    weights = network.weights[given]
    signs = strong_signs(weights.toarray() if sparse.issparse(weights) else weights, options.sigma)
    signs[np.arange(len(given)), given] = 1  # each node is in its own faction
    # Each given node tells where the others belong, from the first given node's point of view.
    views = signs * signs[:, given[:1]]
    sides = views[0] * (views == views[0]).all(axis=0)
    return sides if sides[given].all() else np.zeros_like(sides)
