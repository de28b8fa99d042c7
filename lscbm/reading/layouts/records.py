"""From a table and its layout to dated prices or returns."""

import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
import pyarrow.compute as pc

from ..._support.prices_or_returns import SURE_DAYS
from ..._support.words import first_few
from ...errors import InputError
from ..column_names import CRSP, EQUITY_SERIES, MONTH_FIRST, key, role
from ..sources.decoding import check_decoded
from ..sources.tables import LABELS, TEXT, Body, Table, stacked
from ..state import Level, Reading, option
from ..values.codes import LOOKS_LIKE_CODE
from ..values.dates import NO_DAY, ORDERS, likely_orders, possible_orders, readings, swapped_back
from ..values.kinds import look_like_returns
from ..values.numbers import distinct, is_positive, parse_numbers, parse_returns
from ..values.signatures import MOST_DAYS, MOST_FIELDS, find_lookalikes, find_quotes
from ..values.times import read_clocks
from .columns import code_pairs
from .completion import completed
from .header import Header
from .rows import check_rows, first_table
from .shapes import Layout, find_layout
from .split_dates import with_whole_codes

MERGED_SHARE = 0.6  # If more of a column's cells are blank, each label spans several rows.


@dataclass
class Records:
    """Values as an array of columns by rows, against which the other arrays broadcast."""

    name: str
    place: str  # "a.csv, row"
    rows: np.ndarray
    values: np.ndarray
    codes: list[str]
    which_code: np.ndarray
    days: dict[str, np.ndarray]  # date order -> the day of each distinct date
    clocks: np.ndarray | None  # the time of day of each distinct date
    which_day: np.ndarray
    example: str  # a date whose order matters, if any
    keys: set[str]  # the names in the header
    measure: str  # the name of the field that was read, or "" if the table names none
    is_wide: bool  # no column is named as a field, so each is taken as a stock
    sheet: str = ""  # set if the one code is the name of this sheet
    no_volume: np.ndarray | None = None
    factors: np.ndarray | None = None
    factor_name: str = ""
    code_pairs: Sequence[str] = ()  # pairs of columns that may together name a security

    @property
    def kind(self) -> str:
        """What the header calls the values: "prices", "returns", or "" if it does not say."""
        if key(self.measure) == "value":
            return ""
        return {"price": "prices", "return": "returns"}.get(role(self.measure), "")


def read_records(table: Table, reading: Reading) -> list[Records]:
    """The values of a table: one `Records` for each of its columns of dates."""
    table, header = completed(table, reading)
    table = with_whole_codes(table, header, reading)
    layout = find_layout(table, header, reading)
    columns = dict.fromkeys([*layout.values, *layout.activities, *layout.factors], TEXT)
    columns |= {j: LABELS for j in (*layout.dates, layout.code, layout.series) if j is not None}
    body = table.body(header.start, header.width, columns)
    cells = dict(zip(columns, body.columns, strict=True))
    stocks = defaultdict(list)
    for i, column in enumerate(layout.values):
        stocks[layout.dates[max(bisect(layout.dates, column) - 1, 0)]].append(i)
    return [
        _records(table, header, layout, body, cells, *group, reading) for group in stocks.items()
    ]


def settle_date_order(parts: list[Records], reading: Reading) -> list[np.ndarray]:
    """The distinct days of each part. One that leaves the order open follows the others."""
    settled = {
        order for part in parts if part.example and len(part.days) == 1 for order in part.days
    }
    settled = settled or _common_orders([part for part in parts if part.example])
    days = []
    for part in parts:
        orders = set(part.days)
        if part.example and len(orders) > 1:
            month_first = any(names <= part.keys for names in MONTH_FIRST)
            orders &= {"mdy"} if month_first and len(settled) != 1 else settled
            if len(orders) != 1:
                raise InputError(
                    f"{part.place} {part.rows[0]}: nothing settles whether the day or the month"
                    f" is first in {part.example!r}; give {option('date_order')} as dmy or mdy"
                )
        order = min(orders)
        if part.example:
            reading.guess("date_order", f"Read dates in the order {order}", [part.name])
        days.append(part.days[order])
    return days


def _common_orders(parts: list[Records]) -> set[str]:
    """The likely orders of those that suit all parts, for files that hold a day each."""
    orders = set(ORDERS).intersection(*(part.days for part in parts))
    if not parts or not orders:
        return set()
    days = {order: np.concatenate([part.days[order] for part in parts]) for order in orders}
    return likely_orders([], days)


