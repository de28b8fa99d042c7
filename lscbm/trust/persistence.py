"""Do the members still move together in a later period?"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._support.arguments import check_time_limit
from ..correlation import correlation_matrix, without_market
from ..errors import InputError
from ..module import Module
from ..options import check_options
from ..returns import FEWEST_RETURNS
from ..search.exact import largest_module
from .hedge import Hedge, hedge
from .market_factor import has_market
from .recipe import day_table
from .result import Result, counted, packed, size_in_words, unpacked
from .rival import Factions, rival_pick

EVERYONE = 500  # stocks, evenly spaced, that stand for a larger market in its mean correlation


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
    """A module's members in a later period, beside a rival pick of as many stocks.

    Attributes
    ----------
    members, rival : Pick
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

    @property
    def verdict(self) -> str:
        """The finding, in plain sentences."""
        members = self.members
        notes = ["market removed"] if self.remove_market else []
        notes += ["sign turned across the factions"] if members.factions[1] else []
        notes += [] if members.before is None else [f"{members.before:.2f} before"]
        aside = f" ({'; '.join(notes)})" if notes else ""
        shared = len(set(members.stocks) & set(self.rival.stocks))
        intact = size_in_words(members.intact, members.intact_bound)
        sentences = [
            f"In the later period, {len(members.stocks):,} members have a mean correlation of"
            f" {members.after:.2f}{aside}, against {self.rival.after:.2f} for a rival pick:"
            f" {self.rule} (sharing {shared or 'none'} with the module).",
            f"At sigma {self.sigma:g}, {'none' if intact == '0' else intact} of the members still"
            " form a module.",
        ]
        if self.hedge:
            sentences.append(self.hedge.verdict)
        if self.hindsight:
            sentences.append(
                "Without the earlier returns, the rival was picked with hindsight, which favours it"
                + (", and the factions are held half and half." if self.hedge else ".")
            )
        if self.missing:
            names = ", ".join(map(str, self.missing[:3])) + (", ..." if self.missing[3:] else "")
            sentences.append(
                f"This leaves out {counted(len(self.missing), 'member')} without usable later"
                f" returns ({names})."
            )
        return " ".join(sentences)

    def to_dict(self) -> dict[str, Any]:
        """The result as plain numbers and text, ready for JSON."""
        return packed(Persistence, asdict(self))

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Persistence":
        """The result that `to_dict` stored."""
        fields = unpacked(Persistence, stored)
        for name in ("members", "rival"):
            factions = tuple(map(tuple, fields[name]["factions"]))
            fields[name] = Pick(**fields[name] | {"factions": factions})
        for name in ("hedge", "rival_hedge"):
            fields[name] = fields[name] and Hedge(**fields[name])
        fields["missing"] = tuple(fields["missing"])
        return cls(**fields)


def persistence(
    module: Module,
    later_returns: pd.DataFrame | np.ndarray,
    *,
    earlier: pd.DataFrame | np.ndarray | None = None,
    remove_market: bool = False,
    estimator: str = "pearson",
    min_faction: int = 0,
    time_limit: float | None = 60,
) -> Persistence:
    """How a module's members hold together later, beside a simple rival pick of as many stocks.

    The rival is the stocks that are most correlated with the market; its second faction, the
    least. With `remove_market`, the strongest pattern that is left takes the market's place.

    Parameters
    ----------
    module : Module
    later_returns : DataFrame or array
        Days by all the stocks, NaN in gaps. Members that it lacks are reported and left out.
    earlier : DataFrame or array, optional
        The returns in which the module was found. They choose the rival and the weights of a
        hedge. Without them the rival is chosen with hindsight, and the weights are equal.
    remove_market, estimator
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
    check_options(remove_market=remove_market, estimator=estimator, min_faction=min_faction)
    check_time_limit(time_limit)
    if not isinstance(module, Module):
        raise InputError(f"module must be a search's result, not a {type(module).__name__}")
    later = _Period.of(later_returns, "later_returns", remove_market, estimator)
    before = None if earlier is None else _Period.of(earlier, "earlier", remove_market, estimator)
    if before:
        _check_earlier(module, before.returns, later.returns)
    factions, missing = _remaining(module, later.returns.columns)
    rival, rule = rival_pick(
        (before or later).correlated, later.returns.columns, factions, remove_market
    )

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

    stocks = later.returns.columns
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
    )


@dataclass(frozen=True)
class _Period:
    """The usable returns of a period, and what is `correlated`: the same, or less the market."""

    returns: pd.DataFrame
    correlated: pd.DataFrame
    estimator: str

    @classmethod
    def of(cls, returns: Any, name: str, remove_market: bool, estimator: str) -> "_Period":
        table = day_table(returns, name)
        if np.isinf(table.to_numpy()).any():
            raise InputError(f"{name} holds infinite returns")
        if len(table) <= FEWEST_RETURNS:
            raise InputError(f"too few days: {name} has {len(table)} returns")
        table = table.loc[:, (table.count() > FEWEST_RETURNS) & (table.max() > table.min())]
        values = table.to_numpy()
        if remove_market and values.size and has_market(values):
            values = without_market(values)
        return cls(table, pd.DataFrame(values, table.index, table.columns), estimator)

    def correlations(self, stocks: Sequence[Any]) -> np.ndarray:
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
