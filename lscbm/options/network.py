"""The options that turn returns into a network."""

from dataclasses import dataclass

from .._support.arguments import check_fraction
from .declare import Options, option

NETWORK = "network"


@dataclass(frozen=True, kw_only=True)
class NetworkOptions(Options):
    """The keywords of `validated_network`, as one value."""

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
    standardise: bool = option(
        False,
        "give every stock the same volatility in the market that is removed; use it on short lists",
        NETWORK,
    )
