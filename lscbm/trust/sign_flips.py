"""Markets without groups, made from real returns by turning signs at random."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from .draws import Drawer
from .market_factor import Factor, centred, lengths, normalised


class Regression(NamedTuple):
    """Standardised returns, taken apart by a regression on the market. All are 0 in a gap.

    Without gaps, `market` has one column for all stocks, and `betas` and `weights` have one row for
    all days. With gaps, each day's market is estimated from the stocks that have a return.
    """

    scales: np.ndarray  # each stock's standard deviation, by which its returns were divided
    weights: np.ndarray  # of each stock in the day's market return
    betas: np.ndarray  # of each stock on the day's market return, by the factor model
    market_return: np.ndarray  # a column, whose variance is 1
    market: np.ndarray  # the same, centred on each stock's days and of length 1
    slopes: np.ndarray  # of each stock along `market`
    residuals: np.ndarray


def independent_flipper(values: np.ndarray) -> Drawer:
    """A function that draws these returns with a random sign on each deviation from the mean."""
    present = ~np.isnan(values)
    deviations, constant = centred(values, present), _constant(present)
    means, length = values - deviations, lengths(deviations)

    def draw(rng: np.random.Generator) -> np.ndarray:
        flipped = _flipped(deviations, rng)
        _remove(flipped, [constant])
        _stretch(flipped, length)
        return means + flipped

    return draw


def market_flipper(values: np.ndarray, factor: Factor) -> Drawer:
    """A function that draws these returns with random signs on all but their mean and market part.

    The market return is only an estimate of the factor, and in a short list a poor one. So the
    real residuals still share a little of the factor, and the drawn ones must too. Each draw is
    therefore a whole new market, of flipped residuals and a flipped factor, whose own market return
    is then exchanged for the real one. Every stock keeps its mean, beta and variance exactly.
    """
    present = ~np.isnan(values)
    real = regress(values, factor)
    fitted = values - real.residuals * real.scales  # NaN in the gaps, as every draw then is
    own_parts = normalised(real.residuals) * np.sqrt(present.sum(axis=0) * (1 - factor.loadings**2))
    loadings = factor.loadings * _day_patterns(present)
    kept, length = [_constant(present), real.market], lengths(real.residuals) * real.scales

    def draw(rng: np.random.Generator) -> np.ndarray:
        drawn = _flipped(own_parts, rng)
        drawn += _flipped(real.market_return, rng) * loadings
        drawn -= _weighted_sum(drawn, real.weights) * real.betas
        _remove(drawn, kept)
        _stretch(drawn, length)
        drawn += fitted
        return drawn

    return draw


def rank_flipper(values: np.ndarray, factor: Factor) -> Drawer:
    """A function that draws the ranks of `market_flipper`'s returns, tied to the market as before.

    Extreme days decide a beta, but hardly count among ranks. So the ranks of a draw follow the
    market more or less closely than the real ones did, and each stock's slope has to be restored.
    """
    draw_returns = market_flipper(values, factor)
    real = regress(_ranks(values), factor)
    length, gaps = lengths(real.residuals), np.isnan(values)

    def draw(rng: np.random.Generator) -> np.ndarray:
        drawn = regress(_ranks(draw_returns(rng)), factor)
        _stretch(drawn.residuals, length)
        return np.where(gaps, np.nan, drawn.market * real.slopes + drawn.residuals)

    return draw


def regress(values: np.ndarray, factor: Factor) -> Regression:
    """Standardise the returns, and regress each stock on the market that `factor` weights."""
    present = ~np.isnan(values)
    residuals = centred(values, present)
    scales = lengths(residuals) / np.sqrt(present.sum(axis=0))
    residuals /= scales
    trading = _day_patterns(present)
    weights, loadings = factor.weights * trading, factor.loadings * trading
    covariances = loadings * _weighted_sum(loadings, weights) + (1 - loadings**2) * weights
    deviation = np.sqrt(_weighted_sum(covariances, weights))
    deviation[deviation == 0] = np.inf  # a day on which only stocks without weight trade
    weights, betas = weights / deviation, covariances / deviation
    market_return = _weighted_sum(residuals, weights)
    market = normalised(market_return if present.all() else centred(market_return * betas, present))
    slopes = (market * residuals).sum(axis=0)
    residuals -= market * slopes
    return Regression(scales, weights, betas, market_return, market, slopes, residuals)


def _day_patterns(present: np.ndarray) -> np.ndarray:
    """Which stocks have a return on each day; a single row if all always have."""
    return present[:1] if present.all() else present


def _constant(present: np.ndarray) -> np.ndarray:
    """A constant of length 1 on each stock's days; a single column if there are no gaps."""
    return normalised((present[:, :1] if present.all() else present).astype(float))


def _weighted_sum(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Each day's sum over the stocks, as a column."""
    return np.einsum("ij,ij->i", values, weights)[:, None]


def _flipped(values: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    return values * (1 - 2 * rng.integers(2, size=values.shape, dtype=bool).view(np.int8))


def _ranks(values: np.ndarray) -> np.ndarray:
    """Each return's place among its stock's, from 0 to 1 however many days the stock has."""
    ranks = pd.DataFrame(values).rank()
    return np.ascontiguousarray((ranks - 0.5) / ranks.count())


def _remove(values: np.ndarray, directions: list[np.ndarray]) -> None:
    """Take each column's parts along the directions out of it. They are at right angles."""
    if directions[0].shape[1] == 1:
        basis = np.hstack(directions)
        values -= basis @ (basis.T @ values)
        return
    for direction in directions:
        values -= direction * np.einsum("ij,ij->j", direction, values)


def _stretch(values: np.ndarray, length: np.ndarray) -> None:
    """Give each column its `length`, unless it is all zero."""
    now = lengths(values)
    values *= np.divide(length, now, out=np.zeros_like(length), where=now > 0)
