"""Simulated markets, in which the truth is known. Nothing here describes a real stock."""

from numbers import Real

import numpy as np
import pandas as pd

from ._support.arguments import check_count, check_fraction
from .errors import InputError

DAILY_RISK = 0.02  # the standard deviation of a day's return
BETA_SPREAD = 0.3  # stocks follow the market up to this much more or less than the typical one
VOLATILITY_MEMORY = 0.9  # the correlation of one day's log volatility with the next day's


def simulated_market(
    stocks: int = 60,
    days: int = 250,
    *,
    correlation: float = 0.4,
    group: int = 0,
    opposed: int = 0,
    group_strength: float = 0.6,
    tails: float | None = None,
    shared_volatility: float = 0.0,
    rng: int | np.random.Generator | None = None,
) -> pd.DataFrame:
    """Simulated daily returns: one market factor, each stock's own news, and a group if asked for.

    Parameters
    ----------
    stocks, days : int
        For two periods of one market, ask for the days of both and cut the table.
    correlation : float
        The correlation that the market gives a typical pair. With 0 there is no market.
    group, opposed : int
        The sizes of a planted group's two factions, at random columns. They share a second
        factor, which moves the `opposed` stocks the other way.
    group_strength : float
        The second factor's share of the variance that the market leaves in a member.
    tails : float or None
        Degrees of freedom of Student's t for every shock, above 2. None gives normal shocks.
    shared_volatility : float
        The standard deviation of log volatility, which all stocks share and which changes slowly.

    Returns
    -------
    DataFrame
        Days by stocks. ``attrs["factions"]`` names the planted stocks.

    Examples
    --------
    >>> returns = simulated_market(stocks=20, days=100, group=4, opposed=2, rng=0)
    >>> returns.shape, [len(faction) for faction in returns.attrs["factions"]]
    ((100, 20), [4, 2])
    """
    _check(stocks, days, correlation, group, opposed, group_strength, tails, shared_volatility)
    rng = np.random.default_rng(rng)
    betas = np.sqrt(correlation / (1 - correlation)) * (
        1 + rng.uniform(-BETA_SPREAD, BETA_SPREAD, stocks)
    )
    sides = np.zeros(stocks)
    sides[rng.permutation(stocks)[: group + opposed]] = [1] * group + [-1] * opposed

    market, shared = _shocks(rng, (2, days, 1), tails)
    own = _shocks(rng, (days, stocks), tails)
    share = group_strength * np.abs(sides)
    news = sides * np.sqrt(share) * shared + np.sqrt(1 - share) * own
    values = DAILY_RISK * (betas * market + news) / np.sqrt(1 + betas**2)
    values *= _volatility(rng, days, shared_volatility)[:, None]

    digits = max(3, len(str(stocks)))
    names = pd.Index([f"SIM{number:0{digits}}" for number in range(1, stocks + 1)])
    returns = pd.DataFrame(values, pd.bdate_range("2001-01-02", periods=days), names)
    returns.attrs["simulated"] = True
    returns.attrs["factions"] = (tuple(names[sides > 0]), tuple(names[sides < 0]))
    return returns


def simulated_prices(returns: pd.DataFrame) -> pd.DataFrame:
    """The prices that have these log returns, and that are 100 on the business day before.

    Examples
    --------
    >>> simulated_prices(simulated_market(stocks=3, days=10, rng=0)).shape
    (11, 3)
    """
    eve = pd.DataFrame(0.0, [returns.index[0] - pd.offsets.BDay()], returns.columns)
    prices = 100 * np.exp(pd.concat([eve, returns]).cumsum())
    prices.attrs = dict(returns.attrs)
    return prices


def _shocks(rng: np.random.Generator, shape: tuple[int, ...], tails: float | None) -> np.ndarray:
    """Independent shocks of variance 1."""
    if tails is None:
        return rng.standard_normal(shape)
    return rng.standard_t(tails, shape) * np.sqrt((tails - 2) / tails)


def _volatility(rng: np.random.Generator, days: int, spread: float) -> np.ndarray:
    """A factor for each day, whose square is 1 on average."""
    level = rng.standard_normal(days)
    fresh_part = np.sqrt(1 - VOLATILITY_MEMORY**2)
    for day in range(1, days):
        level[day] = VOLATILITY_MEMORY * level[day - 1] + fresh_part * level[day]
    return np.exp(spread * level - spread**2)


def _check(
    stocks: int,
    days: int,
    correlation: float,
    group: int,
    opposed: int,
    group_strength: float,
    tails: float | None,
    shared_volatility: float,
) -> None:
    check_count("stocks", stocks, least=2)
    check_count("days", days, least=1)
    check_fraction("correlation", correlation, zero=True)
    check_count("group", group, least=0)
    check_count("opposed", opposed, least=0)
    check_fraction("group_strength", group_strength, zero=True)
    if group + opposed > stocks:
        raise InputError(f"a group of {group + opposed} does not fit among {stocks} stocks")
    if tails is not None and not (isinstance(tails, Real) and 2 < tails < np.inf):
        raise InputError(f"tails must be None or a number above 2, not {tails!r}")
    if not (isinstance(shared_volatility, Real) and 0 <= shared_volatility < np.inf):
        raise InputError(f"shared_volatility must be zero or more, not {shared_volatility!r}")
