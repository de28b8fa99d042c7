"""Exact moments of the number of modules, at sizes that no simulation reaches."""

import math

import pandas as pd
from scipy.optimize import brentq

from ... import theory

POWERS = (6, 12, 24)  # the formulas are taken to N = 10 to these powers
ALPHA, BETA = 0.6, 0.3  # the paper's general regime
RISK = 0.01  # the chance that a largest module lies beyond its floor, or its ceiling


def exact_tables() -> dict[str, pd.DataFrame]:
    """Tables with a row for each case and `power`."""
    sizes = [
        _size_bounds(regime, power)
        for regime in ("general", "swapped", "negative", "slowly_negative")
        for power in POWERS
    ]
    uniqueness = [
        {"regime": regime, "power": power, "no_tie": _chance_of_no_tie(regime, 10**power)}
        for regime in ("general", "slowly_negative")  # the dense regime's sizes are too large
        for power in POWERS
    ]
    variances = [
        {"epsilon": epsilon, "power": power, "variance": _variance(epsilon, 10**power)}
        for epsilon in (0.5, 0.2)
        for power in POWERS
    ]
    return {
        "exact_sizes": pd.DataFrame(sizes),
        "exact_uniqueness": pd.DataFrame(uniqueness),
        "exact_variances": pd.DataFrame(variances),
    }


def edge_chances(regime: str, n: int) -> tuple[float, float]:
    """As in `theory`, with "swapped" for the other case of Theorem 1's lambda."""
    return (BETA, ALPHA) if regime == "swapped" else theory.edge_chances(regime, n)


def _size_bounds(regime: str, power: int) -> dict[str, object]:
    """Markov's inequality gives the largest module a ceiling, and Chebyshev's a floor."""
    n = 10**power
    chances = edge_chances(regime, n)
    floor = ceiling = theory.first_moment_size(n, *chances)
    while theory.log_expected_modules(n, ceiling + 1, *chances) > math.log(RISK):
        ceiling += 1
    while theory.relative_variance(n, floor, *chances) > RISK:
        floor -= 1
    return {"regime": regime, "power": power, "n": float(n), "floor": floor, "ceiling": ceiling}


def _chance_of_no_tie(regime: str, near: int) -> float:
    """A lower bound, at the N near `near` where half a module of the next size is expected."""
    s = theory.first_moment_size(near, *theory.edge_chances(regime, near)) + 1

    def excess(n: float) -> float:
        chances = theory.edge_chances(regime, int(n))
        return theory.log_expected_modules(int(n), s, *chances) - math.log(0.5)

    n = int(brentq(excess, near / 100, near * 100))
    return theory.uniqueness_bound(n, s, *theory.edge_chances(regime, n))


def _variance(epsilon: float, n: int) -> float:
    s = int((1 - epsilon) * theory.predicted_size("general", n))
    return theory.relative_variance(n, s, ALPHA, BETA)
