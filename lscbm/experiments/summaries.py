"""Summaries of a study's table, with one row for each setting."""

import pandas as pd

from ..theory import predicted_size
from .studies import SMALL


def summarise(table: pd.DataFrame, column: str) -> pd.DataFrame:
    """The `mean` of a column at each setting, with its standard `error` and number of `trials`."""
    settings = table.columns[: table.columns.get_loc("trial")].tolist()
    groups = table.astype({column: float}).groupby(settings, sort=False)[column]
    return groups.agg(mean="mean", error="sem", trials="count").reset_index()


def normalised_ratios(table: pd.DataFrame, column: str = "heuristic") -> pd.DataFrame:
    """The paper's curves: size over prediction (`ratio`), divided by its average over the `panel`.

    A regime has two panels, "small" (n up to 200) and "large". `mean` and `error` are normalised.
    """
    curves = summarise(table, column)
    predicted = list(map(predicted_size, curves["regime"], curves["n"]))
    curves["panel"] = ["small" if n <= max(SMALL) else "large" for n in curves["n"]]
    curves["ratio"] = curves["mean"] / predicted
    average = curves.groupby(["regime", "panel"])["ratio"].transform("mean")
    return curves.assign(
        mean=curves["ratio"] / average, error=curves["error"] / predicted / average
    )
