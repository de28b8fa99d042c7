"""Does the module's size rest on a few extreme days?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._support.arguments import check_count
from .._support.words import counted
from ..correlation import market_return, without_market
from ..errors import InputError
from ..experiments.runner import Row
from ..module import Module
from ..options import StudyOptions
from ..returns import FEWEST_RETURNS
from .drawn_module import day_table, drawn_module, real_module
from .draws import Plan, Rng, column
from .market_factor import has_market
from .result import Result, p_value_of
from .rotation import day_rotator
from .wording import FEWEST_DRAWS, LEVEL, size_in_words, span, time_notes

TREATMENTS = ("ranks", "calm")
MEMBER_TREATMENTS = ("members_on_ranks", "members_calm")


@dataclass(frozen=True, eq=False, repr=False)
class Sensitivity(Result):
    """The largest module's size under two treatments of extreme days, beside a control.

    Attributes
    ----------
    pearson, ranks : int
        The size on all days, by Pearson's and by Spearman's correlation.
    calm : int
        The size by `estimator`, without the `dropped_days`.
    members_on_ranks, members_calm : int
        The largest module among the members of the module on all days: on ranks, and without the
        `members_dropped_days`, on which those members moved most. A new search of all stocks can
        find another group and so hide that this one has gone. None in a result of release 1.1.0.
    bounds : dict
        The upper bounds of those five, by name. One is above its size if that search timed out.
    dropped_days, members_dropped_days : tuple of text
        The most extreme first.
    control_sizes, control_bounds : dict of arrays
        The four treated sizes, by name, in each control market, which has the real correlations
        but no extreme days. Returns with gaps have no control.
    """

    pearson: int
    ranks: int
    calm: int
    bounds: dict[str, int]
    dropped_days: tuple[str, ...]
    estimator: str
    sigma: float
    control_sizes: dict[str, np.ndarray]
    control_bounds: dict[str, np.ndarray]
    has_gaps: bool
    members_on_ranks: int | None = None
    members_calm: int | None = None
    members_dropped_days: tuple[str, ...] = ()

    @property
    def size(self) -> int:
        """The size on all days, by `estimator`."""
        return self.ranks if self.estimator == "spearman" else self.pearson

    @property
    def draws(self) -> int:
        """The number of control markets."""
        return len(self.control_sizes["ranks"])

    @property
    def timed_out(self) -> int:
        """The number of control markets with a size that is not proved."""
        return int((self._total(self.control_bounds) > self._total(self.control_sizes)).sum())

    @property
    def p_value(self) -> float:
        """The share of markets, the real one included, where the treatments leave as few stocks.

        The treated sizes are added, which makes one test of them. A search that timed out counts at
        whichever end raises the p-value.
        """
        return p_value_of(self._total(self.control_sizes) <= self._total(self.bounds))

    @property
    def rests_on_extremes(self) -> bool:
        """Whether the treatments leave less than in the control, at the 5% level."""
        return self.p_value <= LEVEL

    @property
    def headline(self) -> str:
        """The finding in one sentence, without the figures behind it."""
        if not (self.pearson or self.size):
            return "There is no module whose estimate a few extreme days could dominate."
        if self.rests_on_extremes:
            which = "Pearson's correlations" if self.estimator == "spearman" else "this module"
            # The control also detects the loss of one stock, which is no domination.
            if 2 * min(getattr(self, name) for name in self.control_sizes) > self.pearson:
                return (
                    f"A few extreme days weigh on the estimate of {which}, but most members stay."
                )
            return f"A few extreme days dominate the estimate of {which}."
        unknown = "It is not known whether a few extreme days dominate the estimate"
        if self.has_gaps:
            return f"{unknown}, since returns with gaps have no control."
        if self.draws < FEWEST_DRAWS:
            return f"{unknown}, since a verdict needs {FEWEST_DRAWS} control markets."
        if p_value_of(self._total(self.control_bounds) <= self._total(vars(self))) <= LEVEL:
            return f"{unknown}, since searches ran out of time."
        return "There is no sign that a few extreme days dominate the estimate."

    def _details(self) -> Iterator[str]:
        size = {name: size_in_words(getattr(self, name), top) for name, top in self.bounds.items()}
        days = counted(len(self.dropped_days), "most extreme day")
        by_ranks = self.estimator == "spearman"
        yield (
            f"The largest module has {size['pearson']} stocks"
            + (" by Pearson's correlation" if by_ranks else "")
            + f", {size['ranks']} on ranks, and {size['calm']}{' on ranks' if by_ranks else ''}"
            f" without the {days}."
        )
        if self.members_dropped_days:
            yield (
                f"Among the {self.size:,} members themselves, a module of"
                f" {size['members_on_ranks']} is left on ranks, and of {size['members_calm']}"
                f" without their own {days}."
            )
        if not self.draws:
            yield "Both steps shrink any module, so only a very steep fall points to extreme days."
            return
        *spans, last = (span(sizes) for sizes in self.control_sizes.values())
        yield (
            f"In {counted(self.draws, 'simulated market')} with the same correlations but no"
            f" extreme days, the same steps left {', '.join(spans)} and {last} stocks"
            f" (p = {self.p_value:.2g})."
        )
        treatment = "where the p-value uses the size found"
        yield from time_notes(self.timed_out, self.draws, self.draws, "control market", treatment)

    def _total(self, by_name: dict[str, Any]) -> Any:
        """The sum over the treatments that the control has."""
        return sum(by_name[name] for name in self.control_sizes)


def sensitivity(
    returns: pd.DataFrame | np.ndarray,
    sigma: float = 0.7,
    *,
    days: int = 5,
    draws: int = 99,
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
) -> Sensitivity:
    """The largest module's size as it is, on ranks, and without the market's `days` largest moves.

    A new search may find another group, so the same is also asked of the module's own members.
    Both treatments shrink a module even where no day is unusual, and the members were selected on
    these very days. So all of it, the selection included, is repeated in `draws` control markets,
    which have exactly the real correlations but no extreme days.

    Returns whose mean never moves lose the days on which they moved most in all. The other
    arguments are those of `null_test`.

    Examples
    --------
    >>> from lscbm.simulated import simulated_market
    >>> returns = simulated_market(stocks=30, rng=0)
    >>> returns.iloc[100] -= 0.5  # one crash, which every stock shares
    >>> found = sensitivity(returns, days=1, draws=19, rng=0)
    >>> found.pearson, found.ranks, found.calm, found.p_value
    (30, 0, 0, 0.05)
    """
    check_count("days", days, least=1)
    check_count("draws", draws, least=0)
    plan = Plan.start(StudyOptions.among(locals()), draws, rng, budget, jobs, progress)
    table = day_table(returns)
    if len(table) - days <= FEWEST_RETURNS + remove_market:
        raise InputError(f"too few days: there are {len(table)} returns, and {days} are to go")
    values = table.to_numpy()
    pearson = real_module(table, plan.options_now(estimator="pearson"))
    factions = [[table.columns.get_loc(stock) for stock in side] for side in pearson.factions]
    modules, dropped = _treated(values, factions, days, plan)
    modules = {"pearson": pearson, **modules}
    has_gaps = bool(np.isnan(values).any())  # a rotation needs every stock on every day
    rows = [] if has_gaps else _control_rows(values, factions, days, plan)
    sizes: dict[str, Any] = {name: module.size for name, module in modules.items()}
    dates: dict[str, Any] = {
        name: tuple(table.index[at].astype(str)) for name, at in dropped.items()
    }
    treatments = TREATMENTS + MEMBER_TREATMENTS
    return Sensitivity(
        **sizes,
        **dates,
        bounds={name: module.upper_bound for name, module in modules.items()},
        estimator=estimator,
        sigma=float(sigma),
        control_sizes={name: column(rows, name) for name in treatments},
        control_bounds={name: column(rows, f"{name} bound") for name in treatments},
        has_gaps=has_gaps,
    )


def _treated(
    values: np.ndarray, factions: Sequence[Sequence[int]], days: int, plan: Plan
) -> tuple[dict[str, Module], dict[str, np.ndarray]]:
    """The module under each treatment, and the rows that were dropped.

    `factions` are the columns of the module by Pearson's correlation. A rotation keeps those
    correlations, so each control market would select the same ones.
    """
    options = plan.options
    if has_market(values):
        extreme = _largest(market_return(values, options.standardise), days)
    else:
        extreme = _largest(market_return(np.abs(values)), days)
    ranks = drawn_module(values, plan.options_now(estimator="spearman"))
    calm = drawn_module(np.delete(values, extreme, axis=0), plan.options_now())

    a, b = ranks.factions if options.estimator == "spearman" else factions
    if options.remove_market:  # it is the market of all stocks, not of the members alone
        values = without_market(values, options.standardise)
    members, sides = values[:, [*a, *b]], np.repeat([1, -1], [len(a), len(b)])
    own_extreme = _largest(market_return(members * sides), days if a else 0)
    on_ranks = drawn_module(members, plan.options_now(remove_market=False, estimator="spearman"))
    own_calm_days = np.delete(members, own_extreme, axis=0)
    own_calm = drawn_module(own_calm_days, plan.options_now(remove_market=False))
    modules = dict(
        zip(TREATMENTS + MEMBER_TREATMENTS, (ranks, calm, on_ranks, own_calm), strict=True)
    )
    return modules, {"dropped_days": extreme, "members_dropped_days": own_extreme}


def _control_rows(
    values: np.ndarray, factions: Sequence[Sequence[int]], days: int, plan: Plan
) -> list[Row]:
    rotate = day_rotator(values)

    def trial(rng: np.random.Generator) -> Row:
        row = {}
        for name, module in _treated(rotate(rng), factions, days, plan)[0].items():
            row[name], row[f"{name} bound"] = module.size, module.upper_bound
        return row

    return plan.run(trial, "Control markets")


def _largest(moves: np.ndarray, count: int) -> np.ndarray:
    """The row numbers of the largest moves in either direction, the largest first."""
    return np.argsort(-np.abs(np.nan_to_num(moves)), kind="stable")[:count]
