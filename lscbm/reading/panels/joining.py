"""Joining dated prices or returns into one table of days by stocks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..._support.words import first_few
from ...errors import InputError
from ...gaps.filled import LONGEST_DAILY_STEP
from ..column_names import is_adjusted
from ..layouts.records import Records, settle_date_order
from ..sources.paths import MAX_CELLS, check_size
from ..state import Level, Reading, option
from ..values import kinds, times
from ..values.codes import LOOKS_LIKE_CODE, choose_codes, note_excluded
from ..values.dates import FIRST_SHORT_YEAR, NO_DAY, wraps_century
from .cleaning import Panel, cleaned

FEWEST_MONTHS = 6  # Data is taken as monthly only if it covers this many months.
MOST_DATES_A_MONTH = 15  # In monthly data, each stock may be dated on its own last trade.
INTRADAY_SHARE = 0.25  # In intraday data, at least this share of the prices repeat a stock and day.
SURROUNDING_ROWS = 250  # Filled values are traced this far beyond the period that was asked for.


class Clash(InputError):
    """A stock has different values on one day. One of the `code_pairs` may tell them apart."""

    def __init__(self, message: str, code_pairs: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.code_pairs = code_pairs


@dataclass
class Grid:
    """Where each value of each part belongs in the flattened array of stocks by moments."""

    parts: list[Records]
    codes: list[str]
    row_of: dict[str, int]  # code as written -> its place in `codes`, if it is wanted
    own: list[np.ndarray]  # for each part, the second since 1970 of each distinct date
    moments: np.ndarray  # the sorted moments that lie in the period

    def placed(self) -> Iterator[tuple[Records, np.ndarray, np.ndarray]]:
        """Each part, which of its values are wanted, and their cells."""
        moments = self.moments
        for part, own in zip(self.parts, self.own, strict=True):
            within = (moments[0] <= own) & (own <= moments[-1])
            i = np.where(within, np.searchsorted(moments, own), -1).astype(np.int32)
            j = np.array([self.row_of.get(code, -1) for code in part.codes], np.int32)
            i, j = i[part.which_day], (j * len(moments))[part.which_code]
            wanted = (i >= 0) & (j >= 0) & ~np.isnan(part.values)
            yield part, wanted, _chosen(np.broadcast_to(i + j, wanted.shape), wanted)

    def filled(self) -> tuple[np.ndarray, np.ndarray, int]:
        """The values, where there was no volume, and how many values met in a cell."""
        shape = len(self.codes), len(self.moments)
        check_size("the table of prices", shape[0] * shape[1], MAX_CELLS, "days times stocks")
        values, no_volume = np.full(shape, np.nan), np.zeros(shape, bool)
        count = 0
        for part, wanted, cells in self.placed():
            values.ravel()[cells] = _chosen(part.values, wanted)
            count += len(cells)
            if part.no_volume is not None:
                no_volume.ravel()[cells] = part.no_volume[wanted]
        return values, no_volume, count - int(np.count_nonzero(~np.isnan(values)))

    def spacing(self) -> float:
        """The usual number of days from one moment to the next."""
        return float(np.median(np.diff(self.moments))) / times.DAY if self.moments[1:].size else 1

    def surroundings(self) -> tuple[np.ndarray, slice] | None:
        """The values of a longer period, if the files have one, and the place of ours in it."""
        moments = in_period(self.own, NO_DAY, -NO_DAY)
        first = int(np.searchsorted(moments, self.moments[0]))
        before = min(first, SURROUNDING_ROWS)
        moments = moments[first - before : first + len(self.moments) + SURROUNDING_ROWS]
        if len(moments) == len(self.moments) or len(moments) * len(self.codes) > MAX_CELLS:
            return None
        return replace(self, moments=moments).filled()[0], slice(before, before + len(self.moments))

    def factors(self) -> tuple[str, np.ndarray] | None:
        """The name of the adjustment factor, if there is one, and its values, NaN in the gaps."""
        if not (name := next((part.factor_name for part in self.parts if part.factor_name), "")):
            return None
        factors = np.full((len(self.codes), len(self.moments)), np.nan)
        for part, wanted, cells in self.placed():
            if part.factors is not None:
                factors.ravel()[cells] = _chosen(part.factors, wanted)
        return name, factors


def build_panel(
    parts: list[Records], first: int, last: int, exclude: tuple[str, ...], reading: Reading
) -> pd.DataFrame:
    """The values from day `first` to day `last`, with ``attrs["kind"]`` set."""
    days = settle_date_order(parts, reading)
    written = dict.fromkeys(code for part in parts for code in part.codes if code)
    keys = set().union(*(part.keys for part in parts))
    codes, row_of, excluded = choose_codes(written, keys, exclude, reading)

    def grid_of(own: list[np.ndarray]) -> Grid:
        return Grid(parts, codes, row_of, own, in_period(own, first, last))

    grid, values, no_volume = _daily_or_intraday(parts, days, grid_of, reading)
    if (monthly := _one_date_a_month(grid, values, reading)) is not None:
        grid = grid_of(monthly)
        values, no_volume, _ = grid.filled()
    _note_wrapped_years(grid, reading)
    _note_slow_rows(grid, reading)
    panel = Panel(
        values,
        np.array(codes, dtype=object),
        pd.DatetimeIndex(pd.to_datetime(_iso(grid.moments, True)), name="date"),
        grid.spacing(),
        all(is_adjusted(part.measure) for part in parts),
        no_volume if any(part.no_volume is not None for part in parts) else None,
        grid.factors(),
        grid.surroundings() if reading.options.start or reading.options.end else None,
    )
    kind = kinds.choose_kind(values, parts[0].kind, reading)
    if panel.is_daily:
        times.note_shifted_weeks(values, panel.codes, grid.moments // times.DAY, reading)
    table = cleaned(panel, kind, reading)
    note_excluded(excluded, exclude, reading)
    return table


def _note_wrapped_years(grid: Grid, reading: Reading) -> None:
    if wraps_century(grid.moments // times.DAY):
        reading.note(
            f"Read years of two digits as {FIRST_SHORT_YEAR} to {FIRST_SHORT_YEAR + 99}, so any"
            " earlier rows come last, after a false jump in prices; write four digits",
            [grid.parts[0].name],
            Level.CAUTION,
        )


def _note_slow_rows(grid: Grid, reading: Reading) -> None:
    if (spacing := grid.spacing()) > LONGEST_DAILY_STEP:
        reading.note(
            'This is not daily data, so a "day" in the results is one step from date to date',
            [f"usually {spacing:.0f} calendar days"],
        )


def in_period(own: list[np.ndarray], first: int, last: int) -> np.ndarray:
    """The distinct moments from day `first` to day `last`, in order."""
    moments = np.unique(pd.unique(np.concatenate(own)))
    days = moments // times.DAY
    dated = days > NO_DAY + 1  # NO_DAY itself may have been moved by a time zone
    if not dated.any():
        raise InputError("the files have a header but no rows of prices")
    if not (within := dated & (first <= days) & (days <= last)).any():
        span = " to ".join(_iso(moments[dated][[0, -1]], False))
        raise InputError(f"no day lies between start and end; the prices run from {span}")
    return moments[within]


def _daily_or_intraday(
    parts: list[Records],
    days: list[np.ndarray],
    grid_of: Callable[[list[np.ndarray]], Grid],
    reading: Reading,
) -> tuple[Grid, np.ndarray, np.ndarray]:
    """A column for each day; or for each time stamp, if stocks have many prices a day."""
    daily = Reading(reading.options)  # These notes count only if the data is daily.
    clocks = [part.clocks for part in parts if part.clocks is not None]
    mixed = not 0 < len(clocks) == len(parts) or bool(
        np.ptp(np.concatenate(clocks)["seconds"]) > 3600
    )
    local = [
        times.local_days(own, part.clocks, part.name, mixed, daily)
        for part, own in zip(parts, days, strict=True)
    ]
    grid = grid_of([times.moments(own, None, False) for own in local])
    values, no_volume, repeats = grid.filled()
    clash = _clash(grid, values) if repeats else ""
    are_many = clash and repeats > INTRADAY_SHARE * (repeats + np.isfinite(values).sum())
    if are_many and clocks:
        in_utc = len(np.unique(np.concatenate(clocks)["offset"])) > 1
        grid = grid_of(
            [times.moments(own, p.clocks, in_utc) for p, own in zip(parts, days, strict=True)]
        )
        daily_repeats = repeats
        values, no_volume, repeats = grid.filled()
        clash = _clash(grid, values) if repeats else ""
        if clash and repeats < daily_repeats:
            raise InputError(
                "this is intraday data with several prices in one second; export bars or daily"
                f" closes. {clash}"
            )
        reading.note(
            "This is intraday data. Each time stamp counts as a day, overnight moves included, and"
            " such correlations are weaker than daily ones",
            [f"{len(grid.moments):,} stamps on {len(np.unique(grid.moments // times.DAY)):,} days"],
            Level.CAUTION,
        )
    else:
        reading.events |= daily.events
    if clash and (fields := _fields_of_every_file(parts)):
        raise InputError(
            f"every table has the columns {first_few(fields, 8)}. If each table is one stock, name"
            f" its closing price with {option('price_column')}. If these are stocks, {clash};"
            f" remove one, or choose a {option('sheet')}"
        )
    if clash:
        may_be_bars = repeats > 2 * np.isfinite(values).sum()
        raise Clash(
            f"{clash}. Remove one; or if they are different stocks or fields, give"
            f" {option('code_column')}, {option('price_column')} or {option('sheet')}"
            + (". Intraday data needs a time such as 09:35 for each row" if may_be_bars else ""),
            parts[0].code_pairs,
        )
    if repeats:
        reading.note("Merged prices given twice and equal within rounding", [f"{repeats:,}"])
    return grid, values, no_volume


def _fields_of_every_file(parts: list[Records]) -> list[str]:
    """The names that all of several wide tables have, unless they are a list of tickers."""
    names = parts[0].codes
    are_alike = all(part.is_wide and part.codes == names for part in parts)
    are_tickers = len(names) > 1 and all(map(LOOKS_LIKE_CODE.fullmatch, names))
    return names if are_alike and parts[0].name != parts[-1].name and not are_tickers else []


def _one_date_a_month(grid: Grid, values: np.ndarray, reading: Reading) -> list[np.ndarray] | None:
    """For monthly data whose stocks differ in the day, each part's moments on common dates."""
    months = grid.moments.astype("datetime64[s]").astype("datetime64[M]")
    _, firsts, counts = np.unique(months, return_index=True, return_counts=True)
    if len(firsts) < FEWEST_MONTHS or not 1 < counts.max() <= MOST_DATES_A_MONTH:
        return None
    if np.add.reduceat(np.isfinite(values), firsts, axis=1, dtype=int).max(initial=0) != 1:
        return None
    if not reading.guess(
        "keep_dates",
        "Gave each month its last date, as no stock has two values in one. If some are from a"
        " month's start and some from its end, their correlations are wrong",
        [" and ".join(_iso(grid.moments[firsts[counts.argmax()] :][:2], False))],
        Level.CAUTION,
    ):
        return None
    last = dict(
        zip(grid.moments, np.repeat(grid.moments[firsts + counts - 1], counts), strict=True)
    )
    return [np.array([last.get(moment, moment) for moment in own], np.int64) for own in grid.own]


