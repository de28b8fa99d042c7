"""Numbers in their many spellings, a column at a time."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from ..state import option

MISSING = (
    r"(?i)^(|[-–—.?/]+|n[./]?a\.?|n\.?[dv]\.?|k\.a\.|nan|nat|null|none|nil|<na>|\\n"
    r"|#.*|\$\$er.*|停牌)$"  # the errors of Excel, Bloomberg and Datastream; "suspended"
)
NO_RETURN = r"^\.?[A-Z]$"  # CRSP and SAS say with a letter why a return is missing
BRACKETED = r"^\((.*)\)$"  # negative, as accountants write it
DECORATION = "[$€£¥￥₩₹元円원'’\"= \t\u00a0\u202f\u2009]|(?i:us\\$|hk\\$|usd|eur|gbp|chf|cny|rmb)"
# The whole number, for each decimal mark. Indian digit groups have two digits.
FORMS = {
    mark: rf"^[-+]?((\d+|[1-9]\d{{0,2}}([{group}]\d{{2,3}})*[{group}]\d{{3}})([{mark}]\d*)?"
    rf"|[{mark}]\d+)([eE][-+]?\d+)?$"
    for mark, group in (".,", ",.")
}


def is_number(text: str) -> bool:
    """Whether a cell is a number with either decimal mark."""
    if text.replace(".", "", 1).isdecimal():
        return True
    text = re.sub(DECORATION, "", text)
    return any(re.match(form, text) for form in FORMS.values())


def is_fraction(text: str) -> bool:
    """Whether a cell is a number with a fractional part, which no stock code is."""
    return bool(re.search(r"\d[.,]\d*[1-9]", text)) and is_number(text)


def is_percentage(text: str) -> bool:
    """Whether a cell is a number with a percent sign."""
    text = re.sub(BRACKETED, r"-\1", text)
    return text.endswith("%") and is_number(text[:-1].replace("−", "-"))


def parse_returns(
    cells: Any, decimal: str | None, separator: str, place: Callable[[int], str]
) -> np.ndarray:
    """As `parse_percentages`, with letters as missing."""
    cells = pc.utf8_trim_whitespace(cells)
    cells = pc.if_else(pc.match_substring_regex(cells, NO_RETURN), "", cells)
    return parse_percentages(cells, decimal, separator, place)


def parse_percentages(
    cells: Any, decimal: str | None, separator: str, place: Callable[[int], str]
) -> np.ndarray:
    """As `parse_numbers` for trimmed cells, with 1.5% as 0.015."""
    if pc.any(pc.ends_with(cells, "%)")).as_py():
        cells = pc.replace_substring_regex(cells, BRACKETED, r"-\1")
    is_percent = pc.ends_with(cells, "%").to_numpy()
    if not is_percent.any():
        return parse_numbers(cells, decimal, separator, place)
    values = parse_numbers(pc.utf8_rtrim(cells, "% "), decimal, separator, place)
    return np.where(is_percent, values / 100, values)


def parse_numbers(
    cells: Any, decimal: str | None, separator: str, place: Callable[[int], str]
) -> np.ndarray:
    """Text as floats, NaN where missing. `place` describes a position, for errors."""
    if decimal == "." or (decimal is None and separator != ";"):
        with suppress(pa.ArrowInvalid):  # plain numbers need no patterns
            empty = pc.equal(cells, "")
            present = pc.if_else(empty, None, cells) if pc.any(empty).as_py() else cells
            present[:1000].cast(pa.float64())  # failing on every cell would be slow
            values = present.cast(pa.float64()).to_numpy()
            if not np.isinf(values).any():
                return values
    spellings, which = distinct(cells)

    def first(chosen: np.ndarray) -> str:
        position = int(np.argmax(chosen[which]))
        return f"{place(position)}: {cells[position].as_py()!r}"

    missing = _match(pc.utf8_trim_whitespace(spellings), MISSING)
    text = pc.replace_substring(pc.replace_substring_regex(spellings, DECORATION, ""), "−", "-")
    text = pc.replace_substring_regex(text, BRACKETED, r"-\1")
    missing |= _match(text, "^-?$")
    gaps = _match(spellings, r"\d \d\d?($|\D)|[eE]\+?\d{3}")  # two numbers, or an overflow
    fits = {mark: _match(text, form) & ~gaps for mark, form in FORMS.items()}
    if decimal is None:
        decimal = "," if fits[","].sum() > fits["."].sum() else "."
        if (fits["."] == fits[","]).all():  # only such numbers as 987, 1,234 and 1.234
            commas, dots = _match(text, ","), _match(text, r"\.")
            whole = (fits["."] & ~commas & ~dots).any()
            if separator == ";" and not whole and not (commas.any() and dots.any()):
                decimal = "," if commas.any() else "."
            elif (unclear := fits["."] & (commas | (dots & (separator == ";")))).any():
                raise InputError(
                    f"{first(unclear)} may have a decimal mark or a thousands mark; say which"
                    f" character is the decimal mark with {option('decimal')}"
                )
    if (wrong := ~fits[decimal] & ~missing).any():
        raise InputError(f"{first(wrong)} is not a number with the decimal mark {decimal!r}")
    text = pc.replace_substring(text, "," if decimal == "." else ".", "")
    text = pc.if_else(missing, None, pc.replace_substring(text, ",", "."))
    return text.cast(pa.float64()).to_numpy(zero_copy_only=False)[which]


def is_positive(cells: Any) -> np.ndarray:
    """Whether each count is above zero, however it is spelt: 1200, 1,200 or 1.2K."""
    digits = pc.ascii_ltrim(cells, "0., \t'\"")
    return pc.and_(pc.greater_equal(digits, "1"), pc.less(digits, ":")).to_numpy()


def distinct(cells: Any) -> tuple[Any, np.ndarray]:
    """The different texts in a column, and for each cell which of them it is."""
    encoded = cells.dictionary_encode().combine_chunks()
    return encoded.dictionary, encoded.indices.to_numpy()


def _match(cells: Any, pattern: str) -> np.ndarray:
    return pc.match_substring_regex(cells, pattern).to_numpy(zero_copy_only=False)
