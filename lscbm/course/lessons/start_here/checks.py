"""Lesson 0's small example, its greedy search and its exercise checks."""

from collections.abc import Callable, Iterable
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from ...exercises import Exercise, close, require
from ...released.lesson00 import draw_result as draw_result
from . import solutions

# Six invented stocks. At 0.7 the largest module is 0 to 3, and {2, 3, 4} is a dead end.
EXAMPLE = np.array(
    [
        [1.00, 0.85, 0.80, 0.75, 0.62, -0.30],
        [0.85, 1.00, 0.78, 0.72, 0.55, -0.20],
        [0.80, 0.78, 1.00, 0.82, 0.74, -0.40],
        [0.75, 0.72, 0.82, 1.00, 0.77, -0.45],
        [0.62, 0.55, 0.74, 0.77, 1.00, -0.73],
        [-0.30, -0.20, -0.40, -0.45, -0.73, 1.00],
    ]
)


def greedy(strong: np.ndarray, order: Iterable[int]) -> list[int]:
    """Go through the rows in `order`, admitting each that is `strong` with all admitted so far."""
    group = []
    welcome = np.ones(len(strong), dtype=bool)
    for stock in order:
        if welcome[stock]:
            group.append(int(stock))
            welcome &= strong[stock]
    return group


# Invented weights, with a tie at 0.7, strong negative pairs and a node that nearly fits.
_WEIGHTS = np.array(
    [
        [1.0, 0.8, 0.9, 0.75, 0.2],
        [0.8, 1.0, 0.7, 0.6, -0.1],
        [0.9, 0.7, 1.0, 0.85, 0.3],
        [0.75, 0.6, 0.85, 1.0, -0.72],
        [0.2, -0.1, 0.3, -0.72, 1.0],
    ]
)


def _strong_pairs(answer: Callable[..., Any]) -> None:
    weights = np.array([_WEIGHTS[pair] for pair in combinations(range(5), 2)])
    for sigma in (0.7, 0.25):
        expected, got = np.sum(np.abs(weights) >= sigma), answer(_WEIGHTS.copy(), sigma)
        require(np.ndim(got) == 0, "Return one number.")
        require(not 0 < got < 1, "Return how many pairs are strong, not their share.")
        require(got not in (2 * expected, 2 * expected + 5), "The table holds each pair twice.")
        require(got not in (expected + 5, expected + 2, expected + 2.5), "Leave out the diagonal.")
        require(
            got == expected,
            f"There are {expected}. Use the argument sigma. A negative correlation can be strong,"
            " and so is one that equals sigma.",
        )


def _weakest_link(answer: Callable[..., Any]) -> None:
    for group in ([0, 2, 3], [1, 2, 3], [3, 4], [4, 0, 1], [2, 3, 4]):
        got = answer(_WEIGHTS.copy(), list(group))
        strengths = [abs(_WEIGHTS[pair]) for pair in combinations(group, 2)]
        require(np.ndim(got) == 0, "Return one number.")
        signed = min(_WEIGHTS[pair] for pair in combinations(group, 2))
        require(
            got >= 0 and (close(got, min(strengths)) or not close(got, -signed)),
            "Strength ignores the sign: take absolute values first, and then the smallest.",
        )
        require(
            close(got, min(strengths)),
            f"It is {min(strengths)}. Look at every pair of two different stocks that are both in"
            " the group, and at no other pair.",
        )


def _who_can_join(answer: Callable[..., Any]) -> None:
    for group, sigma in (([0, 2], 0.7), ([0, 1, 2], 0.7), ([0, 1, 2], 0.6), ([3], 0.7)):
        rows = answer(_WEIGHTS.copy(), list(group), sigma)
        got = np.asarray(list(rows) if np.iterable(rows) else rows)
        require(
            got.ndim == 1 and got.dtype != bool,
            "Return a list of row numbers, such as [1, 4], and not of True and False.",
        )
        require(not set(got) & set(group), "Leave out the stocks that are in the group already.")
        outside = sorted(set(range(5)) - set(group))
        expected = [row for row in outside if np.abs(_WEIGHTS[row, group]).min() >= sigma]
        require(
            sorted(got) == expected,
            f"The answer is {expected}. A newcomer needs a strength of at least sigma with every"
            " member, and strength ignores the sign.",
        )


CHECKS = {1: _strong_pairs, 2: _weakest_link, 3: _who_can_join}
HINTS = {
    1: "`for i in range(len(C)):` and, inside it, `for j in range(i):` visit each pair once. The"
    " pair's strength is `abs(C[i, j])`.",
    2: "Loop with `for i in group:` and, inside it, `for j in group:`. When `i != j`, append"
    " `abs(C[i, j])` to a list. `min` gives the smallest number in a list.",
    3: "For one stock, collect `abs(C[stock, member])` for each member in a list. It can join if"
    " the `min` of that list is at least sigma, and `stock not in group`.",
}


def _count_bets(answer: Callable[..., Any]) -> None:
    for C in (EXAMPLE[:3, :3], EXAMPLE[1:, 1:]):
        for table in (pd.DataFrame(C, *[list("ABCDE")[: len(C)]] * 2), C):
            got = answer(table.copy())
            require(
                np.ndim(got) == 0,
                "Return one number. A pandas table's `.mean()` gives a mean for each column, but"
                " that of `np.array(C)` is the mean of all the entries.",
            )
            require(not close(got, C.mean()), "That is the share of the variance that is left.")
            pairs = C[np.triu_indices(len(C), k=1)]
            require(not close(got, 1 / pairs.mean()), "The 1s on the diagonal count as well.")
            require(
                close(got, 1 / C.mean()) or not close(got, 1 / abs(C).mean()),
                "Keep the signs here: a negative correlation lowers the risk.",
            )
            require(close(got, 1 / C.mean()), "Use the mean of every entry, and do not round.")


EXERCISES = {
    "strong_pairs": Exercise(_strong_pairs, ()),
    "weakest_link": Exercise(_weakest_link, ()),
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
}
