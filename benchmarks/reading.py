"""`python -m benchmarks.reading`: read_prices against pandas and release 1.1.0, on simulated files.

Each reading runs in a new process, which reports its own times and peak memory.
"""

import argparse
import io
import json
import os
import subprocess
import sys
import tempfile
import time
import warnings
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pyarrow as pa
import pyarrow.csv

import lscbm

# Name -> the columns of a long table. The first is the hardest: pandas has nothing more to parse.
LONG = {
    "long, 3 columns": ["date", "code", "close"],
    "long, 8 columns": ["date", "code", "open", "high", "low", "close", "volume", "tradestatus"],
}
RELEASE = "3149f3d"  # 1.1.0
CASES = [*LONG, "a file per stock, 8 columns", "wide"]


def write_case(case: str, folder: Path, stocks: int, days: int) -> float:
    """Write simulated prices in one layout, and return their sum as a check on the reading."""
    rng = np.random.default_rng(0)
    closes = (50 * np.exp(rng.normal(0, 0.01, (stocks, days)).cumsum(axis=1))).round(2)
    dates = pd.bdate_range("2016-01-04", periods=days).strftime("%Y-%m-%d").tolist()
    codes = [f"sh.{600000 + i}" for i in range(stocks)]
    if case == "wide":
        table = pa.table({"date": dates} | dict(zip(codes, closes, strict=True)))
    else:
        columns = {
            "date": pa.array(dates).take(np.tile(np.arange(days), stocks)),
            "code": pa.array(codes).take(np.repeat(np.arange(stocks), days)),
            "volume": rng.integers(100, 10**7, closes.size),
            "tradestatus": np.ones(closes.size, np.int8),
        }
        names = LONG.get(case, LONG["long, 8 columns"])
        table = pa.table({name: columns.get(name, closes.ravel()) for name in names})
    pieces = {"all": table}
    if case.startswith("a file per stock"):
        pieces = {code: table.slice(i * days, days) for i, code in enumerate(codes)}
    for name, piece in pieces.items():
        unquoted = pyarrow.csv.WriteOptions(quoting_style="none")
        pyarrow.csv.write_csv(piece, folder / f"{name}.csv", unquoted)
    return float(closes.sum())


def measure(reader: str, folder: Path) -> dict[str, float]:
    """Read a folder in this process."""
    warnings.simplefilter("ignore", lscbm.DataWarning)
    wall, cpu = time.perf_counter(), time.process_time()
    if reader == "pandas":
        tables = [pd.read_csv(file) for file in sorted(folder.iterdir())]
    else:
        tables = [lscbm.read_prices(folder)]
    result = {"wall": time.perf_counter() - wall, "cpu": time.process_time() - cpu}
    total = 0 if reader == "pandas" else tables[0].to_numpy().sum()
    return result | {"peak": peak_bytes(), "sum": total}


def peak_bytes() -> int:
    """The most memory that this process has held."""
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )


def in_new_process(*call: object, package: str = "") -> dict[str, float]:
    """Run a step apart, since a process inherits the peak memory of the one that starts it."""
    command = [sys.executable, "-P", __file__, "--step", json.dumps(call)]
    settings = os.environ | {"PYTHONPATH": package or str(Path(lscbm.__file__).parents[1])}
    settings["TQDM_DISABLE"] = "1"  # the release draws progress bars even into a log
    return json.loads(subprocess.check_output(command, env=settings))


def best_runs(folder: str, release: str, repeats: int) -> list[dict[str, float]]:
    """The least figures of pandas, this code and the release. They take turns to run."""
    readers = [("pandas", ""), ("lscbm", ""), ("lscbm", release)]
    rounds = [
        [in_new_process(reader, folder, package=package) for reader, package in readers]
        for _ in range(repeats)
    ]
    return [pd.DataFrame(runs).min().to_dict() for runs in zip(*rounds, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stocks", type=int, default=5000)
    parser.add_argument("--days", type=int, default=2000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--step", type=json.loads, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.step:
        name, folder, *size = arguments.step
        if size:
            print(json.dumps({"sum": write_case(name, Path(folder), *size)}))
        else:
            print(json.dumps(measure(name, Path(folder))))
        return
    archive = subprocess.check_output(["git", "archive", "--format=zip", RELEASE, "lscbm"])
    print(f"{arguments.stocks * arguments.days:,} simulated prices; best of {arguments.repeats}\n")
    print(
        "| Layout | Size | pandas | read_prices | Ratio | Ratio of CPU time | Peak memory"
        " | CPU time against 1.1.0 |"
    )
    print("|---|---|---|---|---|---|---|---|")
    for case in CASES:
        with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as release:
            zipfile.ZipFile(io.BytesIO(archive)).extractall(release)
            written = in_new_process(case, folder, arguments.stocks, arguments.days)
            size = sum(file.stat().st_size for file in Path(folder).iterdir())
            bare, ours, released = best_runs(folder, release, arguments.repeats)
        if not np.isclose(ours["sum"], written["sum"], rtol=1e-12):
            sys.exit(f"{case}: the prices read are not the prices written")
        print(
            f"| {case} | {size / 1e6:.0f} MB | {bare['wall']:.2f} s | {ours['wall']:.2f} s"
            f" | {ours['wall'] / bare['wall']:.1f} | {ours['cpu'] / bare['cpu']:.1f}"
            f" | {ours['peak'] / 1e9:.2f} GB | {ours['cpu'] / released['cpu']:.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
