"""The thresholds and phrases that the verdicts and the figures share."""

from collections.abc import Iterable

from .._support.words import counted

LEVEL = 0.05  # the p-value up to which a verdict says that there is evidence
FEWEST_DRAWS = round(1 / LEVEL) - 1  # with fewer, no p-value is that small
CORE_SHARE = 0.9  # of the resamples, that a member must be in to belong to the module's core


def time_notes(timed_out: int, made: int, requested: int, noun: str, treatment: str) -> list[str]:
    """Sentences on the searches that timed out, and on the draws for which no time was left."""
    notes = []
    if timed_out:
        notes.append(f"The search timed out in {counted(timed_out, noun)}, {treatment}.")
    if made < requested:
        notes.append(f"The time allowed {made:,} of the {counted(requested, noun)}.")
    return notes


def span(sizes: Iterable[int]) -> str:
    """Such as "4 to 6", or "4" if all are equal."""
    low, high = min(sizes := list(sizes)), max(sizes)
    return f"{low:,}" if low == high else f"{low:,} to {high:,}"


def size_in_words(size: int, bound: int) -> str:
    """A size, or the range that it lies in if the search ran out of time."""
    return f"{size:,}" if bound <= size else f"between {size:,} and {bound:,}"