def _records(
    table: Table,
    header: Header,
    layout: Layout,
    body: Body,
    cells: dict[int, Any],
    date: int,
    stocks: list[int],
    reading: Reading,
) -> Records:
    """The values that go with the dates in the column `date`; `stocks` counts among all values."""
    is_long = layout.code is not None
    columns = [layout.values[i] for i in stocks]
    texts, which_day = _labels(cells[date], fill=is_long)
    dated, days, example = _days(table, body.rows, texts, which_day, reading)
    keep = dated[which_day]
    ours = None if is_long else first_table(table, body, keep, texts, which_day, reading)
    if ours is not None:
        keep = keep & ours
    check_rows(table, header, body, keep, ours, {j: cells[j] for j in (date, *columns)}, reading)
    if layout.series is not None:
        keep = keep & _are_shares(cells[layout.series], table, reading)
    keeps_all = keep.all()
    kept = slice(None) if keeps_all else keep  # a slice copies nothing
    rows = body.rows[kept]
    if layout.code is None:
        codes, which_code = [layout.codes[i] for i in stocks], np.arange(len(stocks))[:, None]
    else:
        codes, which_code = _labels(cells[layout.code], fill=True)
        if not keeps_all:
            codes, which_code = _only_used(codes, which_code[kept])  # A footer is no code.
    shape = len(columns), len(rows)

    def column(of_each_stock: list[int]) -> Any:
        whole = stacked([cells[of_each_stock[i]] for i in stocks])
        return whole if keeps_all else whole.filter(np.tile(keep, len(stocks)))

    def place(position: int) -> str:
        i, row = divmod(position, len(rows))
        return table.at(rows[row]) + ("" if is_long else f", stock {codes[i]}")

    are_returns = role(layout.measure) == "return"
    how = reading.options.decimal, table.separator, place
    values = _parse(column(layout.values), how, shape, are_returns, reading)
    if "" in codes and (lost := (which_code == codes.index("")) & (abs(values[0]) > 0)).any():
        raise InputError(f"{table.at(rows[lost][0])} has a price but no stock code")
    check_decoded(table.name, codes)
    is_wide = not (layout.measure or is_long)
    if is_wide and len(codes) > 2:
        advice = f"name the closing price with {option('price_column')}"
        _refuse_quotes(table, values, codes, advice, reading)
    elif is_long and 2 < len(codes) <= MOST_FIELDS and not reading.options.code_column:
        advice = f"keep only the close's rows, or confirm the codes with {option('code_column')}"
        series = _by_code(values[0], which_code, which_day[kept])
        _refuse_quotes(table, series, codes, advice, reading)
    records = Records(
        table.name, f"{table.name}, {table.unit}", rows, values, codes, which_code,
        days, read_clocks(texts), which_day[kept], example, set(map(key, header.names)),
        layout.measure, is_wide,
        sheet=table.sheet if len(layout.codes) == 1 and layout.measure else "",
        code_pairs=() if layout.code is None else code_pairs(header, layout.code),
    )  # fmt: skip
    if records.keys & CRSP and _is_crsp_price(layout.measure):
        sentence = "Took negative CRSP prices as bid/ask midpoints"
        if (values < 0).any() and reading.guess("keep_values", sentence, [table.name]):
            records.values = np.abs(values)
    elif layout.activity and not reading.options.keep_suspended:
        activity = column(layout.activities)
        if layout.activity == "volume":
            records.no_volume = ~is_positive(activity).reshape(shape)
        else:  # a price of 0 is how other files mark a suspension
            suspended = _suspended(activity, layout.activity).reshape(shape)
            records.values = np.where(suspended, np.nan if are_returns else 0, values)
            if are_returns and suspended.any():
                reading.guess("keep_suspended", "Blanked the returns of suspensions", [table.name])
    if layout.factors:
        records.factors = parse_numbers(column(layout.factors), *how).reshape(shape)
        records.factor_name = layout.fields[layout.factors[0]]
    return records


def _parse(
    cells: Any, how: Any, shape: tuple[int, int], are_returns: bool, reading: Reading
) -> np.ndarray:
    """The cells as numbers. Percent signs and letters are allowed only among returns."""
    if reading.options.return_unit == "percent":  # Otherwise 1.5% would be divided by 100 twice.
        cells = pc.replace_substring(cells, "%", "")
    try:
        return parse_numbers(cells, *how).reshape(shape)
    except InputError:
        values = parse_returns(cells, *how).reshape(shape)
        if are_returns or reading.options.kind == "returns" or look_like_returns(values):
            return values
        raise


def _is_crsp_price(name: str) -> bool:
    is_price = role(name) == "price" and key(name) != "value"
    return is_price or bool(re.search("prc|bid|ask", key(name)))


