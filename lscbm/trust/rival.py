"""A simple pick of stocks, made without any search, for a module to be measured against."""

from typing import Any

import numpy as np
import pandas as pd

from .market_factor import centred, has_market, market_on_own_days, normalised

Factions = tuple[tuple[Any, ...], tuple[Any, ...]]


def rival_pick(
    returns: pd.DataFrame, available: pd.Index, factions: Factions, market_removed: bool
) -> tuple[Factions, str]:
    """Factions of the same sizes from the `available` stocks, and the rule in words.

    One is the stocks that follow the market most closely, the other those that follow it least.
    Where there is no market, the first principal component takes its place.
    """
    values = returns.to_numpy()
    present = ~np.isnan(values)
    unit = normalised(centred(values, present))
    if has_market(values) and not market_removed:
        leader = "the market"
        closeness = (unit * normalised(market_on_own_days(values, present))).sum(axis=0)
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
