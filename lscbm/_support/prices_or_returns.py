"""Telling prices from returns by how their values move."""

import numpy as np

PERSISTENT = 0.6  # The autocorrelation of prices exceeds this, and that of returns does not.
LEAST_FLIPS = 0.1  # A return changes its sign on over this share of the days; a price seldom does.
SURE_DAYS = 20  # This many days rule out chance.
SAMPLE = 100  # All stocks are judged by about this many of them.
MOST = 0.7  # This share of the sampled stocks must agree.


def is_persistent(series: np.ndarray, autocorrelation: float = PERSISTENT) -> bool:
    """Whether each value is close to the one before, as a price is."""
    series = series[np.isfinite(series)]
    if len(series) < 3:
        return False
    centred = series - series.mean()
    # The mean square step is 2 (1 - autocorrelation) times the variance.
    steps = np.mean(np.diff(centred) ** 2)
    return bool(steps < 2 * (1 - autocorrelation) * np.mean(centred**2))


def keeps_changing_sign(series: np.ndarray) -> bool:
    """Whether a series without gaps jumps about 0, as returns do."""
    changes = int(np.count_nonzero(np.diff(series < 0)))
    return changes > LEAST_FLIPS * len(series) and not is_persistent(series)


def most(votes: list[bool]) -> bool:
    """Whether the sampled stocks agree."""
    return bool(votes) and sum(votes) >= MOST * len(votes)


def kind_by_values(values: np.ndarray) -> str | None:
    """Whether an array of days by stocks plainly holds "prices" or "returns"."""
    columns = values.T[:: max(1, values.shape[1] // SAMPLE)]
    sample = [column[np.isfinite(column)] for column in columns]
    sample = [series for series in sample if len(series) >= SURE_DAYS]
    if most(list(map(keeps_changing_sign, sample))):
        return "returns"
    if most([series.min() > 0 and is_persistent(series) for series in sample]):
        return "prices"
    return None
