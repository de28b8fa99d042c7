"""Range checks for the numbers that users pass in."""

from numbers import Integral, Real

from ..errors import InputError


def check_fraction(name: str, value: float, *, zero: bool = False, one: bool = False) -> None:
    """Require a number between 0 and 1; `zero` and `one` say whether the ends are allowed."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not (is_number and (0 < value < 1 or (zero and value == 0) or (one and value == 1))):
        lowest = "at least 0" if zero else "above 0"
        highest = "at most 1" if one else "below 1"
        raise InputError(f"{name} must be a number {lowest} and {highest}, not {value!r}")


def check_count(name: str, value: int, *, least: int) -> None:
    """Require a whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or value < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")


def check_time_limit(seconds: float | None) -> None:
    """Require a number of seconds, or None for no limit."""
    if seconds is not None and not (isinstance(seconds, Real) and seconds >= 0):
        raise InputError(f"time_limit must be zero or more seconds, not {seconds!r}")
