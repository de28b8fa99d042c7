import numpy as np
import pandas as pd
import pytest

import lscbm
from lscbm.course import check
from lscbm.course.lessons.appendix_proofs import figures as figures_appendix
from lscbm.course.lessons.random_graph_theorems import figures as figures03
from lscbm.course.released import lesson03 as released
from lscbm.experiments import stored
from lscbm.plots.style import png


@pytest.mark.parametrize("digits", [1.0, 9.0])
@pytest.mark.parametrize("alpha", [0.05, 0.8])
@pytest.mark.parametrize("beta", [0.05, 0.95])
def test_the_released_explorer_labels_where_its_curve_crosses_zero(digits, alpha, beta):
    figure = released.draw_expected_counts(digits, alpha, beta)
    exact = figure.axes[0].lines[-1]
    sizes, logs = exact.get_data()
    assert exact.get_label().endswith(f"= {sizes[logs >= 0].max()}")
    assert ("capped" in figure.axes[0].get_title(loc="left") + figure.axes[0].get_title()) == (
        alpha + beta > 1
    )
    assert png(figure).startswith(b"\x89PNG")


@pytest.mark.parametrize("n", [20, 10**9])
@pytest.mark.parametrize("alpha", [0.05, 0.9])
@pytest.mark.parametrize("share", [0.05, 1.0])
def test_every_corner_of_the_explorer_draws_the_beta_that_it_names(n, alpha, share):
    ax = released.draw_race_by_share(n, alpha, share).axes[0]
    beta = float((ax.get_title(loc="left") + ax.get_title()).rpartition("β = ")[2])
    _, curve, threshold, _ = ax.lines
    sizes, logs = curve.get_data()
    assert beta == pytest.approx(share * (1 - alpha))
    triangles = n * (n - 1) * (n - 2) / 6 * (alpha**3 + 3 * alpha * beta**2)
    assert sizes[0] == 3
    assert 10 ** logs[0] == pytest.approx(triangles, rel=1e-4)
    # In the sparsest corner pairs are expected, and no triangle is.
    assert threshold.get_xdata()[0] == sizes[logs >= 0].max(initial=2)


def test_a_greedy_rule_that_keeps_nobody_is_told_why(capsys):
    check("3.3", lambda enemies: [])
    assert "already kept" in capsys.readouterr().out


def test_growth_is_drawn_as_the_mean_and_the_range():
    results = pd.DataFrame({"n": [20, 20, 20, 60], "size": [5, 5, 8, 9]})
    means, _, (bars,) = released.draw_growth(results, "general").axes[0].containers[0]
    assert means.get_xydata().tolist() == [[20, 6], [60, 9]]
    assert bars.get_segments()[0][:, 1].tolist() == [5, 8]


def test_stored_counts_scatter_round_their_expected_number():
    *dots, _ = figures03.draw_counts(stored("variance")).axes[0].lines
    assert [np.mean(line.get_ydata()) for line in dots] == pytest.approx([1] * 4, abs=0.04)


def test_strong_edges_are_counted_once_and_by_sign():
    returns = pd.DataFrame(np.random.default_rng(0).normal(size=(8, 12)))
    pairs = returns.corr().to_numpy()[np.triu_indices(12, k=1)]
    network = lscbm.validated_network(returns, alpha=0.9)
    counts = (pairs >= 0.4).sum(), (pairs <= -0.4).sum()
    assert released.count_strong_edges(network, 0.4) == counts


def test_the_appendix_draws_each_regimes_share_of_ties():
    optima = stored("optima")
    shares = figures_appendix.draw_ties(optima).axes[3].containers[0][0].get_xydata()
    last = optima.query("regime == 'slowly_negative' and n == 200")["largest_modules"]
    assert shares[-1].tolist() == pytest.approx([200, (last > 1).mean()])


def test_six_panels_of_ratios_each_average_one():
    axes = figures03.draw_ratios(stored("scaling")).axes
    assert [ax.containers[0][0].get_ydata().mean() for ax in axes] == pytest.approx([1] * 6)


def test_raw_sizes_are_the_tables_means_with_error_bars():
    scaling, optima = stored("scaling"), stored("optima")
    optimum, heuristic = figures03.draw_sizes(scaling, optima).axes[1].containers
    for drawn, table, column in [(optimum, optima, "optimum"), (heuristic, scaling, "heuristic")]:
        mean = table.query("regime == 'dense' and n == 200")[column].mean()
        assert drawn[0].get_xydata()[-1].tolist() == pytest.approx([200, mean])
        assert drawn.has_yerr
