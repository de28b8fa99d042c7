"""The parts that look beyond the largest module: a market's map, and its second factions."""

from ...analysis.module_correlations import mean_correlations
from ...pipeline.sample import Sample
from ...search.disjoint import disjoint_modules
from ...search.exact import largest_module
from ..catalogue import SIGMA
from ..formats import Record, module_record
from .inputs import ChineseInputs, Inputs, sample_of

MAP_MODULES = 10
FACTION_SIGMAS = (0.3, 0.4, 0.5)
MIN_FACTIONS = (2, 5, 10)


def maps(inputs: Inputs, year: int) -> Record:
    """The first disjoint modules, and for China also those of the adjusted prices."""
    found = {"closes": _map(sample_of(inputs.closes(year)))}
    if isinstance(inputs, ChineseInputs):
        found["adjusted"] = _map(sample_of(inputs.adjusted(year)))
    return found


def factions(inputs: Inputs, year: int) -> list[Record]:
    """The largest modules with two factions once the market is removed."""
    # Adjusted prices, since splits on one day would correlate what the market leaves over.
    network = sample_of(inputs.adjusted(year), remove_market=True).network
    return [
        module_record(largest_module(network, sigma, time_limit=None, min_faction=min_faction))
        for sigma in FACTION_SIGMAS
        for min_faction in MIN_FACTIONS
    ]


def _map(sample: Sample) -> Record:
    modules = disjoint_modules(sample.network, SIGMA, count=MAP_MODULES, time_limit=None)
    return {
        "modules": [module_record(module) for module in modules],
        "correlations": mean_correlations(sample.returns, modules).round(3).tolist(),
    }
