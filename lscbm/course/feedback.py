"""How verdicts and hints look: a box in a notebook, and plain text anywhere else."""

import re
from collections.abc import Mapping, Sequence
from html import escape
from pprint import pformat
from textwrap import indent
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from IPython.core.getipython import get_ipython
from IPython.display import display

from ..plots.style import BLUE, GREEN, GREY, VERMILION

# A mark, a colour and a border each, so that nobody has to tell them apart by colour.
LOOKS = {
    "correct": ("✓", GREEN, "solid"),
    "not quite": ("✗", VERMILION, "dashed"),
    "not answered yet": ("○", GREY, "dotted"),
    "hint": ("?", BLUE, "double"),
}
MOST_LINES, WIDTH = 16, 90  # of one value


def show(kind: str, headline: str, message: str, details: Mapping[str, str]) -> None:
    """Show a headline and a message, then each of `details` under its caption."""
    lines = [f"{headline} {message}".strip()]
    for caption, text in details.items():
        lines += [f"{caption}:", indent(text, "    ")]
    parts = [_words(message)]
    for caption, text in details.items():
        parts.append(f'<div style="margin-top: 0.5em">{escape(caption)}:</div>')
        parts.append(f'<pre style="margin: 0 0 0 1.5em; background: none">{escape(text)}</pre>')
    _display("\n".join(lines), _box(kind, headline, "".join(parts)))


def show_hints(headline: str, hints: Sequence[str]) -> None:
    """Show the first hint, with the next one folded inside it, and so on."""
    _display(f"{headline} " + "\n".join(hints), _box("hint", headline, unfolding(hints)))


def unfolding(hints: Sequence[str]) -> str:
    """Hints as HTML in which each one opens the way to the next."""
    html = _words(hints[0])
    for number, text in enumerate(hints[1:], 2):
        summary = f'<summary style="cursor: pointer">Hint {number} of {len(hints)}</summary>'
        html += f'<details style="margin-top: 0.5em">{summary}{_words(text)}'
    return html + "</details>" * (len(hints) - 1)


def in_notebook() -> bool:
    """Whether this is a Jupyter kernel, and not a script or a terminal."""
    return hasattr(get_ipython(), "kernel")


def describe(value: Any, name: str = "") -> str:
    """A value in a few readable lines, as ``name = value`` if it has a name."""
    with np.printoptions(precision=4, suppress=True, threshold=150, linewidth=WIDTH):
        if isinstance(value, nx.Graph):
            edges = [edge if edge[2] else edge[:2] for edge in value.edges(data=True)]
            text = f"a graph with the nodes {_pretty(list(value))}\nand the edges {_pretty(edges)}"
        elif isinstance(value, pd.DataFrame):
            text = value.to_string(max_rows=10, max_cols=8)
        elif isinstance(value, np.generic):
            text = repr(value.item())
        elif isinstance(value, np.random.Generator):
            text = "a random number generator"
        elif callable(value) and hasattr(value, "__name__"):
            text = f"the function {value.__name__}"
        else:
            text = _pretty(value)
    text = shorten(text)
    if not name:
        return text
    return f"{name} =\n{indent(text, '  ')}" if "\n" in text else f"{name} = {text}"


def shorten(text: str) -> str:
    """The beginning of a text that would flood the page."""
    lines = text.split("\n", MOST_LINES)
    kept = [line if len(line) <= 2 * WIDTH else line[: 2 * WIDTH] + " ..." for line in lines]
    return "\n".join(kept if len(lines) <= MOST_LINES else [*kept[:MOST_LINES], "..."])


def _pretty(value: Any) -> str:
    return pformat(value, width=WIDTH, compact=True, sort_dicts=False)


def _display(plain: str, html: str) -> None:
    if in_notebook():
        display({"text/plain": plain, "text/html": html}, raw=True)
    else:
        print(plain)


def _words(message: str) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(message))


def _box(kind: str, headline: str, body: str) -> str:
    mark, colour, border = LOOKS[kind]
    # A translucent tint suits light and dark themes. The classes keep dollar signs from MathJax.
    style = f"border: 3px {border} {colour}; background: {colour}14; padding: 0.5em 0.8em"
    classes = "lscbm-feedback tex2jax_ignore mathjax_ignore"
    return f'<div class="{classes}" style="{style}"><b>{mark} {escape(headline)}</b> {body}</div>'
