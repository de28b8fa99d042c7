"""The exercise checks of lesson 5, on the Chinese market."""

from collections.abc import Callable
from math import sqrt
from numbers import Real
from typing import Any

import numpy as np

from .... import china, markets
from ...exercises import Exercise, close, require
from . import solutions
from .figures import venue

VOLATILITY_TOLERANCE = 0.011  # so that a search in steps of 0.01 passes


def _chance_overlap(answer: Callable[..., Any]) -> None:
    first, second, both = {0, 1, 2, 3, 50}, {2, 3, 4, 60, 61, 62}, set(range(20))
    got = answer(first, second, both)
    require(not close(got, 2), "That is the actual overlap. What would chance give on average?")
    require(
        not any(close(got, count / 20) for count in (30, 24, 15)),
        "Count only the members that are in `both`: the others cannot be shared.",
    )
    require(
        close(got, 4 * 3 / 20) and close(answer({1, 2}, {3}, set(range(8))), 0.25),
        "Take one member of the first module. What is its chance of being drawn for the second?",
    )


def _repaired(answer: Callable[..., Any]) -> None:
    got = answer(np.array([68, 50, 42, 61, 50, 39]))
    require(not close(got, [68] * 6), "Modules carry over to a lower sigma: start from the right.")
    require(
        not close(got, [68, 50, 42, 42, 42, 39]) and not close(got, [68, 61, 50, 50, 42, 39]),
        "Keep each size at its sigma, and raise it if a higher sigma found a larger module.",
    )
    require(
        close(got, [68, 61, 61, 61, 50, 39]) and close(answer(np.array([3, 4, 0])), [4, 4, 0]),
        "Which of the runs found a module that is still a module at this sigma?",
    )


def _leading_share(answer: Callable[..., Any]) -> None:
    cases = [
        (["Steel", "Coal", "Coal", "Banks", "Coal"], 3),
        (["Water", "Water", "Banks", "Steel", "Coal", "Cement"], 2),
        (["Steel", "Steel", "Steel"], 3),
    ]
    for industries, most in cases:
        got = answer(list(industries))
        require(isinstance(got, Real), "Return one number: the share, not the industry's name.")
        require(got <= 1, "Return a share between 0 and 1, not a count or a percentage.")
        require(
            close(got, most / len(industries)),
            f"The commonest industry has {most} of the {len(industries)} members. It need not come"
            " first in the list, and `max` of a list of names gives the last in the alphabet.",
        )


def _volatility_needed(answer: Callable[..., Any]) -> None:
    for own, sigma in ((0.3, 0.8), (0.4, 0.7), (0.2, 0.2)):
        got, expected = answer(own, sigma), own * sqrt(sigma / (1 - sigma))
        require(isinstance(got, Real), "Return one number.")
        require(not close(got, expected**2), "That is m squared. Take its square root.")
        require(
            abs(got - expected) < VOLATILITY_TOLERANCE,
            f"With your m the correlation is {got**2 / (got**2 + own**2):.2f}, not {sigma}."
            if got > 0
            else "A volatility is a positive number.",
        )


def _one_board(answer: Any) -> None:
    form = 'Give a year, a board and a share, such as [2013, "Shanghai", 0.5].'
    require(isinstance(answer, list | tuple) and len(answer) == 3, form)
    year, board, share = answer
    require(year in china.YEARS and isinstance(share, Real), form)
    boards = set(map(venue, markets.load_module("china", year).members))
    require(len(boards) == 1, f"The members of {year} trade on {len(boards)} different boards.")
    require({board} == boards, "That is the year. Name its board as `venue` does.")
    of_market = np.mean([venue(code) == board for code in china.load_network(year).labels])
    require(share <= 1, "The year and the board are right. Give a share, not a count or a percent.")
    require(
        close(share, of_market, 0.006),
        "The year and the board are right. Give that board's share of all the stocks in that"
        " year's network, to two decimals at least.",
    )


EXERCISES = {
    "leading_share": Exercise(
        _leading_share,
        (
            "First find how often the commonest industry appears. Which one it is does not matter.",
            '`industries.count("Coal")` says how often "Coal" is in the list. Do that for each'
            " entry, keep the largest count, and divide by the length of the list.",
        ),
        solutions.leading_share,
    ),
    "volatility_needed": Exercise(
        _volatility_needed,
        (
            "By algebra: multiply out sigma * (m**2 + own**2) = m**2, and collect the terms with"
            " m**2 on one side.",
            "By trial: start at m = 0, and add 0.001 in a `while` loop until the correlation"
            " reaches sigma.",
        ),
        solutions.volatility_needed,
    ),
    "one_board": Exercise(
        _one_board,
        (
            "For each year, list `venue(code)` for the codes in `optimum[year].members`.",
            "`leading_share` works on a list of boards too. In which year does it give 1?",
            "All of that year's stocks are in `networks[year].labels`. Count their boards.",
        ),
    ),
    "chance_overlap": Exercise(
        _chance_overlap,
        (
            "`first & both` is the set of the first module's members that could be shared.",
            "Each of them has the same chance of being drawn for the second module. Work out that"
            " chance, and add it up over them.",
        ),
    ),
    "repaired": Exercise(
        _repaired,
        (
            "A module found at one sigma is valid at every lower one: each earlier position.",
            "For position i, the runs that count are `sizes[i:]`. Take the largest of them.",
        ),
    ),
}
