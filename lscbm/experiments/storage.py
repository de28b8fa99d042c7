"""A study's table as a file: CSV, under a line that gives its format and says it is simulated."""

import argparse
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from .._support.files import check_replaceable, marked, resolve_folder, write_file
from .._support.spreadsheet import csv_text
from ..errors import InputError

TABLE_FORMAT = 1


def read_table(name: str, folder: Path) -> pd.DataFrame:
    """The table that `write_table` put into `folder`."""
    with (folder / f"{name}.csv").open(encoding="utf-8") as file:
        if file.readline() != _first_line(name):
            raise InputError(f"{file.name} is not a table of {name} in format {TABLE_FORMAT}")
        return pd.read_csv(file)


def write_table(name: str, folder: str | Path, run: Callable[..., pd.DataFrame]) -> None:
    """Write ``run(checkpoint=path)`` into `folder`, resuming a run that was interrupted."""
    folder = resolve_folder(folder)
    path, checkpoint = folder / f"{name}.csv", folder / f"{name}.checkpoint"
    earlier = marked(f"a table of {name}", {path.name: _first_line(name)})
    check_replaceable(folder, earlier)
    table = run(checkpoint=checkpoint)
    rows = table.itertuples(index=False)
    write_file(path, _first_line(name) + csv_text(list(table), rows), earlier)
    checkpoint.unlink()


def table_command(program: str, description: str | None) -> argparse.ArgumentParser:
    """The flags of a command that writes such tables."""
    parser = argparse.ArgumentParser(prog=program, description=description)
    parser.add_argument("--out", required=True, help="the folder to write into")
    parser.add_argument("--jobs", type=int, help="worker processes; -1 for one a core")
    return parser


@contextmanager
def plain_exits(parser: argparse.ArgumentParser) -> Iterator[None]:
    """End that command with a message and no traceback, on bad input and on Ctrl-C."""
    try:
        yield
    except (InputError, OSError) as error:
        parser.exit(2, f"error: {error}\n")
    except KeyboardInterrupt:
        parser.exit(130, "Interrupted. The same command resumes.\n")


def _first_line(name: str) -> str:
    return f"# {json.dumps({'table_format': TABLE_FORMAT, 'study': name, 'data': 'simulated'})}\n"
