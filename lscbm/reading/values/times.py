"""Times of day: stamps that another time zone has moved, padded weekends, and intraday data."""

import re
from functools import lru_cache

import numpy as np

from ..state import Level, Reading
from .dates import weekdays

DAY = 86_400  # seconds
SUNDAY, MONDAY, FRIDAY, SATURDAY = 6, 0, 4, 5
FEWEST_WEEKS = 3  # It takes this many weeks to show that a day of the week is closed.
EASTERN_MIDNIGHT = 13 * 3600  # In UTC, no market's midnight is earlier than Sydney's in summer.
CLOCK = re.compile(
    r"(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*([ap]m)?\s*(?:(?:utc|gmt)?([-+])(\d\d):?(\d\d)?)?\D*$",
    re.I,
)
CLOCKS = np.dtype([("seconds", "i4"), ("offset", "i4")])  # The offset is ahead of UTC.


def read_clocks(texts: list[str]) -> np.ndarray | None:
    """The time of day in each of a column's dates, or None if all are at midnight."""
    is_count = bool(texts) and bool(re.fullmatch(r"\d{10,}|\d{5}\.\d+", texts[len(texts) // 2]))
    if not is_count and ":" not in "".join(texts):
        return None
    clocks = np.fromiter(map(_clock, texts), CLOCKS, len(texts))
    return clocks if clocks["seconds"].any() else None


@lru_cache(maxsize=1 << 17)
def _clock(text: str) -> tuple[int, int]:
    if match := CLOCK.search(re.sub(r"(?<=\d{4}):(?=\d\d:\d\d:)", " ", text)):
        hour, minute, second, half, sign, zone_hour, zone_minute = match.groups("0")
        hours = int(hour) if half == "0" else int(hour) % 12 + 12 * (half.lower() == "pm")
        offset = (3600 * int(zone_hour) + 60 * int(zone_minute)) * (-1 if sign == "-" else 1)
        return 3600 * hours + 60 * int(minute) + int(second), offset
    if re.fullmatch(r"(19|20)\d{12}", text):
        return 3600 * int(text[8:10]) + 60 * int(text[10:12]) + int(text[12:]), 0
    if re.fullmatch(r"\d{10,}", text):  # Unix time
        return int(text[:10]) % DAY, 0
    if re.fullmatch(r"\d{5}\.\d+", text):  # a spreadsheet's day
        return round(float(text) % 1 * DAY), 0
    return 0, 0


def local_days(
    days: np.ndarray, clocks: np.ndarray | None, name: str, are_mixed: bool, reading: Reading
) -> np.ndarray:
    """Move to the next day the evening stamps that are that day's midnight in another zone.

    Sunday 16:00 UTC is Monday's midnight in Asia, and Sunday 17:00-07:00 is Monday's in UTC.
    `are_mixed` says that some series are stamped otherwise, so that a day's shift would matter.
    """
    if clocks is None:
        return days
    late = (clocks["seconds"] >= EASTERN_MIDNIGHT) & (clocks["seconds"] % 1800 == 0)
    late &= clocks["offset"] <= 3600  # The stamp is in UTC, or in a zone west of it.
    is_utc_midnight = late & (clocks["seconds"] - clocks["offset"] == DAY)
    weekday, days = weekdays(days), days.copy()
    sunday_times = np.unique(clocks["seconds"][late & (weekday == SUNDAY)])
    # Summer time moves a stamp by an hour.
    groups = [is_utc_midnight, *(abs(clocks["seconds"] - time) <= 3600 for time in sunday_times)]
    for stamps in groups:
        group = late & stamps
        counts = np.bincount(weekday[group], minlength=7)
        if not (counts[SUNDAY] and counts[MONDAY]):
            continue
        late &= ~group
        if is_utc_midnight[group].all() or not (counts[FRIDAY] or counts[SATURDAY]):
            days[group] += reading.guess(
                "keep_dates",
                "Moved time stamps to the next day, since they begin each week on Sunday evening,"
                " as midnight in UTC or in Asia does when it is written in another time zone",
                [name],
                Level.CAUTION,
            )
        elif are_mixed and counts[SATURDAY] and not clocks["offset"][group].any():
            reading.note(
                "Some series are stamped in the evening, all week. If that is when their bars open,"
                " at midnight in UTC or another time zone, they are dated a day early and their"
                " correlations with other series are wrong; export them with the zone's offset",
                [name],
                Level.CAUTION,
            )
    return days


def moments(days: np.ndarray, clocks: np.ndarray | None, in_utc: bool) -> np.ndarray:
    """Seconds since 1970."""
    seconds = days.astype(np.int64) * DAY
    return seconds if clocks is None else seconds + clocks["seconds"] - in_utc * clocks["offset"]


def padded_days(values: np.ndarray, weekday: np.ndarray, kind: str) -> np.ndarray:
    """The days of a weekend on which most stocks have a value but never move.

    `values` is stocks by days, of "prices" or "returns". Friday may be such a day, as in the Gulf.
    """
    padded = np.zeros(len(weekday), bool)
    if min(np.count_nonzero(weekday == day) for day in range(7)) < FEWEST_WEEKS:
        return padded
    moves = np.diff(values, prepend=np.nan) if kind == "prices" else values
    has_moved = abs(moves) > 0
    is_lively = has_moved[:, weekday < FRIDAY].sum(axis=1) >= FEWEST_WEEKS
    for day in (FRIDAY, SATURDAY, SUNDAY):
        chosen = weekday == day
        rests = (moves[:, chosen] == 0).any(axis=1) & ~has_moved[:, chosen].any(axis=1)
        if 2 * np.count_nonzero(rests & is_lively) > np.count_nonzero(is_lively):
            padded |= chosen
    return padded


def note_shifted_weeks(
    values: np.ndarray, codes: np.ndarray, days: np.ndarray, reading: Reading
) -> None:
    """Name the stocks whose week is a day early or late. `values` is stocks by days."""
    weekday = weekdays(days)
    if not (weekday >= SATURDAY).any():
        return
    counts = np.array([np.isfinite(values[:, weekday == day]).sum(axis=1) for day in range(7)])
    is_daily = (counts[1:4] > 1).all(axis=0)
    usual = counts[1:4].mean(axis=0)
    for present, absent, words in (
        (SUNDAY, FRIDAY, "on Sundays and not on Fridays, as in Tel Aviv or the Gulf"),
        (SATURDAY, MONDAY, "on Saturdays and not on Mondays"),
    ):
        reading.note(
            f"Some stocks trade {words}. If a time zone has shifted their dates by a day, their"
            " correlations with the others are wrong",
            codes[is_daily & (counts[present] > usual / 2) & (counts[absent] < usual / 5)],
            Level.CAUTION,
        )
