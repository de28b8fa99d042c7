"""Each check of robustness could have come out the other way."""

import pytest

from lscbm.cli.ledger.claims import NOT_ROBUST, ROBUST
from lscbm.cli.ledger.robustness import VARIATIONS, robustness_claims
from tests.cli.ledger.verdicts import verdicts

# A value of each column for which the finding holds, and one for which it does not.
COLUMNS = {
    "kept": (0, 1),
    "intact": (0, 1),
    "industry_share": (0.9, 0.14),
    "negative_edges": (0, 1),
    "swept_negative_edges": (0, 1),
    "opposed_size": (0, 10),
    "smaller_faction": (0, 2),
    "p_value": (0.005, 0.5),
    "regulars": (1, 0.1),
}


def with_sizes(table, sizes):
    return table.assign(**dict.fromkeys([*VARIATIONS, "size"], sizes))


@pytest.mark.parametrize(
    ("side", "sizes", "expected"),
    [
        (0, lambda table: table["volatility"] * 100, ROBUST),
        (1, lambda table: 1 / table["volatility"], NOT_ROBUST),
        (1, 20, NOT_ROBUST),
    ],
)
def test_every_row_follows_its_evidence(evidence, side, sizes, expected):
    values = {column: pair[side] for column, pair in COLUMNS.items()}
    tables = {name: with_sizes(table, sizes).assign(**values) for name, table in evidence.items()}
    assert {row.verdict for claim in robustness_claims(tables) for row in claim.rows} == {expected}


def test_one_year_with_a_hedge_is_enough(evidence):
    years = evidence["china"].copy()
    years.loc[2020, "negative_edges"] = 1
    case = "any pair of stocks, at σ = 0.7"
    assert verdicts(robustness_claims(evidence), "no hedge")[case] == ROBUST
    assert verdicts(robustness_claims(evidence | {"china": years}), "no hedge")[case] == NOT_ROBUST
