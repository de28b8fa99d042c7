"""Recognising the shape of a table.

Each shape has a recogniser, which gives a `Layout`, or None if the table is not of that shape.
They are tried in the order of `SHAPES`, and a new shape goes there. Tables whose days run across
have been turned before, in `completion`.
"""

import re
from dataclasses import dataclass, field, replace

from ..._support.words import first_few
from ...errors import InputError
from ..column_names import FIELDS, best, is_adjusted, key, names_edges, role
from ..sources.tables import Table
from ..state import NotPrices, Reading, option
from ..values.codes import LISTING, LOOKS_LIKE_CODE, code_in_path
from ..values.numbers import is_fraction
from .columns import (
    code_column,
    companions,
    lone_column,
    needs_factor,
    price_columns,
    series_column,
    value_columns,
)
from .header import Header
from .side_by_side import filled, stock_columns

ACTIVITIES = ("trading", "paused", "volume")  # These may show a suspension; the surest is first.
MANY_TICKERS = 20  # Among this many tickers, even HIGH and LOW are stocks.
SEVERAL_TICKERS = 8  # Among this many tickers, CLOSE or PRICE is a stock.


class NoPriceColumn(NotPrices):
    """The table has dates and codes. It is a list of stocks, or its prices have an unknown name."""


@dataclass
class Layout:
    """Where the prices or returns are. A long table has a `code` column; any other has `codes`."""

    dates: list[int]  # each serves the columns of values to its right
    values: list[int]
    fields: list[str]  # what each column measures; blanks if every column is a stock
    owners: list[str]  # whose figures each column holds; blanks unless stocks stand side by side
    codes: list[str] = field(default_factory=list)  # one for each column of values
    code: int | None = None
    series: int | None = None  # tells shares from bonds
    activity: str = ""  # one of `ACTIVITIES`
    activities: list[int] = field(default_factory=list)  # one for each column of values
    factors: list[int] = field(default_factory=list)  # the same, for adjustment factors

    @property
    def measure(self) -> str:
        """The name of the field that is read, or "" for a wide table."""
        return self.fields[self.values[0]]


def find_layout(table: Table, header: Header, reading: Reading) -> Layout:
    """The layout that the first fitting recogniser gives, with the columns that qualify it."""
    is_told = reading.options.code_column or reading.options.price_column
    if not is_told and _is_dated_edge_list(header):
        raise NotPrices(
            f"{table.name} is a list of edges, not of prices; if it does hold prices, give"
            f" {option('code_column')} and {option('price_column')}"
        )
    layout = next(filter(None, (recognise(table, header, reading) for recognise in SHAPES)))
    _note_measure(table, layout, reading)
    for activity in ACTIVITIES:
        if found := companions(layout.fields, layout.owners, layout.values, activity):
            layout.activity, layout.activities = activity, found
            break
    factors = companions(layout.fields, layout.owners, layout.values, "factor")
    if factors and needs_factor(layout.fields, layout.measure, reading):
        layout.factors = factors
    return layout


def long_table(table: Table, header: Header, reading: Reading) -> Layout | None:
    """A row for each stock and day: ``date, code, close``."""
    if (code := code_column(table, header, reading)) is None:
        return None
    names = header.names
    values = [j for j in value_columns(names, header, reading) if j != code]
    values = values or lone_column(table, header, code, reading)
    if not values:
        has_fields = any(role(name) in FIELDS for name in names)
        has_fractions = any(is_fraction(cell) for row in header.data for cell in row)
        error = InputError if has_fields or has_fractions else NoPriceColumn
        raise error(_lacks_values(table, names, reading))
    if values[1:]:
        raise InputError(
            f"{table.name} has several price columns, {first_few(names[j] for j in values)};"
            f" name one with {option('price_column')}"
        )
    nobody = [""] * header.width
    return Layout([header.date], values, names, nobody, code=code, series=series_column(header))


def one_stock(table: Table, header: Header, reading: Reading) -> Layout | None:
    """The fields of a stock that a title or the file names: ``Date, Open, Close``."""
    fields = _row_of_fields(header, reading)
    if fields is None or len(values := value_columns(fields, header, reading)) != 1:
        return None
    code = _code_in_title(header, values[0]) or code_in_path(table.name, table.sheet, reading)
    return Layout([header.date], values, fields, [""] * header.width, [code])


def fields_and_codes(table: Table, header: Header, reading: Reading) -> Layout | None:
    """Several fields for each of several stocks, under a row of fields and a row of codes."""
    if (fields := _row_of_fields(header, reading)) is None:
        return None
    return _side_by_side(table, header, fields, reading)


def joined_names(table: Table, header: Header, reading: Reading) -> Layout | None:
    """Several fields for each stock, under names that give both: ``AAPL.Open, AAPL.Close``."""
    pairs = [_field_and_code(name, reading) for name in header.rows[-1]]
    fields = [name for name, _ in pairs]
    if 2 * sum(map(bool, fields)) <= max(len(_names_beside_date(header)), 2):
        return None
    codes = ["code" if j == header.date else code for j, (_, code) in enumerate(pairs)]
    return _side_by_side(table, replace(header, rows=[*header.rows, codes]), fields, reading)


def wide_table(table: Table, header: Header, reading: Reading) -> Layout:
    """A column for each stock: ``date, 000001, 000002``. Any other table is taken as this."""
    if reading.options.price_column:
        raise InputError(_lacks_values(table, header.rows[-1], reading))
    return _side_by_side(table, header, [""] * header.width, reading)


