"""Checking the joined table: suspensions, unusable stocks and days, and suspicious moves."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ..._support.prices_or_returns import SAMPLE, SURE_DAYS
from ..._support.words import first_few
from ...errors import InputError
from ..state import Level, Reading, option
from ..values.codes import LOOKS_LIKE_CODE
from ..values.kinds import as_fractions, prices_among_returns
from ..values.signatures import tied_pairs
from ..values.times import padded_days

FALL, RISE = 0.75, 1.5  # price ratios in one day beyond which a split is suspected
SLOW_FALL, SLOW_RISE = 0.6, 2.0  # the same in a week or a month
JUMPY = 0.15  # a share of such moves that volumes exceed, and even coins do not
LONGEST_DAILY_STEP = 4  # days between rows
NO_PRICE, NO_RETURN = "no price in the period", "no return in the period"
OUTLYING = 200  # times the median size of a return
FEWEST_TIES = 3  # that show a measure to be given for stock after stock
SHORTENED = 0.1  # a share of the days that common_days may cost without a warning


@dataclass
class Panel:
    """Prices or returns as an array of stocks by days."""

    values: np.ndarray
    codes: np.ndarray
    dates: list[str]  # ISO, with the time of day if the data is intraday

    def keep_days(self, kept: np.ndarray) -> None:
        if not kept.all():
            self.values = self.values[:, kept]
            self.dates = self.dates_of(kept)

    def dates_of(self, chosen: np.ndarray) -> list[str]:
        return [self.dates[i] for i in np.flatnonzero(chosen)]


def blank_idle_prices(panel: Panel, no_volume: np.ndarray, reading: Reading) -> None:
    """Blank the prices of days without trading."""
    values = panel.values
    # Indices and currencies never have a volume, and a price that moved was not carried over.
    no_volume &= ((values > 0) & ~no_volume).any(axis=1, keepdims=True)
    no_volume[:, 1:] &= (values[:, 1:] == values[:, :-1]) | np.isnan(values[:, :-1])
    idle = no_volume | (values == 0)
    values[idle] = np.nan
    reading.note(
        f"Blanked {idle.sum():,} prices of days without trading (a suspension flag, a price of 0,"
        " or a carried price with no volume)",
        panel.codes[idle.any(axis=1)],
    )


def blank_idle_returns(panel: Panel, no_volume: np.ndarray, reading: Reading) -> None:
    """Blank the returns of 0 on days without trading."""
    values = panel.values
    no_volume &= (np.isfinite(values) & ~no_volume).any(axis=1, keepdims=True)
    idle = no_volume & (values == 0)
    values[idle] = np.nan
    reading.note(
        f"Blanked {idle.sum():,} returns of days without trading", panel.codes[idle.any(axis=1)]
    )


def price_faults(panel: Panel, reading: Reading) -> dict[str, np.ndarray]:
    """Each reason to drop a stock from a table of prices, and whom it applies to."""
    return {
        NO_PRICE: np.isnan(panel.values).all(axis=1),
        "a negative price (forward adjustment by subtraction does this; export raw or"
        " ratio-adjusted prices)": (panel.values < 0).any(axis=1),
        "the moves of another column about the same stock (a yield or a market value, not a"
        " price)": _derived_series(panel, reading),
    }


def clean_returns(panel: Panel, spacing: float, reading: Reading) -> None:
    """Bring returns to fractions, without the stocks and days that have none."""
    faults = {
        NO_RETURN: np.isnan(panel.values).all(axis=1),
        "prices in place of returns": prices_among_returns(panel.values),
    }
    drop_stocks(panel, faults, reading)
    as_fractions(panel.values, panel.codes, spacing, reading)
    drop_stocks(panel, {NO_RETURN: np.isnan(panel.values).all(axis=1)}, reading)  # only markers
    drop_days(panel, "return", reading)
    _note_outliers(panel, reading)


def _note_outliers(panel: Panel, reading: Reading) -> None:
    """One row of an unknown marker, such as 999, would correlate every stock with every other."""
    sizes = abs(panel.values[:: max(1, len(panel.values) // SAMPLE)])
    if not (sizes > 0).any():
        return
    limit = OUTLYING * np.median(sizes[sizes > 0])
    found = np.argwhere((panel.values > limit) | (panel.values < -limit))
    reading.note(
        f"Left returns of over {OUTLYING} times the usual size ({len(found):,} in all). If they"
        " mark gaps or are errors, blank them; --estimator spearman gives them little weight",
        (f"{panel.codes[j]} {panel.values[j, i]:+.0%} at {panel.dates[i]}" for j, i in found[:3]),
        Level.CAUTION,
    )


def _derived_series(panel: Panel, reading: Reading) -> np.ndarray:
    """The series that only restate a price. Where the names do not say which is which, warn."""
    derived, unclear = np.zeros(len(panel.codes), bool), []
    endings: Counter[str] = Counter()
    pairs = list(tied_pairs(panel.values))
    # Two funds may hold one asset, but not every other column of a table.
    are_usual = len(pairs) >= max(FEWEST_TIES, len(panel.codes) / 4)
    for pair in pairs:
        plain, other = sorted(pair, key=lambda j: len(panel.codes[j]))
        name, longer = panel.codes[plain], panel.codes[other]
        rest = longer.removeprefix(name)
        extends = rest != longer and not rest[0].isalnum()
        if extends and not LOOKS_LIKE_CODE.fullmatch(longer):  # HEI.A is a stock, as HEI is
            derived[other] = True
            endings[rest] += 1
        elif rest != longer or are_usual or not all(map(LOOKS_LIKE_CODE.fullmatch, (name, longer))):
            unclear.append(pair)
    for ending, count in endings.items():
        if count >= FEWEST_TIES:  # rounding hides some ties, but the names go on
            derived |= np.isin(panel.codes, [code + ending for code in panel.codes])
    reading.note(
        "Some series move in exact proportion or exactly against each other, so one of each pair"
        " may be a yield, a market value or a copy, not a price; remove it, or name the field"
        f" with {option('price_column')}",
        [" with ".join(panel.codes[list(p)]) for p in unclear if not derived[list(p)].any()],
        Level.CAUTION,
    )
    return derived


def drop_stocks(panel: Panel, faults: dict[str, np.ndarray], reading: Reading) -> None:
    """Leave out the stocks with a fault, by name."""
    for reason, found in faults.items():
        level = Level.REPAIR if reason in (NO_PRICE, NO_RETURN) else Level.CAUTION
        reading.note(f"Dropped stocks with {reason}", panel.codes[found], level)
        reading.dropped |= dict.fromkeys(panel.codes[found], reason)
    kept = ~np.any(list(faults.values()), axis=0)
    if not kept.any():
        reasons = " or ".join(reason for reason, found in faults.items() if found.any())
        raise InputError(
            f"no stock is left: each has {reasons or 'an excluded prefix'}. To read another"
            f" column, give {option('price_column')}; for a file of returns, --kind returns"
        )
    if not kept.all():
        panel.values, panel.codes = panel.values[kept], panel.codes[kept]


def drop_days(panel: Panel, noun: str, reading: Reading) -> None:
    """Leave out the days without any value, or under `common_days` without every value."""
    traded = ~np.isnan(panel.values).all(axis=0)
    reading.note(f"Dropped days on which no stock has a {noun}", panel.dates_of(~traded))
    panel.keep_days(traded)
    if not reading.options.common_days:
        return
    missing = np.isnan(panel.values)
    common = ~missing.any(axis=0)
    counts = missing.sum(axis=1)
    worst = [
        f"{panel.codes[j]} lacks {counts[j]:,}" for j in np.argsort(-counts, kind="stable")[:3]
        if counts[j]
    ]  # fmt: skip
    if not common.any():
        raise InputError(
            f"no day has every stock's {noun} (of {len(common):,} days, {first_few(worst)});"
            f" leave out {option('common_days')}, or such stocks with {option('exclude')}"
        )
    reading.note(
        f"{option('common_days')} kept {common.sum():,} of {len(common):,} days; to keep more,"
        f" leave out with {option('exclude')} the stocks that lack the most",
        worst,
        Level.CAUTION if (~common).mean() > SHORTENED else Level.NOTE,
    )
    reading.note(f"Dropped days on which some stock has no {noun}", panel.dates_of(~common))
    panel.keep_days(common)


def drop_padded_days(panel: Panel, kind: str, reading: Reading) -> None:
    """Leave out the weekends that were filled in, which the t-test would count as evidence."""
    days = np.array(panel.dates, "datetime64[D]").astype(int)
    padded = padded_days(panel.values, days, kind)
    reading.note(
        f"Dropped weekend days on which most stocks never move; {option('keep_suspended')} keeps"
        " them",
        panel.dates_of(padded),
        Level.REPAIR,
    )
    panel.keep_days(~padded)


def note_jumps(panel: Panel, spacing: float, are_adjusted: bool, reading: Reading) -> None:
    """Warn of moves that may be splits. `spacing` is the usual number of days between rows."""
    is_daily = spacing <= LONGEST_DAILY_STEP
    fall, rise = (FALL, RISE) if is_daily else (SLOW_FALL, SLOW_RISE)
    ratios = np.divide(panel.values[:, 1:], panel.values[:, :-1], dtype=np.float32)
    jumps = np.argwhere((ratios < fall) | (ratios > rise))
    if len(jumps) > max(SURE_DAYS, JUMPY * ratios.size):
        reading.note(
            "The values jump too often for prices. If they are volumes, counts or scaled prices,"
            " the module says nothing about returns",
            [f"{len(jumps) / ratios.size:.0%} of the moves are as large as a split"],
            Level.CAUTION,
        )
    moves = f"{len(jumps):,} {'one-day move' if is_daily else 'move'}{'s' * (len(jumps) != 1)}"
    reading.note(
        f"Left {moves} below {fall - 1:.0%} or above {rise - 1:+.0%} in the prices. Such a move"
        " may be a split, which adjusted prices would remove",
        (f"{panel.codes[j]} {ratios[j, i] - 1:+.0%} on {panel.dates[i + 1]}" for j, i in jumps[:3]),
        Level.REPAIR if are_adjusted else Level.CAUTION,
    )
