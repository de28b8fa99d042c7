"""What every lesson promises. nbval compares the stored outputs; papermill runs the answers."""

import ast
import re
import string
import subprocess
import symtable
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import nbformat
import papermill
import pytest
from nbformat.v4 import new_code_cell

from lscbm._support.files import notebooks_folder
from lscbm.course.explorers import WIDGET_VIEW

LESSONS = sorted(notebooks_folder().glob("[0-9]*.ipynb"))
APPENDICES = sorted(notebooks_folder().glob("appendix_*.ipynb"))
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
each_notebook = pytest.mark.parametrize("path", LESSONS + APPENDICES, ids=lambda path: path.stem)

PAPER = "https://arxiv.org/abs/2508.04970"
CLOSING = ["## What to remember", "## Going further", "## Further reading"]
WORDS_BESIDE_A_FIGURE, WORDS_ALONE = 40, 90
SCRATCH_NAMES = {*string.ascii_letters, "answer", "result"}  # which any answer might assign
RELEASED = {  # each lesson of 1.0.0: how many exercises it had, and its parameters
    "00_start_here": (3, "seed trials"),
    "01_network_construction": (4, "seed trials n_stocks n_days"),
    "02_balance_theory": (5, "seed trials"),
    "03_random_graph_theorems": (4, "seed trials sizes"),
    "04_max_balance_core": (4, "seed trials sizes noise_trials shuffles"),
    "05_chinese_market": (4, "seed shuffles"),
    "06_exact_search": (4, "seed trials sizes"),
    "07_your_own_data": (4, "seed sigma window"),
}


def read(path):
    return nbformat.read(path, as_version=4).cells


def tags(cell):
    return set(cell.metadata.get("tags", []))


def tagged(cells, tag):
    return [cell for cell in cells if tag in tags(cell)]


def code(cells):
    return [cell for cell in cells if cell.cell_type == "code"]


def prose(cells):
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def sections(cells):
    """The text under each `##` heading, by heading."""
    parts = re.split(r"^(## .*)$", prose(cells), flags=re.MULTILINE)[1:]
    return dict(zip(parts[::2], parts[1::2], strict=True))


def core(cells):
    ends = (n for n, cell in enumerate(cells) if "## Going further" in cell.source.splitlines())
    return cells[: next(ends)]


def exercises(cells):
    """Each exercise's number, its call of `check`, the text above it, its stub and its solution."""
    for place, stub in enumerate(cells):
        if "exercise" in tags(stub):
            call = re.search(r'^check\(\s*"(\d+\.\d+)".*', stub.source, re.MULTILINE | re.DOTALL)
            yield call[1], call[0], prose(cells[:place]), stub, cells[place + 1]


def solution_code(cell):
    return re.search(r"```python\n(.*?)```", cell.source, re.DOTALL)[1]


def wrong_answers(number):
    file = Path(__file__).parent / "wrong_answers" / f"{int(number.split('.')[0]):02d}.toml"
    return tomllib.loads(file.read_text(encoding="utf-8"))[number]


def assigned(source):
    symbols = symtable.symtable(source, "cell", "exec").get_symbols()
    return {symbol.get_name() for symbol in symbols if symbol.is_assigned()}


def parameters(cells):
    [cell] = tagged(cells, "parameters")
    return assigned(cell.source)


def checks(path):
    return import_module(f"lscbm.course.lesson{path.name[:2]}")


