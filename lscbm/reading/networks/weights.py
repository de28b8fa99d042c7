"""What the numbers of a network file mean: correlations, covariances, percentages or distances.

Only the first can be compared with sigma. The next two are converted. In the last, a large number
means little in common, so the largest module would be the least related stocks. The same goes for
p-values, and an inverse covariance only looks like a covariance.
"""

import re

import numpy as np

from ...errors import InputError
from ..state import Level, Reading

SLACK = 1.01  # A rounded correlation may be as large as this.
SAMPLE = 200  # The geometry of the weights is judged on this many nodes.
SMALLEST_PERCENT_PEAK = 15  # Ratings run to 5 or 10, and correlations in percent go higher.
COMMON_MOVEMENT = 0.3  # The eigenvalues' skewness is about 0.9 for stocks, 0.1 if inverted.
DISTANCE_NAME = re.compile(r"dist|dissim|距离|距離|거리", re.I)
P_VALUE_NAME = re.compile(r"^[pq][ _.-]?val(ue)?s?$", re.I)
INVERSE_NAME = re.compile(r"precision|laplacian|inv(erse)?[ _.-]?(cov|cor)|cov\w*[_.-]inv", re.I)
COVARIANCE_NAME = re.compile(r"^cov|协方差", re.I)
CORRELATION_NAME = re.compile(r"cor|rho|pct|percent|%|相关", re.I)

PERCENT = "Took the weights as correlations in percent"
UNRELATED = "not correlations, so the largest module would be the least related nodes"
DISTANCES = (
    f"distances, {UNRELATED}. Convert them first: r = 1 - d*d/2 for Mantegna's distance, or"
    " r = 1 - d"
)
BARE_COVARIANCES = (
    "covariances without the variances; add a row for each node with itself, or give correlations"
)
INVERSE = (
    "an inverse covariance (precision) matrix or a Laplacian, in which related nodes have negative"
    " weights, so that a module means nothing. Give the covariances or the edges instead"
)


def as_correlations(
    values: np.ndarray, name: str, reading: Reading, *, column: str = ""
) -> np.ndarray:
    """A full matrix, whose diagonal may be NaN, with weights that sigma can be compared with.

    `column` is the header of the weights, if they come from a list of edges.
    """
    diagonal = values.diagonal().copy()
    np.fill_diagonal(values, 0)
    if P_VALUE_NAME.match(column):
        _object_to_p_values(name, column, reading)
    elif _is_covariance(values, diagonal):
        _convert_covariances(values, diagonal, name, reading)
    elif _may_be_distances(values, diagonal):
        is_named = DISTANCE_NAME.search(name) or DISTANCE_NAME.search(column)
        if is_named or (values.max() > SLACK and _is_euclidean(values)):
            _object(DISTANCES, name, reading)
        elif not CORRELATION_NAME.search(column):
            reading.note(
                "The diagonal is 0 and all other weights are positive. If they are distances or"
                " p-values and not correlations, the module holds the least related nodes",
                [name],
                Level.CAUTION,
            )
    else:
        is_complete = int(np.count_nonzero(values)) > 0.8 * len(values) * (len(values) - 1)
        values = rescaled(values, name, reading, column=column, is_complete=is_complete)
    np.fill_diagonal(values, 1)
    return values


def rescaled(
    weights: np.ndarray, name: str, reading: Reading, *, column: str, is_complete: bool
) -> np.ndarray:
    """Weights that have no diagonal to explain them. Percentages become fractions."""
    peak = max(weights.max(initial=0), -weights.min(initial=0))
    if DISTANCE_NAME.search(column):
        _object(DISTANCES, name, reading)
    elif P_VALUE_NAME.match(column):
        _object_to_p_values(name, column, reading)
    elif COVARIANCE_NAME.search(column):
        _object(BARE_COVARIANCES, name, reading)
    elif SLACK < peak <= 100 and (
        CORRELATION_NAME.search(column) or (is_complete and peak > SMALLEST_PERCENT_PEAK)
    ):
        return (
            weights / 100
            if reading.guess("keep_values", PERCENT, [name], Level.REPAIR)
            else weights
        )
    elif peak > SLACK:
        reading.note(
            f"The weights reach {peak:g}, so they are not correlations. Each of size sigma or more"
            " is a strong edge, which suits ratings and counts, but not distances",
            [name],
            Level.CAUTION,
        )
    return weights


