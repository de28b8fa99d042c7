"""The one way from files to a network and its module, for every command and stored study."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from .. import datasets
from .._support.prices_or_returns import kind_by_values
from ..correlation import build_network
from ..errors import DataWarning, InputError, TooFewStocks
from ..gaps.remedies import Remedy
from ..gaps.trading_days import FEW_RETURNS, TOLERANT_SHARE, are_ragged
from ..module import SMALLEST_MODULE, Module
from ..network import Network, why_absent
from ..options import StudyOptions, declared
from ..options.search import SEARCH
from ..reading.layouts.header import NoDates
from ..reading.networks.forms import network_in
from ..reading.networks.matrices import NotSquare
from ..reading.panels.table import clean_prices, read_table
from ..reading.state import Level, NotPrices, Reading
from ..reading.values.codes import EXCLUDED, codes_meant
from ..returns import LARGE_LOSS, select_returns, ways_to_keep_more
from ..search.exact import search_network
from ..search.heuristic import max_balance_core
from .nouns import STOCKS, noun_for, reworded

# These options say how a file is written. They have no meaning for an example.
TEXT_OPTIONS = ("decimal", "separator", "encoding", "sheet")
COLUMN_OPTIONS = ("price_column", "date_column", "code_column", "date_order", "return_unit")


@dataclass(frozen=True)
class Sample:
    """A network and where it came from.

    Attributes
    ----------
    options : StudyOptions
        As they were used. `min_share` is a number here, unless the file held a network, and
        `containing` has the codes as the network spells them.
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

    @property
    def given(self) -> int:
        """How many series the user gave and did not exclude. `network.n` of them were used."""
        return self.network.n + sum(reason != EXCLUDED for reason in self.dropped.values())

    @cached_property
    def keep_more(self) -> str:
        """The options that would keep the most series, with that number, or "" if none would."""
        if self.table is None or self.network.n == self.table.shape[1]:
            return ""
        ways = ways_to_keep_more(self.table, _kind(self.table), self.options.min_share or 1)
        return str(max(ways, key=lambda way: way.stocks, default=""))

    @cached_property
    def noun(self) -> tuple[str, str]:
        """What to call one of the series, and several: stocks, currencies, funds or just series."""
        return STOCKS if self.options.example else noun_for(self.network.labels)

    def reworded(self, sentence: str) -> str:
        """One of the package's sentences about stocks, with the noun that fits this list."""
        return reworded(sentence, self.noun[1], [*self.network.labels, *self.dropped])

    @cached_property
    def stocks(self) -> pd.DataFrame:
        """The model-labelled name and industry of an example's stocks by code, or else None."""
        return datasets.load_stocks(self.options.example) if self.options.example else None


def load_sample(
    files: str | Path | Sequence[str | Path], options: StudyOptions, *, networks: bool = False
) -> Sample:
    """Read prices or returns and build their network.

    With `networks`, only the network is wanted, so the file may hold one, or may lack dates.
    """
    files = [files] if isinstance(files, str | Path) else list(files)
    found = _example(files, options) if options.example else _read(files, options, networks)
    if isinstance(found, Sample):
        return resolve_containing(found)
    if not networks and not isinstance(found.index, pd.DatetimeIndex):
        raise InputError(f"{files[0]} has no dates; add a column of them, or use `lscbm find`")
    try:
        return resolve_containing(_sample_with_enough_stocks(found, options))
    except InputError as error:  # How the files were read may explain it.
        for note in found.attrs["notes"]:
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


def resolve_containing(sample: Sample) -> Sample:
    """The sample with `containing` spelt as in its network. An absent code is an error."""
    known = [*sample.network.labels, *sample.dropped]
    codes = []
    for given in sample.options.containing:
        is_list = isinstance(given, str) and given not in known
        for typed in filter(str.strip, given.split(",")) if is_list else [given]:
            code, *others = codes_meant(typed, known) or [typed]
            if others:
                raise InputError(f"{typed!r} may be {code!r} or {others[0]!r}; give one of these")
            if code not in sample.network.labels:
                cause = why_absent(code, sample.network.labels, sample.dropped)
                raise InputError(cause + _way_to_keep(code, sample))
            codes.append(code)
    return replace(sample, options=replace(sample.options, containing=tuple(codes)))


