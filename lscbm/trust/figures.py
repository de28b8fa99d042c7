"""Pictures of how far a module can be trusted. Each function draws one result on an Axes.

The results import this module to show themselves, so it does not import their classes in turn.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from .._support.words import counted
from ..plots.style import BLUE, GREY, INK, ORANGE, SKY, VERMILION, literal, new_figure
from ..plots.tooltips import add_tips, describe
from .wording import CORE_SHARE, size_in_words

MOST_BARS = 40  # in a histogram of sizes
MOST_NAMED = 24  # stocks; more names than this would overlap
LONGEST_NAME = 22
LEGEND_ROOM = 0.12  # above the bars, as a share of their height
UNDER_A_BAR = 0.45  # of the distance between rows
NOTABLE_SHARE = 0.1  # of the resamples, from which an outsider is shown


def result_figure(result: Any) -> Figure:
    """The figure that a result shows in a notebook."""
    kind = type(result).__name__
    by_kind: dict[str, list[Callable[[Axes, Any], None]]] = {
        "NullTest": [draw_null],
        "Bootstrap": [draw_resampled_sizes, draw_frequencies],
        "Sensitivity": [draw_sensitivity],
        "Persistence": [
            draw_persistence,
            *([draw_hedge] if getattr(result, "hedge", None) else []),
        ],
    }
    panels = by_kind[kind]
    width = 9 if len(panels) == 2 else 6.5
    height = {"Bootstrap": 4, "NullTest": 2.9}.get(kind, 3.4)
    figure, axes = new_figure(1, len(panels), size=(width, height), squeeze=False)
    for draw, ax in zip(panels, axes[0], strict=True):
        draw(ax, result)
    return figure


def draw_null(ax: Axes, test: Any) -> None:
    """The sizes in the null's markets, and the real size."""
    ax.set_title(f"Against {test.rival}: p = {test.p_value:.2g}")
    _draw_sizes(ax, test.null_sizes, test.null_bounds, test.size, "simulated markets")


def draw_resampled_sizes(ax: Axes, spread: Any) -> None:
    """The sizes over the resamples, and the size on the real days."""
    ax.set_title(f"Size in {counted(spread.resamples, 'resample')} of the days")
    _draw_sizes(ax, spread.sizes, spread.bounds, spread.size, "resamples")


