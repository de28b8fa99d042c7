"""Beyond the largest module: the next ones, and the largest with two factions."""

import warnings
from dataclasses import dataclass, replace

import numpy as np

from .. import markets
from ..analysis.module_correlations import mean_correlations
from ..errors import InputError
from ..gaps.trading_days import FEW_RETURNS
from ..module import Module
from ..pipeline.sample import build_sample
from ..search.disjoint import disjoint_modules
from ..search.exact import largest_module
from .data import SHIPPED
from .study import Study

MAP_MODULES = 10
# The shares of one time limit that go to the map, and to each of the two searches for factions.
MAP_TIME, FACTIONS_TIME = 1 / 2, 1 / 4
# Factions are commoner once the market is removed, which also weakens every correlation.
RESIDUAL_SIGMA, RESIDUAL_FACTION = 0.4, 2
FEWEST_FOR_A_MARKET = 30  # stocks; removing the mean of fewer sets them against each other


@dataclass(frozen=True)
class MarketMap:
    """The first disjoint modules. `complete` is false if time ran out before the last.

    `adjusted` says that they come from a shipped year's adjusted prices, not from its network.
    """

    modules: list[Module]
    correlations: np.ndarray | None
    complete: bool = True
    adjusted: bool = False


@dataclass(frozen=True)
class TwoFactions:
    """The largest module with two factions, and if there is none, one with the market removed.

    `correlation` is the mean across the factions of `best`, on the returns as they are.
    """

    module: Module
    residual: Module | None = None
    correlation: float | None = None

    @property
    def best(self) -> Module:
        """The one to show."""
        return self.residual or self.module


def map_market(study: Study) -> MarketMap | None:
    """The largest module, the largest of the rest, and so on; None without a proved first."""
    settings, market = study.settings, study.market
    if not (study.optimum.proved and study.optimum.size):
        return None
    if market.year and study.is_stored:
        # In raw closes, stocks that split on the same day would fill much of the map.
        stored = markets.load_map(SHIPPED.name, market.year, adjusted=True)
        return MarketMap(*stored, adjusted=True)
    with warnings.catch_warnings(record=True, action="always", category=RuntimeWarning) as late:
        modules = disjoint_modules(
            market.network,
            settings.sigma,
            count=MAP_MODULES,
            time_limit=MAP_TIME * market.seconds_for_part() / MAP_MODULES,
            min_faction=settings.min_faction,
        )
    complete = not late and all(module.proved for module in modules)
    if market.year:  # its network lacks the weak correlations
        return MarketMap(modules, None, complete)
    correlations = mean_correlations(
        market.sample.returns,
        modules,
        remove_market=settings.remove_market,
        standardise=settings.standardise,
        estimator=settings.estimator,
    )
    return MarketMap(modules, correlations, complete)


def two_factions(study: Study) -> TwoFactions | None:
    """Look for opposed factions; None if the report's module has them, or has other conditions."""
    settings, market = study.settings, study.market
    if study.optimum.conditions or study.module.factions[1]:
        return None
    seconds = FACTIONS_TIME * market.seconds_for_part()
    module = largest_module(market.network, settings.sigma, time_limit=seconds, min_faction=1)
    found = TwoFactions(module, None if module.size else _without_market(study, seconds))
    if market.year or not found.best.size:
        return found
    sides = [replace(found.best, members=side, factions=(side, ())) for side in found.best.factions]
    means = mean_correlations(market.sample.returns, sides, estimator=settings.estimator)
    return replace(found, correlation=float(means[0, 1]))


def _without_market(study: Study, seconds: float) -> Module | None:
    sample, year = study.market.sample, study.market.year
    if year:
        stored = markets.load_factions(SHIPPED.name, year).set_index(["sigma", "min_faction"])
        return stored.loc[(RESIDUAL_SIGMA, RESIDUAL_FACTION), "module"]
    network = sample.network
    if (
        not seconds
        or network.n < FEWEST_FOR_A_MARKET
        or (network.least_overlap or len(sample.returns)) < FEW_RETURNS
    ):
        return None
    if not sample.options.remove_market:
        try:
            options = replace(sample.options, remove_market=True, standardise=True)
            network = build_sample(sample.table, options).network
        except InputError:  # a stock that is the market itself has nothing left
            return None
    sigma = min(RESIDUAL_SIGMA, study.settings.sigma)
    return largest_module(network, sigma, time_limit=seconds, min_faction=RESIDUAL_FACTION)
