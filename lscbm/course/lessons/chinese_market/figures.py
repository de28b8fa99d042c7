"""The figures of lesson 5, on the Chinese market."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .... import markets
from ....plots.pictures import market_map
from ....plots.style import GREY, HEURISTIC, INK, OPTIMUM, new_figure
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
    """The board on which a stock is listed, which its code tells."""
    return next(name for name, prefixes in VENUES.items() if code.startswith(prefixes))


def draw_map(year: int) -> Picture:
    """A year's first few modules, each the largest among the stocks that the earlier ones left."""
    modules, correlations = markets.load_map("china", year)
    shown = modules[:MAPPED_MODULES]
    between = np.asarray(correlations)[: len(shown), : len(shown)]
    title = f"China in {year}: the first {len(shown)} modules at σ = 0.7"
    stocks = markets.load_stocks("china")
    picture = market_map(shown, stocks, between, title=title, coloured=MAPPED_INDUSTRIES)
    picture.figure.set_figwidth(9.5)  # which makes room for letters that a lecture hall can read
    [ax] = picture.figure.axes
    for text in ax.texts:
        text.set_fontsize(12)
    if key := ax.get_legend():
        ax.legend(handles=key.legend_handles, loc="lower left", ncols=4, labelspacing=0.2)
    return picture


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
