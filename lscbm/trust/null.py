"""Is the module larger than chance, or one common factor, would make it?"""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._support.arguments import check_count
from ..errors import InputError
from .draws import Clock, Plan, Rng, column, solve_draws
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
from .sign_flips import rank_flipper, sign_flipper

NULLS = ("market", "independent")


@dataclass(frozen=True, eq=False, repr=False)
class NullTest(Result):
    """A module's size, beside the sizes in simulated markets that have no group.

    Attributes
    ----------
    size, upper_bound : int
        Of the real module. They differ only if its search ran out of time.
    null_sizes, null_bounds : arrays
        The same for each draw.
    null : str
        The null that was drawn: with the market removed, "market" whichever was asked for.
    requested : int
        The draws asked for. `draws` is less if the time budget ran out.
    """

    size: int
    upper_bound: int
    null_sizes: np.ndarray
    null_bounds: np.ndarray
    null: str
    sigma: float
    remove_market: bool
    requested: int

    @property
    def draws(self) -> int:
        """The number of draws made."""
        return len(self.null_sizes)

    @property
    def timed_out(self) -> int:
        """The number of draws whose largest size is not proved."""
        return int((self.null_bounds > self.null_sizes).sum())

    @property
    def p_value(self) -> float:
        """The share of markets, the real one included, whose module is as large as the real one.

        A draw that timed out counts at its upper bound, which can only raise the p-value.
        """
        return p_value_of(self.null_bounds >= self.size)

    @property
    def beyond(self) -> bool:
        """Whether the module is larger than the null gives, at the 5% level."""
        return self.p_value <= LEVEL

    @property
    def rival(self) -> str:
        """The null, in words."""
        return "the market factor alone" if self.null == "market" else "independent stocks"

    @property
    def verdict(self) -> str:
        """The finding, in plain sentences."""
        if not self.draws:
            return f"The time ran out before a first draw with {self.rival}, so there is no test."
        if self.size:
            subject = f"The module of {size_in_words(self.size, self.upper_bound)} stocks"
            sentences = [f"{subject} {self._comparison()}."]
        else:
            sentences = [f"No module was found at sigma {self.sigma:g}, so there is none to test."]
        sentences.append(f"{self._evidence()} (p = {self.p_value:.2g}).")
        if self.timed_out:
            sentences.append(
                f"The search timed out in {counted(self.timed_out, 'draw')}, where the p-value"
                " uses the upper bound."
            )
        if self.draws < self.requested:
            sentences.append(f"The time allowed {self.draws:,} of the {self.requested:,} draws.")
        return " ".join(sentences)

    def _comparison(self) -> str:
        if self.beyond:
            return f"is larger than {self.rival} would give"
        if self.draws < FEWEST_DRAWS:
            return f"cannot be judged against {self.rival} on fewer than {FEWEST_DRAWS} draws"
        if p_value_of(self.null_sizes >= self.upper_bound) <= LEVEL:
            return f"cannot be judged against {self.rival}, since searches ran out of time"
        return f"is no larger than {self.rival} could give"

    def _evidence(self) -> str:
        markets = counted(self.draws, "simulated market")
        if not self.null_sizes.any():
            return f"In {markets} of that kind, no module was found"
        sizes = span(self.null_sizes)
        return f"In {markets} of that kind, the largest module found had {sizes} stocks"

    def to_dict(self) -> dict[str, Any]:
        """The result as plain numbers and text, ready for JSON."""
        return packed(NullTest, asdict(self))

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "NullTest":
        """The result that `to_dict` stored."""
        fields = unpacked(NullTest, stored)
        for name in ("null_sizes", "null_bounds"):
            fields[name] = np.array(fields[name], dtype=int)
        return cls(**fields)


def null_test(
    returns: pd.DataFrame | np.ndarray,
    sigma: float = 0.7,
    *,
    null: str = "market",
    draws: int = 199,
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
) -> NullTest:
    """Compare the largest module's size with the sizes in markets that have no group.

    Each draw turns the signs of the real returns at random. That keeps every stock's risk, its
    extreme days and its gaps, and destroys what stocks have in common.

    Parameters
    ----------
    returns : DataFrame or array
        Days by stocks, NaN in gaps.
    null : "market" or "independent"
        "market" keeps the part of each stock that follows the mean of all, and turns only the
        rest. With `remove_market` only that rest is correlated, so the two nulls are the same.
    draws : int
        The p-value cannot be below 1 / (draws + 1).
    rng : int, Generator or None
        The same seed gives the same draws, on any number of workers.
    sigma, alpha, correction, remove_market, estimator, min_faction
        As in `validated_network` and `largest_module`, for the real returns and each draw alike.
    time_limit, budget : float or None
        Seconds for each search, and for the whole call. The budget leaves fewer draws.
    jobs : int or None
        Worker processes, as joblib's ``n_jobs``.
    progress : bool
        Whether a long run shows a progress bar.

    Examples
    --------
    >>> from lscbm.simulated import simulated_market
    >>> test = null_test(simulated_market(group=10, rng=0), draws=19, rng=0)
    >>> test.size, test.p_value
    (9, 0.05)
    """
    if null not in NULLS:
        raise InputError(f"null must be 'market' or 'independent', not {null!r}")
    check_count("draws", draws, least=1)
    recipe = Recipe(sigma, alpha, correction, remove_market, estimator, min_faction)
    plan = Plan.checked(draws, rng, jobs, progress)
    clock = Clock.start(recipe, time_limit, budget)
    table = day_table(returns)
    module = recipe.module(table, clock.seconds())
    values = np.ascontiguousarray(table.to_numpy())
    if null == "market" and not has_market(values):
        raise InputError(
            "these returns have no market factor: their mean is the same on every day, as when"
            " each is measured against the average of all; use null='independent'"
        )
    keep_market = null == "market" or (remove_market and has_market(values))
    if keep_market and estimator == "spearman" and not remove_market:
        draw, recipe = rank_flipper(values), replace(recipe, estimator="pearson")  # ranked already
    else:
        draw = sign_flipper(values, keep_market)
    rows = solve_draws(draw, recipe, clock, plan, "Null test")
    return NullTest(
        module.size,
        module.upper_bound,
        column(rows, "size"),
        column(rows, "bound"),
        "market" if keep_market else "independent",
        float(sigma),
        bool(remove_market),
        plan.count,
    )
