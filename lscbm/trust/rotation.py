"""Markets with exactly the real correlations, but with no extreme days."""

import numpy as np

from .draws import Drawer


def day_rotator(values: np.ndarray) -> Drawer:
    """A function that draws a random rotation of complete returns, the same for every stock.

    Each new day is a weighted sum of all the real days. That changes no mean, variance or
    correlation, but it spreads a crash thinly over the whole period, so the returns follow a bell
    curve. If the real days are independent and normal, the real market is itself one such draw.
    """
    means = values.mean(axis=0)
    _, loadings = _uncorrelated_series(values)

    # New series under the old loadings are that rotation, without its days-by-days matrix.
    def draw(rng: np.random.Generator) -> np.ndarray:
        series, _ = _uncorrelated_series(rng.standard_normal((len(values), len(loadings))))
        return means + series @ loadings

    return draw


def _uncorrelated_series(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Uncorrelated series of mean 0 and length 1, and the loadings that make `values` of them."""
    with_constant = np.column_stack([np.ones(len(values)), values])  # it takes up the means
    series, loadings = np.linalg.qr(with_constant)
    signs = np.where(np.diag(loadings) < 0, -1, 1)  # or LAPACK's choice would tilt the first days
    return (series * signs)[:, 1:], (loadings * signs[:, None])[1:, 1:]
