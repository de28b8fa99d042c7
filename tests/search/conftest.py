import numpy as np
import pytest

from lscbm.search import exact, pieces


@pytest.fixture(params=[True, False], ids=["with walk", "without"])
def any_start(request, monkeypatch):
    """The walk usually finds the optimum, which would hide a proof that misses modules."""
    if not request.param:
        monkeypatch.setattr(exact, "_walk", lambda piece, *_: piece.rows[:0])
        monkeypatch.setattr(
            pieces, "greedy_module", lambda bits, *_: np.zeros(bits.shape[1], np.uint64)
        )


@pytest.fixture
def tiny_pieces(monkeypatch):
    """Cut a small sparse graph up as if it were a large one."""
    monkeypatch.setattr(pieces, "PIECE_NODES", 16)
    monkeypatch.setattr(pieces, "_core_size", lambda graph: 5)
