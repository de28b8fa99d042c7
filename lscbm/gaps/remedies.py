"""Which options would keep the stocks that gaps cost, and exactly how many each would keep."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .trading_days import FEW_RETURNS, TOLERANT_SHARE, day_name, has_share

LOWER_SHARES = (0.8, 0.7, 0.6, 0.5)  # These are advised where the tolerant share gains nothing.
LAST_RESORT_SHARES = (0.4, 0.3, 0.2)  # These are advised only if there is no module without them.
PERIOD_BOUNDS = 40  # This many evenly spaced days are tried as the ends of a shorter period.
LAST_RESORT_RETURNS = 20  # So short a period is advised only if there is no module without it.
FEWEST_STOCKS = 3  # A remedy is of no use unless its stocks could hold a module.


@dataclass(frozen=True)
class Remedy:
    """Options to add, and the number of stocks that they keep."""

    options: dict[str, Any]
    stocks: int

    @property
    def flags(self) -> str:
        """The options as they are typed on the command line."""
        words = (f"--{name.replace('_', '-')} {value}" for name, value in self.options.items())
        return " ".join(word.removesuffix(" True") for word in words)

    def __str__(self) -> str:
        if "start" in self.options:
            return f"the shorter period {self.flags} would keep {self.stocks:,}"
        ((name, value),) = self.options.items()
        condition = "if their holidays differ, " if name == "common_days" else ""
        return f"{condition}{self.flags} ({name}={value}) would keep {self.stocks:,}"


def remedies(
    table: pd.DataFrame,
    present: pd.DataFrame,
    min_share: float,
    count: Callable[[pd.DataFrame, float], int],
) -> Iterator[Remedy]:
    """A lower share, a shorter period and the common days, as far as each keeps more stocks.

    `table` has prices or returns, and `present` marks its values on the trading days. Each promise
    comes from `count`, which makes the real selection on some rows of the table at some share.
    """
    kept = count(table, min_share)
    enough = max(kept + 1, min(FEWEST_STOCKS, table.shape[1]))
    lag = int(table.attrs["kind"] == "prices")  # A return takes two prices.
    days, has_value = present.index, present.to_numpy()
    has_return = has_value[1:] & has_value[:-1] if lag else has_value
    # Where the period was chosen for the user, the other options hold only together with it.
    period = table.attrs["chosen_period"] or {}
    for share in (
        TOLERANT_SHARE,
        *LOWER_SHARES,
        *(LAST_RESORT_SHARES if kept < FEWEST_STOCKS else ()),
    ):
        may_help = has_share(has_return, share).sum() >= enough
        if may_help and (stocks := count(table, share)) >= enough:
            yield Remedy(period | {"min_share": share}, stocks)
            break
    shares = dict.fromkeys([min_share, min(min_share, TOLERANT_SHARE)])
    for share in shares if isinstance(days, pd.DatetimeIndex) else ():
        rows = _best_rows(has_return, share, kept, FEW_RETURNS)
        if not rows and kept < FEWEST_STOCKS:
            rows = _best_rows(has_return, share, kept, LAST_RESORT_RETURNS)
        if 0 < len(rows) < len(has_return):
            shorter = {"start": day_name(days[rows[0]]), "end": day_name(days[rows[-1] + lag])}
            stocks = count(table.loc[shorter["start"] : shorter["end"]], share)
            if stocks >= enough:
                yield Remedy(shorter | ({"min_share": share} if share < 1 else {}), stocks)
                if 2 * stocks >= kept + table.shape[1]:
                    break
    may_help = lag and has_return.all(axis=1).mean() > 0.5
    if may_help and (stocks := count(table.dropna(), 1)) >= enough:
        yield Remedy(period | {"common_days": True}, stocks)


def _best_rows(has_return: np.ndarray, min_share: float, kept: int, shortest: int) -> range:
    """The longest run of rows that wins back half the lost stocks, or failing that the most."""
    days, n = has_return.shape
    listings = np.concatenate([has_return.argmax(axis=0), days - has_return[::-1].argmax(axis=0)])
    usual_listings = np.sort(listings)[:: max(1, n // PERIOD_BOUNDS)]
    bounds = np.union1d(np.linspace(0, days, PERIOD_BOUNDS).astype(int), usual_listings)
    so_far = np.zeros((len(bounds), n), dtype=np.int32)
    so_far[1:] = np.add.reduceat(has_return, bounds[:-1], axis=0, dtype=np.int32).cumsum(axis=0)
    wanted = (kept + n + 1) // 2
    best, best_score = range(0), (kept, days)
    for i, first in enumerate(bounds):
        for j in np.flatnonzero(bounds - first >= shortest):
            length = bounds[j] - first
            stocks = int(np.count_nonzero(so_far[j] - so_far[i] >= min_share * length - 1e-9))
            if (score := (min(stocks, wanted), length)) > best_score:
                best, best_score = range(first, bounds[j]), score
    return best
