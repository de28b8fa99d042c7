"""Repeating a random trial over a grid: in parallel, reproducibly, and with a checkpoint."""

import json
import time
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from .._support.arguments import check_count
from .._support.files import is_taken, resolve_file, write_file
from .._support.progress import progress_bar
from ..errors import InputError

CHECKPOINT_FORMAT = 1

Row = dict[str, Any]
Trial = Callable[..., Row]


def repeat(
    trial: Trial,
    grid: Iterable[Row],
    *,
    trials: int = 100,
    seed: int = 0,
    jobs: int | None = None,
    checkpoint: str | Path | None = None,
) -> pd.DataFrame:
    """Call ``trial(rng, **setting)`` `trials` times for each setting, and make a row of each call.

    A call's random numbers depend only on `seed`, its setting and its trial number, so neither
    the workers nor the rest of the grid can change its row. `jobs` is joblib's ``n_jobs``.
    Rows are added to the file `checkpoint` as they finish, and the same call resumes from it.

    Examples
    --------
    >>> def throw(rng, dice):
    ...     return {"total": rng.integers(1, 7, dice).sum()}
    >>> repeat(throw, [{"dice": 2}, {"dice": 3}], trials=2).columns.tolist()
    ['dice', 'trial', 'total']
    """
    check_count("trials", trials, least=1)
    check_count("seed", seed, least=0)
    check_jobs(jobs)
    settings = json.loads(_json(list(grid)))
    if not settings:
        raise InputError("the grid has no settings")
    if not all(isinstance(setting, dict) for setting in settings):
        raise InputError("the grid must be a list of dicts, such as [{'n': 10}, {'n': 20}]")
    tasks = [(setting, number) for setting in settings for number in range(trials)]
    name = getattr(trial, "__name__", repr(trial))
    header = {"trial": name, "grid": settings, "trials": int(trials), "seed": int(seed)}
    with _open_checkpoint(checkpoint, header) as (rows, record):
        calls = (delayed(_row)(trial, seed, *task) for task in tasks[len(rows) :])
        finished = Parallel(n_jobs=jobs, return_as="generator")(calls)
        for line in progress_bar(finished, name, total=len(tasks), initial=len(rows), unit="trial"):
            record(line)
            rows.append(json.loads(line))
    return pd.DataFrame(rows)


def repeat_until(
    trial: Trial, deadline: float, *, trials: int, seed: int, jobs: int | None, label: str | None
) -> list[Row]:
    """Repeat ``trial(rng)``, seeded as in `repeat`, and stop at the first that ends too late.

    `deadline` is a `time.time`, which unlike other clocks means the same on every worker. Slow
    trials tend to have other results than quick ones, so keeping whichever happened to finish
    would bias the sample. Only an unbroken run from the first trial is kept. With a `label`, a
    progress bar shows.
    """
    numbers = takewhile(lambda _: time.time() < deadline, range(trials))
    calls = (delayed(_row_before_deadline)(trial, seed, number, deadline) for number in numbers)
    finished = Parallel(n_jobs=jobs, return_as="generator")(calls)
    lines = list(progress_bar(finished, label, total=trials, unit="draw") if label else finished)
    return [json.loads(line) for line in takewhile(bool, lines)]


def check_jobs(jobs: int | None) -> None:
    """Require a number of workers, or -1 for one a core, or None for joblib's setting."""
    if jobs not in (None, -1):
        check_count("jobs", jobs, least=1)


def _row_before_deadline(trial: Trial, seed: int, number: int, deadline: float) -> str:
    """A row as JSON, or no text if it is not finished by the deadline."""
    line = _row(trial, seed, {}, number) if time.time() < deadline else ""
    return line if time.time() < deadline else ""


def _row(trial: Trial, seed: int, setting: Row, number: int) -> str:
    """One row as JSON, so that a row is the same whether it is fresh or from a checkpoint."""
    key = zlib.crc32(_json(sorted(setting.items())).encode())
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(key, number)))
    row, result = {**setting, "trial": number}, trial(rng, **setting)
    if not isinstance(result, dict) or row.keys() & result.keys():
        raise InputError(f"a trial must return a dict of new columns, not {result!r}")
    return _json(row | result)


def _json(value: Any) -> str:
    """Unlike `plain_data.plain`, this keeps NaN and refuses arrays, as a table of numbers needs."""

    def python_value(item: Any) -> Any:
        if not isinstance(item, np.generic):
            raise InputError(f"settings and results must be numbers or text, not {type(item)}")
        return item.item()

    return json.dumps(value, default=python_value)


@contextmanager
def _open_checkpoint(
    path: str | Path | None, header: Row
) -> Iterator[tuple[list[Row], Callable[[str], object]]]:
    """Give the rows that a checkpoint holds, and a function that adds one to it."""
    if path is None:
        yield [], lambda line: None
        return
    path, header = resolve_file(path), {"checkpoint_format": CHECKPOINT_FORMAT, **header}
    if not is_taken(path):
        write_file(path, f"{_json(header)}\n")
    try:
        *lines, partial = path.read_bytes().split(b"\n")  # an interruption can cut the last line
        found, *rows = (dict(json.loads(line)) for line in lines)
    except (OSError, TypeError, ValueError):
        raise InputError(f"{path} is not a readable checkpoint; name another file") from None
    if different := [key for key in header if found.get(key) != header[key]]:
        raise InputError(
            f"{path} is not a checkpoint of this run (it differs in {', '.join(different)});"
            " name another file, or delete it to start again"
        )
    expected = [(setting, n) for setting in header["grid"] for n in range(header["trials"])]
    if len(rows) > len(expected) or any(
        row | setting | {"trial": number} != row
        for row, (setting, number) in zip(rows, expected, strict=False)
    ):
        raise InputError(f"the rows of {path} are out of order; did two runs share it? Delete it")
    with path.open("ab", buffering=0) as file:
        file.truncate(path.stat().st_size - len(partial))
        yield rows, lambda line: file.write(f"{line}\n".encode())
