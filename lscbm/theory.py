"""Formulas for modules in the random signed graph G(n, alpha, beta). Nothing here simulates.

Z_s is the number of node sets of size s that are modules. Logarithms are natural. The sums are
taken in logarithms, so n may be far larger than a float can hold.
"""

import math
import sys
from bisect import bisect_left
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import betaln, gammaln, lambertw, logsumexp, xlogy

from ._support.arguments import check_count
from .errors import InputError
from .models import check_chances

DENSE_B = 2  # the paper's mean number of negative edges at a node, in the dense regime
LARGEST_SIZE = 2**24  # a sum has a term for each size of faction, and must fit in memory

# Alpha and beta at each n. The first three are the paper's (section 4.1.2). Its "negative" falls
# outside the condition of Theorem 3's second part, which "slowly_negative" meets.
_REGIMES: dict[str, Callable[[int], tuple[float, float]]] = {
    "general": lambda n: (0.6, 0.3),
    "dense": lambda n: (1 - DENSE_B / n, DENSE_B / n),
    "negative": lambda n: (1 / math.sqrt(n), 1 - 1 / math.sqrt(n)),
    "slowly_negative": lambda n: (1 / math.log(n), 1 - 1 / math.log(n)),
}


def edge_chances(regime: str, n: int) -> tuple[float, float]:
    """Alpha and beta in the "general", "dense", "negative" or "slowly_negative" regime.

    >>> edge_chances("negative", 100)
    (0.1, 0.9)
    """
    if regime not in _REGIMES:
        raise InputError(f"regime must be one of {', '.join(_REGIMES)}, not {regime!r}")
    check_count("n", n, least=3)
    if regime in ("dense", "negative") and n > sys.float_info.max:
        raise InputError(f"the {regime} regime needs an n that a float can hold, below 1.8e308")
    return _REGIMES[regime](n)


def predicted_size(regime: str, n: int) -> float:
    """The size in the regime's theorem. Theorems 2 and 3 give it only up to a constant factor.

    >>> round(predicted_size("general", 200), 1)
    20.7
    """
    alpha, beta = edge_chances(regime, n)
    if regime == "dense":
        return n * math.log(DENSE_B) / DENSE_B
    return math.log(n) / (decay_rate(alpha, beta) if regime == "general" else -math.log(alpha))


def decay_rate(alpha: float, beta: float) -> float:
    """Theorem 1's lambda: s given nodes form a module with chance about exp(-lambda s^2)."""
    check_chances(alpha, beta)
    return abs(math.log(alpha) + math.log(max(alpha, beta))) / 4


def log_expected_modules(n: int, s: int, alpha: float, beta: float) -> float:
    """The logarithm of E[Z_s], exactly.

    The paper's proof of Theorem 1 has twice this, as it counts both (A, B) and (B, A).

    >>> round(math.exp(log_expected_modules(3, 3, 0.6, 0.3)), 3)  # 0.6^3 + 3 * 0.6 * 0.3^2
    0.378
    """
    check_chances(alpha, beta)
    check_count("s", s, least=1)
    check_count("n", n, least=s)
    if s > LARGEST_SIZE:
        raise InputError(f"modules of more than {LARGEST_SIZE:,} nodes are too large to sum over")
    k = np.arange(s + 1)
    splits = logsumexp(_log_choose(s, k) + _log_split_chance(s, k, alpha, beta))
    return float(_log_choose(n, s) + (splits - math.log(2)))


def first_moment_size(n: int, alpha: float, beta: float) -> int:
    """The largest s with E[Z_s] >= 1. Modules much larger than this are unlikely to exist.

    That needs independent edges. A market's edges are not, and its modules are far larger.

    >>> first_moment_size(200, 0.6, 0.3)
    14
    """
    check_count("n", n, least=1)

    def is_rare(s: int) -> bool:
        return s > n or log_expected_modules(n, s, alpha, beta) < -1e-9  # 0, up to rounding

    beyond = 1
    while not is_rare(beyond):
        beyond *= 2
    return bisect_left(range(1, beyond), True, key=is_rare)


