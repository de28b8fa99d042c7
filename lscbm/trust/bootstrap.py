"""Would other days have given the same module?"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from .._support.arguments import check_count
from .._support.plain_data import plain
from .._support.words import counted
from ..errors import InputError
from ..experiments.runner import Row
from ..options import StudyOptions
from .drawn_module import day_table, drawn_module, real_module
from .draws import Plan, Rng, column
from .result import Result
from .wording import CORE_SHARE, span, time_notes


@dataclass(frozen=True, eq=False, repr=False)
class Bootstrap(Result):
    """The largest modules of resampled days.

    Attributes
    ----------
    members : tuple
        The module of the real days. `proved` says whether its search finished.
    sizes, bounds : arrays
        Each resample's size and upper bound. They differ only if its search ran out of time.
    counts : Series
        For every stock, the number of proved resamples in whose module it was.
    block : int
        The number of consecutive days that were drawn together.
    requested : int
        The resamples asked for. `resamples` is less if the time budget ran out.
    """

    members: tuple[Any, ...]
    sizes: np.ndarray
    bounds: np.ndarray
    counts: pd.Series
    sigma: float
    block: int
    requested: int
    proved: bool = True

    @property
    def size(self) -> int:
        """The size of the module of the real days."""
        return len(self.members)

    @property
    def resamples(self) -> int:
        """The number of resamples made."""
        return len(self.sizes)

    @property
    def timed_out(self) -> int:
        """The number of resamples whose largest size is not proved."""
        return int((self.bounds > self.sizes).sum())

    @property
    def frequency(self) -> pd.Series:
        """Each stock's share of the proved resamples in whose module it was; NaN without any."""
        proved = self.resamples - self.timed_out
        return (self.counts / (proved or np.nan)).rename("frequency")

    @property
    def core(self) -> tuple[Any, ...]:
        """The members that were in the module of at least 90% of the proved resamples."""
        frequency = self.frequency
        return tuple(stock for stock in self.members if frequency.loc[stock] >= CORE_SHARE)

    @property
    def spread(self) -> tuple[int, int]:
        """The sizes between which the middle 90% of the resamples lie. No confidence interval.

        A resample that timed out counts at its size for the low end and its bound for the high.
        """
        if not self.resamples:
            return 0, 0
        low = np.quantile(self.sizes, 0.05, method="lower")
        return int(low), int(np.quantile(self.bounds, 0.95, method="higher"))

    @property
    def median(self) -> float:
        """The median of the sizes found; NaN without any."""
        return float(np.median(self.sizes)) if self.resamples else np.nan

    @property
    def headline(self) -> str:
        """The finding in one sentence, without the figures behind it."""
        if not self.resamples:
            return "The time ran out before a first resample of the days, so there is no result."
        if not self.members:
            return "The real days have no module, so there are no members to follow."
        if self.timed_out == self.resamples:
            return "No search of a resample finished, so it is not known which members would stay."
        staying = "all" if len(self.core) == self.size else f"{len(self.core):,} of the"
        return (
            f"On another sample of the days, {staying if self.core else 'none of the'}"
            f" {self.size:,} members would nearly always be in the largest module again."
        )

    def _details(self) -> Iterator[str]:
        if not self.resamples:
            return
        if self.members and self.timed_out < self.resamples:
            yield f"Nearly always means in at least {CORE_SHARE:.0%} of the resamples."
        median = f"{'at least ' if self.timed_out else ''}{self.median:g}"
        real = f"{'' if self.proved else 'at least '}{self.size:,}"
        yield (
            f"In nine tenths of {counted(self.resamples, 'resample')} of the days, the largest"
            f" module had {span(self.spread)} stocks (median {median}, against {real} on the"
            " real days). Resampling repeats some days, which usually inflates the size, so the"
            " range shows spread and is not a confidence interval."
        )
        treatment = "which the frequencies leave out and the range allows for"
        yield from time_notes(self.timed_out, self.resamples, self.requested, "resample", treatment)

    def to_dict(self) -> dict[str, Any]:
        """The result as plain numbers and text, without the stocks that were never members."""
        seen = self.counts[(self.counts > 0) | self.counts.index.isin(self.members)]
        return super().to_dict() | {"stocks": plain(list(seen.index)), "counts": seen.tolist()}

    @classmethod
    def from_dict(cls, stored: dict[str, Any], stocks: Iterable[Any] | None = None) -> Self:
        """The result that `to_dict` stored. Give all the `stocks` to have their zeros back."""
        result = super().from_dict(stored)
        counts = pd.Series(stored["counts"], index=stored["stocks"], dtype=int)
        if stocks is not None:
            counts = counts.reindex(list(stocks), fill_value=0)
        return replace(result, counts=counts)


