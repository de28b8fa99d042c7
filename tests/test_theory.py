import itertools
import math
from decimal import Decimal, localcontext
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from lscbm import InputError, theory

CHANCES = [(0.6, 0.3), (0.2, 0.7), (0.4, 0.4), (0.5, 0.0), (1.0, 0.0)]


def every_graph(s, alpha, beta, n=5, negative_edges=None):
    """The chance and Z_s of each of the 3^10 signed graphs on five nodes, from Definition 1."""
    pairs = list(itertools.combinations(range(n), 2))
    signs = np.array(list(itertools.product([1, -1, 0], repeat=len(pairs))))
    chances = np.select([signs > 0, signs < 0], [alpha, beta], 1 - alpha - beta).prod(axis=1)
    edge = dict(zip(pairs, signs.T, strict=True))

    def is_module(nodes):
        triples = itertools.combinations(nodes, 3)
        tests = [edge[i, j] * edge[i, k] * edge[j, k] > 0 for i, j, k in triples]
        if negative_edges:
            negative = sum(edge[pair] < 0 for pair in itertools.combinations(nodes, 2))
            tests.append(negative == negative_edges)
        return np.all(tests, axis=0)

    return chances, sum(is_module(nodes) for nodes in itertools.combinations(range(n), s))


@pytest.mark.parametrize("s", [3, 4, 5])
@pytest.mark.parametrize(("alpha", "beta"), CHANCES)
def test_moments_match_a_sum_over_every_graph(s, alpha, beta):
    chances, counts = every_graph(s, alpha, beta)
    mean, square = chances @ counts, chances @ counts**2

    assert math.exp(theory.log_expected_modules(5, s, alpha, beta)) == pytest.approx(mean)
    assert theory.relative_variance(5, s, alpha, beta) == pytest.approx(
        square / mean**2 - 1, abs=1e-9
    )
    bound = theory.uniqueness_bound(5, s, alpha, beta)
    assert bound == pytest.approx(max(0, 2 * mean - square))
    assert bound <= chances[counts == 1].sum() + 1e-12


@pytest.mark.parametrize(
    ("n", "s"), [(200, 14), (10**7, 50), (10**12, 95), (10**31, 60), (10**400, 40)], ids=range(5)
)
def test_expectation_matches_rational_arithmetic_where_floats_overflow(n, s):
    alpha, beta = Fraction(3, 5), Fraction(3, 10)
    exact = math.comb(n, s) * sum(
        math.comb(s - 1, k) * alpha ** (math.comb(s, 2) - k * (s - k)) * beta ** (k * (s - k))
        for k in range(s)  # k nodes oppose the first
    )
    logarithm = math.log(exact.numerator) - math.log(exact.denominator)
    assert theory.log_expected_modules(n, s, 0.6, 0.3) == pytest.approx(logarithm, abs=1e-6)


def precise_moments(n, s, alpha, beta, factions):
    """E[Z] and E[Z^2] in decimals, for modules whose first faction has a size in `factions`."""
    alpha, beta = Decimal(str(alpha)), Decimal(str(beta))

    def chance(size, k):
        return alpha ** (math.comb(k, 2) + math.comb(size - k, 2)) * beta ** (k * (size - k))

    whole = {k: chance(s, k) for k in factions}
    one = sum(math.comb(s, k) * whole[k] for k in factions) / 2
    pairs = math.comb(n - s, s) * one**2
    for t in range(1, s + 1):
        both = sum(
            math.comb(t, j)
            * sum(math.comb(s - t, k - j) * whole[k] for k in factions if k >= j) ** 2
            / chance(t, j)
            for j in range(t + 1)
        )
        pairs += math.comb(s, t) * math.comb(n - s, s - t) * both / 2
    return math.comb(n, s) * one, math.comb(n, s) * pairs


