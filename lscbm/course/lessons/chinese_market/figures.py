"""The figures of lesson 5, on the Chinese market."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from .... import china, markets
from ....module import Module
from ....plots.pictures import market_map, size_through_time
from ....plots.style import BLUE, GREY, HEURISTIC, INK, OPTIMUM, ORANGE, VERMILION, new_figure
from ....plots.tooltips import Picture

MAPPED_MODULES = 6
# Industries that lead modules. Each keeps its colour as the explorer moves through the years.
MAPPED_INDUSTRIES = (
    "Steel",
    "Brokers",
    "Copper",
    "Coal mining",
    "Cement",
    "Banks",
    "National property",
    "Regional property",
    "Software",
    "Environmental services",
    "Airlines",
    "Electronic components",
)
VENUES = {  # by the start of a code
    "Shanghai": ("60",),
    "Shenzhen main board": ("00",),
    "Shenzhen ChiNext": ("30",),
    "Beijing": ("4", "8", "92"),
    "B shares": ("20", "90"),
}


def venue(code: str) -> str:
    """Where a stock is listed, which its code tells."""
    return next(name for name, prefixes in VENUES.items() if code.startswith(prefixes))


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


def draw_map(year: int) -> Picture:
    """A year's first few modules, each the largest among the stocks that the earlier ones left."""
    modules, correlations = markets.load_map("china", year)
    shown = modules[:MAPPED_MODULES]
    between = np.asarray(correlations)[: len(shown), : len(shown)]
    title = f"China in {year}: the first {len(shown)} modules at σ = 0.7"
    stocks = markets.load_stocks("china")
    return market_map(shown, stocks, between, title=title, coloured=MAPPED_INDUSTRIES)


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


def draw_overlap(shared: pd.DataFrame) -> Figure:
    """A table of the members that two years share, shaded by the part of the smaller module."""
    figure, ax = new_figure(size=(6.4, 5.2))
    sizes = np.diag(shared)
    part = np.where(np.eye(len(sizes)), np.nan, shared / np.minimum.outer(sizes, sizes))
    image = ax.imshow(part, cmap="Blues", vmin=0, vmax=1)
    for row, column in np.argwhere(shared.to_numpy() > 0):
        colour = GREY if row == column else "white" if part[row, column] > 0.6 else INK
        ax.text(column, row, shared.iat[row, column], ha="center", va="center", color=colour)
    ax.set_xticks(range(len(sizes)), shared.columns, rotation=90)
    ax.set_yticks(range(len(sizes)), shared.index)
    ax.set(title="Members in common (grey: the module's size)", xlabel="year", ylabel="year")
    figure.colorbar(image, shrink=0.8, label="part of the smaller module")
    return figure


def draw_curves(sweeps: Mapping[int, pd.DataFrame], stocks: Mapping[int, int]) -> Figure:
    """Each year's share of the market against sigma, on one logarithmic scale."""
    figure, axes = new_figure(3, 4, size=(10, 7), sharex=True, sharey=True)
    for ax, (year, sweep) in zip(axes.flat, sweeps.items(), strict=True):
        shares = 100 * sweep[["optimum", "heuristic"]].replace(0, np.nan) / stocks[year]
        ax.plot(sweep["sigma"], shares["optimum"], label="proved optimum", **OPTIMUM)
        ax.plot(sweep["sigma"], shares["heuristic"], label="the paper's heuristic", **HEURISTIC)
        ax.set(title=str(year), yscale="log", xticks=[0.4, 0.5, 0.6, 0.7, 0.8, 0.9])
        ax.set_yticks([0.1, 1, 10, 100], ["0.1%", "1%", "10%", "100%"])
        ax.grid(color="0.92")
    figure.supxlabel("threshold σ", fontsize=10)
    figure.supylabel("share of the stocks in the module", fontsize=10)
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper right", ncols=2)
    return figure
