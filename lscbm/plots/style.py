"""One look for every figure: colour-blind safe, and no sign shown by colour alone."""

import logging
from io import BytesIO
from typing import Any
from unicodedata import east_asian_width

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib import dates, font_manager
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

# Okabe and Ito's palette.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, YELLOW, INK, GREY = "#CC79A7", "#56B4E9", "#F0E442", "#222222", "#999999"
PALETTE = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, INK, YELLOW)
MARKERS = ("o", "s", "^", "D", "v", "P", "X")
MUTED = "#666666"  # for text that matters less
WIDTH = 7.3  # of a picture, in inches: it fills the column of a report
# In points. A slide enlarges a picture of that width, so that even the smallest shows as 11 points.
TITLE_FONT, FONT, SMALL_FONT = 12, 11, 9

# Keyword arguments for lines, so that each idea looks the same in every lesson.
POSITIVE: dict[str, Any] = {"color": BLUE, "linestyle": "-"}
NEGATIVE: dict[str, Any] = {"color": VERMILION, "linestyle": "--"}
OPTIMUM: dict[str, Any] = {"color": BLUE, "marker": "o", "linestyle": "-"}
HEURISTIC: dict[str, Any] = {"color": ORANGE, "marker": "s", "linestyle": "--"}
THEORY: dict[str, Any] = {"color": INK, "linestyle": ":"}

CHINESE_FONTS = (
    "Microsoft YaHei",
    "SimHei",
    "PingFang SC",
    "Hiragino Sans GB",
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "WenQuanYi Micro Hei",
)


def use_style() -> None:
    """Apply the kit's style to all later matplotlib figures."""
    installed = set(font_manager.get_font_names())
    logging.getLogger(font_manager.__name__).addFilter(_is_not_about_weight)
    mpl.rcParams.update(
        {
            "axes.prop_cycle": cycler(color=PALETTE),
            "axes.spines.right": False,
            "axes.spines.top": False,
            "axes.titlelocation": "left",
            "axes.titlesize": TITLE_FONT,
            "errorbar.capsize": 2,
            "figure.constrained_layout.use": True,
            "figure.dpi": 100,
            "figure.figsize": (7, 3.8),
            "font.family": ["DejaVu Sans", *(font for font in CHINESE_FONTS if font in installed)],
            "font.size": FONT,
            "legend.fontsize": FONT,
            "legend.frameon": False,
            "lines.markersize": 4,
        }
    )


def _is_not_about_weight(record: logging.LogRecord) -> bool:
    # Chinese fonts often lack a regular or a bold weight. Matplotlib then takes the nearest,
    # which is what we want, but warns at each size of text, even if no Chinese is drawn.
    return "Failed to find font weight" not in record.getMessage()


def new_figure(
    rows: int = 1,
    columns: int = 1,
    *,
    size: tuple[float, float] = (7, 3.8),
    box: tuple[float, float, float, float] | None = None,
    **options: Any,
) -> tuple[Figure, Any]:
    """Like `plt.subplots`, but without pyplot, which would show the figure twice and keep it.

    `box` fixes the left, bottom, right and top of the axes, as fractions of the figure. That
    spares an explorer the automatic layout, which draws everything twice.
    """
    layout: Any = "none" if box else "constrained"  # the type stubs lack the documented "none"
    figure = Figure(figsize=size, layout=layout)
    if box:
        figure.subplots_adjust(*box)
    return figure, figure.subplots(rows, columns, **options)


def blank_sheet(height: float, title: str = "") -> tuple[Figure, Axes]:
    """An empty figure whose coordinates are inches from the top left corner, below any `title`."""
    above = 0.36 if title else 0
    figure, ax = new_figure(size=(WIDTH, height + above), box=(0, 0, 1, 1))
    ax.set(xlim=(0, WIDTH), ylim=(height, -above))
    ax.set_axis_off()
    if title:
        ax.text(0.05, 0.2 - above, literal(title), fontsize=TITLE_FONT)
    return figure, ax


def mark_dates(ax: Axes) -> None:
    """Label the x axis with dates, repeating the year or the month only where it changes."""
    locator = dates.AutoDateLocator(minticks=3, maxticks=13)
    ax.xaxis.set(major_locator=locator, major_formatter=dates.ConciseDateFormatter(locator))


def boxes(left: Any, right: Any, low: Any, high: Any) -> list[np.ndarray]:
    """The corners of rectangles, for a `PolyCollection`."""
    corners = np.array([(left, low), (right, low), (right, high), (left, high)], dtype=float)
    return list(corners.transpose(2, 0, 1))


def tint(colour: str, strength: float) -> tuple[float, ...]:
    """A colour thinned with white, so that dark text can be read on it."""
    return tuple(1 - strength * (1 - part) for part in to_rgb(colour))


def png(figure: Figure) -> bytes:
    """The figure as a PNG image."""
    image = BytesIO()
    figure.savefig(image, format="png")
    return image.getvalue()


def literal(name: object) -> str:
    """A user's text, escaped so that matplotlib does not read dollar signs as mathematics."""
    return str(name).replace("$", r"\$")


def drawable(text: str) -> bool:
    """Whether `text` is not empty and the figure fonts have all its characters."""
    families = (FontProperties(family=[name]) for name in mpl.rcParams["font.family"])
    fonts = [font_manager.get_font(font_manager.findfont(family)) for family in families]
    return bool(text) and all(any(f.get_char_index(ord(c)) for f in fonts) for c in text)


def shorten(name: object, most: int = 16) -> str:
    """A name cut to `most` characters."""
    text = str(name)
    return text if len(text) <= most else text[: most - 1] + "…"


def letters_wide(text: str) -> int:
    """The width in Latin letters, of which a Chinese character takes about two."""
    return sum(1 + (east_asian_width(letter) in "WF") for letter in text)
