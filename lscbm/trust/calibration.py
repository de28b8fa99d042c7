"""Trying the null test on simulated markets, where it is known whether there is a group."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..correlation import without_market
from ..experiments.runner import Row, repeat
from ..experiments.storage import read_table
from ..options import StudyOptions
from ..simulated import simulated_market
from .drawn_module import drawn_module
from .null import null_test
from .wording import FEWEST_DRAWS, LEVEL

NAME = "calibration"
STOCKS, DAYS, GROUP, TRIALS = 80, 120, 20, 100
GAP_SHARE = 0.05

MARKETS: dict[str, dict[str, Any]] = {
    "normal": {},
    "heavy tails": {"tails": 4},
    "shared volatility": {"shared_volatility": 0.5},
}
# The correlation that the market gives a pair, and the options of `null_test`. Each sigma is low
# enough for chance to make modules of several sizes: a test that never finds one cannot go wrong.
TESTS: dict[str, tuple[float, dict[str, Any]]] = {
    "market": (0.4, {"sigma": 0.45}),
    "ranks": (0.4, {"sigma": 0.45, "estimator": "spearman"}),
    "gaps": (0.4, {"sigma": 0.45}),
    "weak market": (0.25, {"sigma": 0.45}),
    "strong market": (0.55, {"sigma": 0.45}),  # whose own module is larger than the group
    "market removed": (0.55, {"sigma": 0.14, "alpha": 0.5, "remove_market": True}),
    "independent": (0, {"sigma": 0.14, "alpha": 0.5, "null": "independent"}),
}
SHORTCUTS = ("signs only", "shuffled days")  # nulls that suggest themselves, for comparison


def _settings(tests: Sequence[str], strengths: list[float]) -> list[Row]:
    return [
        {"test": test, "market": market, "strength": strength}
        for test in tests
        for strength in strengths
        for market in MARKETS
    ]


GRID = (
    _settings(["market"], [0, 0.2, 0.4])
    + _settings(["ranks", "gaps"], [0])
    + _settings(["weak market", "strong market"], [0.4])
    + _settings(["market removed"], [0, 0.4])
    + _settings(["independent"], [0, 0.2])
    + _settings(SHORTCUTS, [0])
)


def run(
    *, trials: int = TRIALS, jobs: int | None = None, checkpoint: Path | None = None
) -> pd.DataFrame:
    """Run the study now. With no arguments, this recomputes `stored`."""
    return repeat(one_market, GRID, trials=trials, jobs=jobs, checkpoint=checkpoint)


def stored() -> pd.DataFrame:
    """The shipped table, a row for each simulated market.

    `size` is its module's, and `larger` and `equal` count the null's 19 draws against that.
    `strength` is the planted group's, or 0 where there is none.
    """
    return read_table(NAME, Path(__file__).parent)


def summary(table: pd.DataFrame) -> pd.DataFrame:
    """At each setting, the share of markets in which the test found a group, and the mean mid-p.

    The mid-p counts a tie as half. If the null is right, its mean is 0.5 however many sizes tie.
    """
    markets = FEWEST_DRAWS + 1
    p_value = (1 + table["larger"] + table["equal"]) / markets
    mid_p = (table["larger"] + (1 + table["equal"]) / 2) / markets
    scores = table.assign(found=p_value <= LEVEL, mid_p=mid_p)
    settings = scores.groupby(["test", "strength", "market"], sort=False)
    return settings[["size", "found", "mid_p"]].mean()


def one_market(rng: np.random.Generator, test: str, market: str, strength: float) -> Row:
    """Simulate a market, and count the null's draws that beat or equal its module."""
    correlation, options = TESTS["market" if test in SHORTCUTS else test]
    values = simulated_market(
        STOCKS,
        DAYS,
        correlation=correlation,
        group=GROUP,
        group_strength=strength,
        rng=rng,
        **MARKETS[market],
    ).to_numpy()
    if test == "gaps":
        values = np.where(rng.random(values.shape) < GAP_SHARE, np.nan, values)
    if test in SHORTCUTS:
        solve = partial(drawn_module, options=StudyOptions(**options))
        size = solve(values).size
        sizes = np.array([solve(_shortcut(test, values, rng)).size for _ in range(FEWEST_DRAWS)])
    else:
        result = null_test(
            values, draws=FEWEST_DRAWS, rng=rng, time_limit=None, jobs=1, progress=False, **options
        )
        size, sizes = result.size, result.null_sizes
    return {"size": size, "larger": (sizes > size).sum(), "equal": (sizes == size).sum()}


def _shortcut(name: str, values: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    residuals = without_market(values)
    if name == "signs only":  # nothing is put right afterwards
        return values - residuals + residuals * rng.choice([-1, 1], size=values.shape)
    return values - residuals + rng.permuted(residuals, axis=0)
