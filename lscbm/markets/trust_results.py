"""Loading the stored answers to "is the module real?", as the objects that the tests return."""

from ..errors import InputError
from ..trust.bootstrap import Bootstrap
from ..trust.null import NullTest
from ..trust.persistence import Persistence
from ..trust.sensitivity import Sensitivity
from .stored import load_entry, load_network


def load_null_test(market: str, year: int, null: str = "market") -> NullTest:
    """`null_test` at sigma 0.7, against the "market" factor alone or "independent" stocks."""
    tests = load_entry(market, "nulls", year)
    if null not in tests:
        raise InputError(f"null must be {' or '.join(map(repr, tests))}, not {null!r}")
    return NullTest.from_dict(tests[null])


def load_bootstrap(market: str, year: int) -> Bootstrap:
    """`bootstrap_module` at sigma 0.7."""
    record = load_entry(market, "bootstrap", year)
    return Bootstrap.from_dict(record, stocks=load_network(market, year).labels)


def load_sensitivity(market: str, year: int) -> Sensitivity:
    """The size at sigma 0.7 under ranks, and without the five largest moves of the market."""
    return Sensitivity.from_dict(load_entry(market, "variations", year)["sensitivity"])


def load_persistence(market: str, year: int) -> Persistence:
    """`persistence` of the year's module in the next year, so not of a market's last year."""
    return Persistence.from_dict(load_entry(market, "persistence", year))
