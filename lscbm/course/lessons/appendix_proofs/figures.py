"""The pictures of the appendix on the proofs."""

import pandas as pd
from matplotlib.figure import Figure

from ....experiments import summarise
from ....network import NetworkLike
from ....plots.graphs import draw_signed_graph
from ....plots.style import OPTIMUM, THEORY, new_figure
from ....search.exact import largest_module
from ..random_graph_theorems.figures import draw_means

REGIME_TITLES = {
    "general": "general (Theorem 1)",
    "dense": "dense (Theorem 2)",
    "negative": r"negative, $\alpha = 1/\sqrt{N}$",
    "slowly_negative": r"negative, $\alpha = 1/\log N$ (Theorem 3)",
}


def draw_ties(optima: pd.DataFrame) -> Figure:
    """The share of the simulated graphs with two or more largest modules, a panel a regime."""
    shares = summarise(optima.assign(tied=optima["largest_modules"] >= 2), "tied")
    figure, axes = new_figure(2, 2, size=(8, 5), sharex=True, sharey=True)
    for ax, (regime, title) in zip(axes.flat, REGIME_TITLES.items(), strict=True):
        ax.axhline(1, **THEORY)
        draw_means(ax, shares[shares["regime"] == regime], **OPTIMUM)
        ax.set(title=title, ylim=(0.4, 1.05))
    figure.supxlabel("nodes in the graph, $N$", fontsize=10)
    figure.supylabel("share of graphs with a tie", fontsize=10)
    graphs = shares["trials"].min()
    figure.suptitle(f"Ties in {graphs} simulated graphs a point, with two standard errors")
    return figure


def draw_unique_module(graph: NetworkLike) -> Figure:
    """An invented graph with its largest module picked out."""
    figure, ax = new_figure(size=(4.4, 3.8))
    draw_signed_graph(ax, graph, factions=largest_module(graph).factions)
    for edges in ax.collections[:2]:  # those outside the module matter as much here
        edges.set_alpha(1)
    ax.set_title("An invented graph and its largest module", loc="center")
    return figure
