"""What a module means for someone who holds it: the independent bets in it, and in the list."""

import warnings

import numpy as np

from ..analysis.diversification import bets_at_correlation, independent_bets
from ..errors import DataWarning
from ..module import Module
from .data import Market


def count_bets(market: Market, module: Module) -> dict[str, float]:
    """The bets in the whole `list`, in the `members`, and in two factions held `long_and_short`.

    They are counted on the returns as they are, which is what a holder gets, even if the module was
    found on ranks or with the market removed.
    """
    if market.year:
        bets = {"list": market.stored_figures["bets"]}
        if module.size:
            pairs = market.network.stored_weights(module)[np.triu_indices(module.size, k=1)]
            bets["members"] = bets_at_correlation(module.size, pairs.mean())
            if module.factions[1]:
                bets["long_and_short"] = bets_at_correlation(module.size, np.abs(pairs).mean())
        return bets
    returns = market.sample.returns
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # the page has said it
        bets = {"list": independent_bets(returns)}
        if module.size:
            bets["members"] = independent_bets(returns[list(module)])
        if module.factions[1]:
            bets["long_and_short"] = independent_bets(returns, module)
    return bets
