"""The exercises of lesson 7, on reading one's own files."""

from collections.abc import Callable
from numbers import Number
from typing import Any

import pandas as pd

from ....errors import InputError
from ....report.settings import check_parameters
from ...exercises import Exercise, Hint, close, require
from . import solutions
from .sample_export import REAL_SPLITS

# The real file's module once it is repaired. Loading skfolio to find it would cost 95 MB.
REAL_MODULE = {"BAC", "CVX", "GE", "JPM", "XOM"}


def check_panel(to_panel: Callable[..., Any]) -> None:
    days = ["2024-01-03", "2024-01-03", "2024-01-02"]
    table = pd.DataFrame({"Trade Date": days, "Ticker": ["A", "B", "A"], "Close": [2.0, 5.0, 1.0]})
    table["Adj Close"] = table["Close"] * 10
    panel = to_panel(table.copy(), "Close")
    require(
        not isinstance(panel, pd.Index),
        "Put the dates in the table's `.index`, and return the table.",
    )
    columns = list(getattr(panel, "columns", []))
    require(columns == ["A", "B"], f"Give each ticker a column named after it, not {columns}.")
    require(panel.index.inferred_type.startswith("date"), "Make the days dates: pd.to_datetime.")
    require(panel.index.is_monotonic_increasing, "Put the oldest day first.")
    require(panel["B"].isna().tolist() == [True, False], "A day without a row should stay NaN.")
    other = to_panel(table.copy(), "Adj Close")
    require(close(panel["A"], [1, 2]) and close(other["A"], [10, 20]), "Use the given `column`.")


def check_suspects(suspects: Callable[..., Any]) -> None:
    columns = {"calm": [90, 95, 91, 92], "down": [8, 4, 4, 4], "up": [1, 1, 3, 3]}
    prices = pd.DataFrame(columns, pd.bdate_range("2024-01-02", periods=4), dtype=float)
    found = set(suspects(prices.copy(), 0.3))
    require(found <= set(prices), "Return the codes, which are the names of the columns.")
    require(
        len(found) > 0,
        "You found no suspect. The first log return is NaN, which fools Python's `max(...)`:"
        " use the method `.max()`. And return the list only after the loop.",
    )
    require("calm" not in found, "Compare log returns with the limit, not changes in price.")
    require(found == {"down", "up"}, "Splits go both ways: look at each return's absolute value.")
    require("down" in set(suspects(prices.copy(), 0.6)), "Use log returns: a halving is -0.69.")
    require(set(suspects(prices, 1.0)) == {"up"}, "Compare the log returns with the given `limit`.")


def check_turnover(turnover: Callable[..., Any]) -> None:
    require(close(turnover(("A", "B", "C"), ("C", "B", "A")), 0), "The same stocks should give 0.")
    answer = turnover(("A", "B", "C"), ("B", "C", "D", "E"))
    require(not close(answer, 1 / 3), "Count the stocks that joined as well as those that left.")
    require(close(answer, 3 / 5), "Divide those in exactly one module by those in at least one.")


def _listed(value: Any) -> list[Any]:
    return list(value) if pd.api.types.is_list_like(value) else [value]


def check_report_order(parameters: Any) -> None:
    require(isinstance(parameters, dict), "Give a dictionary from names to values.")
    # The report's own advice on these two slips is for those who run it from a terminal.
    require(
        not any(isinstance(prefix, Number) for prefix in _listed(parameters.get("exclude"))),
        'Codes are text, so put the prefix in quotes: "002". A number loses its leading zeros.',
    )
    require(
        not any(isinstance(parameters.get(day), float | list) for day in ("start", "end")),
        'Write a date as one piece of text, such as "2023-07-01".',
    )
    try:
        settings = check_parameters({"prices": "export.csv"} | parameters)
    except InputError as error:
        raise Hint(f"The report would refuse this: {error}") from None
    require(settings.exclude == ("002",), '`exclude` takes prefixes, here the text "002".')
    start = pd.to_datetime(settings.start or "", errors="coerce")
    require(start == pd.Timestamp("2024-01-01"), 'Set start to "2024-01-01".')
    require(settings.every == "half", "`every` sets the periods; these are half years.")
    require(settings.sigma == 0.75, "The threshold is called sigma.")
    extra = set(settings.changed()) - {"prices", "out", "exclude", "start", "every", "sigma"}
    require(not extra, f"She did not ask for {', '.join(sorted(extra))}: leave the rest unset.")


def check_real_file(answer: Any) -> None:
    require(
        isinstance(answer, dict) and set(answer) == {"split", "module"},
        'Give a dictionary with two lists of tickers, under "split" and "module".',
    )
    split, module = ({str(code) for code in _listed(answer[key])} for key in ("split", "module"))
    require(
        split <= set(REAL_SPLITS),
        f"Look again at {', '.join(sorted(split - set(REAL_SPLITS)))}. A split multiplies or"
        " divides the price by nearly a whole number. A wild day in a wild month is no split.",
    )
    require(split == set(REAL_SPLITS), "A split is missing. Remember that they go both ways.")
    require(
        len(module) >= len(REAL_MODULE),
        "There is a larger module at sigma 0.6. Drop the day of each split, and keep its stock.",
    )
    require(
        module == REAL_MODULE,
        "These are no module at sigma 0.6. Use both years, and take out only the days of splits.",
    )


EXERCISES = {
    "to_panel": Exercise(
        check_panel,
        (
            "`pivot` takes three column names: the one whose entries become rows, the one whose"
            " entries become columns, and the one with the numbers.",
            "The days are still text. `wide.index = pd.to_datetime(wide.index)` makes them dates.",
            "`pivot` sorts the days as text. `wide.sort_index()` sorts them again, as dates.",
        ),
        solutions.to_panel,
    ),
    "suspects": Exercise(
        check_suspects,
        (
            "For each stock, you need its largest log return without the sign.",
            "`np.log(prices[code]).diff()` gives the log returns, and `.abs()` drops their signs.",
            "Use pandas' method `.max()`, which skips a NaN. Python's own `max` is fooled by it.",
        ),
        solutions.suspects,
    ),
    "real_file": Exercise(
        check_real_file,
        (
            "Find the suspects in `real_closes` with a low limit, such as 0.2.",
            "`daily_returns(real_closes)[code].abs().idxmax()` is a stock's wildest day. Compare"
            " its price ratio on that day with the median stock's, as at the end of section 2.",
            "Drop the days of the splits from the returns, as in section 2. Then build the network"
            " with `tested_network`, and give it to `lscbm.largest_module`.",
        ),
    ),
    "turnover": Exercise(
        check_turnover,
        (
            "Turn both tuples into sets.",
            "`a | b` holds the stocks in at least one of two sets, and `a ^ b` those in just one.",
        ),
    ),
    "report_order": Exercise(
        check_report_order,
        (
            "You need four entries, all from the table of parameters.",
            "Dates and prefixes are text, so put them in quotes.",
        ),
    ),
}
