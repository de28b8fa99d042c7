"""Lesson 6, the exact search: the exercises' checks and hints."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, permutations
from typing import Any

import networkx as nx
import numpy as np

from .... import china, largest_module
from ...exercises import Exercise, close, require
from . import solutions
from .cliques import neighbour_sets

MOST_LOOKUPS = 100_000  # far more than a search with a bound needs, and far fewer than without

# Whether each statement about a result follows, and what to say to a student who thinks otherwise.
STATEMENTS = {
    "a": (True, "Look at (a) again. What exactly has a finished search ruled out?"),
    "b": (False, "Look at (b) again. Does largest mean only?"),
    "c": (True, "Look at (c) again. Is a module that was found in doubt, or only its rank?"),
    "d": (False, "Look at (d) again. An upper bound says what is impossible, not what exists."),
    "e": (True, "Look at (e) again. An upper bound holds even when time has run out."),
    "f": (False, "Look at (f) again. Which sizes could the second year's largest module have?"),
    "g": (False, "Look at (g) again. Which days did the search know about?"),
}


class _CountedNeighbours(dict[Any, set[Any]]):
    """Neighbour sets that lose patience with a search that tries everything."""

    lookups = 0

    def __getitem__(self, node: Any) -> set[Any]:
        self.lookups += 1
        require(
            self.lookups <= MOST_LOOKUPS,
            f"It is right on small graphs, but on one of {len(self)} nodes it looked up neighbours"
            f" {MOST_LOOKUPS:,} times without finishing. Do not try every group: branch, and give"
            " up at once when fewer candidates are left than you need.",
            show_call=False,
        )
        return super().__getitem__(node)


def _small_graphs() -> Iterator[nx.Graph]:
    yield nx.Graph(["AB", "AC", "BC", "CD"])
    yield nx.Graph(["AB", "AC", "BC", "CD", "DE"])
    yield nx.Graph(["AB", "BC", "CD", "AD", "CE", "DE", "CF", "DF"])
    # A has the fewest neighbours and survives the degree rule, but is in no triangle.
    yield nx.Graph(["AB", "AC", "BD", "CE", "DE", "DF", "EF"])
    for seed in range(8):
        yield nx.relabel_nodes(nx.gnp_random_graph(8, 0.6, seed=seed), dict(enumerate("ABCDEFGH")))


def _neighbours(graph: nx.Graph) -> dict[Any, set[Any]]:
    return {node: set(graph[node]) for node in graph}


def _all_joined(graph: nx.Graph, nodes: Iterable[Any]) -> bool:
    return all(graph.has_edge(*pair) for pair in combinations(nodes, 2))


def _nodes(answer: Any, message: str) -> set[Any]:
    require(isinstance(answer, set | frozenset | list | tuple), message)
    require(all(map(np.isscalar, answer)), message)
    return set(answer)


def _check_is_clique(is_clique: Callable[..., Any]) -> None:
    graph = nx.Graph(["AB", "AC", "AD", "BC", "BD", "CD", "DE", "CE"])
    for size in (3, 2, 4, 1):
        for group in permutations(graph, size):
            answer = is_clique(_neighbours(graph), list(group))
            require(isinstance(answer, bool | np.bool_), "Return `True` or `False`.")
            for one, other in combinations(group, 2):
                hint = f"{one} and {other} are not joined. Say `True` only if every pair is."
                require(graph.has_edge(one, other) or not answer, hint)
            if _all_joined(graph, group):
                require(answer, "That group is a clique. Note that no stock is its own neighbour.")


def _check_degree_rule(degree_rule: Callable[..., Any]) -> None:
    for graph in _small_graphs():
        for candidates in (set(graph), set(graph) - {"B"}):
            for need in (3, 4):
                answer = degree_rule(_neighbours(graph), set(candidates), need)
                kept = _nodes(answer, "Return the set of the candidates that are left.")
                right = set(nx.k_core(graph.subgraph(candidates), need - 1))
                require(kept <= candidates, "Keep only stocks that were among the `candidates`.")
                require(
                    kept >= right,
                    f"{min(right - kept, default='')} should stay. A member of a clique of {need}"
                    f" has {need - 1} neighbours in it, not {need}.",
                )
                require(
                    kept == right,
                    "One of those has too few neighbours among the others that you kept. Count only"
                    " neighbours that are still candidates, and repeat until nobody is dropped.",
                )


def _check_find_clique(find_clique: Callable[..., Any]) -> None:
    # Trying every group fails on the first of these, and branching with no bound on the second.
    large = [nx.gnp_random_graph(45, 0.5, seed=1), nx.complete_graph(24)]
    large[1].add_edges_from((node, node + 24) for node in range(4))
    for graph in [*_small_graphs(), *large]:
        for candidates in (set(graph), set(graph) - {"C", 0}):
            largest = max(map(len, nx.find_cliques(graph.subgraph(candidates))))
            for need in (1, largest, largest + 1, max(largest - 1, 1)):
                answer = find_clique(_CountedNeighbours(_neighbours(graph)), set(candidates), need)
                found = _nodes(answer, "Return a list of members, or `[]` if there is no clique.")
                require(
                    found or need > 1,
                    "Any one candidate is a clique of 1. If you return `[]` when `need` is 0, the"
                    " call above takes that yes for a no. Stop one step sooner.",
                )
                require(
                    found or need > largest,
                    f"There is a clique of {need} here. If the case with a stock fails, go on to"
                    " the case without it. If it succeeds, return a list: `.append` gives None.",
                )
                require(
                    len(found) in (0, need),
                    f"That is not {need} members. When the case with a stock succeeds, add that"
                    " stock to what it found; when it fails, do not.",
                )
                require(found <= candidates, "Use only the `candidates`.")
                require(
                    _all_joined(graph, found),
                    "Those are not all joined. Once you take a stock, only its neighbours stay"
                    " candidates.",
                )


def _check_largest_clique(largest_clique: Callable[..., Any]) -> None:
    for graph in [*_small_graphs(), nx.complete_graph("ABCD"), nx.empty_graph("AB")]:
        answer = largest_clique(_neighbours(graph))
        found = _nodes(answer, "Return a list of the members, and not their number.")
        require(found, "That is empty. Keep the last clique found, and not the search that failed.")
        require(_all_joined(graph, found), "Those are not all joined.")
        require(
            len(found) == max(map(len, nx.find_cliques(graph))),
            "There is a larger clique. Go on asking for more until the answer is no.",
        )


def _check_hub(answer: Any) -> None:
    require(
        np.shape(answer) == (2,), "Give two sizes: with that stock, and then with no condition."
    )
    network = china.load_network(2022)
    neighbours = neighbour_sets(network)
    hub = max(neighbours, key=lambda stock: len(neighbours[stock]))
    with_hub = largest_module(network, containing=[hub]).size
    require(
        close(answer[1], largest_module(network).size),
        "The second number is not the size of the largest module of 2022, at sigma 0.7.",
    )
    require(not close(answer[0], with_hub - 1), "Have you counted the stock itself?")
    require(
        close(answer[0], with_hub),
        "The first number is not right. Which stocks can share a module with the best-connected"
        " one, and are all of those joined to each other?",
    )


def _check_statements(answer: Any) -> None:
    form = 'Give a set of letters from "a" to "g", such as {"f", "g"}.'
    chosen = {str(letter).lower() for letter in _nodes(answer, form)}
    require(chosen <= set(STATEMENTS), form)
    for letter, (follows, message) in STATEMENTS.items():
        require((letter in chosen) == follows, message)


def _check_factions(factions_of: Callable[..., Any]) -> None:
    answer = factions_of([1, 7, 3, 5], 5)
    is_pair = (
        isinstance(answer, tuple | list) and len(answer) == 2 and all(map(np.iterable, answer))
    )
    require(is_pair, "Return two lists: the nodes of faction A, then those of faction B.")
    a, b = map(sorted, answer)
    require(5 not in a and len(a) == 2, "With n = 5, vertex 5 is the first vertex of faction B.")
    require(b != [5, 7], "Those are vertex numbers. Vertex n + i stands for node i.")
    require((a, b) == ([1, 3], [0, 2]), "Vertices below n are in A; the others, less n, are in B.")
    other = [sorted(side) for side in factions_of([1, 2, 10], 6)]
    require(other == [[1, 2], [4]], "That works for n = 5 only. Use the argument n.")


def _check_gap(edges: Any) -> None:
    pairs = list(edges) if np.iterable(edges) else []
    require(
        pairs and all(np.iterable(pair) and len(list(pair)) == 2 for pair in pairs),
        "Give a list of pairs, such as [(0, 1), (1, 2)].",
    )
    graph = nx.from_edgelist(map(tuple, pairs))
    require(not nx.number_of_selfloops(graph), "An edge needs two different ends.")
    require(not any(nx.triangles(graph).values()), "This graph has a triangle: a clique of 3.")
    require(
        not nx.is_bipartite(graph),
        "Two colours are enough for this graph. Walk round a cycle with alternating colours:"
        " for which lengths does that go wrong?",
    )


EXERCISES = {
    "degree_rule": Exercise(
        _check_degree_rule,
        (
            "Write one round first. Start with `kept = set()`, and `kept.add(stock)` each"
            " candidate that has enough neighbours.",
            "Only neighbours that are still candidates count. Which operation on sets gives those?",
            "The degree is `len(neighbours[stock] & candidates)`. Put the round inside"
            " `while True:`. Return if it kept everybody; if not, make `kept` the candidates.",
        ),
        solutions.degree_rule,
    ),
    "find_clique": Exercise(
        _check_find_clique,
        (
            "Start from a copy of `has_clique`. Where it says False, return `[]`.",
            "If you need only one member, any candidate is a clique by itself: return it in a"
            " list. `fewest_neighbours` will pick one for you.",
            "In the case with the stock, store the smaller question's answer. If that is not"
            " empty, return it plus `[stock]`. (Use `+`: `.append` returns None.)",
        ),
        solutions.find_clique,
    ),
    "largest_clique": Exercise(
        _check_largest_clique,
        (
            "Ask `find_clique` for 1 member among all the stocks, then for 2, and so on. How do"
            " you know when to stop?",
            "Keep the latest clique in a variable that starts as `[]`. When the search for one"
            " member more comes back empty, return that variable.",
        ),
        solutions.largest_clique,
    ),
    "hub_and_best": Exercise(
        _check_hub,
        (
            "`neighbour_sets(china.load_network(2022), sigma=0.7)` is the network. A stock's"
            " degree is the length of its set.",
            'Think of the branch "with the stock": the other members must be its neighbours.',
            "Ask `find_clique` for larger and larger cliques, with that stock's neighbours as the"
            " candidates. Then add 1 for the stock itself.",
        ),
    ),
    "statements": Exercise(
        _check_statements,
        (
            "For each statement, ask: could it be false, although the table is right?",
            "Write down the lowest and the highest size that each year's largest module could"
            " have. A statement follows only if it is true for all of them.",
        ),
    ),
    "is_clique": Exercise(
        _check_is_clique,
        (
            "One pair that is not joined settles the answer. When can you be sure of a yes?",
            "Use two loops over `group`, one inside the other. Two different stocks `first` and"
            " `second` spoil the clique if `second not in neighbours[first]`.",
        ),
    ),
    "factions_of": Exercise(
        _check_factions,
        (
            "Start two empty lists, and decide for each vertex which node it is a copy of.",
            "A vertex below n is that same node, in A. Any other is in B: which node does vertex"
            " n stand for?",
        ),
    ),
    "colouring_gap": Exercise(
        _check_gap,
        (
            "On paper, draw a graph without a triangle, and try to colour it with two colours.",
            "Draw a ring of vertices, and colour them in turn. Try rings of four and of five.",
        ),
    ),
}
