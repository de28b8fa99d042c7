"""The exercises of lesson 0."""

from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from .... import datasets
from ...exercises import Exercise, Hint, close, require
from . import solutions

# Invented weights, with a tie at 0.7, strong negative pairs and a stock that nearly fits.
WEIGHTS = pd.DataFrame(
    [
        [1.0, 0.8, 0.9, 0.75, 0.2],
        [0.8, 1.0, 0.7, 0.6, -0.1],
        [0.9, 0.7, 1.0, 0.85, 0.3],
        [0.75, 0.6, 0.85, 1.0, -0.72],
        [0.2, -0.1, 0.3, -0.72, 1.0],
    ],
    index=list("ABCDE"),
    columns=list("ABCDE"),
)


def call_with_table(answer: Callable[..., Any], C: pd.DataFrame, *arguments: Any) -> Any:
    """Call an answer on a copy of a table, and explain the usual slip in looking an entry up."""
    try:
        return answer(C.copy(), *arguments)
    except KeyError:
        raise Hint("C is a pandas table. Look a pair up by its labels: `C.loc[a, b]`.") from None


def _strong_pairs(answer: Callable[..., Any]) -> None:
    # At this threshold all ten pairs are strong, so a miscount can only come from the loops.
    got = call_with_table(answer, WEIGHTS.abs(), 0.05)
    require(np.ndim(got) == 0, "Return one number.")
    require(got != 25, "You count every entry: each pair twice, and the diagonal too.")
    require(got != 20, "The table holds each pair twice. Count it once.")
    require(got not in (12, 12.5, 15), "Leave out the diagonal: a stock and itself are no pair.")
    stricter = call_with_table(answer, WEIGHTS.abs(), 0.7)
    require(not 0 < stricter < 1, "Return how many pairs are strong, not their share.")
    require(
        got > 5,
        "It misses most pairs. Is your `return` inside a loop? It would end the function at once.",
    )
    require(got != stricter, "Use the argument sigma, and not a fixed threshold.")
    require(got == 10, "It misses some pairs. Check where your loops start and end.")
    require(stricter == 6, "A pair is strong if its strength is above sigma, or equal to it.")
    require(call_with_table(answer, WEIGHTS, 0.7) == 6, "A negative correlation can be strong too.")


def _weakest_link(answer: Callable[..., Any]) -> None:
    for group in ("ACD", "BCD", "DE", "EAB", "CDE"):
        got = call_with_table(answer, WEIGHTS, list(group))
        weights = np.array([WEIGHTS.loc[pair] for pair in combinations(group, 2)])
        right = close(got, abs(weights).min())
        require(np.ndim(got) == 0, "Return one number.")
        require(
            got >= 0 and (right or not close(got, -weights.min())),
            "Strength ignores the sign: take absolute values first, and then the smallest.",
        )
        require(
            right,
            "Look at every pair of two different stocks that are both in the group, and at no"
            " other pair. Return only when you have seen them all.",
        )


def _count_bets(answer: Callable[..., Any]) -> None:
    for labelled in (WEIGHTS.iloc[:3, :3], WEIGHTS):
        C = labelled.to_numpy()
        for table in (labelled, C):
            try:
                got = answer(table.copy())
            except AttributeError:
                raise Hint("C may be a table or an array. `np.array(C)` takes either.") from None
            require(
                np.ndim(got) == 0,
                "Return one number. A pandas table's `.mean()` gives a mean for each column, but"
                " that of `np.array(C)` is the mean of all the entries.",
            )
            require(not close(got, C.mean()), "That is the share left. Now turn it into bets.")
            pairs = C[np.triu_indices(len(C), k=1)]
            require(not close(got, 1 / pairs.mean()), "The 1s on the diagonal count as well.")
            require(
                close(got, 1 / C.mean()) or not close(got, 1 / abs(C).mean()),
                "Keep the signs here: a negative correlation lowers the risk.",
            )
            require(close(got, 1 / C.mean()), "Use the mean of every entry, and do not round.")


def _years_of_fewest_bets(answer: Any) -> None:
    returns = datasets.load_prices("us20").pct_change()
    bets = returns.groupby(returns.index.year).apply(lambda year: solutions.count_bets(year.corr()))
    require(np.ndim(answer) == 1 and len(answer) == 3, "Give a list of three years.")
    years = {str(year) for year in answer}
    require(years <= set(map(str, bets.index)), "Give years from 1990 to 2022, not their bets.")
    require(years != set(map(str, bets.nlargest(3).index)), "Those years had the most bets of all.")
    right = len(years & set(map(str, bets.nsmallest(3).index)))
    require(
        right == 3,
        f"You have {right} of the three. For each year, correlate the returns (not the prices) of"
        " all 20 stocks, and count the bets in that table.",
    )


def _who_can_join(answer: Callable[..., Any]) -> None:
    for group, sigma in (("AC", 0.7), ("ABC", 0.7), ("ABC", 0.6), ("D", 0.7)):
        got = call_with_table(answer, WEIGHTS, list(group), sigma)
        require(
            np.iterable(got) and all(isinstance(stock, str) for stock in got),
            "Return a list of the stocks, and not of True and False.",
        )
        require(not set(got) & set(group), "Leave out the stocks that are in the group already.")
        strengths = WEIGHTS.loc[list(group)].abs().min().drop(list(group))
        require(
            sorted(got) == list(strengths.index[strengths >= sigma]),
            "A newcomer needs a strength of at least sigma with every member, and strength ignores"
            " the sign. Return all the stocks that have it.",
        )


EXERCISES = {
    "strong_pairs": Exercise(
        _strong_pairs,
        (
            "Keep a count that starts at 0. Visit each pair once, and add 1 if it is strong.",
            "`for a, b in combinations(C.columns, 2):` visits each pair once.",
            "The pair's strength is `abs(C.loc[a, b])`. Put `return` after the loop, not in it.",
        ),
        solutions.strong_pairs,
    ),
    "weakest_link": Exercise(
        _weakest_link,
        (
            "Collect the strength of each pair of the group in a list, and then pick one of them.",
            "`combinations(group, 2)` gives the pairs, and `min` the smallest number in a list.",
        ),
        solutions.weakest_link,
    ),
    "count_bets": Exercise(
        _count_bets,
        (
            "The share of the variance that is left is the mean of the whole table. How many"
            " unrelated stocks would leave that share?",
            "`np.array(C)` makes a plain array of either kind of table, and an array's `.mean()`"
            " is the mean of all its entries. Return 1 divided by that.",
        ),
        solutions.count_bets,
    ),
    "years_of_fewest_bets": Exercise(
        _years_of_fewest_bets,
        (
            "Section 1 went from `returns` to one year's table of correlations. Do that for each"
            " year in a loop, with all the stocks, and give each table to `count_bets`.",
            "`returns.loc[str(year)]` picks the rows of a year. `.loc` needs the year as text.",
            "Print each year with its bets, and read off the smallest three. Or keep them in a"
            " dictionary `bets`, and look at `pd.Series(bets).sort_values()`.",
        ),
    ),
    "who_can_join": Exercise(
        _who_can_join,
        (
            "Go through the stocks outside the group. Keep one only if its weakest pair with a"
            " member is strong.",
            "For one stock, collect its strength with each member in a list. It can join if the"
            " `min` of that list is at least sigma, and `stock not in group`.",
        ),
    ),
}
