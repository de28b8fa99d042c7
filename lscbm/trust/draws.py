"""Solving many drawn markets: reproducibly, on any number of workers, and within a time budget."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np

from ..errors import InputError
from ..experiments.runner import Row, check_jobs, repeat_until
from ..options import StudyOptions
from .drawn_module import warm_up

Rng = int | np.random.Generator | None
Drawer = Callable[[np.random.Generator], np.ndarray]  # draws returns, days by stocks


@dataclass(frozen=True)
class Plan:
    """How the draws are to be made. All work must end by `deadline`, a value of `time.time`."""

    options: StudyOptions
    count: int
    seed: int
    jobs: int | None
    progress: bool
    deadline: float

    @classmethod
    def start(
        cls,
        options: StudyOptions,
        count: int,
        rng: Rng,
        budget: float | None,
        jobs: int | None,
        progress: bool,
    ) -> "Plan":
        """Check the arguments, load the kernels, and only then start the clock."""
        check_jobs(jobs)
        if budget is not None and not (isinstance(budget, Real) and budget >= 0):
            raise InputError(f"budget must be zero or more seconds, not {budget!r}")
        try:
            seed = int(np.random.default_rng(rng).integers(2**63))
        except (TypeError, ValueError):
            raise InputError(
                f"rng must be a seed of 0 or more or a Generator, not {rng!r}"
            ) from None
        warm_up(options)
        deadline = np.inf if budget is None else time.time() + budget
        return cls(options, int(count), seed, jobs, progress, deadline)

    def options_now(self, **changes: Any) -> StudyOptions:
        """The options of a search that starts now, whose time limit keeps to the deadline."""
        seconds = min(max(0.0, self.deadline - time.time()), self.options.time_limit)
        return replace(self.options, time_limit=seconds, **changes)

    def run(self, trial: Callable[[np.random.Generator], Row], label: str) -> list[Row]:
        """The rows of the trials that were finished in time."""

        def warm_trial(rng: np.random.Generator) -> Row:
            warm_up(self.options)  # a worker has yet to load the kernels
            return trial(rng)

        return repeat_until(
            warm_trial,
            self.deadline,
            trials=self.count,
            seed=self.seed,
            jobs=self.jobs,
            label=label if self.progress else None,
        )


def column(rows: list[Row], name: str) -> np.ndarray:
    """One whole number from each row."""
    return np.array([row[name] for row in rows], dtype=int)
