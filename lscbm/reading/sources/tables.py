"""Text files, workbooks and Parquet files, all as grids of text."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ...errors import InputError
from ..state import FailedDownload, NotPrices, Reading, option
from .decoding import UNKNOWN, guess_encoding
from .graph_formats import graph_format
from .parallel import in_threads
from .paths import MAX_BYTES, MAX_CELLS, Source, check_size
from .workbooks import read_sheets

HEAD_ROWS = 60  # The header must be among this many first rows.
CHUNK = 1 << 24  # No more characters are parsed at a time, and no line may be longer.
TEXT = pa.string()
LABELS = pa.dictionary(pa.int32(), TEXT)  # This type suits dates and codes, which repeat.

OTHER_FORMATS = {
    r"\s*<\?xml": "XML",
    r"\s*<(!doctype|!--|html|head|body|table|meta|div|script|style)\b": "an HTML page",
    r'\s*(\{\s*["}]|\[\s*[\[{\]])': "JSON",
    r"%PDF": "a PDF document",
    r"version https://git-lfs": "a Git LFS pointer",
    r"(?s).*\x00": "binary data of an unknown kind",
}
IN_PLACE_OF_DATA = ("XML", "an HTML page", "JSON", "a Git LFS pointer")


class GraphFile(NotPrices):
    """The file is in a format for graphs, so it holds no table."""

    def __init__(self, name: str, form: str, encoding: str) -> None:
        super().__init__(f"{name} holds a network ({form}), not a table of prices")
        self.form, self.encoding = form, encoding


@dataclass
class Body:
    """Chosen columns of a table, as Arrow arrays of `TEXT` or `LABELS`."""

    rows: np.ndarray  # the number of each row, as an editor shows it
    columns: list[Any]
    uneven: dict[int, int] = field(default_factory=dict)  # row number -> its odd count of cells


@dataclass
class Table:
    """A grid of text whose first rows are at hand, and whose columns are read on request."""

    name: str
    head: list[list[str]]
    body: Callable[[int, int, dict[int, Any]], Body]  # (first row, cells in a row, column types)
    separator: str = ""
    sheet: str = ""  # set if the workbook has several
    unit: str = "row"

    def at(self, row: int) -> str:
        """A place, for a message."""
        return f"{self.name}, {self.unit} {row}"


def open_tables(source: Source, reading: Reading) -> list[Table]:
    """The tables in a file, whose format is told from its content, not its name."""
    with source.open() as (stream, _):
        sample = stream.read(1 << 16)
        stream.seek(0)
        if sample.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            return _sheets(source.name, stream, reading)
        if sample.startswith(b"PAR1"):
            return [_parquet(source)]
        encoding = reading.options.encoding or guess_encoding(sample)
        text = io.TextIOWrapper(stream, encoding, "replace")
        lines = list(islice(iter(partial(_line, source.name, text), ""), HEAD_ROWS))
    if encoding == UNKNOWN:
        reading.guess(
            "encoding", "Read only the ASCII text, as the encoding is unknown", [source.name]
        )
    elif not encoding.startswith("utf"):
        reading.guess("encoding", f"Decoded as {encoding}", [source.name])
    return [_text(source, lines, encoding, reading)]


def transposed(table: Table, start: int) -> Table:
    """The table from row `start` on, with its rows as columns."""
    width = max(map(len, table.head[start:]))
    body = table.body(start, width, dict.fromkeys(range(width), TEXT))
    if body.uneven and max(body.uneven.values()) > width:
        raise InputError(f"{table.at(max(body.uneven, key=body.uneven.__getitem__))} is too long")
    count = len(body.rows)
    order = np.argsort(body.rows)[:, None] + count * np.arange(width)
    cells = stacked(body.columns).take(order.ravel()).combine_chunks()
    columns = [cells.slice(width * row, width) for row in range(count)]
    return _in_memory(table.name, columns, np.arange(width, dtype=np.int32) + 1, unit="column")


def stacked(columns: Sequence[Any]) -> Any:
    """Columns end to end."""
    chunks = [part for column in columns for part in column.chunks]
    return pa.chunked_array(chunks, columns[0].type if columns else TEXT)


def filled_rows(table: Table, start: int, width: int, columns: list[int]) -> Body:
    """Trimmed columns in the file's order, without blank rows and comments."""
    body = table.body(start, width, dict.fromkeys(columns, TEXT))
    first, second = (pc.utf8_trim_whitespace(column) for column in body.columns[:2])
    blank = pc.and_(pc.equal(first, ""), pc.equal(second, ""))
    keep = np.flatnonzero(~pc.or_(blank, pc.match_substring_regex(first, "^[#%]")).to_numpy())
    keep = keep[np.argsort(body.rows[keep])]
    for row in body.rows[keep][np.isin(body.rows[keep], list(body.uneven))][:1]:
        raise InputError(f"{table.at(row)} has {body.uneven[row]} cells, not {width}")
    return Body(body.rows[keep], [pc.utf8_trim_whitespace(c.take(keep)) for c in body.columns])


