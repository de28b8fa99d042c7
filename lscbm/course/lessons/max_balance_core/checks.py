"""Lesson 4, MaxBalanceCore: the exercises' checks and hints."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .... import (
    InputError,
    as_network,
    is_balanced_module,
    largest_module,
    max_balance_core,
    max_balance_core_steps,
    planted_network,
    random_signed_graph,
)
from ...exercises import require
from ...released.lesson04 import check_prune_from_node_4, draw_steps
from .figures import EXAMPLE, PRACTICE

__all__ = ["CHECKS", "EXAMPLE", "HINTS", "PRACTICE", "draw_steps"]


def _nodes(answer: Any) -> set[Any]:
    require(np.iterable(answer), "Give the node numbers as a set or a list, such as {1, 2, 3}.")
    nodes = list(answer)
    require(
        all(isinstance(node, int | np.integer) and not isinstance(node, bool) for node in nodes),
        "Give a plain list of node numbers, not True and False or rows of the matrix.",
    )
    return set(nodes)


def _prune_by_hand(answer: Any) -> None:
    steps = {now.stage: now for now in max_balance_core_steps(PRACTICE) if now.seed == 3}
    nodes, prune = _nodes(answer), steps["prune"]
    require(nodes <= set(range(len(PRACTICE))), "Give the nodes' numbers, from 0 to 7.")
    require(3 in nodes, "The seed, node 3, always survives: it conflicts with nobody.")
    require(7 not in nodes, "Node 7 has no edge to the seed, so the split leaves it out.")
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


def _shortcut(find: Callable[..., Any]) -> None:
    for n, n_a, n_b in [(8, 3, 3), (8, 1, 5), (8, 6, 0), (60, 6, 0), (60, 5, 12), (60, 1, 9)]:
        network = planted_network(n, n_a, n_b, rng=n_b)
        nodes = _nodes(find(np.array(network)))
        require(len(nodes) < n, "You kept every node. The diagonal is 1: leave it out.")
        require(
            nodes == set(network.members),
            "Keep the nodes with any edge of absolute weight 0.7 or more. Use `abs`:"
            " a node that is alone in its faction has only negative edges.",
        )


def _counterexample(answer: Any) -> None:
    try:
        network = as_network(answer)
    except InputError as error:
        require(False, f"That is not a network yet: {error}.")
    best, found = largest_module(network).size, max_balance_core(network).size
    require(best >= 10, f"Its largest module has {best} nodes; it needs at least 10.")
    require(
        found == 0,
        f"The heuristic finds {found} nodes. Every member needs a stray neighbour of its own,"
        " numbered before all members.",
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
        nodes = _nodes(search(signs, orders[turn:] + orders[:turn]))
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
            votes = {EXAMPLE[node, member] * its_side for member, its_side in sides.items()}
            if votes in ({1}, {-1}):
                faction, sign = ("A", "positive") if votes == {1} else ("B", "negative")
                require(
                    {side} == votes,
                    f"Node {node} fits faction {faction}: it has a {sign} edge to every member of"
                    " A, and the opposite to every member of B.",
                )
            else:
                require(side == 0, f"Node {node} fits neither faction. Look at every member.")


CHECKS = {
    1: lambda answer: check_prune_from_node_4(_nodes(answer)),
    2: _shortcut,
    3: _counterexample,
    4: _shuffled,
    5: _place,
    6: _prune_by_hand,
}
HINTS = {
    1: "Row 4 of the table gives the split: 1 means faction A, with the seed, and -1 means B."
    " Inside a faction every pair needs a 1, and across the factions a -1. A 0 is a conflict too.",
    2: "`np.sum(abs(weights[node]) >= 0.7)` counts the strong entries in one row. What is that"
    " count for a node outside the module? Remember the 1 on the diagonal.",
    3: "Copy the six-node trap with ten in place of three. Let nodes 0 to 9 be the strays and 10"
    " to 19 the module: pair each i with i + 10, and every two members with each other.",
    4: "For one order, `lscbm.max_balance_core(reorder(signs, order)).members` are rows of the"
    " reordered matrix. Row i of that matrix is node `order[i]` of the original.",
    5: "Each member has an opinion on where the node belongs: `signs[node, member]` times the"
    " member's own side. The node fits only if all the opinions are 1, or all are -1.",
    6: "Row 3 of the table gives the split: 1 means faction A, with the seed, -1 means B, and 0"
    " means out. Write down both factions, and look up each pair inside them. A 0 is a conflict.",
}
