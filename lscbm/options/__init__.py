"""Every option of a study, declared once with its default, its check and its help text.

A public function gathers its keywords into a `NetworkOptions` or a `SearchOptions`, and everything
behind it passes that one value on. `StudyOptions` joins those two with `ReadingOptions`, and
`ReportOptions` extends it. The flags of `find` and `report` and the report's parameters derive from
these classes, and a test holds the public functions' keywords to them.
"""

from .declare import Option, declared
from .network import NetworkOptions
from .reading import ReadingOptions
from .report import ReportOptions
from .search import SearchOptions
from .study import StudyOptions, check_options

__all__ = [
    "NetworkOptions",
    "Option",
    "ReadingOptions",
    "ReportOptions",
    "SearchOptions",
    "StudyOptions",
    "check_options",
    "declared",
]
