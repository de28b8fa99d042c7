"""Telling from the numbers alone that series describe one stock. Arrays have a row for each."""

from collections.abc import Iterator

import numpy as np

from ..._support.prices_or_returns import PERSISTENT, SURE_DAYS, is_persistent

FEWEST_DAYS = 10  # Nothing is concluded from fewer days.
MOST_DAYS = 250  # No more days than these are looked at.
MOST_FIELDS = 40  # One stock's quotes are sought among this many columns.
WIDEST_RANGE = 6  # A high is at most this many typical daily moves above its low.
NEARLY_ALWAYS = 0.97

TIE_LAG = 5  # Moves are compared over this many days, so that they outweigh rounding.
TIE_PROBES = 50  # The search for ties ends unless one of the first so many series has one.
TIED_SHARE = 0.75  # A tie holds on this share of the days. Dividends may change on the others.
FOLLOWING = 0.9  # Only a correlation near 0.99 makes the directions of two series agree so well.


def find_quotes(values: np.ndarray) -> tuple[int, list[int], int] | None:
    """A low, the series that stay between it and a high, and that high: one stock's quotes."""
    values = values[:MOST_FIELDS, :MOST_DAYS]
    usable = np.flatnonzero((values > 0).mean(axis=1) > 0.5) if values.size else np.arange(0)
    values = values[usable][:, (values[usable] > 0).all(axis=0)]
    days = values.shape[1]
    if len(usable) < 3 or days < FEWEST_DAYS:
        return None
    logs = np.log(values)
    moves = np.median(abs(np.diff(logs)), axis=1)
    gaps = logs[None] - logs[:, None]  # gaps[i, j] is how far series j lies above series i.
    is_below = ((gaps >= 0).mean(axis=2) > NEARLY_ALWAYS) & ((gaps > 0).mean(axis=2) > 0.3)
    is_near = is_below & (np.median(gaps, axis=2) < WIDEST_RANGE * moves)
    for low, high in np.argwhere(is_near):
        enclosed = np.flatnonzero(is_near[low] & is_near[:, high]).tolist()
        # Different stocks that start at one price drift apart; quotes do not. Over few days a
        # drift shows weakly, so a lone series between the two must show next to none.
        inside = [j for j in enclosed if not _drifts(gaps, low, j, high, PERSISTENT)]
        faint = min(PERSISTENT, days / 100)
        is_sure = days >= SURE_DAYS and inside and not _drifts(gaps, low, inside[0], high, faint)
        if inside[1:] or is_sure:
            return usable[low], usable[inside].tolist(), usable[high]
    return None


def find_lookalikes(values: np.ndarray) -> list[int]:
    """Three or more series that never drift from one another, even if none bounds the rest."""
    values = values[:, :MOST_DAYS]
    usable = np.flatnonzero((values > 0).all(axis=1))
    if len(usable) < 3 or values.shape[1] < SURE_DAYS:
        return []
    logs = np.log(values[usable])
    for own in filter(is_persistent, logs):  # gross returns stay together too
        gaps = logs - own
        is_near = abs(gaps).mean(axis=1) < WIDEST_RANGE * abs(np.diff(own)).mean()
        alike = [j for j in np.flatnonzero(is_near) if not is_persistent(gaps[j])]
        if len(alike) >= 3:
            return usable[alike].tolist()
    return []


def _drifts(gaps: np.ndarray, low: int, j: int, high: int, limit: float) -> bool:
    return is_persistent(gaps[low, j], limit) or is_persistent(gaps[j, high], limit)


def close_among_quotes(rows: np.ndarray) -> int | None:
    """Which of four columns, with a row a day, is the close that follows an open."""
    if rows.shape[1] != 4 or not (found := find_quotes(rows.T)):
        return None
    low, inside, high = found
    others = [j for j in range(4) if j not in (low, high)]
    return others[1] if others[0] == 0 and others[1] in inside else None


def tied_pairs(prices: np.ndarray) -> Iterator[tuple[int, int]]:
    """Series whose ratio or product is constant but for rounding.

    So are a price and its market value, yield or P/E; and at times two funds that hold one asset.
    """
    prices = prices[:, -MOST_DAYS // 2 :]
    if prices.shape[1] < FEWEST_DAYS + TIE_LAG:
        return
    with np.errstate(invalid="ignore", divide="ignore"):
        moves = np.log(prices[:, TIE_LAG:] / prices[:, :-TIE_LAG])
    directions = np.sign(np.nan_to_num(moves)).astype(np.float32)
    found = False
    for i in range(len(prices)):
        if i == TIE_PROBES and not found:
            return
        agreement = directions[i + 1 :] @ directions[i]
        for j in np.argsort(-abs(agreement))[:3]:
            if abs(agreement[j]) <= TIED_SHARE * 0.8 * np.count_nonzero(directions[i]):
                break
            pair = [i, i + 1 + int(j)]
            if _are_tied(prices[pair], moves[pair], np.sign(agreement[j])):
                found = True
                yield pair[0], pair[1]


def follow_each_other(first: np.ndarray, second: np.ndarray) -> bool:
    """Whether two series nearly always move the same way, or nearly always opposite ways."""
    agreement = np.sign(np.diff(first) * np.diff(second))
    agreement = agreement[abs(agreement) > 0]
    return len(agreement) >= TIE_LAG and bool(abs(agreement.mean()) >= FOLLOWING)


def _are_tied(prices: np.ndarray, moves: np.ndarray, sign: float) -> bool:
    both = np.isfinite(moves).all(axis=0)
    if both.sum() < FEWEST_DAYS:
        return False
    rounding = sum(_last_digit(series) / series[TIE_LAG:][both] for series in prices)
    first, second = moves[:, both]
    if 2 * np.median(rounding) >= np.median(abs(first)):
        return False  # The values are rounded too coarsely to tell.
    return bool(np.mean(abs(first - sign * second) <= rounding) >= TIED_SHARE)


def _last_digit(series: np.ndarray) -> float:
    """The unit to which a series is rounded."""
    series = series[np.isfinite(series)]
    digits = next((d for d in range(6) if (series.round(d) == series).all()), 6)
    return max(10.0**-digits, 1e-6 * series.max())
