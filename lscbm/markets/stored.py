"""Loading a market's networks and modules."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..module import Module
from ..network import Network
from ..options import check_options
from .catalogue import SIGMA, SIGMAS, check_year, find_market
from .formats import Record, edge_file, module_from, read_edges, read_entries

VARIATIONS = ("ranks", "share_90")


def load_results(market: str, year: int) -> Record:
    """The facts of a year's network and its modules at sigma 0.7; see docs/market-data.md.

    Examples
    --------
    >>> load_results("sp500", 2008)["n"]
    427
    """
    found = find_market(market)
    return read_entries(found.folder / f"{check_year(found, year)}.json")


def load_network(market: str, year: int, *, remove_market: bool = False) -> Network:
    """A year's validated network, without the edges that are weaker than the market's floor.

    Any sigma from the floor up with at most three decimals selects exactly the edges that it
    would from prices; another sigma is refused. `statistics` describes the whole network.

    Examples
    --------
    >>> load_network("sp500", 2016)
    Network(480 nodes, 251 returns, only the edges with |r| >= 0.4; weaker ones read as 0)
    """
    found, facts = find_market(market), load_results(market, year)
    path = found.folder / edge_file(facts["year"], remove_market)
    if not remove_market:
        return read_edges(path, facts, found.floor)
    if found.residual_floor is None:
        raise InputError(f"no network with the market removed is stored for {found.title}")
    return read_edges(path, facts["residual_network"], found.residual_floor)


def load_sweep(market: str, year: int) -> pd.DataFrame:
    """A year's `sigma_sweep` from 0.4 to 0.9, computed from prices, so also below the floor."""
    sweep = pd.DataFrame(load_results(market, year)["sweep"])
    return sweep.assign(members=sweep["members"].map(tuple))


def load_module(market: str, year: int, sigma: float = SIGMA, method: str = "exact") -> Module:
    """The proved module at one of `SIGMAS`, or the heuristic's with ``method="paper"``.

    Examples
    --------
    >>> load_module("china", 2015).size, load_module("china", 2015, method="paper").size
    (66, 55)
    """
    check_options(sigma=sigma, method=method)
    for record in load_entry(market, "sweeps", year)[method]:
        if np.isclose(record["sigma"], sigma, rtol=0, atol=1e-12):
            return module_from(record)
    raise InputError(f"modules are stored for sigma {', '.join(map(str, SIGMAS))}, not {sigma}")


def load_variation(market: str, year: int, name: str) -> Module:
    """The module at sigma 0.7 on "ranks", or of the stocks with 90% of the returns, "share_90"."""
    if name not in VARIATIONS:
        raise InputError(f"name must be {' or '.join(map(repr, VARIATIONS))}, not {name!r}")
    return module_from(load_entry(market, "variations", year)[name])


def load_map(market: str, year: int, *, adjusted: bool = False) -> tuple[list[Module], np.ndarray]:
    """The first ten disjoint modules at sigma 0.7, and the mean correlations between them.

    `adjusted` takes China's adjusted prices in place of the raw ones; the others have only those.
    Prefer it: in raw closes, stocks that split on the same day can form a module of their own.
    """
    maps = load_entry(market, "maps", year)
    chosen = maps.get("adjusted", maps["closes"]) if adjusted else maps["closes"]
    return [module_from(record) for record in chosen["modules"]], np.array(chosen["correlations"])


def load_factions(market: str, year: int) -> pd.DataFrame:
    """The largest modules with two factions once the market is removed, on adjusted prices.

    Returns
    -------
    DataFrame
        A row for each `sigma` and `min_faction`: the `size`, that of the `smaller` faction, and
        the `module`, which is empty where none exists.
    """
    rows = []
    for record in load_entry(market, "factions", year):
        module = module_from(record)
        rows.append(
            {
                "sigma": module.sigma,
                "min_faction": module.min_faction,
                "size": module.size,
                "smaller": len(module.factions[1]),
                "module": module,
            }
        )
    return pd.DataFrame(rows)


def stored_files(market: str, year: int) -> list[Path]:
    """The files that hold a year's results."""
    found = find_market(market)
    parts = (found.folder / f"{part}.json" for part in found.parts)
    return [*sorted(found.folder.glob(f"{check_year(found, year)}.*")), *filter(Path.exists, parts)]


def load_part(market: str, part: str) -> Record:
    """A part's entries, by year."""
    found = find_market(market)
    if part not in found.parts:
        raise InputError(f"the part {part!r} is not stored for {found.title}")
    entries = read_entries(found.folder / f"{part}.json")
    del entries["format_version"]
    return entries


def load_entry(market: str, part: str, year: int) -> Any:
    """One year of a part."""
    found, entries = find_market(market), load_part(market, part)
    if (key := str(check_year(found, year))) not in entries:
        raise InputError(f"the part {part!r} is not stored for {found.title} in {year}")
    return entries[key]
