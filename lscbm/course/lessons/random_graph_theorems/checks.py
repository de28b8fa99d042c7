"""Lesson 3, on the random graph theorems: its exercise checks, and a count that it uses."""

import math
from collections.abc import Callable
from numbers import Real
from typing import Any

import numpy as np

from .... import theory
from ....balance import edge_signs
from ....network import Network
from ...exercises import close, require
from ...released.lesson03 import draw_expected_counts
from .figures import draw_means, draw_ratios, draw_sizes

# Copies of release 1.0.0 import their figures from here.
__all__ = [
    "CHECKS",
    "HINTS",
    "count_strong_edges",
    "draw_expected_counts",
    "draw_means",
    "draw_ratios",
    "draw_sizes",
]


def count_strong_edges(network: Network, sigma: float) -> tuple[int, int]:
    """The numbers of strong positive edges and of strong negative ones."""
    signs = edge_signs(network, sigma)
    return int((signs > 0).sum()) // 2, int((signs < 0).sum()) // 2


def _four_nodes(chance: Callable[..., Any]) -> None:
    for alpha, beta in [(0.6, 0.3), (0.2, 0.7)]:
        answer, right = (
            chance(alpha, beta),
            math.exp(theory.log_expected_modules(4, 4, alpha, beta)),
        )
        require(not close(answer, 2 * right), "That is double: (A, B) and (B, A) are one split.")
        require(
            not close(answer, right + 3 * alpha**2 * beta**4),
            "Four nodes split into two pairs in 3 ways, not 6: choosing a pair fixes the other.",
        )
        require(
            close(answer, right),
            "Add up the splits 4+0, 3+1 and 2+2. Each has six edges: alpha inside, beta across.",
        )


def _nodes_needed(answer: Any) -> None:
    require(
        isinstance(answer, Real) and float(answer).is_integer() and float(answer) >= 20,
        "Give a whole number N >= 20.",
    )
    require(
        theory.first_moment_size(int(answer), 0.6, 0.3) >= 20,
        "At that N the first-moment size is still below 20. Keep going until it reaches 20.",
    )
    require(
        theory.first_moment_size(int(answer) - 1, 0.6, 0.3) < 20,
        "A smaller N will do: stop at the first N whose first-moment size is 20 or more.",
    )


def _greedy(pick: Callable[..., Any]) -> None:
    chain = np.eye(5, k=1, dtype=bool)  # each node is the enemy of the next
    larger = [np.triu(np.random.default_rng(seed).random((40, 40)) < 0.05, 1) for seed in range(3)]
    for upper in [chain, *larger]:
        enemies = upper | upper.T
        kept = pick(enemies.copy())
        chosen = np.array(list(kept) if np.iterable(kept) else kept)
        require(
            chosen.size > 0,
            "You kept no node. Look for enemies only among the nodes already kept, so that node 0"
            " always gets in.",
        )
        require(
            chosen.ndim == 1
            and chosen.dtype.kind in "iu"
            and set(chosen) <= set(range(len(upper))),
            "Return the numbers of the nodes that you keep, not their count or a mask.",
        )
        require(not enemies[np.ix_(chosen, chosen)].any(), "Two of your nodes are enemies.")
        blocked = np.triu(enemies)[chosen].any(axis=0)  # by a chosen node that came earlier
        require(
            set(chosen) == set(np.flatnonzero(~blocked)),
            "Go through the nodes in order, and skip one only if an enemy is already chosen.",
        )


def _lone_pairs(count: Callable[..., Any]) -> None:
    enemies = np.zeros((12, 12), dtype=bool)
    for u, v in [(0, 5), (1, 2), (3, 9), (4, 6), (6, 7), (7, 8)]:  # three lone pairs and a path
        enemies[u, v] = enemies[v, u] = True
    answer = count(enemies)
    require(not np.iterable(answer), "Return how many lone pairs there are, not the pairs.")
    require(not close(answer, 6), "Count each pair once, and only if it touches no other edge.")
    require(close(answer, 3), "Count the edges whose two ends both have exactly one enemy.")
    require(close(count(enemies[1:, 1:]), 2), "Compute the count from the matrix you are given.")


CHECKS = {1: _four_nodes, 2: _nodes_needed, 3: _greedy, 4: _lone_pairs}
HINTS = {
    1: "Call the nodes a, b, c, d. For 3+1, any of the four can be the one alone, and then three"
    " edges are inside a faction and three across. For 2+2, ask who a's partner is.",
    2: "Start at n = 200. While `theory.first_moment_size(n, 0.6, 0.3)` is below 20, add 1 to n.",
    3: "Start with an empty list `kept`. `enemies[node, kept].any()` is True when `node` has an"
    " enemy among the nodes in that list.",
    4: "`enemies.sum(axis=1)` gives each node's number of enemies. Look at each pair i < j once:"
    " it counts if they are enemies and both of those numbers are 1.",
}
