"""From returns to a network: correlations that pass the t-test (paper, section 2)."""

import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ._support.arguments import check_fraction
from ._support.words import first_few
from .errors import DataWarning, InputError
from .gaps.pairwise import pairwise_pearson, pairwise_spearman
from .network import Network, check_dense_size
from .options import NetworkOptions
from .returns import FEWEST_RETURNS, is_constant, numeric_table, warn_of_filled_returns
from .significance import corrected_level, critical_correlation, critical_values

LEAST_OVERLAP = 20  # on fewer common days, over 1 unrelated pair in 2,000 reaches |r| = 0.7
PERFECT = 1 - 1e-13  # a perfect correlation must pass sigma = 1 despite rounding
VOLATILE = 2  # times the median volatility, above which a stock may dominate the mean return
DOMINANT_SHARE = 0.05  # of the mean return's variance, from which such stocks' own moves do so


class Correlations(NamedTuple):
    """All pairs' correlations, and the `counts` of returns behind them: 0 for a pair left out."""

    labels: tuple[Any, ...]
    days: int
    matrix: np.ndarray
    counts: np.ndarray
    least_overlap: int | None  # the lowest count above 0; None without gaps


def validated_network(
    returns: pd.DataFrame | np.ndarray,
    alpha: float = 0.05,
    *,
    correction: str | None = None,
    remove_market: bool = False,
    standardise: bool = False,
    estimator: str = "pearson",
) -> Network:
    """The network of correlations that pass a two-sided t-test; the rest become 0.

    Parameters
    ----------
    returns : DataFrame or array
        One row a day and one column a stock, as `log_returns` gives them. NaN is a gap: each pair
        is then correlated on its common days and tested with its own count. A pair needs 20 common
        days, or half of all days if that is fewer; otherwise it gets no edge, with a `DataWarning`.
        A long run of zeros is used as it is, with a `DataWarning`, since it may stand for a gap.
    alpha : float
        The test's level.
    correction : None, "fdr" or "bonferroni"
        None tests each pair on its own, as the paper does. "fdr" is Benjamini and Hochberg's rule.
    remove_market : bool
        Correlate what is left of each stock after regressing it on each day's mean return.
        The regression costs the test one degree of freedom. If a few volatile stocks dominate
        the mean, a `DataWarning` names them.
    standardise : bool
        Divide each stock's returns by their standard deviation before taking that mean, so that no
        stock dominates it. Without `remove_market` this changes nothing.
    estimator : "pearson" or "spearman"
        Spearman's correlation is Pearson's of the ranks, so that a few extreme days count for less.

    Examples
    --------
    >>> returns = np.random.default_rng(0).normal(size=(242, 5))  # simulated
    >>> validated_network(returns)
    Network(5 nodes, 242 returns, edges with |r| > 0.126)
    """
    network = build_network(returns, NetworkOptions.among(locals()))
    warn_of_filled_returns(returns)
    return network


def build_network(returns: pd.DataFrame | np.ndarray, options: NetworkOptions) -> Network:
    """The work of `validated_network`, for callers that hold its options as one value."""
    labels, days, weights, counts, least_overlap = _correlate(returns, options)
    spent = int(options.remove_market)  # the degrees of freedom that the regression used up
    level = corrected_level(options.alpha, options.correction, weights, counts, spent)
    critical = critical_correlation(days - spent, level)
    if least_overlap is not None:
        critical_by_count = critical_values(np.arange(days + 1) - spent, level)
    for rows in _blocks(len(labels)):
        block = weights[rows]
        needed = critical if least_overlap is None else critical_by_count[counts[rows]]
        block *= np.abs(block) > needed  # several times quicker than assigning through a mask
        block += 0.0  # turns -0.0 into 0.0
    np.fill_diagonal(weights, 1)
    return Network(
        weights,
        labels,
        t=days,
        alpha=options.alpha,
        correction=options.correction,
        critical=critical,
        estimator=options.estimator,
        least_overlap=least_overlap,
        dropped=getattr(returns, "attrs", {}).get("dropped"),
    )


