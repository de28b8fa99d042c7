"""One module's stocks by name: a ring if it is small, and otherwise tiles by industry."""

from collections.abc import Iterable, Mapping, Sequence
from math import ceil
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from ..module import Module
from .graphs import MOST_LEVEL_LABELS, draw_module, edge_key
from .industries import (
    OTHER_COLOUR,
    UNKNOWN,
    by_industry,
    column,
    count_industries,
    industry_colours,
    industry_label,
)
from .style import (
    BLUE,
    FONT,
    MARKERS,
    MUTED,
    SMALL_FONT,
    TITLE_FONT,
    VERMILION,
    WIDTH,
    blank_sheet,
    boxes,
    drawable,
    letters_wide,
    literal,
    new_figure,
    shorten,
    tint,
)
from .tooltips import Picture, add_tips, describe

LARGEST_RING = 24  # beyond this, single edges cannot be followed
MOST_NAMED_TILES = 300
MOST_ROWS = 10  # of a faction; the rarer industries share the last
LONGEST_CODE = 10
# Lengths are in inches.
RING_HEIGHTS = (4.0, 5.2)  # the least and the most
LABELS_WIDTH, LINE, ROW_GAP, HEADING, LETTER = 2.4, 0.23, 0.07, 0.32, 0.076

Row = tuple[str, list[Any]]  # a label and its stocks


def module_picture(
    module: Module, stocks: pd.DataFrame | None = None, *, title: str = ""
) -> Picture:
    """The stocks of a module, by faction and industry."""
    draw = _ring if module.size <= LARGEST_RING else _tiles
    sides = " against ".join(str(len(faction)) for faction in module.factions if faction)
    alt = f"A module of {sides} members" if module.size else "No module"
    return Picture(draw(module, stocks, title), alt)


def member_labels(codes: Iterable[Any], stocks: pd.DataFrame | None) -> dict[Any, str]:
    """Label each stock by its name or, if the fonts lack its letters, by its code or its number."""
    names = column(stocks, "name")
    return {
        code: next(filter(drawable, [names.get(code, ""), str(code), f"#{number}"]))
        for number, code in enumerate(codes, start=1)
    }


def _ring(module: Module, stocks: pd.DataFrame | None, title: str) -> Figure:
    industries = column(stocks, "industry")
    labels = member_labels([*module.factions[0], *module.factions[1]], stocks)
    longest = max((letters_wide(shorten(label)) for label in labels.values()), default=0)
    spokes = 0.17 * longest if module.size > MOST_LEVEL_LABELS else 0  # a name above and below
    height = 2.4 + 0.04 * module.size + spokes
    figure, ax = new_figure(size=(WIDTH, np.clip(height, *RING_HEIGHTS) if module.size else 0.8))
    groups = looks = None
    if counts := count_industries(module.members, industries):
        colours = industry_colours([name for name, _ in counts], industries)
        # `draw_module` escapes dollar signs itself.
        shown = {name: industry_label(name, industries).replace(r"\$", "$") for name in colours}
        groups = {code: shown.get(industries.get(code, ""), "other") for code in module.members}
        looks = {
            shown[name]: (MARKERS[place % len(MARKERS)], colour)
            for place, (name, colour) in enumerate(colours.items())
        } | {"other": ("h", OTHER_COLOUR)}
    draw_module(ax, module, groups=groups, looks=looks, names=labels, stocks=stocks)
    if module.size:
        edges = edge_key() if module.factions[1] else edge_key()[:1]
        handles = [*ax.get_legend_handles_labels()[0], *edges]
        figure.legend(
            handles=handles, loc="outside right center", frameon=False, fontsize=SMALL_FONT
        )
    if title:
        figure.suptitle(literal(title), x=0.007, ha="left", fontsize=TITLE_FONT)
    return figure


