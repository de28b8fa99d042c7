"""The options that build the network and steer the search."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from .._support.arguments import check_count, check_fraction, check_time_limit
from ..errors import InputError
from .declare import declared, option
from .reading import ReadingOptions

NETWORK = "network"
SEARCH = "search"


@dataclass(frozen=True, kw_only=True)
class StudyOptions(ReadingOptions):
    """All that decides which module is found in a set of files."""

    # None, unlike 1, lets `pipeline.build_sample` fall back when the paper's rule leaves nothing.
    min_share: float | None = option(
        None,
        "keep stocks with this share of the returns, such as 0.9 (default: all, as in the paper)",
        NETWORK,
        metavar="SHARE",
        check=partial(check_fraction, one=True),
    )
    estimator: str = option(
        "pearson",
        "correlate the returns (pearson) or their ranks (spearman)",
        NETWORK,
        choices=("pearson", "spearman"),
    )
    alpha: float = option(
        0.05, "the level of the t-test", NETWORK, metavar="A", check=check_fraction
    )
    correction: str | None = option(
        None, "correct the t-test for testing many pairs", NETWORK, choices=("fdr", "bonferroni")
    )
    remove_market: bool = option(False, "regress the market out of the returns first", NETWORK)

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
    method: str = option(
        "exact", "the exact search, or the paper's heuristic", SEARCH, choices=("exact", "paper")
    )
    time_limit: float = option(
        60,
        "stop an exact search after this many seconds",
        SEARCH,
        metavar="SECONDS",
        check=lambda _, seconds: check_time_limit(seconds),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.min_faction and self.method == "paper":
            raise InputError(
                "the paper's heuristic cannot look for two factions;"
                " min_faction (--min-faction) needs the exact method"
            )

    def network_keywords(self) -> dict[str, Any]:
        """The options that `validated_network` takes."""
        names = ("alpha", "correction", "remove_market", "estimator")
        return {name: getattr(self, name) for name in names}


def check_options(**values: Any) -> None:
    """Check a public function's keywords against their declarations."""
    for name, value in values.items():
        declared(StudyOptions)[name].validate(value)
