"""The one way from files to a network and its module, for every command and stored study."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy import sparse

from .. import datasets
from ..correlation import build_network
from ..errors import DataWarning, InputError, TooFewStocks
from ..gaps.trading_days import FEW_RETURNS, TOLERANT_SHARE
from ..module import SMALLEST_MODULE, Module
from ..network import Network
from ..options import StudyOptions, declared
from ..options.reading import ReadingOptions
from ..options.search import SEARCH
from ..reading import read_table
from ..reading.networks.forms import network_in
from ..reading.state import Level, NotPrices, Reading
from ..returns import LARGE_LOSS, select_returns
from ..search.exact import search_network
from ..search.heuristic import max_balance_core

# The options that have a meaning for a file that already holds a network.
NETWORK_FILE_OPTIONS = ("decimal", "separator", "encoding", "sheet")


@dataclass(frozen=True)
class Sample:
    """A network and where it came from.

    Attributes
    ----------
    options : StudyOptions
        As they were used: `min_share` is a number here, unless the file held a network.
    table, returns : DataFrame
        The prices or returns that were read, and the returns behind the network.
        Both are None if the file held a network.
    dropped : dict
        The reason for each stock left out.
    notes, cautions : list of str
        What was done to the data, and those of the notes that a user must not overlook.
    """

    network: Network
    options: StudyOptions
    table: pd.DataFrame = None
    returns: pd.DataFrame = None
    dropped: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    files: list[str] = field(default_factory=list)

    @property
    def prices(self) -> pd.DataFrame:
        """The table if it holds prices, else None."""
        return self.table if self.table is not None and _kind(self.table) == "prices" else None


def load_sample(
    files: str | Path | Sequence[str | Path], options: StudyOptions, *, networks: bool = False
) -> Sample:
    """Read prices or returns and build their network.

    With `networks`, only the network is wanted, so the file may hold one, or undated returns.
    """
    files = [files] if isinstance(files, str | Path) else list(files)
    if options.example:
        if files:
            raise InputError("give files or an example (--example), not both")
        return build_sample(_example_table(options.example, options), options)
    if options.kind in ("matrix", "edges"):
        if not networks:
            raise InputError(f"kind {options.kind} is for `lscbm find`; give prices or returns")
        return _given_network(files, options)
    try:
        table = read_table(files, options)
    except NotPrices as not_prices:
        if not networks or options.kind or files[1:] or not Path(files[0]).expanduser().is_file():
            raise
        try:
            return _given_network(files, options)
        except NotPrices:
            raise InputError(f"{not_prices}. For a matrix or an edge list, give --kind") from None
    if not networks and not isinstance(table.index, pd.DatetimeIndex):
        raise InputError(f"{files[0]} has no dates; add a column of them, or use `lscbm find`")
    try:
        return build_sample(table, options)
    except InputError as error:  # how the files were read may explain it
        for note in table.attrs["notes"]:
            error.add_note(note)
        raise


def build_sample(table: pd.DataFrame, options: StudyOptions) -> Sample:
    """The network of a table of prices, or of returns if its ``attrs["kind"]`` says so."""
    returns, min_share, cautions = _choose_returns(table, options.min_share)
    with _collected_notes() as pair_notes:
        network = build_network(returns, options)
    cautions += (returns.attrs["advice"] or _large_loss(table, returns)) + _few_days(network)
    return Sample(
        network,
        replace(options, min_share=min_share),
        table,
        returns,
        dropped=returns.attrs["dropped"],
        notes=[*table.attrs.get("notes", []), *returns.attrs["notes"], *pair_notes, *cautions],
        cautions=[*table.attrs.get("cautions", []), *cautions],
        files=table.attrs.get("files", []),
    )


def find_module(network: Network, options: StudyOptions) -> Module:
    """The module that the options' method finds."""
    if options.method == "paper":
        return max_balance_core(network, options.sigma)
    return search_network(network, options)


def _example_table(name: str, options: StudyOptions) -> pd.DataFrame:
    """An example's prices, read as a user's file would be, so that every option applies alike."""
    prices = datasets.load_prices(name)
    with TemporaryDirectory() as folder:
        prices.to_csv(file := Path(folder, f"{name}.csv"))
        table = read_table(file, options)
    table.attrs |= {"files": [], "notes": [*prices.attrs["notes"], *table.attrs["notes"]]}
    return table


