"""The exercises of lesson 1."""

from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from .... import datasets
from ....significance import critical_correlation
from ...exercises import Exercise, Hint, close, require
from . import solutions


def _daily_returns(answer: Callable[..., Any]) -> None:
    days = pd.date_range("2024-01-08", periods=4)
    prices = pd.DataFrame({"A": [100.0, 110, 99, 99], "B": [20.0, 25, 30, 15]}, days)
    ratios = prices.iloc[1:] / prices.to_numpy()[:-1]
    given = prices.copy()
    got = answer(given)
    require(isinstance(got, pd.DataFrame), "Return a pandas table, which keeps names and dates.")
    require(given.equals(prices), "It changes the table of prices. Make a new table instead.")
    require(
        (got.fillna(0) != 0).any(axis=None),
        "pandas lines two tables up by date, so each day met itself. Use `.shift(1)` or `.diff()`.",
    )
    require(len(got) != len(prices), "The first day has no yesterday: leave its row out.")
    require(not close(got, ratios - 1), "Those are percentage changes. Use logarithms.")
    require(not close(got, -np.log(ratios)), "The signs are reversed: a rise is a positive return.")
    require(
        close(got, np.log(ratios)),
        "Each entry should be the natural logarithm of a day's price, less that of the day before,"
        " with no rounding.",
    )
    require(
        got.index.equals(ratios.index) and got.columns.equals(ratios.columns),
        "Keep the stocks' names, and give each return the later of its two dates.",
    )


def _t_statistic(answer: Callable[..., Any]) -> None:
    for r, days in ((0.6, 27), (-0.2, 250), (pd.DataFrame([[0.1, -0.5], [0.8, 0.0]]), 11)):
        try:
            got = answer(r, days)
        except (TypeError, ValueError) as error:
            require("^" not in str(error), "In Python, r squared is `r**2`, and not `r^2`.")
            require(np.ndim(r) == 0, "It must take a table too: use `np.sqrt`, and no `if`.")
            raise
        expected = solutions.t_statistic(r, days)
        miscounted = [solutions.t_statistic(r, wrong) for wrong in (days + 1, days + 2)]
        require(not any(close(got, t) for t in miscounted), "Under the root goes days - 2.")
        require(np.any(r > 0) or not close(got, -expected), "If r is negative, t must be too.")
        require(
            close(got, expected),
            "Compare it with the formula: both the top and the bottom have a square root, and r"
            " squared is `r**2`. Do not round.",
        )


def _tested_network(answer: Callable[..., Any]) -> None:
    # So few days set the t distribution well apart from the normal one.
    days = np.random.default_rng(3).normal(size=(12, 7)) @ np.triu(np.ones((7, 7)))
    returns = pd.DataFrame(days * [1, -1, 1, 1, -1, 1, 1] / 100, columns=list("ABCDEFG"))
    C = returns.corr()
    # The levels just either side of one pair's p-value show up a bar that is slightly wrong.
    borderline = stats.pearsonr(returns["A"], returns["D"]).pvalue
    for level in ((), (0.001,), (0.99 * borderline,), (1.01 * borderline,)):
        alpha = level[0] if level else 0.05
        got, expected = answer(returns.copy(), *level), solutions.tested_network(returns, alpha)
        require(
            isinstance(got, pd.DataFrame) and all(axis.equals(C.index) for axis in got.axes),
            "Return a pandas table with the stocks' names on its rows and its columns.",
        )
        require(got.notna().all(axis=None), "A pair that fails gets 0, and not NaN.")
        if close(got, expected):
            continue
        kept, one_tailed = got != 0, solutions.tested_network(returns, 2 * alpha)
        mistakes = {
            "Leave the 1s on the diagonal.": not close(np.diag(got), np.ones(len(C))),
            "Each pair is in the table twice. Set both of its entries.": not close(got, got.T),
            "Negative correlations can pass, and keep their sign.": (got >= 0).all(axis=None),
            "A pair that passes keeps its correlation, unrounded.": not close(got, C * kept),
            "Every pair is kept. Set those that fail to 0.": kept.all(axis=None),
            "The test has two tails, and each gets half of alpha.": close(got, one_tailed),
            "The critical t must follow from alpha, and from the number of returns less 2.": True,
        }
        advice = next(text for text, is_made in mistakes.items() if is_made)
        pair = (got - expected).abs().stack().idxmax()  # one entry is easier to read than a table
        example = f"With {len(returns)} returns and alpha = {alpha:.3g}, r = {C.loc[pair]:.3f}"
        outcome = f"should give {expected.loc[pair]:.3g}, and yours gives {got.loc[pair]:.3g}."
        raise Hint(f"{advice} {example} {outcome}", show_call=False)


def _strong_on_ranks(answer: Any) -> None:
    returns = solutions.daily_returns(datasets.load_prices("us20")).loc["2020"]
    pearson = returns.corr()
    weaker = np.minimum(pearson, returns.corr("spearman"))

    def pairs(table: pd.DataFrame, sigma: float) -> set[frozenset[str]]:
        return {frozenset(pair) for pair in combinations(table, 2) if table.loc[pair] >= sigma}

    require(
        np.iterable(answer) and all(np.iterable(pair) and len(list(pair)) == 2 for pair in answer),
        'Give a list of pairs of tickers, such as [("KO", "PG"), ("GE", "HD")].',
    )
    got = set(map(frozenset, answer))
    require(all(len(pair) == 2 for pair in got), "A stock and itself are no pair.")
    require(got != pairs(pearson, 0.7), "Those are strong on returns. Which are on ranks as well?")
    # A pair on the threshold may fall on either side, with or without the year's first return.
    missing, extra = pairs(weaker, 0.705) - got, got - pairs(weaker, 0.695)
    require(
        not missing and not extra,
        f"Pairs missing: {len(missing)}. Pairs that do not belong: {len(extra)}. Use the returns"
        " of 2020 alone, rank them within that year, and do not round.",
    )


