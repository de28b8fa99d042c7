"""Sphinx's sources: the repository's pages in their own places, and the few that are generated."""

import re
import shutil
from pathlib import Path
from urllib.parse import unquote

import nbformat

from .assets import TEMPLATES
from .cells import headings, lessons, linked, prose, title, with_sections
from .launch import Repository
from .reference import reference_page
from .slides import has_slides

SAMPLE_YEAR = 2015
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
        "sample-report.md": TEMPLATES.get_template("sample-report.md").render(year=SAMPLE_YEAR),
        "reference.rst": reference_page(),
    }
    for name, text in generated.items():
        (sources / name).write_text(text, encoding="utf-8")
    front = TEMPLATES.get_template("index.md").render(menu=menu(sources), names=MENU_NAMES)
    (sources / "index.md").write_text(front, encoding="utf-8")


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
            nbformat.write(notebook_page(path, repository), copy)
        else:
            shutil.copyfile(path, copy)
        for link in [] if path.suffix in PICTURES else linked(prose(path)):
            target = (path.parent / unquote(link)).resolve()
            wanted = target.suffix in (".md", *PICTURES)
            if wanted and target.is_file() and target.is_relative_to(root):
                waiting.append(target)


def notebook_page(path: Path, repository: Repository | None) -> nbformat.NotebookNode:
    """The notebook with buttons under its title, and words for each picture."""
    notebook = nbformat.read(path, as_version=4)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    adapt_headings(notebook)
    for cell, heading in with_sections(notebook):
        cell.metadata.mystnb = {"image": {"alt": f"A figure of the section “{heading}”"}}
        if "widget" in cell.metadata.get("tags", []):
            for data in (output.get("data", {}) for output in cell.outputs):
                if list(data) == ["text/plain"]:
                    caption = TEMPLATES.get_template("caption.html")
                    data["text/html"] = caption.render(text=data["text/plain"])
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
