"""The parts that summarise a market: by sigma, by year, by window and by member."""

import warnings
from collections.abc import Collection

import numpy as np
import pandas as pd

from ...analysis.diversification import independent_bets
from ...analysis.rolling import rolling_modules
from ...errors import DataWarning
from ...search.exact import largest_module
from ...search.heuristic import max_balance_core
from ..catalogue import SIGMA, SIGMAS, UNCLASSIFIED
from ..formats import Record, module_record
from .inputs import Inputs, sample_of

TRADING_DAYS = 250  # in a year, near enough in both countries
WINDOW, STEP = 120, 20  # returns: about half a year, moved by a month


def sweeps(inputs: Inputs, year: int) -> Record:
    """Both methods' modules at each sigma."""
    network = sample_of(inputs.closes(year)).network
    return {
        "exact": [module_record(largest_module(network, s, time_limit=None)) for s in SIGMAS],
        "paper": [module_record(max_balance_core(network, s)) for s in SIGMAS],
    }


def summary(inputs: Inputs, year: int) -> Record:
    """The year's row of `load_years`."""
    sample = sample_of(inputs.closes(year))
    network = sample.network
    module = largest_module(network, SIGMA, time_limit=None)
    holder_returns = np.log(inputs.holder_prices(year)[list(network.labels)]).diff().iloc[1:]
    return {
        "n": network.n,
        "t": network.t,
        "heuristic": max_balance_core(network, SIGMA).size,
        "optimum": module.size,
        "smaller_faction": len(module.factions[1]),
        **commonest_industry(module.members, inputs),
        "negative_edges": int((network.weights <= -SIGMA).sum()) // 2,
        **market_moves(holder_returns),
        "bets": round(independent_bets(sample.returns), 2),
    }


def rolling(inputs: Inputs) -> list[Record]:
    """The module in each window, with its industry and the market's moves."""
    closes, holder_returns = inputs.all_closes(), inputs.all_holder_returns()
    with warnings.catch_warnings():  # dropping stocks is the paper's rule, and `n` counts the rest
        warnings.simplefilter("ignore", DataWarning)
        windows = rolling_modules(closes, SIGMA, window=WINDOW, step=STEP, time_limit=None)
    rows = []
    for window in windows.drop(columns="factions").to_dict("records"):
        moves = market_moves(holder_returns.loc[window["start"] : window["end"]].dropna(axis=1))
        texts = {
            "start": f"{window['start']:%Y-%m-%d}",
            "end": f"{window['end']:%Y-%m-%d}",
            "members": " ".join(window["members"]),
            "turnover": None if np.isnan(window["turnover"]) else round(window["turnover"], 4),
        }
        rows.append(window | texts | commonest_industry(window["members"], inputs) | moves)
    return rows


def commonest_industry(members: Collection[str], inputs: Inputs) -> Record:
    """The known industry with the most members (the first by name if they tie), and its share."""
    counts = inputs.label_of(members, "industry").value_counts().sort_index()
    counts = counts.drop(UNCLASSIFIED, errors="ignore")
    if counts.empty:
        return {"industry": UNCLASSIFIED, "industry_share": 0.0}
    return {"industry": counts.idxmax(), "industry_share": round(counts.max() / len(members), 4)}


def market_moves(returns: pd.DataFrame) -> Record:
    """The yearly volatility of the stocks' mean log return, and that return over all the days."""
    market = returns.mean(axis=1)
    return {
        "volatility": round(market.std() * np.sqrt(TRADING_DAYS), 4),
        "market_return": round(np.expm1(market.sum()), 4),
    }
