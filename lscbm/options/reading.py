"""The options that choose the data and override the reader's guesses."""

from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from .declare import Options, option

DATA = "data"
GUESSES = "reading, where a guess is wrong or impossible"
SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}


def _check_separator(name: str, given: Any) -> None:
    is_character = isinstance(given, str) and len(SEPARATOR_NAMES.get(given, given).encode()) == 1
    if not is_character or given in '"\r\n':
        raise InputError(f"{name} must be one character, tab or space, not {given!r}")


def _check_encoding(name: str, given: Any) -> None:
    try:
        "a".encode(given)
    except (LookupError, TypeError):
        raise InputError(f"unknown {name} {given!r}") from None


@dataclass(frozen=True, kw_only=True)
class ReadingOptions(Options):
    """What to read from the files. None means guess."""

    kind: str | None = option(
        None,
        "what the files hold (default: told from their shape and values)",
        DATA,
        choices=("prices", "returns", "matrix", "edges"),
    )
    start: Any = option(None, "the first day to use, as 2024-01-31", DATA, metavar="DATE")
    end: Any = option(None, "the last day to use", DATA, metavar="DATE")
    exclude: tuple[str, ...] = option(
        (), "leave out codes that start with this; may be repeated", DATA, metavar="PREFIX"
    )

    price_column: str | None = option(
        None,
        "the column of prices or returns (default: adjusted close, else close)",
        GUESSES,
        metavar="NAME",
    )
    date_column: str | None = option(None, "the column of dates", GUESSES, metavar="NAME")
    code_column: str | None = option(
        None, "the column of stock codes, or two such as gvkey,iid", GUESSES, metavar="NAME"
    )
    date_order: str | None = option(
        None, "how to read 03/04/2021", GUESSES, choices=("dmy", "mdy", "ymd")
    )
    decimal: str | None = option(
        None, "the decimal mark: . or ,", GUESSES, choices=(".", ","), metavar="MARK"
    )
    separator: str | None = option(
        None,
        "the character between columns, or tab or space",
        GUESSES,
        metavar="CHAR",
        check=_check_separator,
    )
    encoding: str | None = option(
        None, "such as gb18030, big5 or cp1252", GUESSES, metavar="NAME", check=_check_encoding
    )
    sheet: str | None = option(None, "the one sheet to read of a workbook", GUESSES, metavar="NAME")
    return_unit: str | None = option(
        None,
        "how returns write a gain of 2%: 0.02, 2, 200 or 1.02",
        GUESSES,
        choices=("fraction", "percent", "bp", "gross"),
    )
    keep_codes: bool = option(False, "leave stock codes as they are written", GUESSES)
    keep_suspended: bool = option(False, "keep the prices of days without trading", GUESSES)
    common_days: bool = option(False, "use only the days on which every stock traded", GUESSES)
    keep_unadjusted: bool = option(False, "do not apply the file's adjustment factors", GUESSES)
    keep_filled: bool = option(False, "keep long runs of one price or of zero returns", GUESSES)
    keep_values: bool = option(
        False, "leave markers such as -99.99, signs and weights as they are written", GUESSES
    )
    keep_dates: bool = option(False, "leave dates as they are written", GUESSES)
    keep_series: bool = option(False, "keep series that seem to be no stock's prices", GUESSES)
    keep_thin_days: bool = option(False, "keep days on which few stocks have a price", GUESSES)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.return_unit and self.kind not in (None, "returns"):
            raise InputError(f"return_unit (--return-unit) is for returns, and kind is {self.kind}")
