"""The exercise checks of lesson 5, on the Chinese market."""

from collections.abc import Callable
from math import sqrt
from numbers import Real
from typing import Any

import numpy as np

from ...exercises import close, require
from ...released import lesson05 as released
from ...released.lesson05 import draw_market as draw_market
from ...released.lesson05 import draw_modules as draw_modules
from ...released.lesson05 import draw_year as draw_year
from .figures import draw_curves as draw_curves
from .figures import draw_overlap as draw_overlap
from .figures import venue as venue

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
        "Each eligible member of the first has chance (eligible members of the second) / len(both)"
        " to be in the second. Add those chances up.",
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
        "At each sigma take the largest size found at that sigma or at any higher one.",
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


def _independent_bets(answer: Callable[..., Any]) -> None:
    for count, correlation in ((4, 0.5), (10, 0.0), (10, 1.0), (50, 0.2)):
        got, variance = answer(count, correlation), 1 / count + (1 - 1 / count) * correlation
        require(
            close(got, 1 / variance) or not close(got, variance),
            "That is the variance. How many unrelated stocks have the same variance?",
        )
        require(
            close(got, 1 / variance),
            f"Here the variance is {variance:.3f}, and n unrelated stocks have variance 1 / n."
            " Do not round n.",
        )


CHECKS = released.CHECKS | {
    2: _chance_overlap,
    3: _repaired,
    5: _leading_share,
    6: _volatility_needed,
    7: _independent_bets,
}
HINTS = {
    2: "`first & both` is the set of the first module's members that could be shared. Each of them"
    " has the same chance of being drawn for the second module. What is that chance?",
    3: "For position i, the runs that count are `sizes[i:]`: this sigma and all the higher ones.",
    5: '`industries.count("Coal")` says how often "Coal" is in the list. Do that for each entry,'
    " and keep the largest count.",
    6: "Either multiply out sigma * (m**2 + own**2) = m**2 and collect the terms with m**2, or"
    " start at m = 0 and add 0.001 in a `while` loop until the correlation reaches sigma.",
    7: "Put a correlation of 0 into the formula: n unrelated stocks have variance 1 / n. Which n"
    " makes that equal to the module's variance?",
}
