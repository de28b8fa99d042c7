"""A model of the returns in which one common factor is all that any two stocks share."""

import warnings
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..correlation import correlation_matrix, market_return
from ..errors import DataWarning

# Returns whose mean moves less than this share of a typical stock's move have no market: they
# were measured against their own average, and what remains of it is rounding.
NO_MARKET = 1e-3
MOST_PARTNERS = 200  # stocks, evenly spaced, over which a stock's median correlation is taken
HIGHEST_LOADING = 0.999  # so that even an index keeps a little variance of its own
FITTING_STEPS = 30


class Factor(NamedTuple):
    """Each stock's weight in the estimate of the factor, and its correlation with the factor."""

    weights: np.ndarray
    loadings: np.ndarray


def has_market(values: np.ndarray) -> bool:
    """Whether the stocks' mean return moves at all."""
    return bool(np.nanstd(market_return(values)) > NO_MARKET * np.nanstd(values))


def fit_factor(values: np.ndarray) -> Factor:
    """One factor, fitted to the correlations alone, so that no stock's scale matters.

    This is the centroid method of factor analysis: the loadings are those whose products give each
    stock its real correlation with the weighted mean of the other stocks.
    """
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # the network has warned
        correlations = correlation_matrix(values)
    np.fill_diagonal(correlations, np.nan)
    weights = _factor_weights(correlations)
    # The model fills in the diagonal, and the pairs that have too few days in common.
    is_unknown = np.isnan(correlations)
    correlations[is_unknown] = 0
    known, unknown = correlations @ weights, sparse.csr_array(is_unknown)
    loadings = np.zeros(len(weights))
    for _ in range(FITTING_STEPS):
        covariances = known + loadings * (unknown @ (loadings * weights))
        variance = weights @ covariances
        if variance <= 0:  # the stocks have nothing in common
            break
        loadings = np.clip(covariances / np.sqrt(variance), -HIGHEST_LOADING, HIGHEST_LOADING)
    return Factor(weights, loadings)


def _factor_weights(correlations: np.ndarray) -> np.ndarray:
    """Equal weights for the stocks that move with most others, and little for the rest.

    A few bond funds or coins would otherwise mix a second factor into the market. The median and
    the cap keep a tight group from gaining weight, which would hide it in the factor. The cube is
    the lowest power that passed the calibration with bond funds. An inverse fund counts negatively.
    """
    partners = correlations[:, :: len(correlations) // MOST_PARTNERS + 1]
    typical = np.ma.median(np.ma.masked_invalid(np.abs(partners)), axis=1).filled(0)
    signs = np.where(correlations[typical.argmax()] < 0, -1, 1)
    weights = np.minimum(typical, np.median(typical)) ** 3
    return signs * (weights / weights.max() if weights.any() else 1.0)


def centred(values: np.ndarray, present: np.ndarray) -> np.ndarray:
    """Each column less its mean over the days when it is present, and 0 on the others."""
    values = np.where(present, values, 0.0)
    return (values - values.sum(axis=0) / np.maximum(present.sum(axis=0), 1)) * present


def lengths(values: np.ndarray) -> np.ndarray:
    """The Euclidean length of each column."""
    return np.sqrt(np.einsum("ij,ij->j", values, values))


def normalised(values: np.ndarray) -> np.ndarray:
    """Each column at length 1; a column of zeros stays."""
    length = lengths(values)
    return values / np.where(length > 0, length, 1)
