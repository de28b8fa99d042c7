from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from matplotlib import rcParams

import lscbm
from lscbm import datasets, markets
from lscbm.course import check, figures00
from lscbm.course.lessons.start_here.solutions import count_bets
from lscbm.course.released.lesson00 import EXAMPLE, draw_result, greedy
from lscbm.plots.style import png


def test_the_picture_holds_every_strong_pair_and_the_module_fills_its_corner():
    network = lscbm.random_signed_graph(40, 0.4, 0.2, rng=0)
    module = lscbm.largest_module(network)
    whole, ring = draw_result(network, module).axes
    dots = whole.images[0].get_array()
    assert dots.sum() == np.count_nonzero(network.weights) + network.n
    assert dots[: module.size, : module.size].all()
    assert whole.patches[0].get_width() == module.size
    assert {text.get_text() for text in ring.texts} == set(map(str, module.members))


def test_rows_may_come_as_a_set(capsys):
    check("0.3", lambda C, group, s: set(np.flatnonzero((abs(C[group]) >= s).all(0))) - set(group))
    assert "correct." in capsys.readouterr().out


def test_a_network_without_a_module_can_be_drawn():
    network = lscbm.as_network(np.eye(5))
    figure = draw_result(network, lscbm.largest_module(network))
    assert png(figure) and "0 stocks" in figure.axes[1].get_title(rcParams["axes.titlelocation"])


def returns_in_the_outer_loop(C, sigma):
    for i in range(len(C)):
        return sum(abs(np.array(C)[i, i + 1 :]) >= sigma)


def returns_in_the_inner_loop(C, sigma):
    for i, j in combinations(range(len(C)), 2):
        return int(abs(np.array(C)[i, j]) >= sigma)


@pytest.mark.parametrize(
    ("exercise", "answer", "hint"),
    [
        ("0.1", returns_in_the_outer_loop, "inside a loop"),
        ("0.1", returns_in_the_inner_loop, "inside a loop"),
        ("strong_pairs", returns_in_the_outer_loop, "inside a loop"),
        ("strong_pairs", returns_in_the_inner_loop, "inside a loop"),
        ("0.1", lambda C, sigma: np.triu(abs(C) >= 0.7, k=1).sum(), "fixed threshold"),
        ("0.1", lambda C, sigma: np.triu(sigma <= C, k=1).sum(), "negative"),
        ("0.1", lambda C, sigma: np.triu(abs(C) >= sigma, k=1).sum(), "correct."),
        ("0.2", lambda C, group: abs(C[np.ix_(group, group)]).min(), "correct."),
        ("0.3", lambda C, group, sigma: (abs(C[group]) >= sigma).all(0), "row numbers"),
        ("0.1", lambda C, sigma: (abs(C) >= sigma).sum() - len(C), "twice"),
        ("0.1", lambda C, sigma: (abs(C) >= sigma).sum() // 2, "diagonal"),
        ("0.2", lambda C, group: C[np.ix_(group, group)].min(), "absolute"),
        ("0.3", lambda C, group, sigma: np.where((abs(C[group]) >= sigma).all(0))[0], "already"),
    ],
)
def test_a_likely_mistake_gets_its_own_hint(exercise, answer, hint, capsys):
    check(exercise, answer)
    assert hint in capsys.readouterr().out


def test_the_opening_picture_names_real_modules_and_draws_each_of_their_pairs():
    network = markets.load_network("china", 2021)
    modules, _ = markets.load_map("china", 2021)
    axes = figures00.draw_opening().figure.axes
    for ax, module, industry in zip(axes, modules, ["steel", "cement", "copper"], strict=False):
        assert lscbm.is_balanced_module(network, module.members)
        names = markets.load_stocks("china", module.members)["name"]
        assert [text.get_text().replace("\n", " ") for text in ax.texts] == list(names)
        assert not set(names) & set(module.members)
        assert len(ax.lines) == len(list(combinations(module.members, 2)))
        assert ax.get_title("center").endswith(industry)


def test_the_simulated_pairs_have_the_correlations_in_their_titles():
    axes = figures00.draw_moving_together(np.random.default_rng(3)).axes
    measured = [np.corrcoef([line.get_ydata() for line in ax.lines])[0, 1] for ax in axes]
    assert measured == pytest.approx([0.9, 0, -0.9])


def test_bets_are_how_many_times_smaller_the_variance_of_equal_risks_is():
    returns = lscbm.log_returns(datasets.load_prices("us20").loc["2020"])
    portfolio = (returns / returns.std()).mean(axis=1)
    assert count_bets(returns.corr()) == pytest.approx(1 / portfolio.var())


def test_the_example_could_be_a_table_of_correlations():
    assert (EXAMPLE == EXAMPLE.T).all() and np.linalg.eigvalsh(EXAMPLE).min() > 0


@pytest.mark.parametrize(
    ("sigma", "edges", "filled"), [(0.55, 11, 5), (0.7000000000000001, 9, 4), (0.8, 3, 0)]
)
def test_the_explorer_fills_the_largest_module(sigma, edges, filled):
    [ax] = figures00.draw_example(sigma, mark_module=True).axes
    assert len(ax.lines) == edges
    assert sum(dot.get_facecolor().min() < 1 for dot in ax.collections) == filled


def test_greedy_ends_at_a_clique_that_cannot_grow():
    graph = nx.gnp_random_graph(25, 0.5, seed=0)
    cliques = set(map(frozenset, nx.find_cliques(graph)))
    strong, rng = nx.to_numpy_array(graph, dtype=bool), np.random.default_rng(0)
    assert all(frozenset(greedy(strong, rng.permutation(25))) in cliques for _ in range(20))
