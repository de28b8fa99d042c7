"""The ledger's claims, their rows and their verdicts."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum

REPRODUCED, DIFFERS, UNDECIDED = VERDICTS = ("reproduced", "differs", "not decidable")
ROBUST, NOT_ROBUST = ROBUSTNESS = ("robust", "not robust")
NOW, STORED, PARTLY = "computed now", "stored run", "partly stored"


class Topic(Enum):
    """The lines of the summary, in order. Each has its place in the paper and its claim."""

    METHOD = "Figures 2, 4", "The t-test and the algorithm work as described"
    RECOVERY = "Figures 5, 6", "It finds planted modules, in quadratic time"
    SIZES = "Theorems 1–3", "Modules in random graphs have the predicted size"
    TIES = "Theorems 1–3", "Ties for the largest module become certain"
    PROOFS = "Appendix", "The lemmas and formulas behind the theorems"
    SCALING = "Figure 7", "The algorithm's sizes grow as predicted"
    TABLE = "Table 2", "China's yearly networks and modules"
    REMARKS = "Section 4.2", "What the text says of that table"
    SWELLING = "Abstract", "The module swells in crises"
    ROTATION = "Figure 8", "Its members rotate from year to year"
    INDUSTRIES = "Table 3", "One industry dominates it"
    HEDGES = "Figure 8", "It holds no hedge"
    EXPLANATION = "Section 4.2", "Theorem 2 explains why"
    CURVES = "Figure 9", "Its share falls as σ rises"
    CORE = "Section 5", "In most years it is a real subsystem"


@dataclass(frozen=True)
class Row:
    """One comparison. `computed` says when it was made, and `data` from what."""

    case: str
    paper: str
    ours: str
    verdict: str
    computed: str
    data: str


@dataclass(frozen=True)
class Claim:
    """A statement at a `place` in the paper, with a row for each case that it covers."""

    topic: Topic
    place: str
    statement: str
    criterion: str
    rows: list[Row]
    note: str = ""


def verdict(confirmed: object, refuted: object = True) -> str:
    """A claim reproduces if `confirmed`. Otherwise it differs if `refuted`, or is not decidable."""
    return REPRODUCED if confirmed else DIFFERS if refuted else UNDECIDED


def agreeing(judged: str, count: int) -> str:
    """A verdict as it reads after a number: 1 differs, but 12 differ."""
    return "differ" if judged == DIFFERS and count != 1 else judged


def within(ours: float, paper: float, tolerance: float) -> bool:
    """Whether `ours` is within this fraction of `paper`. NaN never is."""
    return bool(abs(ours - paper) <= tolerance * abs(paper))


def when(fresh: Iterable[bool]) -> str:
    """Say whether all, some or none of a row's parts were computed in this run."""
    kinds = set(fresh)
    return PARTLY if len(kinds) > 1 else NOW if True in kinds else STORED


def listed(items: Iterable[object]) -> str:
    return ", ".join(map(str, items)) or "none"
