"""The way from returns to a module, which the real returns and every draw go through alike."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from ..correlation import build_network, without_market
from ..errors import DataWarning
from ..module import SMALLEST_MODULE, Module
from ..network import Network
from ..options import StudyOptions
from ..returns import FEWEST_RETURNS, numeric_table
from ..search.exact import compile_kernels, search_network, solve
from ..significance import critical_correlation
from .market_factor import lengths
from .strong_edges import strong_edges

# A stock is constant if taking out its mean, or the market, leaves less than this share of it.
ROUNDING_SHARE = 1e-9


def warm_up(options: StudyOptions) -> None:
    """Compile the kernels or load them, which no time limit should have to pay for."""
    compile_kernels(options.min_faction > 0)
    strong_edges(np.eye(2), 1.0)


def day_table(returns: Any, name: str = "returns") -> pd.DataFrame:
    """Returns as floats, without rows that have none, such as the first of pandas' `diff`."""
    return numeric_table(returns, name).dropna(how="all")


def real_module(returns: Any, options: StudyOptions) -> Module:
    """The largest module of these returns, with the checks and warnings of the public functions."""
    return search_network(build_network(returns, options), options)


def drawn_module(
    values: np.ndarray, options: StudyOptions, repeats: np.ndarray | None = None
) -> Module:
    """The same module as `real_module` gives, but faster. Its members are column numbers.

    Each row counts as many times as `repeats` says, if that is given. A draw can leave a stock
    with constant returns. That is no error here: it has no edges.
    """
    days, n = len(values) if repeats is None else int(repeats.sum()), values.shape[1]
    has_gaps = bool(np.isnan(values.sum()))
    needs_network = has_gaps or n < SMALLEST_MODULE or _t_test_matters(options, days, n)
    is_plain = options.estimator == "pearson" and not options.remove_market
    if repeats is not None and (needs_network or not is_plain):
        values, repeats = np.repeat(values, repeats, axis=0), None
    if needs_network:
        usable = _varying_columns(values, options)
        if len(usable) < SMALLEST_MODULE:
            return Module((), ((), ()), True, 0, options.sigma)
        # A warning about drawn returns would tell the user nothing about their own.
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            return real_module(pd.DataFrame(values[:, usable], columns=usable), options)
    graph = strong_edges(_unit_columns(values, options, repeats), float(options.sigma))
    names = Network(None, tuple(range(n)))  # with a ready graph, the search needs no weights
    return solve(names, graph, options)


def _t_test_matters(options: StudyOptions, days: int, n: int) -> bool:
    """Whether the t-test might remove a pair that is as strong as sigma."""
    strictest = options.alpha / (n * (n - 1) // 2) if options.correction else options.alpha
    return critical_correlation(days - options.remove_market, strictest) >= options.sigma


def _unit_columns(
    values: np.ndarray, options: StudyOptions, repeats: np.ndarray | None
) -> np.ndarray:
    """Columns whose products are the correlations; zeros for a stock that does not vary."""
    rounding = ROUNDING_SHARE * lengths(values)
    if options.remove_market:
        columns = without_market(values, options.standardise)
    elif repeats is None:
        columns = values - values.mean(axis=0)
    else:  # a weight on a repeated day gives the same products from a third fewer rows
        columns = values - (repeats / repeats.sum()) @ values
        columns *= np.sqrt(repeats)[:, None]
    length = lengths(columns)
    varies = length > rounding
    if options.estimator == "spearman":
        columns = _ranks(columns) - (len(columns) + 1) / 2
        length = lengths(columns)
    columns *= np.divide(1, length, out=np.zeros_like(length), where=varies)
    return np.ascontiguousarray(columns)  # one layout, so that the kernel is compiled once


def _ranks(values: np.ndarray) -> np.ndarray:
    """The ranks that pandas gives. Columns without ties need only a sort, which is far quicker."""
    rows = np.ascontiguousarray(values.T)
    ranks = np.empty_like(rows)
    np.put_along_axis(ranks, rows.argsort(), np.arange(1.0, len(values) + 1), axis=1)
    has_ties = (np.diff(np.sort(rows)) == 0).any(axis=1)
    if has_ties.any():
        ranks[has_ties] = pd.DataFrame(values[:, has_ties]).rank().to_numpy().T
    return np.ascontiguousarray(ranks.T)


def _varying_columns(values: np.ndarray, options: StudyOptions) -> np.ndarray:
    columns = np.flatnonzero(np.isfinite(values).sum(axis=0) > FEWEST_RETURNS)
    kept = values[:, columns]
    varies = _is_more_than_rounding(kept - np.nanmean(kept, axis=0), kept)
    columns, kept = columns[varies], kept[:, varies]
    if options.remove_market and len(columns):
        columns = columns[_is_more_than_rounding(without_market(kept, options.standardise), kept)]
    return columns


def _is_more_than_rounding(rest: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return lengths(np.nan_to_num(rest)) > ROUNDING_SHARE * lengths(np.nan_to_num(whole))
