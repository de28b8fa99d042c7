"""All the options that lead from files to a module."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from .._support.arguments import check_fraction
from ..errors import InputError
from .declare import declared, option
from .network import NETWORK, NetworkOptions
from .reading import DATA, ReadingOptions
from .search import SEARCH, SearchOptions

EXAMPLES = ("us20", "ftse100", "nasdaq")  # the names in `lscbm.datasets`, which is slower to load


@dataclass(frozen=True, kw_only=True)
class StudyOptions(SearchOptions, NetworkOptions, ReadingOptions):
    """All that decides which module is found in a set of files."""

    example: str | None = option(
        None,
        "real prices to use in place of files; us20 needs no download",
        DATA,
        choices=EXAMPLES,
    )
    # None, unlike 1, lets `pipeline.build_sample` fall back when the paper's rule leaves nothing.
    min_share: float | None = option(
        None,
        "keep stocks with this share of the returns, such as 0.9 (default: all, as in the paper)",
        NETWORK,
        metavar="SHARE",
        check=partial(check_fraction, one=True),
    )
    method: str = option(
        "exact", "the exact search, or the paper's heuristic", SEARCH, choices=("exact", "paper")
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.min_faction and self.method == "paper":
            raise InputError(
                "the paper's heuristic cannot look for two factions;"
                " min_faction (--min-faction) needs the exact method"
            )
        if self.containing and self.method == "paper":
            raise InputError(
                "the paper's heuristic cannot look for a given stock;"
                " containing (--containing) needs the exact method"
            )


def check_options(**values: Any) -> None:
    """Check a public function's keywords against their declarations."""
    for name, value in values.items():
        declared(StudyOptions)[name].validate(value)
