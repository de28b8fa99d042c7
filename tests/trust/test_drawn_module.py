import numpy as np
import pytest

from lscbm import largest_module, validated_network
from lscbm.options import StudyOptions
from lscbm.search.signed import signed_graph
from lscbm.simulated import simulated_market
from lscbm.trust import strong_edges as strong
from lscbm.trust.drawn_module import drawn_module


def unit_columns(values):
    values = values - values.mean(axis=0)
    return np.ascontiguousarray(values / np.linalg.norm(values, axis=0))


@pytest.mark.parametrize("stocks", [63, 64, 65, 128, 200])
def test_the_tiles_give_the_graph_of_the_full_matrix(stocks, monkeypatch):
    monkeypatch.setattr(strong, "TILE", 64)
    returns = simulated_market(stocks, 80, correlation=0.2, group=20, opposed=20, rng=stocks)
    found = strong.strong_edges(unit_columns(returns.to_numpy()), 0.3)
    expected = signed_graph(validated_network(returns), 0.3)
    assert expected.negative.any()
    np.testing.assert_array_equal(found.positive, expected.positive)
    np.testing.assert_array_equal(found.negative, expected.negative)


def test_a_pair_within_32_bit_rounding_of_sigma_falls_on_its_true_side():
    for seed in range(30):
        unit = unit_columns(simulated_market(2, 250, rng=seed).to_numpy())
        r = unit[:, 0] @ unit[:, 1]
        assert strong.strong_edges(unit, r - 1e-11).positive.any()
        assert not strong.strong_edges(unit, r + 1e-11).positive.any()


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize("estimator", ["pearson", "spearman"])
@pytest.mark.parametrize(
    ("sigma", "network", "min_faction"),
    [
        (0.5, {}, 0),
        (0.3, {"remove_market": True}, 0),
        (0.3, {"remove_market": True, "standardise": True}, 4),
        (0.1, {"remove_market": True}, 0),  # below the t-test's critical value
        (0.3, {"correction": "bonferroni"}, 0),
        (0.3, {"correction": "fdr", "alpha": 0.001}, 0),
        (0.6, {"correction": "fdr"}, 0),
    ],
)
def test_a_draw_has_the_module_of_the_public_functions(
    sigma, network, min_faction, estimator, gaps
):
    for seed in range(3):
        returns = simulated_market(40, 90, group=9, opposed=5, tails=4, rng=seed)
        values = returns.to_numpy().round(3)  # with ties
        if gaps:
            values[np.random.default_rng(seed).random(values.shape) < 0.05] = np.nan
        expected = largest_module(
            validated_network(values, estimator=estimator, **network),
            sigma,
            min_faction=min_faction,
        )
        options = StudyOptions(sigma=sigma, estimator=estimator, min_faction=min_faction, **network)
        assert drawn_module(values, options) == expected
        repeats = np.random.default_rng(seed).integers(1, 4, len(values))
        written_out = drawn_module(np.repeat(values, repeats, axis=0), options)
        assert drawn_module(values, options, repeats) == written_out


@pytest.mark.parametrize("gap", [0.0, np.nan])
@pytest.mark.parametrize("options", [{}, {"estimator": "spearman"}, {"remove_market": True}])
def test_stocks_that_are_constant_in_a_draw_have_no_edges(gap, options):
    values = simulated_market(30, 60, group=4, group_strength=0.95, rng=0).to_numpy().copy()
    values = np.hstack([np.full((60, 6), 0.1), values])
    values[0, -1] = gap
    members = drawn_module(values, StudyOptions(**options)).members
    assert len(members) == 4 and min(members) >= 6


def test_perfect_correlations_pass_a_sigma_of_one():
    values = np.random.default_rng(0).normal(size=(50, 1)) * [1, 3, -7, 0.1]
    assert drawn_module(values, StudyOptions(sigma=1)).factions == ((0, 1, 3), (2,))