def _way_to_keep(code: Any, sample: Sample) -> str:
    """Advice for a stock that was dropped for its gaps."""
    table = sample.table
    if table is None or code not in table:
        return ""
    if code in table.attrs.get("filled", ()):
        return "; a long run of one value counted as missing, which --keep-filled turns off"
    returns = select_returns(table, _kind(table), 0.01, advise=False)
    if code not in returns:
        return ""
    share = {"min_share": max(100 * returns[code].count() // len(returns), 1) / 100}
    return f"; {Remedy(table.attrs.get('chosen_period', {}) | share, 1).flags} would keep it"


def _example(files: list[str | Path], options: StudyOptions) -> pd.DataFrame:
    """An example's prices, cleaned as a user's file would be, with their source's caution."""
    if files:
        raise InputError("give files or an example (--example), not both")
    for name, value in options.changed().items():
        if name in TEXT_OPTIONS + COLUMN_OPTIONS or (name == "kind" and value != "prices"):
            raise InputError(
                f"{declared(StudyOptions)[name].flag} is for files, not for an example"
            )
    prices = datasets.load_prices(str(options.example))
    table = clean_prices(prices, options)
    for heading in ("notes", "cautions"):
        table.attrs[heading] = [*prices.attrs["notes"], *table.attrs[heading]]
    return table


def _read(files: list[str | Path], options: StudyOptions, networks: bool) -> pd.DataFrame | Sample:
    """The files' table, or else the network that one file holds, or else its undated prices."""
    if options.kind in ("matrix", "edges"):
        if not networks:
            raise InputError(f"kind {options.kind} is for `lscbm find`; give prices or returns")
        return _given_network(files, options)
    try:
        return read_table(files, options)
    except (NotPrices, NoDates) as not_prices:
        if options.kind or files[1:] or not Path(files[0]).expanduser().is_file():
            raise
        refusal: InputError = not_prices
    if networks and isinstance(refusal, NotPrices):
        try:
            given = _given_network(files, options)
        except NotSquare as not_square:
            refusal = not_square
        except NotPrices:
            refusal = InputError(f"{refusal}. For a matrix or an edge list, give --kind")
        else:
            # Three or four columns of whole prices, as in yen, can also be read as edges.
            table = (
                _undated_prices(files, options) if sparse.issparse(given.network.weights) else None
            )
            return given if table is None or table.shape[1] < SMALLEST_MODULE else table
    if (table := _undated_prices(files, options)) is None:
        raise refusal
    return table


def _undated_prices(files: list[str | Path], options: StudyOptions) -> pd.DataFrame | None:
    """The file as a table of prices without dates, if its values plainly are prices."""
    with suppress(InputError):
        table = read_table(files, replace(options, kind="prices"))
        if kind_by_values(table.to_numpy()) == "prices":
            return table
    return None


def _sample_with_enough_stocks(table: pd.DataFrame, options: StudyOptions) -> Sample:
    """As `build_sample`, but on a shorter period if ragged starts or ends leave too few stocks."""
    try:
        sample = build_sample(table, options)
    except TooFewStocks as few:
        if not (period := _advised_period(table, options, few.count)):
            raise
    else:
        if not (period := _advised_period(table, options, sample.network.n)):
            return sample
    shorter = table.loc[period.options["start"] : period.options["end"]]
    caution = (
        f"Fewer than {SMALLEST_MODULE} of the {table.shape[1]:,} stocks have values throughout, so"
        f" the shorter period {period.flags} was used, which keeps {period.stocks:,}. To turn this"
        " off, give --start or --end."
    )
    shorter.attrs["chosen_period"] = {name: period.options[name] for name in ("start", "end")}
    for heading in ("notes", "cautions"):
        shorter.attrs[heading] = [*table.attrs[heading], caution]
    return build_sample(shorter, replace(replace(options, min_share=1.0), **period.options))


def _advised_period(table: pd.DataFrame, options: StudyOptions, kept: int) -> Remedy | None:
    """The advised period, if one is needed and it overrules none of the user's options."""
    is_chosen = options.start is not None or options.end is not None
    if kept >= SMALLEST_MODULE or is_chosen:
        return None
    if not are_ragged(table.notna().to_numpy(), SMALLEST_MODULE):  # Scattered gaps are the cause.
        return None
    for way in ways_to_keep_more(table, _kind(table), options.min_share or 1):
        keeps_share = options.min_share in (None, way.options.get("min_share", 1))
        if "start" in way.options and keeps_share and way.stocks >= SMALLEST_MODULE:
            return way
    return None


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
        " correlated on its common days. To turn this off, give --min-share 1."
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
    reading = Reading(options)
    with _collected_notes() as warned:
        network = network_in(files[0], reading)
    for name in options.changed():
        option = declared(StudyOptions)[name]
        if option.group != SEARCH and name not in ("kind", "keep_values", *TEXT_OPTIONS):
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
