"""The solutions of lesson 0 that later cells fall back on."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd


def strong_pairs(C: pd.DataFrame, sigma: float) -> int:
    """How many pairs of different stocks are strong."""
    count = 0
    for a, b in combinations(C.columns, 2):
        if abs(C.loc[a, b]) >= sigma:
            count += 1
    return count


def weakest_link(C: pd.DataFrame, group: list[Any]) -> float:
    """The smallest strength between two different stocks of the group."""
    strengths = []
    for a, b in combinations(group, 2):
        strengths.append(abs(C.loc[a, b]))
    return min(strengths)


def count_bets(C: Any) -> float:
    """How many independent bets equal holdings of the stocks in a correlation matrix make."""
    return 1 / np.array(C).mean()
