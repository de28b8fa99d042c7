"""Pictures of signed graphs. Positive edges are solid and negative edges dashed."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import cycle
from math import comb
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from ..balance import edge_signs
from ..module import Module
from ..network import NetworkLike, as_network
from .style import (
    FONT,
    INK,
    MARKERS,
    NEGATIVE,
    PALETTE,
    POSITIVE,
    SMALL_FONT,
    letters_wide,
    literal,
    shorten,
)
from .tooltips import add_tips, describe

FACTION_LOOKS = (("o", "#BFE0F5"), ("s", "#F9D3B4"))  # marker and fill of factions A and B
MOST_LABELS = 150  # more names than this do not fit round a ring
MOST_WRAPPED_LABELS = 24  # more would touch if they took two lines
MOST_LEVEL_LABELS = 8  # round a larger ring, the labels stand like spokes
MOST_LARGE_LINES, MOST_SMALL_LINES = 30, 60  # of labels that fit round a ring in each font
ROOMY_HALF_SIDE = 110  # in points; smaller axes get smaller labels, each on one line
MOST_EDGES = 450  # of each sign; more than this fill the ring, and are slow to draw
LETTER = 0.62  # the width of a letter, as a share of the font size
SMALLEST_FONT = 5  # labels that would have to be smaller are left to the tooltips
GOLDEN_TURN = (3 - 5**0.5) / 2  # the golden angle, as a fraction of a turn

Looks = Mapping[str, tuple[str, str]]  # a group's marker and colour


def draw_signed_graph(
    ax: Axes,
    network: NetworkLike,
    sigma: float | None = None,
    *,
    factions: Sequence[Sequence[Any]] = ((), ()),
    positions: Mapping[Any, Any] | None = None,
    node_size: float = 380,
) -> None:
    """Draw a small graph, on a circle unless given `positions`, with any `factions` picked out.

    The labels grow with `node_size`: at 900, four letters can be read on a slide.
    """
    network = as_network(network)
    if positions is None:
        points = _on_circle(np.arange(network.n) / network.n)
    else:
        points = np.array([positions[node] for node in network.labels], dtype=float)
    side = np.full(network.n, 2)
    for number, faction in enumerate(factions):
        side[network.rows(faction)] = number
    picked = side < 2 if (side < 2).any() else side == 2
    signs = edge_signs(network, sigma).toarray()
    inside = np.outer(picked, picked)
    _draw_edges(ax, points, signs * ~inside, linewidth=1, alpha=0.3)
    _draw_edges(ax, points, signs * inside, linewidth=1.7, alpha=1)
    for number, (marker, fill) in enumerate((*FACTION_LOOKS, ("o", "white"))):
        x, y = points[side == number].T
        ax.scatter(x, y, node_size, color=fill, marker=marker, edgecolors=INK, zorder=3)
    longest = max(letters_wide(str(node)) for node in network.labels)
    font = np.clip(0.9 * np.sqrt(node_size) / (LETTER * max(longest, 1.8)), 8, FONT + 1)
    for node, (x, y) in zip(network.labels, points, strict=True):
        ax.text(x, y, literal(node), ha="center", va="center_baseline", fontsize=font, zorder=4)
    ax.set_aspect("equal")
    ax.margins(0.14)
    ax.set_axis_off()


def draw_module(
    ax: Axes,
    module: Module,
    *,
    groups: Mapping[Any, str] | None = None,
    looks: Looks | None = None,
    names: Mapping[Any, str] | None = None,
    labels: bool = True,
    stocks: pd.DataFrame | None = None,
) -> None:
    """Draw a module as a ring, faction by faction. `ax.legend()` then names the groups.

    Nodes are marked by `groups` (such as sectors), or else by faction. Pass the same `looks`
    to several pictures to keep them alike. Where edges would fill the ring, two factions show
    a sample of them, and one faction becomes a disc of its nodes with a wedge for each group.
    In a `Picture`, a node's tooltip has what the table `stocks` says of it.
    """
    ax.set_aspect("equal")
    ax.set_axis_off()
    if not module.size:
        ax.text(0.5, 0.5, "no module", ha="center", va="center", transform=ax.transAxes)
        return
    side = {node: number for number, nodes in enumerate(module.factions) for node in nodes}
    group = {
        node: f"faction {'AB'[side[node]]}" if groups is None else str(groups.get(node, "unknown"))
        for node in module.members
    }
    looks = looks or group_looks(list(group.values()))
    rank = {name: place for place, name in enumerate(looks)}
    nodes = sorted(module.members, key=lambda node: (side[node], rank[group[node]]))
    sides = np.array([side[node] for node in nodes])
    labels = labels and module.size <= MOST_LABELS
    roomy = module.size <= MOST_WRAPPED_LABELS and min(_half_sides(ax)) > ROOMY_HALF_SIDE
    fit = _on_two_lines if roomy else shorten
    texts = [fit((names or {}).get(node, node)) for node in nodes] if labels else []
    if comb(module.size, 2) > MOST_EDGES and not sides.any():
        points, area = _lay_out_disc(ax, module.size, texts)
    else:
        points, area = _lay_out_ring(ax, sides, texts)
    tips = np.array(describe(stocks, nodes))
    for name, (marker, colour) in looks.items():
        if any(chosen := [group[node] == name for node in nodes]):
            x, y = points[chosen].T
            look: dict[str, Any] = {"color": colour, "marker": marker, "lw": 0, "zorder": 3}
            add_tips(ax.scatter(x, y, area, label=literal(name), **look), tips[chosen].tolist())


def _on_two_lines(name: object) -> str:
    """A long name broken at a space, and cut only if a line is still too long."""
    text = str(name)
    spaces = [place for place, letter in enumerate(text) if letter == " "]
    if shorten(text) == text or not spaces:
        return shorten(text)
    middle = min(spaces, key=lambda place: abs(2 * place + 1 - len(text)))
    return f"{shorten(text[:middle])}\n{shorten(text[middle + 1 :])}"


def _lay_out_ring(ax: Axes, sides: np.ndarray, texts: list[str]) -> tuple[np.ndarray, float]:
    """Draw the edges and labels, and give the nodes' places and the area of a marker."""
    size = len(sides)
    gap = max(0.6, size / 14) * sides.any()  # empty places between the factions
    turns = (np.arange(size) + gap * sides) / (size + 2 * gap)
    points = _on_circle(turns)
    signs = np.where(sides[:, None] == sides, 1, -1)
    _draw_edges(ax, points, signs, most=MOST_EDGES, lw=0.7, alpha=np.clip(4 / size, 0.15, 0.7))

    # Text and markers are sized in points, so the ring gets the room that they leave.
    half = min(_half_sides(ax))
    lines = [line for text in texts for line in text.splitlines()]
    font = FONT if len(lines) <= MOST_LARGE_LINES else SMALL_FONT
    if size > MOST_SMALL_LINES or half <= ROOMY_HALF_SIDE:
        font -= 2
    margin = 8 + LETTER * font * max(map(letters_wide, lines), default=0)
    margins = np.array([margin, 3.5 * font if size <= MOST_LEVEL_LABELS and texts else margin])
    radius = max(min(_half_sides(ax) - margins), half / 3)
    spacing = 2 * np.pi * radius / size
    lanes = 1 if texts else int(np.clip(np.ceil(7 / spacing), 1, 3))  # a crowded ring zigzags
    points *= 1 - 7 / radius * (np.arange(size) % lanes)[:, None]
    if texts:
        _label_ring(ax, texts, turns, 1 + 6.5 / radius, font)
    wide, high = 1 + margins / radius
    ax.set(xlim=(-wide, wide), ylim=(-high, high))
    return points, np.clip(0.8 * lanes * spacing, 3, 8 if lanes == 1 else 6) ** 2


