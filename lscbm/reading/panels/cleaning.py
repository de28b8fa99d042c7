"""Cleaning the joined table: filled values, unusable stocks and days, and suspicious moves."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..._support.prices_or_returns import SAMPLE, SURE_DAYS
from ..._support.words import counted, first_few
from ...errors import InputError
from ...gaps.filled import FILLED_RUNS, LONGEST_DAILY_STEP, SHOWN_CODES, filled_values
from ..column_names import DIVIDING_FACTORS, key, owners_of_measures
from ..state import Level, Reading, option
from ..values import kinds
from ..values.codes import LOOKS_LIKE_CODE
from ..values.signatures import follow_each_other, tied_pairs
from ..values.times import padded_days
from .factors import apply_factors

FALL, RISE = 0.75, 1.5  # A price that changes by such a ratio in a day may have been split.
SLOW_FALL, SLOW_RISE = 0.6, 2.0  # These are the ratios for a week or a month.
JUMPY = 0.15  # Volumes make such moves on over this share of the days, and even coins do not.
OUTLYING = 200  # A return of this many times the median size is suspect.
FEWEST_TIES = 3  # This many tied pairs show that a measure is given for stock after stock.
SHORTENED = 0.1  # `common_days` may cost this share of the days without a caution.
NEGATIVE = (
    "a negative price (forward adjustment by subtraction does this; export raw or ratio-adjusted"
    " prices)"
)


@dataclass
class Panel:
    """Prices or returns as an array of stocks by days, with what else the files say about them."""

    values: np.ndarray
    codes: np.ndarray
    days: pd.Index  # These are dates or time stamps, or else the numbers of the rows.
    spacing: float = 1  # This is the usual number of days from one row to the next.
    are_adjusted: bool = False
    no_volume: np.ndarray | None = None
    factors: tuple[str, np.ndarray] | None = None  # The adjustment factor's name and its values.
    # Where `start` or `end` cut the data: the values of a longer period, and our place in it.
    surroundings: tuple[np.ndarray, slice] | None = None

    @property
    def is_daily(self) -> bool:
        """Whether the rows are dates without a time of day."""
        return isinstance(self.days, pd.DatetimeIndex) and self.days.is_normalized

    def keep_days(self, kept: np.ndarray) -> None:
        if not kept.all():
            self.values, self.days = self.values[:, kept], self.days[kept]

    def day_names(self, chosen: Any) -> list[str]:
        return self.days[chosen].astype(str).tolist()


def cleaned(panel: Panel, kind: str, reading: Reading) -> pd.DataFrame:
    """The usable "prices" or "returns" as a table of days by stocks."""
    if kind == "prices":
        _blank_markers(panel, None, reading)
        _blank_idle_values(panel, kind, reading)
        if panel.factors:
            name, factors = panel.factors
            apply_factors(panel.values, factors, name, key(name) in DIVIDING_FACTORS, reading)
        strangers = _derived_series(panel, reading)
        reason = "the moves of another column about the same stock (a yield or a market value)"
    else:
        strangers, reason = kinds.prices_among_returns(panel.values), "prices in place of returns"
        strangers &= not strangers.all()  # Then the user has insisted that they are returns.
        unit = kinds.choose_unit(panel.values, panel.spacing, reading)
        _blank_markers(panel, unit, reading)
        for values in [panel.values, *(panel.surroundings or ())[:1]]:
            kinds.as_fractions(values, unit)
        _blank_idle_values(panel, kind, reading)
    sentence = f"Dropped stocks with {reason}"
    is_dropped = reading.guess("keep_series", sentence, panel.codes[strangers], Level.CAUTION)
    _drop_stocks(panel, kind, {reason: strangers} if is_dropped else {}, reading)
    _drop_days(panel, kind, reading)
    (_note_jumps if kind == "prices" else _note_outliers)(panel, reading)
    table = pd.DataFrame(panel.values.T, panel.days, panel.codes.tolist(), copy=False)
    table.attrs["kind"] = kind
    return table


def _blank_markers(panel: Panel, unit: str | None, reading: Reading) -> None:
    marked = kinds.gap_markers(panel.values, unit)
    if not marked.any():
        return
    if unit:
        sentence = f"Took {marked.sum():,} values such as -99.99 as missing"
        about, level = list(panel.codes[marked.any(axis=1)]), Level.NOTE
    else:
        sentence = "Took prices such as -1 and -999 as missing"
        about, level = panel.day_names(marked.any(axis=0)), Level.CAUTION
    if reading.guess("keep_values", sentence, about, level):
        panel.values[marked] = np.nan


def _blank_idle_values(panel: Panel, kind: str, reading: Reading) -> None:
    """Blank the values of days without trading, whether or not the file marks those days."""
    values, no_volume = panel.values, panel.no_volume
    longer, period = panel.surroundings or (values, slice(None))
    filled = filled_values(longer, kind, panel.spacing)[:, period]
    idle = values == 0 if kind == "prices" else np.zeros(values.shape, bool)
    if no_volume is not None:
        # Indices and currencies never have a volume, and a price that moved was not carried over.
        no_volume &= (np.isfinite(values) & ~idle & ~no_volume).any(axis=1, keepdims=True)
        if kind == "prices":
            no_volume[:, 1:] &= (values[:, 1:] == values[:, :-1]) | np.isnan(values[:, :-1])
        idle |= no_volume if kind == "prices" else no_volume & (values == 0)
    if idle.any():
        values[idle] = np.nan
        sentence = (
            f"Blanked {idle.sum():,} {kind} of days without trading (a suspension flag, a price of"
            " 0, or no change and no volume)"
        )
        if not reading.guess("keep_suspended", sentence, codes := panel.codes[idle.any(axis=1)]):
            reading.note("Blanked prices of 0, which have no return", codes)
    if filled.any() and not reading.options.keep_suspended:
        filled &= ~np.isnan(values)
        codes = panel.codes[filled.any(axis=1)].tolist()
        names = [first_few(codes, SHOWN_CODES)] if codes else []
        if reading.guess("keep_filled", FILLED_RUNS, names, Level.CAUTION):
            values[filled] = np.nan
            reading.filled = codes


def _note_outliers(panel: Panel, reading: Reading) -> None:
    """Warn of huge returns. One row of a marker such as 999 would correlate all the stocks."""
    sizes = abs(panel.values[:: max(1, len(panel.values) // SAMPLE)])
    if not (sizes > 0).any():
        return
    limit = OUTLYING * np.median(sizes[sizes > 0])
    found = np.argwhere((panel.values > limit) | (panel.values < -limit))
    reading.note(
        f"Left returns of over {OUTLYING} times the usual size ({len(found):,} in all). If they"
        " mark gaps or are errors, blank them; --estimator spearman gives them little weight",
        _examples(panel, found, panel.values, 0),
        Level.CAUTION,
    )


def _derived_series(panel: Panel, reading: Reading) -> np.ndarray:
    """The series that are named after a stock and only restate its price.

    Both the name and the values must show it. Where only one of them does, there is a caution.
    """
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
    # Rounding hides some ties, so a series with such a name need only follow its stock.
    measures = owners_of_measures(panel.codes.tolist())
    owners = dict(measures)
    for ending in [ending for ending, count in endings.items() if count >= FEWEST_TIES]:
        place = {code: j for j, code in enumerate(panel.codes)}
        owners |= {place[code + ending]: j for code, j in place.items() if code + ending in place}
    for j, owner in owners.items():
        derived[j] |= follow_each_other(panel.values[j], panel.values[owner])
    reading.note(
        "Kept series that are named as a yield, a volume or the like, since they move on their own;"
        f" if they are no prices, leave them out with {option('exclude')}",
        [panel.codes[j] for j in measures if not derived[j] and np.isfinite(panel.values[j]).any()],
        Level.CAUTION,
    )
    reading.note(
        "Some series move in exact proportion or exactly against each other, so one of each pair"
        " may be a yield, a market value or a copy, not a price; remove it, or name the field"
        f" with {option('price_column')}",
        [" with ".join(panel.codes[list(p)]) for p in unclear if not derived[list(p)].any()],
        Level.CAUTION,
    )
    return derived


def _drop_stocks(panel: Panel, kind: str, faults: dict[str, np.ndarray], reading: Reading) -> None:
    """Leave out the stocks that have no usable values, and those with the `faults` found so far."""
    lowest = np.fmin.reduce(panel.values, axis=1)
    unusable = [(f"no {kind[:-1]} in the period", np.isnan(lowest), Level.REPAIR)]
    unusable += [(NEGATIVE, lowest < 0, Level.CAUTION)] if kind == "prices" else []
    for reason, found, level in unusable:
        reading.note(f"Dropped stocks with {reason}", panel.codes[found], level)
        faults[reason] = found
    for reason, found in faults.items():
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


def _drop_days(panel: Panel, kind: str, reading: Reading) -> None:
    """Leave out the days without any value, and weekends that were filled in."""
    traded = ~np.isnan(panel.values).all(axis=0)
    reading.note(f"Dropped days on which no stock has a {kind[:-1]}", panel.day_names(~traded))
    panel.keep_days(traded)
    if reading.options.common_days:
        _keep_common_days(panel, kind[:-1], reading)
    if panel.is_daily:  # The t-test would count filled weekends as evidence.
        padded = padded_days(panel.values, panel.days.day_of_week.to_numpy(), kind)
        sentence = "Dropped weekend days on which most stocks never move"
        if reading.guess("keep_suspended", sentence, panel.day_names(padded), Level.REPAIR):
            panel.keep_days(~padded)


def _keep_common_days(panel: Panel, noun: str, reading: Reading) -> None:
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
    reading.note(f"Dropped days on which some stock has no {noun}", panel.day_names(~common))
    panel.keep_days(common)


def _note_jumps(panel: Panel, reading: Reading) -> None:
    """Warn of moves that may be splits."""
    is_daily = panel.spacing <= LONGEST_DAILY_STEP
    fall, rise = (FALL, RISE) if is_daily else (SLOW_FALL, SLOW_RISE)
    ratios = np.divide(panel.values[:, 1:], panel.values[:, :-1], dtype=np.float32)
    is_jump = (ratios < fall) | (ratios > rise)
    if not is_jump.any():
        return
    jumps = np.argwhere(is_jump)
    if len(jumps) > max(SURE_DAYS, JUMPY * ratios.size):
        reading.note(
            "The values jump too often for prices. If they are volumes, counts or scaled prices,"
            " the module says nothing about returns",
            [f"{len(jumps) / ratios.size:.0%} of the moves are as large as a split"],
            Level.CAUTION,
        )
    moves = counted(len(jumps), "one-day move" if is_daily else "move")
    reading.note(
        f"Left {moves} below {fall - 1:.0%} or above {rise - 1:+.0%} in the prices. Such a move"
        " may be a split, which adjusted prices would remove",
        _examples(panel, jumps, ratios - 1, 1),
        Level.REPAIR if panel.are_adjusted else Level.CAUTION,
    )


def _examples(panel: Panel, places: np.ndarray, moves: np.ndarray, lag: int) -> list[str]:
    """The first few moves, each with its stock and its day, which is `lag` columns further on."""
    days = panel.day_names(places[:3, 1] + lag)
    return [
        f"{panel.codes[j]} {moves[j, i]:+.0%} on {day}"
        for (j, i), day in zip(places[:3], days, strict=True)
    ]
