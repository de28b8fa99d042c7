"""From numpy's values to those that JSON can hold."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np


def plain(value: Any) -> Any:
    """The value with numpy's types replaced by Python's, at any depth, and NaN by None.

    Examples
    --------
    >>> plain({"sizes": np.array([3, 4]), "range": (np.float32(0.5), np.nan)})
    {'sizes': [3, 4], 'range': [0.5, None]}
    """
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {plain(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and math.isnan(value) else value
