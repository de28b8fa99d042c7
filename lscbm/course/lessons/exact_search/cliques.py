"""Lesson 6's tools for a search on plain sets: easy to read, where `lscbm.search` is fast."""

from collections.abc import Mapping
from typing import Any

import networkx as nx

from ....balance import edge_signs
from ....errors import InputError
from ....network import NetworkLike, as_network

Neighbours = Mapping[Any, set[Any]]


def neighbour_sets(network: NetworkLike, sigma: float = 0.7) -> dict[Any, set[Any]]:
    """Each node's neighbours at `sigma`, in a network whose strong edges are all positive."""
    network = as_network(network)
    signs = edge_signs(network, sigma)
    if signs.min() < 0:
        raise InputError("this network has strong negative edges, so a clique need not be a module")
    graph, names = nx.from_scipy_sparse_array(signs), network.labels
    return {names[row]: {names[other] for other in graph[row]} for row in graph}


def drop_hopeless(neighbours: Neighbours, candidates: set[Any], need: int) -> set[Any]:
    """The candidates that the degree rule leaves in the running for a clique of `need`."""
    return rounds_of_dropping(neighbours, candidates, need)[-1]


def rounds_of_dropping(neighbours: Neighbours, candidates: set[Any], need: int) -> list[set[Any]]:
    """The candidates at the start, and after each round of the degree rule that drops any."""
    rounds = [set(candidates)]
    while True:
        left = rounds[-1]
        kept = {node for node in left if len(neighbours[node] & left) >= need - 1}
        if kept == left:
            return rounds
        rounds.append(kept)


def fewest_neighbours(neighbours: Neighbours, candidates: set[Any]) -> Any:
    """The candidate with the fewest neighbours among the candidates; of equals, the first."""
    return min(sorted(candidates), key=lambda node: len(neighbours[node] & candidates))
