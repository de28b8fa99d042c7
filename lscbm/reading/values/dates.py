"""Dates in their many spellings."""

import re
import unicodedata
from contextlib import suppress
from datetime import date
from functools import lru_cache
from itertools import chain

import numpy as np

ORDERS = ("dmy", "mdy", "ymd")
EPOCH = date(1970, 1, 1).toordinal()
NO_DAY = -(10**6)
FIRST_SHORT_YEAR = 1950  # A year of two digits is one of the hundred from this one on.

MONTHS = (  # how they start in English, German, French, Spanish and Italian
    "jan|ene|gen", "feb|fev", "mar|mrz|mae", "apr|avr|abr", "may|mai|mag", "jun|juin|giu",
    "jul|juil|lug", "aug|aou|ago", "sep|set", "oct|okt|ott", "nov", "dec|dez|dic",
)  # fmt: skip
TIME = re.compile(r"([t,:\s]+|\s+at\s+)\d\d?:\d\d.*$|(?<=^\d{8})(\.0+|[t ]?\d{6}z?)$")
WEEKDAY = re.compile(
    r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b|(星期|周).|\([月火水木金土日]\)|(?<=,)[一二三四五六日]$|(?<=\d)(st|nd|rd|th)\b"
)
ISO = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})")
KOREAN = str.maketrans("년월일", "年月日")
PARTS = re.compile(r"(\d{1,4}|[a-z]{3,})([-/., 年]*)(\d\d?|[a-z]{3,})([-/., 月]*)(\d{1,4})[日.]?")
MONTH = re.compile(  # 2016-01, 2016M1, 2016年1月, 2016Q1; Jan 2016, 01/2016
    r"(?P<year>\d{4})(?:(?:[-/m]|年 ?)(?P<month>\d\d?)月?|[- ]?q(?P<quarter>[1-4])"
    r"|[- ](?P<name>[a-z]{3,9}))|(?P<first>[a-z]{3,9}|\d\d?(?=[-/]))[-/ ]*(?P<then>\d{4})"
)
COUNTED_MONTH = re.compile(r"(19\d\d|20[0-6]\d)(0[1-9]|1[0-2])")  # could be a stock's code too
FEWEST_COUNTED = 6  # Without a header, this many numbers in a row must look like dates.
FEWEST_SWAPPED = 15  # Fewer dates cannot show that days and months were swapped.
NAMED_DAY = re.compile(
    r"(?<!\d)(\d{4}([-_.]?)\d\d\2\d\d|\d\d([-_.]?)(?:\d\d|[a-z]{3})\3\d\d(?:\d\d)?)(?!\d)", re.I
)


@lru_cache(maxsize=1 << 14)
def is_date(text: str, *, serial: bool = False) -> bool:
    """Whether a cell can be a date. A plain count of days or seconds can if `serial`."""
    is_short_number = len(text) < 8 and text.replace(".", "", 1).isdecimal()  # as most prices are
    if is_short_number and not serial:
        return False
    return len(text) > 4 and max(readings(text, serial)) != NO_DAY


@lru_cache(maxsize=1 << 17)
def readings(text: str, serial: bool = True) -> tuple[int, ...]:
    """The day since 1970 that a cell means under each of `ORDERS`, or `NO_DAY`.

    >>> readings("2 Jan 1970"), readings("02/01/1970")[:2]
    ((1, 1, 1), (1, 31))
    """
    if iso := ISO.fullmatch(text):  # This is by far the most common spelling.
        return (_day(*iso.groups()),) * 3
    text = text.translate(KOREAN)
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    text = WEEKDAY.sub("", TIME.sub("", text.lower().strip(" \t'\"="))).strip(" ,.()")
    if re.fullmatch(r"(19|20)\d{6}", text):
        return (_day(text[:4], text[4:6], text[6:]),) * 3
    if serial and (month := COUNTED_MONTH.fullmatch(text)):
        return (_month_end(*month.groups()),) * 3
    if serial and (month := re.fullmatch(r"(\d{4})\.(\d\d)", text)):
        return (_month_end(*month.groups()),) * 3
    if month := MONTH.fullmatch(text):
        name = month["month"] or month["name"] or month["first"] or str(3 * int(month["quarter"]))
        return (_month_end(month["year"] or month["then"], name),) * 3
    if serial and (month := re.fullmatch(r"([a-z]{3})-(\d\d)", text)):  # as Excel shows months
        return (_month_end(month[2], month[1]),) * 3
    if number := re.fullmatch(r"(\d+)(\.\d+)?", text):
        return (_serial_day(number[1]) if serial else NO_DAY,) * 3
    if not (match := PARTS.fullmatch(text)):
        return (NO_DAY,) * 3
    a, mark, b, second_mark, c = match.groups()
    if a.isalpha():
        return (_day(c, a, b) if second_mark else NO_DAY,) * 3
    if not b.isalpha() and not (mark == second_mark != "" or mark.startswith("年")):
        return (NO_DAY,) * 3
    if len(a) == 4 or mark.startswith("年"):
        return (_day(a, b, c),) * 3
    if b.isalpha():
        return (_day(c, b, a),) * 3
    return _day(c, b, a), _day(c, a, b), _day(a, b, c) if len(c) < 3 else NO_DAY


