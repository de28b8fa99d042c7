"""Trying the null test on simulated short lists, lopsided in the ways that people's own are."""

import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import DataWarning
from ..experiments.runner import Row, repeat
from ..experiments.storage import read_table
from ..options import StudyOptions
from .drawn_module import drawn_module
from .null import null_test
from .wording import FEWEST_DRAWS

NAME = "short_lists"
DAYS, GROUP, TRIALS = 250, 4, 100
# Stocks' correlations with the market. Without a group they are high enough for the market alone
# to make modules at sigma 0.7, since a test that never meets a module cannot go wrong.
LOADINGS_WITHOUT_GROUP = (0.78, 0.88)
LOADINGS_WITH_GROUP = (0.55, 0.7)


@dataclass(frozen=True)
class ShortList:
    """Stocks that share one market factor, and other series that also share one of their own."""

    stocks: int
    days: int = DAYS
    unequal: bool = False  # a third follow the market weakly, and volatilities differ up to tenfold
    others: int = 0
    others_loading: float = 0.0  # their correlation with the market
    others_strength: float = 0.0  # their own factor's share of the variance that the market leaves
    others_volatility: float = 1.0  # as a multiple of a stock's
    gap_share: float = 0.0  # of the returns, missing at random; one stock is also listed late

    def simulate(self, rng: np.random.Generator, strength: float) -> np.ndarray:
        """Returns with heavy tails. If `strength` is not 0, the first four stocks are a group."""
        span = LOADINGS_WITH_GROUP if strength else LOADINGS_WITHOUT_GROUP
        loadings, volatilities = rng.uniform(*span, self.stocks), np.ones(self.stocks)
        if self.unequal:
            weak = self.stocks // 3
            loadings[-weak:] = rng.uniform(0.1, 0.5, weak)
            volatilities = 10 ** rng.random(self.stocks)
        loadings = np.append(loadings, [self.others_loading] * self.others)
        volatilities = np.append(volatilities, [self.others_volatility] * self.others)

        market, group, second = rng.standard_t(5, (3, self.days, 1))
        own = rng.standard_t(5, (self.days, len(loadings)))
        for columns, factor, share in (
            (slice(GROUP), group, strength),
            (slice(self.stocks, None), second, self.others_strength),
        ):
            own[:, columns] = np.sqrt(share) * factor + np.sqrt(1 - share) * own[:, columns]
        values = volatilities * (loadings * market + np.sqrt(1 - loadings**2) * own) / 100
        if self.gap_share:
            values[rng.random(values.shape) < self.gap_share] = np.nan
            values[: self.days // 2, rng.integers(self.stocks)] = np.nan
        return values


LISTS = {
    "8 stocks": ShortList(8),
    "8, unequal": ShortList(8, unequal=True),
    "12, unequal": ShortList(12, unequal=True),
    "30, unequal": ShortList(30, unequal=True),
    "10 and 2 volatile": ShortList(10, others=2, others_loading=0.25, others_volatility=3.5),
    "12, unequal, gaps": ShortList(12, unequal=True, gap_share=0.1),
    "12, unequal, 40 days": ShortList(12, days=40, unequal=True),
    "9 and 3 bond funds": ShortList(
        9, others=3, others_loading=-0.2, others_strength=0.85, others_volatility=0.2
    ),
    "10 and 2 coins": ShortList(
        10, others=2, others_loading=0.25, others_strength=0.8, others_volatility=4
    ),
    "11 and their index": ShortList(11, others=1, others_loading=0.99, others_volatility=0.7),
}
# The planted group's strength, and the options of `null_test`.
TESTS: dict[str, tuple[float, dict[str, Any]]] = {
    "market": (0, {}),
    "ranks": (0, {"estimator": "spearman"}),
    "market removed": (0, {"sigma": 0.2, "remove_market": True}),
    "standardised": (0, {"sigma": 0.2, "remove_market": True, "standardise": True}),
    "planted group": (0.7, {}),
}
GRID = [{"stocks": name, "test": test} for name in LISTS for test in TESTS]


def run(
    *, trials: int = TRIALS, jobs: int | None = None, checkpoint: Path | None = None
) -> pd.DataFrame:
    """Run the study now. With no arguments, this recomputes `stored`."""
    return repeat(one_list, GRID, trials=trials, jobs=jobs, checkpoint=checkpoint)


def stored() -> pd.DataFrame:
    """The shipped table: for each simulated list, its module's `size` and whether it was `found`.

    A module counts as found if the test calls it real and most of its members are stocks. Bond
    funds or coins that move together are a real group, so finding them is no false alarm.
    """
    return read_table(NAME, Path(__file__).parent)


def summary(table: pd.DataFrame) -> pd.DataFrame:
    """The share of the lists in which a group was found, by kind of list and by test."""
    return table.pivot_table("found", "stocks", "test", sort=False)


def one_list(rng: np.random.Generator, stocks: str, test: str) -> Row:
    """Simulate a list and test its module."""
    strength, options = TESTS[test]
    values = LISTS[stocks].simulate(rng, strength)
    module = drawn_module(values, StudyOptions(**options))
    if 2 * sum(member < LISTS[stocks].stocks for member in module) <= module.size:
        return {"size": module.size, "found": 0}
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # they are meant to be odd
        result = null_test(values, draws=FEWEST_DRAWS, rng=rng, jobs=1, progress=False, **options)
    return {"size": module.size, "found": int(result.beyond)}