SHAPES = (long_table, one_stock, fields_and_codes, joined_names, wide_table)


def _side_by_side(table: Table, header: Header, fields: list[str], reading: Reading) -> Layout:
    candidates = value_columns(fields, header, reading)
    if any(fields) and not candidates:
        raise InputError(_lacks_values(table, fields, reading))
    dates, values, owners = stock_columns(table, header, fields, candidates, reading)
    return Layout(dates, values, fields, owners, [owners[j] for j in values])


def _is_dated_edge_list(header: Header) -> bool:
    """Whether the names are those of edges, and the nodes' columns hold no prices."""
    if (names := next(filter(names_edges, header.rows), None)) is None:
        return False
    ends = best(names, "source") + best(names, "target")
    ends = ends or [j for j, name in enumerate(names) if name and not role(name)]
    return not any(is_fraction(cell) for j in ends for cell in header.column(j))


def _names_beside_date(header: Header) -> list[str]:
    return [name for j, name in enumerate(header.names) if name and j != header.date]


def _row_of_fields(header: Header, reading: Reading) -> list[str] | None:
    """What each column measures, if the header's names are fields and not stocks."""
    if not _names_are_fields(header, reading):
        return None
    position = max(i for i, row in enumerate(header.rows) if row is header.names)
    below = header.rows[position + 1 :]
    spread = filled(["" if j == header.date else name for j, name in enumerate(header.names)])
    return [
        spread[j] if any(row[j] for row in below) else own for j, own in enumerate(header.names)
    ]


def _names_are_fields(header: Header, reading: Reading) -> bool:
    names = _names_beside_date(header)
    known = [name for name in names if role(name) in FIELDS]
    unknown = [name for name in names if not role(name)]
    are_many_known = len(known) > 1 and 3 * len(known) > len(names)
    if reading.options.price_column is not None:
        return bool(value_columns(header.names, header, reading)) or are_many_known
    has_price = bool(known) and bool(price_columns(header.names, header))
    if _are_tickers(header, known, unknown, has_price):
        return False
    has_only_returns = bool(best(known, "return")) and len(unknown) < len(known)
    return has_price or has_only_returns or are_many_known


def _are_tickers(header: Header, known: list[str], unknown: list[str], has_price: bool) -> bool:
    """Whether names such as LOW, OPEN and CLOSE are stocks, to judge by the names beside them."""
    is_lower = not has_price and all(name.islower() for name in known + unknown)
    known, unknown = ([n.upper() if is_lower else n for n in names] for names in (known, unknown))
    if not all(re.fullmatch("[A-Z]{1,5}", name) for name in known):
        return False
    tickers = sum(bool(LOOKS_LIKE_CODE.fullmatch(name)) for name in unknown)
    if "HIGH" in known and "LOW" in known:
        return tickers >= MANY_TICKERS
    if any(len(name) == 5 for name in known):  # CLOSE, PRICE or VALUE
        has_several = tickers >= max(SEVERAL_TICKERS, 3 * len(known))
        return tickers > len(known) and (has_several or _is_list_of_tickers(header))
    if has_price or is_lower or "ASK" in known:
        return tickers >= max(len(known), 2)
    return tickers >= 1


def _is_list_of_tickers(header: Header) -> bool:
    """Whether capitals mark names as tickers: the date's name has none, or they are sorted."""
    names = _names_beside_date(header)
    if not all(map(LOOKS_LIKE_CODE.fullmatch, names)):
        return False
    date_name = header.names[header.date]
    return date_name != date_name.upper() or (len(names) > 4 and names == sorted(names))


def _field_and_code(name: str, reading: Reading) -> tuple[str, str]:
    """Split AAPL.Close, Adj Close_AAPL or ('Close', 'AAPL'), taking the longest known field."""
    if name.isalnum() or LISTING.fullmatch(name):
        return "", ""
    name = re.sub(r"^\('(.*)', '(.*)'\)$", r"\1|\2", name)
    cuts = [(name[: m.start()], name[m.end() :]) for m in re.finditer(r"[ ._|:-]+", name)]
    pairs = [
        (part, code)
        for part, code in cuts + [cut[::-1] for cut in cuts]
        if code and (role(part) in FIELDS or part == reading.options.price_column)
    ]
    return max(pairs, key=lambda pair: len(pair[0]), default=("", ""))


def _code_in_title(header: Header, price: int) -> str | None:
    for row in header.rows:
        code = row[price] or row[1] or row[0]
        is_labelled = "code" in (role(row[0]), role(row[header.date]))
        is_code = is_labelled and role(code) not in ("price", "return", "code")
        if is_code or code.endswith(" Equity") or LISTING.fullmatch(code):
            return code
    return None


def _lacks_values(table: Table, names: list[str], reading: Reading) -> str:
    wanted = "of returns" if reading.options.kind == "returns" else "of closing prices"
    return (
        f"{table.name} has no column {reading.options.price_column or wanted} among"
        f" {first_few(filter(None, names), 12)}; name one with {option('price_column')}"
    )


def _note_measure(table: Table, layout: Layout, reading: Reading) -> None:
    name = layout.measure
    if not name and layout.code is None:
        reading.note("Took each column as one stock", [table.name])
        return
    if role(name) == "return":
        what = "returns"
    elif role(name) == "price" and key(name) != "value":
        what = "adjusted prices" if is_adjusted(name) else "prices"
    else:
        what = "the values"
    reading.guess("price_column", f"Took {what} from the column {name!r}", [table.name])
