"""What copies of lesson 6 from releases 1.0 and 1.1 call."""

import inspect
from collections.abc import Callable
from itertools import combinations
from typing import Any

import networkx as nx
import pandas as pd
from matplotlib.figure import Figure

from ...plots.style import MARKERS, new_figure
from ...search import bitsets
from ..exercises import require
from ..lessons.exact_search.checks import EXERCISES
from ..lessons.exact_search.figures import draw_doubling as draw_doubling
from ..lessons.exact_search.figures import draw_proof as draw_proof


def colouring_source() -> str:
    """The source of the search's compiled colouring."""
    return inspect.getsource(bitsets.colour_greedily.py_func).rstrip()


def draw_race(race: pd.DataFrame) -> Figure:
    """The mean number of questions for each bound, from a row for each graph and bound."""
    figure, ax = new_figure()
    for (name, rows), marker in zip(race.groupby("bound", sort=False), MARKERS, strict=False):
        ax.plot(rows.groupby("nodes")["questions"].mean(), marker=marker, label=name)
    ax.set(yscale="log", xlabel="nodes in the signed graph", ylabel="questions asked (mean)")
    ax.set_title("A better bound saves most of the work (simulated graphs)")
    ax.legend()
    return figure


def _test_graphs() -> list[nx.Graph]:
    return [nx.gnp_random_graph(n, p, seed=n) for n in range(4, 14) for p in (0.3, 0.6, 0.85)]


def _neighbours(graph: nx.Graph) -> list[set[int]]:
    return [set(graph[v]) for v in graph]


def _check_has_clique(has_clique: Callable[..., Any]) -> None:
    require(
        has_clique([set()], set(), 0), "With need = 0 the answer is yes, even with no candidates."
    )
    for graph in _test_graphs():
        candidates = set(graph) - {0}  # so that a search of the whole graph gets some cases wrong
        size = max(map(len, nx.find_cliques(graph.subgraph(candidates))))
        require(
            has_clique(_neighbours(graph), set(candidates), size),
            f"You missed a clique of {size}. If taking v fails, go on without v; and give up only"
            " with fewer candidates than you need.",
        )
        require(
            not has_clique(_neighbours(graph), set(candidates), size + 1),
            f"You reported a clique of {size + 1} where the largest has {size}. After taking v,"
            " only the candidates that are its neighbours stay candidates.",
        )


def _check_is_clique(is_clique: Callable[..., Any]) -> None:
    graph = nx.gnp_random_graph(8, 0.6, seed=1)
    rows = [sum(1 << u for u in graph[v]) for v in graph]
    for nodes in [*combinations(graph, 3), *combinations(graph, 4)]:
        answer = is_clique(rows, sum(1 << v for v in nodes))
        if all(graph.has_edge(u, v) for u, v in combinations(nodes, 2)):
            require(
                answer,
                f"{nodes} is a clique. Test the members only. Each may have other neighbours too,"
                " and none is its own neighbour: allow for bit v.",
            )
        else:
            require(not answer, f"{nodes} is no clique. Every member must know all the others.")


_NAMES = {
    1: "factions_of",
    3: "colouring_gap",
    5: "is_clique",
    6: "degree_rule",
    7: "find_clique",
    8: "statements",
    9: "factions_of",
    10: "colouring_gap",
}
CHECKS = {number: EXERCISES[name].check for number, name in _NAMES.items()}
CHECKS |= {2: _check_has_clique, 4: _check_is_clique}
HINTS = {number: " ".join(EXERCISES[name].hints) for number, name in _NAMES.items()}
