"""The largest modules, sorted into families that are each one clique problem."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from ._kernels.bits import Bits, count, members
from ._kernels.clique import find_clique
from ._kernels.factions import faction_quotas
from ._kernels.quotas import find_clique_with_quotas
from ._kernels.roots import neighbourhood
from .pieces import core_piece, next_module, outer_pieces
from .signed import SignedGraph, count_bits, pack
from .threads import Stop


@dataclass(frozen=True)
class Family:
    """The largest modules that consist of the rows `fixed` and a clique of the nodes in `among`.

    `clique` is one such clique, and the others have the same size. `rows` gives the row of the
    network for each node of `graph`.

    Each such clique holds at least ``quotas[i]`` nodes of the set ``groups[i]``, if there are any.
    """

    rows: np.ndarray
    fixed: list[int]
    graph: Bits
    among: Bits
    clique: Bits
    groups: Bits
    quotas: np.ndarray

    def module(self, clique: Bits) -> list[int]:
        """The rows of the module that one of the family's cliques stands for."""
        return sorted(self.fixed + self.rows[members(clique)].tolist())

    def complete(self, among: Bits, chosen: Bits, stop: Stop) -> tuple[bool, Bits]:
        """Try to extend `chosen` to one of the family's cliques with nodes of `among`.

        It returns whether that is possible, and the nodes to add.
        """
        missing = count(self.clique) - count(chosen)
        if not len(self.quotas):
            return find_clique(self.graph, among, missing, stop)
        lacking = self.quotas - count_bits(self.groups & chosen)
        return find_clique_with_quotas(self.graph, among, missing, self.groups, lacking, stop)

    def with_quota(self, rows: list[int], quota: int) -> "Family":
        """The part of this family whose modules hold at least `quota` of these rows."""
        group = pack(np.isin(self.rows, rows))[: len(self.among)]
        quota -= len(set(self.fixed).intersection(rows))
        groups, quotas = np.vstack([self.groups, group]), np.append(self.quotas, quota)
        return replace(self, groups=groups, quotas=quotas)


def families(
    graph: SignedGraph, known: list[int], min_faction: int, stop: Stop
) -> Iterator[Family]:
    """Sort the largest modules into families, each into exactly one. `known` is one of them."""
    size = len(known)
    pieces = chain(
        [core_piece(graph, size, min_faction)[0]], outer_pieces(graph, size, min_faction)
    )
    for number, piece in enumerate(pieces):
        if stop[0]:
            return
        piece, start = piece.for_size(size), piece.first_root
        clique = pack(np.isin(piece.rows, known))
        if number == 0 and not piece.signed and count(clique) == size:
            yield Family(
                piece.rows, [], piece.positive, piece.everyone, clique, *_no_quotas(clique)
            )
            continue
        edges = piece.positive, piece.negative
        while found := next_module(piece, piece.everyone, start, size, stop):
            root, others = found
            local, among = neighbourhood(*edges, piece.everyone, root)
            clique = pack(np.isin(np.arange(root + 1), others))
            quotas = (
                faction_quotas(*edges, root, min_faction) if min_faction else _no_quotas(clique)
            )
            yield Family(piece.rows, [int(piece.rows[root])], local, among, clique, *quotas)
            start = root + 1


def _no_quotas(nodes: Bits) -> tuple[Bits, np.ndarray]:
    """The `groups` and `quotas` of a family that has no quota to meet."""
    return np.zeros((0, len(nodes)), np.uint64), np.zeros(0, np.int64)
