"""Figures for lesson 8, on how far to trust a module."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import MultipleLocator, PercentFormatter

from .... import largest_module, markets, null_test, validated_network
from ....plots.style import BLUE, GREY, INK, ORANGE, SKY, VERMILION, new_figure
from ....simulated import simulated_market
from ....trust.bootstrap import Bootstrap, resampled_days
from ....trust.figures import draw_frequencies, draw_null, draw_sensitivity
from ....trust.null import NullTest
from ....trust.persistence import Persistence
from ....trust.rotation import day_rotator
from ....trust.sensitivity import Sensitivity

SIGMA = 0.7
STRENGTH = LinearSegmentedColormap.from_list("strength", ["white", SKY, BLUE, INK])
ONE_INDUSTRY = 0.5  # of a module's members, from which it is named after their industry
EXPLORER_STOCKS, EXPLORER_GROUP, EXPLORER_DRAWS = 40, 10, 19


def draw_correlations(simulated: Mapping[str, pd.DataFrame]) -> Figure:
    """Each simulated market's correlation matrix, with its module's members first."""
    figure, axes = new_figure(1, len(simulated), size=(8.4, 3.9))
    for ax, (name, returns) in zip(axes, simulated.items(), strict=True):
        members = list(largest_module(validated_network(returns), SIGMA).members)
        order = members + [stock for stock in returns if stock not in members]
        image = ax.imshow(returns[order].corr(), cmap=STRENGTH, vmin=0, vmax=1)
        side = len(members)
        ax.add_patch(
            Rectangle((-0.5, -0.5), side, side, fill=False, ec=ORANGE, lw=3, clip_on=False)
        )
        ax.set(title=f"{name} (simulated): a module of {side}", xticks=[], yticks=[])
        ax.set(xlabel=f"the {len(order)} stocks, members first")
        ax.spines[:].set_visible(False)
    figure.colorbar(image, ax=axes, shrink=0.8, label="correlation")
    return figure


def draw_parts(market_part: pd.Series, own_part: pd.Series, coins: np.ndarray) -> Figure:
    """A stock's returns as two parts, before and after the coins turn its own part."""
    figure, axes = new_figure(1, 2, size=(8.4, 3.2), sharey=True)
    days = np.arange(1, len(coins) + 1)
    panels = {"One simulated stock, as it was": own_part, "After the coins": own_part * coins}
    for ax, (title, own) in zip(axes, panels.items(), strict=True):
        ax.bar(days - 0.19, market_part, 0.38, color=GREY, label="market part")
        ax.bar(days + 0.19, own, 0.38, color=BLUE, label="own part")
        ax.axhline(0, color=INK, linewidth=0.8)
        ax.set(title=title, xlabel="day", xticks=days)
    axes[1].set_xticks(days, [f"{coin:+d}".replace("-", "−") for coin in coins])
    axes[1].set_xlabel("the day's coin")
    axes[0].yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes[0].set_ylabel("return")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def draw_nulls(tests: Mapping[str, NullTest]) -> Figure:
    """Null tests side by side."""
    figure = _side_by_side(draw_null, tests, height=3.2, sharex=False)
    for ax, (name, test) in zip(figure.axes, tests.items(), strict=True):
        ax.set(title=f"{name}: p = {test.p_value:.2g}", ylabel="draws of the null model")
    return figure


def draw_members(spreads: Mapping[str, Bootstrap]) -> Figure:
    """Members' frequencies side by side."""
    return _side_by_side(draw_frequencies, spreads, height=4, sharex=True)


def draw_next_year(results: Mapping[str, Persistence]) -> Figure:
    """Members and rival picks in a later period, side by side."""
    return _side_by_side(_draw_later, results, height=2.3, sharex=True)


def draw_experiment(market: float, group: float) -> Figure:
    """The null test of a simulated market, given the strengths of its market factor and group."""
    returns = simulated_market(
        EXPLORER_STOCKS, correlation=market, group=EXPLORER_GROUP, group_strength=group, rng=6
    )
    test = null_test(returns, SIGMA, draws=EXPLORER_DRAWS, rng=0, progress=False)
    figure, ax = new_figure(size=(7, 3.2), box=(0.1, 0.16, 0.97, 0.89))
    draw_null(ax, test)
    ax.texts[0].set_horizontalalignment("left" if 2 * test.size < EXPLORER_STOCKS else "right")
    title = f"Simulated, with market {market:.2f} and group {group:.1f}: p = {test.p_value:.2g}"
    ax.set(title=title, xlim=(-1, EXPLORER_STOCKS + 1), ylabel="draws of the null model")
    return figure


