"""What the results have in common: a verdict in words, a picture, and a form to store."""

from collections.abc import Iterable
from html import escape
from typing import Any

import numpy as np

from ..errors import InputError

RESULT_FORMAT = 1
LEVEL = 0.05  # the p-value up to which a verdict says that there is evidence
FEWEST_DRAWS = round(1 / LEVEL) - 1  # with fewer, no p-value is that small


class Result:
    """Prints as its verdict. A notebook also shows a picture, and only then loads matplotlib."""

    @property
    def verdict(self) -> str:
        """The finding, in plain sentences."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return self.verdict

    def _repr_html_(self) -> str:
        # The class keeps MathJax away from dollar signs in a stock's name.
        return f'<p class="tex2jax_ignore mathjax_ignore">{escape(self.verdict)}</p>'

    def _repr_png_(self) -> bytes:
        from ..plots.style import png
        from .figures import result_figure

        return png(result_figure(self))

    def _ipython_display_(self) -> None:
        # Jupyter shows one form of an output, so the words and the picture are two outputs.
        from IPython.display import display

        display({"text/plain": self.verdict, "text/html": self._repr_html_()}, raw=True)
        picture = {"text/plain": "<A picture of this result>", "image/png": self._repr_png_()}
        display(picture, raw=True)


def packed(kind: type, fields: dict[str, Any]) -> dict[str, Any]:
    """A result's fields as JSON's own types, under the format's version."""
    return {"format": RESULT_FORMAT, "result": kind.__name__, **_plain(fields)}


def unpacked(kind: type, stored: dict[str, Any]) -> dict[str, Any]:
    """The fields that `packed` was given, with lists for tuples and arrays."""
    fields = dict(stored)
    if (fields.pop("format", None), fields.pop("result", None)) != (RESULT_FORMAT, kind.__name__):
        raise InputError(f"this is not a stored {kind.__name__} in format {RESULT_FORMAT}")
    return fields


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain(item) for item in value]
    return value.item() if isinstance(value, np.generic) else value


def p_value_of(as_extreme: np.ndarray) -> float:
    """The share of markets that are as extreme as the real one, which counts among them."""
    return (1 + int(as_extreme.sum())) / (1 + len(as_extreme))


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """Such as "1 draw" or "1,200 draws"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def span(sizes: Iterable[int]) -> str:
    """Such as "4 to 6", or "4" if all are equal."""
    low, high = min(sizes := list(sizes)), max(sizes)
    return f"{low:,}" if low == high else f"{low:,} to {high:,}"


def size_in_words(size: int, bound: int) -> str:
    """A size, or the range that it lies in if the search ran out of time."""
    return f"{size:,}" if bound <= size else f"between {size:,} and {bound:,}"
