"""How far the sheets of a workbook reach, found without loading them.

The library that reads workbooks holds the whole rectangle up to a sheet's last cell, so one stray
cell far away costs gigabytes. Each format is scanned just enough to foresee that.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from ...errors import InputError

MAX_EMPTY_CELLS = 10_000_000  # Each takes 32 bytes, and some formats hold it twice.
LEAST_FILLED = 0.05  # Even a ragged table fills this share of its rectangle.

REFERENCE = re.compile(rb"""\sr=["']([A-Z]{0,3})(\d{1,9})""")
XLS_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00.{4}(.{4}).{2}(.{2})\x00\x00", re.S)
XLSB_ROW, XLSB_VALUES = 0, range(2, 12)  # types of record
ODS_REPEATS = re.compile(rb'number-(rows|columns)-repeated="(\d{1,9})"')


@dataclass
class Extent:
    """The last row and column that hold a value, counted from 1, and about how many values."""

    rows: int = 0
    columns: int = 0
    values: int = 0

    def add(self, row: int, column: int, values: int = 1) -> None:
        self.rows, self.columns = max(self.rows, row), max(self.columns, column)
        self.values += values

    @property
    def waste(self) -> int:
        """The empty cells, if there are far more of them than a table has."""
        area = self.rows * self.columns
        return area - self.values if self.values < LEAST_FILLED * area else 0


def check_extents(name: str, data: io.BytesIO) -> None:
    """Refuse a workbook whose sheets are vast and nearly empty."""
    extents = list(_zipped_extents(data) if zipfile.is_zipfile(data) else _xls(data.getvalue()))
    if sum(extent.waste for extent in extents) > MAX_EMPTY_CELLS:
        worst = max(extents, key=lambda extent: extent.waste)
        raise InputError(
            f"{name} has a stray cell far from its table: a sheet reaches to column"
            f" {_letters(worst.columns)} and row {worst.rows:,}, and is nearly empty. Delete what"
            " lies outside the table (Ctrl+End goes there), or copy the table to a new workbook"
        )


def _zipped_extents(data: io.BytesIO) -> Iterator[Extent]:
    archive = zipfile.ZipFile(data)
    for member in archive.namelist():
        path = member.lower()
        if path == "content.xml":
            yield from _ods(archive.open(member))
        elif "sheet" in path and path.endswith(".xml"):
            yield _xlsx(archive.open(member))
        elif "worksheets/" in path and path.endswith(".bin"):
            yield _xlsb(archive.read(member))


def _pieces(stream: IO[bytes], end: bytes) -> Iterator[bytes]:
    """The XML between one `end` and the next."""
    rest = b""
    with stream:
        while chunk := stream.read(max(1 << 22, len(rest))):
            *pieces, rest = (rest + chunk).split(end)
            yield from pieces


def _xlsx(stream: IO[bytes]) -> Extent:
    """Only the last value of each row is looked at. Cells that are merely formatted have none."""
    extent, row = Extent(), 0
    for xml in _pieces(stream, b"row>"):
        if not (values := (xml.count(b"v>") + xml.count(b"is>")) // 2):
            continue
        last = max(xml.rfind(b"v>"), xml.rfind(b"is>"))
        # The reference is optional: without it, cells and rows simply follow each other.
        reference = REFERENCE.match(xml, max(xml.rfind(b" r=", 0, last), 0))
        row = int(reference[2]) if reference else row + 1
        extent.add(row, _number(reference[1]) if reference and reference[1] else values, values)
    return extent


def _ods(stream: IO[bytes]) -> Iterator[Extent]:
    """Runs of equal rows and cells are written once, with a count."""
    extent, row = Extent(), 0
    for xml in _pieces(stream, b"</table:table-row>"):
        if b"</table:table>" in xml:
            yield extent
            extent, row, xml = Extent(), 0, xml.rpartition(b"</table:table>")[2]
        repeats = [int(count) for what, count in ODS_REPEATS.findall(xml) if what == b"rows"]
        row += xml.count(b"<table:table-row") - len(repeats) + sum(repeats)
        if (last := xml.rfind(b"office:value-type")) >= 0:
            cells = xml[xml.rfind(b"<table:table-row") : xml.find(b">", last)]
            repeats = [int(count) for what, count in ODS_REPEATS.findall(cells) if what != b"rows"]
            count = cells.count(b"<table:table-cell") + cells.count(b"<table:covered-table-cell")
            extent.add(row, count - len(repeats) + sum(repeats), cells.count(b"office:value-type"))
    yield extent


def _xlsb(data: bytes) -> Extent:
    """A record is a type and a size, each in groups of seven bits, and then its content."""
    extent, row, at = Extent(), 0, 0
    try:
        while at < len(data):
            kind, at = _varint(data, at)
            size, at = _varint(data, at)
            if kind == XLSB_ROW:
                (row,) = struct.unpack_from("<I", data, at)
            elif kind in XLSB_VALUES:
                extent.add(row + 1, struct.unpack_from("<I", data, at)[0] + 1)
            at += size
    except (IndexError, struct.error):
        pass  # damage, which the library reports
    return extent


def _varint(data: bytes, at: int) -> tuple[int, int]:
    number = 0
    for shift in (0, 7, 14, 21):
        number |= (data[at] & 0x7F) << shift
        at += 1
        if data[at - 1] < 0x80:
            break
    return number, at


def _xls(data: bytes) -> Iterator[Extent]:
    """Each sheet declares its size in one record, and a value takes six bytes at least."""
    found = list(XLS_DIMENSIONS.finditer(data))
    ends = [match.start() for match in found[1:]] + [len(data)]
    for match, end in zip(found, ends, strict=False):
        rows, columns = (int.from_bytes(number, "little") for number in match.groups())
        if rows <= 65_536 and columns <= 256:  # Otherwise the bytes matched by chance.
            yield Extent(rows, columns, (end - match.start()) // 6)


def _number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(65 + (column - 1) % 26) if column else ""
