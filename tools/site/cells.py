"""Reading the lessons and their Markdown."""

import re
from collections.abc import Iterator
from pathlib import Path

import nbformat
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer


def coloured(code: str, language: str = "python", _: str = "") -> str:
    """Python as highlighted HTML. Any other language gives nothing, and so stays plain."""
    is_python = language == "python"
    return highlight(code, PythonLexer(), HtmlFormatter(nowrap=True)) if is_python else ""


MARKDOWN = MarkdownIt("commonmark", {"highlight": coloured}).enable(["table", "strikethrough"])
MARKDOWN.use(
    dollarmath_plugin,
    allow_digits=False,
    double_inline=True,
    renderer=lambda tex, how: (r"\[%s\]" if how["display_mode"] else r"\(%s\)") % _escape(tex),
)


def _escape(tex: str) -> str:
    return tex.replace("&", "&amp;").replace("<", "&lt;")


def headings(text: str) -> list[tuple[int, str]]:
    """The level and the text of each heading. A comment in a block of code is none."""
    tokens = MARKDOWN.parse(text)
    return [
        (int(token.tag[1]), tokens[place + 1].content)
        for place, token in enumerate(tokens)
        if token.type == "heading_open"
    ]


def linked(text: str) -> list[str]:
    """The paths in the relative links and images of a Markdown text, in order."""
    inline = (child for token in MARKDOWN.parse(text) for child in token.children or [])
    addresses = (str(token.attrs.get("href") or token.attrs.get("src") or "") for token in inline)
    paths = (address.partition("#")[0] for address in addresses if not re.match(r"\w+:", address))
    return [path for path in paths if path]


def lessons(root: Path) -> list[Path]:
    """The numbered lessons, then the appendix."""
    return sorted([*root.glob("notebooks/[0-9]*.ipynb"), *root.glob("notebooks/appendix*.ipynb")])


def prose(path: Path) -> str:
    """All the Markdown of a page or a notebook."""
    if path.suffix != ".ipynb":
        return path.read_text(encoding="utf-8")
    cells = nbformat.read(path, as_version=4).cells
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def title(path: Path) -> str:
    return next((text for level, text in headings(prose(path)) if level == 1), path.stem)


def with_sections(notebook: nbformat.NotebookNode) -> Iterator[tuple[nbformat.NotebookNode, str]]:
    """Each cell with the heading above it. Exercises and key ideas have the section's."""
    section = heading = ""
    for cell in notebook.cells:
        for level, text in headings(cell.source) if cell.cell_type == "markdown" else []:
            section = text if level <= 2 else section
            heading = section if text.startswith("Exercise") else text
        yield cell, section if cell.source.startswith("> **Key idea") else heading
