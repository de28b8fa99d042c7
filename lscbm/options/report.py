"""The options that only the report has."""

from dataclasses import dataclass
from functools import partial

from .._support.arguments import check_count, check_time_limit
from ..errors import InputError
from .declare import option
from .study import StudyOptions

REPORT = "report"
SHORTEST_WINDOW = 5
STEPS_IN_A_WINDOW = 6
STORED_WINDOW, STORED_STEP, STORED_SIGMA = 120, 20, 0.7  # of the shipped rolling series
# What a shipped year, which is a finished network with stored results, can still be asked.
WITHOUT_PRICES = {"year", "stocks", "encoding", "out", "draws", "every", "window", "step"}
WITHOUT_PRICES |= {"sigma", "min_faction", "containing", "method", "time_limit", "total_time_limit"}


@dataclass(frozen=True, kw_only=True)
class ReportOptions(StudyOptions):
    """The parameters of notebooks/report.ipynb."""

    prices: tuple[str, ...] = option(
        (), "files, folders or zips of prices or returns", REPORT, metavar="PRICES"
    )
    year: int | None = option(
        None, "without prices: a year of the Chinese market (default: 2024)", REPORT, metavar="Y"
    )
    stocks: str | None = option(None, "a table of code, name and industry", REPORT, metavar="FILE")
    draws: int = option(
        199,
        "simulated markets, and resamples, to test whether the module is real; 0 turns this off",
        REPORT,
        metavar="N",
        check=partial(check_count, least=0),
    )
    every: str | None = option(
        None,
        "add module size and turnover by calendar period",
        REPORT,
        choices=("year", "half", "quarter"),
    )
    window: int | None = option(
        None,
        "add module size in a moving window of this many returns, such as 120",
        REPORT,
        metavar="RETURNS",
        check=partial(check_count, least=SHORTEST_WINDOW),
    )
    step: int | None = option(
        None,
        "how far the window moves each time (default: a sixth of its length)",
        REPORT,
        metavar="RETURNS",
        check=partial(check_count, least=1),
    )
    total_time_limit: float | None = option(
        None,
        "seconds for the whole report; time_limit is for each of its parts",
        REPORT,
        metavar="SECONDS",
        check=lambda _, seconds: check_time_limit(seconds),
    )
    out: str | None = option(None, "the folder to write into", REPORT, metavar="DIR")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.step and not self.window:
            raise InputError("step moves a window; give window (--window) too")
        if self.year is not None and not self.is_shipped:
            raise InputError(
                "year chooses a shipped year of the Chinese market; with a price file or an"
                f" example, use start and end (--start {self.year} --end {self.year})"
            )

    @property
    def is_shipped(self) -> bool:
        """Whether the report is on a year of the Chinese market that ships with the package."""
        return not (self.prices or self.example)

    @property
    def window_step(self) -> int:
        """The `step`, or its default for this `window`."""
        return self.step or max(1, (self.window or 0) // STEPS_IN_A_WINDOW)

    def check_shipped(self) -> None:
        """Refuse what a shipped year cannot do."""
        changed = self.changed()
        needs = [name for name in changed if name not in WITHOUT_PRICES]
        if self.every in ("half", "quarter"):
            needs.append(f"every {self.every}")
        if changed.get("draws"):
            needs.append("a number of draws other than 0")
        if needs:
            raise InputError(f"{needs[0]} needs a price file: a shipped year is a finished network")
        asked = (self.window, self.window_step, self.sigma, self.min_faction, self.containing)
        if self.window and asked != (STORED_WINDOW, STORED_STEP, STORED_SIGMA, 0, ()):
            raise InputError(
                f"this window needs a price file: the shipped one has {STORED_WINDOW} returns and"
                f" a step of {STORED_STEP}, at sigma {STORED_SIGMA} without min_faction or"
                " containing"
            )
