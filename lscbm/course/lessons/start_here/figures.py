"""The figures of lesson 0. The first is also the README's."""

from collections import Counter
from itertools import combinations
from textwrap import fill

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .... import largest_module, markets
from ....module import Module
from ....plots.style import BLUE, GREEN, INK, MUTED, NEGATIVE, POSITIVE, PURPLE, new_figure, tint
from ....plots.tooltips import Picture

OPENING_YEAR = 2021
HEXAGON = np.array([(-0.5, 1), (-1, 0), (-0.5, -1), (0.5, -1), (1, 0), (0.5, 1)])
# How far along an edge its label avoids the other edges, by the steps between its two ends.
LABEL_PLACES = {1: 0.5, 2: 0.24, 3: 0.38, 4: 0.24, 5: 0.5}


def draw_opening() -> Picture:
    """The first three modules of a year, with their companies' names."""
    modules, _ = markets.load_map("china", OPENING_YEAR)
    stocks = markets.load_stocks("china")
    count = markets.load_years("china").loc[OPENING_YEAR, "n"]
    figure, axes = new_figure(1, 3, size=(9.4, 4.6), box=(0.005, 0.06, 0.995, 0.73))
    figure.subplots_adjust(wspace=0.03)
    headings = ("The largest group", "The largest of the rest", "And the next")
    for ax, module, heading, colour in zip(
        axes, modules, headings, (BLUE, PURPLE, GREEN), strict=False
    ):
        _draw_named_ring(ax, module, stocks, heading, colour)
    headline = f"Which of {count:,} Chinese stocks moved together in {OPENING_YEAR}?"
    figure.text(0.015, 0.93, headline, fontsize=16, weight="bold", color=INK)
    rule = "Each line joins two stocks whose daily returns had a correlation of at least 0.7."
    figure.text(0.015, 0.87, rule, fontsize=13, color=INK)
    credit = "The search saw only prices. The English labels are a language model's translations."
    figure.text(0.015, 0.02, credit, fontsize=12, color=MUTED)
    return Picture(figure, f"Three modules of named Chinese companies in {OPENING_YEAR}")


def _draw_named_ring(
    ax: Axes, module: Module, stocks: pd.DataFrame, heading: str, colour: str
) -> None:
    members = stocks.loc[list(module.members)]
    industry, most = Counter(members["industry"]).most_common(1)[0]
    angles = np.pi + 2 * np.pi * (np.arange(module.size) + 0.5) / module.size  # a level base
    x, y = np.sin(angles), np.cos(angles)
    y *= abs(y) ** 0.5  # lowers the ring's shoulders, so that the labels at the top do not touch
    for one, other in combinations(range(module.size), 2):
        ax.plot(x[[one, other]], y[[one, other]], color=colour, linewidth=1.2)
    box = {"boxstyle": "round,pad=0.18", "facecolor": tint(colour, 0.15), "edgecolor": colour}
    for across, up, name in zip(x, y, members["name"], strict=True):
        label = fill(name, 9, break_long_words=False)
        ax.text(across, up, label, ha="center", va="center", fontsize=12.5, bbox=box)
    share = f"all {most}" if most == module.size else f"{most} of {module.size}"
    ax.set_title(f"{heading}:\n{share} in {industry.lower()}", loc="center", fontsize=14)
    ax.set(xlim=(-1.55, 1.45), ylim=(-1.18, 1.25))
    ax.set_axis_off()


def draw_six(C: pd.DataFrame, sigma: float, *, mark_module: bool = False) -> Figure:
    """The strong pairs in a table of six stocks, perhaps with a largest module filled in."""
    sigma = round(sigma, 2)
    members = largest_module(C, sigma).members if mark_module else ()
    figure, ax = new_figure(size=(7, 3.6), box=(0.02, 0.02, 0.98, 0.9))
    for one, other in combinations(range(len(C)), 2):
        weight = C.iloc[one, other]
        if abs(weight) >= sigma:
            ends = HEXAGON[[one, other]]
            ax.plot(*ends.T, **(POSITIVE if weight > 0 else NEGATIVE))
            x, y = ends[0] + LABEL_PLACES[other - one] * (ends[1] - ends[0])
            box = {"facecolor": "white", "edgecolor": "none", "pad": 2}
            ax.text(x, y, f"{weight:.2f}".replace("-", "−"), ha="center", va="center", bbox=box)
    for stock, (x, y) in zip(C.columns, HEXAGON, strict=True):
        face, ink = (BLUE, "white") if stock in members else ("white", INK)
        ax.scatter(x, y, 1200, face, edgecolors=INK, zorder=4)
        ax.text(x, y, str(stock), ha="center", va="center", color=ink, fontsize=11, zorder=5)
    title = f"The strong pairs at σ = {sigma:.2f}"
    if mark_module:
        title += f": the largest module has {len(members)}" if members else ": no module"
    ax.set(title=title, xlim=(-1.2, 1.2), ylim=(-1.22, 1.22))
    ax.set_axis_off()
    return figure
