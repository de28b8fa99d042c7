"""The solutions that later cells of lesson 9 fall back on."""

import pandas as pd


def mean_between(table: pd.DataFrame, side_a: list[str], side_b: list[str]) -> float:
    """The mean correlation of the pairs with one code from each of two lists."""
    block = table.loc[side_a, side_b]
    return block.to_numpy().mean()


def simple_partner(table: pd.DataFrame, side: list[str], count: int) -> list[str]:
    """The `count` codes outside `side` that have the lowest mean correlation with it."""
    with_side = table.loc[side].mean()
    outsiders = with_side.drop(side)
    return list(outsiders.nsmallest(count).index)


def hedge_scores(
    earlier: pd.DataFrame, later: pd.DataFrame, held: list[str], partner: list[str]
) -> dict[str, float]:
    """The partner's score in both years, and the later scores of the two controls."""
    outsiders = list(later.index.drop(held))
    simple = simple_partner(earlier, held, len(partner))
    return {
        "found": mean_between(earlier, held, partner),
        "next": mean_between(later, held, partner),
        "random": mean_between(later, held, outsiders),
        "simple": mean_between(later, held, simple),
    }
