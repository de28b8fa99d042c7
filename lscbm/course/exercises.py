"""Checking a student's answer, giving hints, and handing a passed answer on to later cells.

Each lesson's `checks.py` has a table ``EXERCISES``, keyed by name and in the lesson's order, which
gives the numbers. Copies from releases 1.0 and 1.1 ask by number, as in "2.1". Those numbers keep
their old meaning through the tables ``CHECKS`` and ``HINTS`` in `released/`.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import wraps
from importlib import import_module
from typing import Any

import numpy as np

from ..errors import InputError
from . import saved_answers
from .attempts import Attempt, Stopped
from .feedback import describe, shorten, show, show_hints
from .lessons import LESSONS

CORRECT, WRONG, UNANSWERED = "correct", "not quite", "not answered yet"

_passed: dict[str, Any] = {}  # by exercise, the answers that passed their latest check


@dataclass(frozen=True)
class Exercise:
    """A `check` that raises `Hint` at a wrong answer, and `hints` that each go a step further.

    An exercise whose function later cells need also has a `solution`, for `use` to fall back on.
    """

    check: Callable[[Any], None]
    hints: tuple[str, ...]
    solution: Callable[..., Any] | None = None


class Hint(Exception):
    """Raised by a check: the answer is wrong, and the message says what to look at."""

    def __init__(self, message: str, show_call: bool = True) -> None:
        super().__init__(message)
        self.show_call = show_call


class Unanswered(Exception):
    """The student's value, or what their function returns, is still the placeholder."""


@dataclass(frozen=True)
class Verdict:
    """What a check made of an answer. `details` are texts under their captions."""

    outcome: str
    message: str = ""
    details: dict[str, str] = field(default_factory=dict)


def check(exercise: str, answer: Any) -> None:
    """Say whether `answer` solves the named exercise, and if not, where it goes wrong.

    A function that passes is kept for `use`, and saved in the folder my_answers for later lessons.
    """
    number, found = find_exercise(exercise)
    verdict = judge(exercise, answer)
    message = verdict.message
    _passed.pop(exercise, None)
    if verdict.outcome == CORRECT and found.solution and exercise != number:
        _passed[exercise] = answer
        message = saved_answers.save(exercise, answer)
    show(verdict.outcome, f"Exercise {number}: {verdict.outcome}.", message, verdict.details)


def hint(exercise: str) -> None:
    """Show the first hint for the named exercise. Each further one unfolds with a click."""
    number, found = find_exercise(exercise)
    no_hint = "This exercise has none. Try an answer: `check` will say what to look at."
    show_hints(f"Hint for exercise {number}.", found.hints or (no_hint,))


def use(exercise: str) -> Callable[..., Any]:
    """Your function for the named exercise if it has passed its check, and otherwise the solution.

    It says which of the two you get. An answer from an earlier lesson is read from the folder
    my_answers, and checked again.
    """
    number, found = find_exercise(exercise)
    if found.solution is None:
        raise InputError(f"exercise {number} gives no function for later cells to use")
    yours = f"Using your own {exercise}, from exercise {number}"
    if exercise in _passed:
        print(f"{yours}.")
        return _passed[exercise]
    reason = "Yours takes its place once it passes its check."
    if (file := saved_answers.file_of(exercise)).exists():
        saved = saved_answers.load(exercise)
        if judge(exercise, saved).outcome == CORRECT:
            print(f"{yours}, as saved in {file.as_posix()}.")
            return saved
        reason = f"Yours, in {file.as_posix()}, does not pass its check on its own."
    print(f"Using the solution's {exercise}, from exercise {number}. {reason}")
    return found.solution


def judge(exercise: str, answer: Any) -> Verdict:
    """Try an answer. No mistake in it is raised, so that none can stop "Run All"."""
    _, found = find_exercise(exercise)
    is_function = callable(answer) and not isinstance(answer, Iterable)  # graph.edges is both
    attempt = Attempt(answer) if is_function else None
    try:
        found.check(_watched(attempt) if attempt else _given(answer))
    except Unanswered:
        return Verdict(UNANSWERED, "Your function does not `return` anything." if attempt else "")
    except Hint as problem:
        return Verdict(WRONG, str(problem), _last_call(attempt) if problem.show_call else {})
    except Stopped as stop:
        return Verdict(WRONG, str(stop), _line(attempt, stop) | _last_call(attempt))
    except Exception as error:
        message = f"Trying it raised {type(error).__name__}: {shorten(str(error))}"
        return Verdict(WRONG, message, _line(attempt, error) | _last_call(attempt))
    return Verdict(CORRECT)


def require(condition: Any, hint: str, *, show_call: bool = True) -> None:
    """Give `hint` unless `condition` holds, along with the latest call of the student's function.

    Turn `show_call` off where the hint is about several calls, or none.
    """
    if not condition:
        raise Hint(hint, show_call)


def close(answer: Any, expected: Any, tolerance: float = 1e-6) -> bool:
    """Whether `answer` is numeric, has the shape of `expected` and is within `tolerance` of it."""
    try:
        values = np.asarray(answer, dtype=float)
    except (TypeError, ValueError):
        return False
    return values.shape == np.shape(expected) and np.allclose(values, expected, 0, tolerance)


def find_exercise(exercise: str) -> tuple[str, Exercise]:
    """An exercise and its number, such as "2.1", given its name or its number in an older copy."""
    if numbered := re.fullmatch(r"(\d)\.(\d+)", str(exercise)):
        released = import_module(f"{__package__}.released.lesson0{numbered[1]}")
        place = int(numbered[2])
        if place in released.CHECKS:
            text = released.HINTS.get(place)
            return str(exercise), Exercise(released.CHECKS[place], (text,) if text else ())
    else:
        for lesson, folder in enumerate(LESSONS):
            checks = import_module(f"{__package__}.lessons.{folder}.checks")
            for place, (name, found) in enumerate(checks.EXERCISES.items(), 1):
                if name == exercise:
                    return f"{lesson}.{place}", found
    raise InputError(
        f"there is no exercise {exercise!r}; use the name that its cell gives to `check`"
    )


def _watched(attempt: Attempt) -> Callable[..., Any]:
    """None from the first call is the placeholder. From a later one, it is a forgotten return."""

    @wraps(attempt.function)  # a check may read the docstring, to tell which stub was answered
    def call(*args: Any, **options: Any) -> Any:
        value = attempt.run(*args, **options)
        if value is None or value is Ellipsis:
            require(
                not (attempt.last and attempt.last.printed.getvalue()),
                "It prints, but returns nothing. `print` only shows a value: "
                "hand it back with `return`.",
            )
            require(attempt.calls == 1, "In some cases it returns nothing: add a `return`.")
        return _given(value)

    return call


def _given(value: Any) -> Any:
    if value is None or value is Ellipsis:
        raise Unanswered
    return value


def _line(attempt: Attempt | None, error: BaseException) -> dict[str, str]:
    line = attempt.line_of(error) if attempt else None
    return {f"At line {line[0]} of the cell": line[1]} if line else {}


def _last_call(attempt: Attempt | None) -> dict[str, str]:
    if attempt is None or attempt.last is None:
        return {}
    call = attempt.last
    arguments = [describe(value, name) for name, value in call.arguments.items()]
    details = {
        "Your function was given": "\n".join(arguments),
        "It printed": shorten(call.printed.getvalue().rstrip()),
        "It returned": "" if call.result is None else describe(call.result),
    }
    return {caption: text for caption, text in details.items() if text}
