"""Which days count as trading days.

The functions take `present`, a table of days by stocks that is true where there is a value.
"""

from typing import Any

import numpy as np
import pandas as pd

QUORUM = 1 / 3  # This share of the listed stocks makes a trading day. China had half in July 2015.
STRAY_QUORUM = 0.9  # This share is needed on a weekend day in a table that seldom has one.
MOST_HOLIDAYS = 0.1  # No market is closed on a larger share of the weekdays.
MARGIN_DAYS = 5  # A stock seen this near an end of the table was listed up to that end.
TOLERANT_SHARE = 0.9  # This min_share is advised, and `find` and `report` fall back on it.
FEW_RETURNS = 50  # A result on fewer returns gets a caution, and no shorter period is advised.
SATURDAY, SUNDAY = 5, 6


def thin_days(present: np.ndarray, quorum: float = QUORUM) -> np.ndarray:
    """The days on which less than the share `quorum` of the stocks then listed have a value.

    A stock is listed from its first value to its last. Without the margin, a stray first or last
    row would look like a day on which the other stocks were not listed.
    """
    if (np.count_nonzero(present, axis=1) >= quorum * present.shape[1]).all():  # the usual case
        return np.zeros(len(present), dtype=bool)
    begun = np.logical_or.accumulate(present, axis=0) | present[: MARGIN_DAYS + 1].any(axis=0)
    to_come = np.logical_or.accumulate(present[::-1], axis=0)[::-1]
    to_come |= present[-MARGIN_DAYS - 1 :].any(axis=0)
    return present.sum(axis=1) < quorum * (begun & to_come).sum(axis=1)


def days_off(present: np.ndarray, days: pd.Index) -> np.ndarray:
    """Stray weekend rows, and the days on which only series that trade all week have a value."""
    off = np.zeros(len(present), dtype=bool)
    if not isinstance(days, pd.DatetimeIndex) or present.all():
        return off
    weekday = days.day_of_week
    if not (weekend := weekday >= SATURDAY).any():
        return off
    # A day of the week is regular if it is at least half as frequent as the average weekday.
    counts = np.array([present[weekday == day].sum(axis=0) for day in range(7)])
    is_regular = (counts > 1) & (2 * counts >= counts[:SATURDAY].mean(axis=0))
    all_week = is_regular[SATURDAY] & is_regular[SUNDAY]
    if 0 < all_week.mean() <= 0.5:
        off = thin_days(present[:, ~all_week]) & present[:, all_week].any(axis=1)
        if (
            off[~weekend].mean() > MOST_HOLIDAYS
        ):  # These are the gaps of a few stocks, not holidays.
            off &= weekend
    is_stray = weekend & ~is_regular.any(axis=1)[weekday]
    return off | (is_stray & thin_days(present, STRAY_QUORUM))


def are_ragged(present: np.ndarray, fewest: int) -> bool:
    """Whether late starts and early ends leave under half of the stocks, or under `fewest`."""
    spanning = present[: MARGIN_DAYS + 1].any(axis=0) & present[-MARGIN_DAYS - 1 :].any(axis=0)
    return bool(spanning.sum() < max(present.shape[1] / 2, fewest))


def has_share(present: np.ndarray, min_share: float) -> np.ndarray:
    """Whether each stock has a value on at least `min_share` of the days."""
    return present.sum(axis=0) >= min_share * len(present) - 1e-9  # 0.7 * 10 is over 7 in floats


def day_name(day: Any) -> str:
    """A row's label for a message."""
    if isinstance(day, pd.Period):
        return str(day)
    return f"{day:%Y-%m-%d}" if isinstance(day, pd.Timestamp) else f"row {day}"
