"""What copies of lesson 4 from releases 1.0 and 1.1 import, and their exercises' numbers."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from ...experiments import summarise
from ...plots.style import BLUE, GREEN, HEURISTIC, INK, OPTIMUM, ORANGE, THEORY, new_figure
from ...search.heuristic import max_balance_core_steps
from ..exercises import require
from ..lessons.max_balance_core.checks import EXERCISES, node_numbers
from ..lessons.max_balance_core.figures import EXAMPLE, draw_frames, walkthrough


def draw_steps(start: int = 0, step: int | None = None) -> Figure:
    """The heuristic on the example from the seed `start`: every step, or only the one asked for."""
    frames = walkthrough(start)
    if step is None:
        return draw_frames(frames)
    frame = frames[min(step, len(frames) - 1)]
    ending = " (finished)" * (step >= len(frames) - 1)
    return draw_frames([frame._replace(title=frame.title + ending)])


draw_walkthrough = draw_steps  # its name in release 1.1


def draw_orders(shuffled: Sequence[int], by_code: int, optimum: int) -> Figure:
    """The heuristic's sizes on one market in several orders, against the optimum."""
    figure, ax = new_figure(size=(7.3, 3))
    sizes = sorted(shuffled)
    heights = [1 + sizes[:place].count(size) for place, size in enumerate(sizes)]
    ax.plot(sizes, heights, "s", color=ORANGE, markersize=7, label="one shuffled order")
    ax.axvline(by_code, color=INK, linestyle="--", label=f"order of stock codes: {by_code}")
    ax.axvline(optimum, color=BLUE, linewidth=2, label=f"proved largest: {optimum}")
    ax.set(xlabel="stocks in the module found at σ = 0.7", ylabel="orders with that size")
    ax.set(title="China in 2024: one network, many answers", ylim=(0, max(heights, default=1) + 1))
    for axis in (ax.xaxis, ax.yaxis):
        axis.get_major_locator().set_params(integer=True)
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def draw_times(stored: Mapping[str, pd.DataFrame], live: Mapping[str, pd.DataFrame]) -> Figure:
    """The mean time of a search in both of the paper's studies."""
    figure, axes = new_figure(1, 2, size=(8, 3.3))
    runs = {"stored run": (stored, HEURISTIC), "this run": (live, {"color": GREEN, "marker": "x"})}
    across = {"study1": ("n", "nodes in the network"), "study2": ("n_b", "nodes in faction B")}
    for ax, (study, (column, label)) in zip(axes, across.items(), strict=True):
        for name, (tables, look) in runs.items():
            means = summarise(tables[study], "cpu_seconds")
            ax.plot(means[column], means["mean"], label=name, **look)
        ax.set(title=f"Study {study[-1]} (simulated)", xlabel=label, ylabel="CPU seconds a search")
        ax.set_ylim(bottom=0)
    axes[0].legend()
    return figure


def draw_recovery(trials: pd.DataFrame, predicted: Mapping[float, float] | None = None) -> Figure:
    """How often each search finds a planted module, with bars of two standard errors."""
    figure, ax = new_figure(size=(7, 3.5))
    for method, look in [("exact search", OPTIMUM), ("heuristic", HEURISTIC)]:
        means = summarise(trials, method)
        ax.errorbar(means["noise"], means["mean"], 2 * means["error"], label=method, **look)
    if predicted:
        ax.plot(list(predicted), list(predicted.values()), label="predicted", **THEORY)
    ax.set(xlabel="chance of a strong noise edge", ylabel="share of trials found", ylim=(0, 1.05))
    ax.set_title("A module of 20 planted among 300 nodes (simulated)")
    ax.legend()
    return figure


def _prune_from_node_4(answer: Any) -> None:
    nodes = node_numbers(answer)
    steps = {now.stage: now for now in max_balance_core_steps(EXAMPLE) if now.seed == 4}
    prune = steps["prune"]
    require(nodes <= set(range(len(EXAMPLE))), "Give the nodes' numbers, from 0 to 7.")
    require(4 in nodes, "The seed always survives: by construction it conflicts with nobody.")
    require(
        nodes != {*steps["grow"].a, *steps["grow"].b},
        "Stop before growing, and remember that a conflict removes both of its ends.",
    )
    require(6 not in nodes, "Look at node 6 again: a conflict removes both of its ends.")
    require(
        nodes == {*prune.a, *prune.b},
        "Split row 4 by sign, then look at each pair across the two factions:"
        " a missing edge is a conflict too.",
    )


_NAMES = {2: "shortcut", 3: "trap", 4: "best_of", 5: "place", 6: "prune_by_hand"}
CHECKS = {number: EXERCISES[name].check for number, name in _NAMES.items()} | {
    1: _prune_from_node_4
}
HINTS = {number: " ".join(EXERCISES[name].hints) for number, name in _NAMES.items()}
HINTS[1] = HINTS[6].replace("Row 3", "Row 4")
