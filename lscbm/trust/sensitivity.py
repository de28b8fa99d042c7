"""Does the module's size rest on a few extreme days?"""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._support.arguments import check_count
from ..correlation import market_return
from ..errors import InputError
from ..experiments.runner import Row
from ..module import Module
from ..returns import FEWEST_RETURNS
from .draws import Clock, Plan, Rng, column
from .market_factor import has_market
from .recipe import Recipe, day_table
from .result import (
    FEWEST_DRAWS,
    LEVEL,
    Result,
    counted,
    p_value_of,
    packed,
    size_in_words,
    span,
    unpacked,
)
from .rotation import day_blender

TREATMENTS = ("ranks", "calm")


@dataclass(frozen=True, eq=False, repr=False)
class Sensitivity(Result):
    """The largest module's size under two treatments of extreme days, beside a control.

    Attributes
    ----------
    pearson, ranks : int
        The size on all days, by Pearson's and by Spearman's correlation.
    calm : int
        The size by `estimator`, without the `dropped_days`.
    bounds : dict
        The upper bounds of those three, by name. One is above its size if that search timed out.
    dropped_days : tuple of text
        The most extreme first.
    control_sizes, control_bounds : dict of arrays
        "ranks" and "calm" in each control market, which has the real correlations but no extreme
        days. Returns with gaps have no control.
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
        return int((_total(self.control_bounds) > _total(self.control_sizes)).sum())

    @property
    def p_value(self) -> float:
        """The share of markets, the real one included, where the treatments leave as few stocks.

        Their two sizes are added, which makes one test of them. A search that timed out counts at
        whichever end raises the p-value.
        """
        return p_value_of(_total(self.control_sizes) <= _total(self.bounds))

    @property
    def rests_on_extremes(self) -> bool:
        """Whether the treatments leave less than in the control, at the 5% level."""
        return self.p_value <= LEVEL

    @property
    def verdict(self) -> str:
        """The finding, in plain sentences."""
        return f"{self._sizes()} {self._control()}"

    def _sizes(self) -> str:
        pearson, ranks, calm = (
            size_in_words(getattr(self, name), self.bounds[name])
            for name in ("pearson", *TREATMENTS)
        )
        without = f"without the {counted(len(self.dropped_days), 'most extreme day')}"
        if self.estimator == "spearman":
            return (
                f"The largest module has {pearson} stocks by Pearson's correlation, {ranks} on"
                f" ranks, and {calm} on ranks {without}."
            )
        return f"The largest module has {pearson} stocks, {ranks} on ranks, and {calm} {without}."

    def _control(self) -> str:
        if not self.draws:
            reason = "Returns with gaps have no control" if self.has_gaps else "No control was made"
            return f"{reason}, and only a very steep fall points to extreme days."
        ranks, calm = (span(self.control_sizes[name]) for name in TREATMENTS)
        timed_out = f" The search timed out in {self.timed_out:,}." if self.timed_out else ""
        return (
            f"In {counted(self.draws, 'simulated market')} with the same correlations but no"
            f" extreme days, those two steps left {ranks} and {calm} stocks.{timed_out}"
            f" {self._comparison()} (p = {self.p_value:.2g})."
        )

    def _comparison(self) -> str:
        if self.rests_on_extremes:
            size = "size by Pearson's correlation" if self.estimator == "spearman" else "size"
            return f"The real market loses more, so the {size} rests in part on extreme days"
        if self.draws < FEWEST_DRAWS:
            return f"A verdict needs {FEWEST_DRAWS} such markets"
        if p_value_of(_total(self.control_bounds) <= self.ranks + self.calm) <= LEVEL:
            return "There is no verdict, since searches ran out of time"
        return "The real market loses no more than that could explain"

    def to_dict(self) -> dict[str, Any]:
        """The result as plain numbers and text, ready for JSON."""
        return packed(Sensitivity, asdict(self))

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Sensitivity":
        """The result that `to_dict` stored."""
        fields = unpacked(Sensitivity, stored)
        fields["dropped_days"] = tuple(fields["dropped_days"])
        for part in ("control_sizes", "control_bounds"):
            fields[part] = {name: np.array(fields[part][name], dtype=int) for name in TREATMENTS}
        return cls(**fields)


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
    estimator: str = "pearson",
    min_faction: int = 0,
    time_limit: float | None = 60,
    budget: float | None = None,
    jobs: int | None = None,
    progress: bool = True,
) -> Sensitivity:
    """The largest module's size as it is, on ranks, and without the market's `days` largest moves.

    Both treatments shrink a module even where no day is unusual. So they are also applied to
    `draws` control markets, which have exactly the real correlations but no extreme days. Each
    size is a new search, which may find another group.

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
    recipe = Recipe(sigma, alpha, correction, remove_market, estimator, min_faction)
    plan = Plan.checked(draws, rng, jobs, progress)
    table = day_table(returns)
    if len(table) - days <= FEWEST_RETURNS:
        raise InputError(f"too few days: there are {len(table)} returns, and {days} are to go")
    clock = Clock.start(recipe, time_limit, budget)
    pearson = replace(recipe, estimator="pearson").module(table, clock.seconds())
    values = table.to_numpy()
    modules = {"pearson": pearson, **_treated(values, days, recipe, clock)}
    has_gaps = bool(np.isnan(values).any())  # a blend of days needs every stock on every day
    rows = [] if has_gaps else _control_rows(values, days, recipe, clock, plan)
    return Sensitivity(
        **{name: module.size for name, module in modules.items()},
        bounds={name: module.upper_bound for name, module in modules.items()},
        dropped_days=tuple(table.index[_most_extreme(values)[:days]].astype(str)),
        estimator=estimator,
        sigma=float(sigma),
        control_sizes={name: column(rows, name) for name in TREATMENTS},
        control_bounds={name: column(rows, f"{name} bound") for name in TREATMENTS},
        has_gaps=has_gaps,
    )


def _treated(values: np.ndarray, days: int, recipe: Recipe, clock: Clock) -> dict[str, Module]:
    """The largest module on ranks, and without the most extreme days."""
    calm_days = np.delete(values, _most_extreme(values)[:days], axis=0)
    return {
        "ranks": replace(recipe, estimator="spearman").drawn_module(values, clock.seconds()),
        "calm": recipe.drawn_module(calm_days, clock.seconds()),
    }


def _control_rows(
    values: np.ndarray, days: int, recipe: Recipe, clock: Clock, plan: Plan
) -> list[Row]:
    blend = day_blender(values)

    def trial(rng: np.random.Generator) -> Row:
        recipe.warm_up()  # in a worker, for the first time
        row = {}
        for name, module in _treated(blend(rng), days, recipe, clock).items():
            row[name], row[f"{name} bound"] = module.size, module.upper_bound
        return row

    return plan.run(trial, clock, "Control markets")


def _most_extreme(values: np.ndarray) -> np.ndarray:
    """Row numbers, from the largest move down."""
    moves = np.abs(market_return(values)) if has_market(values) else market_return(np.abs(values))
    return np.argsort(-np.nan_to_num(moves), kind="stable")


def _total(by_treatment: dict[str, Any]) -> Any:
    return by_treatment["ranks"] + by_treatment["calm"]
