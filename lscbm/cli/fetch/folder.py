"""The folder of a download. Prices become CSV files only once every stock has been asked for."""

import json
from contextlib import suppress
from pathlib import Path
from textwrap import shorten
from typing import Any

from ..._support.files import is_taken, marked, move, write_file
from ..._support.spreadsheet import BYTE_ORDER_MARK, csv_text
from ...errors import InputError
from .worker import Rows

Manifest = dict[str, Any]

FORMAT, VERSION = "lscbm-fetch", 1
COLUMNS = ("date", "code", "close", "adjustflag", "tradestatus")
MANIFEST = "manifest.json"
STOCKS = "stocks.csv"
WAITING = "unfinished"
# `read_prices` refuses a folder that holds this file.
MARKER = "DOWNLOAD-UNFINISHED.csv"


def read_manifest(folder: Path, request: dict[str, Any]) -> Manifest | None:
    """The manifest of an earlier run of the same request, or None if the folder is unused."""
    path = folder / MANIFEST
    if not is_taken(path):
        if any(not entry.name.startswith(".") for entry in folder.glob("*")):
            raise InputError(f"{folder} holds other files; download into a new or empty folder")
        return None
    try:
        manifest = json.loads(path.read_text(encoding="utf-8"))
        if (manifest["format"], manifest["version"]) != (FORMAT, VERSION):
            raise ValueError(f"it is {manifest['format']} version {manifest['version']}")
        manifest.setdefault("codes", [])  # the whole market
        earlier = {key: manifest[key] for key in (*request, "complete", "stocks")}
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path} is not a {FORMAT} version {VERSION} manifest: {error}") from None
    if any(earlier[key] != value for key, value in request.items()):
        options = "--start {start} --end {end}".format(**earlier)
        if earlier["codes"]:
            options += f" --codes {shorten(' '.join(earlier['codes']), 200)}"
        elif request["codes"]:
            options += " for every stock"
        raise InputError(
            f"{folder} holds a download made with {options} "
            f"{'and' if earlier['adjusted'] else 'and without'} --adjusted. "
            "Repeat those options to continue it, or choose another --out"
        )
    return manifest


def begin(folder: Path, manifest: Manifest) -> None:
    """Record what is to be downloaded, and mark the folder as unfinished."""
    _write_manifest(folder, manifest | {"complete": False})
    if not is_taken(folder / MARKER):
        write_file(
            folder / MARKER, "This download is unfinished. Run the same lscbm fetch again.\n"
        )


def has_prices(folder: Path, code: str) -> bool:
    return is_taken(folder / WAITING / f"{code}.part") or is_taken(folder / f"{code}.csv")


def save_prices(folder: Path, code: str, rows: Rows) -> None:
    table = ([row[column] for column in COLUMNS] for row in rows)
    write_file(folder / WAITING / f"{code}.part", csv_text(COLUMNS, table))


def finish(folder: Path, manifest: Manifest) -> None:
    """Put the files in place. If this is interrupted, the marker stays and it can be run again."""
    move({part: folder / f"{part.stem}.csv" for part in sorted((folder / WAITING).glob("*.part"))})
    if not is_taken(folder / STOCKS):  # the user may have translated the names since the last run
        stocks = manifest["stocks"].items()
        table = ([code, stock["name"], stock["industry"]] for code, stock in stocks)
        write_file(folder / STOCKS, BYTE_ORDER_MARK + csv_text(("code", "name", "industry"), table))
    _write_manifest(folder, manifest | {"complete": True})
    (folder / MARKER).unlink(missing_ok=True)
    with suppress(OSError):  # absent, or the user has put something there
        (folder / WAITING).rmdir()


def _write_manifest(folder: Path, manifest: Manifest) -> None:
    labelled = {"format": FORMAT, "version": VERSION} | manifest
    text = json.dumps(labelled, ensure_ascii=False, indent=1) + "\n"
    write_file(folder / MANIFEST, text, marked("a download's", {MANIFEST: f'"{FORMAT}"'}))
