"""Telling prices from returns by how their values move."""

import numpy as np

PERSISTENT = 0.6  # an autocorrelation that prices exceed, and returns do not
LEAST_FLIPS = 0.1  # of the days change the sign of a return; an adjusted price crosses 0 seldom
SURE_DAYS = 20  # from which chance is ruled out
SAMPLE = 100  # stocks, by which all are judged
MOST = 0.7  # of them must agree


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
