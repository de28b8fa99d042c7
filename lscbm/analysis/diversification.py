"""How many independent bets a list of stocks amounts to."""

import numpy as np
import pandas as pd

from ..correlation import correlation_matrix
from ..errors import InputError
from ..module import Module
from ..returns import is_constant, numeric_table


def independent_bets(returns: pd.DataFrame, module: Module | None = None) -> float:
    """The number of unrelated stocks that would spread risk as well as these do.

    This is 1 over the mean of the correlation matrix, with its diagonal. Hold the stocks in
    amounts that carry equal risk, and the basket's variance is that of one holding of the same
    total risk, divided by this number. It is 1 for stocks that move as one, and n for n unrelated
    ones. Stocks that offset each other can give more than n, and a perfect hedge gives infinity.
    It says nothing of how risky each stock is, so more bets need not mean less risk.

    Parameters
    ----------
    returns : DataFrame
        Days by stocks. With gaps, each pair is correlated on its common days, and a pair with too
        few of those is taken to be like the average pair.
    module : Module, optional
        Count only its members, with the returns of faction B reversed: buying A and selling B is
        the same bet many times over. For someone who buys both factions, which then offset each
        other, pass ``returns[list(module)]`` and no module.

    Examples
    --------
    >>> returns = pd.DataFrame({"A": [1, -1, 1, -1], "B": [2, -2, 2, -2], "C": [1, 1, -1, -1]})
    >>> round(independent_bets(returns[["A", "B"]]), 6), round(independent_bets(returns), 6)
    (1.0, 1.8)
    """
    table = numeric_table(returns, "returns")
    if module is not None:
        if absent := [code for code in module if code not in table.columns]:
            raise InputError(f"the returns lack {len(absent)} of the members, first {absent[0]!r}")
        table = table[list(module)] * [-1 if code in module.factions[1] else 1 for code in module]
    stocks = table.shape[1]
    if not stocks:
        raise InputError("there are no stocks whose bets could be counted")
    return bets_at_correlation(stocks, _mean_correlation(table)) if stocks > 1 else 1.0


def bets_at_correlation(stocks: int, correlation: float) -> float:
    """The independent bets in so many stocks, given the mean `correlation` of their pairs.

    Examples
    --------
    >>> bets_at_correlation(10, 0), round(bets_at_correlation(1000, 0.25), 1)
    (10.0, 4.0)
    """
    matrix_mean = (1 + (stocks - 1) * correlation) / stocks
    # Rounding, or pairs that were measured on different days, can take a perfect hedge past zero.
    return np.inf if matrix_mean < 1e-12 else float(1 / matrix_mean)


def _mean_correlation(table: pd.DataFrame) -> float:
    """The mean over the pairs of different stocks."""
    values, stocks = table.to_numpy(), table.shape[1]
    if len(values) > 2 and np.isfinite(values).all() and not is_constant(values).any():
        # The variance of the sum is the sum of the matrix, which a large market need not build.
        total = (values / values.std(axis=0)).sum(axis=1).var()
        return (total - stocks) / (stocks * (stocks - 1))
    correlations = correlation_matrix(table)
    np.fill_diagonal(correlations, np.nan)
    if np.isnan(correlations).all():
        raise InputError("no two of these stocks have enough common days for a correlation")
    return np.nanmean(correlations, dtype=float)