@pytest.mark.parametrize("equal_factions", [False, True])
@pytest.mark.parametrize(
    ("power", "s", "alpha", "beta"),
    [
        (1, 4, 0.6, 0.3),
        (20, 38, 0.01, 0.99),
        (100, 44, 1e-9, 0.99),  # the variance is too large for a float
        (400, 20, 0.6, 0.3),  # so is n, and the variance is too small
        (50, 20, 0.5, 0.5),  # sets that share one edge are independent
        (40, 8, 1e-20, 1.0),  # the negative regime, whose beta has rounded to 1
    ],
)
def test_the_variance_matches_a_thousand_digits(power, s, alpha, beta, equal_factions):
    n, factions = 10**power, [s // 2] if equal_factions else range(s + 1)
    with localcontext(prec=1000):
        mean, square = precise_moments(n, s, alpha, beta, factions)
        variance = square / mean**2 - 1
    found = theory.log_relative_variance(n, s, alpha, beta, equal_factions=equal_factions)
    assert found == pytest.approx(float(variance.ln()), abs=1e-6)
    if not equal_factions:
        assert theory.relative_variance(n, s, alpha, beta) == pytest.approx(float(variance))
        bound = float(max(0, 2 * mean - square))
        assert theory.uniqueness_bound(n, s, alpha, beta) == pytest.approx(bound, rel=1e-6, abs=0)


def test_the_variance_for_equal_factions_matches_a_sum_over_every_graph():
    chances, counts = every_graph(4, 0.2, 0.7, negative_edges=4)
    variance = chances @ counts**2 / (chances @ counts) ** 2 - 1
    found = theory.log_relative_variance(5, 4, 0.2, 0.7, equal_factions=True)
    assert found == pytest.approx(math.log(variance))


@pytest.mark.parametrize(("alpha", "beta"), [(0.01, 0.99), (1e-4, 0.5), (0.01, 0.02)])
def test_equal_factions_obey_the_bound_that_the_appendix_derives(alpha, beta):
    n, epsilon = 10**60, 0.1
    s = 2 * int((1 - epsilon) * math.log(n) / theory.decay_rate(alpha, beta) / 2)
    ratio = s**2 * n**-epsilon
    found = theory.log_relative_variance(n, s, alpha, beta, equal_factions=True)
    assert found < math.log(ratio**2 / (1 - ratio))


@pytest.mark.parametrize(("regime", "power"), [("negative", 300), ("slowly_negative", 400)])
def test_sizes_stay_near_four_times_theorem_3s_at_any_n(regime, power):
    size = theory.first_moment_size(10**power, *theory.edge_chances(regime, 10**power))
    assert 3.9 < size / theory.predicted_size(regime, 10**power) < 4.6


@pytest.mark.parametrize(("alpha", "beta"), CHANCES[:4])
def test_lambda_is_the_rate_at_which_the_chance_of_a_module_decays(alpha, beta):
    rate = -theory.log_expected_modules(5000, 5000, alpha, beta) / 5000**2
    assert theory.decay_rate(alpha, beta) == pytest.approx(rate, rel=1e-3)


@pytest.mark.parametrize("n", [1, 2, 10, 150])
@pytest.mark.parametrize(("alpha", "beta"), CHANCES)
def test_first_moment_size_is_the_last_size_expected_at_least_once(n, alpha, beta):
    logs = [theory.log_expected_modules(n, s, alpha, beta) for s in range(1, n + 1)]
    assert (
        theory.first_moment_size(n, alpha, beta) == np.flatnonzero(np.round(logs, 9) >= 0)[-1] + 1
    )


def test_predictions_are_the_papers():
    assert theory.predicted_size("general", 200) == pytest.approx(2 * math.log(200, 1 / 0.6))
    assert theory.predicted_size("dense", 1000) == pytest.approx(500 * math.log(2))
    assert [theory.predicted_size("negative", n) for n in (10, 6000)] == pytest.approx([2, 2])


@pytest.mark.parametrize("b", [1.2, 2])
def test_dense_share_matches_leaf_removal_on_a_large_sparse_graph(b):
    graph, taken = nx.fast_gnp_random_graph(20_000, b / 20_000, seed=0), 0
    while leaves := [node for node, degree in graph.degree if degree <= 1]:
        for leaf in leaves:  # some largest independent set holds any given leaf
            if leaf in graph:
                graph.remove_nodes_from([leaf, *graph[leaf]])
                taken += 1
    assert theory.dense_share(b) == pytest.approx(taken / 20_000, abs=0.006)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: theory.edge_chances("sparse", 10), "regime must be one of"),
        (lambda: theory.edge_chances("dense", 2), "n must be"),
        (lambda: theory.decay_rate(0, 0.3), "alpha must be"),
        (lambda: theory.log_expected_modules(10, 3, 0.8, 0.3), "alpha \\+ beta"),
        (lambda: theory.relative_variance(3, 4, 0.6, 0.3), "n must be"),
        (lambda: theory.predicted_size("dense", 10**400), "a float can hold"),
        (lambda: theory.log_expected_modules(10**20, 10**19, 1, 0), "too large to sum"),
        (lambda: theory.log_relative_variance(9, 5, 0.1, 0.9, equal_factions=True), "even s"),
        (lambda: theory.dense_share(3), "at most e"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
