"""Do the members still move together in a later period?"""

import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._support.words import counted, first_few
from ..correlation import correlation_matrix, dominance_note, without_market
from ..errors import DataWarning, InputError
from ..module import Module
from ..options import NetworkOptions, StudyOptions
from ..returns import FEWEST_RETURNS
from ..search.exact import largest_module
from .drawn_module import day_table
from .hedge import Hedge, hedge
from .market_factor import has_market
from .result import Result
from .rival import Factions, neighbour_pick, rival_pick
from .wording import size_in_words

EVERYONE = 500  # stocks, evenly spaced, that stand for a larger market in its mean correlation
CLEAR_DIFFERENCE = 0.05  # mean correlations that differ by less are called about equal


@dataclass(frozen=True)
class Pick:
    """Some stocks, and how they hold together. Across factions, a correlation's sign is turned.

    Attributes
    ----------
    factions : pair of tuples
        The stocks by side. `stocks` has both.
    before, after : float
        The mean correlation of their pairs, earlier (None without those returns) and later.
    strong : float
        The share of their pairs that are as strong as sigma later.
    intact, intact_bound : int
        The size of the largest module among them later, and its bound, should the search time out.
    """

    factions: Factions
    before: float | None
    after: float
    strong: float
    intact: int
    intact_bound: int

    @property
    def stocks(self) -> tuple[Any, ...]:
        """The stocks of both factions."""
        return self.factions[0] + self.factions[1]


@dataclass(frozen=True, repr=False)
class Persistence(Result):
    """A module's members in a later period, beside two simple picks of as many stocks.

    Attributes
    ----------
    members, rival, neighbours : Pick
        The rival follows the market most closely. The neighbours are a stock and those nearest to
        it; they are None in a result of release 1.1.0.
    missing : tuple
        The members that have too few later returns, or only constant ones, and are left out.
    everyone : float
        The later mean correlation of all stocks, or of 500 evenly spaced ones if there are more.
    rule : str
        How the rival was picked, in words.
    hindsight : bool
        True if no earlier returns were given, so that the rival was picked in the later period.
    hedge, rival_hedge : Hedge or None
        The risk of holding both factions, if there are two.
    containing : tuple
        The stocks that the module had to hold. The neighbours are then theirs.
    """

    members: Pick
    rival: Pick
    missing: tuple[Any, ...]
    everyone: float
    rule: str
    hindsight: bool
    hedge: Hedge | None
    rival_hedge: Hedge | None
    sigma: float
    remove_market: bool
    neighbours: Pick | None = None
    containing: tuple[Any, ...] = ()

    @property
    def stronger_rival(self) -> Pick:
        """Whichever of `rival` and `neighbours` has the higher mean correlation later."""
        return max(self.neighbours or self.rival, self.rival, key=lambda pick: pick.after)

    @property
    def headline(self) -> str:
        """The finding in one sentence, without the figures behind it."""
        if self.members.after < CLEAR_DIFFERENCE:
            return "In the later period, the members no longer move together."
        lead = self.members.after - self.stronger_rival.after
        how = "more closely than" if lead > 0 else "less closely than"
        return (
            "In the later period, the members move together"
            f" {how if abs(lead) >= CLEAR_DIFFERENCE else 'about as closely as'} a simple pick of"
            " as many stocks, which needs no search."
        )

    def _details(self) -> Iterator[str]:
        members = self.members
        notes = ["market removed"] if self.remove_market else []
        notes += ["sign turned across the factions"] if members.factions[1] else []
        notes += [] if members.before is None else [f"{members.before:.2f} before"]
        aside = f" ({'; '.join(notes)})" if notes else ""
        rivals = [self._beside(self.rival, f"a rival pick: {self.rule}")]
        if self.neighbours:
            centre = first_few(self.containing or self.neighbours.stocks[:1])
            rivals.insert(0, self._beside(self.neighbours, f"{centre} with the nearest neighbours"))
        yield (
            f"The {len(members.stocks):,} members have a mean correlation of"
            f" {members.after:.2f}{aside}, against {', and '.join(rivals)}."
        )
        intact = size_in_words(members.intact, members.intact_bound)
        yield (
            f"At sigma {self.sigma:g}, {'none' if intact == '0' else intact} of the members still"
            " form a module."
        )
        if self.hedge:
            yield self.hedge.verdict
        if self.hindsight:
            yield (
                "Without the earlier returns, the rivals were picked with hindsight, which favours"
                + (" them, and the factions are held half and half." if self.hedge else " them.")
            )
        if self.missing:
            yield (
                f"This leaves out {counted(len(self.missing), 'member')} without usable later"
                f" returns ({first_few(self.missing)})."
            )

    def _beside(self, pick: Pick, name: str) -> str:
        shared = len(set(self.members.stocks) & set(pick.stocks))
        return f"{pick.after:.2f} for {name} (sharing {shared or 'none'} with the module)"


