"""Sphinx's sources: the repository's pages in their own places, and the few that are generated."""

import re
import shutil
from collections.abc import Mapping
from html import escape
from pathlib import Path
from urllib.parse import unquote

import nbformat

from lscbm.course.exercises import UNANSWERED, find_exercise
from lscbm.course.explorers import RUN_ME
from lscbm.course.feedback import unfolding

from .assets import TEMPLATES
from .cells import headings, lessons, linked, prose, title, with_sections
from .frames import Explorer, explorers_of
from .launch import Repository
from .module_game import game_data
from .reference import reference_page
from .slides import has_slides

SAMPLE_REPORT = {"example": "us20", "start": "2020", "end": "2020"}
FRAMES = "frames"  # the site's folder for the explorers' pictures
SIGN_GAME = "sign-game"  # the id of the cell that the game follows, and the game's class
HINT_CALL = re.compile(r'\bhint\("(\w+)"\)')
PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".svg")
HEADING_LINK = re.compile(r"(\]\((?:[\w-]+\.ipynb)?#)([^)\s]+)")

# The groups of the menu, after the lessons. Any other page of docs/ goes into the manual.
GROUPS = {
    "For lecturers": ["docs/lecturers.md", "slides.md", "docs/project.md"],
    "Results": ["docs/reproduction.md", "sample-report.md"],
    "Look up": ["docs/glossary.md", "reference.rst"],
}
MENU_NAMES = {
    "README.md": "Overview",
    "docs/reproduction.md": "The ledger of claims",
    "notebooks/report.ipynb": "The report's notebook",
}


def write_sources(root: Path, sources: Path, repository: Repository | None) -> None:
    copy_pages(root, sources, repository)
    decks = [(path.stem, title(path)) for path in lessons(root) if has_slides(path)]
    generated = {
        "slides.md": TEMPLATES.get_template("slides.md").render(decks=decks),
        "sample-report.md": TEMPLATES.get_template("sample-report.md").render(flags=SAMPLE_REPORT),
        "reference.rst": reference_page(),
    }
    for name, text in generated.items():
        (sources / name).write_text(text, encoding="utf-8")
    (sources / "index.md").write_text(front_page(menu(sources)), encoding="utf-8")


def front_page(groups: dict[str, list[str]]) -> str:
    page = TEMPLATES.get_template("index.md")
    return page.render(menu=groups, names=MENU_NAMES, game=game_data())


def copy_pages(root: Path, sources: Path, repository: Repository | None) -> None:
    """Copy the README, docs/ and the notebooks, and the pictures and Markdown they link to."""
    waiting = [root / "README.md", *root.glob("docs/**/*.md"), *root.glob("notebooks/*.ipynb")]
    while waiting:
        path = waiting.pop()
        copy = sources / path.relative_to(root)
        if copy.exists():
            continue
        copy.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".ipynb":
            nbformat.write(notebook_page(path, repository, explorers_of(path)), copy)
        else:
            shutil.copyfile(path, copy)
        for link in [] if path.suffix in PICTURES else linked(prose(path)):
            target = (path.parent / unquote(link)).resolve()
            wanted = target.suffix in (".md", *PICTURES)
            if wanted and target.is_file() and target.is_relative_to(root):
                waiting.append(target)


def notebook_page(
    path: Path, repository: Repository | None, explorers: Mapping[str, Explorer]
) -> nbformat.NotebookNode:
    """The notebook with buttons under its title, words for each picture, and its parts to play."""
    notebook = nbformat.read(path, as_version=4)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    adapt_headings(notebook)
    for cell, heading in with_sections(notebook):
        cell.metadata.mystnb = {"image": {"alt": f"A figure of the section “{heading}”"}}
        tags = cell.metadata.get("tags", [])
        if cell.id == SIGN_GAME:
            cell.source += f'\n\n<div class="{SIGN_GAME}">The game needs JavaScript.</div>'
        elif cell.id in explorers:
            working = explorers[cell.id].html(f"../{FRAMES}/{path.stem}")
            replace_outputs(cell, ("image/png", RUN_ME), working)
        elif "widget" in tags:
            for data in (output.get("data", {}) for output in cell.outputs):
                if list(data) == ["text/plain"]:
                    data["text/html"] = f'<p class="small">{escape(data["text/plain"])}</p>'
        elif "exercise" in tags and (asked := HINT_CALL.search(cell.source)):
            hints = find_exercise(asked[1])[1].hints
            folded = f"<summary>Hint 1 of {len(hints)}</summary>{unfolding(hints)}"
            replace_outputs(cell, (UNANSWERED,), f'<details class="hints">{folded}</details>')
    buttons = {
        "Slides": has_slides(path) and f"../slides/{path.stem}.html",
        "Download the notebook": path.name,
        "Run on Binder": repository and repository.binder(path.name),
        "Run on Colab": repository and repository.colab(path.name),
    }
    bar = TEMPLATES.get_template("buttons.html").render(buttons=buttons)
    first = next(cell for cell in notebook.cells if cell.cell_type == "markdown")
    heading, _, rest = first.source.partition("\n")
    first.source = f"{heading}\n\n{bar}\n{rest}"
    return notebook


def replace_outputs(cell: nbformat.NotebookNode, signs: tuple[str, ...], html: str) -> None:
    """Put `html` in the place of the outputs that hold any of `signs`, as a type or as text."""
    kept = [out for out in cell.outputs if not any(s in str(out.get("data")) for s in signs)]
    cell.outputs = [*kept, nbformat.v4.new_output("display_data", {"text/html": html})]


def adapt_headings(notebook: nbformat.NotebookNode) -> None:
    """Mend two habits of notebooks that Sphinx would refuse.

    A small heading may come before the first section. And a link to a heading keeps its capitals
    and punctuation in Jupyter, while GitHub's Markdown and Sphinx drop them.
    """
    in_a_section = False
    for cell in (cell for cell in notebook.cells if cell.cell_type == "markdown"):
        for level, text in headings(cell.source):
            in_a_section = in_a_section or level == 2
            if level == 3 and not in_a_section:
                cell.source = cell.source.replace(f"### {text}", f"## {text}")
        cell.source = HEADING_LINK.sub(
            lambda link: link[1] + re.sub(r"[^\w-]", "", unquote(link[2]).lower()), cell.source
        )


def menu(sources: Path) -> dict[str, list[str]]:
    """Every page by group. The manual follows the order of the README's links."""
    found = (path for path in sources.rglob("*") if path.suffix in (".md", ".ipynb", ".rst"))
    pages = sorted(path.relative_to(sources).as_posix() for path in found)
    groups = {"The course": [path.relative_to(sources).as_posix() for path in lessons(sources)]}
    for name, wanted in GROUPS.items():
        groups[name] = [page for page in wanted if page in pages]
    placed = {page for group in groups.values() for page in group}
    last_mentions = reversed(dict.fromkeys(reversed(linked(prose(sources / "README.md")))))
    in_order = dict.fromkeys(["README.md", *last_mentions, *pages])
    groups["The manual"] = [page for page in in_order if page in pages and page not in placed]
    return groups