def threshold_network(
    returns: pd.DataFrame | np.ndarray,
    rho: float,
    *,
    remove_market: bool = False,
    standardise: bool = False,
    estimator: str = "pearson",
) -> Network:
    """The classical network: weight 1 where |r| > rho, whatever the sign (paper, equation 3).

    Gaps and the keywords are as in `validated_network`.

    Examples
    --------
    >>> returns = np.array([[1, -1, 1], [2, -2, -1], [3, -3, -1], [4, -4, 1]])
    >>> threshold_network(returns, rho=0.5).weights.tolist()
    [[0, 1, 0], [1, 0, 0], [0, 0, 0]]
    """
    check_fraction("rho", rho)
    labels, days, weights, _, least_overlap = _correlate(returns, NetworkOptions.among(locals()))
    edges = (np.abs(weights, out=weights) > rho).astype(np.int8)
    np.fill_diagonal(edges, 0)
    warn_of_filled_returns(returns)
    return Network(
        edges, labels, t=days, critical=rho, estimator=estimator, least_overlap=least_overlap
    )


def correlation_matrix(
    returns: pd.DataFrame | np.ndarray,
    *,
    remove_market: bool = False,
    standardise: bool = False,
    estimator: str = "pearson",
) -> np.ndarray:
    """The correlations before any test; NaN for a pair with too few common days."""
    found = _correlate(returns, NetworkOptions.among(locals()))
    if found.least_overlap is not None:
        found.matrix[found.counts == 0] = np.nan
    return found.matrix


