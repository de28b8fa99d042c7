import numpy as np
import pytest

import lscbm


@pytest.fixture
def weights():
    rng = np.random.default_rng(0)
    returns = rng.normal(size=(50, 1)) * rng.normal(0, 1.5, 80) + rng.normal(size=(50, 80))
    return np.corrcoef(returns.T)


def test_rows_are_what_the_searches_give_on_their_own(weights):
    sigmas = [0.5, 0.99, 0.3, 0.7]
    table = lscbm.sigma_sweep(weights, sigmas)
    assert table.sigma.tolist() == sigmas and table.proved.all()
    for row in table.itertuples():
        assert row.members == lscbm.largest_module(weights, row.sigma).members
        assert row.heuristic == lscbm.max_balance_core(weights, row.sigma).size
        assert row.edges == (np.triu(np.abs(weights), 1) >= row.sigma).sum()


def test_without_time_sizes_still_grow_as_sigma_falls(weights):
    table = lscbm.sigma_sweep(weights, np.linspace(0.9, 0.1, 40), time_limit=0)
    assert table.optimum.is_monotonic_increasing and not table.proved.any()
    assert (table.heuristic <= table.optimum).all()


def test_a_bad_sigma_is_refused(weights):
    with pytest.raises(lscbm.InputError, match="sigma"):
        lscbm.sigma_sweep(weights, [0.5, 70])


def test_one_number_is_no_list_of_sigmas():
    with pytest.raises(lscbm.InputError, match="list of thresholds"):
        lscbm.sigma_sweep([[1]], 0.7)
