"""Whether two factions still oppose each other a year later, beside two controls."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from ...correlation import correlation_matrix
from ...errors import InputError
from ...module import Module
from ...pipeline.sample import Sample
from ...search.exact import largest_module
from ...trust.persistence import persistence
from ..catalogue import SIGMA
from ..formats import Record, module_record
from .inputs import Inputs, sample_of

WEAK_SIGMAS = (0.3, 0.4)  # at the paper's 0.7, second factions are all but absent
STOCK_FACTION, FUND_FACTION = 5, 3  # a few stocks, or a few funds, make a side
# Inverse funds short an index, volatility funds hold insurance on one, and UUP shorts the
# currencies that other funds hold.
OPPOSED_CLASSES, OPPOSED_FUNDS = ("Inverse", "Volatility"), ("UUP",)


def hedges(inputs: Inputs, year: int) -> list[Record]:
    """A record for each of the market's cases in which the year has two factions."""
    later = inputs.next_returns(year)
    records = []
    for case, sample, sigma, min_faction in _cases(inputs, year):
        module = largest_module(sample.network, sigma, time_limit=None, min_faction=min_faction)
        if not all(later.columns.isin(faction).any() for faction in module.factions):
            continue
        same_stocks = later.filter(sample.returns.columns)
        hedge = persistence(module, same_stocks, earlier=sample.returns, time_limit=None).hedge
        assert hedge is not None  # both factions have a member left
        figures = partner_correlations(module, sample.returns, same_stocks) | asdict(hedge)
        rounded = {name: round(float(value), 5) for name, value in figures.items()}
        records.append({"case": case, "sigma": sigma, "module": module_record(module), **rounded})
    return records


def partner_correlations(
    module: Module, earlier: pd.DataFrame, later: pd.DataFrame
) -> dict[str, float]:
    """The mean correlation of the larger faction with the smaller one, and with two stand-ins.

    All are correlations of raw returns, which is what a holder gets, and all are means over
    pairs, which do not depend on how many stocks a side has. Only the stocks of both periods count.

    Returns
    -------
    dict
        `found` and `next_year`: with the smaller faction, in each period. `random_partner`: with
        a stock picked blindly, later. `simple_partner`: later, with as many stocks as the smaller
        faction has, picked for their low correlation with the larger one in the earlier period.
    """
    stocks = earlier.columns.intersection(later.columns)
    larger, smaller = (stocks.intersection(faction) for faction in module.factions)
    if larger.empty or smaller.empty:
        raise InputError("a hedge needs two factions that have returns in both periods")
    before = _correlations_with(larger, earlier[stocks])
    after = _correlations_with(larger, later[stocks])
    simple_pick = before.nsmallest(len(smaller)).index
    return {
        "found": float(before[smaller].mean()),
        "next_year": float(after[smaller].mean()),
        "random_partner": float(after.mean()),
        "simple_partner": float(after[simple_pick].mean()),
    }


def built_to_oppose(classes: pd.Series) -> pd.Series:
    """Which funds oppose others by their very design, given each one's asset class."""
    return classes.isin(OPPOSED_CLASSES) | classes.index.isin(OPPOSED_FUNDS)


def _correlations_with(faction: pd.Index, returns: pd.DataFrame) -> pd.Series:
    """Each other stock's mean correlation with the faction's members."""
    matrix = np.asarray(correlation_matrix(returns))
    inside = returns.columns.isin(faction)
    return pd.Series(np.nanmean(matrix[inside], axis=0), returns.columns)[~inside]


def _cases(inputs: Inputs, year: int) -> list[tuple[str, Sample, float, int]]:
    """Where to look for two factions: a name, a sample, a sigma and the least size of a faction."""
    prices = inputs.adjusted(year)
    if inputs.market.name != "funds":
        residuals = sample_of(prices, remove_market=True)
        return [("market removed", residuals, sigma, STOCK_FACTION) for sigma in WEAK_SIGMAS]
    ordinary = sample_of(prices.loc[:, ~built_to_oppose(inputs.label_of(prices, "sector"))])
    return [
        ("all funds", sample_of(prices), SIGMA, 1),
        *(("ordinary funds", ordinary, sigma, FUND_FACTION) for sigma in WEAK_SIGMAS),
    ]
