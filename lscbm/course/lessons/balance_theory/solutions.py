"""The solutions of lesson 2 that later cells fall back on."""

from itertools import combinations
from typing import Any

import pandas as pd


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
