"""Rebuild the summaries of China's stocks in 2024 that lesson 5 compares."""

import argparse
import hashlib
from pathlib import Path

import numpy as np
import pandas as pd

from ..._support.files import marked, staged
from ...correlation import validated_network
from ...errors import InputError
from ...search.exact import largest_module
from ..catalogue import CHINA, SIGMA
from ..formats import Record, save_entries
from ..stored import load_module, load_network
from ..traits import FILE, YEAR
from .inputs import open_inputs

COMMAND = "python -m lscbm.markets.rebuild.traits"
PLUNGE = slice("2024-01-29", "2024-02-07")


def stock_traits(returns: pd.DataFrame) -> pd.DataFrame:
    """Each stock's volatility, own volatility and plunge, from a year of daily log returns."""
    volatility = returns.std() * np.sqrt(len(returns))
    with_market = returns.corrwith(returns.mean(axis=1))
    own = volatility * np.sqrt(1 - with_market**2)
    plunge = np.expm1(returns.loc[PLUNGE].sum())
    return pd.DataFrame({"volatility": volatility, "own": own, "plunge": plunge})


def traits(folder: Path) -> Record:
    """The stored file's entries. Its stocks are those of the stored network, in that order."""
    inputs, members = open_inputs(CHINA, folder), list(load_module("china", YEAR).members)
    codes = list(load_network("china", YEAR).labels)
    # A split in raw closes would pass for volatility, so the stocks are described on adjusted ones.
    returns = np.log(inputs.holder_prices(YEAR).reindex(columns=codes)).diff().iloc[1:]
    if returns.isna().any(axis=None):
        raise InputError(f"{folder} lacks prices of the stocks in the stored network of {YEAR}")
    raw = np.log(inputs.closes(YEAR)[members]).diff().iloc[1:]
    other_months = validated_network(raw[raw.index.month != 2])
    simple = np.expm1(returns)
    groups = {"members": simple[members], "others": simple.drop(columns=members)}
    files = [folder / name for name in inputs.file_names([YEAR])[:-1]]
    return {
        "command": f"{COMMAND} PRICES",
        "inputs_sha256": {f.name: hashlib.sha256(f.read_bytes()).hexdigest() for f in files},
        "percent": (100 * stock_traits(returns)).round().astype(int).to_dict("list"),
        "days": returns.index.strftime("%Y-%m-%d").tolist(),
        "daily": {name: group.mean(axis=1).round(5).tolist() for name, group in groups.items()},
        "size_without_february": largest_module(other_months, SIGMA, time_limit=None).size,
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog=COMMAND, description=__doc__)
    parser.add_argument("prices", type=Path, help="China's input files; see docs/market-data.md")
    try:
        entries = traits(parser.parse_args().prices)
        with staged(FILE.parent, marked("stored summaries", {FILE.name: COMMAND})) as scratch:
            save_entries(entries, scratch / FILE.name)
    except (InputError, OSError) as error:
        parser.exit(2, f"{parser.prog}: error: {error}\n")
