"""The members' prices through the period, beside the market's."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import dates, patheffects
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from ..errors import InputError
from ..module import Module
from .style import BLUE, INK, VERMILION, WIDTH, literal, mark_dates, new_figure
from .tooltips import Picture, add_tips, describe

START = 100
FACTION_LINES = ((BLUE, "-"), (VERMILION, (0, (4, 1.2))))
HALO: list[Any] = [patheffects.withStroke(linewidth=4, foreground="white")]


def price_picture(
    module: Module, prices: pd.DataFrame, stocks: pd.DataFrame | None = None, *, title: str = ""
) -> Picture:
    """Each member's price from a start of 100, with its faction's average and the market's.

    `prices` holds the whole market. An average follows the mean of the daily log returns.
    Two factions get a second panel, with their averages relative to the market.
    """
    if absent := [code for code in module.members if code not in prices]:
        raise InputError(f"the prices lack {len(absent)} of the members, first {absent[0]!r}")
    prices = prices.where(np.isfinite(prices) & (prices > 0)).dropna(how="all").sort_index()
    dated = isinstance(prices.index, pd.DatetimeIndex)
    days = dates.date2num(prices.index) if dated else np.arange(len(prices))
    opposed = bool(module.factions[1])
    figure, axes = new_figure(
        1 + opposed,
        size=(WIDTH, 4.9 if opposed else 3.7),
        sharex=True,
        squeeze=False,
        height_ratios=[5, 2][: 1 + opposed],
    )
    ax, lowest = axes[0, 0], axes[-1, 0]
    market = _average(prices)
    for side, faction, (colour, dashes) in zip("AB", module.factions, FACTION_LINES, strict=True):
        if not faction:
            continue
        members = prices[list(faction)]
        add_tips(_draw_members(ax, days, members, colour), describe(stocks, faction))
        who = f"faction {side}" if opposed else "the module"
        look = {"color": colour, "linestyle": dashes, "linewidth": 2}
        average = _average(members)
        ax.plot(days, average, label=f"{who} ({len(faction):,})", path_effects=HALO, **look)
        if opposed:
            lowest.plot(days, START * average / market, **look)
    label = f"the whole list ({prices.notna().any().sum():,})"
    ax.plot(days, market, color=INK, linewidth=1.3, label=label, path_effects=HALO)
    if opposed:
        lowest.axhline(START, color=INK, linewidth=1)
        lowest.set_ylabel("relative to\nthe list")
    ax.set(ylabel=f"price (start = {START})", xlim=(days[0], days[-1]))
    for panel in axes.flat:
        _ratio_scale(panel)
    if dated:
        mark_dates(lowest)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    ax.set_title(literal(title), loc="left")
    return Picture(
        figure, f"The prices of the module's {module.size} members, beside the whole list's"
    )


def _average(prices: pd.DataFrame) -> np.ndarray:
    # A move across a gap counts on the day that trading resumes.
    returns = np.log(prices.ffill()).diff().where(prices.notna())
    return START * np.exp(returns.mean(axis=1).fillna(0).cumsum().to_numpy())


def _draw_members(ax: Axes, days: np.ndarray, prices: pd.DataFrame, colour: str) -> LineCollection:
    levels = (START * prices / prices.bfill().iloc[0]).to_numpy().T
    lines = [np.column_stack([days, level])[np.isfinite(level)] for level in levels]
    alpha = float(np.clip(1.6 / np.sqrt(len(lines)), 0.08, 0.5))
    drawn = LineCollection(lines, color=colour, linewidth=0.6, alpha=alpha)
    ax.add_collection(drawn)
    return drawn


def _ratio_scale(ax: Axes) -> None:
    """A logarithmic axis, on which equal moves look equal, marked in plain numbers."""
    ax.set_yscale("log")
    low, high = ax.get_ylim()
    if high / low < 5:
        ax.yaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 2.5, 5, 10]))
    else:
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 1000 else (1,)))
    ax.yaxis.set_minor_locator(NullLocator())
    ax.yaxis.set_major_formatter("{x:,g}")
    ax.grid(axis="y", color="0.92")
    ax.set_axisbelow(True)
