"""Exact moments of the number of modules, at sizes that no simulation reaches."""

import math

import pandas as pd
from scipy.optimize import brentq

from ... import theory

POWERS = (6, 12, 24)  # the formulas are taken to N = 10 to these powers
ALPHA, BETA = 0.6, 0.3  # the paper's general regime
RISK = 0.01  # the chance that a largest module lies beyond its floor, or its ceiling

# The theorems speak of every alpha and beta, so the formulas also try these pairs.
FIXED_CHANCES = {
    "general": (ALPHA, BETA),
    "swapped": (BETA, ALPHA),
    "equal": (0.4, 0.4),
    "sparse": (0.1, 0.01),
    "lopsided": (0.01, 0.99),
}
DENSE_BS = (10, 100, 1000)  # other values of Theorem 2's b than the one that is simulated
NODES_PER_B = 1000  # each of those is tried at N = 1000 b

# Theorem 4's cases: the chances, epsilon, and the powers of ten. With a small epsilon it takes
# larger N for modules of that size to be expected at all.
VARIANCE_CASES = [
    ("general", 0.5, POWERS),
    *((regime, 0.2, POWERS) for regime in FIXED_CHANCES),
    ("lopsided", 0.03, (20, 50, 100)),
]


def exact_tables() -> dict[str, pd.DataFrame]:
    """Tables of what the formulas give, most with a row for each case and `power` of ten."""
    sizes = [
        _size_bounds(regime, power)
        for regime in (*FIXED_CHANCES, "negative", "slowly_negative", "quickly_negative")
        for power in POWERS
    ]
    uniqueness = [
        {"regime": regime, "power": power, "no_tie": _chance_of_no_tie(regime, 10**power)}
        for regime in ("general", "slowly_negative")  # the dense regime's sizes are too large
        for power in POWERS
    ]
    variances = [
        _moments(regime, epsilon, power)
        for regime, epsilon, powers in VARIANCE_CASES
        for power in powers
    ]
    triangles = [theory.relative_variance(10**6, 3, *pair) for pair in FIXED_CHANCES.values()]
    return {
        "exact_sizes": pd.DataFrame(sizes),
        "exact_dense": pd.DataFrame(map(_dense_ceiling, DENSE_BS)),
        "exact_uniqueness": pd.DataFrame(uniqueness),
        "exact_variances": pd.DataFrame(variances),
        "exact_triangles": pd.DataFrame({"no_module": triangles}),
    }


def edge_chances(regime: str, n: int) -> tuple[float, float]:
    """Alpha and beta in a regime of `theory`, or in one that only the ledger tries."""
    if regime == "quickly_negative":
        return 1 / n, 1 - 1 / n
    return FIXED_CHANCES.get(regime) or theory.edge_chances(regime, n)


def _ceiling(n: int, alpha: float, beta: float) -> int:
    """By Markov's inequality, a larger module exists with a chance of at most `RISK`."""
    size = theory.first_moment_size(n, alpha, beta)
    while theory.log_expected_modules(n, size + 1, alpha, beta) > math.log(RISK):
        size += 1
    return size


def _floor(n: int, alpha: float, beta: float) -> int:
    """By Chebyshev's inequality, a module this large is missing with a chance of at most `RISK`."""

    def is_nearly_certain(s: int) -> bool:
        if theory.relative_variance(n, s, alpha, beta) <= RISK:
            return True
        # Where the count of all modules varies too much, those with equal factions may still do.
        if alpha >= beta or s % 2:
            return False
        return theory.log_relative_variance(n, s, alpha, beta, equal_factions=True) <= math.log(
            RISK
        )

    return next(filter(is_nearly_certain, range(theory.first_moment_size(n, alpha, beta), 0, -1)))


def _size_bounds(regime: str, power: int) -> dict[str, object]:
    n = 10**power
    chances = edge_chances(regime, n)
    bounds = {"floor": _floor(n, *chances), "ceiling": _ceiling(n, *chances)}
    return {"regime": regime, "power": power, "n": float(n), **bounds}


def _dense_ceiling(b: int) -> dict[str, float]:
    n = NODES_PER_B * b
    return {"b": b, "ceiling_share": _ceiling(n, 1 - b / n, b / n) / n}


def _chance_of_no_tie(regime: str, near: int) -> float:
    """A lower bound, at the N near `near` where half a module of the next size is expected."""
    s = theory.first_moment_size(near, *theory.edge_chances(regime, near)) + 1

    def excess(n: float) -> float:
        chances = theory.edge_chances(regime, int(n))
        return theory.log_expected_modules(int(n), s, *chances) - math.log(0.5)

    n = int(brentq(excess, near / 100, near * 100))
    return theory.uniqueness_bound(n, s, *theory.edge_chances(regime, n))


def _moments(regime: str, epsilon: float, power: int) -> dict[str, object]:
    """E[Z_s] and the relative variance at Theorem 4's size, as powers of ten."""
    n, chances = 10**power, FIXED_CHANCES[regime]
    s = int((1 - epsilon) * math.log(n) / theory.decay_rate(*chances))
    return {
        "regime": regime,
        "epsilon": epsilon,
        "power": power,
        "log10_mean": theory.log_expected_modules(n, s, *chances) / math.log(10),
        "log10_variance": theory.log_relative_variance(n, s, *chances) / math.log(10),
    }
