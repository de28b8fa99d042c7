"""A report's main result, and the further searches that show how firm it is."""

from dataclasses import dataclass
from time import monotonic
from typing import Any

import pandas as pd

import lscbm

from ..errors import InputError
from ..module import Module
from ..options.report import STORED_SIGMA, ReportOptions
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
            if bool(getattr(self.optimum, name)) != bool(getattr(self.settings, name)):
                raise InputError(
                    f"this copy of the report notebook does not pass {name} to its search;"
                    " `lscbm notebooks DIR` gives one that does"
                )

    @property
    def is_stored(self) -> bool:
        """Whether the stored results of a shipped year answer this study's question."""
        asked = (self.settings.sigma, self.settings.min_faction, self.settings.containing)
        return self.market.year is not None and asked == (STORED_SIGMA, 0, ())

    @property
    def module(self) -> Module:
        """The one that the report describes."""
        return self.heuristic if self.settings.method == "paper" else self.optimum


def sweep_sigma(study: Study) -> pd.DataFrame:
    """A `sigma_sweep` within one time limit. ``attrs["skipped"]`` lists what it did not reach."""
    settings, network = study.settings, study.market.network
    left = sorted({s for s in SIGMAS if s >= network.floor} | {settings.sigma})
    deadline = monotonic() + settings.time_limit
    rows: list[pd.DataFrame] = []
    while left and (not rows or monotonic() < deadline):  # strict thresholds first: they are quick
        seconds = share_of_time(deadline, len(left))
        rows.append(
            lscbm.sigma_sweep(
                network,
                [left.pop()],
                time_limit=seconds,
                min_faction=settings.min_faction,
                containing=settings.containing,
            )
        )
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
    ties = lscbm.all_largest_modules(
        study.market.network,
        study.settings.sigma,
        limit=MOST_TIES,
        time_limit=study.settings.time_limit / 2,  # `common` is a second search
        min_faction=study.settings.min_faction,
        containing=study.settings.containing,
    )
    return {"count": max(len(ties), 1), "complete": ties.complete, "common": ties.common}


def share_of_time(deadline: float, searches: int) -> float:
    """An equal share of the time left, so that a hard search starves no later one."""
    return max(0.0, deadline - monotonic()) / searches
