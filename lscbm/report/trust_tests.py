"""Is the module real? The null test, the resampling and the sensitivity, in one time limit."""

from dataclasses import dataclass, replace
from time import monotonic
from typing import Any

from .. import markets
from ..errors import InputError
from ..options import NetworkOptions
from ..options.report import STORED_SIGMA
from ..trust.bootstrap import Bootstrap, bootstrap_module
from ..trust.drawn_module import warm_up
from ..trust.market_factor import has_market
from ..trust.null import NullTest, null_test
from ..trust.sensitivity import Sensitivity, sensitivity
from .data import SHIPPED
from .study import Study, share_of_time

SEED = 0
MOST_CONTROLS = 39  # markets without extreme days: each takes as long as several other draws
SEARCHES_IN_A_BUDGET = 4  # no single hard draw may take more than such a part of the time


@dataclass(frozen=True)
class Firmness:
    """The three tests of the exact search's module. `skipped` says why any is missing."""

    null_test: NullTest | None = None
    bootstrap: Bootstrap | None = None
    sensitivity: Sensitivity | None = None
    skipped: str = ""

    @property
    def frequency(self) -> dict[str, float]:
        """Each stock's share of the resamples, where it is known."""
        return self.bootstrap.frequency.dropna().to_dict() if self.bootstrap else {}


def measure_firmness(study: Study) -> Firmness:
    """Run the tests, or load those of a shipped year."""
    settings, year = study.settings, study.market.year
    if not settings.draws:
        return Firmness(skipped="The tests were turned off.")
    if not study.optimum.proved:
        return Firmness(skipped="The tests need a proved size.")
    if not study.optimum.size:
        return Firmness(skipped="There is no module to test.")
    if settings.containing:
        return Firmness(
            skipped="The tests are about the largest module of the whole list. They are not valid"
            " for the module of a stock that you chose, so they are left out."
        )
    if year and not study.is_stored:
        return Firmness(
            skipped=f"The tests of a shipped year are stored for σ = {STORED_SIGMA} without a least"
            " faction; others need a price file."
        )
    found = _stored(year) if year else _computed(study)
    if not found.bootstrap:
        return found
    # The resampling made its own search, which may have had less time.
    return replace(found, bootstrap=replace(found.bootstrap, members=study.optimum.members))


def _stored(year: int) -> Firmness:
    return Firmness(
        markets.load_null_test(SHIPPED.name, year),
        markets.load_bootstrap(SHIPPED.name, year),
        markets.load_sensitivity(SHIPPED.name, year),
    )


def _computed(study: Study) -> Firmness:
    settings, returns = study.settings, study.market.sample.returns
    network: dict[str, Any] = vars(NetworkOptions.among(vars(settings))) | {
        "min_faction": settings.min_faction
    }
    warm_up(settings)  # compiling must not cost any draws
    deadline = monotonic() + settings.time_limit
    drawing: dict[str, Any] = {"rng": SEED, "progress": False}
    null = "market" if has_market(returns.to_numpy()) else "independent"
    tests: dict[str, tuple[Any, int, dict[str, Any]]] = {  # each with its part of the time left
        "sensitivity": (sensitivity, 3, {"draws": min(settings.draws, MOST_CONTROLS), **drawing}),
        "null_test": (null_test, 2, {"null": null, "draws": settings.draws, **drawing}),
        "bootstrap": (bootstrap_module, 1, {"resamples": settings.draws, **drawing}),
    }
    found: dict[str, Any] = {}
    for name, (test, parts, options) in tests.items():
        budget = share_of_time(deadline, parts)
        clock = {"budget": budget, "time_limit": budget / SEARCHES_IN_A_BUDGET}
        try:
            found[name] = test(returns, settings.sigma, **network, **clock, **options)
        except InputError as error:  # such as too few days to drop some; the other tests stand
            found["skipped"] = f"A test could not be made: {error}."
    return Firmness(**found)
