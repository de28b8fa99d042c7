"""Finding values that a vendor filled in: long runs of one price, or of returns of zero.

A dead stock's last price may be repeated to the end of a file, and a young stock's first price
copied back to its start. A few such stocks are perfectly correlated by chance. Real prices rest
too, so a run is judged by how long the same series holds its other prices, and how far it moves.
"""

from functools import reduce

import numpy as np
import pandas as pd

LONG_RUN = 20  # A filled run lasts this many times as long as the prices near it are held.
SLOW_LONG_RUN = 8  # This replaces it in weekly and slower data, where chance repeats are rarer.
LONGEST_DAILY_STEP = 4  # Rows that are usually more days apart than this are not daily data.
NEIGHBOURS = 20  # This many prices on each side of a run show how long a price is usually held.
ROUNDING = 5e-7  # A smaller move is no move: adjusted prices are often kept in single precision.
PEGGED_MOVE = 0.001  # A peg or a money fund typically moves by less than this, when it moves.
FEWEST_MOVES = 10  # Fewer moves beside a single run do not show a peg.
SHOWN_CODES = 20  # The note names up to this many stocks, so that each can be checked.
FILLED_RUNS = (
    "Took long runs of unchanged prices or zero returns as missing, since that is how vendors"
    " fill in the days on which a stock was not traded"
)


def filled_values(values: np.ndarray, kind: str, spacing: float) -> np.ndarray:
    """Which values of an array of stocks by days were filled in.

    `kind` is "prices" or "returns" (as fractions), and `spacing` is the usual days between rows.
    """
    long_run = LONG_RUN if spacing <= LONGEST_DAILY_STEP else SLOW_LONG_RUN
    filled = np.zeros(values.shape, bool)
    for stock in _resting_stocks(values, kind, long_run // 2):
        days = np.flatnonzero(values[stock] > 0 if kind == "prices" else np.isfinite(values[stock]))
        moves = np.diff(np.log(values[stock, days])) if kind == "prices" else values[stock, days]
        for first, stop in _filled_runs(moves, long_run):
            # A run keeps its real price. That is its first, unless it was copied back to the start.
            shift = int(kind == "prices" and first > 0)
            filled[stock, days[first + shift : stop + shift]] = True
    return filled


def usual_spacing(days: pd.Index) -> float:
    """The usual number of days from one row to the next, or 1 if the rows have no dates."""
    days = days.to_timestamp() if isinstance(days, pd.PeriodIndex) else days
    if not isinstance(days, pd.DatetimeIndex) or len(days) < 2:
        return 1
    return float(np.median(np.diff(days.values) / np.timedelta64(1, "D")))


def _resting_stocks(values: np.ndarray, kind: str, block: int) -> np.ndarray:
    """The few stocks worth a closer look: four days of some block show them standing still."""
    end = values.shape[1] // block * block
    # Of these four days, a weekend's gap can take at most two.
    days = [values[:, offset:end:block] for offset in (0, 1, block // 2, block - 1)]
    highest, lowest = reduce(np.fmax, days), reduce(np.fmin, days)
    is_still = highest - lowest <= 2 * ROUNDING * (highest if kind == "prices" else 1)
    stocks, blocks = np.nonzero(is_still)
    counts = np.sum([~np.isnan(day[stocks, blocks]) for day in days], axis=0)
    return np.unique(stocks[counts > 1])


def _filled_runs(moves: np.ndarray, long_run: int) -> list[tuple[int, int]]:
    """The start and the stop of each run of zeros that is too long for this series."""
    changes = np.flatnonzero(abs(moves) > ROUNDING)
    bounds = np.concatenate([[-1], changes, [len(moves)]])
    held = np.diff(bounds)  # This is the number of days for which each price stands.
    is_long = held > long_run
    # A series may be filled at both ends, and then neither run may excuse the other.
    is_evidence = ~is_long
    is_evidence[1:-1] = True
    runs = []
    for run in np.flatnonzero(is_long).tolist():
        near = np.arange(max(run - NEIGHBOURS, 0), min(run + NEIGHBOURS + 1, len(held)))
        others = held[near[is_evidence[near] & (near != run)]]
        if not len(others) or held[run] <= long_run * others.mean():
            continue
        # A stock hardly moves while its takeover is pending, so a last run is judged by all moves.
        telling = changes if run == len(changes) else changes[near[:-1]]
        # The one or two moves of a stock that died at once may be tiny by chance.
        is_telling = len(telling) >= FEWEST_MOVES or is_long.sum() > 1
        if not (is_telling and np.median(abs(moves[telling])) < PEGGED_MOVE):
            runs.append((bounds[run] + 1, bounds[run + 1]))
    return runs
