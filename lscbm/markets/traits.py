"""Stored summaries of China's stocks in 2024, to compare the module's members with the others."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from .formats import read_entries
from .stored import load_module, load_network

YEAR = 2024
FILE = Path(__file__).with_name("data") / f"china_traits_{YEAR}.json"


@dataclass(frozen=True)
class Traits:
    """What `load_traits` gives. Returns are adjusted for splits and dividends where the data is.

    Attributes
    ----------
    stocks
        By code, to a whole percent: the yearly `volatility`; the `own` volatility, which is left
        after a regression on the mean of all stocks; and the `plunge`, the return over the eight
        trading days from 29 January to 7 February. `member` marks the stored largest module.
    daily
        By day, the mean simple return of the `members` and of the `others`.
    size_without_february
        The size of the largest module among the members, once February's days are left out.
    """

    stocks: pd.DataFrame
    daily: pd.DataFrame
    size_without_february: int


def load_traits() -> Traits:
    """The summaries that `python -m lscbm.markets.rebuild.traits PRICES` stored.

    Examples
    --------
    >>> int(load_traits().stocks["member"].sum())
    131
    """
    stored = read_entries(FILE)
    codes = pd.Index(load_network("china", YEAR).labels, name="code")
    stocks = pd.DataFrame(stored["percent"], index=codes) / 100
    stocks["member"] = codes.isin(load_module("china", YEAR).members)
    daily = pd.DataFrame(stored["daily"], index=pd.to_datetime(stored["days"]))
    return Traits(stocks, daily, stored["size_without_february"])
