"""The figures and checks that only copies of lesson 5 from releases 1.0 and 1.1 use."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from ... import china, largest_module, max_balance_core
from ...china.stored import FLOOR, UNCLASSIFIED
from ...module import Module
from ...plots import style
from ...plots.graphs import draw_module
from ...plots.pictures import size_through_time
from ...plots.results import draw_sweep
from ...plots.style import BLUE, GREY, INK, ORANGE, VERMILION, new_figure
from ...plots.tooltips import Picture
from ..exercises import close, require
from ..lessons.chinese_market.checks import EXERCISES
from ..lessons.chinese_market.figures import VENUES, venue

SECTOR_LOOKS = {
    "Energy": ("o", INK),
    "Materials": ("s", style.VERMILION),
    "Industrials": ("^", style.BLUE),
    "Consumer": ("D", style.ORANGE),
    "Health care": ("P", style.PURPLE),
    "Finance and property": ("v", style.GREEN),
    "Technology and media": ("X", style.SKY),
    "Utilities": ("p", "#7A5C00"),
    UNCLASSIFIED: ("h", GREY),
}
VENUE_LOOKS = dict(zip(VENUES, zip(style.MARKERS, style.PALETTE, strict=False), strict=False))

_network = lru_cache(maxsize=2)(china.load_network)


def draw_modules(modules: Mapping[int, Module]) -> Figure:
    """Twelve years' modules at sigma 0.7, with the members marked by sector."""
    figure, axes = new_figure(4, 3, size=(10, 13.6))
    for ax, (year, module) in zip(axes.flat, modules.items(), strict=True):
        sectors = china.load_results(year)["sectors"]
        draw_module(ax, module, groups=sectors, looks=SECTOR_LOOKS, labels=module.size <= 50)
        ax.set_title(f"{year}: {module.size} stocks", loc="center")
    _sector_key(figure)
    return figure


def draw_year(year: int, module: Module) -> Figure:
    """One year's module at sigma 0.7, large enough to read every code."""
    figure, ax = new_figure(size=(7.6, 8.2))
    draw_module(ax, module, groups=china.load_results(year)["sectors"], looks=SECTOR_LOOKS)
    ax.set_title(f"{year}: {module.size} stocks, every pair correlated at 0.7 or more")
    _sector_key(figure)
    return figure


def draw_market(year: int, sigma: float) -> Figure:
    """Solve a year at `sigma`; draw the module by venue, and its place on the stored curves."""
    network = _network(year)
    best, found = largest_module(network, sigma, time_limit=5), max_balance_core(network, sigma)
    figure, (ring, curves) = new_figure(1, 2, size=(9.6, 4.8), box=(0.01, 0.16, 0.98, 0.93))
    venues = {code: venue(code) for code in best}
    draw_module(ring, best, groups=venues, looks=VENUE_LOOKS, labels=best.size <= 50)
    status = "proved largest" if best.proved else "not proved"
    ring.set_title(f"{year}, σ = {sigma:.2f}: {best.size} stocks, {status}", loc="center")
    if best.size:
        figure.legend(loc="lower left", ncols=5, markerscale=1.2)
    draw_sweep(curves, china.load_sweep(year).query(f"sigma >= {FLOOR}"))
    sizes = [best.size, found.size]
    curves.plot([sigma] * 2, sizes, "o", color=INK, fillstyle="none", ms=11, clip_on=False)
    curves.set_title(f"The heuristic finds {found.size}")
    return figure


def draw_sizes(sizes: pd.DataFrame, title: str) -> Figure:
    """A group of numbered bars for each row, with up to three columns. The last is in blue."""
    figure, ax = new_figure(size=(9.8 if len(sizes) > 6 else 7, 3.7))
    count = len(sizes.columns)
    width = 0.88 / count
    colours = [*["0.75", ORANGE][: count - 1], BLUE]
    for place, (name, colour) in enumerate(zip(sizes.columns, colours, strict=True)):
        centres = np.arange(len(sizes)) + width * (place - (count - 1) / 2)
        bars = ax.bar(centres, sizes[name], width, color=colour, label=name)
        ax.bar_label(bars, fontsize=7 if sizes.size > 24 else 9, padding=1)
    ax.set_xticks(range(len(sizes)), sizes.index)
    ax.set(title=title, ylabel="stocks in the module")
    ax.margins(x=0.02, y=0.1)
    figure.legend(loc="outside lower center", ncols=count)
    return figure


