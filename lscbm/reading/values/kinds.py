"""Telling returns from prices, and bringing returns to fractions. Arrays are stocks by days."""

import numpy as np

from ..._support.prices_or_returns import (
    SAMPLE,
    SURE_DAYS,
    is_persistent,
    keeps_changing_sign,
    most,
)
from ...errors import InputError
from ..state import Level, Reading, option
from .signatures import FEWEST_DAYS

MARKERS = (-99.99, -99.0, -999.0, -999.9, -999.99, -9999.0, -99999.0)  # They stand for no value.
FRACTION_MARKERS = (-88.0, -77.0, -66.0, -55.0, -44.0, -0.9999)  # CRSP's, and -99.99% converted.
OUTLIER = 5  # A marker is this many times the typical return. In basis points, -99 is ordinary.
FIRST_STEPS = 3  # A cumulative return starts within this many typical steps of 0.
# For rows up to so many days apart, the median size that parts fractions from percentages.
PERCENT_FROM = {4: 0.08, 10: 0.15, 45: 0.3, np.inf: 0.8}
# How each unit writes no change, and what it adds to that for a gain of 100%.
UNITS = {"fraction": (0, 1), "percent": (0, 100), "bp": (0, 10_000), "gross": (1, 1)}


def look_like_returns(values: np.ndarray) -> bool:
    """Whether most series keep changing their sign, or keep jumping about 1."""
    series = _sample(values)
    return most(list(map(keeps_changing_sign, series))) or _are_gross(series)


def choose_kind(values: np.ndarray, named: str, reading: Reading) -> str:
    """Whether to take the values as "prices" or "returns". `named` is what their header says.

    The option `kind` decides, with a caution if the values seem to be something else.
    """
    wanted, series = reading.options.kind, _sample(values)
    changes_sign = most(list(map(keeps_changing_sign, series)))
    are_returns = named == "returns" or changes_sign or (not named and _are_gross(series))
    kind = wanted or ("returns" if are_returns else "prices")
    # This is no guess, since a negative price has no return.
    if kind == "prices" and changes_sign and np.count_nonzero(~(values < 0).any(axis=1)) < 2:
        raise InputError(
            "the values keep changing sign, and positive prices are needed, not returns: use"
            " read_returns (--kind returns), or name a column of prices with"
            f" {option('price_column')}"
        )
    doubt = ""
    if not are_returns and _are_cumulative(values):
        doubt = (
            "wander from 0, as cumulative returns do, so they are neither prices nor each day's"
            " returns; add 1 (or 100, to percentages) to make them an index"
        )
        if not wanted:
            raise InputError(f"the values {doubt}. To use them as they are, give {option('kind')}")
    elif wanted == "prices" and are_returns:
        doubt = "look like returns; if they are, use read_returns (--kind returns)"
    elif kind == "returns" and most(list(map(_is_price, series))):
        doubt = (
            "look like prices, as none is negative; if they are, use read_prices (--kind prices)"
        )
    if doubt:
        reading.note(f"The values {doubt}", [f"they were read as {kind}"], Level.CAUTION)
    if are_returns and not (wanted or named == "returns"):
        reason = "they keep changing sign" if changes_sign else "they jump about 1, as pegs also do"
        level = Level.NOTE if changes_sign else Level.CAUTION
        reading.guess("kind", "Took the values as returns, not prices", [reason], level)
    return kind


def choose_unit(values: np.ndarray, spacing: float, reading: Reading) -> str:
    """Which of `UNITS` the returns are in. `spacing` is the usual number of days between rows."""
    if reading.options.return_unit:
        return reading.options.return_unit
    series = [row for row in _sample(values) if not _is_price(row)]
    if _are_gross(series):
        example = ["1.02 is a gain of 2%"]
        reading.guess("return_unit", "Took the values as gross returns", example, Level.REPAIR)
        return "gross"
    if _are_percentages(series, spacing):
        reading.guess("return_unit", "Took the returns as percentages", ["1.5 is a gain of 1.5%"])
        return "percent"
    return "fraction"


def as_fractions(values: np.ndarray, unit: str) -> None:
    """Convert returns in one of `UNITS` in place."""
    unchanged, doubled = UNITS[unit]
    values -= unchanged
    values /= doubled


def gap_markers(values: np.ndarray, unit: str | None) -> np.ndarray:
    """Where a number such as -99.99 stands for a gap, among returns in a `unit` or among prices."""
    if unit is None:  # Other negative prices come from adjustment, and rule the stock out.
        marked = values < 0
        for j in np.flatnonzero(marked.any(axis=1)):
            marked[j] &= np.isin(values[j, marked[j]], (-1.0, *MARKERS)).all()
        return marked
    series = [row for row in _sample(values) if not _is_price(row)]
    typical = np.median(abs(np.concatenate(series))) if series else 0
    markers = [marker for marker in MARKERS if marker < -OUTLIER * typical]
    return np.isin(values, [*markers, *(FRACTION_MARKERS if unit == "fraction" else ())])


def prices_among_returns(values: np.ndarray) -> np.ndarray:
    """Which series of a table of returns are prices."""
    found = np.zeros(len(values), bool)
    for j in np.flatnonzero(~(values < 0).any(axis=1)):
        found[j] = _is_price(values[j][np.isfinite(values[j])])
    return found


def _sample(values: np.ndarray) -> list[np.ndarray]:
    """The values of some stocks, without gaps, markers and zeros."""
    rows = values[:: max(1, len(values) // SAMPLE)]
    series = [row[np.isfinite(row) & (row != 0)] for row in rows]
    series = [row[~np.isin(row, (-1.0, *MARKERS))] if (row < 0).any() else row for row in series]
    return [row for row in series if len(row) > 1]


def _is_price(series: np.ndarray) -> bool:
    """Whether values are never negative and also too large for returns, unlike a bill's."""
    return len(series) >= FEWEST_DAYS and series.min() >= 0 and bool(np.median(series) > 1.5)


def _are_gross(series: list[np.ndarray]) -> bool:
    """Whether values are 1 + return. Stablecoins also stay near 1, but much closer to it."""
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
