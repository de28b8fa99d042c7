"""What the results have in common: a verdict in words, a picture, and a form to store."""

from collections.abc import Iterable
from dataclasses import asdict, fields, is_dataclass
from html import escape
from typing import Any, Self, get_args, get_origin

import numpy as np

from .._support.plain_data import plain
from ..errors import InputError

RESULT_FORMAT = 1  # a field that a later release adds has a default, so older results still load


class Result:
    """Prints as its verdict. A notebook also shows a picture, and only then loads matplotlib."""

    @property
    def headline(self) -> str:
        """The finding in one sentence, without the figures behind it."""
        raise NotImplementedError

    def _details(self) -> Iterable[str]:
        raise NotImplementedError

    @property
    def verdict(self) -> str:
        """The headline, and then the figures and the limits of the finding."""
        return " ".join([self.headline, *self._details()])

    def to_dict(self: Any) -> dict[str, Any]:
        """The result as plain numbers and text, ready for JSON."""
        return {"format": RESULT_FORMAT, "result": type(self).__name__, **plain(asdict(self))}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        """The result that `to_dict` stored."""
        if (stored.get("format"), stored.get("result")) != (RESULT_FORMAT, cls.__name__):
            raise InputError(f"this is not a stored {cls.__name__} in format {RESULT_FORMAT}")
        result: Self = _restored(stored, cls)
        return result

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


def _restored(value: Any, kind: Any) -> Any:
    """A value of JSON's types, turned back into the type that its field declares."""
    if isinstance(value, list):
        if kind is np.ndarray:
            return np.array(value, dtype=int)
        return tuple(_restored(item, None) for item in value)
    if not isinstance(value, dict):
        return value
    if get_origin(kind) is dict:
        return {key: _restored(item, get_args(kind)[1]) for key, item in value.items()}
    record: Any = next(option for option in (kind, *get_args(kind)) if is_dataclass(option))
    kinds = {field.name: field.type for field in fields(record) if field.name in value}
    return record(**{name: _restored(value[name], kind) for name, kind in kinds.items()})


def p_value_of(as_extreme: np.ndarray) -> float:
    """The share of markets that are as extreme as the real one, which counts among them."""
    return (1 + int(as_extreme.sum())) / (1 + len(as_extreme))
