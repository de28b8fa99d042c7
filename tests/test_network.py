import subprocess
import sys
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import lscbm
from lscbm import DataWarning, InputError, as_network, china


def with_entry(value, n=300, mirrored=True):
    weights = np.eye(n)
    weights[2, n - 1] = value
    weights[n - 1, 2] = value if mirrored else 0
    return weights


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, pd.DataFrame])
@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        (np.zeros((3, 4)), "square"),
        (with_entry(0.5, mirrored=False), "not symmetric: 2 to 299 is 0.5"),
        (with_entry(np.nan), "NaN"),
        (with_entry(np.nan, mirrored=False).T, "NaN"),
        (with_entry(np.inf), "infinite"),
        (np.eye(3) * 1j, "real numbers"),
    ],
)
def test_bad_matrices_are_refused_with_the_cause(form, weights, cause):
    with pytest.raises(InputError, match=cause):
        as_network(form(weights))


@pytest.mark.parametrize(
    ("network", "cause"),
    [
        ("prices.csv", "square"),
        ([[1, 0], [0]], "square"),
        (pd.DataFrame(np.eye(2), index=["a", "b"], columns=["a", "c"]), "same labels"),
        (pd.DataFrame(np.eye(2), index=["a", "a"], columns=["a", "a"]), "unique"),
        (nx.DiGraph([(0, 1)]), "undirected"),
        (nx.Graph([(0, 1, {"sign": "+"})]), "must be numbers"),
        (np.broadcast_to(0.0, (30_000, 30_000)), "limit is 25,000"),
    ],
)
def test_other_bad_networks(network, cause):
    with pytest.raises(InputError, match=cause):
        as_network(network)


def test_rounding_is_evened_out_without_touching_the_input():
    weights = np.array([[1, 0.7], [np.nextafter(0.7, 0), 1]])
    before = weights.copy()
    evened = as_network(weights).weights
    assert evened[0, 1] == evened[1, 0] and (weights == before).all()


def test_a_graph_gives_its_nodes_weights_and_signs():
    graph = nx.Graph(
        [("a", "b", {"weight": 0.5, "sign": -1}), ("b", "c"), ("a", "c", {"sign": -1})]
    )
    network = as_network(graph)
    assert network.labels == ("a", "b", "c")
    assert np.asarray(network).tolist() == [[0, -0.5, -1], [-0.5, 0, 1], [-1, 1, 0]]


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_statistics_leave_out_the_diagonal(form):
    weights = [[1, 0.2, 0.6, 0], [0.2, 1, -0.3, 0], [0.6, -0.3, 1, 0], [0, 0, 0, 1]]
    found = as_network(form(weights)).statistics
    values = found.xi_pos, found.xi_neg, found.mu_pos, found.mu_neg
    assert values == pytest.approx((2 / 6, 1 / 6, 0.4, -0.3))
    assert np.isnan(as_network(form(np.ones((3, 3)))).statistics.mu_neg)


def test_names_stay_text_when_a_module_is_displayed():
    names = ["<script>", "$a$", "b"]
    module = lscbm.max_balance_core(pd.DataFrame(np.ones((3, 3)), names, names))
    assert "<code>faction A (3): &lt;script&gt;, $a$, b</code>" in module._repr_html_()


def test_importing_the_package_loads_neither_matplotlib_nor_jupyter():
    code = "import sys; from lscbm import *; print(*sys.modules)"  # names load on first use
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "lscbm.search.exact" in loaded
    assert not {"matplotlib", "IPython", "ipywidgets", "jupyter_client"} & set(loaded)


@pytest.mark.filterwarnings("error")
def test_covariances_and_distances_are_not_searched_in_silence():
    returns = np.random.default_rng(0).normal(size=(100, 6)) * np.arange(1, 7) / 100
    correlations = np.corrcoef(returns.T)
    np.fill_diagonal(correlations, 1)
    with pytest.warns(DataWarning, match="covariances"):
        as_network(np.cov(returns.T))
    with pytest.warns(DataWarning, match="distances"):
        as_network(np.sqrt(2 * (1 - correlations)))
    for sound in (correlations, np.abs(correlations) - np.eye(6), 2 - 2 * np.eye(6)):
        assert as_network(sound).n == 6


def test_a_stored_network_warns_only_of_what_its_floor_makes_wrong():
    network = china.load_network(2021)
    module = lscbm.largest_module(network)
    strangers = [*module.members, network.labels[0]]
    assert "only the edges with |r| >= 0.6" in repr(network)
    for misled in (
        lambda: network.submatrix(strangers),
        lambda: lscbm.triangle_census(network),
        lambda: lscbm.two_factions(network),
    ):
        with pytest.warns(lscbm.DataWarning, match="weaker than 0.6"):
            misled()
    with warnings.catch_warnings(action="error"):
        assert network.submatrix(module.members).min() >= 0
        assert lscbm.triangle_census(network, 0.7)["+++"] > 0
        assert not lscbm.is_balanced_module(network, strangers)
