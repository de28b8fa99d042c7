"""Exercise checks for lesson 8, on how far to trust a module."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ....simulated import simulated_market
from ...exercises import close, require

HINTS = {
    1: "Count the draws whose size is at least `size`. Then count the observed market too, both"
    " among those that are as large and among all.",
    2: "Go through the modules and add 1 to a counter whenever `stock in members`. The share is"
    " that count over `len(modules)`.",
    3: "The market is `returns.mean(axis=1)`. `returns.corrwith(market)` gives one correlation for"
    " each stock, and a Series has a method `nlargest`.",
    4: "Loop over `table.index`. One entry is `table.loc[year, 'p']`. Join the two conditions with"
    " `and`, and append the years that pass to a list.",
}


def check_p_value(p_value: Callable[..., Any]) -> None:
    cases = [(6, [3, 7, 4]), (5, [3, 5, 4, 5]), (9, [3, 4, 0, 3]), (3, [4, 5, 6]), (0, [0, 0])]
    for size, null_sizes in cases:
        answer = p_value(size, list(null_sizes))
        draws = len(null_sizes)
        larger = sum(null > size for null in null_sizes)
        as_large = sum(null >= size for null in null_sizes)
        if close(answer, (1 + as_large) / (1 + draws)):
            continue
        require(
            not close(answer, as_large / draws),
            "Count the observed market too: add 1 above the line and 1 below it.",
        )
        require(
            not close(answer, (1 + larger) / (1 + draws)),
            "A draw of exactly the same size counts as well: use `>=`.",
        )
        require(
            not close(answer, (1 + as_large) / draws),
            "The observed market is also one of all the markets: add 1 below the line too.",
        )
        require(
            not (isinstance(answer, float) and answer > 1),
            "A p-value cannot exceed 1. Put brackets round all that is above the line, and below.",
        )
        require(False, "Count the draws that are at least as large as `size`, not the smaller.")


def check_frequency(frequency: Callable[..., Any]) -> None:
    modules = [("A", "B", "C"), ("A", "C", "D"), (), ("A", "B", "D", "E"), ("A", "C", "E")]
    cases = [("B", modules[:2]), ("C", modules), ("A", modules), ("Z", modules)]
    for stock, given in cases:
        answer = frequency(stock, list(given))
        count = sum(stock in members for members in given)
        if close(answer, count / len(given)):
            continue
        require(not close(answer, count), "That is the count. Divide it by the number of modules.")
        require(
            not close(answer, count / sum(map(bool, given))),
            "A resample without a module counts too: the stock was no member there.",
        )
        require(
            not close(answer, 0),
            "Each entry of `modules` is a whole tuple of members. Look inside each one, with"
            " `stock in members`.",
        )
        require(False, "Give the share of the modules that hold the stock, from 0 to 1.")


def check_rival(market_followers: Callable[..., Any]) -> None:
    small = pd.DataFrame(
        {
            "A": [9, -2, -8, 7, 3, -9],
            "B": [2, -3, 0, 3, -1, -2],
            "C": [-3, 4, 1, -3, 1, 3],
            "D": [3, -4, 1, 2, -1, -1],
            "E": [1, -1, -1, 1, 0, -1],
        }
    )
    larger = simulated_market(8, 40, rng=1) * np.linspace(0.5, 2, 8)
    for returns, count in [(small, 2), (small, 3), (larger, 4)]:
        answer = market_followers(returns.copy(), count)
        names = _as_set(answer)
        require(
            not isinstance(answer, pd.Series) and names <= set(returns.columns),
            "Return the names of the stocks. Those of a Series are in its `.index`.",
        )
        require(len(names) == count, f"Return `count` names: here {count}.")
        closeness = returns.corrwith(returns.mean(axis=1))
        if names == set(closeness.nlargest(count).index):
            continue
        require(
            names != set(closeness.nsmallest(count).index),
            "These follow the market least. Take the other end.",
        )
        require(
            names != set(closeness.abs().nlargest(count).index),
            "A stock that moves against the market does not follow it: keep the sign.",
        )
        require(
            False,
            "Rank the stocks by their correlation with each day's mean return, which is"
            " `returns.mean(axis=1)`. Without `axis=1` you get each stock's mean instead.",
        )


def check_firm_years(firm_years: Callable[..., Any]) -> None:
    table = pd.DataFrame(
        {
            "p": [0.01, 0.40, 0.01, 0.05, 0.01],
            "members": [0.8, 0.7, 0.55, 0.6, 0.3],
            "rival": [0.4, 0.3, 0.5, 0.35, 0.7],
        },
        index=pd.Index(range(2001, 2006), name="year"),
    )
    for given, lead in [(table, 0.1), (table, 0.3), (table.iloc[1:], 0.02)]:
        answer = firm_years(given.copy(), lead)
        years = _as_set(answer)
        require(
            not isinstance(answer, pd.DataFrame | pd.Series) and years <= set(given.index),
            "Return a list of years. They are in the table's `.index`.",
        )
        for year, row in given.iterrows():
            beats_null, beats_rival = row["p"] <= 0.05, row["members"] - row["rival"] > lead
            if year in years:
                require(beats_null, f"In {year} the p-value is above 0.05.")
                require(beats_rival, f"In {year} the members are not ahead by more than `lead`.")
            else:
                require(
                    not (beats_null and beats_rival),
                    f"{year} meets both conditions. A p-value of exactly 0.05 passes.",
                )


def _as_set(answer: Any) -> set[Any]:
    is_list = isinstance(answer, Iterable) and not isinstance(answer, str | Mapping)
    require(is_list, "Return a list.")
    return set(answer)


CHECKS = {1: check_p_value, 2: check_frequency, 3: check_rival, 4: check_firm_years}
