import networkx as nx
import numpy as np
import pytest

import lscbm
from lscbm.course import check
from lscbm.course.exercises import judge
from lscbm.course.lessons.exact_search.cliques import drop_hopeless, neighbour_sets
from lscbm.course.lessons.exact_search.figures import draw_tree
from lscbm.course.released.lesson06 import colouring_source, draw_proof


@pytest.mark.parametrize("seed", range(3))
def test_the_funnel_counts_the_core_that_networkx_finds(seed):
    graph = nx.powerlaw_cluster_graph(80, 4, 0.9, seed=seed)
    graph.add_edges_from([(80, 0), (81, 80)])
    graph.add_node(82)
    size = max(map(len, nx.find_cliques(graph)))
    bars = draw_proof(lscbm.as_network(graph), 0.7).axes[0].patches
    assert [bar.get_width() for bar in bars] == [83, 82, len(nx.k_core(graph, size - 1)), size]


@pytest.mark.parametrize("kind", [iter, set, np.array])
def test_edges_may_come_in_any_container(kind, capsys):
    check("6.10", kind([(v, (v + 1) % 7) for v in range(7)]))
    assert "correct." in capsys.readouterr().out


@pytest.mark.parametrize("need", range(2, 8))
def test_the_degree_rule_leaves_the_core_that_networkx_finds(need):
    graph = nx.gnp_random_graph(40, 0.17, seed=need)
    neighbours = neighbour_sets(graph)
    assert drop_hopeless(neighbours, set(graph), need) == set(nx.k_core(graph, need - 1))


def test_negative_edges_are_not_taken_for_cliques():
    with pytest.raises(lscbm.InputError, match="negative edges"):
        neighbour_sets(np.eye(3) - 1)


def test_no_proof_is_drawn_against_a_clique_that_exists():
    triangle = neighbour_sets(nx.complete_graph("ABC"))
    with pytest.raises(lscbm.InputError, match="there is a clique"):
        draw_tree(triangle, need=3)


def search(pick, bounded):
    def find(neighbours, candidates, need):
        if not candidates or (bounded and len(candidates) < need):
            return []
        node = pick(candidates)
        if need == 1:
            return [node]
        others = find(neighbours, candidates & neighbours[node], need - 1)
        return [*others, node] if others else find(neighbours, candidates - {node}, need)

    return find


@pytest.mark.parametrize("pick", [min, max])
def test_any_search_with_a_bound_is_accepted(pick):
    assert judge("6.7", search(pick, bounded=True)).outcome == "correct"


def test_a_search_without_a_bound_is_not():
    assert "Do not try every group" in judge("6.7", search(min, bounded=False)).message


def test_the_exercises_and_helpers_of_release_1_0_0_still_work():
    def has_clique(neighbours, candidates, need):
        return need == 0 or bool(search(min, bounded=True)(neighbours, candidates, need))

    def is_clique(rows, nodes):
        return all(nodes & ~rows[v] == 1 << v for v in range(len(rows)) if nodes >> v & 1)

    assert judge("6.2", has_clique).outcome == judge("6.4", is_clique).outcome == "correct"
    assert judge("6.2", lambda _, candidates, need: len(candidates) >= need).outcome == "not quite"
    assert judge("6.4", lambda rows, nodes: True).outcome == "not quite"
    assert "def " in colouring_source()
