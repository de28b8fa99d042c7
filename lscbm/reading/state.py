"""What the steps of one reading share: the user's options and the record of what was done."""

import warnings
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
    REPAIR = 1  # It is a `DataWarning` in Python, where notes do not show by themselves.
    CAUTION = 2  # It bears on what the answer means, so `find` and `report` make it prominent too.


@dataclass
class Reading:
    """One reading of some files: the user's options, and the record of what has been done."""

    options: ReadingOptions = field(default_factory=ReadingOptions)
    # A sentence, its level and the option that overrules it, with the files or stocks concerned.
    events: dict[tuple[str, Level, str], list[str]] = field(default_factory=dict)
    dropped: dict[str, str] = field(default_factory=dict)  # The reason for each code left out.
    filled: list[str] = field(default_factory=list)  # The codes whose filled values were blanked.

    @property
    def separator(self) -> str | None:
        """The character that the option `separator` names."""
        given = self.options.separator
        return given and SEPARATOR_NAMES.get(given, given)

    def note(self, sentence: str, about: Iterable[str], level: Level = Level.NOTE) -> None:
        """Record a remark, or a step to which there is no alternative, once for all it is about."""
        if about := list(about):
            self.events.setdefault((sentence, level, ""), []).extend(about)

    def guess(
        self, name: str, sentence: str, about: Iterable[str], level: Level = Level.NOTE
    ) -> bool:
        """Record a guess that the option `name` overrules, and say whether to act on it.

        Every guess that drops or changes data goes through here, so that its note names the
        option, and so that an option such as `keep_dates` always stops it.
        """
        given = getattr(self.options, name)
        if given is True or not (about := list(about)):
            return False
        self.events.setdefault((sentence, level, "" if given else name), []).extend(about)
        return True

    def notes(self, least: Level = Level.NOTE) -> list[str]:
        """Each note of this level or above, in full sentences."""
        return [
            f"{text}: {first_few(dict.fromkeys(about))}.{_way_out(name)}"
            for (text, level, name), about in self.events.items()
            if level >= least
        ]


def _way_out(name: str) -> str:
    purpose = "turn this off" if name.startswith("keep_") else "choose otherwise"
    return name and f" To {purpose}, give {option(name)}."


def warn_of(notes: Iterable[str]) -> None:
    """Warn the caller of the public function that calls this."""
    for note in notes:
        warnings.warn(note, DataWarning, stacklevel=3)


def option(name: str) -> str:
    """An option as it is typed in Python and on the command line."""
    return f"{name}= (--{name.replace('_', '-')})"
