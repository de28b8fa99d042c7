"""The module's size in a moving window, with each window's dominant industry."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from ..errors import InputError
from .industries import column, count_industries, industry_colours, industry_label
from .style import BLUE, INK, SMALL_FONT, WIDTH, boxes, literal, mark_dates, new_figure
from .tooltips import Picture, add_tips

REST_COLOUR = "#DDDDDD"
RARE_COLOUR = "#777777"  # a dominant industry for which no colour is left
KEY_COLUMNS = 3


def size_through_time(
    windows: pd.DataFrame, stocks: pd.DataFrame | None = None, *, title: str = ""
) -> Picture:
    """A bar for each window of `rolling_modules`. Its coloured part is its commonest industry."""
    if not len(windows):
        raise InputError("there is no window to draw")
    industries = column(stocks, "industry")
    rows = windows.to_dict("records")
    leaders = _leading_industries(windows, industries)
    weights: Counter[str] = Counter()
    for name, count in leaders:
        weights[name] += count
    colours = industry_colours([name for name, _ in weights.most_common() if name], industries)
    key = [Patch(color=c, label=industry_label(name, industries)) for name, c in colours.items()]
    if any(name and name not in colours for name, _ in leaders):
        key.append(Patch(color=RARE_COLOUR, label="another industry leads"))
    if key:
        key.append(Patch(color=REST_COLOUR, label="the other members"))

    figure, ax = new_figure(size=(WIDTH, 3.2 + 0.2 * np.ceil(len(key) / KEY_COLUMNS)))
    dated = not pd.api.types.is_numeric_dtype(windows["end"])
    ends = dates.date2num(pd.to_datetime(windows["end"])) if dated else windows["end"].to_numpy()
    edges = _edges(ends)
    sizes = windows["size"].fillna(0).to_numpy(dtype=float)
    _draw_bars(ax, edges, sizes, REST_COLOUR if key else BLUE)
    fills = [colours.get(name, RARE_COLOUR) for name, _ in leaders]
    _draw_bars(ax, edges, np.array([count for _, count in leaders]), fills)
    ax.stairs(sizes, edges, color=INK, linewidth=0.6, baseline=None)
    if "proved" in windows and (unproved := ~windows["proved"].to_numpy(dtype=bool)).any():
        marks = {"color": INK, "markersize": 4, "label": "not proved: may be larger"}
        key += ax.plot(ends[unproved], sizes[unproved], "^", **marks)
    if not sizes.any():
        ax.text(0.5, 0.5, "no module in any window", ha="center", transform=ax.transAxes)
    top = 1.08 * max(sizes.max(), 3)
    columns = _draw_bars(ax, edges, np.full(len(rows), top), "none")
    add_tips(columns, [_tip(row, *leader) for row, leader in zip(rows, leaders, strict=True)])

    ax.set(xlim=edges[[0, -1]], ylim=(0, top))
    ax.set(xlabel="last day of the window", ylabel="size of the module")
    ax.locator_params(axis="y", integer=True)
    if dated:
        mark_dates(ax)
    if key:
        look: dict[str, Any] = {"frameon": False, "fontsize": SMALL_FONT, "handlelength": 1}
        figure.legend(handles=key, loc="outside lower center", ncols=KEY_COLUMNS, **look)
    ax.set_title(literal(title), loc="left")
    span = f"from {sizes.min():.0f} to {sizes.max():.0f}"
    return Picture(figure, f"The module's size in {len(rows)} windows, {span}")


def _leading_industries(
    windows: pd.DataFrame, industries: Mapping[Any, str]
) -> list[tuple[str, int]]:
    """Each window's commonest industry, with its count."""
    # Some members of a stored series have no stored industry, so the series has its own counts.
    is_counted = "industry_share" in windows and windows["industry"].isin(industries.values()).all()
    leaders = []
    for row in windows.itertuples():
        if is_counted and any(code not in industries for code in row.members):
            leaders.append((row.industry, round(row.industry_share * len(row.members))))
        else:
            leaders.append((count_industries(row.members, industries) or [("", 0)])[0])
    return leaders


def _edges(ends: np.ndarray) -> np.ndarray:
    """Where the bars meet: halfway between the windows' last days."""
    half = np.median(np.diff(ends)) / 2 if len(ends) > 1 else 2
    return np.array([ends[0] - half, *(ends[:-1] + ends[1:]) / 2, ends[-1] + half])


def _draw_bars(ax: Axes, edges: np.ndarray, heights: np.ndarray, fills: Any) -> PolyCollection:
    # One collection, since a thousand separate bars are slow. Smoothing would leave seams.
    corners = boxes(edges[:-1], edges[1:], np.zeros(len(heights)), heights)
    bars = PolyCollection(corners, facecolors=fills, linewidths=0, antialiaseds=False)
    ax.add_collection(bars)
    return bars


def _tip(row: Mapping[Any, Any], industry: str, count: int) -> str:
    days = [str(row[name]).removesuffix(" 00:00:00") for name in ("start", "end") if name in row]
    size = len(row["members"])
    found = f"{size} stocks" if size else "no module"
    return f"{' to '.join(days)}: {found}" + (f", {count} in {industry}" if count else "")