def _line(name: str, text: IO[str]) -> str:
    try:
        line = text.readline(CHUNK)
    except UnicodeError as cause:
        raise InputError(f"{name}: {cause}; check {option('encoding')}") from None
    check_size(name, len(line), CHUNK - 1, "characters in one line")
    return line.lstrip("\ufeff")


def _text(source: Source, lines: list[str], encoding: str, reading: Reading) -> Table:
    opening = "".join(lines)[:2000]
    if not opening.replace("\0", "").strip():  # a download may leave only its reserved space
        raise FailedDownload(f"{source.name} is empty")
    if form := graph_format(lines):
        raise GraphFile(source.name, form, encoding)
    for pattern, kind in OTHER_FORMATS.items():
        if re.match(pattern, opening, re.I):
            error = FailedDownload if kind in IN_PLACE_OF_DATA else InputError
            raise error(f"{source.name} is {kind}, not a table; export it as CSV or xlsx")
    separator = reading.separator or _separator(lines)
    if separator == " ":
        lines = [_single_spaced(line) for line in lines]
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    head, offsets = [], [0]
    try:
        for row in reader:
            row = row[0].split("\t") if len(row) == 1 else row  # tabs in the header alone
            head.append(list(map(str.strip, row)))
            offsets.append(reader.line_num)
    except csv.Error as cause:
        raise InputError(f"{source.name}, row {len(head) + 1}: {cause}") from None

    def body(start: int, width: int, columns: dict[int, Any]) -> Body:
        def parse(piece: tuple[str, bool]) -> tuple[Body, bool]:
            chunk, is_open = piece
            chunk = _single_spaced(chunk) if separator == " " else chunk
            part = _parse(source.name, chunk, separator, width, columns)
            return part, is_open and len(part.rows) < chunk.count("\n")

        parts, row = [], offsets[start] + 1
        size = min(CHUNK, 2**20 + 2048 * width)  # small pieces reuse memory; wide ones cost more
        for part, unclosed in in_threads(parse, _chunks(source, encoding, offsets[start], size)):
            uneven = {row + number: count for number, count in part.uneven.items()}
            parts.append(Body(row + part.rows, part.columns, uneven))
            row += len(part.rows)
            if unclosed:
                raise InputError(f"{source.name}, row {row - 1} or earlier: a quote is not closed")
            check_size(source.name, row * len(columns), 2 * MAX_CELLS, "cells to read")
        if len(parts) == 1:
            return parts[0]
        return Body(
            np.concatenate([np.empty(0, np.int32), *(part.rows for part in parts)]),
            [stacked([part.columns[j] for part in parts]) for j in range(len(columns))],
            {row: count for part in parts for row, count in part.uneven.items()},
        )

    return Table(source.name, head, body, separator)


def _separator(lines: list[str]) -> str:
    """The first of tab, ; | and comma that most lines have, so that decimal commas do not win."""
    text = "\n".join(line[:2000].strip() for line in lines if not line.startswith("#"))
    if '"' in text:
        text = re.sub(r'(?<![^\s,;|])"(?:[^"]|"")*+"(?![^\s,;|])', "x", text)  # quoted cells
    text = text.replace(",\t", ",").replace("\t,", ",")  # tabs that make Excel keep zeros
    # A ; does too.
    text = re.sub(r"(?m)(^|,);(?=[\w.]+(,|$))", r"\1", text) if ";" in text else text
    rows = [row for row in text.split("\n") if row]
    counts = {mark: sum(mark in row for row in rows) for mark in "\t;|,"}
    most = max(counts.values())
    if 4 * most < len(rows) and 2 * sum(" " in row for row in rows) > len(rows):
        return " "
    return next(mark for mark, count in counts.items() if count > 0.6 * most or mark == ",")


def _single_spaced(text: str) -> str:
    return re.sub(r"[ \t]+", " ", text).replace(" \n", "\n").replace("\n ", "\n").strip(" ")


def _chunks(source: Source, encoding: str, skip: int, size: int) -> Iterator[tuple[str, bool]]:
    """The text after `skip` lines, in pieces that end with a row, and if a quote is left open."""
    with source.open() as (stream, raw):
        text = io.TextIOWrapper(stream, encoding, "replace")
        for _ in range(skip):
            text.readline()
        while chunk := text.read(size) + _line(source.name, text):
            inside = '"' in chunk and chunk.count('"') % 2
            for _ in range(HEAD_ROWS):  # a quoted cell may hold line breaks
                if inside:
                    chunk += (line := _line(source.name, text))
                    inside ^= line.count('"') % 2
            check_size(source.name, stream.tell(), MAX_BYTES, "bytes when unpacked")
            source.progress(raw.tell())
            yield chunk.rstrip("\x1a"), bool(inside)  # \x1a is the DOS end-of-file mark


