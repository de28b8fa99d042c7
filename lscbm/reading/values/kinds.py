"""Telling returns from prices, and bringing returns to fractions. Arrays are stocks by days."""

import numpy as np

from ..._support.prices_or_returns import (
    SAMPLE,
    SURE_DAYS,
    is_persistent,
    keeps_changing_sign,
    most,
)
from ..._support.words import first_few
from ...errors import InputError
from ..state import Level, Reading, option
from .signatures import FEWEST_DAYS

MARKERS = (-99.99, -99.0, -999.0, -999.9, -999.99, -9999.0, -99999.0)  # for no value
FIRST_STEPS = 3  # typical steps from 0, within which a cumulative return starts, and no price
OUTLIER = 5  # times the typical return; in basis points, -99 is an ordinary day
FRACTION_MARKERS = (-88.0, -77.0, -66.0, -55.0, -44.0, -0.9999)  # CRSP's, and -99.99% converted
# Days between rows, at most -> a median size that fractions stay below and percentages exceed.
PERCENT_FROM = {4: 0.08, 10: 0.15, 45: 0.3, np.inf: 0.8}


def look_like_returns(values: np.ndarray) -> bool:
    """Whether most series keep changing their sign, or keep jumping about 1."""
    series = _sample(values)
    return most(list(map(keeps_changing_sign, series))) or _are_gross(series)


def check_kind(is_returns: bool, values: np.ndarray, reading: Reading) -> str:
    """Whether to take the values as "prices" or "returns". They must not belie the option."""
    wanted = reading.options.kind
    if not is_returns and _are_cumulative(values):
        raise InputError(
            "the values wander from 0, as cumulative returns do, so they are neither prices nor"
            " each day's returns; add 1 (or 100, to percentages) to make them an index"
        )
    if wanted == "prices" and is_returns:
        raise InputError(
            "the files hold returns, and prices are needed, not returns: use read_returns"
            f" (--kind returns), or name a column of prices with {option('price_column')}"
        )
    if wanted == "returns" and not is_returns and most(list(map(_is_price, _sample(values)))):
        raise InputError(
            "the files hold prices, not returns, as no value is negative: use read_prices"
            f" (--kind prices), or name a column of returns with {option('price_column')}"
        )
    return wanted or ("returns" if is_returns else "prices")


def as_fractions(values: np.ndarray, codes: np.ndarray, spacing: float, reading: Reading) -> None:
    """Blank the markers of gaps and divide percentages, in place. `spacing` is in days."""
    series = _sample(values)
    typical = np.median(abs(np.concatenate(series))) if series else 0
    marked = np.isin(values, [marker for marker in MARKERS if marker < -OUTLIER * typical])
    values[marked] = np.nan
    if _are_gross(series):
        values -= 1
        reading.note("Took the values as gross returns", ["1.02 is a gain of 2%"], Level.REPAIR)
    elif _are_percentages(series, spacing):
        values /= 100
        reading.note("Took the returns as percentages", ["1.5 is a gain of 1.5%"])
    else:
        marked |= np.isin(values, FRACTION_MARKERS)
        values[marked] = np.nan
    reading.note(
        f"Took {marked.sum():,} values such as -99.99 as missing", codes[marked.any(axis=1)]
    )


def prices_among_returns(values: np.ndarray) -> np.ndarray:
    """Which series of a table of returns are prices."""
    found = np.zeros(len(values), bool)
    for j in np.flatnonzero(~(values < 0).any(axis=1)):
        found[j] = _is_price(values[j][np.isfinite(values[j])])
    return found


def blank_price_markers(values: np.ndarray, days: list[str], reading: Reading) -> None:
    """Blank -1 and the like in stocks that have no other negative price."""
    marked_days = np.zeros(len(days), bool)
    for j in np.flatnonzero((values < 0).any(axis=1)):
        negative = values[j] < 0
        if np.isin(values[j, negative], (-1.0, *MARKERS)).all():
            values[j, negative] = np.nan
            marked_days |= negative
    if marked_days.any():
        dates = first_few(days[i] for i in np.flatnonzero(marked_days))
        reading.note("Took prices such as -1 and -999 as missing", [dates], Level.CAUTION)


def _sample(values: np.ndarray) -> list[np.ndarray]:
    """The values of some stocks, without gaps, markers and zeros."""
    rows = values[:: max(1, len(values) // SAMPLE)]
    series = [row[np.isfinite(row) & (row != 0)] for row in rows]
    series = [row[~np.isin(row, (-1.0, *MARKERS))] if (row < 0).any() else row for row in series]
    return [row for row in series if len(row) > 1]


def _is_price(series: np.ndarray) -> bool:
    """Never negative, and too large for a return; a bill's return is also always positive."""
    return len(series) >= FEWEST_DAYS and series.min() >= 0 and bool(np.median(series) > 1.5)


def _are_gross(series: list[np.ndarray]) -> bool:
    """Whether values are 1 + return. Stablecoins also stay about 1, but far closer."""
    return most(
        [
            len(row) >= 2 * FEWEST_DAYS
            and abs(row.mean() - 1) < 0.05
            and row.std() > 0.003
            and keeps_changing_sign(row - 1)
            for row in series
        ]
    )


def _are_cumulative(values: np.ndarray) -> bool:
    """Whether series start within a few steps of 0, and then keep near their last value."""
    start = values[:, :SURE_DAYS]
    if not ((start < 0).any() or (start[:, 0] == 0).all()):
        return False
    return most(
        [
            len(row) >= SURE_DAYS
            and abs(row[0]) < FIRST_STEPS * np.median(abs(np.diff(row[:FEWEST_DAYS])))
            and is_persistent(row)
            for row in _sample(values)
        ]
    )


def _are_percentages(series: list[np.ndarray], spacing: float) -> bool:
    if not series:
        return False
    values = np.concatenate(series)
    values = values[~np.isin(values, FRACTION_MARKERS)]
    limit = next(size for days, size in PERCENT_FROM.items() if spacing <= days)
    return bool(len(values) and np.median(abs(values)) > limit)
