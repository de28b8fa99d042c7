"""Applying the adjustment factors that a file supplies. Arrays are stocks by days.

Vendors disagree on what a factor means, and some have applied it already, so the convention that
the column's name suggests is checked against the prices wherever the factor jumps.
"""

from collections.abc import Callable

import numpy as np

from ..state import Reading

Convention = Callable[[np.ndarray], np.ndarray]

LARGE_STEP = np.log(1.15)  # A day's own move cannot hide so large a change of the factor.


def _since(factors: np.ndarray) -> np.ndarray:
    """The product of all later events, where an event's ratio stands on its day and 1 elsewhere."""
    return _until(np.append(factors[1:], 1))


def _until(factors: np.ndarray) -> np.ndarray:
    """The product of all later events, where an event's ratio stands on the day before it."""
    return np.cumprod(factors[::-1])[::-1]


# How a note puts it -> what the prices are multiplied by, given one stock's factors.
CUMULATIVE: dict[str, Convention] = {
    "Multiplied the prices by": lambda factors: factors,
    "Divided the prices by": lambda factors: 1 / factors,
}
BY_EVENT: dict[str, Convention] = {
    "Multiplied earlier prices by": _since,
    "Divided earlier prices by": lambda factors: 1 / _since(factors),
    "Multiplied prices up to its day by": _until,
    "Divided prices up to its day by": lambda factors: 1 / _until(factors),
}
NOT_APPLIED = "Left the prices as they are, since they show none of the jumps in"
CONVENTIONS: dict[str, Convention] = {NOT_APPLIED: np.ones_like, **CUMULATIVE, **BY_EVENT}


def apply_factors(
    prices: np.ndarray, factors: np.ndarray, name: str, divides: bool, reading: Reading
) -> None:
    """Adjust `prices` in place. `divides` is the convention of the column `name`."""
    stocks = {}
    for j in np.flatnonzero((factors > 0).any(axis=1)):
        stocks[j] = _filled(factors[j], _are_events(factors[j]))
    changing = {j: own for j, own in stocks.items() if np.ptp(own) > 0}
    if not changing:
        return
    if all(map(_are_events, changing.values())):
        conventions = [NOT_APPLIED, *BY_EVENT, *CUMULATIVE]
    else:
        conventions = [*sorted(CUMULATIVE, key=lambda text: text.startswith("Divided") != divides)]
        conventions.append(NOT_APPLIED)
    jumps = [_jumps_left(prices[j], own, conventions) for j, own in changing.items()]
    convention = conventions[int(np.argmin(np.sum(jumps, axis=0)))]  # A tie goes to the first.
    for j, own in stocks.items():
        prices[j] *= CONVENTIONS[convention](
            own if convention in CUMULATIVE or j in changing else own**0
        )
    reading.guess(
        "keep_unadjusted",
        f"{convention} the adjustment factor {name!r}",
        [f"it changes for {len(changing):,} stocks"],
    )


def _are_events(factors: np.ndarray) -> bool:
    """Whether a factor is 1 but for single days."""
    is_event = (factors > 0) & (factors != 1)
    return not (is_event[1:] & is_event[:-1]).any() and (factors == 1).sum() > is_event.sum()


def _filled(factors: np.ndarray, are_events: bool) -> np.ndarray:
    known = factors > 0
    if are_events:
        return np.where(known, factors, 1)
    last_known = np.maximum.accumulate(np.where(known, np.arange(len(known)), known.argmax()))
    return factors[last_known]


def _jumps_left(prices: np.ndarray, factors: np.ndarray, conventions: list[str]) -> np.ndarray:
    """For each convention, the moves that remain on the days when any makes a large step."""
    traded = prices > 0
    steps = np.diff(
        np.log([CONVENTIONS[convention](factors)[traded] for convention in conventions])
    )
    telling = (abs(steps) > LARGE_STEP).any(axis=0)
    return abs(np.diff(np.log(prices[traded])) + steps)[:, telling].sum(axis=1)
