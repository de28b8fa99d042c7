"""CSV in which text stays text, however a spreadsheet splits the lines."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

BYTE_ORDER_MARK = "\ufeff"  # without it, Excel does not read UTF-8

# Quoting is no protection: a spreadsheet that splits on semicolons, as in much of Europe, sees
# our quotes in the middle of a cell and ignores them. So a cell may start after any separator.
CELL_START = r"(?:^|(?<=[,;|\t\r\n]))"
FORMULA = r"""[\s"]*[=+\-@＝＋－＠]"""
BEFORE_FORMULA = re.compile(f"{CELL_START}(?={FORMULA})")


def as_text(value: Any) -> Any:
    """Put an apostrophe wherever a formula could start in a string. Numbers stay as they are.

    >>> as_text("x;=1+1;y"), as_text("A-share"), as_text(-0.5)
    ("x;'=1+1;y", 'A-share', -0.5)
    """
    return BEFORE_FORMULA.sub("'", value) if isinstance(value, str) else value


def csv_text(header: Sequence[Any], rows: Iterable[Iterable[Any]], line_end: str = "\n") -> str:
    """A table as CSV. None and NaN become empty cells."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator=line_end)
    for row in (header, *rows):
        writer.writerow(None if _is_nan(value) else as_text(value) for value in row)
    return text.getvalue()


def write_csv(path: Path, header: Sequence[Any], rows: Iterable[Iterable[Any]]) -> None:
    """Write a table for Excel into the scratch folder of `files.staged`."""
    path.write_bytes((BYTE_ORDER_MARK + csv_text(header, rows, "\r\n")).encode())


def _is_nan(value: Any) -> bool:
    return isinstance(value, float) and value != value
