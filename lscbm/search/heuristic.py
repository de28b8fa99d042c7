"""MaxBalanceCore, the paper's heuristic, with the results of its MATLAB listing.

A set of nodes is a Python integer here: node v is in the set if bit v is 1.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from .._support.arguments import check_count
from ..module import Module
from ..network import NetworkLike, as_network
from ..options import SearchOptions
from .signed import SignedGraph, as_module, by_degree, degree_bound, signed_graph, unpack, words

Neighbours = Callable[[int], tuple[int, int]]  # a node's positive and negative neighbours
Stage = tuple[str, int, int]  # the name of a step, and factions A and B after it


@dataclass(frozen=True)
class Step:
    """Factions `a` (the seed's) and `b` after a `stage`: "seed", "split", "prune" or "grow"."""

    stage: str
    seed: Any
    a: tuple[Any, ...]
    b: tuple[Any, ...]


def max_balance_core(
    network: NetworkLike, sigma: float = 0.7, *, seeds: int = 100, min_size: int = 3
) -> Module:
    """A large balanced module, found by the paper's heuristic; never marked as proved.

    From each of the `seeds` nodes of highest degree, it splits the neighbours by sign, prunes all
    that are in any conflict, and grows what is left in node order. The first largest result wins.

    Examples
    --------
    >>> from lscbm import planted_network
    >>> network = planted_network(100, 10, 20, rng=0)  # simulated
    >>> max_balance_core(network).members == network.members
    True

    References
    ----------
    H. Qing and X. Xu, "Finding Core Balanced Modules in Statistically Validated Stock Networks".
    """
    check_count("min_size", min_size, least=1)
    network = as_network(network)
    graph = signed_graph(network, sigma)
    nodes = heuristic_nodes(graph, seeds)
    nodes = nodes if len(nodes) >= min_size else []
    options = SearchOptions(sigma=sigma)
    return as_module(network, graph, nodes, options, proved=False, upper_bound=degree_bound(graph))


def max_balance_core_steps(
    network: NetworkLike, sigma: float = 0.7, *, seeds: int = 100
) -> Iterator[Step]:
    """Yield what `max_balance_core` does, seed after seed, with one "grow" step a node.

    Examples
    --------
    >>> weights = [[0, 1, -1], [1, 0, -1], [-1, -1, 0]]
    >>> [(step.stage, step.a, step.b) for step in max_balance_core_steps(weights, seeds=1)]
    [('seed', (0,), ()), ('split', (0, 1), (2,)), ('prune', (0, 1), (2,))]
    """
    network = as_network(network)
    names = network.labels
    for seed, stages in _runs(signed_graph(network, sigma), seeds):
        for stage, *factions in stages:
            a, b = (tuple(names[node] for node in _members(side)) for side in factions)
            yield Step(stage, names[seed], a, b)


def heuristic_nodes(graph: SignedGraph, seeds: int = 100) -> list[int]:
    """The rows of the first largest module that any seed leads to."""
    best = 0
    for seed, stages in _runs(graph, seeds):
        if graph.degrees[seed] < best.bit_count():
            break  # this seed has too few neighbours to do better, and later seeds have no more
        for _, a, b in stages:  # noqa: B007 (only the last stage matters)
            pass
        if (a | b).bit_count() > best.bit_count():
            best = a | b
    return _members(best).tolist()


def _runs(graph: SignedGraph, seeds: int) -> Iterator[tuple[int, Iterator[Stage]]]:
    check_count("seeds", seeds, least=1)
    degrees = graph.degrees

    @lru_cache(maxsize=2**30 // max(len(degrees), 1))  # at most 256 MB of rows
    def neighbours(node: int) -> tuple[int, int]:
        plus, minus = (int.from_bytes(bits.tobytes(), "little") for bits in graph.neighbours(node))
        return plus, minus

    for seed in by_degree(graph)[:seeds].tolist():
        if degrees[seed]:
            yield seed, _stages(seed, neighbours, degrees)


def _stages(seed: int, neighbours: Neighbours, degrees: np.ndarray) -> Iterator[Stage]:
    yield "seed", 1 << seed, 0

    friends, enemies = neighbours(seed)
    a, b = friends | 1 << seed, enemies
    yield "split", a, b

    a, b = _agreeing(a, neighbours, degrees), _agreeing(b, neighbours, degrees)
    # The listing judges both factions before it removes from either; the pseudocode takes turns.
    a, b = _opposing(a, b, neighbours), _opposing(b, a, neighbours)
    yield "prune", a, b

    may_join_a, may_join_b = friends, enemies
    for node in _members(a).tolist():
        plus, minus = neighbours(node)
        may_join_a, may_join_b = may_join_a & plus, may_join_b & minus
    for node in _members(b).tolist():
        plus, minus = neighbours(node)
        may_join_a, may_join_b = may_join_a & minus, may_join_b & plus
    while candidates := may_join_a | may_join_b:
        first = candidates & -candidates  # the lowest set bit
        plus, minus = neighbours(first.bit_length() - 1)
        if first & may_join_a:
            a, may_join_a, may_join_b = a | first, may_join_a & plus, may_join_b & minus
        else:
            b, may_join_a, may_join_b = b | first, may_join_a & minus, may_join_b & plus
        yield "grow", a, b


def _agreeing(faction: int, neighbours: Neighbours, degrees: np.ndarray) -> int:
    """The members with a positive edge to every other member."""
    nodes = _members(faction)
    nodes = nodes[degrees[nodes] >= len(nodes) - 1]  # the others have too few edges
    return sum(
        1 << node for node in nodes.tolist() if faction & neighbours(node)[0] == faction ^ 1 << node
    )


def _opposing(faction: int, other: int, neighbours: Neighbours) -> int:
    """The members with a negative edge to everyone in the other faction."""
    if not other:
        return faction
    nodes = _members(faction).tolist()
    return sum(1 << node for node in nodes if other & neighbours(node)[1] == other)


def _members(nodes: int) -> np.ndarray:
    raw = nodes.to_bytes(8 * words(nodes.bit_length()), "little")
    return np.flatnonzero(unpack(np.frombuffer(raw, dtype=np.uint64)))
