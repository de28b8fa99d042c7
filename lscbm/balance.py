"""Structural balance, checked straight from the definitions. The searches use none of this."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from .module import ordered_factions
from .network import Network, NetworkLike, as_network, check_sigma, check_unique


@dataclass(frozen=True)
class Split:
    """Harary's alternative: two `factions`, or a `witness` that there are none.

    The witness is a cycle, as a tuple of nodes, with an odd number of negative edges.
    """

    factions: tuple[tuple[Any, ...], tuple[Any, ...]] | None
    witness: tuple[Any, ...] | None

    @property
    def balanced(self) -> bool:
        """Whether the two factions exist."""
        return self.witness is None


def is_balanced_module(
    network: NetworkLike, members: Iterable[Any], sigma: float = 0.7, *, min_size: int = 3
) -> bool:
    """Whether `members` satisfy the paper's Definition 1.

    Every pair must have |weight| >= sigma, and every triangle a positive product of weights.
    The theorems also ask for three nodes, which `min_size` can change.

    Examples
    --------
    >>> weights = [[1, 0.8, -0.7], [0.8, 1, -0.9], [-0.7, -0.9, 1]]
    >>> is_balanced_module(weights, [0, 1, 2]), is_balanced_module(weights, [0, 1, 2], sigma=0.8)
    (True, False)
    """
    network, members = as_network(network), list(members)
    check_sigma(network, sigma)
    check_unique(members)
    weights = network.stored_weights(members)
    signs = (weights >= float(sigma)).astype(np.int8) - (weights <= -float(sigma))
    np.fill_diagonal(signs, 1)
    if len(members) < min_size or not signs.all():
        return False
    # The triangles through the first member settle all others: the sign of ijk is the product
    # of the signs of 0ij, 0jk and 0ik, in which each edge at 0 appears twice.
    return bool((signs[:1].T * signs * signs[:1] > 0).all())


def triangle_census(network: NetworkLike, sigma: float | None = None) -> dict[str, int]:
    """Count the triangles of each kind; "+++" and "+--" are the balanced ones.

    Only edges with |weight| >= sigma count, or all edges if `sigma` is None.

    Examples
    --------
    >>> triangle_census([[0, 1, -1], [1, 0, -1], [-1, -1, 0]])
    {'+++': 0, '++-': 0, '+--': 1, '---': 0}
    """
    signs = edge_signs(as_network(network), sigma)
    if signs.nnz > signs.shape[0] ** 2 / 50:  # dense products are then far faster
        signs = signs.toarray()
    plus, minus = (signs > 0).astype(np.float32), (signs < 0).astype(np.float32)

    def closed(paths: Any, last_edge: Any) -> int:
        return int((paths * last_edge).astype(np.int64).sum())

    two_plus, two_minus = plus @ plus, minus @ minus
    return {
        "+++": closed(two_plus, plus) // 6,
        "++-": closed(two_plus, minus) // 2,
        "+--": closed(two_minus, plus) // 2,
        "---": closed(two_minus, minus) // 6,
    }


def two_factions(network: NetworkLike, sigma: float | None = None) -> Split:
    """Split all nodes in two, positive edges inside and negative across, or show why not.

    Only edges with |weight| >= sigma count, or all edges if `sigma` is None. Pairs may be unlinked.

    Examples
    --------
    >>> two_factions([[0, 1, -1], [1, 0, -1], [-1, -1, 0]]).factions
    ((0, 1), (2,))
    >>> two_factions([[0, 1, 1], [1, 0, -1], [1, -1, 0]]).witness
    (1, 0, 2)

    References
    ----------
    F. Harary, "On the notion of balance of a signed graph", 1953.
    """
    network = as_network(network)
    signs = edge_signs(network, sigma)
    side, parent = np.zeros(network.n, dtype=np.int8), np.full(network.n, -1)
    for start in range(network.n):
        if side[start]:
            continue
        side[start], queue = 1, deque([start])
        while queue:
            node = queue.popleft()
            row = slice(signs.indptr[node], signs.indptr[node + 1])
            neighbours, wanted = signs.indices[row], side[node] * signs.data[row]
            clashes = neighbours[side[neighbours] == -wanted]
            if len(clashes):
                cycle = _cycle(parent, node, clashes[0])
                return Split(None, tuple(network.labels[row] for row in cycle))
            new = neighbours[side[neighbours] == 0]
            side[neighbours], parent[new] = wanted, node
            queue.extend(new)
    one, other = np.flatnonzero(side > 0).tolist(), np.flatnonzero(side < 0).tolist()
    return Split(ordered_factions(network.labels, one, other), None)


def edge_signs(network: Network, sigma: float | None) -> Any:
    """The signs of the edges with |weight| >= sigma (all, if None) as a sparse matrix."""
    weights = network.weights
    if sigma is None:
        if network.floor:
            network.warn_of_floor("this answer is about the stronger edges alone; give sigma")
        plus, minus = weights > 0, weights < 0
    else:
        check_sigma(network, sigma)
        plus, minus = weights >= float(sigma), weights <= -float(sigma)
    upper = sparse.triu(plus.astype(np.int8) - minus.astype(np.int8), k=1)
    return sparse.csr_array(upper + upper.T)


def _cycle(parent: np.ndarray, u: int, v: int) -> list[int]:
    """The cycle that the edge from u to v closes in a breadth-first tree."""
    up, down = [u], [v]
    while parent[up[-1]] >= 0:
        up.append(parent[up[-1]])
    while down[-1] not in up:
        down.append(parent[down[-1]])
    return up[: up.index(down[-1])] + down[::-1]
