"""The solutions of lesson 3 that later cells fall back on."""

from math import comb

import numpy as np
from numpy.typing import ArrayLike


def strong_shares(C: ArrayLike, sigma: float) -> tuple[np.floating, np.floating]:
    """The shares of pairs with a strong positive edge, and with a strong negative one."""
    table = np.array(C)
    pairs = table[np.triu_indices(len(table), k=1)]
    return np.mean(pairs >= sigma), np.mean(pairs <= -sigma)


def expected_modules(n: int, s: int, alpha: float, beta: float) -> float:
    """The expected number of modules of s nodes in G(n, alpha, beta)."""
    chance = 0.0
    for k in range(s + 1):
        across = k * (s - k)
        inside = comb(s, 2) - across
        chance += comb(s, k) * alpha**inside * beta**across
    return comb(n, s) * chance / 2
