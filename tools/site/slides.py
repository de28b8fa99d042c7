"""A lesson's deck: one HTML file that needs no other, from slides/NN_name.md and the notebook.

docs/website.md describes the Markdown.
"""

import gzip
import re
from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from pathlib import Path

import nbformat
from pygments.formatters import HtmlFormatter

from lscbm.errors import InputError

from .assets import HERE, MATHJAX, REVEAL, TEMPLATES
from .cells import MARKDOWN, coloured, title

DIRECTIVE = re.compile(r"^[ \t]*\{\{(.*)\}\}[ \t]*$", re.MULTILINE)
NOTES = re.compile(r"^Notes:", re.MULTILINE)
MARKING_LINE = re.compile(r"^(#.*\bhint\(.*\n|check\((?s:.*))", re.MULTILINE)


@dataclass(frozen=True)
class Slide:
    """All of it is HTML. `steps` holds what is there at first, then what each click adds."""

    heading: str
    steps: list[list[str]]
    notes: str


def deck_source(lesson: Path) -> Path:
    return lesson.parents[1] / "slides" / f"{lesson.stem}.md"


def has_slides(lesson: Path) -> bool:
    return deck_source(lesson).exists()


def write_deck(lesson: Path, folder: Path, explorers: Mapping[str, str] | None = None) -> Path:
    """Write the deck. A cell that is not among `explorers`, by its id, shows its stored picture."""
    opening, *slides = read_slides(lesson, explorers or {})
    scripts = [REVEAL / "dist" / "reveal.js", REVEAL / "plugin" / "notes" / "notes.js"]
    scripts += [HERE / "static" / "frames.js", HERE / "static" / "games.js"]
    # MathJax would be half of the file, so it travels compressed, and only if it is needed.
    has_formulas = 'class="math' in str([opening, *slides])
    mathjax = gzip.compress(MATHJAX.read_bytes(), mtime=0) if has_formulas else b""
    styles = [REVEAL / "dist" / "reveal.css", HERE / "static" / "play.css"]
    page = TEMPLATES.get_template("deck.html").render(
        title=title(lesson),
        opening=opening,
        slides=slides,
        mathjax=b64encode(mathjax).decode(),
        styles=[style.read_text(encoding="utf-8") for style in styles],
        code_colours=HtmlFormatter(style="default").get_style_defs("pre"),
        scripts=[script.read_text(encoding="utf-8") for script in scripts],
    )
    folder.mkdir(parents=True, exist_ok=True)
    deck = folder / f"{lesson.stem}.html"
    deck.write_text(page, encoding="utf-8")
    return deck


def read_slides(lesson: Path, explorers: Mapping[str, str]) -> list[Slide]:
    """The title slide, which takes whatever stands before the first heading, and the others."""
    cells = {cell.id: cell for cell in nbformat.read(lesson, as_version=4).cells}
    text = deck_source(lesson).read_text(encoding="utf-8")
    lines = text.split("\n")
    starts = [token.map[0] for token in MARKDOWN.parse(text) if token.map and token.markup == "##"]
    slides: list[Slide] = []
    for start, end in zip([-1, *starts], [*starts, len(lines)], strict=True):
        heading = lines[start].removeprefix("## ") if start >= 0 else ""
        shown, *notes = NOTES.split("\n".join(lines[start + 1 : end]), maxsplit=1)
        try:
            steps = _steps(shown, cells, explorers)
        except InputError as error:
            raise InputError(f"{deck_source(lesson)}, slide {len(slides) + 1}: {error}") from None
        slides.append(Slide(MARKDOWN.renderInline(heading), steps, _html("".join(notes))))
    return slides


def _steps(
    text: str, cells: Mapping[str, nbformat.NotebookNode], explorers: Mapping[str, str]
) -> list[list[str]]:
    steps: list[list[str]] = [[]]
    for place, piece in enumerate(DIRECTIVE.split(text)):
        if place % 2 == 0:  # the Markdown between two directives
            if re.search(r"\{\{\s*(output|code|pause|game)\b", piece):
                raise InputError("a {{ directive }} needs a line of its own")
            if html := _html(piece):
                steps[-1].append(f'<div class="words">{html}</div>')
            continue
        match piece.replace(":", " ").split():
            case ["pause"]:
                steps.append([])
            case ["game", "signs"]:
                steps[-1].append('<div class="figure sign-game" data-prevent-swipe></div>')
            case ["output" | "code", name] if name not in cells:
                raise InputError(f"the lesson has no cell with the id {name}")
            case ["output", name] if name in explorers:
                steps[-1].append(f'<div class="figure">{explorers[name]}</div>')
            case ["output", name]:
                steps[-1] += _outputs(cells[name])
            case ["code", name]:
                steps[-1].append(_source(cells[name]))
            case _:
                raise InputError(f"{{{{{piece}}}}} is none of output, code, pause and game: signs")
    return steps


def _html(markdown: str) -> str:
    html = re.sub(r"\A<h1>.*</h1>\n", "", MARKDOWN.render(markdown))  # the lesson gives the title
    # The deck travels without the site, so links into the site keep only their words.
    return re.sub(r'<a href="(?!\w+:)[^>]*>(.*?)</a>', r"\1", html, flags=re.DOTALL)


def _source(cell: nbformat.NotebookNode) -> str:
    """A cell's code without the calls of `hint` and `check`, or the code of a folded solution."""
    fenced = re.search(r"```python\n(.*?)```", cell.source, re.DOTALL)
    code = fenced[1] if fenced and cell.cell_type == "markdown" else cell.source
    return f'<pre class="code">{coloured(MARKING_LINE.sub("", code).strip())}</pre>'


def _outputs(cell: nbformat.NotebookNode) -> list[str]:
    """A cell's figures if it has any, or else its tables, or else what it printed."""
    figures, tables, texts = [], [], []
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        if "image/png" in data:
            source = f"data:image/png;base64,{''.join(data['image/png'].split())}"
            about = output.metadata.get("image/png", {})
            alt, width = escape(about.get("alt", "The slide's figure")), about.get("width", "")
            picture = f'<img alt="{alt}" data-width="{width}" src="{source}">'
            if "widget" in cell.metadata.get("tags", []):
                picture = f'<div class="knobs">The controls go here.</div>{picture}'
            figures.append(f'<div class="figure">{picture}</div>')
        elif "text/html" in data:
            tables.append(f'<div class="table">{data["text/html"]}</div>')
        elif "text/markdown" in data:
            tables.append(f'<div class="words">{_html(data["text/markdown"])}</div>')
        elif text := output.get("text") or data.get("text/plain"):
            texts.append(f"<pre>{escape(text.rstrip())}</pre>")
    if not (figures or tables or texts):
        raise InputError(f"the cell {cell.id} has no stored output")
    return figures or tables or texts
