"""Figures for lesson 8, on how far to trust a module."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import MultipleLocator, PercentFormatter

from .... import largest_module, markets, null_test, validated_network
from ....plots.style import BLUE, GREY, INK, ORANGE, SKY, new_figure
from ....simulated import simulated_market
from ....trust.bootstrap import resampled_days
from ....trust.figures import draw_null
from ....trust.rotation import day_rotator

SIGMA = 0.7
STRENGTH = LinearSegmentedColormap.from_list("strength", ["white", SKY, BLUE, INK])
ONE_INDUSTRY = 0.5  # of a module's members, from which it is named after their industry
EXPLORER_STOCKS, EXPLORER_GROUP, EXPLORER_DRAWS = 40, 10, 19
MEMBERS_LEFT = Path(__file__).with_name("members_left.csv")  # tools/members_left.py writes it


def draw_correlations(simulated: Mapping[str, pd.DataFrame]) -> Figure:
    """Each simulated market's correlation matrix, with its module's members first."""
    figure, axes = new_figure(1, len(simulated), size=(8.4, 3.9))
    for ax, (name, returns) in zip(axes, simulated.items(), strict=True):
        members = list(largest_module(validated_network(returns), SIGMA).members)
        order = members + [stock for stock in returns if stock not in members]
        image = ax.imshow(returns[order].corr(), cmap=STRENGTH, vmin=0, vmax=1)
        side = len(members)
        frame = Rectangle((-0.5, -0.5), side, side, fill=False, ec=ORANGE, lw=3, clip_on=False)
        ax.add_patch(frame)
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
        ax.plot(days, market_part + own, "o", color=INK, ms=5, label="their sum")
        ax.axhline(0, color=INK, linewidth=0.8)
        ax.set(title=title, xlabel="day", xticks=days)
    axes[1].set_xticks(days, ["+" if coin > 0 else "−" for coin in coins])
    axes[1].set_xlabel("the day's coin")
    axes[0].set_ylabel("standardised return")
    figure.legend(handles=[*ax.containers, ax.lines[0]], loc="outside lower center", ncols=3)
    return figure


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
    figure, ax, years = china_rows("China: each module against the market factor alone")
    tests = [markets.load_null_test("china", year) for year in years]
    ranges = [(test.null_sizes.min(), test.null_sizes.max()) for test in tests]
    draw_ranges(ax, ranges, f"market factor alone (all {tests[0].draws} draws)")
    sizes = [test.size for test in tests]
    ax.plot(sizes, range(len(years)), "o", color=BLUE, ms=6, label="observed")
    for row, (size, (_, high)) in enumerate(zip(sizes, ranges, strict=True)):
        ax.text(max(size, high) + 2, row, str(size), va="center")
    ax.set(xlabel="stocks in the largest module at σ = 0.7", xlim=(-2, 1.1 * max(sizes)))
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def draw_rotation(returns: pd.DataFrame) -> Figure:
    """The first two stocks' returns, on the original days and on rotated ones."""
    original = returns.to_numpy()[:, :2]
    rotated = day_rotator(original)(np.random.default_rng(0))
    figure, axes = new_figure(1, 2, size=(8.4, 3.8), sharex=True, sharey=True)
    for ax, name, pair in zip(axes, ("Original", "Rotated"), (original, rotated), strict=True):
        ax.plot(*pair.T, "o", color=BLUE, ms=4, alpha=0.6)
        ax.set_title(f"{name} days: correlation {np.corrcoef(*pair.T)[0, 1]:.2f}")
        ax.set_xlabel("return of the first simulated stock")
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(MultipleLocator(0.05))
            axis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes[0].set_ylabel("return of the second")
    return figure


def china_members_left() -> pd.DataFrame:
    """Stored results on each year's `members`, in 200 resamples of the days.

    Searched alone, a mean share of them is "still a module", and `whole` is how often all are.
    Searched with all other stocks, a mean share of them is "in the winner".
    """
    table = pd.read_csv(MEMBERS_LEFT, index_col="year")
    sizes = markets.load_years("china")["optimum"]
    table["still a module"] = table.pop("left") / sizes
    spreads = [markets.load_bootstrap("china", year) for year in table.index]
    table["in the winner"] = [spread.frequency[list(spread.members)].mean() for spread in spreads]
    return table.assign(name=year_names(), members=sizes)


def year_names() -> pd.Series:
    """Each Chinese year's name, after its module's industry if it has one."""
    table = markets.load_years("china")
    kinds = table["industry"].where(table["industry_share"] >= ONE_INDUSTRY, "mixed")
    return kinds + " " + table.index.astype(str)


def china_rows(title: str, last: bool = True) -> tuple[Figure, Axes, list[int]]:
    """Axes with a row for each year, or for all but the last."""
    names = year_names() if last else year_names().iloc[:-1]
    figure, ax = new_figure(size=(8, 4.3))
    name_rows(ax, names, title)
    return figure, ax, names.index.tolist()


def name_rows(ax: Axes, names: pd.Series, title: str) -> None:
    """Give the axes a row for each name, from the top down."""
    ax.set_yticks(range(len(names)), list(names))
    ax.set(title=title, ylim=(len(names) - 0.4, -0.6))
    ax.grid(axis="y", color="#EEEEEE")
    ax.set_axisbelow(True)


def draw_ranges(ax: Axes, ranges: list[tuple[int, int]], label: str) -> None:
    """A grey bar in each row, from its lowest size to its highest."""
    low, high = np.array(ranges).T
    ax.barh(range(len(low)), high - low + 1, 0.55, left=low - 0.5, color="#BBBBBB", label=label)
