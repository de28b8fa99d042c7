"""The exercises of lesson 2."""

from collections.abc import Callable
from math import comb
from typing import Any

import numpy as np
import pandas as pd

from .... import largest_module, log_returns, validated_network
from ....balance import triangle_census, two_factions
from ....currencies import currency_prices
from ....models import random_signed_graph
from ...exercises import Exercise, close, require
from ..start_here.checks import call_with_table
from . import solutions


def _unbalanced_triangles(answer: Callable[..., Any]) -> None:
    small = np.array([[0, -1, -1, 1], [-1, 0, -1, 1], [-1, -1, 0, 0], [1, 1, 0, 0]])
    larger = [np.array(random_signed_graph(9, 0.35, 0.45, rng=seed), int) for seed in range(3)]
    for signs in [small, *larger]:
        census = triangle_census(signs)
        expected = census["++-"] + census["---"]
        missing = comb(len(signs), 3) - sum(census.values())
        got = answer(signs)
        require(np.ndim(got) == 0, "Return one number. Loop over node numbers, not over rows of S.")
        require(got != 6 * expected, "You count each triangle in all six orders.")
        require(got != expected + missing, "Three nodes with a missing edge are not a triangle.")
        require(got != census["++-"], "Three mutual enemies are unbalanced too.")
        require(
            got == expected,
            "Count every triangle whose three signs have a negative product, and return only when"
            " you have seen them all.",
        )


def _hidden_imbalance(answer: Any) -> None:
    signs = np.asarray(answer)
    require(signs.ndim == 2 and len(signs) == len(signs.T) > 0, "Give a square table.")
    require(np.isin(signs, (-1, 0, 1)).all(), "Use only -1, 0 and 1.")
    require((signs == signs.T).all(), "Enter each edge twice: as S[i, j] and as S[j, i].")
    census = triangle_census(signs)
    require(census["++-"] + census["---"] == 0, "It has an unbalanced triangle.")
    split = two_factions(signs)
    one, other = map(list, split.factions or ((), ()))
    require(not split.balanced, f"It still splits: put {one} on one side and {other} on the other.")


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
            got = call_with_table(answer, C, list(group), sigma)
        except ValueError:
            require(len(group) > 2, f"Your code stops when it has nothing to compare. {advice}")
            raise
        require(isinstance(got, bool | np.bool_), "Return True or False.")
        require(got == expected, advice)


def _homes_with_a_hedge(answer: Any) -> None:
    module = largest_module(validated_network(log_returns(currency_prices(2022))), 0.4)
    homes = set(currency_prices(2023)) - set(module.members)
    opposed = set()
    for home in homes:
        changes = currency_prices(2023, home).pct_change()
        one, other = (changes[list(faction)].mean(axis=1) for faction in module.factions)
        if one.corr(other) < 0:
            opposed.add(home)
    require(
        np.iterable(answer) and set(map(str, answer)) <= homes,
        'Give a list of codes from `homes`, such as ["AUD", "GBP"].',
    )
    got = set(answer)
    require(got != homes - opposed, "From those homes the factions move together, not apart.")
    require(
        got == opposed,
        f"Homes missing: {len(opposed - got)}. Homes that do not belong: {len(got - opposed)}."
        " Value both factions in each home currency in turn, in 2023.",
    )


def check_safest_share(answer: Callable[..., Any], bounded: bool = True) -> None:
    """Try three pairs of assets. In the third, the unbounded best mixture would sell y short."""
    rng = np.random.default_rng(5)
    for mix, own in ((-0.8, 2), (0.1, 2), (2, 0.5))[: 3 if bounded else 2]:
        x, noise = rng.normal(size=(2, 200))
        y = mix * x + own * noise
        share = min(-np.polyfit(x - y, y, 1)[0], 1)  # least squares: y + w (x - y) varies least
        got = answer(x.copy(), y.copy())
        require(np.ndim(got) == 0, "Return one number.")
        require(
            not close(got, np.var(share * x + (1 - share) * y), 0.005),
            "That is the lowest variance. Return the share w that gives it.",
        )
        require(0 <= got <= 1, "The share must lie between 0 and 1: nothing may be sold short.")
        require(not close(got, 1 - share, 0.005), "That is the share of y. Return the share of x.")
        require(
            not close(got, y.var() / (x.var() + y.var()), 0.005),
            "That is best for uncorrelated assets. The covariance has a term too.",
        )
        require(
            close(got, share, 0.005),
            "Another share gives `w * x + (1 - w) * y` a lower variance. Find w to within 0.005.",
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


EXERCISES = {
    "count_unbalanced": Exercise(
        _unbalanced_triangles,
        (
            "Visit each set of three nodes once, and keep a count of those that are unbalanced.",
            "`for i, j, k in combinations(range(len(S)), 3):` visits each set of three once.",
            "Multiply `S[i, j]`, `S[j, k]` and `S[i, k]`. The product is 1 for a balanced triangle,"
            " -1 for an unbalanced one, and 0 if an edge is missing.",
        ),
        solutions.count_unbalanced,
    ),
    "no_factions": Exercise(
        _hidden_imbalance,
        (
            "A graph with no triangle at all has no unbalanced one.",
            "Join four nodes in a ring. A positive edge keeps you on your side, and a negative one"
            " takes you across. Choose signs that bring you home on the wrong side.",
        ),
    ),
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
    "homes_with_a_hedge": Exercise(
        _homes_with_a_hedge,
        (
            "The lesson valued the two factions in euros. Repeat that in a loop, once for each"
            " home currency, and look at one number each time.",
            "`faction_returns(2023, home)` gives a table with two columns. For two columns `a` and"
            " `b`, `a.corr(b)` is their correlation.",
        ),
    ),
    "safest_share": Exercise(
        check_safest_share,
        (
            "No calculus is needed: try many shares, and keep the best.",
            "Loop over `np.linspace(0, 1, 1001)`. For each w, work out `np.var(w * x + (1 - w) *"
            " y)`, and remember the w that gave the smallest value so far.",
        ),
        solutions.safest_share,
    ),
    "faction_of_first": Exercise(
        _faction_of_first,
        (
            "Step 1 of the proof gives every node its side. Which entries of S does it look at?",
            "Only row 0 matters. Start a list with node 0, and add each i with `S[0, i] == 1`.",
        ),
    ),
}
