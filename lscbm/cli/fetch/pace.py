"""How fast to ask, so that the service does not ban the user's whole network."""

import time
from typing import NamedTuple

# One user reports a ban after 43 quick requests, and none when resting after every 20.
REST_AFTER = 20
ANSWER_SECONDS = 1.5  # for estimates: users report 0.7 to 2.1 s a stock


class Pace(NamedTuple):
    """The seconds to `pause` before a request, and to `rest` after every `REST_AFTER` of them."""

    pause: float
    rest: float

    def wait_before(self, number: int) -> float:
        """The seconds to wait before the request with this number, counted from 0."""
        if number == 0:
            return 0
        return self.pause if number % REST_AFTER else max(self.pause, self.rest)

    def wait(self, number: int) -> None:
        time.sleep(self.wait_before(number))

    def seconds(self, requests: int, made: int = 0) -> float:
        """How long these requests should take, when `made` have gone before them."""
        return sum(self.wait_before(made + k) + ANSWER_SECONDS for k in range(requests))


PACES = {"cautious": Pace(1, 120), "steady": Pace(1, 0), "fast": Pace(0, 0)}
DEFAULT_PACE = "cautious"


def in_words(seconds: float) -> str:
    """A duration, no more exact than an estimate deserves.

    >>> in_words(20), in_words(600), in_words(40_000)
    ('under 2 minutes', 'about 10 minutes', 'about 11 hours')
    """
    if seconds < 120:
        return "under 2 minutes"
    if seconds < 2 * 3600:
        return f"about {seconds / 60:.0f} minutes"
    return f"about {seconds / 3600:.0f} hours"
