import numpy as np
import pytest
from lscbm.course.lesson01 import draw_market, draw_threshold
from matplotlib import rcParams
from matplotlib.collections import LineCollection, PathCollection
from scipy import stats
from scipy.spatial.distance import cdist

import lscbm
from lscbm import datasets
from lscbm.course import check, figures01, figures02
from lscbm.course.lessons.network_construction import solutions
from lscbm.currencies import currency_prices


@pytest.mark.parametrize("alpha", [0.05, 0.001])
def test_the_students_network_keeps_the_pairs_that_scipy_finds_significant(alpha):
    returns = solutions.daily_returns(datasets.load_prices("us20")).loc["2017"]
    p_values = returns.corr(lambda x, y: stats.pearsonr(x, y).pvalue) - np.eye(20)
    expected = returns.corr().where(p_values < alpha, 0)
    assert np.allclose(solutions.tested_network(returns, alpha), expected)


@pytest.mark.parametrize(("rho", "year"), [(0.15, 2013), (0.5, 2022), (0.95, 2024)])
def test_both_panels_draw_the_pairs_beyond_the_threshold(rho, year):
    r = np.triu(lscbm.log_returns(currency_prices(year)).corr(), k=1)
    plain, signed = draw_threshold(rho, year).axes
    for ax in (plain, signed):
        drawn = sum(len(lines.get_segments()) for lines in ax.findobj(LineCollection))
        assert drawn == np.sum(abs(r) > rho)
    assert f": {np.sum(abs(r) > rho)} edges" in plain.get_title(rcParams["axes.titlelocation"])
    assert f": {np.sum(r < -rho)} of them" in signed.get_title(rcParams["axes.titlelocation"])


def test_the_market_histograms_show_the_correlations_with_and_without_the_factor():
    rng, sectors = np.random.default_rng(0), np.arange(30) % 3
    returns = rng.normal(size=(500, 30)) + rng.normal(size=(500, 1))  # correlation 1/2
    axes = draw_market(returns, sectors).axes
    for ax, expected in zip(axes, (1 / 2, -1 / 29), strict=True):
        (outline,) = (patch for patch in ax.patches if patch.get_label() == "different sectors")
        left, counts = outline.get_xy()[1:160:2].T  # the top left corner of each of 80 bins
        assert counts.sum() == 300
        assert np.average(left + 1 / 80, weights=counts) == pytest.approx(expected, abs=0.04)
    assert "100% of pairs are positive" in axes[0].get_title(rcParams["axes.titlelocation"])


@pytest.mark.parametrize(
    ("exercise", "answer", "hint"),
    [
        ("1.1", lambda prices: np.corrcoef(prices.T), "correlates prices"),
        ("1.1", lambda prices: np.corrcoef(np.log(prices).T), "correlates prices"),
        ("1.1", lambda prices: np.corrcoef((prices[1:] / prices[:-1] - 1).T), "simple returns"),
        ("1.2", lambda r, alpha: 1000, "smallest"),
        ("1.3", lambda p, alpha: np.sum(np.sort(p) <= np.arange(1, 6) * alpha / 5), "largest k"),
        ("1.4", lambda x, y: x @ y / np.linalg.norm(x * y), "mean first"),
        ("1.5", lambda x, y: x.corr(y), "Rank first"),
        ("1.5", lambda x, y: x.rank().corr(y.rank()), "correct."),
        ("1.6", lambda x, y: (x.notna() & y.notna()).count(), "every day"),
        ("1.6", lambda x, y: (x.notna() & y.notna()).sum(), "correct."),
    ],
)
def test_a_likely_mistake_gets_its_own_hint(exercise, answer, hint, capsys):
    check(exercise, answer)
    assert hint in capsys.readouterr().out


@pytest.mark.parametrize(
    "draw",
    [
        lambda: figures01.draw_validated(lscbm.log_returns(currency_prices(2022)), 0.15),
        lambda: draw_threshold(0.15),
        lambda: figures02.draw_currency_module(0.2),
    ],
    ids=["validated", "threshold", "module"],
)
def test_no_edge_of_a_ring_runs_beneath_a_currency_that_it_does_not_join(draw):
    figure = draw()
    figure.draw_without_rendering()
    for ax in figure.axes:
        nodes = ax.transData.transform([text.get_position() for text in ax.texts])
        radius = np.sqrt(ax.findobj(PathCollection)[0].get_sizes()[0]) / 2 * figure.dpi / 72
        edges = [edge for lines in ax.findobj(LineCollection) for edge in lines.get_segments()]
        assert edges
        for edge in map(ax.transData.transform, edges):
            points = np.linspace(edge[:-1], edge[1:], 50).reshape(-1, 2)
            assert (cdist(nodes, points).min(axis=1) < radius).sum() == 2
