"""The map of a market: its first modules, their industries, and how they move together."""

from collections.abc import Mapping, Sequence
from math import ceil
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.lines import Line2D

from ..errors import InputError
from ..module import Module
from .industries import (
    OTHER_COLOUR,
    by_industry,
    column,
    count_industries,
    industry_colours,
    industry_label,
)
from .style import (
    BLUE,
    INK,
    MUTED,
    SMALL_FONT,
    VERMILION,
    WIDTH,
    blank_sheet,
    drawable,
    literal,
    shorten,
)
from .tooltips import Picture, add_tips, describe

# Lengths are in inches.
ROW = 0.5
DOTS_LEFT, DOTS_HEIGHT = 0.8, 0.26
WIDEST_DOT, WIDEST_CELL, WIDEST_MATRIX = 0.15, 0.5, 3.0
LETTER = 0.072  # the mean width of a letter in a row's caption
KEY_COLUMNS, KEY_ROW = 3, 0.2
PALEST_CORRELATION = 0.5  # the shades start here, or at the lowest mean if that is lower
SIGNED = LinearSegmentedColormap.from_list("signed", [VERMILION, "white", BLUE])


def market_map(
    modules: Sequence[Module],
    stocks: pd.DataFrame | None = None,
    correlations: Any = None,
    *,
    title: str = "",
    coloured: Sequence[str] | None = None,
) -> Picture:
    """A row for each module with a dot for each stock, beside the mean `correlations`.

    To keep several maps alike, give them the same `coloured`: the industries that get a colour.
    """
    count = len(modules)
    if correlations is not None and count and np.shape(correlations) != (count, count):
        raise InputError(f"{count} modules need a {count} by {count} matrix of correlations")
    if not any(module.size for module in modules):
        figure, ax = blank_sheet(0.5, title)
        ax.text(WIDTH / 2, 0.25, "no module", ha="center", va="center")
        return Picture(figure, "A map of the market, with no module")

    industries = column(stocks, "industry")
    colours = _colours(modules, industries, coloured)
    key = _legend_entries(modules, industries, colours)
    top = 0.34
    bottom = top + ROW * count
    figure, ax = blank_sheet(bottom + 0.2 + KEY_ROW * ceil(len(key) / KEY_COLUMNS), title)
    cell = 0 if correlations is None else min(WIDEST_CELL, WIDEST_MATRIX / count)
    matrix_left = WIDTH - 0.05 - cell * count
    room = matrix_left - DOTS_LEFT - 0.15
    spacing = _dot_spacing(max(module.size for module in modules), room)

    ax.text(0.68, top - 0.07, "size", ha="right", color=MUTED, fontsize=SMALL_FONT)
    for number, module in enumerate(modules):
        y = top + ROW * number
        size = f"{module.size}" if module.proved else f"≥{module.size}"
        ax.hlines(y, 0.05, matrix_left, color="0.88", linewidth=0.6)
        ax.text(0.05, y + ROW / 2, f"{number + 1}", va="center", color=MUTED, fontsize=SMALL_FONT)
        ax.text(0.68, y + ROW / 2, size, ha="right", va="center", fontsize=12)
        caption = _caption(module, industries, letters=int(room / LETTER))
        ax.text(DOTS_LEFT, y + 0.165, caption, fontsize=SMALL_FONT)
        _draw_dots(ax, module, stocks, colours, y + 0.21, room, spacing)
    if correlations is not None:
        _draw_matrix(ax, np.array(correlations, dtype=float), matrix_left, top, cell)
    if key:
        look: dict[str, Any] = {"fontsize": SMALL_FONT, "frameon": False, "handletextpad": 0.1}
        legend = ax.legend(handles=key, loc="upper left", ncols=KEY_COLUMNS, **look)
        legend.set_bbox_to_anchor((0.05, bottom + 0.05), ax.transData)
    sizes = ", ".join(str(module.size) for module in modules)
    return Picture(figure, f"A map of the market: modules of {sizes} members")


