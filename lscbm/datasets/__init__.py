"""Real adjusted prices to try the kit on, through the public loaders of skfolio.

skfolio offers these prices for tests and examples only. They are out of date, and are not meant for
investment, trading or commercial use. Each list holds survivors: companies that were still in their
index at the end, so those that failed on the way are missing.
"""

import gzip
import os
import socket
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from http.client import HTTPException
from pathlib import Path

import pandas as pd

from .._support.files import staged
from ..errors import InputError

__all__ = ["CAUTION", "DATASETS", "load_index", "load_prices", "load_stocks"]

CAUTION = (
    "The prices come from skfolio, which offers them for tests and examples only: they are out of"
    " date, and not for investment, trading or commercial use. The list holds only survivors."
)
DEFAULT_CACHE = os.path.join("~", "skfolio_data")  # the one that skfolio documents
SILENT_SECONDS = 10  # a download that hears nothing for this long is given up
DAMAGED = (gzip.BadGzipFile, zlib.error, EOFError, ValueError)


@dataclass(frozen=True)
class Dataset:
    """What a set holds, and the name of its function in `skfolio.datasets`."""

    title: str
    loader: str
    is_downloaded: bool


DATASETS = {
    "us20": Dataset("20 well-known US stocks, 1990 to 2022", "load_sp500_dataset", False),
    "ftse100": Dataset("64 FTSE 100 stocks, 2000 to May 2023", "load_ftse100_dataset", True),
    "nasdaq": Dataset("1,455 NASDAQ stocks, 2018 to May 2023", "load_nasdaq_dataset", True),
}


def load_prices(name: str) -> pd.DataFrame:
    """Daily adjusted closes as `read_prices` gives them: a row a day and a column a stock.

    "us20" needs no network. "ftse100" and "nasdaq" are downloaded once, into the folder that the
    environment variable SKFOLIO_DATA names, or else into skfolio_data in your home folder.

    Examples
    --------
    >>> load_prices("us20").loc["2020"].shape
    (253, 20)
    """
    dataset = _find(name)
    from skfolio import datasets  # only now, since it takes a second to load

    loader = getattr(datasets, dataset.loader)
    prices = _cached(name, loader) if dataset.is_downloaded else loader()
    prices = _in_order(prices.sort_index(axis="columns"))
    notes = [f"Example {name}: {dataset.title}. {CAUTION}"]
    prices.attrs = {"kind": "prices", "notes": notes, "cautions": [], "dropped": {}, "files": []}
    return prices


def load_index(name: str = "us20") -> pd.Series:
    """The S&P 500 index on the days of "us20". Unlike the stocks' prices, it omits dividends.

    Examples
    --------
    >>> load_index().index.equals(load_prices("us20").index)
    True
    """
    if _find(name) is not DATASETS["us20"]:
        raise InputError(f"only 'us20' comes with an index, and {name!r} does not")
    from skfolio.datasets import load_sp500_index

    return _in_order(load_sp500_index()).iloc[:, 0].rename("S&P 500")


def load_stocks(name: str) -> pd.DataFrame:
    """Each stock's `name` and `industry` by code. Both are model-labelled, and "" for "nasdaq".

    Examples
    --------
    >>> load_stocks("us20").loc["XOM"].tolist()
    ['Exxon Mobil', 'Oil and gas']
    """
    _find(name)
    labels = Path(__file__).with_name(f"{name}_stocks.csv")
    if not labels.exists():
        return pd.DataFrame("", index=load_prices(name).columns, columns=["name", "industry"])
    return pd.read_csv(labels, comment="#", index_col="code")


def _find(name: str) -> Dataset:
    if not isinstance(name, str) or name not in DATASETS:
        raise InputError(f"there is no data set {name!r}; choose from {', '.join(DATASETS)}")
    return DATASETS[name]


def _in_order(table: pd.DataFrame) -> pd.DataFrame:
    return table.sort_index().rename_axis(index="date").astype(float)


def _cached(name: str, loader: Callable[..., pd.DataFrame]) -> pd.DataFrame:
    cache = os.path.expanduser(os.environ.get("SKFOLIO_DATA") or DEFAULT_CACHE)
    try:
        return loader(data_home=cache, download_if_missing=False)
    except DAMAGED as cause:
        raise InputError(
            f"the copy of {name} in {cache} is damaged ({cause}); delete it to download it again"
        ) from None
    except OSError:  # it has not been downloaded yet
        return _download(name, loader, cache)


def _download(name: str, loader: Callable[..., pd.DataFrame], cache: str) -> pd.DataFrame:
    """Only a file that could be read enters the cache, so a hotel's login page cannot spoil it."""
    usual_timeout = socket.getdefaulttimeout()
    socket.setdefaulttimeout(SILENT_SECONDS)  # skfolio sets none, and would wait for ever
    try:
        with staged(cache) as scratch:
            return loader(data_home=str(scratch))
    except (OSError, HTTPException, *DAMAGED) as cause:
        raise InputError(
            f"{name} could not be downloaded into {cache} ({cause}). Check your connection and try"
            " again, or use us20, which needs no network"
        ) from None
    finally:
        socket.setdefaulttimeout(usual_timeout)
