"""The solutions of lesson 1 that later cells fall back on."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats


def daily_returns(prices: pd.DataFrame) -> pd.DataFrame:
    """The log returns of a table of prices, from its second day on."""
    changes = np.log(prices) - np.log(prices.shift(1))
    return changes.iloc[1:]


def t_statistic(r: Any, days: int) -> Any:
    """The t statistic of a correlation, or a table of them, measured on `days` returns."""
    return r * np.sqrt(days - 2) / np.sqrt(1 - r**2)


def tested_network(returns: pd.DataFrame, alpha: float = 0.05) -> pd.DataFrame:
    """The correlations of the returns, with 0 for each that fails the t-test at level `alpha`."""
    days = len(returns)
    C = returns.corr()
    t = t_statistic(C, days)
    critical_t = stats.t.ppf(1 - alpha / 2, days - 2)
    C[abs(t) <= critical_t] = 0
    return C
