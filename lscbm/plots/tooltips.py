"""Pictures that name what the pointer is on, without scripts.

Jupyter shows an SVG output as an image, which has no tooltips, and strips inline SVG from a
notebook that is not yet trusted. So a picture is a PNG, which shows everywhere, under an
invisible inline SVG that holds only shapes and their titles.
"""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from io import BytesIO
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D, Bbox
from PIL import Image

from .industries import column

SCREEN_DPI = 100  # the size at which a picture is shown, and the unit of its SVG
IMAGE_DPI = 160  # sharper than that, for dense screens and print
LEAST_RADIUS = 4  # in pixels, so that even a small marker is easy to point at
MOST_LINE_POINTS = 6000  # in one collection; beyond this the SVG would outweigh the PNG

# `hidden` and the font size keep the titles out of sight where styles or SVG are stripped.
FRAME = (
    '<div class="mathjax_ignore tex2jax_ignore" style="position:relative;max-width:{width}px">'
    '<img alt="{alt}" width="{width}" style="display:block;width:100%;height:auto;margin:0"'
    ' src="data:image/png;base64,{image}">{overlay}</div>'
)
OVERLAY = (
    '<div hidden style="display:block!important;position:absolute;inset:0;font-size:0">'
    '<svg class="lscbm-tips" viewBox="0 0 {width} {height}" fill="none" pointer-events="all"'
    ' stroke-width="1.5" style="display:block;width:100%;height:100%">'
    "<style>.lscbm-tips>:hover{{stroke:#222}}"
    ".lscbm-tips>polyline{{pointer-events:stroke;stroke-width:3;stroke-linejoin:round}}</style>"
    "\n{shapes}\n</svg></div>"
)

_TIPS: WeakKeyDictionary[Artist, list[str]] = WeakKeyDictionary()


def describe(stocks: pd.DataFrame | None, codes: Iterable[Any]) -> list[str]:
    """For each code its tooltip: code, name and industry, as far as they are known."""
    names, industries = column(stocks, "name"), column(stocks, "industry")
    facts = ([str(code), names.get(code), industries.get(code)] for code in codes)
    return [" · ".join(filter(None, known)) for known in facts]


def add_tips(drawn: Any, texts: Sequence[str]) -> None:
    """Give a text to each marker of a scatter, each bar, each line or each polygon."""
    if isinstance(drawn, Artist):
        _TIPS[drawn] = list(texts)
    else:
        for artist, text in zip(drawn, texts, strict=True):
            _TIPS[artist] = [text]


@dataclass(frozen=True, repr=False)
class Picture:
    """A figure that displays with its tooltips. `alt` says in a sentence what it shows."""

    figure: Figure
    alt: str

    def png(self) -> bytes:
        """The figure in 256 colours, which takes a third of the space."""
        # Unlike `savefig`, this draws only once, and never crops the image under the tooltips.
        canvas, usual_dpi = FigureCanvasAgg(self.figure), self.figure.dpi
        self.figure.set(dpi=IMAGE_DPI, facecolor="white")
        canvas.draw()
        image, file = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"), BytesIO()
        self.figure.set_dpi(usual_dpi)
        image.quantize(method=Image.Quantize.MAXCOVERAGE).save(file, format="png")
        return file.getvalue()

    def html(self) -> str:
        """The picture and its tooltips, needing no other file."""
        return self._repr_mimebundle_()[0]["text/html"]

    def __repr__(self) -> str:
        return f"<Picture: {self.alt}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        image = b64encode(self.png()).decode()  # first, since drawing settles the layout
        width, height = (round(SCREEN_DPI * inches) for inches in self.figure.get_size_inches())
        to_svg = Affine2D().scale(SCREEN_DPI / self.figure.dpi).scale(1, -1).translate(0, height)
        shapes = "\n".join(
            f"<{tag} {geometry}><title>{escape(text)}</title></{tag}>"
            for artist in self.figure.findobj(lambda artist: artist in _TIPS)
            for (tag, geometry), text in zip(_shapes(artist, to_svg), _TIPS[artist], strict=True)
        )
        overlay = OVERLAY.format(width=width, height=height, shapes=shapes) if shapes else ""
        html = FRAME.format(width=width, alt=escape(self.alt), image=image, overlay=overlay)
        data = {"text/html": html, "image/png": image, "text/plain": repr(self)}
        return data, {"image/png": {"width": width, "alt": self.alt}}


def _shapes(artist: Any, to_svg: Affine2D) -> Iterator[tuple[str, str]]:
    """The SVG tag and the geometry of each thing that an artist drew."""
    place = (artist.get_transform() + to_svg).transform
    if isinstance(artist, PathCollection):
        centres = (artist.get_offset_transform() + to_svg).transform(artist.get_offsets())
        radii = np.maximum(np.sqrt(artist.get_sizes()) / 2 * SCREEN_DPI / 72, LEAST_RADIUS)
        for (x, y), radius in zip(centres, np.resize(radii, len(centres)), strict=True):
            yield "circle", f'cx="{x:.0f}" cy="{y:.0f}" r="{radius:.0f}"'
    elif isinstance(artist, LineCollection | Line2D):
        lines = [artist.get_xydata()] if isinstance(artist, Line2D) else artist.get_segments()
        for line in lines:
            yield "polyline", _points(place(line), max(2, MOST_LINE_POINTS // len(lines)))
    elif isinstance(artist, PolyCollection):
        for path in artist.get_paths():
            yield "rect", _box(place(path.vertices))
    else:
        yield "rect", _box(to_svg.transform(artist.get_window_extent().get_points()))


def _points(line: np.ndarray, most: int) -> str:
    line = line[np.isfinite(line).all(axis=1)]
    kept = np.linspace(0, len(line) - 1, min(most, len(line))).round().astype(int)
    return 'points="' + " ".join(f"{x:.0f},{y:.0f}" for x, y in line[kept]) + '"'


def _box(corners: np.ndarray) -> str:
    x, y, width, height = Bbox([corners.min(axis=0), corners.max(axis=0)]).bounds
    return f'x="{x:.1f}" y="{y:.0f}" width="{width:.1f}" height="{height:.0f}"'
