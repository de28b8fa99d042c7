"""A draw of the null test and of the resampling on China 2024, beside a plain loop."""

import sys
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import lscbm
from lscbm.trust.bootstrap import day_resampler
from lscbm.trust.draws import Drawer
from lscbm.trust.market_factor import fit_factor
from lscbm.trust.sign_flips import market_flipper

from .measure import timed, watched

DRAWS = 30
BLOCK = 6  # the default for a year
WHOLE_RUN = """
import sys, lscbm
returns = lscbm.log_returns(lscbm.read_prices(sys.argv[1], exclude="68"))
lscbm.null_test(returns, draws=10, progress=False)
lscbm.bootstrap_module(returns, resamples=10, progress=False)
"""


def rows(data: Path) -> Iterator[tuple[str, str, str]]:
    file = data / "data" / "china" / "closes_2024.csv.gz"
    if not file.exists():
        return
    with warnings.catch_warnings(action="ignore", category=lscbm.DataWarning):
        returns = lscbm.log_returns(lscbm.read_prices(file, exclude="68"))
    values = np.ascontiguousarray(returns.to_numpy())
    single = values.astype(np.float32)
    product, _ = timed(lambda: single.T @ single)
    options = {"rng": 0, "progress": False}
    checks = {
        "market null": (
            partial(lscbm.null_test, returns, draws=DRAWS, **options),
            market_flipper(values, fit_factor(values)),
        ),
        "resampled days": (
            partial(lscbm.bootstrap_module, returns, resamples=DRAWS, **options),
            lambda rng: day_resampler(values, BLOCK)(rng)[0],
        ),
    }
    lscbm.null_test(values[:, :50], draws=1)  # loads the kernels
    for name, (whole_call, draw) in checks.items():
        # The whole call, with its search of the real returns, is charged to the draws.
        ours = timed(whole_call, repeats=2)[0] / DRAWS
        plain = timed(partial(_plain_loop, draw), repeats=1)[0] / DRAWS
        yield (
            f"One draw of China 2024, {name}",
            f"{ours:.3f} s",
            f"np.corrcoef and largest_module {plain:.2f} s ({plain / ours:.1f}×);"
            f" the 32-bit product alone {product:.3f} s ({product / ours:.1f}×)",
        )
    _, megabytes = watched([sys.executable, "-W", "ignore", "-c", WHOLE_RUN, file])
    yield "Reading China 2024, its null test and its resampling", f"{megabytes:.0f} MB", ""


def _plain_loop(draw: Drawer) -> None:
    rng = np.random.default_rng(0)
    for _ in range(DRAWS):
        lscbm.largest_module(np.corrcoef(draw(rng), rowvar=False))
