"""The report's parameters, checked, and converted back where papermill or YAML changed a type."""

import ast
import os
import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from ..errors import InputError
from ..options import ReportOptions, declared

OPTIONS = declared(ReportOptions)


def read_parameters(namespace: Mapping[str, Any]) -> ReportOptions:
    """The settings in a notebook's `globals()`. Papermill only warns of a misspelt one."""
    # Just before the running cell come the parameters, and then papermill's cell if there is one.
    earlier, latest = map(_names_set_by, ["", "", *namespace.get("In", [])[:-1]][-2:])
    names = set(OPTIONS)
    if names & (earlier | latest):
        names |= latest - {"PAPERMILL_INPUT_PATH", "PAPERMILL_OUTPUT_PATH"}
    return check_parameters({name: namespace.get(name) for name in sorted(names)})


def _names_set_by(cell: str) -> set[str]:
    """The variables that a cell sets, if it does nothing else."""
    try:
        lines = ast.parse(cell).body
    except SyntaxError:
        return set()
    names = [ast.unparse(line.targets[0]) for line in lines if isinstance(line, ast.Assign)]
    return set(names) if len(names) == len(lines) else set()


def check_parameters(given: Mapping[str, Any]) -> ReportOptions:
    """Settings from values as a command line, papermill or a YAML file delivers them."""
    for name in given:
        if name not in OPTIONS:
            near = get_close_matches(name.lower(), OPTIONS, n=1)
            hint = f"did you mean {near[0]!r}?" if near else f"there are {', '.join(OPTIONS)}"
            raise InputError(f"the report has no parameter {name!r}; {hint}")
    values = {name: _convert(name, value) for name, value in given.items() if _is_set(value)}
    settings = ReportOptions(**values)
    if settings.is_shipped:
        settings.check_shipped()
    return settings


def _is_set(value: Any) -> bool:
    return value is not None and not (isinstance(value, str) and value.lower() in ("none", "null"))


def _convert(name: str, value: Any) -> Any:
    kind = OPTIONS[name].type
    if kind is bool:  # `-p remove_market false` arrives as a text, which is true
        if (word := str(value).lower()) not in ("true", "yes", "1", "false", "no", "0"):
            raise InputError(f"{name} must be true or false, not {value!r}")
        return word in ("true", "yes", "1")
    if kind is tuple:
        items = value if isinstance(value, list | tuple) else [value]
        texts = [_text(name, item) for item in items]
        return tuple(re.findall(r"[^,\s]+", " ".join(texts)) if name == "exclude" else texts)
    if kind in (int, float):  # `-r` and YAML's 1e-3 give texts
        try:
            return kind(str(value))
        except ValueError:
            whole = "whole " * (kind is int)
            raise InputError(f"{name} must be a {whole}number, not {value!r}") from None
    return _text(name, value)


def _text(name: str, value: Any) -> str:
    # The prefixes 000, 002 and 2 all arrive as one digit, and 600.10 as 600.1.
    lossy = name == "exclude" and isinstance(value, int) and value < 10
    if lossy or isinstance(value, bool | float | list | dict):
        raise InputError(
            f"{name} arrived as {value!r}, which may not be what was typed (002 becomes 2); pass"
            f' it as text: `-r {name} VALUE` to papermill, or {name}: "VALUE" in YAML'
        )
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)
