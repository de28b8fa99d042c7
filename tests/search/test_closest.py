import numpy as np
import pytest
from scipy import sparse

from lscbm import as_network
from lscbm.options import SearchOptions
from lscbm.search import closest
from lscbm.search.closest import closest_tie
from lscbm.search.signed import signed_graph
from tests.oracles import by_networkx, random_signs

GO_ON = np.zeros(1, dtype=bool)


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_no_tied_module_shares_more(form, tiny_pieces):
    rng = np.random.default_rng(1)
    graphs = [random_signs(rng, rng.integers(3, 22)) for _ in range(120)]
    for signs in graphs + [random_signs(rng, 90, 0.3) for _ in range(8)]:
        min_faction = int(rng.choice([0, 0, 1, 2]))
        if not (ties := sorted(by_networkx(signs, min_faction))):
            continue
        wanted = np.flatnonzero(rng.random(len(signs)) < rng.random()).tolist()
        graph = signed_graph(as_network(form(signs)), 1)
        chosen = closest_tie(graph, list(ties[0]), wanted, min_faction, GO_ON)
        assert tuple(chosen) in ties
        assert len({*chosen} & {*wanted}) == max(len({*tie} & {*wanted}) for tie in ties)


def test_ties_are_not_listed():
    signs = 1 - np.kron(np.eye(60), np.ones((2, 2)))  # one of each pair: 2^60 largest modules
    wanted = [*range(1, 100, 2), 0, 2]
    chosen = closest_tie(signed_graph(as_network(signs), 1), [*range(0, 120, 2)], wanted, 0, GO_ON)
    assert len(chosen) == 60 and len({*chosen} & {*wanted}) == 50


def test_a_choice_cut_short_is_announced_and_still_a_largest_module(monkeypatch):
    def cut_short(graph, known, wanted, min_faction, stop):
        stop[0] = True
        return closest_tie(graph, known, wanted, min_faction, stop)

    monkeypatch.setattr(closest, "closest_tie", cut_short)
    network = as_network(np.kron(np.eye(2), np.ones((3, 3))))
    with pytest.warns(RuntimeWarning, match="tied modules"):
        module = closest.closest_module(network, SearchOptions(sigma=1, time_limit=600), [3, 4, 5])
    assert module.proved and module.size == 3
