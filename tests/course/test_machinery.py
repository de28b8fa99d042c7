import sys
from types import SimpleNamespace

import ipywidgets as widgets
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.patches import FancyArrowPatch

from lscbm import InputError
from lscbm.course import (
    attempts,
    check,
    exercises,
    explore,
    feedback,
    hint,
    saved_answers,
    slider,
    use,
)
from lscbm.course.exercises import Exercise, close, require
from lscbm.course.flowchart import Arrow, Box, flowchart
from lscbm.plots.style import new_figure


def bar(height):
    figure, ax = new_figure(size=(2, 2))
    ax.bar(0, 1 / (3 - height))
    return figure


def test_an_explorer_redraws_and_a_failure_takes_the_old_picture_away():
    control = slider("height", 0, 3, 1, 1)
    _, status, picture = explore(bar, height=control).children
    first = picture.value
    control.value = 2
    assert picture.value != first and not status.value
    control.value = 3
    assert "division by zero" in status.value and picture.layout.visibility == "hidden"
    control.value = 1
    assert picture.value == first and picture.layout.visibility == "visible" and not status.value


def test_no_control_shows_a_new_value_beside_the_old_picture():
    seen = []

    def draw(height, kind):
        if seen:
            seen.append((height, readout.value, picture.layout.visibility))
        return bar(height)

    control, menu = slider("height", 0, 1, 0.1, 0.5), widgets.Dropdown(options=["a", "b"])
    explorer = explore(draw, height=control, kind=menu)
    row, _, picture = explorer.children
    readout = row.children[0].children[1]
    seen.append("ready")
    control.value = 0.1 * 7
    menu.value = "b"
    assert seen[1:] == [(0.7, "0.5", None), (0.7, "0.7", "hidden")]
    assert not control.readout
    assert repr(explorer).startswith("Shown for height = 0.5, kind = a.")


def test_a_broken_drawing_fails_the_cell():
    with pytest.raises(ZeroDivisionError):
        explore(bar, height=slider("height", 0, 3, 1, 3))


def solution(numbers):
    return [2 * number for number in numbers]


@pytest.fixture
def verdict(monkeypatch, capsys):
    """What `check` prints about a function that should double each number in a list."""

    def verify(double):
        for numbers in ([2], [3, 4]):
            require(close(double(list(numbers)), 2 * np.array(numbers)), "Double it.")

    lesson = SimpleNamespace(CHECKS={1: verify, 2: verify}, HINTS={1: "Use `*`."})
    lesson.EXERCISES = {"double": Exercise(verify, ("Loop.", "Use `*`.", "Return."), solution)}
    monkeypatch.setattr(exercises, "_passed", {})
    monkeypatch.setattr(exercises, "import_module", lambda _: lesson)

    def printed(answer):
        check("1.1", answer)
        return capsys.readouterr().out.removeprefix("Exercise 1.1: ")

    return printed


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (lambda xs: [2 * x for x in xs], "correct.\n"),
        (lambda xs: print(xs) or [2 * x for x in xs], "correct.\n"),
        (lambda xs: xs, "not quite. Double it."),
        (lambda xs: "four", "not quite. Double it."),
        (lambda xs: xs[0] / 0, "not quite. Trying it raised ZeroDivisionError"),
        (lambda: 1, "not quite. Trying it raised TypeError"),
        (lambda xs: None, "not answered yet."),
        (lambda xs: ..., "not answered yet."),
        (lambda xs: print([4]), "not quite. It prints, but returns nothing."),
        (lambda xs: [4] if xs == [2] else None, "not quite. In some cases it returns nothing"),
        (lambda xs: exit(), "not quite. It calls `exit()`"),
        (lambda xs: sys.exit(1), "not quite. It calls `exit()`"),
        (lambda xs: input("Number?"), "not quite. It calls `input()`"),
        (..., "not answered yet."),
    ],
)
def test_verdicts(answer, expected, verdict):
    assert verdict(answer).startswith(expected)
    assert not {"exit", "quit", "input"} & set(globals())


def test_the_failing_input_is_shown_as_it_was_before_the_call(verdict):
    def double(numbers):
        numbers[0] *= 2
        return numbers

    assert verdict(double).splitlines()[1:] == [
        "Your function was given:",
        "    numbers = [3, 4]",
        "It returned:",
        "    [6, 4]",
    ]


def test_an_exception_is_traced_to_the_students_own_line(verdict):
    def double(numbers):
        table = pd.Series(numbers)
        return table.loc["twice"]

    number = double.__code__.co_firstlineno + 2
    assert f'At line {number} of the cell:\n    return table.loc["twice"]\n' in verdict(double)


