"""How an option is declared, and what can be asked of the declarations."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache
from types import NoneType
from typing import Any, Self, get_args, get_origin

from ..errors import InputError


@dataclass(frozen=True)
class Option:
    """One option. Its `name` and `type` (bool, int, float, str or tuple) come from its field."""

    default: Any
    help: str
    group: str  # the heading under which `--help` lists it
    metavar: str | None = None
    choices: tuple[str, ...] | None = None
    check: Callable[[str, Any], None] | None = None  # given name and value; raises InputError
    name: str = ""
    type: Any = str

    @property
    def flag(self) -> str:
        """The option as it is typed on the command line."""
        return "--" + self.name.replace("_", "-")

    def validate(self, value: Any) -> None:
        """Raise an `InputError` unless `value` is allowed."""
        if value is None and self.default is None:
            return
        if self.choices and not (isinstance(value, str) and value in self.choices):
            allowed = ", ".join(map(repr, self.choices))
            raise InputError(f"{self.name} must be one of {allowed}, not {value!r}")
        if self.check:
            self.check(self.name, value)


def option(default: Any, help: str, group: str, **details: Any) -> Any:
    """A dataclass field that carries an `Option`; `details` are its metavar, choices or check."""
    return field(default=default, metadata={"option": Option(default, help, group, **details)})


@dataclass(frozen=True, kw_only=True)
class Options:
    """The base of a set of options. Making one checks every value."""

    def __post_init__(self) -> None:
        for name, declaration in declared(type(self)).items():
            declaration.validate(getattr(self, name))

    @classmethod
    def among(cls, values: Mapping[str, Any]) -> Self:
        """The options of this class that are among `values`, such as a function's `locals()`."""
        names = (entry.name for entry in fields(cls))
        return cls(**{name: values[name] for name in names if name in values})

    def changed(self) -> dict[str, Any]:
        """The options that are not at their defaults."""
        return {
            name: getattr(self, name)
            for name, declaration in declared(type(self)).items()
            if getattr(self, name) != declaration.default
        }


def declared(options: type) -> dict[str, Option]:
    """The options of a class by name, those that it inherits first."""
    return _declared(options)  # mypy would refuse a cache here, taking the type to be unhashable.


@cache
def _declared(options: type) -> dict[str, Option]:
    return {
        entry.name: replace(entry.metadata["option"], name=entry.name, type=_plain_type(entry.type))
        for entry in fields(options)
        if "option" in entry.metadata
    }


def _plain_type(annotation: Any) -> Any:
    """`int | None` is an int, `tuple[str, ...]` a tuple, and `Any` is typed as text."""
    if get_origin(annotation) is tuple:
        return tuple
    kinds = [kind for kind in get_args(annotation) or [annotation] if kind is not NoneType]
    return str if kinds[0] is Any else kinds[0]
