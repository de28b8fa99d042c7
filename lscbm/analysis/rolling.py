"""The largest module through time, in a moving window."""

import time
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._support.arguments import check_count
from .._support.prices_or_returns import kind_by_values
from .._support.progress import progress_bar
from ..correlation import build_network
from ..errors import DataWarning, InputError, TooFewStocks
from ..gaps.trading_days import day_name
from ..module import Module
from ..network import Network, why_absent
from ..options import StudyOptions
from ..returns import FEWEST_RETURNS, numeric_table, real_values, select_returns, trading_days
from ..search.closest import closest_module, compile_closest

COLUMNS = ["start", "end", "n", "size", "proved", "members", "turnover", "factions", "upper_bound"]


def rolling_modules(
    prices: pd.DataFrame,
    sigma: float = 0.7,
    *,
    window: int = 120,
    step: int = 20,
    min_share: float = 1.0,
    estimator: str = "pearson",
    alpha: float = 0.05,
    correction: str | None = None,
    remove_market: bool = False,
    standardise: bool = False,
    min_faction: int = 0,
    min_size: int = 3,
    time_limit: float | None = 60,
    progress: bool = True,
    containing: Iterable[Any] = (),
    keep_filled: bool = False,
    keep_thin_days: bool = False,
) -> pd.DataFrame:
    """The largest module in each `window` of returns, moving on by `step` returns at a time.

    Each window goes through `log_returns`, `validated_network` and `largest_module` on its own,
    with their arguments of the same names, so it keeps the stocks that trade in it. `time_limit`
    is for each window. Returns after the last full window are not used.

    Where modules tie, an arbitrary choice would show turnover where nothing changed. So each window
    takes a largest module that keeps as many members of the last module as any does, as far as
    `time_limit` allows. No choice looks ahead.

    Parameters
    ----------
    prices : DataFrame
        One row a day and one column a stock, NaN where the stock did not trade. A table of
        returns is recognised, and used as it is.
    progress : bool
        Show a progress bar if the work takes more than a moment.
    containing : list of codes
        As in `largest_module`. A window that had to drop one of them has no module, with a warning.
    keep_filled, keep_thin_days : bool
        As in `log_returns`. Filled values and thin days are found once, in the whole table.

    Returns
    -------
    DataFrame
        A row for each window: the days of its first and last return (`start`, `end`), its number
        of stocks `n`, and the module's `size`, `proved`, `members`, `factions` and `upper_bound`.
        `turnover` is the share of the stocks in this or the previous window's module that are not
        in both: 0 for no change, 1 for none in common. It is NaN at first and if both are empty.

    Examples
    --------
    >>> rng = np.random.default_rng(0)
    >>> returns = rng.normal(size=(181, 6)) / 100  # simulated
    >>> returns[:, :3] += (common := rng.normal(size=(181, 1)) / 30)
    >>> returns[121:, 3:4] += common[121:]  # a fourth stock joins
    >>> prices = pd.DataFrame(np.exp(returns.cumsum(axis=0)), columns=list("ABCDEF"))
    >>> rolling_modules(prices, window=60, step=60)[["start", "end", "members", "turnover"]]
       start  end       members  turnover
    0      1   60     (A, B, C)       NaN
    1     61  120     (A, B, C)      0.00
    2    121  180  (A, B, C, D)      0.25
    """
    options = StudyOptions.among(locals())
    # The values come first, as pandas hands attrs on through pct_change and cumprod.
    kind = kind_by_values(numeric_table(prices, "prices").to_numpy())
    kind = kind or getattr(prices, "attrs", {}).get("kind", "prices")
    days, notes = real_values(prices, kind, keep_filled, keep_thin_days)
    days.attrs["dropped"] = getattr(prices, "attrs", {}).get("dropped")
    table = rolling_table(days, options, kind=kind, window=window, step=step, progress=progress)
    table.attrs["notes"] = notes + table.attrs["notes"]
    for note in table.attrs["notes"]:
        warnings.warn(note, DataWarning, stacklevel=2)
    return table


