"""Lesson 4, MaxBalanceCore: the exercises' checks and hints."""

from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np

from .... import (
    InputError,
    as_network,
    datasets,
    is_balanced_module,
    largest_module,
    log_returns,
    max_balance_core,
    max_balance_core_steps,
    planted_network,
    random_signed_graph,
    validated_network,
)
from ...exercises import Exercise, Hint, require
from . import solutions
from .figures import EXAMPLE, PRACTICE


def node_numbers(answer: Any) -> set[Any]:
    """The answer as a set, if it is a collection of node numbers."""
    require(np.iterable(answer), "Give the node numbers as a set or a list, such as {1, 2, 3}.")
    nodes = list(answer)
    require(
        all(isinstance(node, int | np.integer) and not isinstance(node, bool) for node in nodes),
        "Give a plain list of node numbers, not True and False or rows of the matrix.",
    )
    return set(nodes)


def _prune_by_hand(answer: Any) -> None:
    steps = {now.stage: now for now in max_balance_core_steps(PRACTICE) if now.seed == 3}
    nodes, prune = node_numbers(answer), steps["prune"]
    require(nodes <= set(range(len(PRACTICE))), "Give the nodes' numbers, from 0 to 7.")
    require(3 in nodes, "The seed, node 3, always survives: it conflicts with nobody.")
    require(7 not in nodes, "One of those has no edge to the seed, so the split leaves it out.")
    require(
        nodes != {*steps["grow"].a, *steps["grow"].b},
        "Stop before growing, and remember that a conflict removes both of its ends.",
    )
    require(
        not nodes & {1, 5},
        "Look at each pair inside faction A. A missing edge is a conflict, and both ends go.",
    )
    require(
        not nodes & {0, 4},
        "Look at each pair between the factions. A positive edge is a conflict, and both ends go.",
    )
    require(
        nodes == {*prune.a, *prune.b},
        "You dropped too many. Prune inside the factions first: a node that has gone by then"
        " conflicts with nobody in the other faction.",
    )


def _sides(answer: Any) -> dict[Any, Any]:
    require(isinstance(answer, dict), "Return a dictionary from each node to its side, 1 or -1.")
    return dict(answer)


def _split(split: Callable[..., Any]) -> None:
    for start in (4, 0, 7):
        sides = _sides(split(EXAMPLE.copy(), start))
        require(sides.get(start) == 1, "The seed itself belongs to faction A, on side 1.")
        require(0 not in sides.values(), "A node with no edge to the seed stays out altogether.")
        require(
            sides == solutions.split(EXAMPLE, start),
            "Compare that with the seed's row: each neighbour needs the side that its edge gives.",
        )


def _prune(prune: Callable[..., Any]) -> None:
    require(0 in _sides(prune(EXAMPLE.copy(), {0: 1}, 1)), "No node is in conflict with itself.")
    for signs, start, wanted in product((EXAMPLE, PRACTICE), range(len(EXAMPLE)), (1, -1)):
        sides = solutions.split(signs, start)
        kept = _sides(prune(signs.copy(), dict(sides), wanted))
        right = solutions.prune(signs, sides, wanted)
        require(kept.items() <= sides.items(), "Each node that stays keeps the side that it had.")
        require(
            kept.keys() >= right.keys(),
            "You dropped too many. Judge only the pairs whose edge should have the sign `wanted`.",
        )
        require(
            kept == right,
            "You kept too many. A missing edge is a conflict too, and both of its ends go, even if"
            " one of them has gone already in this same call.",
        )


def _missed_years(answer: Any) -> None:
    require(np.iterable(answer), "Give a list of years, even if it has only one, or none.")
    years = {int(year) for year in answer}
    missed = set()
    for year, prices in datasets.load_prices("us20").groupby(lambda day: day.year):
        network = validated_network(log_returns(prices))
        if max_balance_core(network, 0.4).size < largest_module(network, 0.4).size:
            missed.add(year)
    require(
        years <= missed,
        "In one of those years the heuristic is not beaten. Compare sizes and not members, use"
        " sigma 0.4 in both searches, and mind the years in which there is no module at all.",
    )
    require(years == missed, "There is a miss that you have not found. Try every year.")


def _shortcut(find: Callable[..., Any]) -> None:
    for n, n_a, n_b in [(8, 3, 3), (8, 1, 5), (8, 6, 0), (60, 6, 0), (60, 5, 12), (60, 1, 9)]:
        network = planted_network(n, n_a, n_b, rng=n_b)
        nodes = node_numbers(find(np.array(network)))
        require(len(nodes) < n, "You kept every node. The diagonal is 1: leave it out.")
        require(
            nodes == set(network.members),
            "Those are not the planted nodes. What sets a planted node's row apart? Mind that a"
            " node which is alone in its faction has only negative edges.",
        )


def _counterexample(answer: Any) -> None:
    try:
        network = as_network(answer)
    except InputError as error:
        raise Hint(f"That is not a network yet: {error}.") from None
    best, found = largest_module(network).size, max_balance_core(network).size
    require(best >= 10, f"Its largest module has {best} nodes; it needs at least 10.")
    ends = {now.seed: len(now.a + now.b) for now in max_balance_core_steps(network)}
    require(
        found == 0,
        f"From seed {max(ends, key=ends.__getitem__)} the heuristic still finds {found} nodes."
        " Follow that seed by hand: who survives the prune, and whom does growing take first?",
    )


