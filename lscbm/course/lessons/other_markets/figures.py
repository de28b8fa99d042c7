"""The figures of lesson 9, on other markets and real hedges."""

from functools import cache

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.text import Text

from .... import markets
from ....module import Module
from ....plots.pictures import market_map, module_picture
from ....plots.tooltips import Picture

MODULES_EXPLORED, LARGER_TEXT = 4, 1.2  # so that the explorer can be read on a slide


@cache
def by_sector(market: str) -> pd.DataFrame:
    """A market's stocks with the broad sector as the industry, which gives few, stable colours."""
    stocks = markets.load_stocks(market)
    return stocks.assign(industry=stocks["sector"])


def sp500_map(year: int, count: int = 6) -> Picture:
    """The S&P 500's first disjoint modules in a year."""
    modules, correlations = markets.load_map("sp500", year)
    title = f"A map of the S&P 500 in {year}, at σ = 0.7"
    among_shown = correlations[:count, :count]
    return market_map(modules[:count], by_sector("sp500"), among_shown, title=title)


def explore_map(year: int) -> Figure:
    """The top of a year's map, which is quick enough to follow a slider."""
    figure = sp500_map(year, MODULES_EXPLORED).figure
    for text in set(figure.findobj(Text)):
        text.set_fontsize(LARGER_TEXT * float(text.get_fontsize()))
    return figure


def factions(market: str, module: Module, title: str) -> Picture:
    """A module's members by faction and sector."""
    return module_picture(module, by_sector(market), title=title)
