"""What to call the series of a sample, as far as their codes show it."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from ..reading.values.codes import A_SHARE

STOCKS = ("stock", "stocks")
SERIES = ("series", "series")
CURRENCY = (
    "(AED|ARS|AUD|BGN|BRL|CAD|CHF|CLP|CNH|CNY|COP|CZK|DKK|EGP|EUR|GBP|HKD|HRK|HUF|IDR|ILS|INR|ISK|JPY"
    "|KRW|MXN|MYR|NGN|NOK|NZD|PEN|PHP|PKR|PLN|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|USD|VND|ZAR)"
)
# Plain tickers are absent, since nothing tells SPY, a fund, from XOM, a stock.
PATTERNS = {
    STOCKS: rf"{A_SHARE.pattern}(\.S[HZ])?",
    ("currency", "currencies"): rf"(?i){CURRENCY}([/_.-]?{CURRENCY})?(=X?| Curncy)?",
    ("fund", "funds"): r"[A-Z]{4}X|(15|16|5[0168])\d{4}|(?i:.*(fund|fonds|\betf\b|基金).*)",
}
NEARLY_ALL = 0.8
STOCK_AS_A_WORD = r"(?<![\w/'\"-])(?P<noun>stocks?)(?![\w/\"-]|\.\w)"


def noun_for(codes: Sequence[Any]) -> tuple[str, str]:
    """The singular and the plural that fit nearly all the codes.

    Examples
    --------
    >>> noun_for(["EURUSD=X", "JPY=X"])[1], noun_for(["600519"])[1], noun_for(["SPY", "XOM"])[1]
    ('currencies', 'stocks', 'series')
    """
    for noun, pattern in PATTERNS.items():
        if sum(bool(re.fullmatch(pattern, str(code))) for code in codes) >= NEARLY_ALL * len(codes):
            return noun
    return SERIES


def reworded(sentence: str, plural: str, codes: Iterable[Any]) -> str:
    """One of the package's sentences about stocks, with the noun whose `plural` is given.

    The list's own `codes`, quoted names, file names and flags stay as they are.
    """
    nouns = dict(zip(STOCKS, next((n for n in PATTERNS if n[1] == plural), SERIES), strict=True))
    own = [re.escape(code) for code in map(str, codes) if "stock" in code and code not in nouns]
    pattern = "|".join([*own, STOCK_AS_A_WORD])
    return re.sub(pattern, lambda found: nouns.get(found["noun"], found[0]), sentence)
