"""Loading the tables that span a market's years."""

import pandas as pd

from .catalogue import find_market
from .formats import ALL_YEARS, module_from
from .stored import load_part, load_results


def load_years(market: str) -> pd.DataFrame:
    """A row a year: the network, the module at sigma 0.7, the market's moves, and variations.

    docs/market-data.md describes the columns.

    Examples
    --------
    >>> load_years("sp500").loc[[2008, 2011, 2020], "optimum"].tolist()
    [21, 67, 52]
    """
    summaries, variations = load_part(market, "summary"), load_part(market, "variations")
    rows, earlier = {}, None
    for year in map(str, find_market(market).years):
        members = set(load_results(market, int(year))["modules"]["optimum"]["members"])
        rows[int(year)] = summaries[year] | {
            "ranks": module_from(variations[year]["ranks"]).size,
            "without_extremes": variations[year]["sensitivity"]["calm"],
            "share_90": module_from(variations[year]["share_90"]).size,
            "n_share_90": variations[year]["n_share_90"],
            "kept": len(members & earlier) / len(members) if members and earlier else None,
        }
        earlier = members
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("year")


def load_rolling(market: str) -> pd.DataFrame:
    """`rolling_modules` over all the years, in windows of 120 returns that are 20 apart.

    Each row also has its module's commonest `industry` with its `industry_share`, and the
    market's `volatility` and `market_return` in the window.
    """
    windows = pd.DataFrame(load_part(market, "rolling")[ALL_YEARS])
    return windows.assign(
        start=pd.to_datetime(windows["start"]),
        end=pd.to_datetime(windows["end"]),
        members=[tuple(members.split()) for members in windows["members"]],
    )


def load_comparison(market: str) -> pd.DataFrame:
    """A row a year: the module at sigma 0.7 beside complete-linkage clustering and simple picks.

    docs/market-data.md describes the columns.
    """
    rows = {int(year): row for year, row in load_part(market, "comparison").items()}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("year")


def load_hedges(market: str) -> pd.DataFrame:
    """A row for each year with a two-faction module: its opposition then and a year later.

    docs/market-data.md describes the cases, the columns and the controls.
    """
    rows = [
        {"year": int(year), **record, "module": module_from(record["module"])}
        for year, records in load_part(market, "hedges").items()
        for record in records
    ]
    return pd.DataFrame(rows).set_index("year")
