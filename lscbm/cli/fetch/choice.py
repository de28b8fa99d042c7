"""The stocks that the user chose: by code, by the start of a code, or listed in a file."""

import re
import warnings
from collections.abc import Iterable, Sequence

from ..._support.files import resolve
from ...errors import DataWarning, InputError

CODE = re.compile(r"(?:(s[hz])\.?)?([0-9]{1,6})(\*?)(?:\.(s[hzs]))?", re.IGNORECASE)
SEPARATORS = re.compile(r"[\s,;，]+")


def read_choice(entries: Iterable[str]) -> list[str]:
    """The chosen codes in a standard spelling, so that a second run can compare its own with them.

    >>> read_choice(["600519.SS,SZ000001", "688*"])
    ['688*', 'sh.600519', 'sz.000001']
    """
    words = [word for entry in entries for word in SEPARATORS.split(_contents(entry)) if word]
    if not words:
        raise InputError("--codes names no stock")
    return sorted({_spelling(word) for word in words})


def chosen(codes: Iterable[str], choice: Sequence[str]) -> set[str]:
    """Those of the service's `codes` that the choice names. It warns of entries that name none."""
    codes = list(codes)
    named = {entry: [code for code in codes if _names(entry, code)] for entry in choice}
    if missing := [entry for entry in choice if not named[entry]]:
        message = (
            f"baostock lists no stock for {', '.join(missing)} in this period."
            " It has Shanghai and Shenzhen A shares only"
        )
        if len(missing) == len(choice):
            raise InputError(message)
        warnings.warn(message, DataWarning, stacklevel=2)
    return {code for found in named.values() for code in found}


def _contents(entry: str) -> str:
    """The text of the file that the entry names, or else the entry itself."""
    if all(CODE.fullmatch(word) for word in SEPARATORS.split(entry) if word):
        return entry
    if not resolve(entry).is_file():
        return entry
    try:
        return resolve(entry).read_text(encoding="utf-8-sig")
    except UnicodeError:
        raise InputError(f"{entry} is not a list of codes in UTF-8 text") from None


def _spelling(word: str) -> str:
    match = CODE.fullmatch(word)
    # A short number alone is refused: 1 could be a spreadsheet's 000001, or the start of a code.
    if not match or (len(match[2]) == 6) == bool(match[3]):
        raise InputError(
            f"--codes takes codes of six digits (600519), their starts (688*), or a text file"
            f" that holds only those; {word!r} is none of these"
        )
    exchange = (match[1] or match[4] or "").lower().replace("ss", "sh")
    return f"{exchange}.{match[2]}{match[3]}".lstrip(".")


def _names(entry: str, code: str) -> bool:
    start = entry.rstrip("*")
    return code.startswith(start) or code.partition(".")[2].startswith(start)
