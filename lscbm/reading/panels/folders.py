"""Reading many files as one source, and which of them it can do without."""

import re
from collections import defaultdict
from contextlib import ExitStack
from typing import Any

import numpy as np

from ..._support.progress import progress_bar
from ...errors import InputError
from ..layouts.header import NoDates
from ..layouts.records import Records, read_records
from ..sources.paths import Source, gather
from ..sources.tables import Table, open_tables
from ..state import Context, FailedDownload, Level, NotPrices, some
from ..values.codes import code_in_name, normalise
from ..values.dates import NO_DAY
from ..values.numbers import is_fraction
from .stock_table import stock_header

UNFINISHED = "DOWNLOAD-UNFINISHED.csv"  # how `lscbm fetch` marks a folder that lacks stocks
STOCK_NAME = re.compile(r"[A-Z]{1,5}([.-][A-Z]+)?|\D{0,3}\d{6}(\.\w+)?")
REFUSAL = re.compile(r"error|not found|no data|limit\b|too many|denied|forbidden|unauthor", re.I)
LONGEST_MESSAGE = 5  # rows, in which a server says why it sends no data


def read_files(source: Any, context: Context) -> tuple[list[Records], list[str]]:
    """The values in all files, and the files on disk that had any."""
    parts: list[Records] = []
    files: list[str] = []
    failed: list[str] = []
    with ExitStack() as stack:
        sources = gather(source, context, stack)
        total, done = sum(file.size for file in sources), 0
        bar = progress_bar(None, "Reading", total=total, unit="B", unit_scale=True)
        stack.enter_context(bar)

        def progress(position: int) -> None:
            bar.update(done + position - bar.n)

        for file in sources:
            file.progress = progress
            try:
                if found := _read_file(file, context):
                    parts += found
                    files.append(str(file.path))
            except FailedDownload:
                if len(sources) == 1:
                    raise
                failed.append(file.name)
            progress(file.size)
            done += file.size
    _note_failed(failed, context)
    if not parts:
        skipped = " ".join(note for note in context.notes() if note.startswith("Skipped"))
        where = some(map(str, source)) if isinstance(source, list) else source
        raise InputError(f"found no table of prices in {where}. {skipped}".strip())
    _name_after_workbooks(parts, context)
    return _of_one_kind(parts, context), list(dict.fromkeys(files))


def _read_file(file: Source, context: Context) -> list[Records]:
    if file.name.endswith(UNFINISHED):
        raise InputError(f"the download in {file.path.parent} is unfinished; run lscbm fetch again")
    try:
        tables = open_tables(file, context)
    except NotPrices:
        if not file.listed:
            raise
        context.note("Skipped, as holding no dated prices", [file.name], Level.REPAIR)
        return []
    parts = []
    for table in tables:
        try:
            parts += read_records(table, context)
        except (NotPrices, NoDates) as error:
            if not (file.is_alone or table.sheet) and _is_refusal(table, context):
                raise FailedDownload(str(error)) from None
            if isinstance(error, NoDates):
                raise
            _skip(file, table, error, context)
    return parts


def _is_refusal(table: Table, context: Context) -> bool:
    """Whether a file without prices holds only a server's few words, or a header."""
    has_figures = any(is_fraction(cell) for row in table.head for cell in row)
    if len(table.head) > LONGEST_MESSAGE or has_figures:
        return False
    text = " ".join(cell for row in table.head for cell in row)
    return bool(REFUSAL.search(text) or _is_named_after_stock(table, context))


def _is_named_after_stock(table: Table, context: Context) -> bool:
    return bool(STOCK_NAME.fullmatch(code_in_name(table.name, context)))


def _skip(file: Source, table: Table, error: NotPrices, context: Context) -> None:
    """Pass over a table without prices, unless it was asked for or is named after a stock."""
    if not table.sheet and (not file.listed or _is_named_after_stock(table, context)):
        raise error
    if stock_header(table):
        context.note("Skipped, as a list of stocks", [table.name])
    else:
        context.note("Skipped, as holding no dated prices", [table.name], Level.REPAIR)


def _note_failed(names: list[str], context: Context) -> None:
    """List every one, since each must be downloaded again."""
    if not names:
        return
    context.note(
        f"Skipped {len(names):,} failed downloads (empty, or a server's message)",
        [", ".join(names)],
        Level.CAUTION,
    )
    codes = filter(STOCK_NAME.fullmatch, (code_in_name(name, context) for name in names))
    spelt = normalise(list(codes), set(), Context(context.options))
    context.dropped |= dict.fromkeys(spelt.values(), "a failed download")


def _name_after_workbooks(parts: list[Records], context: Context) -> None:
    """A sheet's name, such as Price Data, is no code if many workbooks have it for the same day."""
    by_sheet = defaultdict(list)
    for part in parts:
        if part.sheet and part.codes == [code_in_name(part.sheet, context)]:
            by_sheet[part.sheet].append(part)
    for sheet, namesakes in by_sheet.items():
        days = np.concatenate([np.unique(part.days[min(part.days)]) for part in namesakes])
        days = days[days != NO_DAY]
        files = [code_in_name(part.name.removesuffix(f" [{sheet}]"), context) for part in namesakes]
        are_same_days = 3 * len(np.unique(days)) < 2 * len(days)
        if are_same_days and len(set(files)) > 1 and not STOCK_NAME.fullmatch(sheet):
            for part, code in zip(namesakes, files, strict=True):
                part.codes = [code]


def _of_one_kind(parts: list[Records], context: Context) -> list[Records]:
    """Of files of prices and files of returns, those of the kind that is wanted."""
    wants_returns = context.options.kind == "returns"
    wanted = [part for part in parts if part.are_returns == wants_returns]
    if not wanted:
        return parts
    others = [part.name for part in parts if part.are_returns != wants_returns]
    context.note(
        f"Skipped, as having no column of {'returns' if wants_returns else 'prices'}",
        others,
        Level.CAUTION,
    )
    return wanted
