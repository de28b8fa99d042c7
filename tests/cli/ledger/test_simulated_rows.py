"""Each row on theory and method could have come out the other way: feed it rival data."""

import math
from dataclasses import replace

import numpy as np
import pytest

from lscbm import largest_module, random_signed_graph, theory
from lscbm.cli.ledger import formulas
from lscbm.cli.ledger.claims import DIFFERS, REPRODUCED, UNDECIDED
from lscbm.cli.ledger.runs import is_balanced_clique
from lscbm.cli.ledger.simulations import simulation_claims
from lscbm.cli.ledger.theorems import theorem_claims
from tests.cli.ledger.verdicts import rows_that_never_reach, verdicts

LAWS = ["1", "log(log(n))", "log(n)", "n ** 0.2", "sqrt(n)", "n / log(n)", "n"]


def rival(runs, **columns):
    """The evidence with these columns replaced by formulas, in every table that has them."""
    tables = dict(runs.tables)
    for column, formula in columns.items():
        for name, table in tables.items():
            if column in table:
                tables[name] = table.eval(f"{column} = {formula}", engine="python")
    return replace(runs, tables=tables)


def through(runs, law):
    """Exact sizes that start from the true one, and then grow by another law."""
    table = runs.tables["exact_sizes"]
    grown = table.eval(f"0 * n + {law}", engine="python")
    first = table.assign(grown=grown).groupby("regime").transform("first")
    sizes = grown * first["ceiling"] / first["grown"]
    table = table.assign(floor=sizes, ceiling=sizes)
    return replace(runs, tables=runs.tables | {"exact_sizes": table})


def all_claims(runs):
    return theorem_claims(runs) + simulation_claims(runs)


@pytest.mark.parametrize("law", LAWS)
def test_figure_7_passes_only_the_predicted_law(runs, law):
    predicted = {"general": "log(n)", "dense": "n", "negative": "1"}
    found = verdicts(simulation_claims(rival(runs, heuristic=f"3 * {law}")), "Figure 7")
    assert len(found) == 6
    for case, judged in found.items():
        assert judged == (REPRODUCED if law == predicted[case.split(",")[0]] else DIFFERS), case


@pytest.mark.parametrize("law", LAWS)
def test_theorem_2_passes_only_linear_growth(runs, law):
    found = verdicts(theorem_claims(rival(runs, optimum=f"0.6 * {law}")), "N log b / b")
    assert found == {"b = 2": REPRODUCED if law == "n" else DIFFERS}


@pytest.mark.parametrize("law", LAWS[:4])
def test_theorem_1_passes_no_other_law_nor_the_right_one_with_a_wrong_constant(runs, law):
    found = verdicts(theorem_claims(through(runs, law)), "asymptotically")
    assert set(found.values()) == {DIFFERS}


@pytest.mark.parametrize(
    ("case", "law", "expected"),
    [
        ("α = 1/√N", "1", REPRODUCED),
        ("α = 1/√N", "log(log(n))", DIFFERS),
        ("α = 1/√N", "n ** 0.2", DIFFERS),
        ("α = 1/log N", "1", UNDECIDED),
        ("α = 1/log N", "log(log(n))", UNDECIDED),
        ("α = 1/log N", "log(n) / log(log(n))", REPRODUCED),
        ("α = 1/log N", "log(n)", DIFFERS),
    ],
)
def test_theorem_3_passes_only_its_own_order(runs, case, law, expected):
    assert verdicts(theorem_claims(through(runs, law)), "at most of")[case] == expected


@pytest.mark.parametrize(
    ("words", "row", "columns", "expected"),
    [
        ("Theorem 1 There are", 0, {"largest_modules": "2"}, DIFFERS),  # the exact bound stands
        ("Theorem 3 There are", 0, {"no_tie": "0.2"}, DIFFERS),
        ("Theorem 4", 1, {"log10_variance": "-3"}, DIFFERS),  # small, but constant
        ("Theorem 4", -1, {"log10_mean": "-1"}, UNDECIDED),  # too few nodes to tell
        ("Figure 5", 1, {"cpu_seconds": "n / 1000"}, UNDECIDED),  # fast only by the early exit
        ("Figure 5", 1, {"cpu_seconds": "n / 400"}, DIFFERS),
        ("Figure 6", 1, {"cpu_seconds": "0.01"}, DIFFERS),
        ("O(N²)", 0, {"cpu_seconds": "n ** 2"}, REPRODUCED),
        ("O(N²)", 0, {"cpu_seconds": "n ** 2.5"}, DIFFERS),
    ],
)
def test_a_row_follows_its_table(runs, words, row, columns, expected):
    assert list(verdicts(all_claims(rival(runs, **columns)), words).values())[row] == expected


def test_every_row_can_be_reproduced_and_can_differ(runs):
    against = rival(
        runs,
        modules="modules * (trial % 2)",
        optimum="n ** 0.2",
        heuristic="n ** 0.2",
        ceiling="n ** 0.2",
        largest_modules="1",
        all_positive="trial % 2",
        log10_variance="0",
        no_module="0.5",
        ceiling_share="1 / b",
        recovered="trial > 0",
        cpu_seconds="n ** 3",
        passed="0.1",
        valid="index > 0",
    )
    favouring = rival(
        runs,
        modules="2 * modules",
        largest_modules="2",
        no_tie="0",
        log10_variance="-power",
        ceiling="7.9 * log(n) / log(log(n))",
    )
    ledgers = map(all_claims, (runs, against, favouring))
    assert rows_that_never_reach((REPRODUCED, DIFFERS), ledgers) == []


def test_theorem_4_differs_only_for_lopsided_chances_where_theorem_1_still_holds(runs):
    claims = theorem_claims(runs)
    found = verdicts(claims, "Theorem 4")
    assert [case for case in found if found[case] != REPRODUCED] == ["α = 0.01, β = 0.99, ε = 0.03"]
    assert verdicts(claims, "asymptotically")["α = 0.01, β = 0.99"] == REPRODUCED


def test_the_bracket_holds_the_optimum_of_simulated_graphs():
    bounds = formulas._size_bounds("general", 2)
    graphs = (random_signed_graph(100, 0.6, 0.3, seed) for seed in range(10))
    assert all(bounds["floor"] <= largest_module(g).size <= bounds["ceiling"] for g in graphs)
    assert math.exp(theory.log_expected_modules(100, bounds["ceiling"], 0.6, 0.3)) > 0.01


@pytest.mark.parametrize(
    ("edges", "expected"),
    [((1, 1, 1), True), ((1, -1, -1), True), ((1, 1, -1), False), ((1, 1, 0), False)],
)
def test_the_separate_check_knows_a_module(edges, expected):
    a, b, c = edges
    assert is_balanced_clique(np.array([[0, a, b], [a, 0, c], [b, c, 0]])) is expected
