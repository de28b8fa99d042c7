"""The sheets of a workbook as columns of text."""

import io
import zipfile
from dataclasses import dataclass
from typing import IO, Any

import numpy as np
import pyarrow as pa

from ...errors import InputError
from ..state import FailedDownload, Reading, option
from .paths import check_size
from .sheet_extents import check_extents

MAX_WORKBOOK_BYTES = 500_000_000  # A workbook is held in memory whole, unpacked.
BLANK_ROWS_KEPT = 60  # Of a run of blank rows, any more would only cost memory.


@dataclass
class Sheet:
    """A sheet with something in it."""

    name: str  # "" unless it tells the sheet from others
    rows: np.ndarray  # the number of each row, from 1
    columns: list[Any]


def read_sheets(name: str, stream: IO[bytes], reading: Reading) -> list[Sheet]:
    """The sheet that the option names, or else all that are not empty."""
    import python_calamine as calamine

    data = io.BytesIO(stream.read(MAX_WORKBOOK_BYTES + 1))
    size = data.getbuffer().nbytes
    if zipfile.is_zipfile(data):
        size = max(size, sum(member.file_size for member in zipfile.ZipFile(data).infolist()))
    check_size(name, size, MAX_WORKBOOK_BYTES, "bytes in a workbook when unpacked")
    check_extents(name, data)
    data.seek(0)
    wanted = reading.options.sheet
    try:
        book = calamine.CalamineWorkbook.from_filelike(data)
        titles = book.sheet_names
        if wanted in titles:
            titles = [wanted]
        elif wanted is not None:
            titles = [t for t in titles if t.strip().casefold() == str(wanted).strip().casefold()]
        if wanted is not None and not titles:
            raise InputError(
                f"{name} has no sheet {wanted!r}, only {book.sheet_names}; name one of them with"
                f" {option('sheet')}"
            )
        found = (_sheet(book, title) for title in titles)
        sheets = [sheet for sheet in found if sheet]
    except calamine.CalamineError as cause:
        raise InputError(f"{name} is not a workbook that can be read: {cause}") from None
    if not sheets:
        raise FailedDownload(f"{name} is empty")
    if len(sheets) == 1 and not (wanted and book.sheet_names[1:]):
        sheets[0].name = ""
    return sheets


def _sheet(book: Any, title: str) -> Sheet | None:
    sheet = book.get_sheet_by_name(title)
    grid = sheet.to_python(skip_empty_area=True)
    filled = np.array([row.count("") < len(row) for row in grid], bool)
    if not filled.any():
        return None
    top, left = sheet.start
    places = np.arange(len(grid))
    since_filled = places - np.maximum.accumulate(np.where(filled, places, 0))
    kept = np.flatnonzero(since_filled <= BLANK_ROWS_KEPT)
    above = min(top, BLANK_ROWS_KEPT)
    blank = pa.repeat("", above + len(kept))
    columns = [
        blank if cells.count("") == len(cells) else pa.array([""] * above + _texts(cells))
        for cells in zip(*(grid[i] for i in kept), strict=True)
    ]
    rows = np.concatenate([np.arange(above), top + kept]).astype(np.int32) + 1
    return Sheet(title, rows, [blank] * left + columns)


def _texts(cells: tuple[Any, ...]) -> list[str]:
    return [str(int(c) if type(c) is float and c.is_integer() else c) for c in cells]
