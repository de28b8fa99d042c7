"""Which law of growth fits a curve of sizes best."""

from collections.abc import Callable

import numpy as np
import pandas as pd

LAWS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "a constant": np.ones_like,
    "log log N": lambda n: np.log(np.log(n)),
    "log N": np.log,
    "N^0.2": lambda n: n**0.2,
    "√N": np.sqrt,
    "N / log N": lambda n: n / np.log(n),
    "N": lambda n: n,
}
NAMED_LAWS = ", ".join(LAWS)


def misfits(sizes: pd.Series) -> pd.Series:
    """For each law, best first, the spread of log(size / law) over the N that index `sizes`."""
    n = sizes.index.to_numpy(dtype=float)
    spreads = {name: np.log(sizes / law(n)).std(ddof=0) for name, law in LAWS.items()}
    return pd.Series(spreads).sort_values()


def against_best_rival(misfit: pd.Series, law: str) -> str:
    rivals = misfit.drop(law)
    return f"misfit {misfit[law]:.1%}, against {rivals.iloc[0]:.1%} for {rivals.index[0]}"
