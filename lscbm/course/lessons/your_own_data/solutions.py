"""The solutions that later cells of lesson 7 fall back on."""

import numpy as np
import pandas as pd


def to_panel(table: pd.DataFrame, column: str) -> pd.DataFrame:
    """A long table's prices in `column`, with a row for each day and a column for each ticker."""
    panel = table.pivot(index="Trade Date", columns="Ticker", values=column)
    panel.index = pd.to_datetime(panel.index)
    return panel.sort_index()


def suspects(prices: pd.DataFrame, limit: float) -> list[str]:
    """The codes that have a daily log return above `limit` or below -`limit`."""
    found = []
    for code in prices.columns:
        returns = np.log(prices[code]).diff()
        if returns.abs().max() > limit:
            found.append(code)
    return found
