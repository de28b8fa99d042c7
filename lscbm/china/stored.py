"""The loaders of `lscbm.markets`, for China alone."""

from typing import Any

import pandas as pd

from .. import markets
from ..markets.catalogue import CHINA, SIGMA, SIGMAS, UNCLASSIFIED
from ..markets.stocks import load_industries
from ..network import Network

__all__ = ["SIGMA", "SIGMAS", "UNCLASSIFIED", "load_industries"]

DATA = CHINA.folder
YEARS = CHINA.years
FLOOR = CHINA.floor
LIMITS = CHINA.limits


def load_network(year: int) -> Network:
    """A year's validated network, without the edges weaker than 0.6.

    Any sigma from 0.6 up with at most three decimals selects exactly the edges that it would
    from prices; another sigma is refused. `statistics` describes the whole network.

    Examples
    --------
    >>> load_network(2015)
    Network(613 nodes, 243 returns, only the edges with |r| >= 0.6; weaker ones read as 0)
    """
    return markets.load_network(CHINA.name, year)


def load_results(year: int) -> dict[str, Any]:
    """The facts of a year's network and its modules at sigma 0.7; see docs/market-data.md.

    Examples
    --------
    >>> load_results(2015)["n"]
    613
    """
    return markets.load_results(CHINA.name, year)


def load_sweep(year: int) -> pd.DataFrame:
    """A year's `sigma_sweep` from 0.4 to 0.9, computed from prices, so also below the floor."""
    return markets.load_sweep(CHINA.name, year)
