"""The data of the front page's explorer, taken from the stored markets."""

import json
from typing import Any

from lscbm import markets
from lscbm.markets.catalogue import SIGMA, UNCLASSIFIED
from lscbm.markets.stocks import NOT_STORED
from lscbm.plots.industries import COLOURS, OTHER_COLOUR

# A firm year: most of its module survives rank correlations and the loss of its wildest days.
FIRST_VIEW = {"market": "china", "year": 2022, "sigma": SIGMA}
METHODS = ("exact", "paper")


def explorer_script() -> str:
    """A script and not JSON, which a page that is opened from the disk may not fetch."""
    data = {
        "first": FIRST_VIEW,
        "sigmas": markets.SIGMAS,
        "paperSigma": SIGMA,
        "markets": {name: market_data(name) for name in markets.MARKETS},
    }
    return f"const EXPLORER = {json.dumps(data, separators=(',', ':'), allow_nan=False)};\n"


def market_data(name: str) -> dict[str, Any]:
    """One market. A module is its two factions, each a list of positions in `stocks`."""
    market = markets.MARKETS[name]
    modules = {
        (year, sigma, method): markets.load_module(name, year, sigma, method)
        for year in market.years
        for sigma in markets.SIGMAS
        for method in METHODS
    }
    codes = sorted({code for module in modules.values() for code in module.members})
    position = {code: place for place, code in enumerate(codes)}
    stocks = markets.load_stocks(name, codes)
    table = markets.load_years(name)

    def factions(year: int, sigma: float, method: str) -> list[list[int]]:
        return [[position[code] for code in side] for side in modules[year, sigma, method].factions]

    def chance(year: int) -> str:
        return markets.load_null_test(name, year).verdict if "nulls" in market.parts else ""

    def firmness(year: int) -> dict[str, int | None]:
        sensitivity = markets.load_sensitivity(name, year)
        return {"onRanks": sensitivity.members_on_ranks, "calm": sensitivity.members_calm}

    years = {
        year: {
            "chance": chance(year),
            "n": int(table.loc[year, "n"]),
            **firmness(year),
            **{
                method: [factions(year, sigma, method) for sigma in markets.SIGMAS]
                for method in METHODS
            },
        }
        for year in market.years
    }
    sectors = sorted(set(stocks["sector"]) - {NOT_STORED, UNCLASSIFIED})
    return {
        "title": market.title,
        "noun": "funds" if name == "funds" else "stocks",
        "limits": market.limits,
        "labels": market.labels,
        "colours": dict(zip(sectors, COLOURS, strict=False)),
        "otherColour": OTHER_COLOUR,
        "stocks": stocks.replace(NOT_STORED, "").reset_index().to_numpy().tolist(),
        "years": years,
    }