def overlap_needed(days: int, remove_market: bool = False) -> int:
    """The fewest common days on which a pair is correlated, in a table of `days` returns."""
    return max(min(LEAST_OVERLAP, days // 2), FEWEST_RETURNS + remove_market)


def market_return(values: np.ndarray, standardise: bool = False) -> np.ndarray:
    """Each day's mean return over the stocks that have one; NaN on a day when none has."""
    if standardise:
        values = values / np.where(is_constant(values), np.inf, np.nanstd(values, axis=0))
    with np.errstate(invalid="ignore"):
        return np.nansum(values, axis=1) / (~np.isnan(values)).sum(axis=1)


def dominance_note(labels: Sequence[Any], values: np.ndarray, options: NetworkOptions) -> str:
    """A warning that names the volatile stocks if they dominate the removed market, or no text."""
    if options.standardise or not options.remove_market:
        return ""
    variances = np.nanvar(values, axis=0)
    volatile = np.flatnonzero(variances > VOLATILE**2 * np.median(variances))
    if variances[volatile].sum() <= DOMINANT_SHARE * np.nansum(values, axis=1).var():
        return ""
    names = first_few((labels[i] for i in volatile[np.argsort(-variances[volatile])]), shown=5)
    return (
        f"The mean return is dominated by the most volatile stocks ({names}), so removing it can"
        " leave the market in the others, where it looks like a group. Use standardise=True"
        " (--standardise)."
    )


def without_market(values: np.ndarray, standardise: bool = False) -> np.ndarray:
    """What is left of each column after regressing it, on its own days, on `market_return`."""
    market = market_return(values, standardise)[:, None]
    if np.isnan(values).any():  # each stock meets the market on other days
        market = np.where(np.isnan(values), np.nan, market)
    market = market - np.nanmean(market, axis=0)
    values = values - np.nanmean(values, axis=0)
    spread = np.nansum(market**2, axis=0)
    # A market that is flat but for rounding, as for a stock and its mirror image, explains nothing.
    moves = spread > 1e-24 * np.nansum(values**2, axis=0)
    betas = np.nansum(market * values, axis=0) / np.where(moves, spread, np.inf)
    return values - market * betas


def _correlate(returns: Any, options: NetworkOptions) -> Correlations:
    remove_market, estimator = options.remove_market, options.estimator
    labels, values = _checked(returns, remove_market)
    days, n = values.shape
    if remove_market:
        residuals = without_market(values, options.standardise)
        explained = np.nanstd(residuals, axis=0) <= 1e-10 * np.nanstd(values, axis=0)
        _refuse(labels, explained, "nothing left once the market factor is removed")
        if note := dominance_note(labels, values, options):
            warnings.warn(note, DataWarning, stacklevel=4)
        values = residuals
    if estimator == "spearman":
        values = pd.DataFrame(values).rank().to_numpy()
    if np.isnan(values).any():
        pairwise = pairwise_spearman if estimator == "spearman" else pairwise_pearson
        matrix, counts = pairwise(values)
        least_overlap = _leave_out_thin_pairs(matrix, counts, overlap_needed(days, remove_market))
    else:
        values = values - values.mean(axis=0)
        values /= np.linalg.norm(values, axis=0)
        matrix = values.T @ values  # numpy mirrors this product, so it is exactly symmetric
        counts = np.broadcast_to(np.min_scalar_type(days).type(days), (n, n))  # takes no memory
        least_overlap = None
    _round_perfect(matrix)
    return Correlations(labels, days, matrix, counts, least_overlap)


def _round_perfect(matrix: np.ndarray) -> None:
    np.fill_diagonal(matrix, 0)
    if max(matrix.max(), -matrix.min()) > PERFECT:  # seldom, and looking is quicker than rounding
        for row in matrix:
            perfect = np.abs(row) > PERFECT
            row[perfect] = np.sign(row[perfect])
    np.fill_diagonal(matrix, 1)


def _blocks(n: int) -> list[slice]:
    """The rows of an n by n matrix, in runs that stay in the CPU's cache."""
    step = max(1, 2**15 // n)
    return [slice(top, top + step) for top in range(0, n, step)]


def _checked(returns: Any, remove_market: bool) -> tuple[tuple[Any, ...], np.ndarray]:
    table = numeric_table(returns, "returns")
    labels, values = tuple(table.columns.tolist()), table.to_numpy()
    if len(labels) < 2:
        raise InputError(f"too few stocks: a network needs at least 2, and there are {len(labels)}")
    is_complete = np.isfinite(values).all()
    if not is_complete:
        values = values[~np.isnan(values).all(axis=1)]  # such as the first row of pandas' `diff`
    if len(values) < FEWEST_RETURNS + remove_market:
        raise InputError(
            f"too few days: there are {len(values)} returns, and the t-test needs at least"
            f" {FEWEST_RETURNS + remove_market}"
        )
    check_dense_size(len(labels))
    if not is_complete:
        _refuse(labels, np.isinf(values).any(axis=0), "infinite returns")
        _refuse(labels, np.isnan(values).all(axis=0), "only NaN for returns")
    _refuse(labels, is_constant(values), "constant returns")
    return labels, values


def _leave_out_thin_pairs(matrix: np.ndarray, counts: np.ndarray, needed: int) -> int:
    """Zero the pairs with fewer than `needed` common days, and return the lowest count left."""
    thin = counts < needed
    matrix[thin] = counts[thin] = 0
    pairs = len(matrix) * (len(matrix) - 1) // 2
    left_out = (np.count_nonzero(thin) - np.count_nonzero(thin.diagonal())) // 2
    cause = f"fewer than {needed} days in common, or a constant return on those days"
    if left_out == pairs:
        raise InputError(f"too few days: every pair of stocks has {cause}")
    if left_out:
        message = f"{left_out:,} of {pairs:,} pairs of stocks get no edge, as they have {cause}"
        warnings.warn(message, DataWarning, stacklevel=5)
    return int(counts.min(where=~thin, initial=counts.max()))


def _refuse(labels: tuple[Any, ...], faulty: np.ndarray, fault: str) -> None:
    if faulty.any():
        first = labels[int(faulty.argmax())]
        raise InputError(f"{faulty.sum()} of the stocks, first {first!r}, have {fault}")
