"""The solutions of lesson 2 that later cells fall back on."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd


def count_unbalanced(S: np.ndarray) -> int:
    """The number of unbalanced triangles in a signed graph."""
    count = 0
    for i, j, k in combinations(range(len(S)), 3):
        if S[i, j] * S[j, k] * S[i, k] < 0:
            count += 1
    return count


def is_module(C: pd.DataFrame, group: list[Any], sigma: float) -> bool:
    """Whether every pair of the group is strong, and every triangle balanced."""
    table = C.loc[group, group].to_numpy()
    for i, j in combinations(range(len(group)), 2):
        if abs(table[i, j]) < sigma:
            return False
    for i, j, k in combinations(range(len(group)), 3):
        if table[i, j] * table[j, k] * table[i, k] < 0:
            return False
    return True


def safest_share(x: np.ndarray, y: np.ndarray) -> float:
    """The share of x, between 0 and 1, that gives a mixture of x and y the least variance."""
    best_share = 0
    lowest_variance = np.inf
    for w in np.linspace(0, 1, 1001):
        variance = np.var(w * x + (1 - w) * y)
        if variance < lowest_variance:
            best_share = w
            lowest_variance = variance
    return best_share