def _kind(table: pd.DataFrame) -> str:
    return table.attrs.get("kind", "prices")


def _choose_returns(
    table: pd.DataFrame, min_share: float | None
) -> tuple[pd.DataFrame, float, list[str]]:
    """The returns, the share that chose them, and a caution if that is not the paper's rule."""
    if min_share is not None:
        return select_returns(table, _kind(table), min_share), min_share, []
    returns, complete = _attempt(table, 1.0)
    if complete >= SMALLEST_MODULE:
        return returns, 1.0, []
    returns, tolerated = _attempt(table, TOLERANT_SHARE)
    if returns is None or tolerated <= complete:
        return select_returns(table, _kind(table), 1.0), 1.0, []  # or its error, with advice
    caution = (
        f"The paper's rule, which drops a stock for one missing day, leaves {complete} of"
        f" {table.shape[1]:,} stocks. So --min-share {TOLERANT_SHARE} was used: it keeps the"
        f" {tolerated:,} that have {TOLERANT_SHARE:.0%} of the returns, and each pair is"
        " correlated on its common days."
    )
    return returns, TOLERANT_SHARE, [caution]


def _attempt(table: pd.DataFrame, min_share: float) -> tuple[pd.DataFrame | None, int]:
    """The returns, or None if too few stocks are kept; and the number of those."""
    try:
        returns = select_returns(table, _kind(table), min_share)
    except TooFewStocks as error:
        return None, error.count
    return returns, returns.shape[1]


def _large_loss(table: pd.DataFrame, returns: pd.DataFrame) -> list[str]:
    """A caution for many dropped stocks that no option would win back."""
    kept, read = returns.shape[1], table.shape[1]
    if read - kept < max(LARGE_LOSS * read, SMALLEST_MODULE):
        return []
    return [f"Only {kept:,} of {read:,} stocks could be used; the notes say why."]


def _few_days(network: Network) -> list[str]:
    fewest = network.least_overlap or network.t
    if fewest is None or network.t is None or fewest >= FEW_RETURNS:
        return []
    # Fisher's 95% interval. On three returns or fewer it is everything.
    margin = 1.96 / np.sqrt(fewest - 3) if fewest > 3 else np.inf
    low, high = np.tanh(np.arctanh(0.7) + np.array([-margin, margin]))
    subject = "The result rests" if network.t < FEW_RETURNS else "Some pairs of stocks rest"
    days = f"{network.t} returns" if network.t < FEW_RETURNS else f"{fewest} common returns"
    if network.t < FEW_RETURNS and fewest < network.t:
        days += f", and some pairs on {fewest}"
    return [
        f"{subject} on only {days}. On so few, a measured correlation of 0.70 fits a true one"
        f" from {low:.2f} to {high:.2f}, and a module can arise by chance."
    ]


def _given_network(files: list[str | Path], options: StudyOptions) -> Sample:
    """A matrix or an edge list, whose weights are used as they are."""
    if files[1:]:
        raise InputError("a matrix or an edge list must be one file")
    overrides = {name: getattr(options, name) for name in NETWORK_FILE_OPTIONS}
    reading = Reading(ReadingOptions(kind=options.kind, **overrides))
    with _collected_notes() as warned:
        network = network_in(files[0], reading)
    for name in options.changed():
        option = declared(StudyOptions)[name]
        if option.group != SEARCH and name not in ("kind", *NETWORK_FILE_OPTIONS):
            raise InputError(f"{option.flag} is for prices, and {files[0]} is a network")
    form = "a list of edges" if sparse.issparse(network.weights) else "a matrix"
    notes = [f"Read {form}; its weights are used without a t-test.", *reading.notes(), *warned]
    return Sample(
        network,
        options,
        dropped=reading.dropped,
        notes=notes,
        cautions=[*reading.notes(Level.CAUTION), *warned],
        files=[str(files[0])],
    )


@contextmanager
def _collected_notes() -> Iterator[list[str]]:
    """Gather the block's `DataWarning`s as texts. Other warnings show as usual."""
    notes: list[str] = []
    with warnings.catch_warnings():
        warnings.simplefilter("always", DataWarning)
        show = warnings.showwarning
        warnings.showwarning = lambda message, category, *place, **more: (
            notes.append(str(message))
            if issubclass(category, DataWarning)
            else show(message, category, *place, **more)
        )
        yield notes
