"""The exercises of lesson 3, on the random graph theorems."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .... import datasets, largest_module, log_returns, theory
from ...exercises import Exercise, Hint, close, require
from . import solutions


def _strong_shares(shares: Callable[..., Any]) -> None:
    C = np.array([[1, 0.8, 0.7, -0.9], [0.8, 1, 0.6, -0.7], [0.7, 0.6, 1, 0], [-0.9, -0.7, 0, 1]])
    for sigma, positive, negative in [(0.55, 3, 2), (0.75, 1, 1), (0.7, 2, 2)]:
        try:
            answer = shares(pd.DataFrame(C, list("ABCD"), list("ABCD")), sigma)
        except (KeyError, pd.errors.InvalidIndexError):
            raise Hint(
                "C may be a DataFrame. To pick by position, first take `np.array(C)`."
            ) from None
        require(np.shape(answer) == (2,), "Return two numbers: alpha, and then beta.")
        require(not close(answer, [positive, negative]), "Those are counts, and not yet shares.")
        require(
            not any(close(answer[0], (2 * positive + 4) / cells) for cells in (12, 16)),
            "The diagonal is in your count, but a stock and itself are no pair.",
        )
        require(
            close(answer[0], positive / 6),
            "Alpha is off. Is each pair counted once, if it is at least sigma?",
        )
        require(
            close(answer[1], negative / 6),
            "Beta is off. Is each pair counted once, if it is at most -sigma?",
        )


def _expected_modules(expected: Callable[..., Any]) -> None:
    for n, s, alpha, beta in [(10, 3, 0.6, 0.3), (10, 4, 0.2, 0.7), (30, 6, 0.5, 0.0)]:
        answer = expected(n, s, alpha, beta)
        right = math.exp(theory.log_expected_modules(n, s, alpha, beta))
        sets = math.comb(n, s)
        require(not close(answer, 2 * right), "That is double: (A, B) and (B, A) are one split.")
        require(
            not close(answer, right / sets), "That is the chance for one set. How many are there?"
        )
        require(
            not close(answer, sets * alpha ** math.comb(s, 2)) or beta == 0,
            "That counts only the modules with one faction. Add the other splits.",
        )
        if s % 2 == 0 and beta > 0:
            half = s // 2
            even_split = math.comb(s, half) * alpha ** (half * (half - 1)) * beta ** (half * half)
            require(
                not close(answer, right + sets * even_split / 2),
                "The split into equal halves is counted twice: choosing a and b is the same split"
                " as choosing c and d.",
            )
        require(close(answer, right), "Check each split against the table. Does k run from 0 to s?")


def _against_chance(answer: Any) -> None:
    require(np.shape(answer) == (2,), "Give a pair: the number of years, and then one year.")
    returns, by_year = log_returns(datasets.load_prices("us20")), {}
    for year, days in returns.groupby(pd.DatetimeIndex(returns.index).year):
        C = days.corr()  # over a year, every correlation of 0.5 passes the t-test
        chance = theory.first_moment_size(len(C), *map(float, solutions.strong_shares(C, 0.5)))
        by_year[year] = {"real": largest_module(C, 0.5).size, "chance": chance}
    sizes = pd.DataFrame(by_year).T
    ratio = sizes["real"] / sizes["chance"]
    require(answer[0] != (ratio >= 1).sum(), "A year that only equals chance does not beat it.")
    require(
        answer[0] == (ratio > 1).sum(),
        "The number of years is off. Use sigma 0.5 both for the shares and for the search, and"
        " measure the shares anew in each year.",
    )
    require(
        answer[1] != sizes["real"].idxmax(),
        "That year has the largest module. But how large would chance make it in that year?",
    )
    require(answer[1] == ratio.idxmax(), "The count is right. For the year, divide the two sizes.")


def _greedy(pick: Callable[..., Any]) -> None:
    chain = np.eye(5, k=1, dtype=bool)  # each node is the enemy of the next
    larger = [np.triu(np.random.default_rng(seed).random((40, 40)) < 0.05, 1) for seed in range(3)]
    for upper in [chain, *larger]:
        enemies = upper | upper.T
        kept = pick(enemies.copy())
        chosen = np.array(list(kept) if np.iterable(kept) else kept)
        require(
            chosen.size > 0,
            "You kept no node. Look for enemies only among the nodes already kept, so that node 0"
            " always gets in.",
        )
        require(
            chosen.ndim == 1
            and chosen.dtype.kind in "iu"
            and set(chosen) <= set(range(len(upper))),
            "Return the numbers of the nodes that you keep, not their count or a mask.",
        )
        require(not enemies[np.ix_(chosen, chosen)].any(), "Two of your nodes are enemies.")
        blocked = np.triu(enemies)[chosen].any(axis=0)  # by a chosen node that came earlier
        require(
            set(chosen) == set(np.flatnonzero(~blocked)),
            "Go through the nodes in order, and skip one only if an enemy is already chosen.",
        )


def _lone_pairs(count: Callable[..., Any]) -> None:
    enemies = np.zeros((12, 12), dtype=bool)
    for u, v in [(0, 5), (1, 2), (3, 9), (4, 6), (6, 7), (7, 8)]:  # three lone pairs and a path
        enemies[u, v] = enemies[v, u] = True
    answer = count(enemies)
    require(not np.iterable(answer), "Return how many lone pairs there are, not the pairs.")
    require(not close(answer, 6), "Count each pair once, and only if it touches no other edge.")
    require(close(answer, 3), "Count the edges whose two ends both have exactly one enemy.")
    require(close(count(enemies[1:, 1:]), 2), "Compute the count from the matrix you are given.")


EXERCISES = {
    "strong_shares": Exercise(
        _strong_shares,
        (
            "Each pair is in the table twice, and the diagonal holds no pair.",
            "`shuffled` picks out each pair once. That works on an array, such as `np.array(C)`.",
            "The mean of an array of True and False is the share that is True.",
        ),
        solutions.strong_shares,
    ),
    "expected_modules": Exercise(
        _expected_modules,
        (
            "Find the chance for one set first. Loop over k, the size of one faction, from 0 to s.",
            "There are `comb(s, k)` ways to choose that faction. Each has k * (s - k) edges across,"
            " and the rest of the `comb(s, 2)` edges inside.",
            "The loop meets every split twice, once from each faction's side.",
        ),
        solutions.expected_modules,
    ),
    "against_chance": Exercise(
        _against_chance,
        (
            "Repeat for every year what the cell above does for 2020, and keep both sizes.",
            "In a DataFrame with a row a year, divide one column by the other. `.idxmax()` gives"
            " the label of the largest value.",
        ),
    ),
    "greedy_friends": Exercise(
        _greedy,
        (
            "Start with an empty list `kept`, and loop over `range(len(enemies))`.",
            "`enemies[node, kept].any()` is True when `node` has an enemy in that list.",
        ),
    ),
    "lone_pairs": Exercise(
        _lone_pairs,
        (
            "`enemies.sum(axis=1)` gives each node's number of enemies.",
            "Look at each pair once. It counts if they are enemies and both those numbers are 1.",
        ),
    ),
}
