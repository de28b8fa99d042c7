"""The figures of lesson 9, on other markets and real hedges."""

from collections.abc import Mapping
from functools import cache

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .... import markets
from ....module import Module
from ....plots.pictures import market_map, module_picture
from ....plots.style import BLUE, GREY, INK, MUTED, VERMILION, WIDTH, new_figure
from ....plots.tooltips import Picture

NAMED_YEARS = 4  # the calmer ones lie too close together
MODULES_EXPLORED = 5


def sizes_by_year(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """Each market's module by year, one above the other on the same years."""
    figure, axes = new_figure(len(tables), size=(WIDTH, 4.4), sharex=True, sharey=True)
    for ax, (name, table) in zip(axes, tables.items(), strict=True):
        ax.bar_label(ax.bar(table.index, table["optimum"], color=BLUE), fontsize=8, padding=1)
        stocks = f"{table['n'].min():,} to {table['n'].max():,} stocks a year"
        ax.set(title=f"{name} ({stocks})", ylabel="stocks in the module")
        ax.margins(x=0.01, y=0.15)
        ax.tick_params(labelbottom=True)
        ax.locator_params(axis="x", integer=True, nbins=13)
    return figure


def size_against_volatility(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """A dot for each year of each market; the most volatile years are named."""
    figure, axes = new_figure(1, len(tables), size=(WIDTH, 3.3), sharex=True, sharey=True)
    for ax, (name, table) in zip(axes, tables.items(), strict=True):
        points = pd.DataFrame({"x": 100 * table["volatility"], "y": table["optimum"]})
        ax.scatter(points["x"], points["y"], color=BLUE, s=22)
        for year, (x, y) in points.nlargest(NAMED_YEARS, "x").iterrows():
            ax.annotate(str(year), (x, y), (4, 3), textcoords="offset points", fontsize=9)
        ax.set(title=name, xlabel="the market's volatility, % a year", xlim=(0, 64))
    axes[0].set(ylabel="stocks in the module", ylim=(0, None))
    return figure


@cache
def by_sector(market: str) -> pd.DataFrame:
    """A market's stocks with the broad sector as the industry, which gives few, stable colours."""
    stocks = markets.load_stocks(market)
    return stocks.assign(industry=stocks["sector"])


def sp500_map(year: int, count: int = 6) -> Picture:
    """The S&P 500's first disjoint modules in a year."""
    modules, correlations = markets.load_map("sp500", year)
    title = f"A map of the S&P 500 in {year}, at σ = 0.7"
    among_shown = correlations[:count, :count]
    return market_map(modules[:count], by_sector("sp500"), among_shown, title=title)


def explore_map(year: int) -> Figure:
    """The top of a year's map, which is quick enough to follow a slider."""
    return sp500_map(year, MODULES_EXPLORED).figure


def factions(market: str, module: Module, title: str) -> Picture:
    """A module's members by faction and sector."""
    return module_picture(module, by_sector(market), title=title)


def a_year_later(cases: Mapping[str, pd.DataFrame]) -> Figure:
    """For each case and year, the factions' correlation when found and a year later."""
    rows = [len(table) + 1 for table in cases.values()]
    size = (WIDTH, 1.0 + 0.25 * sum(rows) + 0.3 * len(cases))
    figure, axes = new_figure(len(cases), size=size, sharex=True, height_ratios=rows, squeeze=False)
    for ax, (name, table) in zip(axes.flat, cases.items(), strict=True):
        _draw_years(ax, table)
        ax.set_title(name)
    ax.set(xlim=(-0.7, 0.7), xlabel="raw correlation with the larger faction (below 0: a hedge)")
    figure.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def _draw_years(ax: Axes, table: pd.DataFrame) -> None:
    places = range(len(table))
    ax.axvline(0, color=MUTED, linewidth=0.8)
    ax.hlines(places, table["found"], table["next_year"], color=GREY, linewidth=1, zorder=1)
    ax.scatter(table["found"], places, c="white", edgecolors=INK, label="other faction, when found")
    ax.scatter(table["next_year"], places, color=BLUE, label="other faction, next year")
    ax.scatter(
        table["random_partner"],
        places,
        color=VERMILION,
        marker="x",
        label="random partner, next year",
    )
    ax.set_yticks(places, [f"{year} → {year + 1}" for year in table.index])
    ax.set_ylim(len(table) - 0.3, -0.7)
