"""The industries of a group of stocks: which they are, and their colours and labels."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from .style import BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION, drawable, literal, shorten

# Okabe and Ito's colours, then some of Tol's. Pictures also name the industries in words.
COLOURS: tuple[str, ...] = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)
COLOURS += ("#332288", "#999933", "#882255", "#44CCBB", "#7A4A1E", "#E3D534")
OTHER_COLOUR = "#BDBDBD"
UNKNOWN = "unclassified"
LONGEST_LABEL = 28


def column(stocks: pd.DataFrame | None, name: str) -> dict[Any, str]:
    """One column of a table of stocks by code, without its blanks."""
    if stocks is None or name not in stocks:
        return {}
    return {code: str(text) for code, text in stocks[name].dropna().items() if text != ""}


def count_industries(codes: Iterable[Any], industries: Mapping[Any, str]) -> list[tuple[str, int]]:
    """The known industries among `codes` with their counts: commonest first, then by name."""
    counts = Counter(industries[code] for code in codes if code in industries)
    return sorted(counts.items(), key=lambda entry: (-entry[1], entry[0]))


def by_industry(codes: Sequence[Any], industries: Mapping[Any, str]) -> list[Any]:
    """The codes with those of the commonest industry first, and the unclassified last."""
    places = {name: place for place, (name, _) in enumerate(count_industries(codes, industries))}
    return sorted(codes, key=lambda code: places.get(industries.get(code, ""), len(places)))


def industry_colours(wanted: Iterable[str], industries: Mapping[Any, str]) -> dict[str, str]:
    """Give each of the `wanted` industries a colour, in order, until the colours run out.

    If there are enough for the whole table, an industry has the same colour in every picture.
    """
    wanted = list(dict.fromkeys(wanted))
    every = [name for name, _ in count_industries(industries, industries)]
    colours = dict(zip(every if len(every) <= len(COLOURS) else wanted, COLOURS, strict=False))
    return {name: colours[name] for name in wanted if name in colours}


def industry_label(name: str, industries: Mapping[Any, str]) -> str:
    """An industry as a figure can print it: by a number if no installed font has its letters."""
    if drawable(name):
        return literal(shorten(name, LONGEST_LABEL))
    return f"industry {sorted(set(industries.values())).index(name) + 1}"
