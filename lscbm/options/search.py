"""The options that say which module to look for, and for how long."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from .._support.arguments import check_count, check_fraction, check_time_limit
from ..module import SMALLEST_MODULE
from .declare import Options, option

SEARCH = "search"


@dataclass(frozen=True, kw_only=True)
class SearchOptions(Options):
    """The keywords of `largest_module`, as one value."""

    sigma: float = option(
        0.7,
        "the least strength of an edge in the module",
        SEARCH,
        metavar="S",
        check=partial(check_fraction, one=True),
    )
    min_faction: int = option(
        0,
        "the fewest stocks that the smaller faction may have",
        SEARCH,
        metavar="K",
        check=partial(check_count, least=0),
    )
    containing: tuple[Any, ...] = option(
        (), "find the largest module that holds this stock; may be repeated", SEARCH, metavar="CODE"
    )
    time_limit: float = option(
        60,
        "stop an exact search after this many seconds",
        SEARCH,
        metavar="SECONDS",
        check=lambda _, seconds: check_time_limit(seconds),
    )
    min_size: int = SMALLEST_MODULE  # a plain field, so that the commands have no flag for it

    def __post_init__(self) -> None:
        super().__post_init__()
        check_count("min_size", self.min_size, least=1)
        # The public functions also take None for "no limit", and one code in place of a list.
        if self.time_limit is None:
            object.__setattr__(self, "time_limit", math.inf)
        object.__setattr__(self, "containing", _distinct(self.containing))


def _distinct(codes: Any) -> tuple[Any, ...]:
    if codes is None:
        return ()
    is_single = isinstance(codes, str) or not isinstance(codes, Iterable)
    return (codes,) if is_single else tuple(dict.fromkeys(codes))
