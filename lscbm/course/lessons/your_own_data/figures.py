"""The figures of lesson 7, all of its simulated export."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.dates import DateFormatter, MonthLocator
from matplotlib.figure import Figure

from ....options import StudyOptions
from ....pipeline.sample import build_sample, find_module
from ....plots.style import BLUE, GREY, VERMILION, new_figure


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


def draw_windows(prices: pd.DataFrame, days: int = 65, sigma: float = 0.7) -> Figure:
    """Cut the prices into windows of `days`, and mark the members of each one's largest module."""
    figure, ax = new_figure(size=(7, 4.8), box=(0.11, 0.1, 0.98, 0.93))
    options = StudyOptions(sigma=sigma)
    points: list[list[tuple[Any, int]]] = [[], []]
    for first in range(0, len(prices) - days + 1, days):
        window = prices.iloc[first : first + days]
        module = find_module(build_sample(window, options).network, options)
        for found, faction in zip(points, module.factions, strict=True):
            found += [(window.index[days // 2], prices.columns.get_loc(code)) for code in faction]
    looks = [("faction A", "o", BLUE), ("faction B", "s", VERMILION)]
    for found, (label, marker, colour) in zip(points, looks, strict=True):
        x, y = [day for day, _ in found], [row for _, row in found]
        ax.plot(x, y, marker, color=colour, markersize=6, label=label)
    if not any(points):
        ax.text(0.5, 0.5, "no module in any window", ha="center", transform=ax.transAxes)
    ax.set_yticks(range(prices.shape[1]), prices.columns, fontsize=8)
    ax.set(xlim=prices.index[[0, -1]], ylim=(prices.shape[1], -1), ylabel="simulated stock")
    ax.set(xlabel="middle of the window", title=f"Members in windows of {days} days, σ = {sigma:g}")
    ax.tick_params(axis="x", labelsize=8)
    ax.grid(axis="y", color=GREY, alpha=0.2)
    figure.legend(loc="upper right", ncols=2, handletextpad=0.1, columnspacing=0.8)
    return figure
