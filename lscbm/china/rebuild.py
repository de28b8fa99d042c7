"""The networks of `lscbm.markets.rebuild`, for China alone."""

from collections.abc import Sequence
from pathlib import Path

from ..markets.rebuild.runner import rebuild as rebuild_market
from .stored import YEARS


def rebuild(prices: str | Path, out: str | Path, years: Sequence[int] = YEARS) -> None:
    """Recompute the Chinese networks and their modules from a folder of prices."""
    rebuild_market("china", prices, out, parts=["networks"], years=years)
