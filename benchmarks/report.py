"""`lscbm report` on 20 stocks beside release 1.1.0, and its limit of time on China 2024."""

import io
import os
import subprocess
import sys
import tarfile
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from lscbm import datasets

from .tables import Row

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "3149f3d"  # the commit of 1.1.0
REPEATS = 3
TOTAL_TIME_LIMIT = 20


def rows(data: Path) -> Iterator[Row]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        yield from _beside_release(folder)
        if (file := data.resolve() / "data" / "china" / "closes_2024.csv.gz").exists():
            options = [file, "--exclude", "68", "--total-time-limit", TOTAL_TIME_LIMIT]
            seconds, cpu = _report(ROOT, folder, *options)
            work = f"Report, China 2024, limited to {TOTAL_TIME_LIMIT} s"
            yield work, f"{seconds:.1f} s ({cpu:.1f} s of CPU time)", ""


def _beside_release(folder: Path) -> Iterator[Row]:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        print("No git history: skipping the comparison with release 1.1.0.")
        return
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(old := folder / "release", filter="data")
    datasets.load_prices("us20").loc["2020"].to_csv(file := folder / "prices.csv")
    cases = [
        (ROOT, file),
        (ROOT, "--example", "us20", "--start", "2020", "--end", "2020"),
        (old, file),
    ]
    # The cases take turns, so that a busy moment slows all alike. The first round only compiles.
    rounds = [[_report(code, folder, *given) for code, *given in cases] for _ in range(1 + REPEATS)]
    for place, clock in enumerate(["wall-clock", "CPU"]):
        *ours, theirs = (min(run[place] for run in runs) for runs in zip(*rounds[1:], strict=True))
        for source, seconds in zip(["a file", "--example"], ours, strict=True):
            beside = f"release 1.1.0 on the file: {theirs:.1f} s ({theirs / seconds:.1f}×)"
            yield f"Report, 20 stocks from {source}, {clock} time", f"{seconds:.1f} s", beside


def _report(code: Path, folder: Path, *arguments: object) -> tuple[float, float]:
    """The wall-clock and CPU seconds of the command and its kernel. Windows gives no CPU time."""
    env = os.environ | {"PYTHONPATH": str(code)}
    env.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its byte code
    command = [sys.executable, "-m", "lscbm", "report", *map(str, arguments), "--out", "report"]
    start, before = time.perf_counter(), os.times()
    subprocess.run(command, cwd=folder, env=env, check=True, capture_output=True)
    after = os.times()
    cpu = (
        after.children_user + after.children_system - before.children_user - before.children_system
    )
    return time.perf_counter() - start, cpu or float("nan")
