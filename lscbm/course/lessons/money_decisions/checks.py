"""Exercise checks for lesson 10, on decisions about money."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .... import datasets
from ...exercises import Exercise, Hint, close, require
from . import solutions

CALMEST = 5  # stocks, in the investigation
NAMES = list("ABCDE")
CORRELATIONS = pd.DataFrame(
    [
        [1.0, 0.2, 0.6, -0.7, 0.4],
        [0.2, 1.0, 0.1, -0.3, 0.5],
        [0.6, 0.1, 1.0, -0.55, 0.3],
        [-0.7, -0.3, -0.55, 1.0, 0.0],
        [0.4, 0.5, 0.3, 0.0, 1.0],
    ],
    NAMES,
    NAMES,
)


def check_nearest_neighbours(nearest_neighbours: Callable[..., Any]) -> None:
    for stock, count in [("A", 2), ("B", 1), ("E", 3)]:
        answer = nearest_neighbours(CORRELATIONS.copy(), stock, count)
        require(
            isinstance(answer, list) and set(answer) <= set(NAMES),
            "Return a list of names. Those of a Series are in its `.index`.",
        )
        require(stock not in answer, "A stock is not its own neighbour, though C gives it a 1.")
        require(len(answer) == count, f"Return `count` names: here {count}.")
        require(
            set(answer) == set(solutions.nearest_neighbours(CORRELATIONS, stock, count)),
            "A stock that you left out has a higher correlation than one that you took. Take the"
            " highest, and keep their signs.",
        )


def check_hedge_weights(hedge_weights: Callable[..., Any]) -> None:
    past = pd.DataFrame({"A": [3, -2, 1, -4], "B": [1, -2, 1, -1], "C": [2, 1, -1, -3]}) / 100
    for stock, partners in [("A", ["B"]), ("A", ["B", "C"]), ("C", ["A", "B"])]:
        answer = hedge_weights(past.copy(), stock, list(partners))
        require(
            isinstance(answer, dict) and set(answer) == {stock, *partners},
            "Return a dictionary with an entry for the stock, and one for each partner.",
        )
        require(close(answer[stock], 1), "You keep your one dollar of the stock itself.")
        given = [answer[partner] for partner in partners]
        right = np.array(list(solutions.hedge_weights(past, stock, partners).values())[1:])
        if close(given, right):
            continue
        require(not pd.isna(given).any(), "A weight is NaN. A mean for each *day* needs `axis=1`.")
        require(not close(given, -right), "The partners are sold short: mind the sign.")
        require(
            not close(given, right * len(partners)),
            "The ratio is the amount to sell in all. Share it among the partners.",
        )
        require(
            len(partners) == 1,
            "It is right for one partner. With several, the hedge is their mean return on each"
            " day. Find one ratio for that hedge, and share it equally.",
        )
        require(
            not close(given, right * 3 / 4) and not close(given, right * 4 / 3),
            "pandas divides by the days less one, and `np.var` by the days. Use pandas for both.",
        )
        raise Hint("The ratio is a covariance, divided by the variance of the *hedge*.")


def check_weak_network(weak_network: Callable[..., Any]) -> None:
    for share in (0.4, 0.7):
        answer = weak_network(CORRELATIONS.copy(), share)
        require(
            isinstance(answer, pd.DataFrame)
            and list(answer.index) == list(answer.columns) == NAMES
            and answer.isin([0, 1]).all(axis=None),
            "Return a DataFrame of True and False, with the rows and columns of C.",
        )
        weak = answer.astype(bool)
        require(weak.equals(weak.T), "Mark each pair both ways: [A, D] and [D, A].")
        require(not np.diag(weak).any(), "No stock is joined to itself. Mark the *low* values.")
        require(weak.loc["A", "D"], "A and D have the lowest correlation of all. Keep the signs.")
        require(
            weak.equals(solutions.weak_network(CORRELATIONS, share)),
            f"You mark {weak.to_numpy().sum() // 2} of the 10 pairs, and should mark the lowest"
            f" {10 * share:g}. Is your cut-off taken from the pairs alone, without the diagonal?"
            " Does it let in one pair too many or too few?",
        )


def calm_wins(returns: pd.DataFrame, hindsight: bool = False) -> set[int]:
    """The years in which the calmest stocks of the year before were less risky than all."""
    wins = set()
    for year in np.unique(pd.DatetimeIndex(returns.index).year)[1:]:
        future = returns.loc[str(year)]
        known = future if hindsight else returns.loc[str(year - 1)]
        calmest = known.std().nsmallest(CALMEST).index
        if future[calmest].mean(axis=1).std() < future.mean(axis=1).std():
            wins.add(int(year))
    return wins


def check_calm_years(answer: Any) -> None:
    require(
        isinstance(answer, list) and all(isinstance(year, int | np.integer) for year in answer),
        "Give a list of years, as whole numbers.",
    )
    prices = datasets.load_prices("us20")
    returns, years = prices.pct_change().iloc[1:], set(answer)
    right = calm_wins(returns)
    if years == right:
        return
    require({year + 1 for year in years} != right, "List the years in which you *held* the stocks.")
    require(
        years - {1990} != calm_wins(returns, hindsight=True),
        "That is look-ahead: you chose the stocks from the very year in which you held them.",
    )
    with_index = returns.join(datasets.load_index().pct_change())
    require(years != calm_wins(with_index), "The index is a column of `returns`, but no stock.")
    raise Hint(
        f"Look again at {min(years ^ right)}. Use simple returns, and choose from the year before."
        " Compare the risks of two portfolios, which are not the mean risks of their stocks.",
    )


EXERCISES = {
    "nearest_neighbours": Exercise(
        check_nearest_neighbours,
        (
            "`C[stock]` is a Series of the stock's correlations. Which entry must go first?",
            "A Series has the methods `drop(label)` and `nlargest(count)`.",
            "The names are in the `.index` of what is left. Make a list of it.",
        ),
        solutions.nearest_neighbours,
    ),
    "hedge_weights": Exercise(
        check_hedge_weights,
        (
            "First make the hedge's return on each day: the mean across the partners' columns.",
            "For two Series, `a.cov(b)` is their covariance, and `b.var()` is a variance.",
            "Begin a dictionary with the stock. The partners share minus the ratio equally.",
        ),
        solutions.hedge_weights,
    ),
    "weak_network": Exercise(
        check_weak_network,
        (
            "The 1s on the diagonal are no pairs. Collect the other correlations in a list.",
            "Two loops over the stocks, with `if first < second`, visit each pair once.",
            "Comparing a table with a number, as in `C < 0.3`, gives a table of True and False.",
        ),
        solutions.weak_network,
    ),
    "calm_years": Exercise(
        check_calm_years,
        (
            "Do one year first. Which year's returns choose the stocks, and which judge them?",
            "`table.std()` gives each column's standard deviation, and `nsmallest` the lowest.",
            "`risk(table, equal_parts(group))` measures a portfolio. Compare two, in a loop.",
        ),
    ),
}
