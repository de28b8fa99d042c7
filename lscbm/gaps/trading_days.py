"""Which days count as trading days, and what would keep the stocks that gaps cost.

The functions take `present`, a table of days by stocks that is true where there is a value.
"""

from typing import Any

import numpy as np
import pandas as pd

QUORUM = 1 / 3  # of the listed stocks; about half of China's still traded in July 2015
MARGIN_DAYS = 5  # a stock seen this near an end of the table was listed up to that end
TOLERANT_SHARE = 0.9  # the min_share that is advised, and that `find` and `report` fall back on
LOWER_SHARES = (0.8, 0.7, 0.6, 0.5)  # advised where that one would win no stock back
SATURDAY = 5
FEW_RETURNS = 50  # a result on fewer gets a caution, and no shorter period is advised
PERIOD_BOUNDS = 40  # the most first and last days to try for a shorter period


def thin_days(present: np.ndarray) -> np.ndarray:
    """The days on which under a third of the stocks then listed have a value.

    A stock is listed from its first value to its last. Without the margin, a stray first or last
    row would look like a day on which the other stocks were not listed.
    """
    if (np.count_nonzero(present, axis=1) >= QUORUM * present.shape[1]).all():  # the usual case
        return np.zeros(len(present), dtype=bool)
    begun = np.logical_or.accumulate(present, axis=0) | present[: MARGIN_DAYS + 1].any(axis=0)
    to_come = np.logical_or.accumulate(present[::-1], axis=0)[::-1]
    to_come |= present[-MARGIN_DAYS - 1 :].any(axis=0)
    return present.sum(axis=1) < QUORUM * (begun & to_come).sum(axis=1)


def days_off(present: np.ndarray, days: pd.Index) -> np.ndarray:
    """The thin days of the other stocks, where up to half trade all week, as coins do."""
    most_present = 0.5 + 0.5 * QUORUM  # on such a day: all those, and too few of the others
    if (np.count_nonzero(present, axis=1) > most_present * present.shape[1]).all():
        return np.zeros(len(present), dtype=bool)
    if isinstance(days, pd.DatetimeIndex) and (days.day_of_week == SATURDAY).any():
        saturdays, sundays = (present[days.day_of_week == day] for day in (SATURDAY, SATURDAY + 1))
        all_week = (saturdays.sum(axis=0) > 1) & (sundays.sum(axis=0) > 1)
        if 0 < all_week.mean() <= 0.5:
            return thin_days(present[:, ~all_week]) & present[:, all_week].any(axis=1)
    return np.zeros(len(present), dtype=bool)


def has_share(present: np.ndarray, min_share: float) -> np.ndarray:
    """Whether each stock has a value on at least `min_share` of the days."""
    return present.sum(axis=0) >= min_share * len(present) - 1e-9  # 0.7 * 10 is over 7 in floats


def remedies(present: np.ndarray, days: pd.Index, min_share: float, lag: int) -> list[str]:
    """Ways to keep more stocks, each with the number that it would keep.

    `present` marks returns, and `days` labels the table that they came from. `lag` is 1 for
    prices, where a return also needs the day before, and 0 for a table of returns.
    """
    kept = has_share(present, min_share).sum()
    ways = []
    for share in (TOLERANT_SHARE, *LOWER_SHARES):
        if (tolerant := has_share(present, share).sum()) > kept:
            ways.append(f"--min-share {share} (min_share={share}) would keep {tolerant:,}")
            break
    if isinstance(days, pd.DatetimeIndex) and (period := _shorter_period(present, min_share, kept)):
        first, stop, stocks = period
        flags = f"--start {day_name(days[first])} --end {day_name(days[stop - 1 + lag])}"
        ways.append(f"the shorter period {flags} would keep {stocks:,}")
    if lag and present.all(axis=1).mean() > 0.5:
        ways.append(
            f"if their holidays differ, --common-days (common_days=True) would keep all"
            f" {present.shape[1]:,}"
        )
    return ways


def day_name(day: Any) -> str:
    """A row's label for a message."""
    if isinstance(day, pd.Period):
        return str(day)
    return f"{day:%Y-%m-%d}" if isinstance(day, pd.Timestamp) else f"row {day}"


def _shorter_period(
    present: np.ndarray, min_share: float, kept: int
) -> tuple[int, int, int] | None:
    """The longest run of rows that wins back half the lost stocks, or failing that the most."""
    days, n = present.shape
    bounds = np.unique(np.linspace(0, days, PERIOD_BOUNDS).astype(int))
    so_far = np.zeros((len(bounds), n), dtype=int)
    so_far[1:] = np.add.reduceat(present, bounds[:-1], axis=0, dtype=int).cumsum(axis=0)
    wanted = (kept + n + 1) // 2
    best, best_score = None, (kept, days)
    for i, first in enumerate(bounds):
        for j in np.flatnonzero(bounds - first >= FEW_RETURNS):
            length = bounds[j] - first
            stocks = int((so_far[j] - so_far[i] >= min_share * length - 1e-9).sum())
            if (score := (min(stocks, wanted), length)) > best_score:
                best, best_score = (int(first), int(bounds[j]), stocks), score
    return best