def bootstrap_module(
    returns: pd.DataFrame | np.ndarray,
    sigma: float = 0.7,
    *,
    resamples: int = 200,
    block: int | None = None,
    rng: Rng = None,
    alpha: float = 0.05,
    correction: str | None = None,
    remove_market: bool = False,
    standardise: bool = False,
    estimator: str = "pearson",
    min_faction: int = 0,
    time_limit: float | None = 60,
    budget: float | None = None,
    jobs: int | None = None,
    progress: bool = True,
) -> Bootstrap:
    """The largest module's size and members over resampled blocks of days.

    A resample repeats some days and lacks others. That adds noise to every correlation, and the
    search picks the lucky ones, so the sizes run high. (Where the module is a large part of the
    market, noise breaks it up instead.) Their range is no confidence interval.

    Parameters
    ----------
    returns : DataFrame or array
        Days in order by stocks, NaN in gaps.
    resamples : int
    block : int or None
        The number of consecutive days drawn together, so that turbulent spells stay whole.
        By default the cube root of the number of days: 6 for a year.
    sigma, rng, alpha, correction, remove_market, standardise, estimator, min_faction
    time_limit, budget, jobs, progress
        As in `null_test`.

    Examples
    --------
    >>> from lscbm.simulated import simulated_market
    >>> returns = simulated_market(group=10, group_strength=0.8, rng=0)
    >>> spread = bootstrap_module(returns, resamples=20, rng=0)
    >>> spread.core == returns.attrs["factions"][0]
    True
    """
    check_count("resamples", resamples, least=1)
    plan = Plan.start(StudyOptions.among(locals()), resamples, rng, budget, jobs, progress)
    table = day_table(returns)
    block = _block_length(block, len(table))
    module = real_module(table, plan.options_now())
    values = np.ascontiguousarray(table.to_numpy())

    def trial(rng: np.random.Generator) -> Row:
        days, repeats = np.unique(resampled_days(rng, len(values), block), return_counts=True)
        # The search breaks ties by column, and a shuffle keeps that from favouring any stock.
        columns = rng.permutation(values.shape[1])
        drawn = drawn_module(values[days].take(columns, axis=1), plan.options_now(), repeats)
        members = columns[list(drawn.members)].tolist()
        return {"size": drawn.size, "bound": drawn.upper_bound, "members": members}

    rows = plan.run(trial, "Resampling")
    counts = np.zeros(table.shape[1], dtype=int)
    for row in rows:
        if row["size"] >= row["bound"]:
            counts[row["members"]] += 1
    return Bootstrap(
        module.members,
        column(rows, "size"),
        column(rows, "bound"),
        pd.Series(counts, index=table.columns),
        float(sigma),
        block,
        plan.count,
        module.proved,
    )


def resampled_days(rng: np.random.Generator, days: int, block: int) -> np.ndarray:
    """As many row numbers as there are days, drawn in blocks of consecutive days.

    Blocks wrap round from the last day to the first, so that every day is as likely as any other.
    """
    starts = rng.integers(days, size=(days + block - 1) // block)
    return (starts[:, None] + np.arange(block)).ravel()[:days] % days


def _block_length(block: int | None, days: int) -> int:
    if block is None:
        return max(1, round(days ** (1 / 3)))
    check_count("block", block, least=1)
    if 2 * block > days:
        raise InputError(f"block must be at most half of the {days} days, not {block}")
    return int(block)