@each_lesson
def test_a_lesson_has_the_shape_of_a_lesson(path):
    cells = read(path)
    opening = prose(cells[: cells.index(tagged(cells, "parameters")[0])])
    assert opening.startswith(f"# {int(path.name[:2])}. ")
    for part in ("You will learn", "Before you start", PAPER):
        assert part in opening
    assert re.search(r"Time:?\W* about \d+ minutes", opening)

    text = sections(cells)
    *ideas, remember, further, reading = text
    assert [remember, further, reading] == CLOSING
    assert [heading.split()[1] for heading in ideas] in (
        ["1.", "2.", "3."],
        ["1.", "2.", "3.", "4."],
    )
    assert [heading for heading in ideas if "> **Key idea.**" not in text[heading]] == []
    assert "optional" in text[further].lower()
    assert 2 <= len(re.findall(r"^[-*] ", text[reading], re.MULTILINE)) <= 4
    for following in LESSONS[LESSONS.index(path) + 1 :][:1]:
        assert f"({following.name})" in text[remember]
    assert any("explore(" in cell.source for cell in tagged(cells, "widget"))


@each_lesson
def test_exercises_have_an_example_a_hint_and_a_solution(path):
    cells, lesson = read(path), checks(path)
    numbers = [number for number, *_ in exercises(cells)]
    assert len(set(numbers)) == len(numbers) == len(tagged(cells, "solution"))
    assert len(tagged(core(cells), "exercise")) >= 3
    assert any(re.search(r"import .*\bhint\b", cell.source) for cell in code(cells))
    for number, call, above, stub, solution in exercises(cells):
        assert number.startswith(f"{int(path.name[:2])}.")
        assert f"### Exercise {number}: " in above
        assert f'hint("{number}")' in stub.source and len(ast.parse(call).body) == 1
        assert lesson.HINTS[int(number.split(".")[1])]
        assert "solution" in tags(solution) and solution.source.startswith("<details>")
        functions = [n for n in ast.parse(stub.source).body if isinstance(n, ast.FunctionDef)]
        for guidance in [ast.get_docstring(node) or "" for node in functions] or [stub.source]:
            assert re.search(r"example|such as|>>>", guidance, re.IGNORECASE), number


@each_lesson
def test_slides_are_marked_in_the_core_and_are_short(path):
    cells, slides = read(path), []
    for cell in cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        if kind == "slide":
            slides.append([])
        if kind in ("slide", "-"):
            assert cell in core(cells) and "solution" not in tags(cell)
            slides[-1].append(cell)
    assert 8 <= len(slides) <= 14
    for slide in slides:
        text = re.sub(r"^#.*?$|\$\$.*?\$\$|\$.*?\$", "", prose(slide), flags=re.M | re.DOTALL)
        words = [word for word in text.split() if re.search(r"\w", word)]
        assert len(words) <= (WORDS_BESIDE_A_FIGURE if code(slide) else WORDS_ALONE), text


@each_lesson
def test_the_lecturers_guide_gives_the_minutes_that_a_lesson_states(path):
    guide = (notebooks_folder().parent / "docs" / "lecturers.md").read_text(encoding="utf-8")
    listed = re.search(rf"\| {int(path.name[:2])} [A-Z][^|]*\| (\d+) \| (\d+) \|", guide).groups()
    stated = re.search(r"\*\*Time:\D+(\d+) minutes\D+(\d+) more", prose(read(path))).groups()
    assert listed == stated


@each_notebook
def test_links_lead_somewhere_and_parameters_are_used(path):
    cells = read(path)
    assert PAPER in prose(cells)
    for target in re.findall(r"\]\((\w+\.ipynb)", prose(cells)):
        assert (path.parent / target).exists()
    if path in LESSONS or tagged(cells, "parameters"):
        trees = [ast.parse(cell.source) for cell in code(cells) if "parameters" not in tags(cell)]
        used = {node.id for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Name)}
        assert parameters(cells) <= used


@pytest.mark.parametrize("name", RELEASED)
def test_the_exercises_and_parameters_of_release_1_0_0_remain(name):
    path = notebooks_folder() / f"{name}.ipynb"
    count, names = RELEASED[name]
    assert set(range(1, count + 1)) <= set(checks(path).CHECKS)
    assert set(names.split()) <= parameters(read(path))


