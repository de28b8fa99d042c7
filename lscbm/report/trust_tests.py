"""Is the module real? The tests of `lscbm.trust`, made within one time limit."""

import warnings
from dataclasses import dataclass, replace
from time import monotonic
from typing import Any

from .. import markets
from ..correlation import build_network
from ..errors import DataWarning, InputError
from ..gaps.trading_days import FEW_RETURNS
from ..options import NetworkOptions
from ..options.report import STORED_SIGMA
from ..search.exact import search_network
from ..trust.bootstrap import Bootstrap, bootstrap_module
from ..trust.drawn_module import warm_up
from ..trust.market_factor import has_market
from ..trust.null import NullTest, null_test
from ..trust.persistence import Persistence, persistence
from ..trust.sensitivity import Sensitivity, sensitivity
from .data import SHIPPED
from .study import Study, share_of_time

SEED = 0
MOST_CONTROLS = 39  # markets without extreme days: each takes as long as several other draws
SEARCHES_IN_A_BUDGET = 4  # one hard search may take at most this part of a test's time


@dataclass(frozen=True)
class Checks:
    """The tests of the exact search's module. `skipped` says why any of the first three is missing.

    `persistence` follows a shipped year's module into the next year. For other data, it follows the
    largest module of the first half of the days into the second half.
    """

    null_test: NullTest | None = None
    bootstrap: Bootstrap | None = None
    sensitivity: Sensitivity | None = None
    persistence: Persistence | None = None
    skipped: str = ""

    @property
    def frequency(self) -> dict[str, float]:
        """Each stock's share of the resamples, where it is known."""
        return self.bootstrap.frequency.dropna().to_dict() if self.bootstrap else {}


def check_module(study: Study) -> Checks:
    """Run the tests, or load those of a shipped year."""
    if reason := _why_not(study):
        return Checks(skipped=reason)
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # the page has said it
        found = _stored(study.market.year) if study.market.year else _computed(study)
    if not found.bootstrap:
        return found
    # The resampling made its own search, which may have had less time.
    return replace(found, bootstrap=replace(found.bootstrap, members=study.optimum.members))


measure_firmness = check_module  # its name in the notebook of release 1.1.0


def _why_not(study: Study) -> str:
    """The reason that the module cannot be tested, or no text if it can."""
    if not study.settings.draws:
        return "The tests were turned off."
    if not study.optimum.proved:
        return "The tests need a proved size."
    if not study.optimum.size:
        return "There is no module to test."
    if study.optimum.containing:
        largest = search_network(study.market.network, study.options(containing=()))
        if not (largest.proved and largest.members == study.optimum.members):
            return (
                "The tests judge the module that a search of the whole list picks. They are not"
                " valid for another one, built around your choice, so they are left out."
            )
    if study.market.year and not study.is_stored:
        return (
            f"The tests of a shipped year are stored for σ = {STORED_SIGMA} without a least"
            " faction; others need a price file."
        )
    return ""


def _stored(year: int) -> Checks:
    return Checks(
        markets.load_null_test(SHIPPED.name, year),
        markets.load_bootstrap(SHIPPED.name, year),
        markets.load_sensitivity(SHIPPED.name, year),
        markets.load_persistence(SHIPPED.name, year) if year + 1 in SHIPPED.years else None,
    )


def _computed(study: Study) -> Checks:
    settings, returns = study.settings, study.market.sample.returns
    shared: dict[str, Any] = vars(NetworkOptions.among(vars(settings)))
    shared |= {"min_faction": settings.min_faction, "rng": SEED}
    warm_up(settings)  # compiling must not cost any draws
    deadline = monotonic() + study.market.seconds_for_part()
    null = "market" if has_market(returns.to_numpy()) else "independent"
    tests: dict[str, tuple[Any, dict[str, Any]]] = {
        "sensitivity": (sensitivity, {"draws": min(settings.draws, MOST_CONTROLS)}),
        "null_test": (null_test, {"null": null, "draws": settings.draws}),
        "bootstrap": (bootstrap_module, {"resamples": settings.draws}),
    }
    seconds = share_of_time(deadline, len(tests) * SEARCHES_IN_A_BUDGET)
    found: dict[str, Any] = {"persistence": _across_halves(study, seconds)}
    for done, (name, (test, options)) in enumerate(tests.items()):
        if monotonic() >= study.market.deadline:  # even without draws, a test builds networks
            found["skipped"] = "The report's time ran out before the last test."
            break
        budget = share_of_time(deadline, len(tests) - done)
        clock = {"budget": budget, "time_limit": budget / SEARCHES_IN_A_BUDGET}
        try:
            found[name] = test(returns, settings.sigma, **shared, **clock, **options)
        except InputError as error:  # such as too few days to drop some; the other tests stand
            found["skipped"] = f"A test could not be made: {error}."
    return Checks(**found)


def _across_halves(study: Study, seconds: float) -> Persistence | None:
    """Follow the first half's module into the second; None without such a module."""
    returns, options = study.market.sample.returns, study.options(time_limit=seconds)
    half = len(returns) // 2
    if half < FEW_RETURNS or not seconds:
        return None
    earlier, later = returns.iloc[:half], returns.iloc[half:]
    names = ("remove_market", "standardise", "estimator", "min_faction", "time_limit")
    keywords = {name: getattr(options, name) for name in names}
    try:
        module = search_network(build_network(earlier, options), options)
        return persistence(module, later, earlier=earlier, **keywords) if module.proved else None
    except InputError:  # there is no module, or a stock has no usable returns in one half
        return None
