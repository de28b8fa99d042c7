"""Lesson 5's solutions, which later cells use until the student's own have passed."""

import numpy as np


def leading_share(industries: list[str]) -> float:
    """The share of the list taken by its commonest entry."""
    most = 0
    for industry in industries:
        most = max(most, industries.count(industry))
    return most / len(industries)


def volatility_needed(own: float, sigma: float) -> float:
    """The market volatility at which two stocks' correlation reaches sigma."""
    return own * np.sqrt(sigma / (1 - sigma))
