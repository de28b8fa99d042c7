"""The solutions of lesson 10 that later cells fall back on."""

import numpy as np
import pandas as pd


def nearest_neighbours(C: pd.DataFrame, stock: str, count: int) -> list[str]:
    """The `count` other stocks that are most correlated with `stock`."""
    others = C[stock].drop(stock)
    return list(others.nlargest(count).index)


def hedge_weights(past: pd.DataFrame, stock: str, partners: list[str]) -> dict[str, float]:
    """The dollars to hold in each position, to hedge one dollar of `stock` with `partners`."""
    hedge = past[partners].mean(axis=1)
    ratio = past[stock].cov(hedge) / hedge.var()
    weights = {stock: 1.0}
    for partner in partners:
        weights[partner] = -ratio / len(partners)
    return weights


def weak_network(C: pd.DataFrame, share: float) -> pd.DataFrame:
    """A table like `C` that is True for the lowest `share` of all pairs."""
    pairs = [C.loc[first, second] for first in C for second in C if first < second]
    cutoff = np.quantile(pairs, share)
    return C.lt(cutoff)
