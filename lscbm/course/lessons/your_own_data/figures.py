"""The picture of lesson 7's explorer."""

from typing import Any

import pandas as pd
from matplotlib.dates import MonthLocator
from matplotlib.figure import Figure

from ....options import StudyOptions
from ....pipeline.sample import build_sample, find_module
from ....plots.style import BLUE, GREY, VERMILION, new_figure


def draw_windows(prices: pd.DataFrame, days: int = 65, sigma: float = 0.7) -> Figure:
    """Cut the prices into windows of `days`, and mark the members of each one's largest module."""
    figure, ax = new_figure(size=(8.6, 4.4), box=(0.12, 0.13, 0.98, 0.91))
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
    ax.set_yticks(range(prices.shape[1]), prices.columns)
    ax.set(xlim=prices.index[[0, -1]], ylim=(prices.shape[1], -1), ylabel="simulated stock")
    ax.set(xlabel="middle of the window", title=f"Members in windows of {days} days, σ = {sigma:g}")
    ax.xaxis.set_major_locator(MonthLocator([1, 7]))
    ax.grid(axis="y", color=GREY, alpha=0.2)
    figure.legend(loc="upper right", ncols=2, handletextpad=0.1, columnspacing=0.8)
    return figure
