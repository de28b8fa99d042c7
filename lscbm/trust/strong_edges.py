"""From returns straight to the strong edges as bits, without keeping a correlation matrix."""

import numpy as np

from .._support.compiled import kernel
from ..correlation import PERFECT
from ..search.bitsets import BitGraph, Bits, bit, lowest, pack, words

# Stocks a side. A megabyte of correlations stays in the CPU's cache. It must be a multiple of 64,
# so that a tile fills whole words of bits.
TILE = 512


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
    nearly, surely = np.float32(sigma - rounding), np.float32(sigma + rounding)
    bits = np.zeros((2, n, words(n)), dtype=np.uint64)
    for top in range(0, n, TILE):
        for left in range(top, n, TILE):
            rows, columns = slice(top, top + TILE), slice(left, left + TILE)
            tile = rough[:, rows].T @ rough[:, columns]
            # Nearly all of a market's edges are clearly positive, and numpy marks those in bulk.
            clear = tile >= surely
            if left == top:
                np.fill_diagonal(clear, False)
            else:
                bits[0, columns, words(top) : words(top + TILE)] = _pack_columns(clear)
            bits[0, rows, words(left) : words(left + TILE)] = pack(clear)
            others = ((tile >= nearly) | (tile <= -nearly)) & ~clear
            _mark(tile, pack(others), top, left, unit, sigma, rounding, bits)
    return BitGraph(bits[0], bits[1])


def _pack_columns(flags: np.ndarray) -> Bits:
    """The same as ``pack(flags.T)`` for whole words of rows, without the slow transposed copy."""
    eight_rows = flags.view(np.uint8).reshape(-1, 8, flags.shape[1])
    place_values = 2 ** np.arange(8, dtype=np.uint8)
    return np.einsum("p,bpc->cb", place_values, eight_rows).copy().view(np.uint64)


@kernel
def _mark(
    tile: np.ndarray,
    candidates: Bits,
    top: int,
    left: int,
    unit: np.ndarray,
    sigma: float,
    rounding: float,
    bits: Bits,
) -> None:
    """Set the bits of the strong pairs among `candidates`, which has a bit for each tile entry.

    Positive pairs go in ``bits[0]``, and negative ones in ``bits[1]``.
    """
    for row in range(len(candidates)):
        for w in range(candidates.shape[1]):
            word = candidates[row, w]
            while word:
                column = 64 * w + lowest(word)
                word ^= bit(column)
                r, i, j = float(tile[row, column]), top + row, left + column
                if abs(r) < sigma + rounding:
                    r = 0.0
                    for day in range(len(unit)):
                        r += unit[day, i] * unit[day, j]
                if abs(r) >= sigma and i != j:
                    bits[int(r < 0), i, j >> 6] |= bit(j)
                    bits[int(r < 0), j, i >> 6] |= bit(i)