def draw_make_up(modules: Mapping[int, Module], stocks: pd.DataFrame) -> Figure:
    """A bar for each year's module, cut into its industries with the commonest first."""
    figure, ax = new_figure(size=(8, 4.4))
    for row, module in enumerate(modules.values()):
        counts = Counter(stocks.loc[list(module.members), "industry"]).most_common()
        shares = np.array([count for _, count in counts]) / module.size
        colours = [BLUE] + ["0.8"] * (len(counts) - 1)
        ax.barh(row, shares, left=shares.cumsum() - shares, color=colours, edgecolor="white")
        industry, most = counts[0]
        tied = " (tied)" if len(counts) > 1 and counts[1][1] == most else ""
        ax.text(1.02, row, f"{industry}{tied}: {most} of {module.size}", va="center", fontsize=9)
    ax.set_yticks(range(len(modules)), [str(year) for year in modules])
    ax.invert_yaxis()
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    ax.set(xlim=(0, 1), xlabel="share of the module's members")
    ax.set_title("A block for each industry; the commonest is blue, and named")
    return figure


def draw_timeline(windows: pd.DataFrame) -> Picture:
    """The module's size in each window, above the market's volatility in the same window."""
    picture = size_through_time(windows, title="The largest module in a moving window")
    figure = picture.figure
    figure.set_size_inches(8, 4.8)
    [sizes] = figure.axes
    grid = figure.add_gridspec(2, 1, height_ratios=[3, 2])
    sizes.set_subplotspec(grid[0])
    swings = figure.add_subplot(grid[1], sharex=sizes)
    swings.plot(pd.to_datetime(windows["end"]), windows["volatility"], color=VERMILION)
    swings.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    swings.set(xlabel=sizes.get_xlabel(), ylabel="volatility, a year", ylim=0)
    swings.set_title("The market's volatility in the same window")
    sizes.set_xlabel("")
    return picture


def draw_size_against_volatility(years: pd.DataFrame) -> Figure:
    """A labelled point for each row of `markets.load_years`."""
    figure, ax = new_figure(size=(7, 4.6))
    one_industry = years["industry_share"] > 0.5
    kinds = [
        (one_industry, "o", BLUE, "mostly one industry"),
        (~one_industry, "s", ORANGE, "mixed"),
    ]
    for chosen, marker, colour, label in kinds:
        points = years[chosen]
        ax.scatter(points["volatility"], points["optimum"], 30, colour, marker=marker, label=label)
    for year, volatility, size in years[["volatility", "optimum"]].itertuples():
        ax.annotate(year, (volatility, size), (5, -3), textcoords="offset points", fontsize=8)
    ax.set(yscale="log", xlim=(0.1, 0.6), title="Volatile years have large modules")
    ax.set(xlabel="the market's volatility", ylabel="stocks in the module (each step doubles)")
    ticks = [5, 10, 20, 40, 80, 160]
    ax.set_yticks(ticks, [str(tick) for tick in ticks])
    ax.minorticks_off()
    ax.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    ax.legend(loc="lower right")
    return figure