def persistence(
    module: Module,
    later_returns: pd.DataFrame | np.ndarray,
    *,
    earlier: pd.DataFrame | np.ndarray | None = None,
    remove_market: bool = False,
    standardise: bool = False,
    estimator: str = "pearson",
    min_faction: int = 0,
    time_limit: float | None = 60,
) -> Persistence:
    """How a module's members hold together later, beside two simple picks of as many stocks.

    The `neighbours` are a stock and those most correlated with it; for a module found with
    `containing`, they are the neighbours of the given stocks. The verdict uses the stronger pick.
    The `rival` is the stocks that are most correlated with the market; its second faction, the
    least. With `remove_market`, the strongest pattern that is left takes the market's place.

    Parameters
    ----------
    module : Module
    later_returns : DataFrame or array
        Days by all the stocks, NaN in gaps. Members that it lacks are reported and left out.
    earlier : DataFrame or array, optional
        The returns in which the module was found. They choose the picks and the weights of a
        hedge. Without them the picks are chosen with hindsight, and the weights are equal.
    remove_market, standardise, estimator
        As for the module's network. A hedge's risk is always that of the returns themselves.
    min_faction, time_limit
        For the search for the largest module that is left among the members.

    Examples
    --------
    >>> from lscbm import validated_network
    >>> from lscbm.simulated import simulated_market
    >>> returns = simulated_market(days=500, group=10, rng=0)
    >>> first, second = returns[:250], returns[250:]
    >>> after = persistence(largest_module(validated_network(first)), second, earlier=first)
    >>> after.members.after > after.rival.after
    True
    """
    options = StudyOptions.among(locals())
    if not isinstance(module, Module):
        raise InputError(f"module must be a search's result, not a {type(module).__name__}")
    later = _Period.of(later_returns, "later_returns", options)
    before = None if earlier is None else _Period.of(earlier, "earlier", options)
    if before:
        _check_earlier(module, before.returns, later.returns)
    factions, missing = _remaining(module, later.returns.columns)
    stocks, known = later.returns.columns, before or later
    if note := dominance_note(known.returns.columns, known.returns.to_numpy(), options):
        warnings.warn(note, DataWarning, stacklevel=2)
    rival, rule = rival_pick(known.correlated, stocks, factions, options)
    candidates = known.returns.columns.intersection(stocks, sort=False)
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # the network has warned
        correlations = pd.DataFrame(known.correlations(candidates), columns=candidates, copy=False)
    given = [stock for stock in module.containing if stock in stocks]
    neighbours = neighbour_pick(correlations, factions, given)

    def measure(sides: Factions) -> Pick:
        matrix = later.correlations(sides[0] + sides[1])
        pairs = _turned_pairs(matrix, sides)
        left = largest_module(
            np.nan_to_num(matrix), module.sigma, time_limit=time_limit, min_faction=min_faction
        )
        was = None
        if before:
            was = float(_turned_pairs(before.correlations(sides[0] + sides[1]), sides).mean())
        strong = float((pairs >= module.sigma).mean())
        return Pick(sides, was, float(pairs.mean()), strong, left.size, left.upper_bound)

    def risk(sides: Factions) -> Hedge | None:
        return hedge(sides, later.returns, before.returns if before else None) if sides[1] else None

    sample = tuple(stocks[np.linspace(0, len(stocks) - 1, min(len(stocks), EVERYONE), dtype=int)])
    return Persistence(
        members=measure(factions),
        rival=measure(rival),
        missing=missing,
        everyone=float(_turned_pairs(later.correlations(sample), (sample, ())).mean()),
        rule=rule,
        hindsight=before is None,
        hedge=risk(factions),
        rival_hedge=risk(rival),
        sigma=module.sigma,
        remove_market=bool(remove_market),
        neighbours=measure(neighbours),
        containing=tuple(given),
    )


