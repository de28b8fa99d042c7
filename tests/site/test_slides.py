"""The decks' Markdown, and what every deck promises. Nothing here needs a browser or a kernel."""

import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from lscbm import InputError
from tools.site.assets import ROOT
from tools.site.slides import deck_source, read_slides

NUMBERED = sorted(ROOT.glob("notebooks/[0-9]*.ipynb"))


def lesson_with_deck(folder, markdown):
    printed = new_output("stream", text="a <b>\n")
    picture = new_output("display_data", {"image/png": "AAAA"})
    cells = [
        new_code_cell("print(a)", id="printed", outputs=[printed]),
        new_code_cell("draw()", id="drawn", outputs=[printed, picture]),
        new_code_cell('x = ...\n\n# Stuck? Run hint("x")\ncheck(\n    "x", x\n)', id="stub"),
        new_markdown_cell("<details>\n\n```python\nx = 1\n```\n</details>", id="solution"),
    ]
    lesson = folder / "notebooks" / "lesson.ipynb"
    for path in (lesson, deck_source(lesson)):
        path.parent.mkdir()
    nbformat.write(new_notebook(cells=cells), lesson)
    deck_source(lesson).write_text(markdown, encoding="utf-8")
    return lesson


def words(html):
    return re.sub(r"<[^>]*>", "", html).strip()


def test_headings_start_slides_with_their_pauses_and_notes(tmp_path):
    markdown = """Notes: Welcome.
## Predict: $a$?
$a_1 < b_1$ in [lesson 2](02.ipynb)
```python
## a comment
```
{{ pause }}
{{ output: printed }}
{{ output: drawn }}
Notes: Ask first.

Then show.
## Exercise: x
{{ code: stub }}
{{code: solution}}
{{ output: drawn }}
"""
    opening, first, second = read_slides(lesson_with_deck(tmp_path, markdown), {})
    assert words(opening.notes) == "Welcome."
    [question], [printed, drawn] = first.steps
    assert r"\(a_1 &lt; b_1\)</span> in lesson 2</p>" in question and "## a comment" in question
    assert printed == "<pre>a &lt;b&gt;</pre>" and "base64,AAAA" in drawn
    assert words(first.notes) == "Ask first.\nThen show."
    assert [words(part) for part in second.steps[0]] == ["x = ...", "x = 1", ""]


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ("{{ output: gone }}", "no cell with the id gone"),
        ("{{ output: stub }}", "no stored output"),
        ("{{ game: chess }}", "is none of"),
        ("Wait. {{ pause }}", "a line of its own"),
    ],
)
def test_a_faulty_directive_is_an_error_that_names_its_slide(tmp_path, line, fault):
    with pytest.raises(InputError, match=f"lesson.md, slide 2: .*{fault}"):
        read_slides(lesson_with_deck(tmp_path, f"## One\n{line}"), {})


@pytest.mark.parametrize("lesson", NUMBERED, ids=lambda path: path.stem)
def test_a_lecturer_can_teach_from_the_deck(lesson):
    cells = nbformat.read(lesson, as_version=4).cells
    explorers = {cell.id: "EXPLORER" for cell in cells if "explore(" in cell.source}
    _, *slides = read_slides(lesson, explorers)
    assert 13 <= len(slides) <= 22  # the title slide comes on top
    assert [slide.heading for slide in slides if not slide.notes] == []
    assert [slide.heading for slide in slides if not all(slide.steps[1:])] == []
    for start in ("Predict:", "Exercise:", "Summary"):
        assert any(slide.heading.startswith(start) for slide in slides), start
    assert "EXPLORER" in str(slides)