def draw_resamples(days: int = 20, block: int = 4, resamples: int = 3) -> Figure:
    """The days in their order, and a few resamples of them in blocks."""
    calendar, rng = np.arange(days), np.random.default_rng(1)
    rows = [calendar, *(resampled_days(rng, days, block) for _ in range(resamples))]
    figure, ax = new_figure(size=(8.4, 2.5))
    for row, chosen in enumerate(rows):
        for place, day in enumerate(chosen):
            gap = 0.35 * (place // block if row else (days // block - 1) / 2)
            colour = colormaps["Blues"](0.1 + 0.8 * day / days)
            ax.bar(place + gap, 0.7, 1, bottom=row - 0.35, color=colour, edgecolor="white")
            ink = "white" if day > days / 2 else INK
            ax.text(place + gap, row, str(day + 1), ha="center", va="center", color=ink)
    names = ["the real days", *(f"resample {number + 1}" for number in range(resamples))]
    ax.set_yticks(range(len(rows)), names)
    ax.set(title=f"{days} days, resampled in blocks of {block}", xticks=[], xmargin=0.01)
    ax.invert_yaxis()
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    return figure


def draw_china_nulls() -> Figure:
    """Each year's size, beside the range of sizes under the market factor alone."""
    figure, ax, years = _china_rows("China: each year's module against the market factor alone")
    tests = [markets.load_null_test("china", year) for year in years]
    ranges = [(test.null_sizes.min(), test.null_sizes.max()) for test in tests]
    _draw_ranges(ax, ranges, f"market factor alone (all {tests[0].draws} draws)")
    sizes = [test.size for test in tests]
    ax.plot(sizes, range(len(years)), "o", color=BLUE, ms=6, label="observed")
    for row, (size, (_, high)) in enumerate(zip(sizes, ranges, strict=True)):
        ax.annotate(
            str(size), (max(size, high), row), (7, 0), textcoords="offset points", va="center"
        )
    ax.set(xlabel="stocks in the largest module at sigma 0.7", xlim=(-2, 1.1 * max(sizes)))
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def draw_china_days() -> Figure:
    """Each year's size, beside its range over resamples."""
    figure, ax, years = _china_rows("China: would other days have given the same size?")
    table = _china_years()
    spreads = [markets.load_bootstrap("china", year).spread for year in years]
    _draw_ranges(ax, spreads, "resampled days (middle 90%)")
    ax.plot(table["optimum"], range(len(years)), "o", color=BLUE, ms=6, label="observed")
    ax.set(xlabel="stocks in the largest module at sigma 0.7", xlim=(0, None))
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def draw_blend(returns: pd.DataFrame) -> Figure:
    """The first two stocks' returns, on the original days and on blended ones."""
    original = returns.to_numpy()[:, :2]
    blended = day_rotator(original)(np.random.default_rng(0))
    figure, axes = new_figure(1, 2, size=(8.4, 3.8), sharex=True, sharey=True)
    for ax, name, pair in zip(axes, ("Original", "Blended"), (original, blended), strict=True):
        ax.plot(*pair.T, "o", color=BLUE, ms=4, alpha=0.6)
        ax.set_title(f"{name} days: correlation {np.corrcoef(*pair.T)[0, 1]:.2f}")
        ax.set_xlabel("return of the first simulated stock")
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(MultipleLocator(0.05))
            axis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes[0].set_ylabel("return of the second")
    return figure


def draw_extremes(results: Mapping[str, Sensitivity]) -> Figure:
    """Each market's size on ranks and without its extreme days, beside its controls' sizes."""
    titled = {f"{name}: p = {sizes.p_value:.2g}": sizes for name, sizes in results.items()}
    return _side_by_side(draw_sensitivity, titled, 3.0, sharex=False)


def draw_china_extremes() -> Figure:
    """Each year's size on ranks and without its extreme days, beside its control markets'."""
    figure, (left, right) = new_figure(1, 2, size=(9, 4.5), sharex=True)
    results = [markets.load_sensitivity("china", year) for year in _china_years().index]
    rows = range(len(results))
    panels = [(left, "ranks", "China, on ranks"), (right, "calm", "Without the 5 wildest days")]
    for ax, name, title in panels:
        _name_rows(ax, _china_years(), title)
        controls = [sizes.control_sizes[name] for sizes in results]
        ranges = [(control.min(), control.max()) for control in controls]
        _draw_ranges(ax, ranges, f"what is left in {results[0].draws} control markets")
        observed, kept = [r.pearson for r in results], [getattr(r, name) for r in results]
        ax.plot(observed, rows, "o", color=BLUE, ms=5, label="observed")
        ax.plot(kept, rows, "|", color=VERMILION, ms=13, mew=2.5, label="what is left")
        ax.set(xlabel="stocks in the largest module", xlim=(0, 1.05 * max(observed)))
    right.set_yticks(rows, [f"p = {sizes.p_value:.2f}" for sizes in results])
    right.tick_params(axis="y", left=False, labelleft=False, labelright=True)
    figure.legend(*left.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def draw_china_next_year() -> Figure:
    """Each year's members a year later, beside the rival pick and all stocks."""
    figure, ax, years = _china_rows("China: the mean correlation one year later", last=False)
    results = [markets.load_persistence("china", year) for year in years]
    rows = range(len(years))
    members, rivals = [r.members.after for r in results], [r.rival.after for r in results]
    ax.hlines(rows, rivals, members, color=GREY)
    ax.plot(members, rows, "o", color=BLUE, ms=7, label="the module's members", zorder=3)
    ax.plot(rivals, rows, "s", color=ORANGE, ms=7, label="rival pick")
    ax.plot([r.everyone for r in results], rows, "x", color=INK, ms=6, label="all stocks")
    ax.set(xlabel="mean correlation in the next year", xlim=(0, 1))
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def _draw_later(ax: Axes, after: Persistence) -> None:
    means = [after.members.after, after.rival.after, after.everyone]
    bars = ax.barh(["members", "rival pick", "all stocks"], means, 0.65, color=[BLUE, ORANGE, GREY])
    ax.bar_label(bars, fmt="%.2f", padding=3)
    ax.invert_yaxis()
    ax.set(xlabel="mean correlation in the second year", xlim=(0, 1))


def _side_by_side(
    draw: Callable[[Axes, Any], None], results: Mapping[str, Any], height: float, sharex: bool
) -> Figure:
    figure, axes = new_figure(1, len(results), size=(8.4, height), sharex=sharex, squeeze=False)
    for ax, (name, result) in zip(axes[0], results.items(), strict=True):
        draw(ax, result)
        ax.set_title(name)
    return figure


@cache
def _china_years() -> pd.DataFrame:
    return markets.load_years("china")


def _china_rows(title: str, last: bool = True) -> tuple[Figure, Axes, list[int]]:
    """Axes with a row for each year."""
    table = _china_years() if last else _china_years().iloc[:-1]
    figure, ax = new_figure(size=(8, 4.3))
    _name_rows(ax, table, title)
    return figure, ax, table.index.tolist()


def _name_rows(ax: Axes, table: pd.DataFrame, title: str) -> None:
    """Name each year's row after its module's industry, if it has one."""
    kinds = table["industry"].where(table["industry_share"] >= ONE_INDUSTRY, "mixed")
    ax.set_yticks(range(len(table)), [f"{kind}  {year}" for year, kind in kinds.items()])
    ax.set(title=title, ylim=(len(table) - 0.4, -0.6))
    ax.grid(axis="y", color="#EEEEEE")
    ax.set_axisbelow(True)


def _draw_ranges(ax: Axes, ranges: list[tuple[int, int]], label: str) -> None:
    low, high = np.array(ranges).T
    ax.barh(range(len(low)), high - low + 1, 0.55, left=low - 0.5, color="#BBBBBB", label=label)
