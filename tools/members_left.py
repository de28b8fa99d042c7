"""Recompute the table that lesson 8 stores: python tools/members_left.py CHINA_PRICES_FOLDER

For each year, it resamples the days and searches among the members of that year's module alone.
The folder is the one that the stored Chinese market is rebuilt from; see docs/market-data.md.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from lscbm import largest_module, log_returns, markets
from lscbm.course.lessons.is_the_module_real.figures import MEMBERS_LEFT, SIGMA
from lscbm.markets.rebuild.inputs import open_inputs
from lscbm.trust.bootstrap import resampled_days

RESAMPLES, BLOCK = 200, 6  # as in the stored bootstrap


def members_left(folder: Path, year: int) -> dict[str, float]:
    """The mean size of the largest module among the members, and how often it holds them all."""
    members = list(markets.load_module("china", year).members)
    closes = open_inputs(markets.MARKETS["china"], folder).closes(year)
    returns, rng = log_returns(closes[members]).to_numpy(), np.random.default_rng(year)
    resamples = (returns[resampled_days(rng, len(returns), BLOCK)] for _ in range(RESAMPLES))
    sizes = np.array([largest_module(np.corrcoef(days.T), SIGMA).size for days in resamples])
    return {"year": year, "left": sizes.mean(), "whole": (sizes == len(members)).mean()}


if __name__ == "__main__":
    rows = [members_left(Path(sys.argv[1]), year) for year in markets.MARKETS["china"].years]
    pd.DataFrame(rows).to_csv(MEMBERS_LEFT, index=False, lineterminator="\n")