def _parse(name: str, text: str, separator: str, width: int, columns: dict[int, Any]) -> Body:
    """Arrow parses the regular rows; others, such as footers, go last. Rows count from 0."""
    odd: dict[int, str] = {}

    def set_aside(row: Any) -> str:
        odd[row.number - 1] = row.text
        return "skip"

    data, wanted = text.encode() or b"\n", [str(j) for j in columns]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(data),
            pyarrow.csv.ReadOptions(
                column_names=[str(j) for j in range(width)],
                block_size=len(data) + 1,
                use_threads=False,  # With threads, Arrow does not number the rows.
            ),
            pyarrow.csv.ParseOptions(
                delimiter=separator, ignore_empty_lines=False, invalid_row_handler=set_aside
            ),
            pyarrow.csv.ConvertOptions(
                check_utf8=False,
                column_types=dict(zip(wanted, columns.values(), strict=True)),
                include_columns=wanted,
            ),
        )
        extra = [next(csv.reader([row], delimiter=separator), []) for row in odd.values()]
    except (pa.ArrowInvalid, csv.Error) as cause:
        raise InputError(
            f"{name} has a quote that is not closed, or a broken row: {cause}"
        ) from None
    rows = np.arange(len(table) + len(odd), dtype=np.int32)
    if not odd:
        return Body(rows, table.columns)
    numbers = np.array(list(odd), dtype=np.int32)
    tails = ([row[j] if j < len(row) else "" for row in extra] for j in columns)
    return Body(
        np.concatenate([np.delete(rows, numbers), numbers]),
        [
            pa.chunked_array([*a.chunks, pa.array(b, a.type)])
            for a, b in zip(table.columns, tails, strict=True)
        ],
        {
            number: len(row)
            for number, row in zip(odd, extra, strict=True)
            if len(row) < width or "".join(row[width:]).strip()
        },
    )


def _in_memory(name: str, columns: list[Any], rows: np.ndarray, **details: str) -> Table:
    tops = (column[:HEAD_ROWS].to_pylist() for column in columns)
    head = [[cell.strip() for cell in row] for row in zip(*tops, strict=True)]

    def body(start: int, width: int, chosen: dict[int, Any]) -> Body:
        return Body(rows[start:], [pa.chunked_array([columns[j][start:]]) for j in chosen])

    return Table(name, head, body, **details)


def _sheets(name: str, stream: IO[bytes], reading: Reading) -> list[Table]:
    sheets = read_sheets(name, stream, reading)
    return [
        _in_memory(
            f"{name} [{sheet.name}]" if sheets[1:] else name,
            sheet.columns,
            sheet.rows,
            sheet=sheet.name,
        )
        for sheet in sheets
    ]


def _parquet(source: Source) -> Table:
    import pyarrow.parquet

    def read(pick: Callable[[Any], Any]) -> Any:
        with source.open() as (stream, _):
            try:
                return pick(pyarrow.parquet.ParquetFile(stream, pre_buffer=False))
            except pa.ArrowException as cause:
                raise InputError(f"{source.name} is not a sound Parquet file: {cause}") from None

    def top(file: Any) -> tuple[list[str], list[list[str]]]:
        meta, schema = file.metadata, file.schema_arrow
        size = sum(meta.row_group(i).total_byte_size for i in range(meta.num_row_groups))
        check_size(source.name, size, MAX_BYTES, "bytes when unpacked")
        check_size(source.name, meta.num_rows, MAX_CELLS // 2, "rows")
        index = (schema.pandas_metadata or {}).get("index_columns", [])
        names = sorted(schema.names, key=lambda name: name not in index)  # pandas puts it last
        batch = next(file.iter_batches(HEAD_ROWS), schema.empty_table())
        cells = (_as_text(batch[name]).to_pylist() for name in names)
        return names, [list(row) for row in zip(*cells, strict=True)]

    def body(start: int, width: int, columns: dict[int, Any]) -> Body:
        def pick(file: Any) -> list[Any]:
            check_size(source.name, file.metadata.num_rows * len(columns), 2 * MAX_CELLS, "cells")
            table = file.read([names[j] for j in columns], use_threads=False)
            texts = [_as_text(table[names[j]]).chunks for j in columns]
            return [
                pa.chunked_array([pa.array([header[j]]), *text])[start:]
                for j, text in zip(columns, texts, strict=True)
            ]

        cells = read(pick)
        return Body(np.arange(len(cells[0]), dtype=np.int32) + start, cells)

    names, rows = read(top)
    header = ["" if name.startswith("__index_level_") else name for name in names]
    return Table(source.name, [header, *rows], body)


def _as_text(column: Any) -> Any:
    if pa.types.is_timestamp(column.type):
        local = pc.local_timestamp(column) if column.type.tz else column
        days = local.cast(pa.date32())
        has_times = pc.any(pc.not_equal(days.cast(local.type), local)).as_py()
        column = column if has_times else days
    if pa.types.is_nested(column.type):
        return pa.chunked_array([pa.repeat("", len(column))])
    return pc.fill_null(column.cast(pa.string()), "")
