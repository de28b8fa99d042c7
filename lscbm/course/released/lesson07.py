"""What only copies of lesson 7 from earlier releases use."""

import numpy as np
import pandas as pd
from matplotlib.dates import DateFormatter, MonthLocator
from matplotlib.figure import Figure

from ...plots.style import GREY, VERMILION, new_figure
from ..lessons.your_own_data.checks import EXERCISES
from ..lessons.your_own_data.figures import draw_windows
from ..lessons.your_own_data.sample_export import write_sample
from ..lessons.your_own_data.upload import upload_form

__all__ = ["CHECKS", "HINTS", "draw_split", "draw_windows", "upload_form", "write_sample"]

NAMES = {1: "to_panel", 2: "suspects", 3: "turnover", 4: "report_order"}
CHECKS = {number: EXERCISES[name].check for number, name in NAMES.items()}
HINTS = {number: " ".join(EXERCISES[name].hints) for number, name in NAMES.items()}


def draw_split(closes: pd.DataFrame, split: str, other: str) -> Figure:
    """A stock that split beside one that did not: their prices, and their returns day by day."""
    returns = np.log(closes[[other, split]]).diff().dropna()
    day = returns[split].idxmin()
    figure, (left, right) = new_figure(1, 2, size=(8.4, 3.4))
    left.plot(closes[split], label=split)
    left.plot(closes[other], "--", color=GREY, label=other)
    left.axvline(day, color=VERMILION, linestyle=":", label="the split")
    left.xaxis.set_major_locator(MonthLocator([1, 7]))
    left.xaxis.set_major_formatter(DateFormatter("%b\n%Y"))
    left.set(ylabel="close", title="Simulated prices", ylim=(0, None))
    left.legend(loc="lower left")
    right.plot(*returns.drop(day).to_numpy().T, ".", alpha=0.6, label="ordinary days")
    right.plot(*returns.loc[day], "X", color=VERMILION, markersize=10)
    right.annotate("the split", tuple(returns.loc[day]), (10, -3), textcoords="offset points")
    right.set(xlabel=f"log return of {other}", ylabel=f"log return of {split}")
    all_days, ordinary = (days[split].corr(days[other]) for days in (returns, returns.drop(day)))
    right.set_title(
        f"A dot for each day: correlation {all_days:.2f}\n({ordinary:.2f} without the split)"
    )
    right.locator_params(axis="x", nbins=4)
    return figure
