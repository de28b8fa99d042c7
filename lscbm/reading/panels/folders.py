"""Reading many files as one source, and which of them it can do without."""

import re
from collections import defaultdict
from contextlib import ExitStack
from typing import Any

import numpy as np

from ..._support.progress import progress_bar
from ..._support.words import first_few
from ...errors import InputError
from ..layouts.header import NoDates
from ..layouts.records import Records, read_records
from ..layouts.shapes import NoPriceColumn
from ..sources.paths import Source, gather
from ..sources.tables import Table, open_tables
from ..state import FailedDownload, Level, NotPrices, Reading
from ..values.codes import code_in_name, normalise
from ..values.dates import NO_DAY
from ..values.numbers import is_fraction
from .stock_table import stock_header

UNFINISHED = "DOWNLOAD-UNFINISHED.csv"  # how `lscbm fetch` marks a folder that lacks stocks
STOCK_NAME = re.compile(r"[A-Z]{1,5}([.-][A-Z]+)?|\D{0,3}\d{6}(\.\w+)?")
REFUSAL = re.compile(r"error|not found|no data|limit\b|too many|denied|forbidden|unauthor", re.I)
LONGEST_MESSAGE = 5  # A server says why it sends no data in at most this many rows.


def read_files(source: Any, reading: Reading) -> tuple[list[Records], list[str]]:
    """The values in all files, and the files on disk that had any."""
    parts: list[Records] = []
    files: list[str] = []
    failed: list[str] = []
    with ExitStack() as stack:
        sources = gather(source, reading, stack)
        total, done = sum(file.size for file in sources), 0
        bar = progress_bar(None, "Reading", total=total, unit="B", unit_scale=True)
        stack.enter_context(bar)

        def progress(position: int) -> None:
            bar.update(done + position - bar.n)

        for file in sources:
            file.progress = progress
            try:
                if found := _read_file(file, reading):
                    parts += found
                    files.append(str(file.path))
            except FailedDownload:
                if len(sources) == 1:
                    raise
                failed.append(file.name)
            progress(file.size)
            done += file.size
    _note_failed(failed, reading)
    if not parts:
        skipped = " ".join(note for note in reading.notes() if note.startswith("Skipped"))
        where = first_few(map(str, source)) if isinstance(source, list) else source
        raise InputError(f"found no table of prices in {where}. {skipped}".strip())
    _name_after_workbooks(parts, reading)
    return _of_one_kind(parts, reading), list(dict.fromkeys(files))


def _read_file(file: Source, reading: Reading) -> list[Records]:
    if file.name.endswith(UNFINISHED):
        raise InputError(f"the download in {file.path.parent} is unfinished; run lscbm fetch again")
    try:
        tables = open_tables(file, reading)
    except NotPrices:
        if not file.listed:
            raise
        reading.note("Skipped, as holding no dated prices", [file.name], Level.REPAIR)
        return []
    parts = []
    for table in tables:
        try:
            parts += read_records(table, reading)
        except (NotPrices, NoDates) as error:
            if not (file.is_alone or table.sheet) and _is_refusal(table, reading):
                raise FailedDownload(str(error)) from None
            if isinstance(error, NoDates):
                raise
            _skip(file, table, error, reading)
    return parts


def _is_refusal(table: Table, reading: Reading) -> bool:
    """Whether a file without prices holds only a server's few words, or a header."""
    has_figures = any(is_fraction(cell) for row in table.head for cell in row)
    if len(table.head) > LONGEST_MESSAGE or has_figures:
        return False
    text = " ".join(cell for row in table.head for cell in row)
    return bool(REFUSAL.search(text) or _is_named_after_stock(table, reading))


def _is_named_after_stock(table: Table, reading: Reading) -> bool:
    return bool(STOCK_NAME.fullmatch(code_in_name(table.name, reading)))


def _skip(file: Source, table: Table, error: NotPrices, reading: Reading) -> None:
    """Pass over a table without prices, unless it was asked for or is named after a stock."""
    if not table.sheet and (not file.listed or _is_named_after_stock(table, reading)):
        raise error
    is_list = stock_header(table)
    sentence = "Skipped, as a list of stocks" if is_list else "Skipped, as holding no dated prices"
    level = Level.NOTE if is_list else Level.REPAIR
    if isinstance(error, NoPriceColumn):
        reading.guess("price_column", sentence, [table.name], level)
    else:
        reading.note(sentence, [table.name], level)


def _note_failed(names: list[str], reading: Reading) -> None:
    """Name every failed download, since each must be repeated."""
    if not names:
        return
    reading.note(
        f"Skipped {len(names):,} failed downloads (empty, or a server's message)",
        [", ".join(names)],
        Level.CAUTION,
    )
    codes = filter(STOCK_NAME.fullmatch, (code_in_name(name, reading) for name in names))
    spelt = normalise(list(codes), set(), Reading(reading.options))
    reading.dropped |= dict.fromkeys(spelt.values(), "a failed download")


def _name_after_workbooks(parts: list[Records], reading: Reading) -> None:
    """Take codes from workbooks' names where all call their sheet alike, such as Price Data."""
    by_sheet = defaultdict(list)
    for part in parts:
        if part.sheet and part.codes == [code_in_name(part.sheet, reading)]:
            by_sheet[part.sheet].append(part)
    for sheet, namesakes in by_sheet.items():
        days = np.concatenate([np.unique(part.days[min(part.days)]) for part in namesakes])
        days = days[days != NO_DAY]
        files = [code_in_name(part.name.removesuffix(f" [{sheet}]"), reading) for part in namesakes]
        are_same_days = 3 * len(np.unique(days)) < 2 * len(days)
        if are_same_days and len(set(files)) > 1 and not STOCK_NAME.fullmatch(sheet):
            for part, code in zip(namesakes, files, strict=True):
                part.codes = [code]


def _of_one_kind(parts: list[Records], reading: Reading) -> list[Records]:
    """Of files of prices and files of returns, those of the kind that is wanted."""
    wants_returns = reading.options.kind == "returns"
    wanted = [part for part in parts if (part.kind == "returns") == wants_returns]
    if not wanted:
        return parts
    others = [part.name for part in parts if (part.kind == "returns") != wants_returns]
    reading.guess(
        "kind",
        f"Skipped, as having no column of {'returns' if wants_returns else 'prices'}",
        others,
        Level.CAUTION,
    )
    return wanted
