"""Is the module larger than chance, or one common factor, would make it?"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._support.arguments import check_count
from .._support.words import counted, first_few
from ..correlation import dominance_note
from ..errors import InputError
from ..experiments.runner import Row
from ..module import Module
from ..options import StudyOptions
from .drawn_module import day_table, drawn_module, real_module
from .draws import Plan, Rng, column
from .market_factor import Factor, fit_factor, has_market
from .result import Result, p_value_of
from .sign_flips import independent_flipper, market_flipper, rank_flipper, regress
from .wording import FEWEST_DRAWS, LEVEL, size_in_words, span, time_notes

NULLS = ("market", "independent")
NEAR_COPY = 0.97  # the |r| from which two series are much the same, as two share classes are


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
    cautions : tuple of text
        What to know about this list before relying on the p-value. The verdict ends with them.
    leftover_market : bool
        With the market removed: whether the module may be market that the removal left behind.
        It is then not called a group, whatever the p-value.
    """

    size: int
    upper_bound: int
    null_sizes: np.ndarray
    null_bounds: np.ndarray
    null: str
    sigma: float
    remove_market: bool
    requested: int
    cautions: tuple[str, ...] = ()
    leftover_market: bool = False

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
        return self.p_value <= LEVEL and not self.leftover_market

    @property
    def rival(self) -> str:
        """The null, in words."""
        return "the market factor alone" if self.null == "market" else "independent stocks"

    @property
    def headline(self) -> str:
        """The finding in one sentence, without the figures behind it."""
        if not self.draws:
            return f"The time ran out before a first draw with {self.rival}, so there is no test."
        if not self.size:
            return f"No module was found at sigma {self.sigma:g}, so there is none to test."
        size = size_in_words(self.size, self.upper_bound)
        return f"The module of {size} members {self._comparison()}."

    def _details(self) -> Iterator[str]:
        if not self.draws:
            return
        found = "no module was found"
        if self.null_sizes.any():
            found = f"the largest module found had {span(self.null_sizes)} stocks"
        markets = counted(self.draws, "simulated market")
        yield f"In {markets} of that kind, {found} (p = {self.p_value:.2g})."
        treatment = "where the p-value uses the upper bound"
        yield from time_notes(self.timed_out, self.draws, self.requested, "draw", treatment)
        yield from self.cautions

    def _comparison(self) -> str:
        if self.leftover_market and self.p_value <= LEVEL:
            return "cannot be judged, since it may be market that removing the mean left behind"
        if self.beyond:
            return f"is larger than {self.rival} would give"
        if self.draws < FEWEST_DRAWS:
            return f"cannot be judged against {self.rival} on fewer than {FEWEST_DRAWS} draws"
        if p_value_of(self.null_sizes >= self.upper_bound) <= LEVEL:
            return f"cannot be judged against {self.rival}, since searches ran out of time"
        return f"is no larger than {self.rival} could give"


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
    standardise: bool = False,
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
        "market" keeps the part of each stock that follows one common factor, and turns only the
        rest. The factor is fitted to the correlations, so no stock's scale matters. With
        `remove_market` only that rest is correlated, so the two nulls are the same.
    draws : int
        The p-value cannot be below 1 / (draws + 1).
    rng : int, Generator or None
        The same seed gives the same draws, on any number of workers.
    sigma, alpha, correction, remove_market, standardise, estimator, min_faction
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
    options = StudyOptions.among(locals())
    plan = Plan.start(options, draws, rng, budget, jobs, progress)
    table = day_table(returns)
    module = real_module(table, plan.options_now())
    values = np.ascontiguousarray(table.to_numpy())
    if null == "market" and not has_market(values):
        raise InputError(
            "these returns have no market factor: their mean is the same on every day, as when"
            " each is measured against the average of all; use null='independent'"
        )
    keep_market = null == "market" or (remove_market and has_market(values))
    factor = fit_factor(values) if keep_market else None
    if factor is None:
        draw = independent_flipper(values)
    elif estimator == "spearman" and not remove_market:
        draw, estimator = rank_flipper(values, factor), "pearson"  # these draws are ranks already
    else:
        draw = market_flipper(values, factor)

    def trial(rng: np.random.Generator) -> Row:
        drawn = drawn_module(draw(rng), plan.options_now(estimator=estimator))
        return {"size": drawn.size, "bound": drawn.upper_bound}

    rows = plan.run(trial, "Null test")
    return NullTest(
        module.size,
        module.upper_bound,
        column(rows, "size"),
        column(rows, "bound"),
        "market" if keep_market else "independent",
        float(sigma),
        bool(remove_market),
        plan.count,
        tuple(_cautions(table, module, factor, options)) if module.size else (),
        bool(factor and remove_market and _may_be_leftover_market(table, module, factor, plan)),
    )


def _may_be_leftover_market(
    table: pd.DataFrame, module: Module, factor: Factor, plan: Plan
) -> bool:
    """Whether a few stocks dominate the mean, or most members go if the fitted factor is removed.

    Coins or bond funds that move together can turn the mean away from the market of the stocks,
    which the draws do not imitate.
    """
    if dominance_note(table.columns, table.to_numpy(), plan.options):
        return True
    residuals = np.where(table.isna(), np.nan, regress(table.to_numpy(), factor).residuals)
    members = residuals[:, table.columns.isin(module.members)]
    options = plan.options_now(remove_market=False, min_faction=0, min_size=1)
    return 2 * drawn_module(members, options).upper_bound < module.size


def _cautions(
    table: pd.DataFrame, module: Module, factor: Factor | None, options: StudyOptions
) -> Iterator[str]:
    """Sentences on the features of this list that can mislead the test."""
    is_member = table.columns.isin(module.members)
    members = table.loc[:, is_member]
    is_copy = (members.corr().abs() >= NEAR_COPY).sum() > 1  # each is also a copy of itself
    if is_copy.any():
        yield (
            f"Some members are near copies of another ({first_few(members.columns[is_copy], 4)}),"
            " as two share classes or two funds of one index are. That alone can pass the test, so"
            " keep one of each."
        )
    if note := dominance_note(table.columns, table.to_numpy(), options):
        yield note
    if factor is not None and not options.remove_market:
        shares = np.abs(factor.weights * factor.loadings)
        if shares[is_member].sum() > shares[~is_member].sum():
            yield (
                "The members themselves make up most of this list's market factor, so the test can"
                " hardly tell a group from the market. A broader list would help."
            )
