"""From the rows of a sparse matrix to bitsets."""

import numpy as np

from ..._support.compiled import kernel
from .bits import Bits, bit


@kernel
def set_edges(
    starts: np.ndarray, columns: np.ndarray, signs: np.ndarray, nodes: np.ndarray, bits: Bits
) -> None:
    """Copy a CSR matrix's edges among `nodes`: positive to ``bits[0]``, negative to ``bits[1]``."""
    place = np.full(len(starts) - 1, -1, np.int32)
    for i in range(len(nodes)):
        place[nodes[i]] = i
    for i in range(len(nodes)):
        for entry in range(starts[nodes[i]], starts[nodes[i] + 1]):
            j = np.int64(place[columns[entry]])
            if j >= 0:
                bits[int(signs[entry] < 0), i, j >> 6] |= bit(j)