def _clash(grid: Grid, values: np.ndarray) -> str:
    """A description of the first stock and day with different values, or ""."""
    for part, wanted, cells in grid.placed():
        if (differs := ~_same(values.ravel()[cells], part.values[wanted])).any():
            cell = cells[differs.argmax()]
            places = [
                f"{other.place} {other.rows[row]} has {other.values[j, row] or 'a suspension'}"
                for other, chosen, others in grid.placed()
                for j, row in np.argwhere(chosen)[others == cell][:4]
            ]
            stock, moment = divmod(cell, len(grid.moments))
            (day,) = _iso(grid.moments[[moment]], False)
            return f"{grid.codes[stock]} has different prices on {day}: {'; '.join(places[:4])}"
    return ""


def _chosen(values: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    return values.ravel() if wanted.all() else values[wanted]  # no copy in the usual case


def _same(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Whether prices are equal, or one is the other rounded to two or more decimals."""
    same = np.isclose(a, b, rtol=1e-6, atol=0)
    rest = np.flatnonzero(~same)
    a, b = a[rest], b[rest]
    for digits in range(2, 7):
        is_rounded = (a.round(digits) == a) | (b.round(digits) == b)
        same[rest] |= is_rounded & (abs(a - b) <= 0.5001 * 10.0**-digits)
    return same


def _iso(moments: np.ndarray, with_time: bool) -> list[str]:
    stamps = moments.astype("datetime64[s]")
    return np.datetime_as_string(stamps, unit="s" if with_time else "D").tolist()
