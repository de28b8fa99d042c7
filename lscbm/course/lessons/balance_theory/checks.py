"""The exercise checks of lesson 2, on structural balance."""

from collections.abc import Callable
from math import comb
from typing import Any

import numpy as np
import pandas as pd

from ....balance import triangle_census, two_factions
from ....models import random_signed_graph
from ...exercises import Exercise, Hint, close, require
from ...released import lesson02 as released
from . import solutions
from .figures import draw_currency_module, draw_graphs, draw_units

# Copies of release 1.0.0 import their figures from here.
__all__ = ["CHECKS", "HINTS", "draw_currency_module", "draw_graphs", "draw_units"]


def _unbalanced_triangles(answer: Callable[..., Any]) -> None:
    small = np.array([[0, -1, -1, 1], [-1, 0, -1, 1], [-1, -1, 0, 0], [1, 1, 0, 0]])
    larger = [np.array(random_signed_graph(9, 0.35, 0.45, rng=seed), int) for seed in range(3)]
    for signs in [small, *larger]:
        census = triangle_census(signs)
        expected = census["++-"] + census["---"]
        missing = comb(len(signs), 3) - sum(census.values())
        got = answer(signs)
        require(np.ndim(got) == 0, "Return one number.")
        require(got != 6 * expected, "You count each triangle in all six orders.")
        require(got != expected + missing, "Three nodes with a missing edge are not a triangle.")
        require(got != census["++-"], "Three mutual enemies are unbalanced too.")
        require(
            got == expected,
            f"This graph has {expected} unbalanced triangles. Look for a negative product.",
        )


def _hidden_imbalance(answer: Any) -> None:
    signs = np.asarray(answer)
    require(signs.ndim == 2 and len(signs) == len(signs.T) > 0, "Give a square table.")
    require(np.isin(signs, (-1, 0, 1)).all(), "Use only -1, 0 and 1.")
    require((signs == signs.T).all(), "Enter each edge twice: as S[i, j] and as S[j, i].")
    census = triangle_census(signs)
    require(census["++-"] + census["---"] == 0, "It has an unbalanced triangle. Leave edges out.")
    require(
        not two_factions(signs).balanced,
        "It splits into two factions. Try a ring of nodes with an odd number of negative edges.",
    )


def _safest_share(answer: Callable[..., Any]) -> None:
    rng = np.random.default_rng(5)
    for mix in (-0.8, 0.1):
        x, noise = rng.normal(size=(2, 200))
        y = mix * x + 2 * noise
        share = -np.polyfit(x - y, y, 1)[0]  # least squares: y + w (x - y) varies least
        got = answer(x.copy(), y.copy())
        require(
            not close(got, np.var(share * x + (1 - share) * y), 0.005),
            "That is the lowest variance. Return the share w that gives it.",
        )
        require(not close(got, 1 - share, 0.005), "That is the share of y. Return the share of x.")
        require(
            not close(got, y.var() / (x.var() + y.var()), 0.005),
            "That is best for uncorrelated assets. The covariance has a term too.",
        )
        require(
            close(got, share, 0.005),
            f"The best share here is {share:.3f}. Try shares from 0 to 1 in steps of 0.001, and"
            " return the one for which `w * x + (1 - w) * y` has the least variance.",
        )


def _faction_of_first(answer: Callable[..., Any]) -> None:
    for sides in ([1, -1, 1, -1], [1, 1, 1], [1, -1, -1, -1, -1], [1, 1, -1, 1, -1, 1]):
        signs = np.outer(sides, sides) - np.eye(len(sides), dtype=int)
        expected = [node for node, side in enumerate(sides) if side == 1]
        got = answer(signs)
        require(np.iterable(got), "Return a list of node numbers.")
        nodes = sorted(got)
        require(nodes != expected[1:], "Node 0 belongs to its own faction: add it.")
        require(nodes == expected, "Return node 0 and every node with a positive edge to it.")


CHECKS = {
    1: _unbalanced_triangles,
    2: _hidden_imbalance,
    5: _safest_share,
    6: _faction_of_first,
    **released.CHECKS,
}
HINTS = {
    1: "Multiply `S[i, j]`, `S[j, k]` and `S[i, k]`. The product is 1 for a balanced triangle, -1"
    " for an unbalanced one, and 0 if an edge is missing.",
    2: "A graph with no triangle at all has no unbalanced one. Draw four nodes joined in a ring,"
    " and choose signs so that walking round the ring brings you home on the wrong side.",
    5: "Loop over `np.linspace(0, 1, 1001)`. For each w, work out `np.var(w * x + (1 - w) * y)`,"
    " and remember the w that gave the smallest value so far.",
    6: "Only row 0 matters. Start a list with node 0, and add each node i with `S[0, i] == 1`.",
    **released.HINTS,
}


def _is_module(answer: Callable[..., Any]) -> None:
    rows = [
        [1.0, 0.8, -0.6, 0.3, -0.3, 0.1],
        [0.8, 1.0, -0.5, 0.3, -0.3, 0.5],
        [-0.6, -0.5, 1.0, -0.3, -0.3, -0.1],
        [0.3, 0.3, -0.3, 1.0, 0.3, 0.3],
        [-0.3, -0.3, -0.3, 0.3, 1.0, 0.1],
        [0.1, 0.5, -0.1, 0.3, 0.1, 1.0],
    ]
    C = pd.DataFrame(rows, list("ABCDEF"), list("ABCDEF"))
    cases = (
        ("ABD", 0.2, True, "These three are all friends. Look only at pairs within the group."),
        ("ABC", 0.4, True, "A negative correlation can be strong, and + - - is balanced."),
        ("CBA", 0.5, True, "A strength that equals sigma is strong."),
        ("ABD", 0.4, False, "One pair is strong here, but not every pair. Use the given sigma."),
        ("ABF", 0.2, False, "A and F are not a strong pair. Test every pair before you say True."),
        ("BDFA", 0.2, False, "F and A are not a strong pair. Test every pair before you say True."),
        ("ADE", 0.2, False, "Every pair is strong, but the signs + + - are not balanced."),
        ("ACE", 0.2, False, "Every pair is strong, but three enemies are not balanced."),
        ("ABCE", 0.2, False, "A, C and E are not balanced. Test every triangle."),
        ("DCBA", 0.2, True, "Every pair is strong here, and every triangle is balanced."),
        ("AC", 0.5, True, "Let a strong pair pass: later lessons grow modules from pairs."),
        ("AF", 0.5, False, "Two stocks have no triangle, but their pair must still be strong."),
        ("E", 0.5, True, "Let a single stock pass: it has no pair that could fail."),
    )
    for group, sigma, expected, advice in cases:
        try:
            got = answer(C.copy(), list(group), sigma)
        except KeyError:
            raise Hint(
                "C is a pandas table, and group holds its labels: use `C.loc[a, b]`."
            ) from None
        require(isinstance(got, bool | np.bool_), "Return True or False.")
        require(got == expected, advice)


EXERCISES = {
    "count_unbalanced": Exercise(_unbalanced_triangles, ()),
    "no_factions": Exercise(_hidden_imbalance, ()),
    "is_module": Exercise(
        _is_module,
        (
            "Look for a reason to say False: first a weak pair, then an unbalanced triangle. Say"
            " True only when you have found neither.",
            "`for a, b in combinations(group, 2):` visits each pair, whose correlation is"
            " `C.loc[a, b]`. With 3 in place of 2 it visits each triangle.",
            "A pair fails if `abs` of its correlation is below sigma. A triangle fails if the"
            " product of its three correlations is negative.",
        ),
        solutions.is_module,
    ),
}
