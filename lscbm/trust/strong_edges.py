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
    sigma = min(sigma, PERFECT)
    rough = unit.astype(np.float32)
    rounding = (days + 2) * float(np.finfo(np.float32).eps)  # twice the worst case
    bits = np.zeros((2, n, words(n)), dtype=np.uint64)
    for top in range(0, n, TILE):
        for left in range(top, n, TILE):
            tile = rough[:, top : top + TILE].T @ rough[:, left : left + TILE]
            # numpy compares on vectors, so the kernel has to visit only the few strong pairs.
            places = np.flatnonzero(np.abs(tile) >= np.float32(sigma - rounding))
            _mark(tile, places, top, left, unit, sigma, rounding, bits)
    return BitGraph(bits[0], bits[1])


@kernel
def _mark(
    tile: np.ndarray,
    places: np.ndarray,
    top: int,
    left: int,
    unit: np.ndarray,
    sigma: float,
    rounding: float,
    bits: Bits,
) -> None:
    """Set the bits of the strong pairs among `places`, which number a tile's entries row by row.

    Positive pairs go in ``bits[0]``, and negative ones in ``bits[1]``.
    """
    for place in places:
        row, column = divmod(place, tile.shape[1])
        r, i, j = float(tile[row, column]), top + row, left + column
        if j <= i:
            continue
        if abs(r) < sigma + rounding:
            r = 0.0
            for day in range(len(unit)):
                r += unit[day, i] * unit[day, j]
        if abs(r) >= sigma:
            bits[int(r < 0), i, j >> 6] |= bit(j)
            bits[int(r < 0), j, i >> 6] |= bit(i)
