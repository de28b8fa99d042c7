"""A draw of the null test and of the resampling on China 2024, beside a plain loop and 1.1.0."""

import io
import json
import os
import subprocess
import sys
import tempfile
import warnings
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import lscbm
from lscbm.trust.bootstrap import resampled_days
from lscbm.trust.draws import Drawer
from lscbm.trust.market_factor import fit_factor
from lscbm.trust.sign_flips import market_flipper

from . import measure
from .measure import timed, watched

DRAWS = 30
BLOCK = 6  # the default for a year
RELEASE = "3149f3d"  # 1.1.0
RESAMPLING = f"""
import json, sys, time, numpy, lscbm
values, clock = numpy.load(sys.argv[1]), getattr(time, sys.argv[2])
lscbm.bootstrap_module(values[:, :50], resamples=1)  # loads the kernels
def timed(resamples):
    start = clock()
    result = lscbm.bootstrap_module(values, resamples=resamples, rng=0, progress=False)
    return clock() - start, result.to_dict()
(one, _), (more, result) = timed(1), timed(1 + {DRAWS})  # both search the real days once
print(json.dumps([(more - one) / {DRAWS}, result]))
"""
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
            lambda rng: values[resampled_days(rng, len(values), BLOCK)],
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
    yield _beside_the_release(values)
    _, megabytes = watched([sys.executable, "-W", "ignore", "-c", WHOLE_RUN, file])
    yield "Reading China 2024, its null test and its resampling", f"{megabytes:.0f} MB", ""


def _beside_the_release(values: np.ndarray) -> tuple[str, str, str]:
    """The same call by this code and by release 1.1.0, which must give the same resamples."""
    name = "Each further resample of China 2024"
    try:
        archive = subprocess.check_output(["git", "archive", "--format=zip", RELEASE, "lscbm"])
    except (OSError, subprocess.CalledProcessError):
        return name, "", "release 1.1.0 is not in this copy's git history"
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        np.save(file := Path(folder, "returns.npy"), values)
        command = [sys.executable, "-c", RESAMPLING, str(file), measure.clock.__name__]
        (ours, result), (released, expected) = (
            json.loads(
                subprocess.check_output(command, cwd=root, env=os.environ | {"PYTHONPATH": root})
            )
            for root in (str(Path(lscbm.__file__).parents[1]), folder)
        )
    if result != expected:
        sys.exit("the resamples differ from those of release 1.1.0")
    return name, f"{ours:.3f} s", f"release 1.1.0 {released:.3f} s ({released / ours:.2f}×)"


def _plain_loop(draw: Drawer) -> None:
    rng = np.random.default_rng(0)
    for _ in range(DRAWS):
        lscbm.largest_module(np.corrcoef(draw(rng), rowvar=False))