def _colours(
    modules: Sequence[Module], industries: Mapping[Any, str], coloured: Sequence[str] | None
) -> dict[str, str]:
    """Each module's leading industry gets a colour before the other common ones do."""
    leading = [name for m in modules for name, _ in count_industries(m.members, industries)[:1]]
    everyone = [code for module in modules for code in module.members]
    common = [name for name, _ in count_industries(everyone, industries)]
    if coloured is None:
        return industry_colours([*leading, *common], industries)
    fixed = industry_colours(coloured, industries)
    return {name: fixed[name] for name in [*leading, *common] if name in fixed}


def _legend_entries(
    modules: Sequence[Module], industries: Mapping[Any, str], colours: Mapping[str, str]
) -> list[Line2D]:
    entries = [(industry_label(name, industries), "o", colour) for name, colour in colours.items()]
    if colours and any(industries.get(code) not in colours for m in modules for code in m):
        entries.append(("other or unclassified", "o", OTHER_COLOUR))
    if any(module.factions[1] for module in modules):
        entries.append(("a square: faction B", "s", MUTED))
    return [
        Line2D([], [], label=label, marker=marker, color=colour, linestyle="", markersize=6)
        for label, marker, colour in entries
    ]


def _dot_spacing(size: int, room: float) -> float:
    """The widest spacing at which `size` dots fit into a row."""
    choices = (min(DOTS_HEIGHT / lines, room / ceil(size / lines)) for lines in range(1, 20))
    return min(WIDEST_DOT, max(choices))


def _caption(module: Module, industries: Mapping[Any, str], letters: int) -> str:
    """The leading industries with their counts, or without any the first codes."""
    counts = count_industries(module.members, industries)
    parts = [f"{industry_label(name, industries)} ({count})" for name, count in counts]
    parts = parts or [literal(shorten(code)) for code in module.members if drawable(str(code))]
    shown = 1
    while shown < len(parts) and len(", ".join([*parts[: shown + 1], "…"])) <= letters:
        shown += 1
    return ", ".join(parts[:shown] + ["…"] * (shown < len(parts)))


def _draw_dots(
    ax: Axes,
    module: Module,
    stocks: pd.DataFrame | None,
    colours: Mapping[str, str],
    top: float,
    room: float,
    spacing: float,
) -> None:
    industries = column(stocks, "industry")
    lines = max(1, ceil(module.size * spacing / room - 1e-9))
    plain = OTHER_COLOUR if colours else BLUE
    done = 0
    for faction, marker, share in zip(module.factions, "os", (0.86, 0.76), strict=True):
        codes = by_industry(faction, industries)
        across, down = np.divmod(done + np.arange(len(codes)), lines)  # an industry stays together
        dots = ax.scatter(
            DOTS_LEFT + spacing * (across + 0.5),
            top + spacing * (down + 0.5),
            s=(share * spacing * 72) ** 2,
            color=[colours.get(industries.get(code, ""), plain) for code in codes],
            marker=marker,
            linewidths=0,
        )
        add_tips(dots, describe(stocks, codes))
        done += len(codes)


def _draw_matrix(ax: Axes, means: np.ndarray, left: float, top: float, cell: float) -> None:
    edges = np.arange(len(means) + 1)
    x, y = left + cell * edges, top + ROW * edges
    # In one market all the means are often high, and a scale from -1 would show one flat blue.
    lowest = min(np.nanmin(means), PALEST_CORRELATION)
    shades = means if lowest < 0 else 0.05 + 0.95 * (means - lowest) / (1 - lowest)
    ax.pcolormesh(x, y, shades, cmap=SIGNED, vmin=-1, vmax=1, edgecolors="white", linewidth=0.8)
    heading = "mean correlation with module"
    ax.text(x[-1], top - 0.21, heading, ha="right", color=MUTED, fontsize=SMALL_FONT)
    centred: dict[str, Any] = {
        "ha": "center",
        "va": "center",
        "fontsize": min(SMALL_FONT, 30 * cell),
    }
    for number in range(len(means)):
        ax.text(x[number] + cell / 2, top - 0.09, f"{number + 1}", color=MUTED, **centred)
    for row, other in np.argwhere(np.isfinite(means)):
        text = f"{means[row, other]:z.2f}".replace("0.", ".").replace("-", "−")
        colour = "white" if abs(shades[row, other]) > 0.75 else INK
        ax.text(x[other] + cell / 2, y[row] + ROW / 2, text, color=colour, **centred)
