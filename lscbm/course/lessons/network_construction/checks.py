"""The exercises of lesson 1."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from ....significance import critical_correlation
from ...exercises import close, require
from .figures import draw_market, draw_threshold, ring_positions

__all__ = ["draw_market", "draw_threshold", "ring_positions"]  # released notebooks look here


def all_pairs(matrix: Any) -> np.ndarray:
    """The entries above the diagonal of a square table: one for each pair of stocks."""
    matrix = np.asarray(matrix)
    return matrix[np.triu_indices(len(matrix), k=1)]


def _correlation_from_prices(answer: Callable[..., Any]) -> None:
    prices = np.exp(np.random.default_rng(1).normal(0.1, 0.3, (6, 3)).cumsum(axis=0)).round(2)
    returns = np.diff(np.log(prices), axis=0)
    got = answer(prices.copy())
    require(not callable(got), "That is the method itself. Call it, with brackets: `.corr()`.")
    require(
        np.shape(got) == (3, 3),
        f"Three stocks need a 3 by 3 matrix, not shape {np.shape(got)}. Stocks are the columns, but"
        " np.diff and np.corrcoef work along rows unless told otherwise.",
    )
    for levels in (prices, np.log(prices)):
        require(not close(got, np.corrcoef(levels.T)), "That correlates prices. Use returns.")
    require(
        not close(got, np.corrcoef((prices[1:] / prices[:-1]).T)),
        "Those are simple returns. Take the logarithm of each ratio.",
    )
    unit = returns / np.linalg.norm(returns, axis=0)
    require(not close(got, unit.T @ unit), "Subtract each stock's mean return before scaling.")
    require(close(np.diag(got), np.ones(3)), "The diagonal must be 1: scale columns to length 1.")
    require(
        close(got, np.corrcoef(returns.T)),
        "Take logarithms first, then each day's difference from the day before, then correlate.",
    )


def _returns_needed(answer: Callable[..., Any]) -> None:
    for r, alpha in ((0.1, 0.05), (0.7, 0.05), (0.3, 0.001)):
        t = answer(r, alpha)
        require(np.ndim(t) == 0 and t >= 3 and t == int(t), "Return a whole number, 3 or more.")
        require(
            critical_correlation(int(t), alpha) < r,
            f"With {t} returns, r = {r} does not pass at level {alpha}. Take the bar from"
            " `lscbm.critical_correlation(T, alpha)`, with the alpha that you were given.",
        )
        require(
            t == 3 or critical_correlation(int(t) - 1, alpha) >= r,
            f"r = {r} passes at level {alpha} with fewer than {t} returns. Find the smallest T.",
        )


def _benjamini_hochberg(answer: Callable[..., Any]) -> None:
    cases = (
        (
            [0.001, 0.015, 0.025, 0.3, 0.9],
            "The bar for the k-th smallest is k alpha / m, from k = 1.",
        ),
        ([0.9, 0.025, 0.001, 0.3, 0.015], "Sort the p-values first."),
        ([0.001, 0.028, 0.029, 0.3, 0.9], "Take the largest k that passes, even after a failure."),
        ([0.02, 0.03, 0.04, 0.3, 0.9], "When no p-value is under its own bar, keep none."),
    )
    for alpha in (0.05, 0.2):
        for p, hint in cases:
            kept = (stats.false_discovery_control(p) <= alpha).sum()
            got = answer(np.array(p), alpha)
            require(np.ndim(got) == 0, "Return one number: how many tests are kept.")
            require(got == kept, f"The rule keeps {kept} here. {hint}")


def _robust_statistic(answer: Callable[..., Any]) -> None:
    rng = np.random.default_rng(4)
    x, noise = rng.standard_t(3, (2, 8)) + 1
    for y in (x + noise, noise - x):
        products = (x - x.mean()) * (y - y.mean())
        got = answer(x.copy(), y.copy())
        require(np.ndim(got) == 0, "Return one number for the pair.")
        require(not close(got, x @ y / np.linalg.norm(x * y)), "Subtract each series' mean first.")
        require(
            close(got, products.sum() / np.linalg.norm(products)),
            "Multiply the centred series day by day. Divide the sum of those products by the"
            " square root of the sum of their squares, and keep the sign.",
        )


def _rank_correlation(answer: Callable[..., Any]) -> None:
    cases = (
        ([0.01, -0.02, 0.03, -0.3, 0.0], [-0.01, 0.02, 0.01, -0.25, 0.03]),
        ([0.01, 0.0, 0.0, -0.02, 0.04, 0.0], [0.03, 0.01, -0.01, 0.02, 0.05, -0.04]),  # with ties
    )
    for x, y in cases:
        got = answer(pd.Series(x), pd.Series(y))
        require(np.ndim(got) == 0, "Return one number, not a table.")
        require(not close(got, stats.pearsonr(x, y)[0]), "That correlates the returns. Rank first.")
        require(
            close(got, stats.spearmanr(x, y)[0]),
            "Rank both series with `.rank()`, which lets equal returns share their average rank,"
            " and correlate the ranks.",
        )


def _common_days(answer: Callable[..., Any]) -> None:
    gap = np.nan
    cases = (
        ([0.01, gap, 0.02, -0.01, 0.03], [0.02, 0.01, gap, -0.02, 0.01], 3),
        ([gap, gap, 0.0, 0.01, 0.02, 0.01], [0.01, gap, 0.01, 0.0, -0.01, 0.02], 4),
        ([0.01, 0.02, gap], [gap, gap, 0.01], 0),
    )
    for x, y, common in cases:
        got = answer(pd.Series(x), pd.Series(y))
        require(np.ndim(got) == 0, "Return one number: add up the days with `.sum()`.")
        require(
            got != len(x),
            "That is every day: `len` and `.count()` count False as well as True. `.sum()` counts"
            " only True. Check too that you joined the two with `&`.",
        )
        require(
            got == common,
            f"Both stocks have a return on {common} of these days. A day counts only if neither"
            " value is NaN, and a return of 0 is still a return.",
        )


CHECKS = {
    1: _correlation_from_prices,
    2: _returns_needed,
    3: _benjamini_hochberg,
    4: _robust_statistic,
    5: _rank_correlation,
    6: _common_days,
}
HINTS = {
    1: "A log return is today's log price less yesterday's, and `np.log(table)` takes every"
    " logarithm at once. For step 2, look at how the lesson made its correlation matrix.",
    2: "Start at T = 3. While `lscbm.critical_correlation(T, alpha)` is still at least r, the"
    " correlation does not pass, so add 1 to T.",
    3: "Loop over k from 1 to m. The k-th smallest p-value is `ordered[k - 1]`. Remember the last"
    " k at which it is at most `k * alpha / m`, and do not stop at a failure.",
    4: "`x - x.mean()` centres a series, and `*` multiplies two arrays day by day. Then you need"
    " `.sum()` twice and `np.sqrt` once.",
    5: "`x.rank()` is a new series, and `a.corr(b)` is Pearson's correlation of any two series.",
    6: "`x.notna()` is True on the days when x has a return. `a & b` is True where both are, and"
    " `.sum()` counts the True values.",
}
