"""The market factor, as the checks of a module need it."""

import numpy as np

from ..correlation import market_return

# Returns whose mean moves less than this share of a typical stock's move have no market: they
# were measured against their own average, and what remains of it is rounding.
NO_MARKET = 1e-3


def has_market(values: np.ndarray) -> bool:
    """Whether the stocks' mean return moves at all."""
    return bool(np.nanstd(market_return(values)) > NO_MARKET * np.nanstd(values))


def centred(values: np.ndarray, present: np.ndarray) -> np.ndarray:
    """Each column less its mean over the days when it is present, and 0 on the others."""
    values = np.where(present, values, 0.0)
    return (values - values.sum(axis=0) / np.maximum(present.sum(axis=0), 1)) * present


def normalised(values: np.ndarray) -> np.ndarray:
    """Each column at length 1; a column of zeros stays."""
    length = np.linalg.norm(values, axis=0)
    return values / np.where(length > 0, length, 1)


def market_on_own_days(values: np.ndarray, present: np.ndarray) -> np.ndarray:
    """The market's return, centred on the days of each column of `present`, and 0 on the others."""
    return centred(market_return(values)[:, None], present)
