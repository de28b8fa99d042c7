"""Correlations among stocks with gaps: each pair on the days when both have a return."""

import numpy as np

from .._support.compiled import kernel

TILE = 256  # With this many stocks a side, the sums for a tile of pairs stay in the CPU's cache.
NO_VARIANCE = 1e-12  # A smaller variance, relative to the sum of squares, is only rounding.


def pairwise_pearson(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each pair's correlation and number of common days. Both are 0 where r is not defined.

    With 0 in place of each gap, a matrix product with the 0-or-1 table of `present` days sums
    over just the common days, for all pairs at once.
    """
    days, n = values.shape
    present = np.ascontiguousarray(~np.isnan(values.T), dtype=float)
    centred = np.ascontiguousarray(np.nan_to_num(values - np.nanmean(values, axis=0)).T)
    squared = centred**2
    correlations = np.empty((n, n))
    counts = np.empty((n, n), dtype=np.min_scalar_type(days))
    for top in range(0, n, TILE):
        for left in range(top, n, TILE):
            x, y = slice(top, top + TILE), slice(left, left + TILE)
            common = present[x] @ present[y].T
            sum_x, sum_y = centred[x] @ present[y].T, present[x] @ centred[y].T
            sum_xx, sum_yy = squared[x] @ present[y].T, present[x] @ squared[y].T
            with np.errstate(divide="ignore", invalid="ignore"):  # such pairs are not `defined`
                spread_x = sum_xx - sum_x**2 / common
                spread_y = sum_yy - sum_y**2 / common
                together = centred[x] @ centred[y].T - sum_x * sum_y / common
                tile = together / np.sqrt(spread_x * spread_y)
            defined = (spread_x > NO_VARIANCE * sum_xx) & (spread_y > NO_VARIANCE * sum_yy)
            for matrix, part in ((correlations, tile), (counts, common)):
                part = np.where(defined, part, 0)
                if top == left:  # rounding may differ across the diagonal
                    part = np.triu(part) + np.triu(part, k=1).T
                matrix[x, y], matrix[y, x] = part, part.T
    return correlations, counts


def pairwise_spearman(ranks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As `pairwise_pearson`, with both stocks ranked anew on their common days.

    `ranks` holds each stock's ranks among its own days, tied ones averaged, and NaN in the gaps.
    """
    correlations, counts = pairwise_pearson(ranks)  # This is right where the gaps agree.
    # Whole numbers in the order of the ranks, equal for ties, and 0 in the gaps.
    levels = np.ascontiguousarray(np.nan_to_num(ranks).T, dtype=np.uint32)
    _rank_again(levels, (levels > 0).sum(axis=1), counts, correlations)
    return correlations, counts


@kernel
def _rank_again(
    levels: np.ndarray, own_days: np.ndarray, counts: np.ndarray, correlations: np.ndarray
) -> None:
    n, days = levels.shape
    rank_x, rank_y = np.empty(days + 1), np.empty(days + 1)
    for i in range(n):
        for j in range(i + 1, n):
            common = counts[i, j]
            if common == 0 or (common == own_days[i] and common == own_days[j]):
                continue
            spread_x = _centred_ranks(levels[i], levels[j], common, rank_x)
            spread_y = _centred_ranks(levels[j], levels[i], common, rank_y)
            together = 0.0
            for day in range(days):
                together += rank_x[levels[i, day]] * rank_y[levels[j, day]]
            correlations[i, j] = correlations[j, i] = together / np.sqrt(spread_x * spread_y)


@kernel
def _centred_ranks(own: np.ndarray, other: np.ndarray, common: int, ranks: np.ndarray) -> float:
    """Fill `ranks` with each level's centred rank on the common days; return the sum of squares."""
    ranks[:] = 0
    for day in range(len(own)):  # first it counts the common days at each level
        ranks[own[day]] += other[day] > 0
    ranks[0] = 0  # so that a gap adds nothing to any sum
    below, squares = 0.0, 0.0
    for level in range(1, len(ranks)):
        tied = ranks[level]
        ranks[level] = below + (tied - common) / 2
        squares += tied * ranks[level] ** 2
        below += tied
    return squares