def are_counted_dates(texts: list[str]) -> bool:
    """Whether plain numbers run as Unix times do, or as months such as 192607, 192608."""
    if len(texts) < FEWEST_COUNTED or not all(map(str.isdecimal, texts)):
        return False
    if all(map(COUNTED_MONTH.fullmatch, texts)):
        steps = np.diff([readings(text)[0] for text in texts])
        return bool(((abs(steps) >= 28) & (abs(steps) <= 31)).all())
    steps = np.diff([int(text[:10]) for text in texts])
    return len(texts[0]) >= 10 and bool((steps >= 60).all() or (steps <= -60).all())


def date_in_name(name: str) -> str:
    """The last date in a path, spelt so that `readings` knows it, or "".

    >>> [date_in_name(n) for n in ("2021-02-01/all.csv", "EQ010221.CSV", "cm01FEB2021bhav.csv")]
    ['2021-02-01', '01/02/21', '01FEB2021']
    """
    for match in reversed(list(NAMED_DAY.finditer(name))):
        text = match[0].replace("_", "-")
        for spelling in text, f"{text[:2]}/{text[2:4]}/{text[4:]}":
            if is_date(spelling):
                return spelling
    return ""


@lru_cache(maxsize=4)  # the files of a folder mostly have the same dates
def possible_orders(texts: tuple[str, ...]) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Which texts are dates, and their days under each order that suits the most of them."""
    days = np.fromiter(chain.from_iterable(map(readings, texts)), np.int32).reshape(-1, 3).T
    valid = days != NO_DAY
    counts = valid.sum(axis=1)
    orders = {order: days[i] for i, order in enumerate(ORDERS) if counts[i] == counts.max()}
    return valid.any(axis=0), orders


def likely_orders(texts: list[str], orders: dict[str, np.ndarray]) -> set[str]:
    """Of the possible orders, those that a person would consider."""
    likely = set(orders)
    if "ymd" in likely:  # In 29/03/21, taking days for years spreads a month over decades.
        spans = {order: np.ptp(days[days != NO_DAY]) for order, days in orders.items()}
        others = min((spans[order] for order in likely - {"ymd"}), default=np.inf)
        if spans["ymd"] != others:
            likely = {"ymd"} if spans["ymd"] < others else likely - {"ymd"}
    dotted = any(re.match(r"\d\d?\. ?\d\d?\.", text) for text in texts)
    if dotted and "dmy" in likely:
        return {"dmy"}
    return {order for order in likely if _are_month_starts(orders[order])} or likely


def _are_month_starts(days: np.ndarray) -> bool:
    """Whether these are over a year's first days of months, as 1/1/85, 2/1/85 and so on."""
    dates = np.unique(days[days != NO_DAY]).astype("datetime64[D]")
    return len(dates) > 12 and bool((dates == dates.astype("datetime64[M]")).all())


def swapped_back(days: np.ndarray) -> np.ndarray | None:
    """The right days, if a spreadsheet has swapped day and month wherever the day is 12 or less.

    `days` are in the order of the file. Such a swap makes them jump about, and if they were sorted
    afterwards, it still shows as weekends on just those days.
    """
    dated = days != NO_DAY
    written = days[dated]
    if len(written) < FEWEST_SWAPPED or not (_weekends(written) or _detour(written)):
        return None
    months = written.astype("datetime64[D]").astype("datetime64[M]")
    day, month = written - months.astype("datetime64[D]").astype(int), months.astype(int) % 12
    is_early = day < 12  # Both count from 0.
    if is_early.mean() > 2 / 3 or len(np.unique(day[~is_early])) < 5:
        return None  # Without enough later days, nothing shows which reading is right.
    swapped = (months - month + day).astype("datetime64[D]").astype(int) + month
    swapped = np.where(is_early, swapped, written)
    before, after = _weekends(written), _weekends(swapped)
    is_in_order = 4 * _detour(swapped) < _detour(written) and after <= 1.2 * before
    if not (is_in_order or (before >= 3 and not after)):
        return None
    days = days.copy()
    days[dated] = swapped
    return days


def weekdays(days: np.ndarray) -> np.ndarray:
    """From days since 1970, 0 for Monday to 6 for Sunday."""
    return (days + 3) % 7


def _weekends(days: np.ndarray) -> int:
    return int(np.count_nonzero(weekdays(days) >= 5))


def _detour(days: np.ndarray) -> int:
    """How many days are travelled against the main direction, which is 0 for sorted days."""
    return int(abs(np.diff(days)).sum() - abs(days[-1] - days[0]))


def wraps_century(days: np.ndarray) -> bool:
    """Whether dates reach both ends of the years that two digits can mean."""
    years = days.astype("datetime64[D]").astype("datetime64[Y]").astype(int) + 1970
    return FIRST_SHORT_YEAR in years and FIRST_SHORT_YEAR + 99 in years


def _day(year: str, month: str, day: str) -> int:
    with suppress(ValueError, StopIteration):
        if month.isalpha():
            month = next(str(i) for i, names in enumerate(MONTHS, 1) if re.match(names, month))
        full = int(year)
        if len(year) == 2:
            full = FIRST_SHORT_YEAR + (full - FIRST_SHORT_YEAR) % 100
        if 1800 <= full < 2200:
            return date(full, int(month), int(day)).toordinal() - EPOCH
    return NO_DAY


def _month_end(year: str, month: str) -> int:
    return max(_day(year, month, day) for day in ("28", "29", "30", "31"))


def _serial_day(digits: str) -> int:
    if len(digits) == 5 and 25569 < int(digits) < 73050:  # a spreadsheet's days, 1970 to 2099
        return int(digits) - 25569
    if len(digits) in (10, 13, 16, 19) and digits < "4":  # Unix time, from seconds to nanoseconds
        return int(digits[:10]) // 86400
    return NO_DAY
