"""Markets without groups, made from real returns by turning signs at random."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from .draws import Drawer
from .market_factor import centred, market_on_own_days, normalised
from .recipe import lengths


class Parts(NamedTuple):
    """Returns, taken apart by a regression on the market. All are 0 in a stock's gaps.

    `level` and `market` are directions of length 1 at right angles: a constant, and the centred
    market return. They have a column for each stock if there are gaps, and else one for all.
    """

    level: np.ndarray
    market: np.ndarray
    loadings: np.ndarray  # of each stock along `market`
    betas: np.ndarray
    residuals: np.ndarray


def sign_flipper(values: np.ndarray, keep_market: bool) -> Drawer:
    """A function that draws these returns with random signs on all but their mean and market part.

    Real residuals are uncorrelated with the market, and add up to zero on each day, because the
    market is the stocks' own mean. Flipped ones miss both by chance, and either miss makes the
    null's modules too large. So both are put right, and each residual gets its length back: every
    stock keeps its mean, beta and variance exactly.
    """
    present = ~np.isnan(values)
    parts = _regress(values)
    residuals = parts.residuals if keep_market else centred(values, present)
    kept = [parts.level, parts.market] if keep_market else [parts.level]
    fitted = values - residuals  # NaN in the gaps, as every draw then is
    shares = parts.betas * present / present.sum(axis=1, keepdims=True)  # in each day's total
    length, columns = lengths(residuals), np.arange(values.shape[1])

    def draw(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        signs = 1 - 2 * rng.integers(2, size=residuals.shape, dtype=bool).view(np.int8)
        flipped = residuals * signs
        if keep_market:
            flipped -= shares * flipped.sum(axis=1, keepdims=True)
        _remove(flipped, kept)
        _stretch(flipped, length)
        flipped += fitted
        return flipped, columns

    return draw


def rank_flipper(values: np.ndarray) -> Drawer:
    """A function that draws the ranks of `sign_flipper`'s returns, tied to the market as before.

    Extreme days decide a beta, but hardly count among ranks. So the ranks of a draw follow the
    market more or less closely than the real ones did, and each stock's tie has to be restored.
    """
    draw_returns = sign_flipper(values, keep_market=True)
    real = _regress(_ranks(values))
    length, gaps = lengths(real.residuals), np.isnan(values)

    def draw(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        returns, columns = draw_returns(rng)
        drawn = _regress(_ranks(returns))
        _stretch(drawn.residuals, length)
        return np.where(gaps, np.nan, drawn.market * real.loadings + drawn.residuals), columns

    return draw


def _regress(values: np.ndarray) -> Parts:
    present = ~np.isnan(values)
    days = present[:, :1] if present.all() else present
    market = market_on_own_days(values, days)
    direction, residuals = normalised(market), centred(values, present)
    loadings = (direction * residuals).sum(axis=0)
    residuals -= direction * loadings
    swing = lengths(market)
    betas = loadings / np.where(swing > 0, swing, np.inf)
    return Parts(normalised(days.astype(float)), direction, loadings, betas, residuals)


def _ranks(values: np.ndarray) -> np.ndarray:
    """Each return's place among its stock's, from 0 to 1 however many days the stock has."""
    ranks = pd.DataFrame(values).rank()
    return np.ascontiguousarray((ranks - 0.5) / ranks.count())


def _remove(values: np.ndarray, directions: list[np.ndarray]) -> None:
    """Take each column's parts along the directions out of it."""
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
