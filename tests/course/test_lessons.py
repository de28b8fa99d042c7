"""What every lesson promises. nbval compares the stored outputs; papermill runs the answers."""

import ast
import inspect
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
from lscbm.course.exercises import find_exercise
from lscbm.course.explorers import WIDGET_VIEW

LESSONS = sorted(notebooks_folder().glob("[0-9]*.ipynb"))
APPENDICES = sorted(notebooks_folder().glob("appendix_*.ipynb"))
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
each_notebook = pytest.mark.parametrize("path", LESSONS + APPENDICES, ids=lambda path: path.stem)

PAPER = "https://arxiv.org/abs/2508.04970"
CLOSING = ["## What to remember", "## Going further", "## Further reading"]
SCRATCH_NAMES = {*string.ascii_letters, "answer", "result"}  # which any answer might assign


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
    """Each exercise's name, its call of `check`, the text above it, its stub and its solution."""
    for place, stub in enumerate(cells):
        if "exercise" in tags(stub):
            call = re.search(r'^check\(\s*"(\w+)".*', stub.source, re.MULTILINE | re.DOTALL)
            yield call[1], call[0], prose(cells[:place]), stub, cells[place + 1]


def solution_code(cell):
    return re.search(r"```python\n(.*?)```", cell.source, re.DOTALL)[1]


def number_of(name):
    return find_exercise(name)[0]


def wrong_answers(name):
    file = (
        Path(__file__).parent / "wrong_answers" / f"{int(number_of(name).split('.')[0]):02d}.toml"
    )
    return tomllib.loads(file.read_text(encoding="utf-8"))[name]


def body_of(source, name):
    """What the named function does, without its docstring, annotations and comments."""
    [function] = [node for node in ast.parse(source).body if getattr(node, "name", "") == name]
    for node in ast.walk(function):
        if isinstance(node, ast.AnnAssign):
            node.__class__, node.targets = ast.Assign, [node.target]
    body = function.body[bool(ast.get_docstring(function)) :]
    return [argument.arg for argument in function.args.args], list(map(ast.dump, body))


def assigned(source):
    symbols = symtable.symtable(source, "cell", "exec").get_symbols()
    return {symbol.get_name() for symbol in symbols if symbol.is_assigned()}


def parameters(cells):
    [cell] = tagged(cells, "parameters")
    return assigned(cell.source)


def checks(path):
    return import_module(f"lscbm.course.lessons.{path.stem[3:]}.checks")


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
    assert [heading.split()[1] for heading in ideas] == [f"{n + 1}." for n in range(len(ideas))]
    assert [heading for heading in ideas if "> **Key idea.**" not in text[heading]] == []
    assert "optional" in text[further].lower()
    assert 2 <= len(re.findall(r"^[-*] ", text[reading], re.MULTILINE)) <= 4
    for following in LESSONS[LESSONS.index(path) + 1 :][:1]:
        assert f"({following.name})" in text[remember]
    assert any("explore(" in cell.source for cell in tagged(cells, "widget"))


@each_lesson
def test_exercises_are_numbered_in_order_with_an_example_hints_and_a_solution(path):
    cells, table = read(path), checks(path).EXERCISES
    assert [name for name, *_ in exercises(cells)] == list(table)
    assert len(table) == len(tagged(cells, "solution"))
    assert len(tagged(core(cells), "exercise")) >= 3
    assert any(re.search(r"import .*\bhint\b", cell.source, re.DOTALL) for cell in code(cells))
    for place, (name, call, above, stub, solution) in enumerate(exercises(cells), 1):
        number = f"{int(path.name[:2])}.{place}"
        assert number_of(name) == number, f"an earlier lesson has the name {name}"
        assert re.findall(r"^### Exercise ([\d.]+): ", above, re.MULTILINE)[-1] == number
        assert f'hint("{name}")' in stub.source and len(ast.parse(call).body) == 1
        assert len(table[name].hints) >= 2
        assert not re.search(r"^\s*# \d\. ", stub.source, re.MULTILINE), "steps belong in hints"
        assert "solution" in tags(solution) and solution.source.startswith("<details>")
        functions = [n for n in ast.parse(stub.source).body if isinstance(n, ast.FunctionDef)]
        for guidance in [ast.get_docstring(node) or "" for node in functions] or [stub.source]:
            assert re.search(r"example|such as|>>>", guidance, re.IGNORECASE), name


@each_lesson
def test_the_core_ends_with_an_investigation(path):
    assert "investigation" in tags(tagged(core(read(path)), "exercise")[-1])


@each_lesson
def test_later_cells_fall_back_on_the_solution_that_the_lesson_shows(path):
    course = "\n".join(cell.source for lesson in LESSONS for cell in code(read(lesson)))
    for name, *_, solution in exercises(read(path)):
        fallback = checks(path).EXERCISES[name].solution
        assert bool(fallback) == (f'use("{name}")' in course), name
        if fallback:
            shown = body_of(solution_code(solution), name)
            assert shown == body_of(inspect.getsource(fallback), fallback.__name__)


@each_notebook
def test_a_lesson_holds_no_slides_and_no_old_paths(path):
    for cell in read(path):
        assert "slideshow" not in cell.metadata
        assert not re.search(r"\b(figures|lesson)\d\d\b|course\.released", cell.source)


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
    for name, call, _, stub, solution in list(exercises(cells)):
        number = number_of(name)
        verdicts[stub.id] = f"Exercise {number}: not answered yet."
        assert wrong_answers(name)
        attempts = [(answer, "not quite.") for answer in wrong_answers(name)]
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
    printed = "".join(out.get("text", "") for cell in code(done.cells) for out in cell.outputs)
    for name, *_ in exercises(read(path)):
        assert f"Using the solution's {name}," not in printed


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
