"""How closely the modules of one market move with each other."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..correlation import correlation_matrix, without_market
from ..errors import InputError
from ..module import Module
from ..returns import numeric_table


def mean_correlations(
    returns: pd.DataFrame,
    modules: Sequence[Module],
    *,
    remove_market: bool = False,
    standardise: bool = False,
    estimator: str = "pearson",
) -> np.ndarray:
    """The mean correlation between each two modules, and on the diagonal within each.

    A stock of faction B counts with its sign reversed, so that the two sides of a module do
    not cancel. `returns` holds the whole market, which matters when the market is removed.

    Examples
    --------
    >>> returns = pd.DataFrame({"A": [1, 2, 3], "B": [2, 4, 6], "C": [3, 2, 1], "D": [6, 4, 2]})
    >>> modules = [Module(pair, (pair, ()), True, 2, 0.7) for pair in [("A", "B"), ("C", "D")]]
    >>> mean_correlations(returns, modules).tolist()
    [[1.0, -1.0], [-1.0, 1.0]]
    """
    table = numeric_table(returns, "returns")
    codes = pd.Index([code for module in modules for code in module.members]).unique()
    if len(absent := codes.difference(table.columns)):
        raise InputError(f"the returns lack {len(absent)} of the members, first {absent[0]!r}")
    if codes.empty:
        return np.full((len(modules), len(modules)), np.nan)
    if remove_market:
        table = pd.DataFrame(without_market(table.to_numpy(), standardise), columns=table.columns)
    correlations = np.array(correlation_matrix(table[codes], estimator=estimator), dtype=float)
    np.fill_diagonal(correlations, np.nan)  # a stock and itself are no pair
    known = np.isfinite(correlations)

    signs = np.zeros((len(modules), len(codes)))
    for row, module in zip(signs, modules, strict=True):
        row[codes.isin(module.factions[0])] = 1
        row[codes.isin(module.factions[1])] = -1
    totals = signs @ np.where(known, correlations, 0) @ signs.T
    pairs = np.abs(signs) @ known @ np.abs(signs).T
    return totals / np.where(pairs, pairs, np.nan)