@pytest.mark.skipif(sys.gettrace() is not None, reason="a debugger turns the time limit off")
def test_an_endless_loop_is_stopped(verdict, monkeypatch):
    def double(numbers):
        for _ in range(10**8):  # as good as endless, but a broken limit cannot hang the test
            try:
                print(numbers)
            except Exception:
                continue

    monkeypatch.setattr(attempts, "PATIENCE", 0.1)
    printed = verdict(double)
    assert "Does a loop never end?" in printed and len(printed) < 1000
    assert sys.gettrace() is None


def test_hints(verdict, capsys):
    hint("1.1")
    assert capsys.readouterr().out == "Hint for exercise 1.1. Use `*`.\n"
    hint("1.2")
    assert "has none" in capsys.readouterr().out


def test_each_hint_is_folded_inside_the_one_before():
    html = feedback.unfolding(["One.", "Two.", "Three."])
    opened = [html.partition(text)[0].count("<details") for text in ("One.", "Two.", "Three.")]
    assert opened == [0, 1, 2] and html.endswith("Three.</details></details>")


def test_later_cells_get_an_answer_only_while_it_passes(verdict, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def mine(numbers):
        return np.array(numbers) * 2

    for answer, expected, said in [
        (lambda numbers: ..., solution, "Using the solution's double, from exercise 0.1."),
        (mine, mine, "Using your own double, from exercise 0.1."),
        (lambda numbers: numbers, solution, "Using the solution's double"),
    ]:
        check("double", answer)
        assert use("double") is expected and said in capsys.readouterr().out


STUDENTS_CELL = """
import numpy as np
FACTOR = 2
def scaled(numbers, by):
    return np.array(numbers) * by
def double(numbers, by=FACTOR):
    return [scaled(number, by) for number in numbers]
"""


def test_a_passed_answer_reaches_the_next_lesson(verdict, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(saved_answers, "in_notebook", lambda: True)
    (cell := tmp_path / "cell.py").write_text(STUDENTS_CELL)
    names = {"__name__": "__main__"}
    exec(compile(STUDENTS_CELL, cell, "exec"), names)
    check("double", names["double"])
    exercises._passed.clear()  # as in another lesson's kernel
    assert use("double")([5]) == [10] and "as saved in my_answers" in capsys.readouterr().out

    file = saved_answers.file_of("double")
    for spoiled in (file.read_text().replace("FACTOR = 2", "FACTOR = 3"), "my own notes"):
        file.write_text(spoiled)
        assert use("double") is solution and "does not pass" in capsys.readouterr().out
    check("double", names["double"])
    assert "could not be saved" in capsys.readouterr().out and file.read_text() == "my own notes"


@pytest.mark.parametrize("exercise", ["99.1", "4.99", "four", "4", "-1.1"])
def test_an_unknown_exercise_is_an_error(exercise):
    with pytest.raises(InputError, match="no exercise"):
        check(exercise, 0)
    with pytest.raises(InputError, match="no exercise"):
        hint(exercise)


def test_a_notebook_gets_a_box_with_its_own_mark_and_text_stays_text(monkeypatch):
    shown = []
    monkeypatch.setattr(feedback, "get_ipython", lambda: SimpleNamespace(kernel=None))
    monkeypatch.setattr(feedback, "display", lambda bundle, raw: shown.append(bundle["text/html"]))
    feedback.show("not quite", "Exercise 1.1", "Is `a<b`?", {"It returned": "<i>"})
    assert "✗" in shown[0] and "<code>a&lt;b</code>" in shown[0] and "<i>" not in shown[0]
    marks, _, borders = zip(*feedback.LOOKS.values(), strict=True)
    assert len(set(marks)) == len(set(borders)) == len(feedback.LOOKS)


def test_inputs_are_described_in_full_when_small_and_cut_when_large():
    assert "[(0, 1), (1, 2)]" in feedback.describe(nx.path_graph(3))
    assert "..." not in feedback.describe(np.eye(8))
    for large in (np.eye(500), list(range(10**4)), "x" * 10**4, pd.DataFrame(np.eye(50))):
        assert "..." in feedback.describe(large) and len(feedback.describe(large)) < 2000


def test_a_flowchart_puts_row_0_on_top_and_joins_its_boxes():
    boxes = {"a": Box("First", 0, 0, "data"), "b": Box("Second?", 0, 1, "question", "in detail")}
    figure = flowchart(boxes, [Arrow("a", "b", "then")], cell=(2, 1))
    heights = {text.get_text(): text.get_position()[1] for text in figure.axes[0].texts}
    assert heights["First"] > heights["then"] > heights["Second?"] > heights["in detail"]
    assert sum(isinstance(patch, FancyArrowPatch) for patch in figure.axes[0].patches) == 1
    assert tuple(figure.get_size_inches()) == (2, 2)