def draw_frequencies(
    ax: Axes,
    spread: Any,
    names: Mapping[Any, str] | None = None,
    *,
    stocks: pd.DataFrame | None = None,
) -> None:
    """How often each member was in a resample's module, with the outsiders that most often were.

    `names` replace the codes on the axis. The table of `stocks` gives a `Picture` its tooltips.
    """
    ax.set_title("How often each stock is a member")
    frequency = spread.frequency.dropna().sort_values(ascending=False, kind="stable")
    is_member = frequency.index.isin(spread.members)
    members, outsiders = frequency[is_member], frequency[~is_member & (frequency >= NOTABLE_SHARE)]
    named = len(members) <= MOST_NAMED
    outsiders = outsiders.iloc[: min(MOST_NAMED - len(members), 6) if named else len(members) // 2]
    if not len(members) + len(outsiders):
        _draw_note(ax, "nothing to show")
        return
    places = np.arange(len(members) + len(outsiders))
    thickness = 0.75 if named else 1
    for shares, rows, colour, label in (
        (members, places[: len(members)], BLUE, counted(len(members), "member")),
        (outsiders, places[len(members) :], GREY, "commonest others"),
    ):
        if len(shares):
            bars = ax.barh(rows, shares, thickness, color=colour, label=label)
            tips = zip(describe(stocks, shares.index), shares, strict=True)
            add_tips(bars, [f"{tip}: {share:.0%}" for tip, share in tips])
    if named:
        codes = [*members.index, *outsiders.index]
        ax.set_yticks(places, [_name(code, names) for code in codes], fontsize=8)
    else:
        ax.set(yticks=[], ylabel="stocks, the most frequent first")
    bottom = len(places) - 0.4
    ax.vlines(CORE_SHARE, -0.6, bottom, color=INK, linestyle=":", linewidth=1)
    ax.set(xlim=(0, 1), ylim=(bottom, -0.6 - LEGEND_ROOM * len(places)))
    ax.set_xlabel(f"share of the resamples (dotted: {CORE_SHARE:.0%})")
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    ax.legend(loc="upper left", ncols=2, borderaxespad=0, columnspacing=1, handlelength=1)


def draw_sensitivity(ax: Axes, sizes: Any) -> None:
    """The size as it is, on ranks, and without the most extreme days, beside the control's."""
    calm = f"without {counted(len(sizes.dropped_days), 'extreme day')}"
    if sizes.estimator == "spearman":
        labels = {"ranks": "ranks, all days", "calm": f"ranks, {calm}", "pearson": "returns"}
    else:
        labels = {"pearson": "all days", "calm": calm, "ranks": "on ranks"}
    if sizes.members_dropped_days:
        labels["members_on_ranks"] = "its members, on ranks"
        labels["members_calm"] = "its members, without\ntheir own extreme days"
    values = [getattr(sizes, name) for name in labels]
    texts = [size_in_words(getattr(sizes, name), sizes.bounds[name]) for name in labels]
    _draw_bars(ax, list(labels.values()), values, texts, [BLUE, *[SKY] * (len(labels) - 1)])
    if sizes.draws:
        controls = {name: found for name, found in sizes.control_sizes.items() if name in labels}
        rows = [list(labels).index(name) + UNDER_A_BAR for name in controls]
        low, high = np.array([(min(found), max(found)) for found in controls.values()]).T
        label = f"range in {counted(sizes.draws, 'control')}"
        ax.barh(rows, high - low + 1, 0.16, left=low - 0.5, color=GREY, label=label)
        ax.set(xlim=(0, max(ax.get_xlim()[1], high.max() + 1)), ylim=(len(labels) + 0.3, -0.5))
        ax.legend(loc="lower right", borderaxespad=0)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(title="Does the size rest on extreme days?", xlabel="stocks in the largest module")


def draw_persistence(ax: Axes, after: Any) -> None:
    """The mean correlation of the members and of the simple picks, earlier and later."""
    hindsight = " (hindsight)" if after.hindsight else ""
    bars = [
        ("members, earlier", after.members.before, SKY),
        ("members, later", after.members.after, BLUE),
        ("rival pick, earlier", after.rival.before, "#F5D999"),
        (f"rival pick, later{hindsight}", after.rival.after, ORANGE),
        ("all stocks, later", after.everyone, GREY),
    ]
    if after.neighbours:
        bars[2:2] = [
            ("neighbours, earlier", after.neighbours.before, "#EEBF99"),
            (f"neighbours, later{hindsight}", after.neighbours.after, VERMILION),
        ]
    labels, values, colours = zip(*(bar for bar in bars if bar[1] is not None), strict=True)
    _draw_bars(ax, labels, values, [f"{value:.2f}" for value in values], colours)
    removed = ", market removed" if after.remove_market else ""
    ax.set(title="Do the members hold together?", xlabel=f"mean correlation{removed}")


def draw_hedge(ax: Axes, after: Any) -> None:
    """The later risk of each faction, and of holding both."""
    ax.set_title("The risk of holding both factions")
    if not (after.hedge and after.rival_hedge):
        _draw_note(ax, "there is only one faction")
        return
    bars = [
        ("faction A alone", after.hedge.risk_a, SKY),
        ("faction B alone", after.hedge.risk_b, SKY),
        (f"both, {after.hedge.weight:.0%} in A", after.hedge.risk_both, BLUE),
        ("both, if unrelated", after.hedge.risk_unrelated, GREY),
        ("the rival pick's mix", after.rival_hedge.risk_both, ORANGE),
    ]
    labels, values, colours = zip(*bars, strict=True)
    _draw_bars(ax, labels, values, [f"{value:.2%}" for value in values], colours)
    ax.xaxis.set_major_locator(MaxNLocator(4))
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    ax.set_xlabel("standard deviation of a later return")


def _draw_sizes(ax: Axes, sizes: np.ndarray, bounds: np.ndarray, real: int, what: str) -> None:
    """A histogram in whole stocks, with unproved sizes hatched, and a line at the real size."""
    if not len(sizes):
        _draw_note(ax, "no draw was made in time")
        return
    highest = max(int(sizes.max()), real, 5)
    width = int(np.ptp(sizes)) // MOST_BARS + 1
    edges = np.arange(sizes.min(), sizes.max() + width + 1, width) - 0.5
    proved = np.histogram(sizes[bounds <= sizes], edges)[0]
    unproved = np.histogram(sizes[bounds > sizes], edges)[0]
    bars: dict[str, Any] = {"width": width, "align": "edge", "linewidth": 0.5}
    outline = "white" if width > highest / MOST_BARS else GREY  # white would erase a thin bar
    ax.bar(edges[:-1], proved, color=GREY, edgecolor=outline, **bars)
    if unproved.any():
        style: dict[str, Any] = {"color": "white", "edgecolor": GREY, "hatch": "///"}
        ax.bar(edges[:-1], unproved, bottom=proved, label="timed out: at least", **style, **bars)
        ax.legend(loc="center left")
    tallest = (proved + unproved).max()
    ax.plot([real, real], [0, 1.08 * tallest], color=BLUE, linewidth=2.5)
    side = "left" if real < 0.2 * highest else "right" if real > 0.9 * highest else "center"
    ax.text(real, 1.1 * tallest, f"observed: {real:,}", color=BLUE, ha=side, fontweight="bold")
    none = " (0: no module)" if not sizes.all() else ""
    ax.set(xlim=(-0.5 - 0.02 * highest, 1.08 * highest + width), ylim=(0, 1.22 * tallest))
    ax.set(xlabel=f"stocks in the largest module{none}", ylabel=what)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def _draw_bars(
    ax: Axes,
    labels: Sequence[str],
    values: Sequence[float],
    texts: Sequence[str],
    colours: Sequence[str],
) -> None:
    bars = ax.barh(labels, values, 0.65, color=colours)
    ax.bar_label(bars, list(texts), padding=3)
    ax.invert_yaxis()
    reach = max(map(abs, values)) or 1
    ax.set_xlim(min(values) - 0.2 * reach if min(values) < 0 else 0, 1.25 * reach)


def _draw_note(ax: Axes, text: str) -> None:
    ax.text(0.5, 0.5, text, ha="center", va="center", color=INK, transform=ax.transAxes)
    ax.set(xticks=[], yticks=[])


def _name(stock: Any, names: Mapping[Any, str] | None) -> str:
    text = str(stock if names is None else names.get(stock, stock))
    return literal(text if len(text) <= LONGEST_NAME else text[: LONGEST_NAME - 1] + "…")