def draw_correlations(calm: int, volatile: int) -> Figure:
    """The correlations of all pairs in two years, between the thresholds for a strong pair."""
    figure, ax = new_figure(size=(7.3, 3.5))
    for year, colour, fill in ((calm, ORANGE, True), (volatile, BLUE, False)):
        counts = np.array(china.load_results(year)["histogram"])
        bins = np.linspace(-1, 1, len(counts) + 1)
        shares = 100 * counts / counts.sum()
        ax.stairs(shares, bins, color=colour, fill=fill, linewidth=2 * (not fill), label=str(year))
    for side, word in ((-1, "negative"), (1, "positive")):
        ax.axvspan(0.7 * side, side, color="0.92", zorder=0)
        place = ax.get_xaxis_transform()
        ax.text(0.85 * side, 0.85, f"strong and\n{word}", ha="center", transform=place, fontsize=9)
    ax.set(xlim=(-1, 1), xlabel="correlation of daily returns", ylabel="% of all pairs")
    ax.set_xticks([-1, -0.7, 0, 0.7, 1])
    ax.set_title("Every pair of stocks, in a calm year and a volatile one")
    ax.legend(loc="upper left", bbox_to_anchor=(0.17, 1))
    return figure


def _sector_key(figure: Figure) -> None:
    key = [
        Line2D([], [], linestyle="", marker=marker, markersize=7, color=colour, label=name)
        for name, (marker, colour) in SECTOR_LOOKS.items()
    ]
    figure.legend(
        handles=key,
        loc="outside lower center",
        ncols=5,
        columnspacing=1,
        title="Model-labelled sectors",
    )


def _could_join(answer: Callable[..., Any]) -> None:
    weights = np.zeros((7, 7))
    weights[:3] = [0.8, 0.8, 0.8, 0.9, 0.7, 0.95, -0.9]
    weights[2, 5] = 0.62  # the mean of 5's three edges passes, but this edge does not
    weights = np.triu(weights, 1) + np.triu(weights, 1).T
    got = answer(weights.copy(), [0, 1, 2], 0.7)
    got = list(got) if np.iterable(got) else got
    require(np.ndim(got) == 1, "Return a flat list of row numbers, as np.flatnonzero does.")
    require(np.asarray(got).dtype != bool, "Turn the mask into row numbers with np.flatnonzero.")
    require(5 not in got, "A stock needs a strong edge to every member, not to some or on average.")
    require(6 not in got, "A stock with negative edges to the members cannot join their faction.")
    require(4 in got, "An edge of exactly sigma is strong enough.")
    require(sorted(got) == [3, 4], f"Expected the outsiders [3, 4], not {np.array(got).tolist()}.")
    require(list(answer(weights, [0, 1, 2], 0.85)) == [3], "Use the sigma that is passed in.")


def _risk(answer: Callable[..., Any]) -> None:
    correlations = np.array([[1, 0.8, 0.7], [0.8, 1, 0.75], [0.7, 0.75, 1]])
    for holdings in np.array([[0.5, 0.3, 0.2], [0.5, -0.5, 0]]):
        got, variance = answer(correlations, holdings), holdings @ correlations @ holdings
        require(not close(got, variance), "That is the variance. Take its square root.")
        require(
            close(got, variance**0.5),
            "Sum holdings[i] * holdings[j] * correlations[i, j] over all i and j, signs included.",
        )


def _independent_bets(answer: Callable[..., Any]) -> None:
    for count, correlation in ((4, 0.5), (10, 0.0), (10, 1.0), (50, 0.2)):
        got, variance = answer(count, correlation), 1 / count + (1 - 1 / count) * correlation
        require(
            close(got, 1 / variance) or not close(got, variance),
            "That is the variance. How many unrelated stocks have the same variance?",
        )
        require(
            close(got, 1 / variance),
            f"Here the variance is {variance:.3f}, and n unrelated stocks have variance 1 / n."
            " Do not round n.",
        )


_NAMES = {2: "chance_overlap", 3: "repaired", 5: "leading_share", 6: "volatility_needed"}
CHECKS = {number: EXERCISES[name].check for number, name in _NAMES.items()}
CHECKS |= {1: _could_join, 4: _risk, 7: _independent_bets}
HINTS = {number: " ".join(EXERCISES[name].hints) for number, name in _NAMES.items()}
HINTS[7] = "n unrelated stocks have variance 1 / n. Which n makes that the module's variance?"