def _lay_out_disc(ax: Axes, size: int, texts: list[str]) -> tuple[np.ndarray, float]:
    """Spread the nodes evenly over a disc, clockwise. Give their places and a marker's area."""
    seeds = np.arange(size) + 0.5
    turns = seeds * GOLDEN_TURN % 1
    points = (np.sqrt(seeds / size)[:, None] * _on_circle(turns))[np.argsort(turns)]
    gap = 1.6 / np.sqrt(size)  # between neighbours, in radii
    reach = 1 + 0.7 * gap
    spacing = gap * min(_half_sides(ax)) / reach  # the same in points
    font = min(FONT, 0.95 * spacing / (LETTER * max(map(letters_wide, texts), default=1)))
    if texts and font >= SMALLEST_FONT:
        for text, (x, y) in zip(texts, points, strict=True):
            ax.text(x, y - 0.2 * gap, literal(text), ha="center", va="top", fontsize=font)
        spacing *= 0.45
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach))
    return points, min(0.65 * spacing, 12) ** 2


def _half_sides(ax: Axes) -> np.ndarray:
    """Half of the axes' width and height, in points."""
    return np.array(ax.bbox.size) * 36 / ax.figure.dpi


def group_looks(groups: Sequence[str]) -> dict[str, tuple[str, str]]:
    """A different pair of marker and colour for each group, the commonest first."""
    looks = zip(cycle(MARKERS), cycle(PALETTE))
    return {name: next(looks) for name, _ in Counter(groups).most_common()}


def edge_key() -> list[Line2D]:
    """Legend handles for the two kinds of edge."""
    return [
        Line2D([], [], label="positive edge", **POSITIVE),
        Line2D([], [], label="negative edge", **NEGATIVE),
    ]


def _on_circle(turns: np.ndarray) -> np.ndarray:
    """Points at these fractions of a turn, clockwise from the top."""
    return np.column_stack([np.sin(2 * np.pi * turns), np.cos(2 * np.pi * turns)])


def _draw_edges(
    ax: Axes, points: np.ndarray, signs: np.ndarray, most: int | None = None, **line: Any
) -> None:
    for sign, look in ((1, POSITIVE), (-1, NEGATIVE)):
        ends = np.argwhere(np.triu(signs == sign, k=1))
        if most and len(ends) > most:
            ends = np.random.default_rng(0).choice(ends, most, replace=False)
        ax.add_collection(LineCollection(list(points[ends]), **look, **line))


def _label_ring(ax: Axes, texts: list[str], turns: np.ndarray, radius: float, font: int) -> None:
    for text, turn, (x, y) in zip(texts, turns, radius * _on_circle(turns), strict=True):
        on_left = turn > 0.5
        look: dict[str, Any] = {"ha": "right" if on_left else "left", "va": "center"}
        if len(texts) > MOST_LEVEL_LABELS:
            look |= {"rotation": 90 - 360 * turn + 180 * on_left, "rotation_mode": "anchor"}
        elif np.isclose(x, 0):  # at the very top or bottom
            look = {"ha": "center", "va": "bottom" if y > 0 else "top"}
        ax.text(x, y, literal(text), fontsize=font, linespacing=0.95, **look)
