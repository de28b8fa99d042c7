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
from ....plots.style import (
    BLUE,
    GREEN,
    INK,
    MUTED,
    NEGATIVE,
    ORANGE,
    POSITIVE,
    PURPLE,
    new_figure,
    tint,
)
from ....plots.tooltips import Picture
from .checks import EXAMPLE

OPENING_YEAR = 2021
SHOWN_DAYS = 30
EXAMPLE_PLACES = np.array([(0, 1), (0, 0), (1.3, 1), (1.3, 0), (2.4, 0.5), (3.6, 0.5)])


def draw_opening() -> Picture:
    """The first three modules of a year, with their companies' names."""
    modules, _ = markets.load_map("china", OPENING_YEAR)
    stocks = markets.load_stocks("china")
    count = markets.load_years("china").loc[OPENING_YEAR, "n"]
    figure, axes = new_figure(1, 3, size=(9.4, 4.2), box=(0.005, 0.06, 0.995, 0.76))
    figure.subplots_adjust(wspace=0.03)
    headings = ("The largest group", "The largest of the rest", "And the next")
    for ax, module, heading, colour in zip(
        axes, modules, headings, (BLUE, PURPLE, GREEN), strict=False
    ):
        _draw_named_ring(ax, module, stocks, heading, colour)
    headline = f"Which of {count:,} Chinese stocks moved together in {OPENING_YEAR}?"
    figure.text(0.015, 0.93, headline, fontsize=15, weight="bold", color=INK)
    rule = "Each line joins two stocks whose daily returns had a correlation of at least 0.7."
    figure.text(0.015, 0.87, rule, fontsize=10.5, color=INK)
    credit = "The search saw only prices. The English labels are a language model's translations."
    figure.text(0.015, 0.02, credit, fontsize=8.5, color=MUTED)
    return Picture(figure, f"Three modules of named Chinese companies in {OPENING_YEAR}")


def _draw_named_ring(
    ax: Axes, module: Module, stocks: pd.DataFrame, heading: str, colour: str
) -> None:
    members = stocks.loc[list(module.members)]
    industry, most = Counter(members["industry"]).most_common(1)[0]
    angles = np.pi + 2 * np.pi * (np.arange(module.size) + 0.5) / module.size  # a level base
    x, y = np.sin(angles), np.cos(angles)
    for one, other in combinations(range(module.size), 2):
        ax.plot(x[[one, other]], y[[one, other]], color=colour, linewidth=1.2)
    box = {"boxstyle": "round,pad=0.3", "facecolor": tint(colour, 0.15), "edgecolor": colour}
    for across, up, name in zip(x, y, members["name"], strict=True):
        label = fill(name, 11, break_long_words=False)
        ax.text(across, up, label, ha="center", va="center", fontsize=9, bbox=box)
    share = f"all {most}" if most == module.size else f"{most} of {module.size}"
    ax.set_title(f"{heading}: {share} in {industry.lower()}", loc="center", fontsize=9.5)
    ax.set(xlim=(-1.5, 1.5), ylim=(-1.3, 1.3))
    ax.set_axis_off()


def draw_moving_together(rng: np.random.Generator) -> Figure:
    """Three simulated pairs of stocks, each with exactly the correlation in its title."""
    days = rng.normal(size=(SHOWN_DAYS, 2))
    first, unrelated = np.linalg.qr(days - days.mean(axis=0))[0].T * 2 * np.sqrt(SHOWN_DAYS)
    figure, axes = new_figure(1, 3, size=(9, 2.9), sharey=True)
    pairs = {"Together": 0.9, "Unrelated": 0, "Opposed": -0.9}
    for ax, (word, correlation) in zip(axes, pairs.items(), strict=True):
        second = correlation * first + np.sqrt(1 - correlation**2) * unrelated
        ax.plot(first, color=BLUE, label="one stock")
        ax.plot(second, color=ORANGE, linestyle="--", label="another")
        ax.set(title=f"{word}: correlation {correlation}".replace("-", "−"), xlabel="simulated day")
    axes[0].set_ylabel("daily return, %")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def draw_example(sigma: float, *, mark_module: bool = False) -> Figure:
    """The six invented stocks as a network, perhaps with the largest module filled in."""
    sigma = round(sigma, 2)
    members = largest_module(EXAMPLE, sigma).members if mark_module else ()
    figure, ax = new_figure(size=(7, 3.2), box=(0.02, 0.02, 0.98, 0.88))
    for one, other in combinations(range(len(EXAMPLE)), 2):
        weight = EXAMPLE[one, other]
        if abs(weight) >= sigma:
            ends = EXAMPLE_PLACES[[one, other]]
            ax.plot(*ends.T, **(POSITIVE if weight > 0 else NEGATIVE))
            slanted = (ends[0] != ends[1]).all()  # those cross at their middles
            x, y = ends[0] + (0.3 if slanted else 0.5) * (ends[1] - ends[0])
            box = {"facecolor": "white", "edgecolor": "none", "pad": 3}
            label = f"{weight:.2f}".replace("-", "−")
            ax.text(x, y, label, ha="center", va="center", fontsize=9, bbox=box)
    for stock, (x, y) in enumerate(EXAMPLE_PLACES):
        face, ink = (BLUE, "white") if stock in members else ("white", INK)
        ax.scatter(x, y, 600, face, edgecolors=INK, zorder=4)
        ax.text(x, y, str(stock), ha="center", va="center", color=ink, fontsize=12, zorder=5)
    title = f"Six invented stocks at σ = {sigma:.2f}"
    if mark_module:
        title += f": the largest module has {len(members)}" if members else ": no module"
    ax.set(title=title, xlim=(-0.3, 3.9), ylim=(-0.2, 1.2))
    ax.set_axis_off()
    return figure


def draw_attempts(sizes: list[int], paper: Module, best: Module) -> Figure:
    """The sizes that greedy searches reached, beside the paper's heuristic and the optimum."""
    figure, ax = new_figure(size=(7, 3.3))
    label = f"greedy search, {len(sizes):,} random orders"
    ax.hist(sizes, np.arange(0.5, best.size + 1), color="0.7", label=label)
    ax.axvline(paper.size, color=ORANGE, linestyle="--", label=f"paper's heuristic: {paper.size}")
    ax.axvline(best.size, color=BLUE, label=f"proved largest: {best.size}")
    ax.set(xlabel="stocks in the group found", ylabel="attempts")
    ax.set_title("Quick searches stop at very different sizes")
    figure.legend(loc="outside lower center", ncols=3)
    return figure
