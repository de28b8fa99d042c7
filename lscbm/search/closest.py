"""Among tied modules, one that is most like a given set of nodes."""

import warnings
from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np

from ..module import Module
from ..network import Network, as_network
from ..options import SearchOptions
from ._kernels.quotas import clique_members
from .containing import graph_to_search
from .exact import compile_kernels, solve
from .families import families
from .signed import SignedGraph, signed_graph
from .threads import Stop, stoppable


def closest_module(network: Network, options: SearchOptions, like: Iterable[Any]) -> Module:
    """Of the largest modules, one that holds the most of the nodes named in `like`."""
    graph = graph_to_search(network, options)
    wanted = network.rows(set(like).intersection(network.labels)).tolist()

    def choose(known: list[int], stop: Stop) -> list[int]:
        rows = closest_tie(graph, known, wanted, int(options.min_faction), stop)
        if stop[0]:
            message = "time ran out while choosing among tied modules; another may be closer"
            warnings.warn(message, RuntimeWarning, stacklevel=1)
        return rows

    return solve(network, graph, options, choose_tie=choose)


@cache
def compile_closest(factions: bool) -> None:
    """Compile the kernels of the search, and also those that choose among ties."""
    compile_kernels(factions)
    path = signed_graph(as_network(np.eye(3, k=1) + np.eye(3, k=-1)), 1)
    stoppable(lambda stop: closest_tie(path, [0, 1], [1, 2], 0, stop), None)


def closest_tie(
    graph: SignedGraph, known: list[int], wanted: list[int], min_faction: int, stop: Stop
) -> list[int]:
    """The rows of the largest module that shares the most rows with `wanted`.

    `known` is any largest module. There can be millions of ties, so they are not listed. Instead,
    each family is asked for a module that shares one more row than the best so far.
    """
    best, shared = known, len(set(known).intersection(wanted))
    ceiling = min(len(known), int((graph.degrees[wanted] >= len(known) - 1).sum()))
    if shared == ceiling:
        return best
    for family in families(graph, known, min_faction, stop):
        # Most nodes are in no largest module. Leaving them out makes the searches below quick.
        among = clique_members(family.graph, family.among, family.clique, stop)
        nobody = np.zeros_like(among)
        while True:
            closer = family.with_quota(wanted, shared + 1)
            found, clique = closer.complete(among, nobody, stop)
            if not found:
                break
            best = family.module(clique)
            shared = len(set(best).intersection(wanted))
        if shared == ceiling:
            break
    return best