def _shuffled(search: Callable[..., Any]) -> None:
    small = np.array(random_signed_graph(8, 0.5, 0.2, rng=21))  # its second order does better
    _try_orders(search, small, [np.arange(8), np.array([5, 0, 1, 4, 2, 6, 3, 7])])
    for graph_seed in range(3):
        signs = np.array(random_signed_graph(40, 0.6, 0.3, rng=graph_seed))
        orders = [np.random.default_rng([graph_seed, n]).permutation(40) for n in range(6)]
        _try_orders(search, signs, orders)


def _try_orders(search: Callable[..., Any], signs: np.ndarray, orders: list[np.ndarray]) -> None:
    found = [set(order[list(max_balance_core(signs[np.ix_(order, order)]))]) for order in orders]
    for turn in range(len(orders)):  # so that no one place in the list is always the best
        nodes = node_numbers(search(signs, orders[turn:] + orders[:turn]))
        require(
            nodes <= set(range(len(signs))) and is_balanced_module(signs, nodes),
            "That is no module of `signs`. Row i of a reordered matrix is node `order[i]`.",
        )
        require(len(nodes) >= max(map(len, found)), "Another order gives a larger module.")
        require(nodes in found, "Return a module that `max_balance_core` finds in these orders.")


def _place(place: Callable[..., Any]) -> None:
    # Members of the example, as node: side. Nodes outside them fit A, B or neither.
    for sides in ({0: 1, 4: -1}, {0: 1, 1: 1, 4: -1, 5: -1}, {4: 1, 5: 1}, {0: 1}):
        for node in sorted(set(range(len(EXAMPLE))) - set(sides)):
            side = place(EXAMPLE.copy(), dict(sides), node)
            require(
                np.isscalar(side) and not isinstance(side, bool) and side in (1, -1, 0),
                "Return one of the numbers 1, -1 and 0.",
            )
            right = solutions.place(EXAMPLE, sides, node)
            require(right or not side, f"Node {node} fits neither faction. Look at every member.")
            faction, sign = ("A", "positive") if right == 1 else ("B", "negative")
            require(
                side == right,
                f"Node {node} fits faction {faction}: it has a {sign} edge to every member of"
                " A, and the opposite to every member of B.",
            )


EXERCISES = {
    "prune_by_hand": Exercise(
        _prune_by_hand,
        (
            "Split first. Row 3 of the table gives the factions: 1 means A, with the seed, -1"
            " means B, and 0 means out.",
            "Inside a faction, each pair needs a 1. Drop both ends of any that has not.",
            "Between the factions, each pair that is still left needs a -1.",
        ),
    ),
    "split": Exercise(
        _split,
        (
            "All that you need is in the seed's row: `signs[start, node]` for each node.",
            "Begin with `sides = {start: 1}`. Loop over `range(len(signs))`, and give each node"
            " whose entry is not 0 that entry as its side.",
        ),
        solutions.split,
    ),
    "prune": Exercise(
        _prune,
        (
            "Build a new dictionary of those who stay. Decide about one node at a time, by looking"
            " at every other node in `sides`.",
            "The edge of `node` and `other` should be `sides[node] * sides[other]`. Skip the pair"
            " unless that equals `wanted`, and skip a node paired with itself.",
            "For each node, set `in_conflict = False`, and make it True if such a pair has"
            " `signs[node, other] != wanted`. Keep the node if it is still False after the loop.",
        ),
        solutions.prune,
    ),
    "place": Exercise(
        _place,
        (
            "Try side 1, and then side -1. Return 0 only when both have failed.",
            "A side fits if `signs[node, member]` equals `side * sides[member]` for every member.",
        ),
        solutions.place,
    ),
    "missed_years": Exercise(
        _missed_years,
        (
            "The cell above goes from one year's prices to a module. Put those lines in a loop over"
            " the years; `prices.loc[str(year)]` picks a year.",
            "`lscbm.largest_module(C, sigma=0.4).size` is the size to beat. Keep a year if the"
            " heuristic's size is smaller than that.",
        ),
    ),
    "shortcut": Exercise(
        _shortcut,
        (
            "Look at the right half of the picture. What does a planted node's row have that no"
            " other row has?",
            "`np.sum(abs(weights[node]) >= 0.7)` counts the strong entries in one row. What is"
            " that count for a node outside the module? Remember the 1 on the diagonal.",
        ),
    ),
    "trap": Exercise(
        _counterexample,
        (
            "Why did each corner of the triangle fail as a seed? Every seed must fail here too.",
            "One way is to copy the six-node trap, with ten in place of three.",
            "Let nodes 0 to 9 be the strays and 10 to 19 the module: pair each i with i + 10, and"
            " every two members with each other.",
        ),
    ),
    "best_of": Exercise(
        _shuffled,
        (
            "For one order, run `lscbm.max_balance_core(reorder(signs, order))`. Keep the largest.",
            "Its `.members` are rows of the reordered table. Row i of that table is node"
            " `order[i]` of the original.",
        ),
    ),
}
