"""The solutions of lesson 8 that later cells fall back on."""

import numpy as np
import pandas as pd


def market_parts(scaled: pd.DataFrame) -> pd.DataFrame:
    """The part of each stock's returns that follows the mean of all stocks."""
    market = scaled.mean(axis=1)
    parts = {}
    for stock in scaled.columns:
        beta = scaled[stock].cov(market) / market.var()
        parts[stock] = beta * market
    return pd.DataFrame(parts)


def market_draw(
    market_part: pd.DataFrame, own_part: pd.DataFrame, rng: np.random.Generator
) -> pd.DataFrame:
    """One artificial market, in which coins have turned the stocks' own parts."""
    coins = rng.choice([-1, 1], size=own_part.shape)
    return market_part + coins * own_part


def p_value(size: int, null_sizes: list[int]) -> float:
    """The share of markets, the observed one included, whose module has `size` stocks or more."""
    as_large = 0
    for null_size in null_sizes:
        if null_size >= size:
            as_large += 1
    return (1 + as_large) / (1 + len(null_sizes))