def relative_variance(n: int, s: int, alpha: float, beta: float) -> float:
    """Var(Z_s) / E[Z_s]^2, exactly. By Chebyshev's inequality it bounds P(Z_s = 0).

    A value too large for a float is infinity; `log_relative_variance` still gives its logarithm.
    """
    with np.errstate(over="ignore"):
        return float(np.exp(log_relative_variance(n, s, alpha, beta)))


def log_relative_variance(
    n: int, s: int, alpha: float, beta: float, *, equal_factions: bool = False
) -> float:
    """The logarithm of `relative_variance`. The time grows as the cube of s.

    With `equal_factions`, only the modules with s/2 nodes in each faction are counted. Where alpha
    is much smaller than beta, that count stays near its mean although Z_s has a huge variance.

    >>> round(log_relative_variance(10**50, 96, 0.01, 0.99))
    228
    >>> round(log_relative_variance(10**50, 96, 0.01, 0.99, equal_factions=True))
    -190
    """
    log_expected_modules(n, s, alpha, beta)  # checks the arguments
    if equal_factions and (s % 2 or beta == 0):
        raise InputError(f"equal factions need an even s and beta above 0, not {s} and {beta}")
    splits = _log_split_chance(s, np.arange(s + 1), alpha, beta)
    if equal_factions:
        splits[np.arange(s + 1) != s // 2] = -np.inf
    log_chance = logsumexp(_log_choose(s, np.arange(s + 1)) + splits) - math.log(2)
    rounding = 1e-14 * (s + abs(log_chance))

    # Two sets that share t nodes are independent once the edges among those nodes are known. So
    # the sum runs over t, and over the number j of shared nodes that are in the first faction.
    terms = [-np.inf]
    for t in range(max(2, 2 * s - n), s + 1):  # sets that share no edge have no covariance
        j, added = np.arange(t + 1), np.arange(s - t + 1)[:, None]
        shared = _log_split_chance(t, j, alpha, beta)
        j, shared = j[shared > -np.inf], shared[shared > -np.inf]  # beta = 0 rules some out
        whole = logsumexp(_log_choose(s - t, added) + splits[j + added], axis=0)
        both = logsumexp(_log_choose(t, j) + 2 * whole - shared) - math.log(2)
        overlap = _log_choose(s, t) + _log_choose(n - s, s - t) - _log_choose(n, s)
        dependence = both - 2 * log_chance  # 0 if the two sets are independent
        if dependence > rounding:
            terms.append(overlap + dependence + math.log(-math.expm1(-dependence)))
    return float(logsumexp(terms))


def uniqueness_bound(n: int, s: int, alpha: float, beta: float) -> float:
    """A lower bound on the chance that the largest module is unique and has s nodes.

    That event is Z_s = 1, and P(Z_s = 1) >= 2 E[Z_s] - E[Z_s^2]. It is best near E[Z_s] = 1/2.
    """
    log_mean = log_expected_modules(n, s, alpha, beta)
    log_square = 2 * log_mean + np.logaddexp(0, log_relative_variance(n, s, alpha, beta))
    if log_square >= math.log(2) + log_mean:
        return 0.0
    return 2 * math.exp(log_mean) - math.exp(log_square)


def dense_share(b: float) -> float:
    """The limit of (largest module) / n when alpha = 1 - b/n and beta = b/n, for 0 < b <= e.

    It is the share of a largest independent set in a sparse random graph (Karp and Sipser, 1981).

    >>> round(dense_share(2), 3)
    0.608
    """
    if not 0 < b <= math.e:
        raise InputError(f"the formula holds for b above 0 and at most e = 2.718..., not {b!r}")
    w = lambertw(b).real
    return float((2 * w + w**2) / (2 * b))


def _log_split_chance(s: int, k: Any, alpha: float, beta: float) -> Any:
    """The log of the chance that k given nodes and s - k others are the factions of a module."""
    across = k * (s - k)
    return xlogy(s * (s - 1) // 2 - across, alpha) + xlogy(across, beta)


def _log_choose(n: int, k: Any) -> Any:
    if n > 10**30:  # here n - k rounds to n, and n itself may be too large for a float
        return k * math.log(n) - gammaln(k + 1)
    # Unlike a difference of log-gammas, betaln stays accurate when n is far larger than k.
    return -math.log(n + 1) - betaln(float(n) - k + 1, k + 1)