@dataclass(frozen=True)
class _Period:
    """The usable returns of a period, and what is `correlated`: the same, or less the market."""

    returns: pd.DataFrame
    correlated: pd.DataFrame
    estimator: str

    @classmethod
    def of(cls, returns: Any, name: str, options: NetworkOptions) -> "_Period":
        table = day_table(returns, name)
        if np.isinf(table.to_numpy()).any():
            raise InputError(f"{name} holds infinite returns")
        if len(table) <= FEWEST_RETURNS:
            raise InputError(f"too few days: {name} has {len(table)} returns")
        table = table.loc[:, (table.count() > FEWEST_RETURNS) & (table.max() > table.min())]
        values = table.to_numpy()
        if options.remove_market and values.size and has_market(values):
            values = without_market(values, options.standardise)
        return cls(table, pd.DataFrame(values, table.index, table.columns), options.estimator)

    def correlations(self, stocks: Iterable[Any]) -> np.ndarray:
        chosen = self.correlated[list(stocks)]
        return np.asarray(correlation_matrix(chosen, estimator=self.estimator))


def _turned_pairs(matrix: np.ndarray, factions: Factions) -> np.ndarray:
    """The correlation of each pair that has one, with its sign turned across the factions."""
    sides = np.repeat([1, -1], [len(factions[0]), len(factions[1])])
    pairs = (matrix * np.outer(sides, sides))[np.triu_indices(len(sides), k=1)]
    if np.isnan(pairs).all():
        raise InputError("no two of the stocks have enough days in common for a correlation")
    return pairs[~np.isnan(pairs)]


def _remaining(module: Module, stocks: pd.Index) -> tuple[Factions, tuple[Any, ...]]:
    """The factions without the members that are missing, and those members."""
    if not module.members:
        raise InputError("the module is empty, so there is nothing to follow")
    a, b = (tuple(stock for stock in side if stock in stocks) for side in module.factions)
    if len(a + b) < 2:
        raise InputError(
            f"later_returns has usable returns for {len(a + b)} of the module's {module.size}"
            f" members, such as {module.members[0]!r}, and a correlation needs 2"
        )
    missing = tuple(stock for stock in module.members if stock not in stocks)
    return ((a, b) if a else (b, a)), missing


def _check_earlier(module: Module, earlier: pd.DataFrame, later: pd.DataFrame) -> None:
    if absent := [stock for stock in module.members if stock not in earlier.columns]:
        raise InputError(
            f"earlier lacks {counted(len(absent), 'member')}, first {absent[0]!r}; it must be the"
            " returns in which the module was found"
        )
    if isinstance(earlier.index, pd.DatetimeIndex) and isinstance(later.index, pd.DatetimeIndex):
        end, start = earlier.index.tz_localize(None).max(), later.index.tz_localize(None).min()
        if start <= end:
            raise InputError(
                f"later_returns starts on {start:%Y-%m-%d}, but earlier runs to {end:%Y-%m-%d};"
                " a test out of sample needs days that come afterwards"
            )