def _object(fault: str, name: str, reading: Reading) -> None:
    """Refuse weights that are no correlations, or only warn if the user has given the `kind`."""
    if reading.options.kind is None:
        raise InputError(
            f"{name} holds {fault}. To use the numbers all the same, give --kind matrix or"
            " --kind edges"
        )
    reading.note(f"The weights seem to be {fault}", [name], Level.CAUTION)


def _object_to_p_values(name: str, column: str, reading: Reading) -> None:
    _object(
        f"p-values ({column}), {UNRELATED}; add a column named weight or correlation", name, reading
    )


def _convert_covariances(
    others: np.ndarray, diagonal: np.ndarray, name: str, reading: Reading
) -> None:
    """Scale in place. An inverse is refused if both its name and its values show it to be one."""
    is_percent = np.allclose(diagonal, 100)
    sentence = PERCENT if is_percent else "Converted covariances to correlations"
    if not reading.guess("keep_values", sentence, [name], Level.REPAIR):
        return
    scale = np.sqrt(np.where(diagonal > 0, diagonal, 1))
    others /= scale
    others /= scale[:, None]
    np.clip(others, -1, 1, out=others)
    signs = [bool(INVERSE_NAME.search(name)), _lacks_common_movement(others)]
    if all(signs) and not is_percent:
        _object(INVERSE, name, reading)
    elif any(signs) and not is_percent:
        reading.note(f"This may be {INVERSE}", [name], Level.CAUTION)


def _lacks_common_movement(others: np.ndarray) -> bool:
    """Whether unbalanced triangles prevail, or negative weights do and no factor stands out."""
    sample = others[:SAMPLE, :SAMPLE]
    triangles = np.sum(sample @ sample * sample)
    limit = COMMON_MOVEMENT * np.sum(sample**2) ** 1.5 if sample.sum() < 0 else 0
    return len(sample) > 3 and bool(triangles < limit)  # one triangle shows nothing


def _is_covariance(others: np.ndarray, diagonal: np.ndarray) -> bool:
    """Whether the diagonal holds variances, not all 1, which bound the other entries."""
    varying = diagonal > 0
    if not (diagonal >= 0).all() or 2 * varying.sum() <= len(diagonal):
        return False
    if np.allclose(diagonal[varying], 1, atol=1e-3):
        return False
    scale = np.sqrt(diagonal)
    # Rounding distorts the smallest variances, so a few entries may pass their bound.
    beyond = sum(
        np.count_nonzero(abs(row) > SLACK * own * scale)
        for row, own in zip(others, scale, strict=True)
    )
    return bool(beyond <= 0.02 * others.size)


def _may_be_distances(others: np.ndarray, diagonal: np.ndarray) -> bool:
    """Whether each node is 0 from itself and some varying, positive way from nearly all others."""
    n = len(others)
    if n < 3 or others.min() < 0 or np.count_nonzero(others) < 0.9 * n * (n - 1):
        return False
    is_zero = (abs(diagonal) < 1e-6).all() or (np.isnan(diagonal).all() and others.max() > SLACK)
    return bool(is_zero and np.ptp(others[others > 0]) > 0)


def _is_euclidean(distances: np.ndarray) -> bool:
    """Whether the square roots are distances between points, as for every distance in use."""
    sample = distances[:SAMPLE, :SAMPLE]
    centred = sample - sample.mean(axis=0) - sample.mean(axis=1)[:, None] + sample.mean()
    eigenvalues = np.linalg.eigvalsh(centred)
    return bool(eigenvalues[-1] <= 0.02 * -eigenvalues[0])