def _by_code(values: np.ndarray, which_code: np.ndarray, which_day: np.ndarray) -> np.ndarray:
    """A long table's first days, with a row for each code."""
    early = which_day < MOST_DAYS
    series = np.full((which_code.max() + 1, MOST_DAYS), np.nan)
    series[which_code[early], which_day[early]] = values[early]
    return series[:, np.isfinite(series).any(axis=0)]


def _refuse_quotes(
    table: Table, values: np.ndarray, codes: list[str], advice: str, reading: Reading
) -> None:
    """Refuse series that are one stock's high, low and close, which would make a perfect module."""
    if not (found := find_quotes(values)):
        _note_lookalikes(values, codes, advice, reading)
        return
    low, enclosed, high = found
    names = [codes[j] for j in (high, low, *enclosed)]
    are_tickers = all(map(LOOKS_LIKE_CODE.fullmatch, names))
    if reading.options.keep_series or are_tickers or values.shape[1] < SURE_DAYS:
        reading.note(
            f"Some series move like the high, low and close of one stock; if they are, {advice}",
            names,
            Level.CAUTION,
        )
        return
    raise InputError(
        f"{table.name} seems to hold fields of one stock, not several stocks:"
        f" {names[1]} and {names[0]} enclose {first_few(names[2:])}, as a low and a high do."
        f" {advice[0].upper()}{advice[1:]}. If they are different stocks, give"
        f" {option('keep_series')}"
    )


def _note_lookalikes(values: np.ndarray, codes: list[str], advice: str, reading: Reading) -> None:
    """Warn of series that stay at one level, unless they have tickers, as stablecoins do."""
    words = [j for j, code in enumerate(codes[:MOST_FIELDS]) if not LOOKS_LIKE_CODE.fullmatch(code)]
    reading.note(
        "Some series stay at one level, as the bid, ask and close of one stock do; if they are"
        f" such fields, {advice}",
        [codes[words[j]] for j in find_lookalikes(values[words])],
        Level.CAUTION,
    )


def _are_shares(cells: Any, table: Table, reading: Reading) -> np.ndarray:
    texts, which = _labels(cells, fill=False)
    is_share = np.array([text in EQUITY_SERIES for text in texts], bool)
    sentence = f"Kept only the series of shares ({', '.join(sorted(EQUITY_SERIES))}), not bonds"
    if is_share.all() or not reading.guess("keep_series", sentence, [table.name]):
        return np.ones(len(which), bool)
    return is_share[which]


def _only_used(codes: list[str], which: np.ndarray) -> tuple[list[str], np.ndarray]:
    used = np.bincount(which, minlength=len(codes)) > 0
    return list(compress(codes, used)), (used.cumsum(dtype="i4") - 1)[which]


def _labels(cells: Any, *, fill: bool) -> tuple[list[str], np.ndarray]:
    """A column's distinct texts and which each row has. Merged cells are filled downwards."""
    spellings, which = distinct(cells)
    texts = list(map(str.strip, spellings.to_numpy(zero_copy_only=False)))
    if fill and "" in texts and (blank := which == texts.index("")).mean() > MERGED_SHARE:
        which = which[np.maximum.accumulate(np.where(blank, 0, np.arange(len(which))))]
    return texts, which


def _days(
    table: Table, rows: np.ndarray, texts: list[str], which: np.ndarray, reading: Reading
) -> tuple[np.ndarray, dict[str, np.ndarray], str]:
    """Which texts are dates, their days under each order still open, and a date that shows it."""
    dated, days = possible_orders(tuple(texts))
    example = "" if len(days) == 3 and (days["dmy"] == days["mdy"]).all() else texts[dated.argmax()]
    if order := reading.options.date_order:
        days = {order: np.array([readings(text)[ORDERS.index(order)] for text in texts], "i4")}
    elif example:
        days = {order: days[order] for order in sorted(likely_orders(texts, days))}
    order = min(days)
    if (wrong := dated & (days[order] == NO_DAY)).any():
        raise InputError(
            f"{table.at(rows[wrong[which]].min())}: {texts[wrong.argmax()]!r} is not a date in the"
            f" order {order}; check the column and {option('date_order')}"
        )
    if (repaired := swapped_back(days[order])) is not None and reading.guess(
        "keep_dates",
        "Swapped day and month back where the day is 12 or less. A spreadsheet had exchanged them,"
        " which scrambled the order of the rows",
        [table.name],
        Level.CAUTION,
    ):
        days = dict.fromkeys(days, repaired)
    return dated, days, example


def _suspended(cells: Any, activity: str) -> np.ndarray:
    spellings, which = distinct(cells)
    words = ("0", "0.0", "false") if activity == "trading" else ("1", "1.0", "true", "是")
    texts = [text.strip().lower() for text in spellings.to_pylist()]
    return np.array([t in words or t.startswith(("停牌", "susp")) for t in texts], bool)[which]
