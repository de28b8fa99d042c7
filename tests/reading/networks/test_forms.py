import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from lscbm import DataWarning, InputError
from lscbm.reading import read_network

WRITERS = {
    "labelled": lambda table: table.to_csv(),
    "named corner": lambda table: "Correlations\n" + table.to_csv(index_label="code"),
    "header only": lambda table: table.to_csv(index=False),
    "rows reordered": lambda table: table[::-1].to_csv(),
    "german": lambda table: table.to_csv(sep=";", decimal=",", lineterminator=";\n"),
    "r": lambda table: table.to_csv(sep=" ", index_label=False),
    "blank diagonal": lambda table: table.mask(np.eye(len(table), dtype=bool)).to_csv(),
    "bare": lambda table: table.to_csv(sep=" ", index=False, header=False, float_format="%.6e"),
}


@pytest.mark.parametrize("n", [2, 3, 4, 70])
@pytest.mark.parametrize("pattern", ["S{}", "6000{:02}"])
@pytest.mark.parametrize("form", WRITERS)
def test_matrices(write, form, pattern, n):
    weights = np.corrcoef(np.random.default_rng(n).normal(size=(n, 30))).round(4)
    labels = [pattern.format(i) for i in range(n)]
    network = read_network(write(WRITERS[form](pd.DataFrame(weights, labels, labels))))
    assert list(network.labels) == (list(range(n)) if form == "bare" else labels)
    np.testing.assert_allclose(network.weights, weights)


@pytest.mark.parametrize(
    "text",
    [
        "a,b,1\nb,c,-1\n",
        "source,target,sign\na,b,+\nb,c,-\n\nb,a,+\nc,c,+\n",
        "time,to,sign,from,weight\n2020,b,1,a,1\n2021,b,-1,c,1.0\n",
        "# A signed graph\n# FromNodeId\tToNodeId\tSign\na\tb\t1\n# and\nc\tb\t-1\n",
        "% konect\na b +1\nb c -1\n",
        "first;second;strength\na;b;1,0\nb;c;-1,0\n",
    ],
)
def test_edge_lists(write, text):
    network = read_network(write(text))
    assert network.labels == ("a", "b", "c")
    assert network.weights.toarray().tolist() == [[0, 1, 0], [1, 0, -1], [0, -1, 0]]


def test_a_declared_count_keeps_lone_nodes_and_stays_sparse(write):
    network = read_network(write("# 100000\n0\t10\t1\n2\t10\t-1\n"))
    assert (network.n, network.weights[10, 2]) == (100_000, -1)
    assert sparse.issparse(network.weights)


def test_public_signed_networks(shared):
    for name in "highlandtribes", "cloister", "congress", "bitcoin", "wikielections":
        path = shared / "data" / "signed" / f"{name}.txt"
        u, v, sign = np.loadtxt(path, dtype=int).T
        weights = read_network(path).weights
        np.testing.assert_array_equal(weights[u, v][u != v], sign[u != v])
        assert weights.nnz == 2 * len(
            {frozenset(pair) for pair in zip(u, v, strict=True) if pair[0] != pair[1]}
        )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",a,b\na,1,0.5\nb,0.6,1\n", "not symmetric"),
        (",a,b,c\na,1,,0.1\nb,0.5,1,0.1\nc,0.1,0.1,1\n", "NaN"),
        (",a,b,c\na,1,0.5,0.1\nb,0.5,1,0.1\n", "not square"),
        ("a,b,.5\nb,c,1\na,b,.6\nc,d,1\n", "rows 1 and 3 give different weights to the edge a, b"),
        ("a,b,1\nb,,1\nc,d,1\n", "row 2 needs"),
        ("source,target,weight\na,b,\nb,c,\n", "row 2 needs"),
        (",a,b,c\na,1,0,0\nb,.6,.8,0\nc,.5,.5,.7\n", "not symmetric"),
        (",a,a,c\na,0,1,1\na,0,0,1\nc,1,1,0\n", "'a'"),
        ("T,U,V,W\n" + "1.5,2.5,3.5,4.5\n1.6,2.4,3.6,4.4\n" * 5, "give --kind prices"),
        ("a,b,1\nb,c,1,5\nc,d,1\n", "row 2 has 4 cells"),
        ("source,target,weight\n", "no edges"),
        ("# 99999999999\n0 1 1\n1 2 1\n", "too large"),
    ],
)
def test_faults(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_network(write(text))


@pytest.mark.parametrize(
    "text",
    [
        "source,target,pvalue,cor\na,b,0.01,1\nb,c,0.02,-1\n",
        "one,other,pvalue,correlation\na,b,0.01,1\nb,c,0.02,-1\n",
        ",source,target,score\n0,a,b,1\n1,b,c,-1\n",
        "index,variable,value\na,b,1\nb,c,-1\n",
        "level_0,level_1,0\na,b,1\nb,c,-1\n",
        ",level_0,level_1,0\n0,a,b,1\n1,b,c,-1\n",
        '"","Var1","Var2","value"\n"1","a","b",1\n"2","b","c",-1\n',
    ],
)
def test_the_weight_is_told_from_other_columns(write, text):
    test_edge_lists(write, text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("source,target,p,score\na,b,0.01,0.9\n", "source, target and weight"),
        ("code,name,shares\nA,Alpha,100\nB,Beta,200\n", "neither"),
    ],
)
def test_weights_are_not_guessed(write, text, cause):
    test_faults(write, text, cause)


def test_nodes_named_like_columns(write):
    assert read_network(write("u,v,1\nv,w,-1\n"), "edges").labels == ("u", "v", "w")
    matrix = ",U,V,W\nU,1,.8,.7\nV,.8,1,.9\nW,.7,.9,1\n"
    assert read_network(write(matrix)).labels == ("U", "V", "W")


@pytest.mark.parametrize("n", [3, 70])
@pytest.mark.parametrize("half", [np.tril, np.triu])
def test_one_triangle_is_mirrored(write, half, n):
    weights = np.corrcoef(np.random.default_rng(n).normal(size=(n, 30))).round(4)
    labels = [f"S{i}" for i in range(n)]
    table = pd.DataFrame(weights, labels, labels).where(half(np.ones((n, n), bool)))
    np.testing.assert_allclose(read_network(write(table.to_csv())).weights, weights)


@pytest.mark.parametrize(
    ("text", "note", "expected"),
    [
        ("a,b,1\nb,c,\na,c,-1\n", "without a weight.*row 2", [1, -1, 0]),
        (",a,b,c\na,1,.8,-.7\nb,0,1,.2\nc,0,0,1\n", "Mirrored", [0.8, -0.7, 0.2]),
        (",a,b,c\na,0,0,0\nb,1,0,0\nc,-1,1,0\n", "Mirrored", [1, -1, 1]),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,-1,-1,0\n", "not symmetric|1 of them in sign", [1, -1, 0]),
    ],
)
def test_pairs_given_in_part(write, text, note, expected):
    with pytest.warns(DataWarning, match=note):
        weights = sparse.csr_array(read_network(write(text)).weights).toarray()
    assert weights[np.triu_indices(3, 1)].tolist() == expected
    assert weights.T[np.triu_indices(3, 1)].tolist() == expected
