"""The t-test of a correlation, and its corrections for testing many pairs (paper, section 2)."""

from typing import Any

import numpy as np
from scipy import special

from ._support.arguments import check_count
from .options import check_options
from .returns import FEWEST_RETURNS


def critical_correlation(t: int, alpha: float = 0.05) -> float:
    """The |r| above which the t-test on `t` returns rejects "no correlation" at level `alpha`.

    Examples
    --------
    >>> round(critical_correlation(242), 3)
    0.126
    """
    check_count("t", t, least=FEWEST_RETURNS)
    check_options(alpha=alpha)
    return float(critical_values(t, alpha))


def critical_values(t: Any, level: float) -> Any:
    """`critical_correlation` for an array of counts; NaN where a count is too low for a test."""
    # The statistic r sqrt((T - 2) / (1 - r^2)) rises with r, so the test is a threshold on |r|.
    # Solving for r once also spares r = 1 a division by zero.
    statistic = -special.stdtrit(t - 2, level / 2)
    return statistic / np.sqrt(t - 2 + statistic**2)


def corrected_level(
    alpha: float, correction: str | None, correlations: np.ndarray, counts: np.ndarray, spent: int
) -> float:
    """The level at which each pair is tested.

    `counts` holds each pair's number of returns, or 0 if the pair is not tested. `spent` is the
    number of degrees of freedom that were used up before.
    """
    if correction is None:
        return alpha
    pairs = sum(int(np.count_nonzero(row[i + 1 :])) for i, row in enumerate(counts))
    if correction == "bonferroni" or not pairs:
        return alpha / max(pairs, 1)
    # Benjamini and Hochberg: the level k alpha / m for the largest k at which k of m pairs pass.
    groups = _strengths_by_count(correlations, counts)
    passing = pairs
    while True:  # each lower level passes fewer pairs, until the count holds still
        level = alpha * max(passing, 1) / pairs
        still = sum(
            _count_above(strengths, critical_values(t - spent, level))
            for t, strengths in groups.items()
        )
        if still >= passing:
            return float(level)
        passing = still


def _count_above(rising: np.ndarray, bar: float) -> int:
    return len(rising) - int(np.searchsorted(rising, bar, side="right"))


def _strengths_by_count(correlations: np.ndarray, counts: np.ndarray) -> dict[int, np.ndarray]:
    """The tested pairs' |r| in rising order, for each number of returns."""
    strengths = np.concatenate([np.abs(row[i + 1 :]) for i, row in enumerate(correlations)])
    returns = np.concatenate([row[i + 1 :] for i, row in enumerate(counts)])
    groups = {int(t): strengths[returns == t] for t in np.unique(returns) if t}
    for group in groups.values():
        group.sort()
    return groups
