"""Pictures of a search's result: the module within its network, and its size against sigma."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.ticker import PercentFormatter

from ..module import Module
from ..network import NetworkLike, as_network
from .style import BLUE, HEURISTIC, INK, OPTIMUM, SMALL_FONT, VERMILION, drawable, literal, shorten

MOST_NAMED = 26  # rows of a heat map; more names than this would overlap


def draw_heat_map(
    ax: Axes,
    network: NetworkLike,
    module: Module,
    *,
    others: int = 40,
    names: Mapping[Any, str] | None = None,
) -> None:
    """Draw the weights among the module's factions and an even sample of `others` outside it."""
    network = as_network(network)
    members = set(module.members)
    outside = [node for node in network.labels if node not in members]
    sample = np.linspace(0, len(outside) - 1, min(others, len(outside))).astype(int)
    blocks = {"A": module.factions[0], "B": module.factions[1]}
    blocks["others"] = tuple(outside[place] for place in sample)
    nodes = [node for block in blocks.values() for node in block]
    weights = network.submatrix(nodes).astype(float)
    np.fill_diagonal(weights, 1)
    colours = LinearSegmentedColormap.from_list("sign", [VERMILION, "white", BLUE])
    lowest, label = -1, "correlation (a dash marks a negative one)"
    if 0 < weights.min() < 1:  # on the full scale this would be one flat blue
        colours = LinearSegmentedColormap.from_list("strength", ["#BFE0F5", BLUE, INK])
        lowest, label = weights.min(), "correlation"
    image = ax.imshow(weights, cmap=colours, vmin=lowest, vmax=1, interpolation="nearest")
    rows, columns = np.nonzero(weights < 0)  # a dash, so that colour is not the only sign
    dash = min(6, 150 / len(nodes))
    ax.plot(columns, rows, "_", color=INK, markersize=dash, markeredgewidth=dash / 3.5)
    ax.figure.colorbar(image, ax=ax, shrink=0.8, label=label)
    sizes = {name: len(block) for name, block in blocks.items() if block}
    ends = np.cumsum(list(sizes.values())) - 0.5
    for end in ends[:-1]:
        ax.axhline(end, color=INK, linewidth=1)
        ax.axvline(end, color=INK, linewidth=1)
    if len(nodes) <= MOST_NAMED:
        texts = [shorten((names or {}).get(node, node)) for node in nodes]
        texts = [literal(text) if drawable(text) else "" for text in texts]
        ax.set_xticks(range(len(nodes)), texts, rotation=90, fontsize=SMALL_FONT)
        ax.set_yticks(range(len(nodes)), texts, fontsize=SMALL_FONT)
    else:
        middles = ends - np.array(list(sizes.values())) / 2
        ax.set_xticks(middles, sizes)
        ax.set_yticks(middles, sizes)
    parts = (f"{size} {'in ' * (name != 'others')}{name}" for name, size in sizes.items())
    ax.set(xlabel=", then ".join(parts), ylabel="the same order")


def draw_sweep(ax: Axes, sweep: Any) -> None:
    """Draw a `sigma_sweep` table. An unproved size gets a bar up to its upper bound."""
    label = "proved optimum" if sweep["proved"].all() else "exact search"
    ax.plot(sweep["sigma"], sweep["optimum"], label=label, **OPTIMUM)
    ax.plot(sweep["sigma"], sweep["heuristic"], label="the paper's heuristic", **HEURISTIC)
    unproved = sweep[~sweep["proved"]]
    if len(unproved):
        bounds = unproved["optimum"], unproved["upper_bound"]
        ax.vlines(unproved["sigma"], *bounds, color=INK, label="not proved: up to this bound")
    ax.set(xlabel="threshold σ", ylabel="size of the module")
    ax.set_ylim(0, 1.08 * max(1, sweep["upper_bound"].max()))
    ax.locator_params(axis="y", integer=True)
    ax.legend()


def draw_periods(axes: Sequence[Axes], periods: Sequence[Mapping[str, Any]]) -> None:
    """Draw each period's module ``size`` on the first axes and its ``turnover`` on the second."""
    places = range(len(periods))
    sizes, turnovers = ([row.get(key, np.nan) for row in periods] for key in ("size", "turnover"))
    axes[0].bar(places, sizes, width=0.6, color=BLUE)
    axes[0].set_ylabel("size of the module")
    axes[0].locator_params(axis="y", integer=True)
    axes[1].plot(places, turnovers, color=INK, marker="o", clip_on=False)
    axes[1].set(xlabel="period", ylabel="turnover", ylim=(0, 1))
    axes[1].yaxis.set_major_formatter(PercentFormatter(1))
    named = places[:: -(-len(periods) // 12)]  # at most twelve names fit
    axes[1].set_xticks(named, [periods[place]["period"].replace(" ", "\n") for place in named])
