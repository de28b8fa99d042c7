"""A student's passed functions as small Python files, which carry them from lesson to lesson."""

import inspect
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from textwrap import dedent
from types import CodeType, FunctionType
from typing import Any

from .._support.files import marked, write_file
from ..errors import InputError
from .feedback import in_notebook

FOLDER = Path("my_answers")  # beside the notebook
MARK = "# lscbm answer, format 1."
HEADER = f"{MARK} This file is replaced whenever the exercise passes its check."


def file_of(exercise: str) -> Path:
    """Where the answer to an exercise is kept."""
    return FOLDER / f"{exercise}.py"


def save(exercise: str, answer: Any) -> str:
    """Save a function with whatever it needs of its notebook, and say in a sentence how it went."""
    if not in_notebook():
        return ""
    file = file_of(exercise)
    try:
        parts = [HEADER, *_definitions(exercise, answer, set())]
        write_file(file, "\n\n".join(parts) + "\n", marked("a saved answer", {file.name: MARK}))
    except (OSError, InputError) as cause:
        return f"It could not be saved for later lessons: {cause}."
    return f"It is saved in `{file.as_posix()}`, where later lessons will find it."


def load(exercise: str) -> Any:
    """The saved function, or None if its file no longer runs."""
    try:
        file = file_of(exercise)
        names: dict[str, Any] = {"__name__": "__main__"}
        exec(compile(file.read_bytes(), str(file), "exec"), names)
        return names[exercise]
    except (Exception, SystemExit):  # the student may have edited the file
        return None


def _definitions(name: str, value: Any, seen: set[str]) -> Iterator[str]:
    """The statements that give `name` this value, after those for the names that it uses."""
    seen.add(name)
    own_name, home = getattr(value, "__name__", ""), getattr(value, "__module__", None)
    if inspect.ismodule(value):
        yield f"import {own_name}" if name == own_name else f"import {own_name} as {name}"
    elif home and home != "__main__" and getattr(sys.modules.get(home), own_name, None) is value:
        yield f"from {home} import {own_name}" + (f" as {name}" if name != own_name else "")
    elif isinstance(value, FunctionType):
        source = dedent(inspect.getsource(value)).strip()
        # Default values and annotations are evaluated outside the function's own code.
        words = [*_names_in(value.__code__), *re.findall(r"\w+", source.partition(":\n")[0])]
        for used in words:
            if used in value.__globals__ and used not in seen and used != own_name:
                yield from _definitions(used, value.__globals__[used], seen)
        yield source
        if own_name.isidentifier() and name != own_name:
            yield f"{name} = {own_name}"
    elif type(value) in (bool, int, float, str):
        yield f"{name} = {value!r}"


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):  # a comprehension, or an inner function
            yield from _names_in(constant)
