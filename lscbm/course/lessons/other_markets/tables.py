"""The stored networks of funds as tables, and words for who is in a faction."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from .... import markets
from ....markets.rebuild.hedges import built_to_oppose

STOCK_FUNDS = ("US equity", "US sector", "Foreign equity")


def correlation_table(market: str, year: int) -> pd.DataFrame:
    """A stored network as a table: 1 on the diagonal, and 0 where no edge is stored."""
    network = markets.load_network(market, year)
    weights = np.asarray(network) + np.eye(network.n)
    return pd.DataFrame(weights, network.labels, network.labels)


def ordinary_funds(table: pd.DataFrame) -> pd.DataFrame:
    """A table of funds' correlations without the funds that are built to oppose others."""
    ordinary = ~built_to_oppose(markets.load_stocks("funds", table.index)["sector"])
    return table.loc[ordinary, ordinary]


def fund_table(year: int) -> pd.DataFrame:
    """The tested correlations of a year's ordinary funds."""
    return ordinary_funds(correlation_table("funds", year))


def who(market: str, factions: Sequence[Sequence[str]]) -> str:
    """Each faction's size and its commonest sector, as in "20 Utilities v. 12 Financials"."""
    sides = []
    for faction in factions:
        sectors = markets.load_stocks(market, faction)["sector"].replace(STOCK_FUNDS, "Equity")
        sides.append(f"{len(faction)} {sectors.mode()[0]}")
    return " v. ".join(sides)
