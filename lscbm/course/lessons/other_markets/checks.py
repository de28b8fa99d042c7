"""Exercise checks for lesson 9, on other markets and real hedges."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from .... import markets
from ....module import Module
from ...exercises import Exercise, close, require
from . import solutions
from .tables import fund_table

YEARS, ENOUGH_YEARS = range(2008, 2018), 8  # of the investigation
BONDS = ("Treasury", "Other bond")


def _table(names: str, pairs: dict[str, float]) -> pd.DataFrame:
    """A small correlation table of one-letter stocks, 0.1 where `pairs` says nothing."""
    table = pd.DataFrame(0.1, list(names), list(names))
    for pair, correlation in pairs.items():
        table.loc[pair[0], pair[1]] = table.loc[pair[1], pair[0]] = correlation
    return table.mask(np.eye(len(names), dtype=bool), 1.0)


def as_list(answer: Any, what: str) -> list[Any]:
    require(
        isinstance(answer, Iterable) and not isinstance(answer, str | pd.Series | pd.DataFrame),
        f"Return a list of {what}. Those of a pandas Series are in its `.index`.",
    )
    return list(answer)


def check_next_module(next_module: Callable[..., Any]) -> None:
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


def check_mean_between(mean_between: Callable[..., Any]) -> None:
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


def check_simple_partner(simple_partner: Callable[..., Any]) -> None:
    pairs = {"AB": 0.6, "AC": -0.5, "BC": 0.3, "AD": -0.3, "BD": -0.3, "AE": 0.0, "BE": 0.0}
    table = _table("ABCDEF", pairs | {"AF": 0.9, "BF": 0.8})
    found = as_list(simple_partner(table.copy(), ["A", "B"], 1), "codes")
    require(set(found) <= set(table), "Return the codes, not their means. They are in `.index`.")
    require(bool(set(found) - set("AB")), "Take one mean for each code *outside* the side.")
    require(found != ["F"], "That is the highest correlation with the side. Take the lowest.")
    require(found != ["E"], "A negative correlation is lower than 0, and better. Keep the signs.")
    require(found != ["C"], "C is the lowest with A alone. Average over the whole side.")
    require(found == ["D"], "Return `count` codes. D has the lowest mean with A and B, -0.3.")
    found = as_list(simple_partner(table.copy(), ["A", "B"], 4), "codes")
    require(not set(found) & set("AB"), "A stock of the side cannot be its own partner.")
    require(sorted(found) == list("CDEF"), "Return `count` codes: here all four outside the side.")
    found = as_list(simple_partner(table.copy(), ["F", "A"], 2), "codes")
    require(sorted(found) == ["C", "D"], "With F and A, the two lowest means are C's and D's.")


def check_hedge_scores(hedge_scores: Callable[..., Any]) -> None:
    earlier = _table("ABCDE", {"AC": -0.4, "BC": -0.2, "AD": -0.5, "BD": -0.5})
    later = _table("ABCDE", {"AB": 0.9, "AC": -0.1, "BC": -0.3, "AE": -0.9, "BE": -0.8, "BD": 0.5})
    scores = hedge_scores(earlier.copy(), later.copy(), ["A", "B"], ["C"])
    require(
        isinstance(scores, dict) and set(scores) == {"found", "next", "random", "simple"},
        'Return a dictionary with the keys "found", "next", "random" and "simple".',
    )
    require(close(scores["found"], -0.3), '"found" scores the partner in the `earlier` table.')
    require(close(scores["next"], -0.2), '"next" scores the same partner in the `later` table.')
    require(
        close(scores["random"], -0.25),
        '"random" is the later score of all the codes that are not held, the partner\'s included.',
    )
    require(
        not close(scores["simple"], -0.85),
        "You chose the simple partner in the later year, which no investor could have done.",
    )
    as_many = "The simple partner has as many codes as `partner`."
    require(not close(scores["simple"], 0.05), as_many)
    require(close(scores["simple"], 0.3), "Choose the simple partner earlier, and score it later.")
    scores = hedge_scores(earlier.copy(), later.copy(), ["A", "B"], ["C", "E"])
    require(close(scores["simple"], 0.05), as_many)


def check_other_hedges(answer: Any) -> None:
    given = set(as_list(answer, "codes"))
    opposed = pd.DataFrame({year: fund_table(year)["SPY"] for year in YEARS}).lt(0).sum(axis=1)
    is_bond = markets.load_stocks("funds", opposed.index)["sector"].isin(BONDS)
    for code in sorted(given, key=str):
        require(code in opposed.index, f"{code} is not the code of an ordinary fund.")
        require(not is_bond[code], f"{code} holds bonds, which your client may not buy.")
        require(
            opposed[code] >= ENOUGH_YEARS,
            f"{code} was opposed to SPY in too few years. A correlation of 0 does not count.",
        )
    require(
        given == set(opposed.index[(opposed >= ENOUGH_YEARS) & ~is_bond]),
        "You have missed something. Try every fund that holds no bonds, in every year.",
    )


EXERCISES = {
    "mean_between": Exercise(
        check_mean_between,
        (
            "`table.loc[rows, columns]` cuts a block out of a table, given two lists of codes.",
            "A block's `.mean()` is one number for each column, so you need one more step.",
        ),
        solutions.mean_between,
    ),
    "simple_partner": Exercise(
        check_simple_partner,
        (
            "`table.loc[side].mean()` is every asset's mean correlation with the side.",
            "A Series has `.drop(codes)` and `.nsmallest(count)`, and its codes are in `.index`.",
        ),
        solutions.simple_partner,
    ),
    "hedge_scores": Exercise(
        check_hedge_scores,
        (
            "Each score is one call of `mean_between`. For each, ask: which table, which codes?",
            "`later.index.drop(held)` gives every code that you do not hold.",
            "Choose with `simple_partner` in one year's table, and score its pick in the other's.",
        ),
        solutions.hedge_scores,
    ),
    "other_hedges": Exercise(
        check_other_hedges,
        (
            '`fund_table(year)["SPY"]` is each fund\'s correlation with SPY. Collect ten of those'
            " in a dictionary, and make a DataFrame of it.",
            "`(table < 0).sum(axis=1)` counts the negative numbers in each row.",
            '`funds.loc[code, "sector"]` says what a fund holds, and `"name"` what it is called.',
        ),
    ),
    "next_module": Exercise(
        check_next_module,
        (
            "A stock has both a row and a column, so both must go.",
            "`table.drop(index=..., columns=...)` gives a new table without some rows and columns."
            " `lscbm.largest_module` takes such a table.",
        ),
    ),
}
