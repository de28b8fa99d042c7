"""Counts and lists as they stand in a sentence."""

from collections.abc import Iterable
from typing import Any


def counted(count: int, singular: str, plural: str = "") -> str:
    """A number and its noun.

    Examples
    --------
    >>> counted(1, "stock"), counted(1200, "stock"), counted(2, "currency", "currencies")
    ('1 stock', '1,200 stocks', '2 currencies')
    """
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def first_few(items: Iterable[Any], shown: int = 3) -> str:
    """The first items, and a count of the rest.

    Examples
    --------
    >>> first_few("AB"), first_few("ABCDE")
    ('A, B', 'A, B, C and 2 more')
    """
    names = [str(item) for item in items]
    rest = f" and {len(names) - shown:,} more" if names[shown:] else ""
    return ", ".join(names[:shown]) + rest
