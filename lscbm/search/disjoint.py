"""A map of a network: its largest module, then the largest of the rest, and so on."""

import warnings
from dataclasses import replace

import numpy as np

from .._support.arguments import check_count
from ..module import Module
from ..network import NetworkLike, as_network
from ..options import SearchOptions
from .exact import solve
from .signed import signed_graph


def disjoint_modules(
    network: NetworkLike,
    sigma: float = 0.7,
    *,
    count: int = 10,
    time_limit: float | None = 60,
    min_size: int = 3,
    min_faction: int = 0,
) -> list[Module]:
    """Up to `count` modules that share no node, each the largest among the nodes then left.

    The first is `largest_module`'s. Where several modules tie, the one taken decides which nodes
    are left, so ties can change the later modules and even their sizes. Nor need the list cover
    as many nodes as some other choice of modules would.

    The list is shorter than `count` when no module is left, or, with a warning, when time ran out
    before another was found. `time_limit` is for each search; the other arguments are those of
    `largest_module`.

    Examples
    --------
    >>> weights = np.zeros((8, 8))
    >>> weights[:4, :4] = weights[4:7, 4:7] = 0.8
    >>> for module in disjoint_modules(weights):
    ...     print(module)
    Module of 4 nodes at sigma 0.7, proved largest
      faction A (4): 0, 1, 2, 3
    Module of 3 nodes at sigma 0.7, proved largest of the rest
      faction A (3): 4, 5, 6
    """
    options = SearchOptions.among(locals())
    check_count("count", count, least=1)
    network = as_network(network)
    graph = signed_graph(network, sigma)
    modules: list[Module] = []
    taken = np.zeros(network.n, dtype=bool)
    while len(modules) < count:
        module = solve(network, graph, options)
        if taken.all():
            break
        if not module:
            if not module.proved:
                message = f"time ran out before module {len(modules) + 1} was found; it may exist"
                warnings.warn(message, RuntimeWarning, stacklevel=2)
            break
        if module.size == 1:  # taken nodes lost only their edges, and a lone node needs none
            lone = (network.labels[taken.argmin()],)
            module = replace(module, members=lone, factions=(lone, ()))
        modules.append(replace(module, left_out=int(taken.sum())))
        rows = network.rows(module.members)
        taken[rows] = True
        graph = graph.without(rows)
    return modules