def _returns_needed(answer: Callable[..., Any]) -> None:
    for r, alpha in ((0.1, 0.05), (0.7, 0.05), (0.3, 0.001)):
        t = answer(r, alpha)
        require(np.ndim(t) == 0 and t >= 3 and t == int(t), "Return a whole number, 3 or more.")
        require(
            critical_correlation(int(t), alpha) < r,
            f"With {t} returns, r = {r} does not pass at level {alpha}. Take the bar from"
            " `lscbm.critical_correlation(T, alpha)`, with the alpha that you were given.",
        )
        require(
            t == 3 or critical_correlation(int(t) - 1, alpha) >= r,
            f"r = {r} passes at level {alpha} with fewer than {t} returns. Find the smallest T.",
        )


def _benjamini_hochberg(answer: Callable[..., Any]) -> None:
    cases = (
        ([0.001, 0.015, 0.025, 0.3, 0.9], "The k-th smallest's bar is k alpha / m, from k = 1."),
        ([0.9, 0.025, 0.001, 0.3, 0.015], "Sort the p-values first."),
        ([0.001, 0.028, 0.029, 0.3, 0.9], "Take the largest k that passes, even after a failure."),
        ([0.02, 0.03, 0.04, 0.3, 0.9], "When no p-value is under its own bar, keep none."),
    )
    for alpha in (0.05, 0.2):
        for p, hint in cases:
            kept = (stats.false_discovery_control(p) <= alpha).sum()
            got = answer(np.array(p), alpha)
            require(np.ndim(got) == 0, "Return one number: how many tests are kept.")
            require(got == kept, hint)


def _robust_statistic(answer: Callable[..., Any]) -> None:
    rng = np.random.default_rng(4)
    x, noise = rng.standard_t(3, (2, 8)) + 1
    for y in (x + noise, noise - x):
        products = (x - x.mean()) * (y - y.mean())
        got = answer(x.copy(), y.copy())
        require(np.ndim(got) == 0, "Return one number for the pair.")
        require(not close(got, x @ y / np.linalg.norm(x * y)), "Subtract each series' mean first.")
        require(
            close(got, products.sum() / np.linalg.norm(products)),
            "Multiply the centred series day by day. Divide the sum of those products by the"
            " square root of the sum of their squares, and keep the sign.",
        )


EXERCISES = {
    "daily_returns": Exercise(
        _daily_returns,
        (
            "Use the form of the formula with a minus sign. You need no loop: NumPy and pandas"
            " work on a whole table at once.",
            "`np.log(prices)` holds the logarithm of every price, and `np.log(prices.shift(1))`"
            " that of the price a day earlier.",
            "The first row comes out empty (NaN). `table.iloc[1:]` is every row but that.",
        ),
        solutions.daily_returns,
    ),
    "t_statistic": Exercise(
        _t_statistic,
        (
            "The formula's T is the argument `days`. One line of arithmetic will do.",
            "`np.sqrt(x)` is the square root and `r**2` the square. Both work on a single number"
            " and on a whole table.",
        ),
        solutions.t_statistic,
    ),
    "tested_network": Exercise(
        _tested_network,
        (
            "You need three things: the table of correlations, the table of their t statistics,"
            " and one critical t. The number of returns is `len(returns)`.",
            "The lesson found the critical t with `stats.t.ppf`. Write that line with `alpha` in"
            " place of 0.05.",
            "`abs(t) <= critical_t` is a table that is True where a pair fails, and"
            " `C[condition] = 0` sets those entries of C to 0.",
        ),
        solutions.tested_network,
    ),
    "strong_on_ranks": Exercise(
        _strong_on_ranks,
        (
            "You need two tables for 2020, one from the returns and one from their ranks. Then"
            " compare the two, pair by pair.",
            'Pick the year first, with `all_returns.loc["2020"]`, and only then call `.rank()`.',
            "Loop with `for a, b in combinations(table.columns, 2):`, and append `(a, b)` to a"
            " list if the pair is strong in both tables.",
        ),
    ),
    "returns_needed": Exercise(
        _returns_needed,
        (
            "The bar falls as the days grow in number, so try more and more days until r passes.",
            "Start at T = 3. While `lscbm.critical_correlation(T, alpha)` is still at least r, the"
            " correlation does not pass, so add 1 to T.",
        ),
    ),
    "number_kept": Exercise(
        _benjamini_hochberg,
        (
            "Sort the p-values, and compare each with its own bar. Which comparison decides?",
            "Loop over k from 1 to m. The k-th smallest p-value is `ordered[k - 1]`. Remember the"
            " last k at which it is at most `k * alpha / m`, and do not stop at a failure.",
        ),
    ),
    "robust_statistic": Exercise(
        _robust_statistic,
        (
            "First make the array of daily products. The statistic needs nothing else.",
            "`x - x.mean()` centres a series, and `*` multiplies two arrays day by day. Then you"
            " need `.sum()` twice and `np.sqrt` once.",
        ),
    ),
}
