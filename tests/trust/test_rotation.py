import numpy as np
import pytest
from scipy import stats

from lscbm.simulated import simulated_market
from lscbm.trust.rotation import day_rotator


@pytest.mark.parametrize(("stocks", "days"), [(5, 200), (60, 20), (20, 20), (19, 20)])
def test_a_rotation_has_the_real_means_and_covariances_on_other_days(stocks, days):
    values = simulated_market(stocks, days, tails=3, rng=0).to_numpy() + 0.01
    values[:, 1] = values[:, 0]
    rotated = day_rotator(values)(np.random.default_rng(0))
    np.testing.assert_allclose(rotated.mean(axis=0), values.mean(axis=0))
    np.testing.assert_allclose(np.cov(rotated.T), np.cov(values.T), atol=1e-15)
    assert abs(np.corrcoef(rotated[:, 0], values[:, 0])[0, 1]) < 0.7


def test_a_crash_is_spread_over_all_days_alike():
    values = simulated_market(4, 100, rng=0).to_numpy().copy()
    values[0] -= 1
    draw, rng = day_rotator(values), np.random.default_rng(0)
    first_stock = np.array([draw(rng)[:, 0] for _ in range(400)])
    scores = (first_stock - values[:, 0].mean()) / values[:, 0].std()
    assert abs(stats.kurtosis(scores, axis=None)) < 0.2 < 50 < stats.kurtosis(values[:, 0])
    assert np.abs(scores.mean(axis=0)).max() < 0.2  # four standard errors
