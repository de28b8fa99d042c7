"""From prices to daily log returns (paper, equation 1), and which stocks are kept."""

import warnings
from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from ._support.prices_or_returns import kind_by_values
from ._support.words import first_few
from .errors import DataWarning, InputError, TooFewStocks
from .gaps.filled import FILLED_RUNS, SHOWN_CODES, filled_values, usual_spacing
from .gaps.remedies import Remedy, remedies
from .gaps.trading_days import day_name, days_off, has_share, thin_days
from .network import check_unique
from .options import check_options

FEWEST_RETURNS = 3  # The t-test has T - 2 degrees of freedom.
FIRST_ROWS = 5  # A negative value among them shows at once that a table holds no prices.
LARGE_LOSS = 0.2  # When gaps cost this share of the stocks, the user is told what would keep more.


def log_returns(
    prices: pd.DataFrame,
    *,
    min_share: float = 1.0,
    keep_filled: bool = False,
    keep_thin_days: bool = False,
) -> pd.DataFrame:
    """Daily log returns of the stocks that have a positive, moving price on every day.

    Other stocks are dropped with a `DataWarning`. ``result.attrs["dropped"]`` maps each of them,
    and each that `read_prices` had dropped, to the reason.

    Parameters
    ----------
    prices : DataFrame
        One row a day and one column a stock, NaN where the stock did not trade. Rows are
        sorted if the index holds dates or periods, and otherwise taken in the order given.
    min_share : float
        Keep the stocks that have this share of the returns; 1 is the paper's rule. A return is
        NaN where either of its two days has no price.
    keep_filled : bool
        Take a long run of one price as real. Otherwise it counts as missing, since vendors repeat
        the last price of a dead stock, and a few of those would make a perfect module.
    keep_thin_days : bool
        Keep the days on which under a third of the stocks then listed have a price, such as a
        coin's weekends. Otherwise they are skipped. Both options carry over from `read_prices`.

    Examples
    --------
    >>> prices = pd.DataFrame({"A": [10, 11, 11, 10], "B": [20, 19, 21, 22]})
    >>> log_returns(prices)["A"].round(3).tolist()
    [0.095, 0.0, -0.095]
    """
    table, notes = real_values(prices, "prices", keep_filled, keep_thin_days)
    for note in notes:  # These come first, since they may explain an error below.
        warnings.warn(note, DataWarning, stacklevel=2)
    returns = select_returns(table, "prices", min_share)
    for note in returns.attrs["notes"] + returns.attrs["advice"]:
        warnings.warn(note, DataWarning, stacklevel=2)
    earlier = getattr(prices, "attrs", {}).get("dropped", {})
    returns.attrs["keep_filled"] = keep_filled or _keeps_filled(prices)
    returns.attrs["notes"] = notes + returns.attrs["notes"]
    returns.attrs["dropped"] = earlier | returns.attrs["dropped"]
    return returns


def real_values(
    given: Any, kind: str, keep_filled: bool, keep_thin_days: bool
) -> tuple[pd.DataFrame, list[str]]:
    """A user's table in order of date with NaN for its filled values, and a note on those."""
    table = _in_order(given, kind)
    table.attrs["keep_thin_days"] |= keep_thin_days
    if keep_filled or _keeps_filled(given):
        return table, []
    filled = filled_values(table.to_numpy().T, kind, usual_spacing(table.index))
    if not filled.any():
        return table, []
    names = first_few(table.columns[filled.any(axis=1)], SHOWN_CODES)
    return table.mask(filled.T), [
        f"{FILLED_RUNS}: {names}. To turn this off, give keep_filled=True."
    ]


def warn_of_filled_returns(returns: Any) -> None:
    """Warn the caller of a public function if long runs of zeros may stand for missing returns."""
    if _keeps_filled(returns):
        return
    table = pd.DataFrame(returns)
    values = table.to_numpy(dtype=float, na_value=np.nan).T
    if (
        found := filled_values(values, "returns", abs(usual_spacing(table.index))).any(axis=1)
    ).any():
        message = (
            "Used long runs of zero returns as they are:"
            f" {first_few(table.columns[found], SHOWN_CODES)}. If they stand for days without"
            " trading, they distort the correlations, so replace them with NaN."
        )
        warnings.warn(message, DataWarning, stacklevel=3)