@each_notebook
def test_stored_outputs_can_be_read_without_a_kernel(path):
    assert "widgets" not in nbformat.read(path, as_version=4).metadata
    for cell in code(read(path)):
        forms = {form for output in cell.outputs for form in output.get("data", {})}
        assert WIDGET_VIEW not in forms
        if "explore(" in cell.source:
            assert "image/png" in forms and "lscbm-still" not in str(cell.outputs)
        for output in cell.outputs:
            assert output.output_type != "error"
            assert "\r" not in output.get("text", ""), "a progress bar was stored"


@each_notebook
def test_only_timings_and_widgets_escape_comparison(path):
    for cell in code(read(path)):
        assert cell.execution_count, "nbval compares nothing in a cell that was not run"
        assert "NBVAL_" not in cell.source and "PYTEST_VALIDATE" not in cell.source
        exempt = {"nbval-ignore-output"} if tags(cell) & {"timing", "widget"} else set()
        assert {tag for tag in tags(cell) if tag.startswith(("nbval", "raises"))} <= exempt


def with_answers(cells):
    """The lesson with every answer tried, and the verdict that each such cell should show.

    After an exercise, each name that an answer assigns, or well might, is deleted. So a later cell
    that an answer could have broken fails.
    """
    cells, verdicts = list(cells), {}
    scratch = SCRATCH_NAMES - parameters(cells) if tagged(cells, "parameters") else SCRATCH_NAMES
    for number, call, _, stub, solution in list(exercises(cells)):
        verdicts[stub.id] = f"Exercise {number}: not answered yet."
        assert wrong_answers(number)
        attempts = [(answer, "not quite.") for answer in wrong_answers(number)]
        attempts.append((solution_code(solution), "correct."))
        for answer, verdict in attempts:
            cell = new_code_cell(f"{answer}\n{call}")
            cells.insert(cells.index(solution), cell)
            verdicts[cell.id] = f"Exercise {number}: {verdict}"
        names = scratch.union(assigned(stub.source), *(assigned(answer) for answer, _ in attempts))
        forget = f"for _name in {sorted(names)}:\n    globals().pop(_name, None)"
        cells.insert(cells.index(solution), new_code_cell(forget))
    return cells, verdicts


@each_notebook
def test_answers_get_their_verdicts_and_break_no_later_cell(path, tmp_path):
    """A fresh kernel in an empty folder: so no core needs a "Going further", here or elsewhere."""
    notebook = nbformat.read(path, as_version=4)
    notebook.cells, verdicts = with_answers(notebook.cells)
    nbformat.write(notebook, tmp_path / "in.ipynb")

    done = papermill.execute_notebook(
        tmp_path / "in.ipynb",
        None,
        parameters={"seed": 12345},
        cwd=tmp_path,
        progress_bar=False,
        execution_timeout=600,
    )

    cells = {cell.id: cell for cell in done.cells}
    for cell_id, verdict in verdicts.items():
        shown = "".join(out.get("data", {}).get("text/plain", "") for out in cells[cell_id].outputs)
        assert verdict in shown, cells[cell_id].source
        assert "Trying it raised" not in shown, "a likely mistake deserves its own hint"


def test_nbval_fails_when_a_stored_number_changes(tmp_path):
    notebook = nbformat.read(LESSONS[0], as_version=4)
    for position, cell in enumerate(notebook.cells):
        printed = [out for out in cell.get("outputs", []) if re.search(r"\d", out.get("text", ""))]
        if printed:
            notebook.cells = notebook.cells[: position + 1]
            break
    nbformat.write(notebook, tmp_path / "same.ipynb")
    printed[0].text = re.sub(r"\d", lambda d: str((int(d[0]) + 1) % 10), printed[0].text, count=1)
    nbformat.write(notebook, tmp_path / "changed.ipynb")

    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-rf"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)

    failures = re.findall(r"^FAILED (\w+)\.ipynb", result.stdout, re.MULTILINE)
    assert failures == ["changed"], result.stdout
