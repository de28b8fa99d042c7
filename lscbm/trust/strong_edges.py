"""From returns straight to the strong edges as bits, without keeping a correlation matrix."""

import numpy as np

from .._support.compiled import kernel
from ..correlation import PERFECT
from ..search.bitsets import BitGraph, Bits, bit, words

TILE = 512  # stocks a side: a megabyte of correlations, which stays in the CPU's cache


def strong_edges(unit: np.ndarray, sigma: float) -> BitGraph:
    """The pairs with |r| >= sigma, given days by stocks with each column centred and of length 1.

    The product is taken in 32 bits, which is twice as fast. The few pairs that its rounding could
    put on the wrong side of sigma are computed again in 64 bits. So the graph is that of the full
    matrix, however many threads share the product.
    """
    days, n = unit.shape
    rough = unit.astype(np.float32)
    rounding = (days + 2) * float(np.finfo(np.float32).eps)  # twice the worst case
    bits = np.zeros((2, n, words(n)), dtype=np.uint64)
    for top in range(0, n, TILE):
        for left in range(top, n, TILE):
            tile = rough[:, top : top + TILE].T @ rough[:, left : left + TILE]
            _mark(tile, top, left, unit, min(sigma, PERFECT), rounding, bits)
    return BitGraph(bits[0], bits[1])


@kernel
def _mark(
    tile: np.ndarray,
    top: int,
    left: int,
    unit: np.ndarray,
    sigma: float,
    rounding: float,
    bits: Bits,
) -> None:
    """Set the bits of a tile's strong pairs: positive in ``bits[0]``, negative in ``bits[1]``."""
    possible = np.float32(sigma - rounding)
    for row in range(len(tile)):
        correlations, i = tile[row], top + row
        candidates = 0
        for column in range(len(correlations)):  # without a branch, this runs on vectors
            candidates += abs(correlations[column]) >= possible
        if not candidates:
            continue
        for column in range(len(correlations)):
            r, j = float(correlations[column]), left + column
            if abs(r) < possible or j <= i:
                continue
            if abs(r) < sigma + rounding:
                r = 0.0
                for day in range(len(unit)):
                    r += unit[day, i] * unit[day, j]
            if abs(r) >= sigma:
                bits[int(r < 0), i, j >> 6] |= bit(j)
                bits[int(r < 0), j, i >> 6] |= bit(i)