def _keeps_filled(table: Any) -> bool:
    """Whether the user gave `keep_filled` at the step that made this table."""
    return bool(getattr(table, "attrs", {}).get("keep_filled"))


def select_returns(table: Any, kind: str, min_share: float, *, advise: bool = True) -> pd.DataFrame:
    """The returns of the usable stocks in a table of "prices" or of "returns".

    It issues no warnings. ``attrs["notes"]`` says what was dropped. If `advise` is true and many
    stocks were lost, ``attrs["advice"]`` says which options would keep more.
    """
    check_options(min_share=min_share)
    if min_share is None:  # Only the commands may leave it open.
        raise InputError("min_share must be a number, not None")
    earlier = dict(getattr(table, "attrs", {}).get("dropped", {}))
    days, notes = trading_days(table, kind)
    lag = int(kind == "prices")  # A return takes two prices.
    if len(days) < FEWEST_RETURNS + lag:
        raise InputError(
            f"too few days: the {kind} cover {len(days)}, and the t-test needs at least"
            f" {FEWEST_RETURNS + lag}. {' '.join(notes)}".strip()
        )
    returns, reasons, gappy = _returns_and_faults(days.to_numpy(), kind, min_share)
    kept = reasons == ""
    dropped = dict(zip(days.columns[~kept], reasons[~kept], strict=True))
    if dropped:
        notes.append(f"dropped {len(dropped):,} of {len(kept):,} stocks: {_summarise(dropped)}")
    advice = []
    is_large_loss = gappy.any() and (gappy.mean() >= LARGE_LOSS or kept.sum() < 2)
    if advise and is_large_loss and (ways := ways_to_keep_more(table, kind, min_share)):
        advice = [
            f"Gaps leave {kept.sum():,} of {len(kept):,} stocks; {'; '.join(map(str, ways))}."
        ]
    if kept.sum() < 2:
        if kind == "prices" and kind_by_values(days.to_numpy()) == "returns":
            advice = ["These look like returns already; pass them to validated_network."]
        raise TooFewStocks(
            f"too few stocks: a network needs at least 2, and there are {kept.sum()}"
            + (f" ({notes[-1]}). {' '.join(advice)}".rstrip() if dropped else ""),
            int(kept.sum()),
        )
    result = pd.DataFrame(returns[:, kept], days.index[lag:], days.columns[kept], copy=False)
    result.attrs |= {"dropped": earlier | dropped, "notes": notes, "advice": advice}
    return result


def ways_to_keep_more(table: Any, kind: str, min_share: float) -> list[Remedy]:
    """The options under which `select_returns` would keep more stocks than at `min_share`."""

    def count(rows: pd.DataFrame, share: float) -> int:
        values = _without_thin_days(rows)[0].to_numpy()
        if len(values) < FEWEST_RETURNS + (kind == "prices"):
            return 0
        return int(np.count_nonzero(_returns_and_faults(values, kind, share)[1] == ""))

    table = _in_order(table, kind)
    return list(remedies(table, _without_thin_days(table)[0].notna(), min_share, count))


def trading_days(table: Any, kind: str = "prices") -> tuple[pd.DataFrame, list[str]]:
    """The table in order of date and without its thin days, and a note on those, if any."""
    return _without_thin_days(_in_order(table, kind))


def _in_order(given: Any, kind: str) -> pd.DataFrame:
    """The table as floats, sorted by date and without empty rows."""
    table = numeric_table(given, kind)
    if (empty := np.isnan(table.to_numpy()).all(axis=1)).any():
        table = table[~empty]
    if isinstance(table.index, pd.DatetimeIndex | pd.PeriodIndex):
        if table.index.has_duplicates:
            twice = table.index[table.index.duplicated()][0]
            raise InputError(f"the {kind} have two rows for {day_name(twice)}")
        table = table.sort_index()
    # pandas copies attrs at every step, so only the small ones that are needed go along.
    attrs = getattr(given, "attrs", {})
    table.attrs = {name: attrs.get(name, False) for name in ("keep_thin_days", "chosen_period")}
    table.attrs["kind"] = kind
    return table


def _without_thin_days(table: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    present = ~np.isnan(table.to_numpy())
    thin = thin_days(present) | (off := days_off(present, table.index))
    if table.attrs["keep_thin_days"] or not thin.any():
        return table, []
    aside = ", not counting any that trade all week" if off.any() else ""
    note = (
        f"Skipped {thin.sum():,} of {len(thin):,} days as no trading days, since too few of"
        f" the stocks then listed have {table.attrs['kind']} for them{aside}:"
        f" {first_few(table.index[thin].map(day_name))}. To turn this off, give keep_thin_days="
        " (--keep-thin-days)."
    )
    return table[~thin], [note]


def numeric_table(table: Any, name: str) -> pd.DataFrame:
    """A days-by-stocks table as a DataFrame of floats with unique columns."""
    try:
        frame = pd.DataFrame(table)
        values = frame.to_numpy()
        if values.dtype != float:  # looking at each column is slow, and seldom needed
            if any(dtype.kind in "mMc" for dtype in frame.dtypes):
                raise TypeError("found dates or complex numbers; dates belong in the index")
            values = frame.to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError) as cause:
        raise InputError(f"{name} must be a table of numbers, days by stocks: {cause}") from None
    check_unique(frame.columns)
    may_be_mistaken = name != "prices" and not (values[:FIRST_ROWS] < 0).any()
    if may_be_mistaken and kind_by_values(values) == "prices":
        warnings.warn(
            f"{name} look like prices, whose trends make unrelated stocks seem correlated;"
            " pass log_returns(prices)",
            DataWarning,
            stacklevel=4,
        )
    return pd.DataFrame(values, index=frame.index, columns=frame.columns, copy=False)


def is_constant(returns: np.ndarray) -> Any:
    """Whether returns vary by no more than rounding, so that a correlation means nothing."""
    highest, lowest = np.fmax.reduce(returns, axis=0), np.fmin.reduce(returns, axis=0)  # skip NaN
    with np.errstate(invalid="ignore"):
        return highest - lowest <= 1e-10 * np.maximum(np.abs(highest), np.abs(lowest))


def _returns_and_faults(
    values: np.ndarray, kind: str, min_share: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """All stocks' returns, what rules each one out (or ""), and whether that is its gaps."""
    missing = np.isnan(values)
    returns, present = values, ~missing
    if kind == "prices":
        with np.errstate(divide="ignore", invalid="ignore"):  # Such stocks are ruled out below.
            returns = np.log(values[1:] / values[:-1])
        present = present[1:] & present[:-1]
    reasons = np.full(values.shape[1], "", dtype=object)
    reasons[is_constant(returns)] = "a constant return"
    if kind == "prices":
        reasons[~(np.abs(returns) > 0).any(axis=0)] = "a constant price"
        impossible = ((values <= 0) | np.isinf(values)).any(axis=0)
        reasons[impossible] = "a price that is zero, negative or infinite"
    else:
        reasons[np.isinf(values).any(axis=0)] = "an infinite return"
    gappy = ~has_share(present, min_share) | ~present.any(axis=0)
    absences = missing[:, gappy].sum(axis=0).tolist()
    reasons[gappy] = [f"missing {kind} ({absent} of {len(values)} days)" for absent in absences]
    return returns, reasons, gappy


def _summarise(dropped: dict[Any, str]) -> str:
    by_reason = defaultdict(list)
    for code, reason in dropped.items():
        by_reason[reason.split(" (")[0]].append(code)
    return "; ".join(
        f"{len(codes):,} with {reason} ({first_few(codes)})" for reason, codes in by_reason.items()
    )
