"""The parts that ask whether a year's module is real."""

from ...gaps.trading_days import TOLERANT_SHARE
from ...search.exact import largest_module
from ...trust.bootstrap import bootstrap_module
from ...trust.null import null_test
from ...trust.persistence import persistence as next_period
from ...trust.sensitivity import sensitivity
from ..catalogue import SIGMA
from ..formats import Record, module_record
from .inputs import Inputs, sample_of

DRAWS = {"market": 199, "independent": 99}
RESAMPLES = 200
CONTROLS = 99


def nulls(inputs: Inputs, year: int) -> Record:
    """Both null tests. The year is the seed, so that no two years share their draws."""
    returns = sample_of(inputs.closes(year)).returns
    return {
        null: null_test(returns, SIGMA, null=null, draws=draws, rng=year, time_limit=None).to_dict()
        for null, draws in DRAWS.items()
    }


def bootstrap(inputs: Inputs, year: int) -> Record:
    """The module on resampled days."""
    returns = sample_of(inputs.closes(year)).returns
    spread = bootstrap_module(returns, SIGMA, resamples=RESAMPLES, rng=year, time_limit=None)
    return spread.to_dict()


def variations(inputs: Inputs, year: int) -> Record:
    """The module on ranks, without the extreme days, and with the stocks that have a few gaps."""
    closes = inputs.closes(year)
    ranks = sample_of(closes, estimator="spearman")
    sizes = sensitivity(ranks.returns, SIGMA, draws=CONTROLS, rng=year, time_limit=None)
    record = {
        "ranks": module_record(largest_module(ranks.network, SIGMA, time_limit=None)),
        "sensitivity": sizes.to_dict(),
    }
    tolerant = sample_of(closes, min_share=TOLERANT_SHARE).network
    record["share_90"] = module_record(largest_module(tolerant, SIGMA, time_limit=None))
    return record | {"n_share_90": tolerant.n}


def persistence(inputs: Inputs, year: int) -> Record:
    """The module in the next year."""
    sample = sample_of(inputs.closes(year))
    module = largest_module(sample.network, SIGMA, time_limit=None)
    later = inputs.next_returns(year)
    return next_period(module, later, earlier=sample.returns, time_limit=None).to_dict()
