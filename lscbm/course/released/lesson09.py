"""What only copies of lesson 9 from earlier releases use."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...markets.rebuild.hedges import partner_correlations
from ...plots.style import BLUE, GREY, INK, MUTED, VERMILION, WIDTH, new_figure
from ..exercises import require
from ..lessons.other_markets.checks import EXERCISES, as_list
from ..lessons.other_markets.tables import correlation_table, ordinary_funds

__all__ = ["correlation_table", "ordinary_funds", "partner_correlations"]

NAMED_YEARS = 4  # the calmer ones lie too close together
SCORES = {
    "found": "other faction, when found",
    "next_year": "other faction, next year",
    "random_partner": "random partner, next year",
    "simple_partner": "simple partner, next year",
}


def check_swollen_years(swollen_years: Callable[..., Any]) -> None:
    sizes = pd.Series([10, 12, 90, 8, 25], index=range(2001, 2006))
    found = as_list(swollen_years(sizes.copy(), 2), "years")
    require(set(found) <= set(sizes.index), "Return the years, not the sizes.")
    require(found != [2003], "2005 is missing. Use the median: one huge year drags the mean up.")
    require(sorted(found) == [2003, 2005], "The median is 12, so the sizes from 24 up count.")
    found = as_list(swollen_years(sizes.copy(), 3), "years")
    require(found == [2003], "Use the `factor` that you are given: here sizes from 36 up count.")
    found = as_list(swollen_years(pd.Series([5, 20, 10], index=[2001, 2002, 2003]), 2), "years")
    require(found == [2002], 'A size of exactly twice the median counts: "at least" is `>=`.')


NAMES = {2: "next_module", 3: "mean_between", 4: "simple_partner"}
CHECKS = {1: check_swollen_years, **{n: EXERCISES[name].check for n, name in NAMES.items()}}
HINTS = {
    1: "`sizes.median()` is the typical size. `sizes[sizes >= 30]` keeps the years with 30 or"
    " more, and a Series has its years in `.index`.",
    **{number: " ".join(EXERCISES[name].hints) for number, name in NAMES.items()},
}


def mean_scores(cases: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Each partner's score, averaged over a case's rows: a column for each case."""
    means = {case: table[list(SCORES)].mean() for case, table in cases.items()}
    return pd.DataFrame(means).rename(index=SCORES).round(2)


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
