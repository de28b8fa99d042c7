"""One signed graph, written by networkx and scipy, must come back from every format."""

import networkx as nx
import numpy as np
import pytest
from scipy import io

from lscbm import DataWarning, InputError, read_prices
from lscbm.options import StudyOptions
from lscbm.pipeline.sample import load_sample
from lscbm.reading import read_network

pytestmark = pytest.mark.filterwarnings("ignore::lscbm.DataWarning")

EDGES = [(1, 2, 0.75), (1, 3, -0.5), (2, 3, -1.0), (3, 4, 1.0), (4, 5, -0.25)]


def found(path):
    """The edges, by the way that `lscbm find` takes."""
    network = load_sample(path, StudyOptions(), networks=True).network
    weights = np.asarray(network)
    return [
        (network.labels[i], network.labels[j], weights[i, j])
        for i, j in np.argwhere(np.triu(weights, 1))
    ]


def lines(pattern):
    return "".join(pattern.format(*edge) + "\n" for edge in EDGES)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize("form", ["gml", "graphml", "gexf", "pajek", "edgelist"])
@pytest.mark.parametrize("suffix", ["txt", "gz"])
def test_what_networkx_writes(tmp_path, kind, form, suffix):
    graph = kind()
    graph.add_weighted_edges_from((f"N{u}", f"N{v}", weight) for u, v, weight in EDGES)
    getattr(nx, f"write_{form}")(graph, path := tmp_path / f"net.{suffix}")
    assert found(path) == [(f"N{u}", f"N{v}", weight) for u, v, weight in EDGES]


@pytest.mark.parametrize("is_dense", [False, True])
def test_what_scipy_writes(tmp_path, is_dense):
    matrix = nx.to_scipy_sparse_array(nx.Graph((u, v, {"weight": w}) for u, v, w in EDGES))
    io.mmwrite(path := tmp_path / "net.mtx", matrix.toarray() if is_dense else matrix)
    assert found(path) == EDGES


NODES = "".join(f"node [ id {i} ]\n" for i in range(1, 6))
TEXTS = {
    "gml values": f'Creator "x"\ngraph\n[\n{NODES}'
    + lines("edge [ source {} target {} value {} ]") * 2
    + "]",
    "pajek, no names": "% c\n*Vertices 5\n*Arcs\n1 2 .75\n*Edges\n" + lines("{} {} {}"),
    "dimacs weights": "c\n" * 70 + "p edge 5 5\n" + lines("e {} {} {}"),
    "numpy numbers": lines("{} {} {{'weight': np.float64({})}}"),
    "commas": lines("{},{},{{'weight': {}, 'time': 4}}"),
    "nodes and edges": "5 5\n" + lines("{} {} {}"),
    "rows, columns and edges": "% c\n5 5 5\n" + lines("{} {} {}"),
    "nodes": "5\n" + lines("{} {} {}"),
    "times": lines("{},{},{},1400000000") * 2,
    "named times": "SOURCE,TARGET,RATING,TIME\n" + lines("{},{},{},1400000000"),
    "unknown ends": "time,user,friend,rating\n" + lines("2021-01-04,{},{},{}"),
    "floats": lines("{:.18e} {:.1f} {:.18e}"),
    "dates": "date,from,to,weight\n" + lines("2021-01-04,{},{},{}"),
}


@pytest.mark.parametrize("name", TEXTS)
def test_texts(write, name):
    assert found(write(TEXTS[name])) == EDGES


def test_signs_by_name(tmp_path):
    graph = nx.Graph([(1, 2, {"sign": "+"}), (2, 3, {"sign": "negative", "weight": 0.5})])
    nx.write_gml(graph, path := tmp_path / "net.gml")
    assert found(path) == [(1, 2, 1), (2, 3, -0.5)]


@pytest.mark.parametrize("text", ["p edge 6 3\ne 1 2\ne 2 3\ne 3 5\n", "6 3\n1 2\n2 3\n3 5\n"])
def test_unsigned_graphs_keep_their_lone_nodes(write, text):
    assert found(write(text)) == [(1, 2, 1), (2, 3, 1), (3, 5, 1)]
    assert read_network(write(text)).labels == (1, 2, 3, 4, 5, 6)


def test_a_first_edge_is_not_taken_for_counts(write):
    assert found(write("1 1 1\n1 2 1\n2 3 -1\n3 4 1\n")) == [(1, 2, 1), (2, 3, -1), (3, 4, 1)]
    assert found(write("2 3\n1 2\n3 4\n")) == [(1, 2, 1), (2, 3, 1), (3, 4, 1)]


def test_ratings_are_merged_by_the_stated_rule(write):
    path = write("a,b,4\nb,a,2\nb,c,-3\nc,b,5\nc,d,-1\nd,c,-1\nd,e,-2\n")
    with pytest.warns(DataWarning, match="mean if the signs agree.*2 pairs differ, 1 of them"):
        read_network(path)
    assert found(path) == [("a", "b", 3), ("c", "d", -1), ("d", "e", -2)]


@pytest.mark.parametrize("text", ["p edge 5 9\ne 1 2\n", "5 9\n1 2 1\n2 3 1\n"])
def test_missing_edges_are_announced(write, text):
    with pytest.warns(DataWarning, match="cut off"):
        read_network(write(text))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("graph [ node [ id 1 ]", "as GML"),
        ("graph [ node [ id 1 ] ]", "no edges"),
        ("<graphml><graph>", "as GraphML"),
        ("*Vertices 3\n*Edgeslist\n1 2 3\n", "neighbours"),
        ("*Vertices\n", "as Pajek"),
        ("p edge 2 1\ne 1 3\n", "from 1 to 2"),
        ("p edge 99999999999 1\ne 1 3\n", "too large"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 1\n", "not a square"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n", "as Matrix Market"),
        ("a b {'weight': 1}\nb c d {'weight': 1}\n", "not two nodes"),
        ("a b {'distance': 0.3}\n", "distances"),
        ("a b {'p': 0.3, 'q': 0.5}\n", "call it weight"),
        ("a b {'weight': 'much'}\n", "must be numbers"),
    ],
)
def test_faults(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_network(write(text))


def test_a_graph_is_no_table_of_prices(write):
    with pytest.raises(InputError, match=r"network \(DIMACS\)"):
        read_prices(write("p edge 2 1\ne 1 2\n"))


def test_public_clique_instances(shared):
    for path in sorted((shared / "data" / "dimacs").glob("*.clq*"))[:3]:
        assert read_network(path).weights.nnz > 1000


def test_a_stray_word_among_numbered_nodes_is_announced(write):
    with pytest.warns(DataWarning, match="further nodes: n/a"):
        read_network(write(lines("{},{},{}") + "n/a,2,1\n"))


def test_ratings_above_a_row_of_units_are_no_prices(write):
    text = "source,target,rating,time\nid,id,points,s\n" + lines("{},{},{},1400000000")
    with pytest.raises(InputError, match="row 2: 'points' is not a number"):
        found(write(text))
