"""What to ask baostock for: the stocks listed in a period, then the closes of each."""

import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing
from datetime import date, datetime, timedelta, timezone
from pathlib import Path

from tqdm import tqdm

from ...errors import DataWarning, InputError
from . import folder
from .choice import chosen
from .client import Client, only_download
from .pace import DEFAULT_PACE, PACES, in_words
from .worker import Rows

BEIJING = timezone(timedelta(hours=8))
WINDOW = timedelta(days=7 * 365)  # under 2,000 weekdays, so that closes never need a second page


def download(
    start: date,
    end: date,
    out: Path,
    *,
    adjusted: bool = False,
    choice: Sequence[str] = (),
    pace: str = DEFAULT_PACE,
) -> int:
    """Download into `out` whatever it still lacks. Returns the number of stocks with prices."""
    yesterday = datetime.now(BEIJING).date() - timedelta(days=1)
    if end < start:
        raise InputError(f"--end {end} is before --start {start}")
    if end > yesterday:  # stocks fetched later would have more days than those fetched first
        raise InputError(f"--end must be a day that is over in China: {yesterday} or earlier")
    request = {"start": str(start), "end": str(end), "adjusted": adjusted, "codes": list(choice)}
    with closing(Client(pace)) as client, only_download():
        manifest: folder.Manifest = folder.read_manifest(out, request) or request | {
            "complete": False,
            "no_prices": [],
            "stocks": _listed_stocks(client, str(start), str(end), choice),
        }
        stocks = manifest["stocks"]
        if not manifest["complete"]:
            folder.begin(out, manifest)
        wanted = [code for code in stocks if not folder.has_prices(out, code)]
        done = len(stocks) - len(wanted)
        if wanted:
            _announce([stocks[code] for code in wanted], pace, client.queries)
        # The time left is judged from the whole run: recent stocks alone would leave out the rests.
        bar = tqdm(wanted, "Downloading", len(stocks), initial=done, unit="stock", smoothing=0)
        with bar as progress:
            for code in progress:
                if rows := _closes(client, code, stocks[code], adjusted):
                    folder.save_prices(out, code, rows)
        empty = [code for code in wanted if not folder.has_prices(out, code)]
        if len(empty) == len(stocks):
            raise InputError(f"baostock has no prices from {start} to {end}; was the market open?")
        folder.finish(out, manifest | {"no_prices": empty})
    if empty:
        warnings.warn(
            f"baostock has no prices for {len(empty)} of {len(stocks)} listed stocks, such as "
            f"{empty[0]}. {folder.MANIFEST} names them; running again asks for them once more",
            DataWarning,
            stacklevel=2,
        )
    return len(stocks) - len(empty)


def _announce(stocks: list[dict[str, str]], pace: str, made: int) -> None:
    requests = sum(1 for stock in stocks for _ in _windows(stock))
    duration = in_words(PACES[pace].seconds(requests, made))
    print(
        f"Stocks to download: {len(stocks):,}. Expect {duration} at the {pace} pace.\n"
        "Ctrl-C stops, and the same command continues. --codes chooses stocks.",
        file=sys.stderr,
    )


def _listed_stocks(
    client: Client, start: str, end: str, choice: Sequence[str]
) -> dict[str, dict[str, str]]:
    """The stocks listed at any time in the period, each with its first and last day in it."""
    stocks = {}
    for row in client.query("query_stock_basic"):
        first, last = max(start, row["ipoDate"]), min(end, row["outDate"] or end)
        is_stock = row["type"] == "1"  # not an index, a bond or a fund
        if is_stock and first <= last and re.fullmatch(r"s[hz]\.[0-9]{6}", row["code"]):
            stocks[row["code"]] = {"name": row["code_name"], "first": first, "last": last}
    if not stocks:
        raise InputError(f"baostock lists no stock between {start} and {end}")
    if choice:
        stocks = {code: stocks[code] for code in chosen(stocks, choice)}
    industries = {row["code"]: row["industry"] for row in client.query("query_stock_industry")}
    return {code: stocks[code] | {"industry": industries.get(code, "")} for code in sorted(stocks)}


def _closes(client: Client, code: str, stock: dict[str, str], adjusted: bool) -> Rows:
    rows = []
    for first, last in _windows(stock):
        answer = client.query(
            "query_history_k_data_plus",
            code=code,
            fields=",".join(folder.COLUMNS),
            start_date=first,
            end_date=last,
            # Backward adjustment: a later dividend leaves it unchanged, so resuming is safe.
            adjustflag="1" if adjusted else "3",
        )
        if any(row["code"] != code or not first <= row["date"] <= last for row in answer):
            raise ConnectionError(f"asked for {code}, baostock sent another stock or other days")
        rows += answer
    return rows


def _windows(stock: dict[str, str]) -> Iterator[tuple[str, str]]:
    first, last = date.fromisoformat(stock["first"]), date.fromisoformat(stock["last"])
    while first <= last:
        yield str(first), str(min(last, first + WINDOW - timedelta(days=1)))
        first += WINDOW
