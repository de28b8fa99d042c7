"""A year's networks and their modules at the paper's sigma: YEAR.npz and YEAR.json."""

from collections import Counter
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd

from ...analysis.sweep import sigma_sweep
from ...module import Module
from ...network import Network
from ...pipeline.sample import Sample
from ...search.exact import largest_module
from ...search.heuristic import max_balance_core
from ...search.ties import all_largest_modules
from ..catalogue import SIGMA, SIGMAS
from ..formats import Record, edge_file, save_edges, save_entries
from .inputs import ChineseInputs, Inputs, sample_of

BEIJING = ("4", "8", "92")  # code prefixes
MOST_TIES = 10_000
SHUFFLES = 20
TOLERATED_DAYS = 20  # about a month of trading
COLLAPSE = np.log(0.75)  # a fall that large in one day is more often a split than news


def save_networks(inputs: Inputs, year: int, folder: Path) -> None:
    """Write the year's edges and the results that describe them."""
    market, closes = inputs.market, inputs.closes(year)
    sample = sample_of(closes)
    results = {"year": year, **_facts(sample.network), **_all_correlations(sample.returns)}
    modules = {
        "heuristic": _describe(max_balance_core(sample.network, SIGMA), sample, inputs),
        "optimum": _solve(sample, inputs),
    }
    if isinstance(inputs, ChineseInputs):
        results |= _suspensions(closes)
        modules |= _chinese_variants(sample, inputs, year)
    results |= {"modules": modules, **_ties_and_orders(sample.network)}
    shown = set(results["ties"]["in_some"]).union(*(each["members"] for each in modules.values()))
    results["sectors"] = inputs.label_of(sorted(shown), "sector").to_dict()
    results["sweep"] = _sweep(sample.network)

    save_edges(sample.network, folder / edge_file(year), market.floor)
    if market.residual_floor is not None:
        residual = sample_of(closes, remove_market=True).network
        save_edges(residual, folder / edge_file(year, remove_market=True), market.residual_floor)
        results["residual_network"] = _facts(residual)
    save_entries(results, folder / f"{year}.json")


def _facts(network: Network) -> Record:
    return {
        "n": network.n,
        "t": network.t,
        "alpha": network.alpha,
        "critical": network.critical,
        "statistics": asdict(network.statistics),
    }


def _chinese_variants(sample: Sample, inputs: Inputs, year: int) -> Record:
    """The optimum under other choices of prices and stocks."""
    closes, adjusted = sample.table, inputs.adjusted(year)
    complete_adjusted = adjusted.dropna(axis=1).columns
    few_gaps = closes.loc[:, closes.isna().sum() <= TOLERATED_DAYS]
    variants = {
        "adjusted": (adjusted, False),
        "raw_of_adjusted_stocks": (closes.filter(complete_adjusted), False),
        "without_beijing": (closes.loc[:, ~closes.columns.str.startswith(BEIJING)], False),
        "market_removed": (closes, True),
        "adjusted_market_removed": (adjusted, True),
        "gaps_filled": (few_gaps.ffill(), False),
    }
    return {
        name: _solve(sample_of(prices, remove_market=remove_market), inputs)
        for name, (prices, remove_market) in variants.items()
    }


def _solve(sample: Sample, inputs: Inputs) -> Record:
    return _describe(largest_module(sample.network, SIGMA, time_limit=None), sample, inputs)


def _describe(module: Module, sample: Sample, inputs: Inputs) -> Record:
    industries = Counter(inputs.label_of(module, "industry"))
    collapses_by_day = (sample.returns[list(module)] < COLLAPSE).sum(axis=1)
    return {
        "n": sample.network.n,
        "members": list(module),
        "negative_edges": _negative_edges(sample.network, module.members),
        "industries": dict(sorted(industries.items(), key=lambda item: (-item[1], item[0]))),
        "collapsed_together": int(collapses_by_day.max()),
    }


def _ties_and_orders(network: Network) -> Record:
    """What else the exact search, and the heuristic in other column orders, could have found."""
    ties = all_largest_modules(network, SIGMA, limit=MOST_TIES, time_limit=None)
    # The legacy generator is the one whose stream numpy promises never to change.
    orders = (np.random.RandomState(seed).permutation(network.n) for seed in range(SHUFFLES))
    signs = (network.weights >= SIGMA).astype(np.int8) - (network.weights <= -SIGMA)
    return {
        "ties": {
            "count": len(ties),
            "complete": ties.complete,
            "in_all": sorted(ties.common or ()),
            "in_some": sorted(set().union(*ties)),
        },
        "shuffled_heuristic": [
            max_balance_core(signs[order][:, order], SIGMA).size for order in orders
        ],
    }


def _sweep(network: Network) -> list[Record]:
    sweep = sigma_sweep(network, SIGMAS, time_limit=None)
    sweep["negative_edges"] = [_negative_edges(network, members) for members in sweep["members"]]
    return sweep.to_dict("records")


def _negative_edges(network: Network, members: tuple[str, ...]) -> int:
    return int((network.submatrix(members) < 0).sum()) // 2


def _all_correlations(returns: pd.DataFrame) -> Record:
    """The correlations before the t-test, in 100 bins from -1 to 1, and the lowest of them."""
    matrix = np.corrcoef(returns, rowvar=False)
    values = np.concatenate([row[i + 1 :] for i, row in enumerate(matrix)])
    counts, _ = np.histogram(values, bins=100, range=(-1, 1))
    return {"histogram": counts.tolist(), "lowest_correlation": float(values.min())}


def _suspensions(closes: pd.DataFrame) -> Record:
    """Counts of stocks with a gap between two prices. A gap at an end may be a listing instead."""
    gaps = closes.isna() & closes.ffill().notna() & closes.bfill().notna()
    return {
        "traded": closes.shape[1],
        "suspended": int(gaps.any().sum()),
        "suspended_by_day": {f"{day:%Y-%m-%d}": int(n) for day, n in gaps.sum(axis=1).items()},
    }
