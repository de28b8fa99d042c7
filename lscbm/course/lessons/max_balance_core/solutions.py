"""Lesson 4's solutions, which later cells use until the student's own have passed."""

import numpy as np

Sides = dict[int, int]  # each member's side: 1 for faction A, and -1 for B


def split(signs: np.ndarray, start: int) -> Sides:
    """The sides of the seed `start` and of its neighbours."""
    sides = {start: 1}
    for node in range(len(signs)):
        if signs[start, node] != 0:
            sides[node] = int(signs[start, node])
    return sides


def prune(signs: np.ndarray, sides: Sides, wanted: int) -> Sides:
    """Drop both ends of each pair whose edge should have the sign `wanted`, but has not."""
    kept = {}
    for node in sides:
        in_conflict = False
        for other in sides:
            should_be = sides[node] * sides[other]
            if other != node and should_be == wanted and signs[node, other] != wanted:
                in_conflict = True
                break
        if not in_conflict:
            kept[node] = sides[node]
    return kept


def place(signs: np.ndarray, sides: Sides, node: int) -> int:
    """The side on which `node` fits, or 0 if it fits neither."""
    for side in [1, -1]:
        fits = True
        for member in sides:
            if signs[node, member] != side * sides[member]:
                fits = False
                break
        if fits:
            return side
    return 0
