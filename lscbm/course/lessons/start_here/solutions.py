"""The solutions of lesson 0 that later cells fall back on."""

from typing import Any

import numpy as np


def count_bets(C: Any) -> float:
    """How many independent bets equal holdings of the stocks in a correlation matrix make."""
    return 1 / np.array(C).mean()
