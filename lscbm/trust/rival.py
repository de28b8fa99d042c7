"""Simple picks of stocks, made without any search, for a module to be measured against."""

from typing import Any

import numpy as np
import pandas as pd

from ..correlation import market_return
from ..options import NetworkOptions
from .market_factor import centred, has_market, normalised

Factions = tuple[tuple[Any, ...], tuple[Any, ...]]


def rival_pick(
    returns: pd.DataFrame, available: pd.Index, factions: Factions, options: NetworkOptions
) -> tuple[Factions, str]:
    """Factions of the same sizes from the `available` stocks, and the rule in words.

    One is the stocks that follow the market most closely, the other those that follow it least.
    Where there is no market, the first principal component takes its place.
    """
    values = returns.to_numpy()
    present = ~np.isnan(values)
    unit = normalised(centred(values, present))
    if has_market(values) and not options.remove_market:
        leader = "the market"
        market = centred(market_return(values, options.standardise)[:, None], present)
        closeness = (unit * normalised(market)).sum(axis=0)
    else:
        leader = "the strongest pattern besides the market"
        closeness = np.linalg.svd(unit, full_matrices=False)[2][0]
    scores = pd.Series(closeness, index=returns.columns)
    a, b = (list(side) for side in factions)
    if b:
        # Face the way that the module does, so that each faction meets its own rival.
        direction = 1 if scores[a].mean() >= scores[b].mean() else -1
    elif leader == "the market":
        direction = 1
    else:  # a component has no sign of its own: take its more tightly bound end
        direction = 1 if scores.nlargest(len(a)).sum() >= -scores.nsmallest(len(a)).sum() else -1
    order = (direction * scores[scores.index.isin(available)]).sort_values(
        ascending=False, kind="stable"
    )
    stocks = order.index.tolist()
    pick = tuple(stocks[: len(a)]), tuple(stocks[len(stocks) - len(b) :])
    if b:
        return pick, f"as many stocks, the most and the least correlated with {leader}"
    return pick, f"as many stocks, the most correlated with {leader}"


def neighbour_pick(correlations: pd.DataFrame, factions: Factions, given: list[Any]) -> Factions:
    """A stock and its nearest neighbours, in factions of the same sizes.

    The second faction is the stocks that are least correlated with it. The stock is the one that
    is closest to those neighbours on average. If the module had to hold `given` stocks, the pick
    holds them too, with the stocks that are closest to them on average.
    """
    stocks, matrix = correlations.columns, np.nan_to_num(correlations.to_numpy())
    near, far = len(factions[0]), len(stocks) - len(factions[1])
    if given:
        rows = [stocks.get_loc(stock) for stock in given]
        sides = np.array([1 if stock in factions[0] else -1 for stock in given])
        closeness = sides @ matrix[rows]
        closeness[rows] = sides * np.inf
    else:
        falling = (np.sort(row)[::-1] for row in matrix)
        centre = np.argmax([row[:near].sum() - row[far:].sum() for row in falling])
        closeness = matrix[centre]
    order = stocks[np.argsort(-closeness, kind="stable")].tolist()
    return tuple(order[:near]), tuple(order[far:])
