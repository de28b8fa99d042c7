"""Exercise checks for lesson 8, on how far to trust a module."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .... import datasets, log_returns, null_test
from ...exercises import Exercise, Hint, close, require
from . import solutions

YEARS, SIGMA = range(2011, 2021), 0.6  # of the investigation
# Between these p-values, other coins or the hand-made recipe may fairly give either verdict.
CLEARLY_SMALL, CLEARLY_LARGE = 0.02, 0.2


def check_market_parts(market_parts: Callable[..., Any]) -> None:
    scaled = pd.DataFrame({"A": [2, -1, 0, -1], "B": [1, 1, -1, -1], "C": [0, -1, 2, -1]}) / 1.0
    answer, right = market_parts(scaled.copy()), solutions.market_parts(scaled)
    require(
        isinstance(answer, pd.DataFrame) and answer.shape == scaled.shape,
        "Return a DataFrame with the same days and stocks: each column is beta times the market.",
    )
    require(answer.notna().all().all(), "The market needs one number a day. Mind the `axis`.")
    require(not close(answer, scaled - right), "Those are the own parts. Return the other part.")
    require(
        not close(answer, right * 4 / 3) and not close(answer, right * 3 / 4),
        "pandas divides by the days less one, and `np.var` by the days. Use pandas for both.",
    )
    require(
        close(answer, right),
        "Each stock has its own beta: a covariance, divided by the variance of the *market*.",
    )


def check_market_draw(market_draw: Callable[..., Any]) -> None:
    rng = np.random.default_rng(0)
    market_part, own_part = (pd.DataFrame(rng.integers(1, 10, (30, 4)) / 10) for _ in range(2))
    try:
        first, second = (market_draw(market_part.copy(), own_part.copy(), rng) for _ in range(2))
    except ValueError as error:
        if "coerce" in str(error) or "broadcast" in str(error):  # the shapes do not fit
            hint = "Your coins do not fit the table. How many rows and columns of them do you need?"
            raise Hint(hint, show_call=False) from None
        raise
    require(
        isinstance(first, pd.DataFrame) and first.shape == own_part.shape,
        "Return a DataFrame with the same days and stocks.",
    )
    coins = ((first - market_part) / own_part).round(6)
    require(
        coins.isin([-1, 1]).all().all(),
        "Each return must be its market part, unchanged, plus or minus its own part.",
    )
    require(
        coins.nunique().min() == 2,
        "Toss anew on each day, or the correlations keep their size.",
        show_call=False,
    )
    require(
        coins.nunique(axis=1).max() == 2,
        "All stocks share the day's coin, so a group turns over together and survives.",
        show_call=False,
    )
    require(not first.equals(second), "Two draws came out alike. Use the `rng` that you are given.")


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
        raise Hint("Count the draws that are at least as large as `size`, not the smaller.")


def check_real_years(answer: Any) -> None:
    require(
        isinstance(answer, list) and all(year in YEARS for year in answer),
        f"Give a list of years from {YEARS[0]} to {YEARS[-1]}, as whole numbers.",
    )
    returns = log_returns(datasets.load_prices("us20"))
    for year in sorted(YEARS, key=lambda year: year not in answer):
        test = null_test(returns.loc[str(year)], SIGMA, draws=99, rng=0, progress=False)
        if year in answer:
            require(test.size, f"{year} has no module at sigma {SIGMA}, so there is none to test.")
            require(
                test.p_value < CLEARLY_LARGE,
                f"In {year} the market factor alone often gives a module as large. Do your draws"
                f" keep the market part, and does every search use sigma {SIGMA}?",
            )
        else:
            require(
                test.p_value > CLEARLY_SMALL,
                "A year is missing. Test every module, however small, with enough draws for p to"
                " fall below 0.05.",
            )


EXERCISES = {
    "market_parts": Exercise(
        check_market_parts,
        (
            "Begin with the market's return on each day. Then loop over `scaled.columns`.",
            "One stock's beta is `scaled[stock].cov(market) / market.var()`.",
            "Collect each stock's part in a dictionary. `pd.DataFrame` makes a table of it.",
        ),
        solutions.market_parts,
    ),
    "market_draw": Exercise(
        check_market_draw,
        (
            "How many coins do you need, so that no two stocks keep turning together?",
            "`rng.choice([-1, 1], size=table.shape)` gives a coin for every entry of a table.",
            "Multiply only one of the two parts by the coins, and add the other.",
        ),
        solutions.market_draw,
    ),
    "p_value": Exercise(
        check_p_value,
        (
            "Count the draws whose size is at least `size`.",
            "The observed market counts too, both among those that are as large and among all.",
        ),
        solutions.p_value,
    ),
    "real_years": Exercise(
        check_real_years,
        (
            "`us20.loc[str(year)]` gives one year's returns. Do one year before you loop.",
            "`show_test` made a p-value from `find_module`, `draw_sizes` and `p_value`.",
            "Print each year's members and p-value, and keep the years in which p is small enough.",
        ),
    ),
}
