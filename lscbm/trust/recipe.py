"""One way from returns to a module, which the real returns and every draw go through alike."""

import warnings
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from ..correlation import validated_network, without_market
from ..errors import DataWarning
from ..module import SMALLEST_MODULE, Module
from ..network import Network
from ..options import SearchOptions, check_options
from ..returns import FEWEST_RETURNS, numeric_table
from ..search.exact import compile_kernels, largest_module, solve
from ..significance import critical_correlation
from .strong_edges import strong_edges

NOTHING_LEFT = 1e-9  # of a stock's returns, once their mean or the market is taken out


@dataclass(frozen=True)
class Recipe:
    """The options of `validated_network` and `largest_module` that decide the module."""

    sigma: float
    alpha: float = 0.05
    correction: str | None = None
    remove_market: bool = False
    estimator: str = "pearson"
    min_faction: int = 0

    def __post_init__(self) -> None:
        check_options(**asdict(self))

    def warm_up(self) -> None:
        """Compile the kernels or load them, which no time limit should have to pay for."""
        compile_kernels(self.min_faction > 0)
        strong_edges(np.eye(2), 1.0)

    def module(self, returns: Any, seconds: float | None) -> Module:
        """The largest module of these returns, by the public functions and with their checks."""
        network = validated_network(
            returns,
            self.alpha,
            correction=self.correction,
            remove_market=self.remove_market,
            estimator=self.estimator,
        )
        return largest_module(network, self.sigma, time_limit=seconds, min_faction=self.min_faction)

    def drawn_module(self, values: np.ndarray, seconds: float | None) -> Module:
        """The same for drawn returns, but faster. Members are column numbers.

        A draw can leave a stock with constant returns. That is no error here: it has no edges.
        """
        days, n = values.shape
        has_gaps = bool(np.isnan(values.sum()))
        if has_gaps or self._test_matters(days, n):
            usable = self._varying_columns(values)
            if len(usable) < SMALLEST_MODULE:
                return Module((), ((), ()), True, 0, self.sigma)
            with warnings.catch_warnings(action="ignore", category=DataWarning):  # not the user's
                return self.module(pd.DataFrame(values[:, usable], columns=usable), seconds)
        graph = strong_edges(self._unit_columns(values), float(self.sigma))
        names = Network(None, tuple(range(n)))  # with a ready graph, the search needs no weights
        return solve(names, graph, SearchOptions.among(vars(self) | {"time_limit": seconds}))

    def _test_matters(self, days: int, n: int) -> bool:
        """Whether the t-test might remove a pair that is as strong as sigma."""
        strictest = self.alpha / (n * (n - 1) // 2) if self.correction else self.alpha
        return critical_correlation(days - self.remove_market, strictest) >= self.sigma

    def _unit_columns(self, values: np.ndarray) -> np.ndarray:
        """Columns whose products are the correlations; zeros for a stock that does not vary."""
        rounding = NOTHING_LEFT * lengths(values)
        columns = without_market(values) if self.remove_market else values - values.mean(axis=0)
        length = lengths(columns)
        varies = length > rounding
        if self.estimator == "spearman":
            columns = stats.rankdata(columns, axis=0) - (len(columns) + 1) / 2
            length = lengths(columns)
        columns *= np.divide(1, length, out=np.zeros_like(length), where=varies)
        return np.ascontiguousarray(columns)  # one layout, so that the kernel is compiled once

    def _varying_columns(self, values: np.ndarray) -> np.ndarray:
        columns = np.flatnonzero(np.isfinite(values).sum(axis=0) > FEWEST_RETURNS)
        kept = values[:, columns]
        varies = _is_left(kept - np.nanmean(kept, axis=0), kept)
        columns, kept = columns[varies], kept[:, varies]
        if self.remove_market and len(columns):
            columns = columns[_is_left(without_market(kept), kept)]
        return columns


def day_table(returns: Any, name: str = "returns") -> pd.DataFrame:
    """Returns as floats, without rows that have none, such as the first of pandas' `diff`."""
    return numeric_table(returns, name).dropna(how="all")


def lengths(values: np.ndarray) -> np.ndarray:
    """The Euclidean length of each column."""
    return np.sqrt(np.einsum("ij,ij->j", values, values))


def _is_left(rest: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return lengths(np.nan_to_num(rest)) > NOTHING_LEFT * lengths(np.nan_to_num(whole))
