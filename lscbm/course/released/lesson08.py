"""What only copies of lesson 8 from earlier releases use."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ... import markets
from ...plots.style import BLUE, GREY, INK, ORANGE, VERMILION, new_figure
from ...simulated import simulated_market
from ...trust.bootstrap import Bootstrap
from ...trust.figures import draw_frequencies, draw_null, draw_sensitivity
from ...trust.null import NullTest
from ...trust.persistence import Persistence
from ...trust.sensitivity import Sensitivity
from ..exercises import Hint, close, require
from ..lessons.is_the_module_real.checks import check_p_value
from ..lessons.is_the_module_real.figures import (
    china_rows,
    draw_ranges,
    draw_rotation,
    name_rows,
    year_names,
)

draw_blend = draw_rotation

HINTS = {
    1: "Count the draws whose size is at least `size`. Then count the observed market too, both"
    " among those that are as large and among all.",
    2: "Go through the modules and add 1 to a counter whenever `stock in members`. The share is"
    " that count over `len(modules)`.",
    3: "The market is `returns.mean(axis=1)`. `returns.corrwith(market)` gives one correlation for"
    " each stock, and a Series has a method `nlargest`.",
    4: "Loop over `table.index`. One entry is `table.loc[year, 'p']`. Join the two conditions with"
    " `and`, and append the years that pass to a list.",
}


def check_frequency(frequency: Callable[..., Any]) -> None:
    modules = [("A", "B", "C"), ("A", "C", "D"), (), ("A", "B", "D", "E"), ("A", "C", "E")]
    cases = [("B", modules[:2]), ("C", modules), ("A", modules), ("Z", modules)]
    for stock, given in cases:
        answer = frequency(stock, list(given))
        count = sum(stock in members for members in given)
        if close(answer, count / len(given)):
            continue
        require(not close(answer, count), "That is the count. Divide it by the number of modules.")
        require(
            not close(answer, count / sum(map(bool, given))),
            "A resample without a module counts too: the stock was no member there.",
        )
        require(
            not close(answer, 0),
            "Each entry of `modules` is a whole tuple of members. Look inside each one, with"
            " `stock in members`.",
        )
        raise Hint("Give the share of the modules that hold the stock, from 0 to 1.")


def check_rival(market_followers: Callable[..., Any]) -> None:
    small = pd.DataFrame(
        {
            "A": [9, -2, -8, 7, 3, -9],
            "B": [2, -3, 0, 3, -1, -2],
            "C": [-3, 4, 1, -3, 1, 3],
            "D": [3, -4, 1, 2, -1, -1],
            "E": [1, -1, -1, 1, 0, -1],
        }
    )
    larger = simulated_market(8, 40, rng=1) * np.linspace(0.5, 2, 8)
    for returns, count in [(small, 2), (small, 3), (larger, 4)]:
        answer = market_followers(returns.copy(), count)
        names = _as_set(answer)
        require(
            not isinstance(answer, pd.Series) and names <= set(returns.columns),
            "Return the names of the stocks. Those of a Series are in its `.index`.",
        )
        require(len(names) == count, f"Return `count` names: here {count}.")
        closeness = returns.corrwith(returns.mean(axis=1))
        if names == set(closeness.nlargest(count).index):
            continue
        require(
            names != set(closeness.nsmallest(count).index),
            "These follow the market least. Take the other end.",
        )
        require(
            names != set(closeness.abs().nlargest(count).index),
            "A stock that moves against the market does not follow it: keep the sign.",
        )
        raise Hint(
            "Rank the stocks by their correlation with each day's mean return, which is"
            " `returns.mean(axis=1)`. Without `axis=1` you get each stock's mean instead.",
        )


def check_firm_years(firm_years: Callable[..., Any]) -> None:
    table = pd.DataFrame(
        {
            "p": [0.01, 0.40, 0.01, 0.05, 0.01],
            "members": [0.8, 0.7, 0.55, 0.6, 0.3],
            "rival": [0.4, 0.3, 0.5, 0.35, 0.7],
        },
        index=pd.Index(range(2001, 2006), name="year"),
    )
    for given, lead in [(table, 0.1), (table, 0.3), (table.iloc[1:], 0.02)]:
        answer = firm_years(given.copy(), lead)
        years = _as_set(answer)
        require(
            not isinstance(answer, pd.DataFrame | pd.Series) and years <= set(given.index),
            "Return a list of years. They are in the table's `.index`.",
        )
        for year, row in given.iterrows():
            beats_null, beats_rival = row["p"] <= 0.05, row["members"] - row["rival"] > lead
            if year in years:
                require(beats_null, f"In {year} the p-value is above 0.05.")
                require(beats_rival, f"In {year} the members are not ahead by more than `lead`.")
            else:
                require(
                    not (beats_null and beats_rival),
                    f"{year} meets both conditions. A p-value of exactly 0.05 passes.",
                )


def _as_set(answer: Any) -> set[Any]:
    is_list = isinstance(answer, Iterable) and not isinstance(answer, str | Mapping)
    require(is_list, "Return a list.")
    return set(answer)


CHECKS = {1: check_p_value, 2: check_frequency, 3: check_rival, 4: check_firm_years}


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


def draw_extremes(results: Mapping[str, Sensitivity]) -> Figure:
    """Each market's size on ranks and without its extreme days, beside its controls' sizes."""
    titled = {f"{name}: p = {sizes.p_value:.2g}": sizes for name, sizes in results.items()}
    return _side_by_side(draw_sensitivity, titled, 3.0, sharex=False)


def draw_china_days() -> Figure:
    """Each year's size, beside its range over resamples."""
    figure, ax, years = china_rows("China: would other days have given the same size?")
    table = markets.load_years("china")
    spreads = [markets.load_bootstrap("china", year).spread for year in years]
    draw_ranges(ax, spreads, "resampled days (middle 90%)")
    ax.plot(table["optimum"], range(len(years)), "o", color=BLUE, ms=6, label="observed")
    ax.set(xlabel="stocks in the largest module at sigma 0.7", xlim=(0, None))
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def draw_china_extremes() -> Figure:
    """Each year's size on ranks and without its extreme days, beside its control markets'."""
    figure, (left, right) = new_figure(1, 2, size=(9, 4.5), sharex=True)
    results = [markets.load_sensitivity("china", year) for year in year_names().index]
    rows = range(len(results))
    panels = [(left, "ranks", "China, on ranks"), (right, "calm", "Without the 5 wildest days")]
    for ax, name, title in panels:
        name_rows(ax, year_names(), title)
        controls = [sizes.control_sizes[name] for sizes in results]
        ranges = [(control.min(), control.max()) for control in controls]
        draw_ranges(ax, ranges, f"what is left in {results[0].draws} control markets")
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
    figure, ax, years = china_rows("China: the mean correlation one year later", last=False)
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
