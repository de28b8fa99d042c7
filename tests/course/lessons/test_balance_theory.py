from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from lscbm.course.lesson02 import draw_currency_module, draw_graphs, draw_units
from matplotlib import rcParams
from matplotlib.collections import PathCollection

import lscbm
from lscbm.course import check, figures02
from lscbm.course.lessons.balance_theory.solutions import is_module
from lscbm.currencies import currency_prices


def test_the_currency_module_of_2022_is_the_largest_clique_that_networkx_finds():
    returns = lscbm.log_returns(currency_prices(2022))
    clique, size = nx.max_weight_clique(nx.Graph(returns.corr().abs() >= 0.4), weight=None)
    module = lscbm.largest_module(lscbm.validated_network(returns), 0.4)
    assert set(module.members) == set(clique) and size == 10
    assert module.factions[1] == ("CZK", "HUF", "PLN", "SEK")


@pytest.mark.filterwarnings("error::lscbm.DataWarning")
@pytest.mark.parametrize(
    ("sigma", "year", "against", "title"),
    [
        (0.4, 2022, None, "factions of 6 and 4"),
        (0.4, 2022, "the basket", "factions of 6 and 4"),
        (0.4, 2022, "JPY", "one faction"),
        (1, 2022, "EUR", "no module"),
    ],
)
def test_the_explorer_says_what_it_found(sigma, year, against, title):
    assert title in draw_currency_module(sigma, year, against).axes[0].get_title(
        rcParams["axes.titlelocation"]
    )


@pytest.mark.parametrize(
    ("sigma", "unit", "sizes"), [(0.3, None, [8, 9]), (0.4, None, [6, 4]), (0.4, "JPY", [29, 0])]
)
def test_the_explorer_marks_the_factions_that_its_title_counts(sigma, unit, sizes):
    figure = draw_currency_module(sigma, 2022, unit)
    [ax] = figure.axes
    first, second, _ = (nodes.get_offsets().tolist() for nodes in ax.findobj(PathCollection))
    assert [len(first), len(second)] == sizes
    assert " and ".join(str(size) for size in sizes if size) in ax.get_title(
        rcParams["axes.titlelocation"]
    )
    assert [list(text.get_position()) for text in ax.texts if text.get_text() == "USD"][0] in first
    assert figure.get_figheight() <= 4.8


def test_the_students_test_of_a_module_agrees_with_the_package():
    network = lscbm.validated_network(lscbm.log_returns(currency_prices(2022)))
    C = pd.DataFrame(network.weights, network.labels, network.labels)
    rng = np.random.default_rng(0)
    groups = [list(rng.choice(C.columns, rng.integers(3, 5), replace=False)) for _ in range(300)]
    verdicts = [is_module(C, group, 0.1) for group in groups]
    assert verdicts == [lscbm.is_balanced_module(network, group, 0.1) for group in groups]
    assert 0 < sum(verdicts) < len(groups)


def unbounded_share(x, y):
    """Return the share w of x, between 0 and 1, that gives the mixture the least variance."""
    return -np.polyfit(x - y, y, 1)[0]


def test_sorting_into_factions_leaves_only_negative_edges_across_the_middle():
    sides = np.array([1, -1, -1, 1, 1])
    tidy = figures02.draw_sorted_into_factions(np.outer(sides, sides)).axes[1]
    assert [np.sign(text.get_position()[0]) for text in tidy.texts] == list(-sides)


def test_the_table_without_the_market_is_that_of_the_regression_residuals():
    rng = np.random.default_rng(0)
    stocks = pd.DataFrame(rng.normal(size=(80, 6)) + rng.normal(size=(80, 1)))
    market = stocks.mean(axis=1)
    residuals = stocks.apply(lambda r: r - np.polyval(np.polyfit(market, r, 1), market))
    axes = figures02.draw_market_removed(stocks, shown=3).axes
    for ax, table in zip(axes, [stocks, residuals], strict=True):
        assert np.allclose(ax.images[0].get_array(), table.corr().iloc[:3, :3])


def test_only_a_balanced_graph_is_drawn_with_factions():
    enemies = np.eye(3) - 1
    axes = draw_graphs({"enemies": enemies, "friends": -enemies}).axes
    white = [
        sum(len(nodes.get_offsets()) for nodes in ax.collections if is_white(nodes)) for ax in axes
    ]
    assert white == [3, 0]


def is_white(nodes):
    return np.array_equal(nodes.get_facecolor(), [[1, 1, 1, 1]])


def test_the_angle_drawn_at_a_unit_is_the_correlation_measured_in_it():
    for seed in range(5):
        a, b, unit = map(pd.Series, np.random.default_rng(seed).normal(size=(3, 6)))
        left, corner, right = draw_units(a, b, {"unit": unit}).axes[0].lines[0].get_xydata()
        u, v = left - corner, right - corner
        cosine = u @ v / np.linalg.norm(u) / np.linalg.norm(v)
        assert cosine == pytest.approx(np.corrcoef(a - unit, b - unit)[0, 1])


def test_the_chance_of_balance_is_what_counting_every_signing_gives(capsys):
    def by_counting(n):
        if n > 5:
            return by_counting(n - 1) * 2 / 2 ** (n - 1)  # a newcomer has two ways to fit in
        graphs = np.zeros((2 ** (n * (n - 1) // 2), n, n))
        graphs[:, *np.triu_indices(n, k=1)] = list(product((1, -1), repeat=n * (n - 1) // 2))
        return np.mean([lscbm.is_balanced_module(g + g.T, range(n)) for g in graphs])

    check("2.3", by_counting)
    assert "correct." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("exercise", "answer", "verdict"),
    [
        ("2.1", lambda S: np.sum(S[:, :, None] * S[:, None, :] * S < 0), "six orders"),
        ("2.2", np.eye(3) - 1, "unbalanced triangle"),
        ("2.2", -nx.to_numpy_array(nx.cycle_graph(4)), "put [0, 2] on one side"),
        ("2.2", -nx.to_numpy_array(nx.cycle_graph(5)), "correct."),
        ("2.3", lambda n: 2**n / 2 ** (n * (n - 1) // 2), "Swapping"),
        ("2.4", lambda a, b: np.cos(np.arccos(a) - np.arccos(b)), "highest"),
        ("2.4", lambda a, b: np.cos(np.arccos(a) + np.arccos(b)), "correct."),
        ("2.5", lambda x, y: y.var() / (x.var() + y.var()), "uncorrelated"),
        ("2.5", lambda x, y: -np.polyfit(x - y, y, 1)[0], "correct."),
        ("2.5", lambda x, y: np.var(np.polyval(np.polyfit(x - y, y, 1), x - y) - y), "lowest var"),
        ("safest_share", unbounded_share, "between 0 and 1"),
        ("2.5", unbounded_share, "between 0 and 1"),
        ("2.6", lambda S: np.flatnonzero(S[0] == 1), "Node 0 belongs"),
        ("2.6", lambda S: np.flatnonzero(S[0] >= 0), "correct."),
    ],
)
def test_other_right_answers_pass_and_likely_mistakes_get_their_own_hint(
    exercise, answer, verdict, capsys
):
    check(exercise, answer)
    assert verdict in capsys.readouterr().out
