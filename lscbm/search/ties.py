"""Every largest module, and the nodes that they all share.

The exact search's rules keep one best clique, not all of them. So ties are found by asking it
narrower questions: is there a clique of the same size with these nodes and without that one?
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice
from typing import Any

import numpy as np

from .._support.arguments import check_count
from .._support.words import counted
from ..module import Module
from ..network import NetworkLike, as_network
from ..options import SearchOptions
from ._kernels.bits import Bits, bit, members
from ._kernels.reductions import choose
from .containing import graph_to_search
from .exact import compile_kernels, solve
from .families import Family, families
from .signed import as_module, count_bits, unpack
from .threads import Stop, stoppable


@dataclass(frozen=True, repr=False)
class LargestModules(Sequence[Module]):
    """A sequence of distinct largest modules, the first being `largest_module`'s.

    Attributes
    ----------
    size : int
        The number of nodes in each.
    proved : bool
        Whether no larger module exists.
    complete : bool
        Whether these are all: neither the limit nor the time limit cut the list short.
    """

    modules: tuple[Module, ...]
    size: int
    proved: bool
    complete: bool
    _find_common: Callable[[], tuple[Any, ...] | None] = field(compare=False)

    @cached_property
    def common(self) -> tuple[Any, ...] | None:
        """The nodes in every largest module, listed or not; None if time runs out.

        For an incomplete list this takes a further search, with the same time limit.
        """
        return self._find_common() if self.proved else None

    def __len__(self) -> int:
        return len(self.modules)

    def __getitem__(self, index: Any) -> Any:
        return self.modules[index]

    def __repr__(self) -> str:
        if not self.proved:
            return f"Largest modules unknown: time ran out with {self.size} nodes the best found"
        how_many = "Exactly" if self.complete else "At least"
        terms = self[0].conditions if self.modules else ""
        return f"{how_many} {counted(len(self), 'largest module')} of {self.size} nodes{terms}"


def all_largest_modules(
    network: NetworkLike,
    sigma: float = 0.7,
    *,
    limit: int = 1000,
    time_limit: float | None = 60,
    min_size: int = 3,
    min_faction: int = 0,
    containing: Iterable[Any] = (),
) -> LargestModules:
    """The distinct node sets of the largest balanced modules, at most `limit` of them.

    ``limit=2`` is the quick way to ask whether there is a second one. The other arguments are
    those of `largest_module`.

    Examples
    --------
    >>> weights = [[0, 1, 1, -1], [1, 0, 1, -1], [1, 1, 0, 0], [-1, -1, 0, 0]]
    >>> ties = all_largest_modules(weights)
    >>> ties
    Exactly 2 largest modules of 3 nodes
    >>> ties.common
    (0, 1)
    """
    options = SearchOptions.among(locals())
    check_count("limit", limit, least=1)
    network = as_network(network)
    graph = graph_to_search(network, options)
    compile_kernels(min_faction > 0)
    started = time.monotonic()
    first = solve(network, graph, options)
    if not (first.proved and first.size > len(options.containing)):  # then nothing can tie with it
        modules = (first,) * bool(first)
        common: Callable[[], Any] = partial(tuple, first.members)
        return LargestModules(modules, first.size, first.proved, first.proved, common)
    rows = network.rows(first.members).tolist()
    all_families = partial(families, graph, rows, first.min_faction)
    named = partial(as_module, options=options, proved=True, upper_bound=first.size)

    def others(stop: Stop) -> list[Module]:
        found = (module for module in _modules(all_families(stop), stop) if module != rows)
        # Together with the first, this asks for one more than the limit. If that one exists, the
        # list is incomplete.
        return [named(network, graph, module) for module in islice(found, limit)]

    left = None if time_limit is None else max(0, time_limit - (time.monotonic() - started))
    rest, finished = stoppable(others, left)
    complete = finished and len(rest) < limit
    shared = set(first.members).intersection(*(module.members for module in rest))
    suspects = {row: node for row, node in zip(rows, first.members, strict=True) if node in shared}
    if complete:
        common = partial(tuple, list(suspects.values()))
    else:
        common = partial(_common_names, all_families, suspects, time_limit)
    return LargestModules((first, *rest[: limit - 1]), first.size, True, complete, common)


def _common_names(
    all_families: Callable[[Stop], Iterator[Family]],
    suspects: dict[int, Any],
    time_limit: float | None,
) -> tuple[Any, ...] | None:
    kept, finished = stoppable(
        lambda stop: _common(all_families(stop), set(suspects), stop), time_limit
    )
    return tuple(node for row, node in suspects.items() if row in kept) if finished else None


def _modules(all_families: Iterator[Family], stop: Stop) -> Iterator[list[int]]:
    for family in all_families:
        for clique in _cliques(family, stop):
            yield family.module(clique)


def _cliques(family: Family, stop: Stop) -> Iterator[Bits]:
    """Every clique of the family, by Lawler's partition.

    Any clique other than a known one keeps the known one's first few nodes and lacks the next.
    Each such case is a smaller problem of the same kind, and no two overlap.
    """
    graph = family.graph
    cases = [(family.among.copy(), np.zeros_like(family.among))]
    clique = family.clique
    while not stop[0]:
        among, chosen = cases.pop()
        yield chosen | clique
        for node in _contested(graph, among, clique):
            if not (among & ~clique).any():
                break
            among[node >> 6] ^= np.uint64(bit(node))
            cases.append((among.copy(), chosen.copy()))
            choose(graph, node, among, chosen)
        while cases:
            found, clique = family.complete(*cases[-1], stop)
            if found:
                break
            cases.pop()
        else:
            return


def _common(all_families: Iterator[Family], suspects: set[int], stop: Stop) -> set[int]:
    """Those rows of `suspects` that are in every largest module."""
    for family in all_families:
        among, chosen = family.among.copy(), np.zeros_like(family.among)
        suspects &= set(family.module(family.clique))
        if not len(family.quotas):  # swapping two nodes might break a quota
            suspects -= set(family.rows[_swappable(family.graph, among, family.clique)].tolist())
        for node in _contested(family.graph, among, family.clique):
            if family.rows[node] not in suspects:
                continue
            without = among.copy()
            without[node >> 6] ^= np.uint64(bit(node))
            found, other = family.complete(without, chosen, stop)
            if found:
                suspects -= set(family.rows[members(family.clique & ~chosen & ~other)].tolist())
            else:  # the node is in every clique of the family, so later searches can start with it
                choose(family.graph, node, among, chosen)
        if not suspects:
            break
    return suspects


def _contested(graph: Bits, among: Bits, clique: Bits) -> list[int]:
    """The clique's nodes that lack an edge to some node of `among`, and so could be replaced.

    A node with an edge to all the others is in every largest clique. The nodes that lack the most
    edges come first, because choosing one of them rules out the most candidates.
    """
    nodes = members(clique)
    strangers = count_bits(among & ~graph[nodes, : len(among)]) - 1
    order = np.argsort(-strangers, kind="stable")
    return nodes[order[strangers[order] > 0]].tolist()


def _swappable(graph: Bits, among: Bits, clique: Bits) -> np.ndarray:
    """The clique's nodes that an outsider can replace, having an edge to all the other nodes."""
    strangers = clique & ~graph[members(among & ~clique), : len(among)]
    return np.flatnonzero(unpack(np.bitwise_or.reduce(strangers[count_bits(strangers) == 1])))
