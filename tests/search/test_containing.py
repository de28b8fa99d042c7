"""`containing=` against enumeration."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import lscbm
from tests.oracles import random_signs, satisfies_definition, smaller_faction


def enumerated(signs, given, min_faction=0, min_size=3):
    """All largest modules that hold the given nodes, by trying every subset."""
    others = [node for node in range(len(signs)) if node not in given]
    for extra in range(len(others), -1, -1):
        subsets = (tuple(sorted([*given, *more])) for more in combinations(others, extra))
        found = {
            nodes
            for nodes in subsets
            if len(nodes) >= min_size
            and satisfies_definition(signs, nodes)
            and smaller_faction(signs, nodes) >= min_faction
        }
        if found:
            return found
    return set()


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_the_module_and_its_ties_agree_with_enumeration(form, any_start):
    rng, answered = np.random.default_rng(0), 0
    for _ in range(250):
        signs = random_signs(rng, int(rng.integers(3, 10)))
        given = rng.choice(len(signs), rng.integers(1, 4), replace=False).tolist()
        options = {"min_faction": rng.choice([0, 0, 1, 2]), "min_size": rng.choice([1, 2, 3, 3])}
        expected = enumerated(signs, given, **options)
        module = lscbm.largest_module(form(signs), containing=given, **options)
        ties = lscbm.all_largest_modules(form(signs), containing=given, **options)
        assert module.proved and module.containing == tuple(given)
        assert module.members in (expected or {()})
        assert sorted(tie.members for tie in ties) == sorted(expected) and ties.complete
        assert set(ties.common) == set.intersection(*map(set, expected or [()]))
        answered += bool(expected)
    assert answered > 80


def test_a_search_that_is_cut_short_still_holds_the_node():
    network = lscbm.random_signed_graph(60, 0.7, 0.2, rng=0)
    proved = lscbm.largest_module(network, containing=[5, 9])
    hurried = lscbm.largest_module(network, containing=[5, 9], time_limit=0)
    assert not hurried.proved and {5, 9} <= set(hurried.members)
    assert lscbm.is_balanced_module(network, hurried.members)
    assert hurried.size <= proved.size <= hurried.upper_bound


def test_a_sweep_agrees_with_enumeration():
    rng = np.random.default_rng(1)
    weights = random_signs(rng, 10, 1.0, 0.1) * rng.uniform(0.3, 1, (10, 10))
    weights = np.triu(weights) + np.triu(weights).T
    sweep = lscbm.sigma_sweep(weights, [0.3, 0.5, 0.7, 0.9], containing=[2])
    for row in sweep.itertuples():
        signs = np.sign(weights) * (abs(weights) >= row.sigma)
        assert row.members in (enumerated(signs, [2]) or {()})
        assert row.edges == np.count_nonzero(signs) // 2 and row.heuristic <= row.optimum


@pytest.fixture
def prices():
    """Simulated: A to D move together, and so do E to G. G misses a day near the end."""
    rng = np.random.default_rng(0)
    returns = rng.normal(size=(121, 7)) + 3 * rng.normal(size=(121, 2))[:, [0] * 4 + [1] * 3]
    prices = pd.DataFrame(np.exp(returns.cumsum(axis=0) / 100), columns=list("ABCDEFG"))
    prices.loc[100, "G"] = np.nan
    return prices


def test_a_rolling_window_that_lost_the_stock_says_so(prices):
    with pytest.warns(lscbm.DataWarning) as caught:
        table = lscbm.rolling_modules(prices, window=60, step=60, containing="G")
    assert table["members"].tolist() == [("E", "F", "G"), ()]
    assert "'G' is not in the network, since it was dropped" in str(caught[-1].message)
    with pytest.raises(lscbm.InputError, match="no node 'XYZ'"):
        lscbm.rolling_modules(prices, window=60, containing=["XYZ"])


def test_an_unknown_or_dropped_code_is_named_with_the_reason(prices):
    with pytest.warns(lscbm.DataWarning):
        network = lscbm.validated_network(lscbm.log_returns(prices))
    with pytest.raises(lscbm.InputError, match="'G'.*dropped: missing prices .1 of 121 days"):
        lscbm.largest_module(network, containing=["A", "G"])
    with pytest.raises(lscbm.InputError, match="no node 'a'; did you mean 'A'"):
        lscbm.largest_module(network, containing="a")
    nothing = lscbm.largest_module(network, containing=["A", "E"])
    assert repr(nothing) == "No module exists at sigma 0.7 containing A, E"
