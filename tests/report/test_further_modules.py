import numpy as np
import pandas as pd
import pytest

from lscbm import markets, report
from lscbm.simulated import simulated_market


def returns_of(loadings, noise=0.3):
    """Simulated returns of stocks with these loadings on independent factors."""
    rng = np.random.default_rng(0)
    values = rng.normal(size=(200, len(loadings[0]))) @ np.transpose(loadings)
    values += noise * rng.normal(size=values.shape)
    days = pd.bdate_range("2024-01-02", periods=200)
    return pd.DataFrame(values / 100, days, [f"S{number:02}" for number in range(len(loadings))])


def test_the_map_and_the_factions_find_the_smaller_opposed_group(study_of, file_of):
    returns = returns_of([(1, 0)] * 6 + [(0, 1)] * 3 + [(0, -1)] * 2)
    study = study_of(prices=file_of(returns))
    found = report.map_market(study)
    assert [module.size for module in found.modules] == [6, 5] and found.complete
    assert found.correlations == pytest.approx(0.92 * np.eye(2), abs=0.15)
    opposed = report.two_factions(study)
    assert opposed.best.factions == (("S06", "S07", "S08"), ("S09", "S10"))
    across = returns.corr().iloc[6:9, 9:].to_numpy().mean()
    assert opposed.residual is None and opposed.correlation == pytest.approx(across, abs=1e-3)


def test_factions_behind_the_market_are_shown_with_their_plain_correlation(study_of, file_of):
    loadings = [(1, 0.5)] * 4 + [(1, -0.5)] * 3 + [(1, 0)] * 30
    opposed = report.two_factions(study_of(prices=file_of(returns_of(loadings))))
    assert not opposed.module.size and opposed.module.proved
    assert [len(side) for side in opposed.residual.factions] == [4, 3]
    assert opposed.correlation > 0.4  # no hedge at all


@pytest.mark.parametrize("market", [{"stocks": 5}, {"days": 20}])
def test_the_market_is_not_removed_where_that_would_invent_factions(study_of, file_of, market):
    returns = simulated_market(**market, correlation=0.8, rng=0)
    assert report.two_factions(study_of(prices=file_of(returns))).residual is None


def test_a_shipped_years_stored_map_is_free_of_split_artefacts(study_of):
    found = report.map_market(study_of(year=2014))
    assert found.adjusted and found.correlations is not None
    assert list(found.modules) == list(markets.load_map("china", 2014, adjusted=True)[0])
    assert list(found.modules) != list(markets.load_map("china", 2014)[0])


def test_at_another_sigma_a_shipped_years_map_starts_with_its_module(study_of):
    study = study_of(year=2015, sigma=0.65)
    found = report.map_market(study)
    assert found.modules[0].members == study.module.members
    assert found.correlations is None and not found.adjusted
