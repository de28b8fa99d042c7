"""Calls that find several modules, beside the single searches that they replace."""

import io
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import lscbm

from . import measure
from .measure import timed
from .plain import has_prices, market, prove
from .tables import Row

WINDOW, STEP = 120, 5
SAMPLED_STOCKS = 21
FIRST_RELEASE = "6f9bde8"  # the commit of 1.0.0
PLAIN_LOOP = f"""
import json, sys, time, lscbm, pandas
prices, clock = pandas.read_pickle("prices.pickle"), getattr(time, sys.argv[1])
lscbm.largest_module([[1]])
start = clock()
firsts = range(0, len(prices) - {WINDOW}, {STEP})
windows = (prices.iloc[first : first + {WINDOW} + 1] for first in firsts)
sizes = [lscbm.largest_module(lscbm.validated_network(lscbm.log_returns(w))).size for w in windows]
print(json.dumps([clock() - start, sizes]))
"""


def disjoint_rows(data: Path) -> Iterator[Row]:
    if has_prices(data):
        network = market(data, 2024)
        one, _ = prove(network)
        seconds, modules = timed(lambda: lscbm.disjoint_modules(network, count=20))
        verdict = f"one search {one:.3f} s ({one / seconds:.2f}×)"
        yield f"{len(modules)} disjoint modules of 2024", f"{seconds:.2f} s", verdict


def containing_rows(data: Path) -> Iterator[Row]:
    """One stock's module, for stocks from the least linked to the most linked at each sigma."""
    if not has_prices(data):
        return
    network = market(data, 2024)
    for sigma in (0.4, 0.5, 0.6, 0.7, 0.8, 0.9):
        plain, _ = timed(partial(lscbm.largest_module, network, sigma))
        by_degree = np.argsort((abs(network.weights) >= sigma).sum(axis=1), kind="stable")
        chosen = by_degree[np.linspace(0, network.n - 1, SAMPLED_STOCKS).astype(int)]
        seconds = [
            timed(partial(lscbm.largest_module, network, sigma, containing=[code]))[0]
            for code in (network.labels[row] for row in chosen)
        ]
        ours = f"median {np.median(seconds):.3f} s, at most {max(seconds):.3f} s"
        verdict = f"the plain search {plain:.3f} s ({plain / max(seconds):.1f}× our slowest)"
        yield f"One stock's module, 2024, σ {sigma}", ours, verdict


def rolling_rows(data: Path) -> Iterator[Row]:
    file = data / "data" / "us" / "sp500_prices.csv.gz"
    if not file.exists():
        return
    prices = lscbm.read_prices(file, end="2023-12-31")
    seconds, table = timed(
        lambda: lscbm.rolling_modules(prices, window=WINDOW, step=STEP, progress=False), repeats=1
    )
    verdict = "release 1.0.0 is not in this copy's git history"
    if loop := _plain_loop(prices):
        if loop[1] != table["size"].tolist():
            sys.exit("the rolling sizes differ from those of a plain loop")
        verdict = f"a plain loop over release 1.0.0 {loop[0]:.1f} s ({loop[0] / seconds:.1f}×)"
    yield f"S&P 500, 2000-2023, {len(table):,} windows of {WINDOW}", f"{seconds:.1f} s", verdict


def _plain_loop(prices: pd.DataFrame) -> tuple[float, list[int]] | None:
    """The seconds and sizes of a loop over the first release's functions."""
    try:
        archive = subprocess.check_output(
            ["git", "archive", "--format=zip", FIRST_RELEASE, "lscbm"]
        )
    except (OSError, subprocess.CalledProcessError):
        return None
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        # A bare table: `read_prices` attaches notes, which pandas would copy for each window.
        bare = pd.DataFrame(prices.to_numpy(), prices.index, prices.columns)
        bare.to_pickle(Path(folder, "prices.pickle"))
        command = [sys.executable, "-W", "ignore", "-c", PLAIN_LOOP, measure.clock.__name__]
        environment = os.environ | {"PYTHONPATH": folder}
        seconds, sizes = json.loads(subprocess.check_output(command, cwd=folder, env=environment))
    return seconds, sizes
