"""Rebuild China's networks: python -m lscbm.china PRICES [--out DIR]"""

import sys
from collections.abc import Sequence
from pathlib import Path

from ..markets.__main__ import main
from ..markets.rebuild import runner
from .stored import YEARS


def rebuild(prices: str | Path, out: str | Path, years: Sequence[int] = YEARS) -> None:
    """The function of release 1.0.0, which programs still import from `lscbm.china.rebuild`."""
    runner.rebuild("china", prices, out, parts=["networks"], years=years)


if __name__ == "__main__":
    main(["china", *sys.argv[1:]], parts=["networks"])