def rolling_table(
    table: pd.DataFrame,
    options: StudyOptions,
    *,
    kind: str = "returns",
    window: int,
    step: int,
    deadline: float | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """The work of `rolling_modules`, on a table of all stocks' "prices" or "returns".

    Windows not begun by `deadline`, a value of `time.monotonic`, are left out, and
    ``attrs["windows"]`` counts them all. It warns of nothing: see ``attrs["notes"]``.
    """
    check_count("window", window, least=FEWEST_RETURNS + options.remove_market)
    check_count("step", step, least=1)
    dropped = getattr(table, "attrs", {}).get("dropped")
    table, notes = trading_days(table, kind)
    for code in options.containing:
        if code not in table.columns:
            raise InputError(why_absent(code, table.columns, dropped))
    # As plain objects, the codes are several times quicker to go through in each window.
    table.columns = pd.Index(table.columns.tolist(), dtype=object, tupleize_cols=False)
    lag = int(kind == "prices")  # a return takes two prices
    if window > len(table) - lag:
        days = max(len(table) - lag, 0)
        raise InputError(f"the window of {window:,} returns is longer than the {days:,} there are")
    compile_closest(options.min_faction > 0)
    firsts = range(0, len(table) - lag - window + 1, step)
    deadline = np.inf if deadline is None else deadline
    rows: list[dict[str, Any]] = []
    last_members: tuple[Any, ...] = ()  # of the last module that had any
    silenced = {} if progress else {"disable": True}
    with (
        progress_bar(firsts, "Windows", unit="window", **silenced) as bar,
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always", DataWarning)
        warnings.simplefilter("always", RuntimeWarning)
        for first in bar:
            if time.monotonic() >= deadline:
                break
            days = table.iloc[first : first + lag + window]
            n, network = _network(days, kind, options)
            seconds = min(options.time_limit, max(deadline - time.monotonic(), 0))
            module = Module((), ((), ()), True, 0, options.sigma)
            if network is not None:
                module = closest_module(network, replace(options, time_limit=seconds), last_members)
            last_members = module.members or last_members
            turnover = _turnover(rows[-1]["members"], module.members) if rows else np.nan
            rows.append(
                {"start": days.index[lag], "end": days.index[-1], "n": n, "turnover": turnover}
                | {"size": module.size, **vars(module)}
            )
    result = pd.DataFrame(rows, columns=COLUMNS)
    notes += _notes(result["n"], table.shape[1], [str(warning.message) for warning in caught])
    result.attrs = {"windows": len(firsts), "notes": notes}
    return result


def _network(days: pd.DataFrame, kind: str, options: StudyOptions) -> tuple[int, Network | None]:
    """A window's number of usable stocks, and their network if they are enough for one."""
    try:
        returns = select_returns(days, kind, options.min_share or 1.0, advise=False)
        if lost := [code for code in options.containing if code not in returns.columns]:
            cause = why_absent(lost[0], (), returns.attrs["dropped"])
            message = f"no module in the window up to {day_name(days.index[-1])}: {cause}"
            warnings.warn(message, DataWarning, stacklevel=1)
            return returns.shape[1], None
        network = build_network(returns, options)
    except TooFewStocks as few:
        return few.count, None
    except InputError as cause:
        raise InputError(f"in the window up to {day_name(days.index[-1])}: {cause}") from None
    return network.n, network


def _turnover(before: Sequence[Any], now: Sequence[Any]) -> float:
    either = {*before, *now}
    return len({*before} ^ {*now}) / len(either) if either else np.nan


def _notes(counts: pd.Series, stocks: int, warned: list[str]) -> list[str]:
    """What the windows left out, said once for all of them."""
    notes = []
    if (counts < stocks).any():
        notes.append(
            f"Each window drops the stocks with gaps or unusable values in it: the fewest kept are"
            f" {counts.min():,} of {stocks:,}, and the most {counts.max():,} (column n)."
        )
    if empty := (counts < 2).sum():
        notes.append(
            f"{empty:,} of {len(counts):,} windows have too few stocks for a network, so size 0;"
            " a lower min_share or a shorter window may keep more."
        )
    if warned:
        notes.append(f"The windows gave {len(warned):,} warnings, the first being: {warned[0]}")
    return notes
