"""The result as CSV and JSON, and the rule for which files a report may replace."""

import json
from pathlib import Path
from typing import Any

from .._support.files import Replaceable, marked
from .._support.spreadsheet import write_csv

FORMAT_VERSION = 1
FORMAT = f"lscbm report, format {FORMAT_VERSION}"
MIME_TYPE = "application/vnd.lscbm.report+json"
COLUMNS = ["code", "code_as_text", "faction", "name", "industry", "in_every_largest"]
HEADER = [*COLUMNS, "format_version", "frequency"]  # new columns go last, so that none moves
MARKS: dict[str, str | tuple[str, ...]] = {  # what shows that a file is an earlier report's
    "members.csv": (",".join(HEADER) + "\n", ",".join([*COLUMNS, "format_version\n"])),
    "members.json": f'"format": "{FORMAT}"',
    "report.html": f'<meta name="generator" content="{FORMAT}">',
    "report.ipynb": f'"written_by": "{FORMAT}"',
}


def write_members(result: dict[str, Any], folder: Path) -> None:
    """Write members.json and members.csv."""
    text = json.dumps(result, ensure_ascii=False, indent=1)
    (folder / "members.json").write_text(text + "\n", encoding="utf-8")
    # Excel reads 000001 as 1 unless something precedes it.
    stocks = (
        stock | {"code_as_text": f"'{stock['code']}", "format_version": FORMAT_VERSION}
        for stock in result["stocks"]
    )
    write_csv(folder / "members.csv", HEADER, ([row[name] for name in HEADER] for row in stocks))


def earlier_report(*names: str) -> Replaceable:
    """These files may be replaced if a report wrote them."""
    return marked("an earlier report's", {name: MARKS[name] for name in names})
