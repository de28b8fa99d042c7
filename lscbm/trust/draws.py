"""Solving many drawn markets: reproducibly, on any number of workers, and within a time budget."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real

import numpy as np

from .._support.arguments import check_time_limit
from ..errors import InputError
from ..experiments.runner import Row, Trial, check_jobs, repeat_until
from .recipe import Recipe

Rng = int | np.random.Generator | None
# Draws returns, days by stocks, and says which of the real columns each of its own stands for.
Drawer = Callable[[np.random.Generator], tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class Clock:
    """The limit of each search, and the moment by `time.time` at which all work must end."""

    time_limit: float | None
    deadline: float

    @classmethod
    def start(cls, recipe: Recipe, time_limit: float | None, budget: float | None) -> "Clock":
        check_time_limit(time_limit)
        if budget is not None and not (isinstance(budget, Real) and budget >= 0):
            raise InputError(f"budget must be zero or more seconds, not {budget!r}")
        recipe.warm_up()
        return cls(time_limit, np.inf if budget is None else time.time() + budget)

    def seconds(self) -> float:
        """How long a search that starts now may take."""
        left = max(0.0, self.deadline - time.time())
        return left if self.time_limit is None else min(left, self.time_limit)


@dataclass(frozen=True)
class Plan:
    """How the draws are to be made."""

    count: int
    seed: int
    jobs: int | None
    progress: bool

    @classmethod
    def checked(cls, count: int, rng: Rng, jobs: int | None, progress: bool) -> "Plan":
        check_jobs(jobs)
        try:
            seed = int(np.random.default_rng(rng).integers(2**63))
        except (TypeError, ValueError):
            raise InputError(
                f"rng must be a seed of 0 or more or a Generator, not {rng!r}"
            ) from None
        return cls(int(count), seed, jobs, progress)

    def run(self, trial: Trial, clock: Clock, label: str) -> list[Row]:
        """The rows of the trials that were finished in time."""
        return repeat_until(
            trial,
            clock.deadline,
            trials=self.count,
            seed=self.seed,
            jobs=self.jobs,
            label=label if self.progress else None,
        )


def solve_draws(draw: Drawer, recipe: Recipe, clock: Clock, plan: Plan, label: str) -> list[Row]:
    """The `size`, `bound` and `members` of each draw that was finished in time."""

    def trial(rng: np.random.Generator) -> Row:
        recipe.warm_up()  # in a worker, for the first time
        values, columns = draw(rng)
        module = recipe.drawn_module(values, clock.seconds())
        members = columns[list(module.members)].tolist()
        return {"size": module.size, "bound": module.upper_bound, "members": members}

    return plan.run(trial, clock, label)


def column(rows: list[Row], name: str) -> np.ndarray:
    """One whole number from each row."""
    return np.array([row[name] for row in rows], dtype=int)
