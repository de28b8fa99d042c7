"""The pictures of lesson 3, on random signed graphs. All their data is simulated."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .... import theory
from ....balance import edge_signs
from ....experiments import normalised_ratios, summarise
from ....module import Module
from ....network import NetworkLike, as_network
from ....plots.graphs import draw_signed_graph, edge_key
from ....plots.style import BLUE, GREEN, HEURISTIC, INK, OPTIMUM, THEORY, new_figure

PANELS = {"general": "Theorem 1", "dense": "Theorem 2", "negative": "Theorem 3"}
FIRST_MOMENT: dict[str, Any] = {"color": GREEN, "linestyle": "-."}


def draw_graph_and_module(graph: NetworkLike, module: Module, title: str) -> Figure:
    """A small simulated graph twice: as it comes, and with a module picked out."""
    figure, (plain, marked) = new_figure(1, 2, size=(8.6, 4.5))
    draw_signed_graph(plain, graph)
    draw_signed_graph(marked, graph, factions=module.factions)
    for lines in plain.collections[:4]:  # its edges, which crowd at their usual width
        lines.set_linewidth(1)
    for ax in (plain, marked):
        ax.margins(0.07)
    plain.set_title(f"{title} (simulated)", loc="center")
    found = f"A largest module: {module.size} nodes" if module.size else "No module"
    marked.set_title(found, loc="center")
    has_friends = edge_signs(as_network(graph), None).max() > 0
    key = edge_key() if has_friends else edge_key()[1:]
    figure.legend(handles=key, loc="outside lower center", ncols=2)
    return figure


def draw_counts(counts: pd.DataFrame) -> Figure:
    """Each simulated graph's number of `modules` of size `s`, over the number expected."""
    figure, ax = new_figure(size=(7, 3.5))
    labels = []
    for place, (_, graphs) in enumerate(counts.groupby(["n", "s"])):
        n, s, regime = int(graphs["n"].iloc[0]), int(graphs["s"].iloc[0]), graphs["regime"].iloc[0]
        expected = math.exp(theory.log_expected_modules(n, s, *theory.edge_chances(regime, n)))
        across = place + np.linspace(-0.25, 0.25, len(graphs))
        ax.plot(across, graphs["modules"] / expected, ".", color=BLUE, alpha=0.6)
        labels.append(f"N = {n}\ns = {s}")
    ax.axhline(1, color=INK, linewidth=0.8)
    ax.set_xticks(range(len(labels)), labels)
    ax.set(ylabel="modules counted / modules expected", title="A dot for each simulated graph")
    ax.set_ylim(0, 1.05 * ax.get_ylim()[1])
    return figure


def draw_means(ax: Axes, means: pd.DataFrame, **look: Any) -> None:
    """Plot a table from `summarise` against n, with bars of two standard errors."""
    ax.errorbar(means["n"], means["mean"], 2 * means["error"], **look)


def draw_ratios(scaling: pd.DataFrame) -> Figure:
    """The paper's six panels of normalised ratios."""
    figure, axes = new_figure(2, 3, size=(9.6, 5), sharey=True)
    curves = normalised_ratios(scaling).groupby(["panel", "regime"])
    for row, panel in zip(axes, ["small", "large"], strict=True):
        for ax, regime in zip(row, PANELS, strict=True):
            curve = curves.get_group((panel, regime))
            ax.axhline(1, **THEORY)
            draw_means(ax, curve, **HEURISTIC)
            ax.set(xlabel="$N$", title=f"{regime}: divided by {curve['ratio'].mean():.2f}")
        row[0].set_ylabel("normalised ratio")
    figure.suptitle("Heuristic size / prediction, divided by the panel's average (simulated)")
    return figure


def draw_sizes(scaling: pd.DataFrame, optima: pd.DataFrame) -> Figure:
    """The same six panels in nodes: heuristic, proved optimum, first moment and prediction."""
    figure, axes = new_figure(2, 3, size=(9.6, 5.6))
    found, best = summarise(scaling, "heuristic"), summarise(optima, "optimum")
    panels = normalised_ratios(scaling).groupby(["panel", "regime"])["n"]
    for row, panel in zip(axes, ["small", "large"], strict=True):
        for ax, (regime, theorem) in zip(row, PANELS.items(), strict=True):
            sizes = panels.get_group((panel, regime)).tolist()
            predicted = [theory.predicted_size(regime, n) for n in sizes]
            ax.plot(sizes, predicted, label="the paper's prediction", **THEORY)
            ceiling = [theory.first_moment_size(n, *theory.edge_chances(regime, n)) for n in sizes]
            ax.plot(sizes, ceiling, label="first-moment size", **FIRST_MOMENT)
            for means, label, look in [
                (best, "proved optimum", OPTIMUM),
                (found, "heuristic", HEURISTIC),
            ]:
                shown = (means["regime"] == regime) & means["n"].isin(sizes)
                draw_means(ax, means[shown], label=label, markersize=3, **look)
            ax.set(xlabel="$N$", title=f"{regime} ({theorem})", ylim=(0, 1.05 * ax.get_ylim()[1]))
        row[0].set_ylabel("nodes in the module")
    figure.suptitle("Raw sizes (simulated)")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure
