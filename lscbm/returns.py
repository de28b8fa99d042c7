"""From prices to daily log returns (paper, equation 1), and which stocks are kept."""

import warnings
from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from ._support.prices_or_returns import kind_by_values
from .errors import DataWarning, InputError, TooFewStocks
from .gaps.trading_days import day_name, days_off, has_share, remedies, thin_days
from .network import check_unique
from .options import check_options

FEWEST_RETURNS = 3  # the t-test has T - 2 degrees of freedom
FIRST_ROWS = 5  # a negative value among them shows at once that a table holds no prices
LARGE_LOSS = 0.2  # when gaps cost this share of the stocks, the user is told what would keep more


def log_returns(prices: pd.DataFrame, *, min_share: float = 1.0) -> pd.DataFrame:
    """Daily log returns of the stocks that have a positive, moving price on every day.

    Other stocks are dropped with a `DataWarning`. ``result.attrs["dropped"]`` maps each of them,
    and each that `read_prices` had dropped, to the reason. A day on which under a third of the
    stocks then listed have a price, such as a coin's weekend, is no trading day and is skipped.

    Parameters
    ----------
    prices : DataFrame
        One row a day and one column a stock, NaN where the stock did not trade. Rows are
        sorted if the index holds dates or periods, and otherwise taken in the order given.
    min_share : float
        Keep the stocks that have this share of the returns; 1 is the paper's rule. A return is
        NaN where either of its two days has no price.

    Examples
    --------
    >>> prices = pd.DataFrame({"A": [10, 11, 11, 10], "B": [20, 19, 21, 22]})
    >>> log_returns(prices)["A"].round(3).tolist()
    [0.095, 0.0, -0.095]
    """
    returns = select_returns(prices, "prices", min_share)
    for note in returns.attrs["notes"] + returns.attrs["advice"]:
        warnings.warn(note, DataWarning, stacklevel=2)
    return returns


def select_returns(table: Any, kind: str, min_share: float, *, advise: bool = True) -> pd.DataFrame:
    """The work of `log_returns` on a table of "prices", and the same rules for one of "returns".

    It warns of nothing. ``attrs["notes"]`` says what was dropped, and ``attrs["advice"]``, if
    `advise`, what would keep more stocks where many were lost.
    """
    check_options(min_share=min_share)
    if min_share is None:  # only the commands may leave it open
        raise InputError("min_share must be a number, not None")
    earlier = dict(getattr(table, "attrs", {}).get("dropped", {}))
    table, notes = trading_days(table, kind)
    lag = int(kind == "prices")  # a return takes two prices
    if len(table) < FEWEST_RETURNS + lag:
        raise InputError(
            f"too few days: the {kind} cover {len(table)}, and the t-test needs at least"
            f" {FEWEST_RETURNS + lag}. {' '.join(notes)}".strip()
        )
    values = table.to_numpy()
    missing = np.isnan(values)
    if kind == "prices":
        with np.errstate(divide="ignore", invalid="ignore"):  # such stocks are dropped below
            returns = np.log(values[1:] / values[:-1])
        present = ~(missing[1:] | missing[:-1])
    else:
        returns, present = values, ~missing

    gappy = ~has_share(present, min_share) | ~present.any(axis=0)
    reasons = _faults(values, returns, kind)
    absences = missing[:, gappy].sum(axis=0).tolist()
    reasons[gappy] = [f"missing {kind} ({absent} of {len(values)} days)" for absent in absences]
    kept = reasons == ""
    dropped = dict(zip(table.columns[~kept], reasons[~kept], strict=True))
    if dropped:
        notes.append(f"dropped {len(dropped):,} of {len(kept):,} stocks: {_summarise(dropped)}")
    advice = []
    is_large_loss = gappy.any() and (gappy.mean() >= LARGE_LOSS or kept.sum() < 2)
    if advise and is_large_loss and (ways := remedies(present, table.index, min_share, lag)):
        advice = [f"Gaps leave {(~gappy).sum():,} of {len(kept):,} stocks; {'; '.join(ways)}."]
    if kept.sum() < 2:
        if kind == "prices" and kind_by_values(values) == "returns":
            advice = ["These look like returns already; pass them to validated_network."]
        raise TooFewStocks(
            f"too few stocks: a network needs at least 2, and there are {kept.sum()}"
            + (f" ({notes[-1]}). {' '.join(advice)}".rstrip() if dropped else ""),
            int(kept.sum()),
        )
    result = pd.DataFrame(returns[:, kept], table.index[lag:], table.columns[kept], copy=False)
    result.attrs |= {"dropped": earlier | dropped, "notes": notes, "advice": advice}
    return result


def trading_days(table: Any, kind: str = "prices") -> tuple[pd.DataFrame, list[str]]:
    """The table in order of date and without its thin days, and a note on those, if any."""
    table = numeric_table(table, kind)
    if (empty := np.isnan(table.to_numpy()).all(axis=1)).any():
        table = table[~empty]
    if isinstance(table.index, pd.DatetimeIndex | pd.PeriodIndex):
        if table.index.has_duplicates:
            twice = table.index[table.index.duplicated()][0]
            raise InputError(f"the {kind} have two rows for {day_name(twice)}")
        table = table.sort_index()
    present = ~np.isnan(table.to_numpy())
    thin, aside = thin_days(present), ""
    if (off := days_off(present, table.index) & ~thin).any():
        thin, aside = thin | off, ", apart from those that trade all week"
    if not thin.any():
        return table, []
    days = _first_few(table.index[thin].map(day_name))
    note = (
        f"Skipped {thin.sum():,} of {len(thin):,} days as no trading days, since under a third of"
        f" the stocks then listed have {kind} for them{aside}: {days}."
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


def _faults(values: np.ndarray, returns: np.ndarray, kind: str) -> np.ndarray:
    """For each stock what rules it out, gaps apart, or the empty text."""
    reasons = np.full(values.shape[1], "", dtype=object)
    reasons[is_constant(returns)] = "a constant return"
    if kind == "prices":
        reasons[~(np.abs(returns) > 0).any(axis=0)] = "a constant price"
        impossible = ((values <= 0) | np.isinf(values)).any(axis=0)
        reasons[impossible] = "a price that is zero, negative or infinite"
    else:
        reasons[np.isinf(values).any(axis=0)] = "an infinite return"
    return reasons


def _summarise(dropped: dict[Any, str]) -> str:
    by_reason = defaultdict(list)
    for code, reason in dropped.items():
        by_reason[reason.split(" (")[0]].append(code)
    return "; ".join(
        f"{len(codes):,} with {reason} ({_first_few(codes)})" for reason, codes in by_reason.items()
    )


def _first_few(names: Any) -> str:
    return ", ".join(map(str, names[:3])) + (", ..." if len(names) > 3 else "")
