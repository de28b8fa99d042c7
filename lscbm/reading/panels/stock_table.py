"""The optional table of stock names and industries."""

from contextlib import ExitStack
from pathlib import Path

import pandas as pd

from ..._support.words import first_few
from ...errors import InputError
from ...options.reading import ReadingOptions
from ..column_names import best, key
from ..sources.decoding import check_decoded
from ..sources.paths import gather
from ..sources.tables import TEXT, Table, open_tables
from ..state import Reading
from ..values.codes import LOOKS_LIKE_CODE, normalise


def read_stock_table(
    path: str | Path, *, keep_codes: bool = False, encoding: str | None = None
) -> pd.DataFrame:
    """Read a table of stocks: index ``code``, text columns ``name`` and ``industry``.

    Codes are spelt as `read_prices` spells them. What the file does not give is "". Of several
    rows for one code, the last entry counts, as in a list of name changes.
    """
    reading = Reading(ReadingOptions(keep_codes=keep_codes, encoding=encoding))
    with ExitStack() as stack:
        for file in gather(path, reading, stack):
            for table in open_tables(file, reading):
                if header := stock_header(table):
                    stocks = _stocks(table, *header, reading)
                    stocks.attrs["files"] = [str(file.path)]
                    return stocks
    raise InputError(f"{path} needs a header with a column 'code', and 'name' or 'industry'")


def stock_header(table: Table) -> tuple[int, dict[str, int]] | None:
    """If the table lists stocks, the row of its header and the columns of code, name, industry."""
    for i, row in enumerate(table.head):
        found = {role: j[0] for role in ("code", "name", "industry") if (j := best(row, role))}
        if "code" in found and len(found) > 1:
            return i, found
    return None


def _stocks(table: Table, header: int, found: dict[str, int], reading: Reading) -> pd.DataFrame:
    names = table.head[header]
    body = table.body(header + 1, len(names), dict.fromkeys(found.values(), TEXT))
    if long := [table.at(row) for row, count in body.uneven.items() if count > len(names)]:
        raise InputError(f"{first_few(long)}: too many cells; a name with a comma needs quotes")
    cells = ([cell.strip() for cell in column.to_pylist()] for column in body.columns)
    stocks = pd.DataFrame(dict(zip(found, cells, strict=True)), index=body.rows, dtype=str)
    check_decoded(table.name, stocks.to_numpy().ravel())
    stocks = stocks.sort_index().replace("", None).dropna(subset="code")
    is_bare = stocks.iloc[:, 1:].isna().all(axis=1)  # a footer, unless it is a code
    stocks = stocks[~is_bare | stocks["code"].str.fullmatch(LOOKS_LIKE_CODE.pattern)]
    codes = stocks["code"].map(normalise(stocks["code"], set(map(key, names)), reading))
    stocks = stocks.groupby(codes).last().reindex(columns=["name", "industry"])
    return stocks.astype(object).fillna("").astype(str)
