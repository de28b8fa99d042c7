"""The `Network` type, and its conversion from arrays, tables, sparse matrices and graphs."""

import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse

from ._support.arguments import check_fraction
from .errors import DataWarning, InputError

# A Network, a symmetric array, a labelled DataFrame, a scipy sparse matrix or a networkx graph.
NetworkLike: TypeAlias = Any

MAX_DENSE_NODES = 25_000  # 5 GB as 64-bit weights
ROUNDING = 1e-6  # np.corrcoef is symmetric only up to rounding, in 32 bits about this much
CORNER = 50  # the first nodes, whose weights show what kind of matrix it is


@dataclass(frozen=True)
class Statistics:
    """Shares (xi) and mean weights (mu) of the positive and negative edges among all pairs.

    A mean is NaN when there is no edge of that sign.
    """

    xi_pos: float
    xi_neg: float
    mu_pos: float
    mu_neg: float


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """An undirected network with signed weights. Zero is no edge; the diagonal is ignored.

    Get one from `validated_network`, a random model or `as_network`, which check their input.

    Attributes
    ----------
    weights : numpy array or scipy CSR array
    labels : tuple
        One name for each row of `weights`.
    t, alpha, correction, critical
        For a network built from returns: their number, the test's level and correction, and
        the size of correlation that an edge had to exceed.
    floor, stored_statistics, decimals
        For a network stored in part: the strength below which edges were left out, the
        statistics of the whole, and the decimals to which the weights are known.
    estimator, least_overlap
        For a network built from returns: "pearson" or "spearman", and, if they have gaps, the
        fewest common days of a tested pair. `critical` is then that of a pair without gaps.
    dropped
        For a network built from `log_returns`: why each stock that it lacks was left out.
    """

    weights: Any
    labels: tuple[Any, ...]
    t: int | None = None
    alpha: float | None = None
    correction: str | None = None
    critical: float | None = None
    floor: float = 0.0
    stored_statistics: Statistics | None = None
    decimals: int | None = None
    estimator: str | None = None
    least_overlap: int | None = None
    dropped: Mapping[Any, str] | None = None

    @property
    def n(self) -> int:
        """The number of nodes."""
        return len(self.labels)

    @cached_property
    def statistics(self) -> Statistics:
        """The paper's xi+, xi-, mu+ and mu- (section 4.2)."""
        if self.stored_statistics is not None:
            return self.stored_statistics
        counts, sums = np.zeros(2), np.zeros(2)
        for values in _weights_above_diagonal(self.weights):
            for side, chosen in enumerate((values[values > 0], values[values < 0])):
                counts[side] += len(chosen)
                sums[side] += chosen.sum(dtype=float)
        shares = counts / max(self.n * (self.n - 1) // 2, 1)
        means = np.divide(sums, counts, out=np.full(2, np.nan), where=counts > 0)
        return Statistics(*shares.tolist(), *means.tolist())

    @cached_property
    def _row_of(self) -> dict[Any, int]:
        return {label: row for row, label in enumerate(self.labels)}

    def rows(self, labels: Iterable[Any]) -> np.ndarray:
        """The row numbers of the named nodes."""
        try:
            return np.array([self._row_of[label] for label in labels], dtype=np.intp)
        except KeyError as missing:
            raise InputError(why_absent(missing.args[0], self.labels, self.dropped)) from None

    def submatrix(self, labels: Iterable[Any]) -> np.ndarray:
        """The weights among the named nodes, in the order given, as a dense array.

        A stored network gives 0 for a pair that is weaker than its `floor`, with a `DataWarning`.
        """
        block = self.stored_weights(labels)
        pairs = len(block) * (len(block) - 1)
        if self.floor and np.count_nonzero(block) - np.count_nonzero(block.diagonal()) < pairs:
            self.warn_of_floor("a 0 in this table does not mean that the pair is unrelated")
        return block

    def stored_weights(self, labels: Iterable[Any]) -> np.ndarray:
        """`submatrix` without its warning, for callers that look only at edges above the floor."""
        rows = self.rows(labels)
        check_dense_size(len(rows))
        if sparse.issparse(self.weights):
            return self.weights[rows][:, rows].toarray()
        return self.weights[np.ix_(rows, rows)]

    def warn_of_floor(self, consequence: str) -> None:
        """Tell the user that a stored network lacks its weak edges, and what follows from that."""
        message = f"this stored network leaves out every correlation weaker than {self.floor:g}"
        warnings.warn(f"{message}, so {consequence}", DataWarning, stacklevel=3)

    def __len__(self) -> int:
        return self.n

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        if sparse.issparse(self.weights):
            return np.asarray(self.submatrix(self.labels), dtype=dtype)
        return np.array(self.weights, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        facts = [f"{self.n:,} nodes"]
        if self.t is not None:
            fewest = f"{self.least_overlap:,} to " if self.least_overlap else ""
            facts.append(f"{fewest}{self.t:,} returns")
        if self.estimator == "spearman":
            facts.append("ranks")
        if self.floor:
            facts.append(f"only the edges with |r| >= {self.floor:g}; weaker ones read as 0")
        elif self.critical is not None:
            facts.append(f"edges with |r| > {self.critical:.3f}")
        return f"Network({', '.join(facts)})"


def as_network(network: NetworkLike) -> Network:
    """Check any accepted form of a network and wrap it as a `Network`.

    Nodes are named by a DataFrame's labels or a graph's nodes, otherwise by row number. A graph's
    edge counts as its ``weight`` (default 1), with the sign of its ``sign`` attribute if any.

    Examples
    --------
    >>> as_network([[1, -0.8], [-0.8, 1]]).statistics.mu_neg
    -0.8
    """
    if isinstance(network, Network):
        return network
    # Recognised by their attributes, so that arrays need neither pandas nor networkx loaded.
    labels = None
    if hasattr(network, "is_multigraph"):
        labels, network = tuple(network), _graph_weights(network)
    elif hasattr(network, "columns"):
        _check_shape(network.shape, dense=True)
        labels, network = tuple(network.columns.tolist()), _frame_weights(network)
    weights = _sparse_weights(network) if sparse.issparse(network) else _dense_weights(network)
    labels = labels or tuple(range(weights.shape[0]))
    weights = _symmetric(weights, labels)
    if not sparse.issparse(weights) and (doubt := _doubt(weights[:CORNER, :CORNER])):
        warnings.warn(doubt, DataWarning, stacklevel=3)
    return Network(weights, labels)


def why_absent(label: Any, labels: Iterable[Any], dropped: Mapping[Any, str] | None) -> str:
    """An error's text for a name that is not among `labels`: it was dropped, or is unknown."""
    if dropped and label in dropped:
        return f"{label!r} is not in the network, since it was dropped: {dropped[label]}"
    spellings = {str(known).casefold(): known for known in [*labels, *(dropped or ())]}
    near = get_close_matches(str(label).casefold(), spellings, n=1)
    advice = f"; did you mean {spellings[near[0]]!r}?" if near else ""
    return f"the network has no node {label!r}{advice}"


def check_sigma(network: Network, sigma: float) -> None:
    """Require a threshold that the network can answer for."""
    check_fraction("sigma", sigma, one=True)
    meant = round(float(sigma), 12)  # a slider may give 0.6 as 0.5999999999999999
    if meant < network.floor:
        raise InputError(
            f"sigma {meant} is below {network.floor:g}, the weakest edge stored in this network;"
            " build it from prices to go lower"
        )
    if network.decimals is not None and meant != round(meant, network.decimals):
        raise InputError(
            f"sigma {meant} has more than the {network.decimals} decimals to which this network's"
            " weights are stored; round it, or build the network from prices"
        )


def check_dense_size(n: int) -> None:
    """Refuse a dense matrix that is too large, before anything is allocated for it."""
    if n > MAX_DENSE_NODES:
        raise InputError(
            f"{n:,} nodes are too many for a dense network (the limit is {MAX_DENSE_NODES:,});"
            " use fewer, or pass the strong edges as a scipy sparse matrix"
        )


def check_unique(labels: Iterable[Any]) -> None:
    """Require that no two nodes share a name."""
    if getattr(labels, "is_unique", False):  # a pandas index knows, without a loop in Python
        return
    for label, count in Counter(labels).items():
        if count > 1:
            raise InputError(f"the name {label!r} is used {count} times; names must be unique")


def _doubt(weights: np.ndarray) -> str | None:
    """A warning for a matrix whose diagonal betrays something other than correlations."""
    if len(weights) < 3 or weights.dtype.kind != "f":
        return None
    diagonal, others = weights.diagonal(), weights[~np.eye(len(weights), dtype=bool)]
    if not diagonal.any() and others.min() > 0 and others.max() > 1 and np.ptp(others) > 0:
        return (
            "the matrix looks like distances; if so, a module holds the least related nodes,"
            " so pass correlations instead"
        )
    varies = diagonal.min() > 0 and np.ptp(diagonal) > 1e-3 * diagonal.max()
    if varies and (weights**2 <= 1.01 * np.outer(diagonal, diagonal)).all():
        return "the matrix looks like covariances, but sigma is for correlations; pass those"
    return None


def _check_shape(shape: tuple[int, ...], *, dense: bool) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"a network must be a square matrix, not one of shape {shape}")
    if dense:
        check_dense_size(shape[0])


def _graph_weights(graph: Any) -> Any:
    if graph.is_directed() or graph.is_multigraph():
        raise InputError("the graph must be undirected, with at most one edge for each pair")
    row_of = {node: row for row, node in enumerate(graph)}
    rows, columns, values = [], [], []
    for u, v, edge in graph.edges(data=True):
        try:
            weight = float(edge.get("weight", 1))
            values.append(abs(weight) * np.sign(float(edge["sign"])) if "sign" in edge else weight)
        except (TypeError, ValueError):
            raise InputError(f"weight and sign of edge {u!r}, {v!r} must be numbers") from None
        rows.append(row_of[u])
        columns.append(row_of[v])
    half = sparse.csr_array((values, (rows, columns)), shape=(len(graph), len(graph)))
    return half + half.T


def _frame_weights(frame: Any) -> np.ndarray:
    check_unique(frame.columns)
    if set(frame.index) == set(frame.columns):
        frame = frame if frame.index.equals(frame.columns) else frame.loc[frame.columns]
    elif frame.index.tolist() != list(range(len(frame))):
        raise InputError("the rows and columns of a network table must have the same labels")
    return frame.to_numpy()


def _dense_weights(matrix: Any) -> np.ndarray:
    try:
        weights = np.ma.filled(matrix, 0) if np.ma.isMaskedArray(matrix) else np.asarray(matrix)
        weights = weights.astype(float) if weights.dtype == object else weights
    except (TypeError, ValueError):
        raise InputError("a network must be a square matrix of real numbers") from None
    _check_shape(weights.shape, dense=True)
    return _real(weights)


def _sparse_weights(matrix: Any) -> Any:
    _check_shape(matrix.shape, dense=False)
    weights = _real(sparse.csr_array(matrix, copy=True))
    weights.sum_duplicates()
    return weights


def _real(weights: Any) -> Any:
    if weights.dtype.kind not in "biuf":
        raise InputError(f"a network's weights must be real numbers, not {weights.dtype}")
    return weights.astype(np.int8) if weights.dtype == bool else weights


def _symmetric(weights: Any, labels: tuple[Any, ...]) -> Any:
    """The same weights if finite and symmetric; a copy if rounding had to be evened out."""
    rounded = False
    for top, left, tile, mirror in _mirrored_tiles(weights):
        finite = np.isfinite(tile.data if sparse.issparse(tile) else tile).all()
        if finite and not (tile != mirror).max():
            continue
        rounded = True
        with np.errstate(invalid="ignore"):  # infinity minus infinity is reported below
            gaps = abs(tile.astype(float) - mirror)
        if gaps.max() <= ROUNDING:
            continue
        gaps = sparse.coo_array(gaps)
        worst = np.argmax(gaps.data)  # a NaN counts as the largest
        i, j = top + gaps.row[worst], left + gaps.col[worst]
        pair = (
            f"{labels[i]!r} to {labels[j]!r} is {weights[i, j]:g}"
            f" and {labels[j]!r} to {labels[i]!r} is {weights[j, i]:g}"
        )
        if np.isfinite(gaps.data[worst]):
            raise InputError(f"the matrix is not symmetric: {pair}")
        raise InputError(f"the matrix holds NaN or infinite weights: {pair}")
    return (weights + weights.T) / 2 if rounded else weights


def _mirrored_tiles(weights: Any, side: int = 256) -> Iterator[tuple[int, int, Any, Any]]:
    """Pieces of a matrix beside their mirror images, small enough to compare in the CPU cache."""
    n = weights.shape[0]
    if sparse.issparse(weights):
        if n:
            yield 0, 0, weights, weights.T
        return
    for top in range(0, n, side):
        for left in range(top, n, side):
            rows, columns = slice(top, top + side), slice(left, left + side)
            yield top, left, weights[rows, columns], weights[columns, rows].T


def _weights_above_diagonal(weights: Any) -> Iterator[np.ndarray]:
    if sparse.issparse(weights):
        yield sparse.triu(weights, k=1).data
    else:
        yield from (row[i + 1 :] for i, row in enumerate(weights))
