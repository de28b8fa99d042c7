"""Lesson 6's solutions, which later cells use until the student's own have passed."""

from typing import Any

from .cliques import Neighbours, fewest_neighbours


def degree_rule(neighbours: Neighbours, candidates: set[Any], need: int) -> set[Any]:
    """The candidates that the degree rule leaves in the running for a clique of `need`."""
    while True:
        kept = set()
        for stock in candidates:
            degree = len(neighbours[stock] & candidates)
            if degree >= need - 1:
                kept.add(stock)
        if kept == candidates:
            return kept
        candidates = kept


def find_clique(neighbours: Neighbours, candidates: set[Any], need: int) -> list[Any]:
    """A list of `need` candidates that are all joined, or [] if there are none such."""
    candidates = degree_rule(neighbours, candidates, need)
    if len(candidates) < need:
        return []
    stock = fewest_neighbours(neighbours, candidates)
    if need == 1:
        return [stock]
    others = find_clique(neighbours, candidates & neighbours[stock], need - 1)
    if len(others) > 0:
        return others + [stock]
    return find_clique(neighbours, candidates - {stock}, need)


def largest_clique(neighbours: Neighbours) -> list[Any]:
    """The members of a largest clique."""
    best: list[Any] = []
    while True:
        larger = find_clique(neighbours, set(neighbours), len(best) + 1)
        if len(larger) == 0:
            return best
        best = larger