def _tiles(module: Module, stocks: pd.DataFrame | None, title: str) -> Figure:
    industries = column(stocks, "industry")
    factions = [_rows(faction, industries) for faction in module.factions if faction]
    counts = count_industries(module.members, industries)
    alone = {industries.get(codes[0]) for rows in factions for _, codes in rows[: MOST_ROWS - 1]}
    colours = industry_colours([name for name, _ in counts if name in alone], industries)

    named = module.size <= MOST_NAMED_TILES
    longest = max(letters_wide(shorten(code, LONGEST_CODE)) for code in module.members)
    tile = (0.12 + LETTER * longest, LINE) if named else (0.1, 0.1)
    left = LABELS_WIDTH if counts else 0.05
    per_line = int((WIDTH - 0.05 - left) / tile[0])
    heading = HEADING * (len(factions) > 1)

    def height(codes: Sequence[Any]) -> float:
        return tile[1] * ceil(len(codes) / per_line) + ROW_GAP + (LINE - tile[1])

    total = sum(heading + sum(height(codes) for _, codes in rows) for rows in factions)
    figure, ax = blank_sheet(total + 0.1, title)
    y = 0.08
    for side, rows, plain in zip("AB", factions, (BLUE, VERMILION), strict=False):
        if heading:
            size = sum(len(codes) for _, codes in rows)
            words = f"Faction {side}: {size}" + ", moving against faction A" * (side == "B")
            ax.text(0.05, y + 0.17, words, fontsize=FONT)
            ax.hlines(y + 0.23, 0.05, WIDTH - 0.05, color="0.8", linewidth=0.6)
            y += heading
        for label, codes in rows:
            if counts:
                look: dict[str, Any] = {"ha": "right", "va": "center", "fontsize": SMALL_FONT}
                ax.text(left - 0.4, y + LINE / 2, label, **look)
                ax.text(left - 0.08, y + LINE / 2, f"{len(codes)}", color=MUTED, **look)
            down, across = np.divmod(np.arange(len(codes)), per_line)
            corners = np.column_stack([left + tile[0] * across, y + tile[1] * down])
            other = OTHER_COLOUR if counts else plain
            fills = [colours.get(industries.get(code, ""), other) for code in codes]
            add_tips(_draw_tiles(ax, codes, corners, tile, fills, named), describe(stocks, codes))
            y += height(codes)
    return figure


def _rows(codes: Sequence[Any], industries: Mapping[Any, str]) -> list[Row]:
    """A faction's stocks by industry, the commonest first."""
    ordered = by_industry(codes, industries)
    names = [name for name, _ in count_industries(codes, industries)]
    own_row = names if len(names) <= MOST_ROWS else names[: MOST_ROWS - 1]
    rows = [
        (industry_label(name, industries), [c for c in ordered if industries.get(c) == name])
        for name in own_row
    ]
    rare = [code for code in ordered if code in industries and industries[code] not in own_row]
    rows.append((f"{len(names) - len(own_row)} other industries", rare))
    rows.append((UNKNOWN, [code for code in ordered if code not in industries]))
    return [row for row in rows if row[1]]


def _draw_tiles(
    ax: Axes,
    codes: Sequence[Any],
    corners: np.ndarray,
    tile: tuple[float, float],
    fills: Sequence[str],
    named: bool,
) -> PolyCollection:
    x, y = corners.T
    width, height = tile[0] - 0.025, tile[1] - 0.025
    faces: list[Any] = [tint(fill, 0.3 if named else 1) for fill in fills]
    tiles = PolyCollection(boxes(x, x + width, y, y + height), facecolors=faces, edgecolors=fills)
    tiles.set_linewidth(0.6)
    ax.add_collection(tiles, autolim=False)
    for code, (across, down) in zip(codes, corners + (width / 2, height / 2), strict=True):
        if named and drawable(str(code)):
            text = literal(shorten(code, LONGEST_CODE))
            ax.text(across, down, text, ha="center", va="center_baseline", fontsize=SMALL_FONT)
    return tiles
