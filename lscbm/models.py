"""The paper's simulated networks (Definition 2 and section 4.1.1)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ._support.arguments import check_count, check_fraction
from .errors import InputError
from .module import ordered_factions
from .network import Network, check_dense_size

Seed = int | np.random.SeedSequence | np.random.Generator | None


@dataclass(frozen=True, eq=False, repr=False)
class PlantedNetwork(Network):
    """A simulated `Network` that knows the `factions` and `members` of its planted module."""

    factions: tuple[tuple[int, ...], tuple[int, ...]] = ((), ())

    @property
    def members(self) -> tuple[int, ...]:
        """The planted nodes, in order."""
        return tuple(sorted(self.factions[0] + self.factions[1]))


def random_signed_graph(n: int, alpha: float, beta: float, rng: Seed = None) -> Network:
    """Simulate G(n, alpha, beta): each pair is +1 with chance alpha, -1 with chance beta, else 0.

    Examples
    --------
    >>> graph = random_signed_graph(1000, 0.6, 0.3, rng=0)
    >>> round(graph.statistics.xi_pos, 2), round(graph.statistics.xi_neg, 2)
    (0.6, 0.3)
    """
    check_count("n", n, least=1)
    check_chances(alpha, beta)
    generator = _generator(rng)

    def signs(shape: tuple[int, int]) -> np.ndarray:
        draws = generator.random(shape)
        return (draws < alpha).view(np.int8) - (draws >= max(alpha, 1 - beta)).view(np.int8)

    return Network(_symmetric_matrix(n, np.int8, signs), tuple(range(n)))


def planted_network(
    n: int, n_a: int, n_b: int, rng: Seed = None, *, sigma: float = 0.7
) -> PlantedNetwork:
    """Simulate a network whose only strong edges form one module, at random positions.

    The factions have `n_a` and `n_b` nodes, with weight +1 inside and -1 across. Any other pair is
    0 with chance 0.3, and otherwise uniform strictly between -sigma and sigma. Weights are 32-bit.

    Examples
    --------
    >>> [len(faction) for faction in planted_network(100, 10, 20, rng=0).factions]
    [20, 10]
    """
    check_count("n", n, least=1)
    check_count("n_a", n_a, least=0)
    check_count("n_b", n_b, least=0)
    check_fraction("sigma", sigma, one=True)
    if n_a + n_b > n:
        raise InputError(f"n_a + n_b must be at most n = {n}, not {n_a + n_b}")
    generator = _generator(rng)
    strongest = np.nextafter(np.float32(sigma), np.float32(0))

    def weak(shape: tuple[int, int]) -> np.ndarray:
        # One draw serves both choices: stretched so that 30% fall outside (-1, 1), the absent ones.
        draws = (generator.random(shape, dtype=np.float32) - 0.5) * (2 / 0.7)
        return draws * (np.abs(draws) < 1) * strongest

    weights = _symmetric_matrix(n, np.float32, weak)
    planted = generator.permutation(n)[: n_a + n_b]
    side = np.repeat([1, -1], [n_a, n_b]).astype(np.float32)
    for node, own_side in zip(planted, side, strict=True):
        weights[node, planted] = own_side * side
    np.fill_diagonal(weights, 1)
    labels = tuple(range(n))
    factions = ordered_factions(labels, planted[:n_a].tolist(), planted[n_a:].tolist())
    return PlantedNetwork(weights, labels, factions=factions)


def check_chances(alpha: float, beta: float) -> None:
    """Require chances of a positive and a negative edge that add up to at most 1."""
    check_fraction("alpha", alpha, one=True)
    check_fraction("beta", beta, zero=True, one=True)  # 1 - alpha rounds to 1 for a tiny alpha
    if alpha + beta > 1 + 1e-12:
        raise InputError(f"alpha + beta must be at most 1, not {alpha + beta:g}")


def _generator(rng: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise InputError(f"rng must be a seed of 0 or more, or a Generator, not {rng!r}") from None


def _symmetric_matrix(
    n: int, dtype: type, draw: Callable[[tuple[int, int]], np.ndarray], side: int = 256
) -> np.ndarray:
    """Draw the upper triangle tile by tile and mirror it, needing no second matrix."""
    check_dense_size(n)
    matrix: np.ndarray = np.empty((n, n), dtype=dtype)
    for top in range(0, n, side):
        for left in range(top, n, side):
            rows, columns = slice(top, top + side), slice(left, left + side)
            tile = draw(matrix[rows, columns].shape)
            if top == left:
                tile = np.triu(tile, 1) + np.triu(tile, 1).T
            matrix[rows, columns], matrix[columns, rows] = tile, tile.T
    return matrix
