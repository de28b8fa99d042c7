"""Helpers and exercise checks for lesson 9, on other markets and real hedges."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .... import markets
from ....markets.rebuild.hedges import built_to_oppose, partner_correlations
from ....module import Module
from ...exercises import close, require

__all__ = [
    "CHECKS",
    "HINTS",
    "correlation_table",
    "mean_scores",
    "ordinary_funds",
    "partner_correlations",
]

SCORES = {
    "found": "other faction, when found",
    "next_year": "other faction, next year",
    "random_partner": "random partner, next year",
    "simple_partner": "simple partner, next year",
}


def correlation_table(market: str, year: int) -> pd.DataFrame:
    """A stored network as a table: 1 on the diagonal, and 0 where no edge is stored."""
    network = markets.load_network(market, year)
    weights = np.asarray(network) + np.eye(network.n)
    return pd.DataFrame(weights, network.labels, network.labels)


def ordinary_funds(table: pd.DataFrame) -> pd.DataFrame:
    """A table of funds' correlations without the funds that are built to oppose others."""
    ordinary = ~built_to_oppose(markets.load_stocks("funds", table.index)["sector"])
    return table.loc[ordinary, ordinary]


def mean_scores(cases: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Each partner's score, averaged over a case's rows: a column for each case."""
    means = {case: table[list(SCORES)].mean() for case, table in cases.items()}
    return pd.DataFrame(means).rename(index=SCORES).round(2)


def _table(names: str, pairs: dict[str, float]) -> pd.DataFrame:
    """A small correlation table of one-letter stocks, 0.1 where `pairs` says nothing."""
    table = pd.DataFrame(0.1, list(names), list(names))
    for pair, correlation in pairs.items():
        table.loc[pair[0], pair[1]] = table.loc[pair[1], pair[0]] = correlation
    return table.mask(np.eye(len(names), dtype=bool), 1.0)


def _as_list(answer: Any, what: str) -> list[Any]:
    require(
        isinstance(answer, Iterable) and not isinstance(answer, str | pd.Series | pd.DataFrame),
        f"Return a list of {what}. Those of a pandas Series are in its `.index`.",
    )
    return list(answer)


def _swollen_years(swollen_years: Callable[..., Any]) -> None:
    sizes = pd.Series([10, 12, 90, 8, 25], index=range(2001, 2006))
    found = _as_list(swollen_years(sizes.copy(), 2), "years")
    require(set(found) <= set(sizes.index), "Return the years, not the sizes.")
    require(found != [2003], "2005 is missing. Use the median: one huge year drags the mean up.")
    require(sorted(found) == [2003, 2005], "The median is 12, so the sizes from 24 up count.")
    found = _as_list(swollen_years(sizes.copy(), 3), "years")
    require(found == [2003], "Use the `factor` that you are given: here sizes from 36 up count.")
    found = _as_list(swollen_years(pd.Series([5, 20, 10], index=[2001, 2002, 2003]), 2), "years")
    require(found == [2002], 'A size of exactly twice the median counts: "at least" is `>=`.')


def _next_module(next_module: Callable[..., Any]) -> None:
    first = dict.fromkeys(["AB", "AC", "AD", "BC", "BD", "CD"], 0.8)
    table = _table("ABCDEFG", first | {"EF": 0.8, "EG": 0.75, "FG": 0.65})
    given = table.copy()
    found = next_module(given, list("ABCD"), 0.6)
    require(isinstance(found, Module), "Return the module that `lscbm.largest_module` gives.")
    require(not set(found) & set("ABCD"), "It holds a stock that was taken. Drop those first.")
    require(
        set(found) == set("EFG"),
        "E, F and G are a module at this sigma. Do you pass `sigma` on to the search?",
    )
    require(given.equals(table), "It changed the table that it was given. Leave out `inplace`.")
    found = next_module(table.copy(), list("ABCD"), 0.7)
    require(len(found) == 0, "At this sigma the rest holds no module. Pass `sigma` on.")
    found = next_module(table.copy(), ["G"], 0.7)
    require(set(found) == set("ABCD"), "Drop only the stocks in `taken`, and search the rest.")


def _mean_between(mean_between: Callable[..., Any]) -> None:
    pairs = {"AB": 0.8, "AC": -0.2, "AD": -0.4, "BC": 0.1, "BD": -0.3, "CD": 0.7}
    table = _table("ABCDE", pairs)
    found = mean_between(table.copy(), ["A", "B"], ["C", "D"])
    require(np.ndim(found) == 0, "Return one number. A table's `.mean()` gives one a column.")
    require(not close(found, 0.25), "Keep the signs: they are what makes a hedge.")
    require(close(found, -0.2), "Average the four pairs across the sides: A-C, A-D, B-C and B-D.")
    found = mean_between(table.copy(), ["D"], ["A", "B", "E"])
    require(close(found, -0.2), "Sides may differ in size. Here there are three pairs.")
    found = mean_between(table.copy(), ["A", "C"], ["B"])
    require(close(found, 0.45), "Here the pairs are A-B and C-B.")


def _simple_partner(simple_partner: Callable[..., Any]) -> None:
    pairs = {"AB": 0.6, "AC": -0.5, "BC": 0.3, "AD": -0.3, "BD": -0.3, "AE": 0.0, "BE": 0.0}
    table = _table("ABCDEF", pairs | {"AF": 0.9, "BF": 0.8})
    found = _as_list(simple_partner(table.copy(), ["A", "B"], 1), "codes")
    require(set(found) <= set(table), "Return the codes, not their means. They are in `.index`.")
    require(bool(found), "Nothing is left. Take the mean of each column of the side's rows.")
    require(found != ["F"], "That is the highest correlation with the side. Take the lowest.")
    require(found != ["E"], "A negative correlation is lower than 0, and better. Keep the signs.")
    require(found != ["C"], "C is the lowest with A alone. Average over the whole side.")
    require(found == ["D"], "Return `count` codes. D has the lowest mean with A and B, -0.3.")
    found = _as_list(simple_partner(table.copy(), ["A", "B"], 4), "codes")
    require(not set(found) & set("AB"), "A stock of the side cannot be its own partner.")
    require(sorted(found) == list("CDEF"), "Return `count` codes: here all four outside the side.")
    found = _as_list(simple_partner(table.copy(), ["F", "A"], 2), "codes")
    require(sorted(found) == ["C", "D"], "With F and A, the two lowest means are C's and D's.")


CHECKS = {1: _swollen_years, 2: _next_module, 3: _mean_between, 4: _simple_partner}
HINTS = {
    1: "`sizes.median()` is the typical size. `sizes[sizes >= 30]` keeps the years with 30 or"
    " more, and a Series has its years in `.index`.",
    2: "`table.drop(index=..., columns=...)` gives a new table without some rows and columns."
    " `lscbm.largest_module` takes such a table.",
    3: "`table.loc[rows, columns]` cuts out a block. Its `.mean()` is one number for each column,"
    " so you need one more step.",
    4: "`table.loc[side].mean()` is every stock's mean correlation with the side. A Series has"
    " `.drop(...)` and `.nsmallest(...)`, and its codes are in `.index`.",
}
