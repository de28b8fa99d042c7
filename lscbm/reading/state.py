"""What the steps of one reading share: the user's options and the record of what was done."""

import warnings
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum

from .._support.words import first_few
from ..errors import DataWarning, InputError
from ..options.reading import SEPARATOR_NAMES, ReadingOptions


class NotPrices(InputError):
    """The file is sound but holds something else, so a folder can do without it."""


class FailedDownload(InputError):
    """The file is empty, or holds what a server sends in place of a table."""


class Level(IntEnum):
    """How much attention a note needs."""

    NOTE = 0
    REPAIR = 1  # a `DataWarning` in Python, where notes do not show by themselves
    CAUTION = 2  # also prominent in `find` and `report`, as it bears on what the answer means


@dataclass
class Reading:
    """The options of a reading, and its notes so far."""

    options: ReadingOptions = field(default_factory=ReadingOptions)
    # (sentence, level) -> the files or stocks that it is about
    events: dict[tuple[str, Level], list[str]] = field(default_factory=lambda: defaultdict(list))
    dropped: dict[str, str] = field(default_factory=dict)  # code -> why it was left out

    @property
    def separator(self) -> str | None:
        """The character that the option `separator` names."""
        given = self.options.separator
        return given and SEPARATOR_NAMES.get(given, given)

    def note(self, sentence: str, about: Iterable[str], level: Level = Level.NOTE) -> None:
        """Record what was done, once however many files or stocks it was done to."""
        if about := list(about):
            self.events[sentence, level] += about

    def notes(self, least: Level = Level.NOTE) -> list[str]:
        """Each note of this level or above, as a sentence."""
        return [
            f"{text}: {first_few(about)}."
            for (text, level), about in self.events.items()
            if level >= least
        ]


def warn_of(notes: Iterable[str]) -> None:
    """Warn the caller of the public function that calls this."""
    for note in notes:
        warnings.warn(note, DataWarning, stacklevel=3)


def option(name: str) -> str:
    """An option as both kinds of user type it."""
    return f"{name}= (--{name.replace('_', '-')})"
