"""A report's main result, and the same search at other thresholds and among ties."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil
from time import monotonic
from typing import Any

import pandas as pd

from ..analysis.sweep import sigma_sweep
from ..errors import InputError
from ..module import Module
from ..options.report import STORED_SIGMA, ReportOptions
from ..search.exact import search_network
from ..search.ties import all_largest_modules
from .data import Market

SIGMAS = [step / 20 for step in range(8, 19)]  # 0.4 to 0.9, as in the paper
MOST_TIES = 1000


@dataclass(frozen=True)
class Study:
    """The modules that the paper's heuristic and the exact search found in a market."""

    settings: ReportOptions
    market: Market
    heuristic: Module
    optimum: Module

    def __post_init__(self) -> None:
        for name in ("min_faction", "containing"):
            if getattr(self.settings, name) and not getattr(self.optimum, name):
                raise InputError(
                    f"this copy of the report notebook does not pass {name} to its search;"
                    " `lscbm notebooks DIR` gives one that does"
                )

    @property
    def is_stored(self) -> bool:
        """Whether this is a shipped year at the settings for which results are stored."""
        asked = (self.settings.sigma, self.settings.min_faction)
        return self.market.year is not None and asked == (STORED_SIGMA, 0)

    @property
    def module(self) -> Module:
        """The module that the report describes."""
        return self.heuristic if self.settings.method == "paper" else self.optimum

    @property
    def conditions(self) -> dict[str, Any]:
        """What was asked of the module, as keywords for another search."""
        return {"min_faction": self.optimum.min_faction, "containing": self.optimum.containing}

    def options(self, **changes: Any) -> ReportOptions:
        """The options for another search like the main one, with a time limit of its own."""
        usual: dict[str, Any] = self.conditions | {"time_limit": self.market.seconds_for_part()}
        return replace(self.settings, **usual | changes)

    @cached_property
    def at_highest_sigma(self) -> Module | None:
        """Where no module exists, the largest at the highest sigma that has one, in hundredths.

        It is empty if no sigma has one, and unproved as well if the time ran out first.
        """
        if self.optimum.size or not self.optimum.proved:
            return None
        network, deadline = self.market.network, monotonic() + self.market.seconds_for_part()

        def search(hundredths: int) -> Module:
            options = self.options(sigma=hundredths / 100, time_limit=share_of_time(deadline, 2))
            return search_network(network, options)

        # Come down from above, since a search is quick only while there are few strong edges.
        lowest = max(1, ceil(round(100 * network.floor, 6)))
        empty, module = ceil(round(100 * self.settings.sigma, 6)), self.optimum
        for step in (5, 1):
            while empty > lowest:
                module = search(tried := max(empty - step, lowest))
                if module.size or not module.proved:
                    break
                empty = tried
        return module

    @property
    def named_module(self) -> Module:
        """The module whose members the first screen names: `module`, or the nearest to it."""
        return self.at_highest_sigma or self.module


def sweep_sigma(study: Study) -> pd.DataFrame:
    """A `sigma_sweep` within one time limit. ``attrs["skipped"]`` lists what it did not reach."""
    settings, network = study.settings, study.market.network
    left = sorted({s for s in SIGMAS if s >= network.floor} | {settings.sigma})
    deadline = monotonic() + study.market.seconds_for_part()
    rows: list[pd.DataFrame] = []
    while left and (not rows or monotonic() < deadline):  # strict thresholds first: they are quick
        seconds = share_of_time(deadline, len(left))
        rows.append(sigma_sweep(network, [left.pop()], time_limit=seconds, **study.conditions))
    sweep = pd.concat(rows, ignore_index=True).drop(columns="members")
    # Where time ran out, a module known at this sigma or a higher one may be the best there is.
    known = (sweep["sigma"] <= settings.sigma) * study.optimum.size
    sweep = sweep.assign(optimum=sweep["optimum"].clip(lower=known).cummax())[::-1]
    sweep.attrs["skipped"] = left
    return sweep


def count_ties(study: Study) -> dict[str, Any] | None:
    """How many largest modules there are, and the stocks in all of them (None if unknown)."""
    if not (study.optimum.proved and study.optimum.size):
        return None
    ties = all_largest_modules(
        study.market.network,
        study.settings.sigma,
        limit=MOST_TIES,
        time_limit=study.market.seconds_for_part() / 2,  # `common` is a second search
        **study.conditions,
    )
    return {"count": max(len(ties), 1), "complete": ties.complete, "common": ties.common}


def share_of_time(deadline: float, searches: int) -> float:
    """An equal share of the time left, so that a hard search leaves time for the later ones."""
    return max(0.0, deadline - monotonic()) / searches
