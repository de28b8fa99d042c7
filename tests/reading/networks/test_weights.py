"""Covariances and percentages are converted; distances never pass in silence."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from lscbm import DataWarning, InputError
from lscbm.reading import read_network


@pytest.fixture
def sample():
    rng = np.random.default_rng(0)
    values = (rng.normal(size=(90, 6)) + rng.normal(size=(90, 1)) * [2, 2, 1, 1, 0, -2]) * 0.01
    return pd.DataFrame(values * [1, 2, 3, 1, 2, 3], columns=[f"00000{i}" for i in range(6)])


def pairs(table, name="weight", k=1):
    rows = table.where(np.triu(np.ones(table.shape, bool), k)).stack().dropna()
    return rows.rename_axis(["source", "target"]).rename(name).to_csv()


def dense(network):
    weights = network.weights.toarray() if sparse.issparse(network.weights) else network.weights
    return np.where(np.eye(network.n), 1, weights)


CONVERTED = {
    "daily covariance": lambda x: x.cov().to_csv(),
    "covariance of percentages": lambda x: (100 * x).cov().round(4).to_csv(),
    "bare covariance": lambda x: x.cov().to_csv(index=False, header=False),
    "half a covariance": lambda x: x.cov().where(np.tri(6, dtype=bool)).to_csv(),
    "stacked covariance": lambda x: pairs(x.cov(), "cov", k=0),
    "percent": lambda x: (100 * x.corr()).round(1).to_csv(),
    "percent, blank diagonal": lambda x: (100 * x.corr()).mask(np.eye(6, dtype=bool)).to_csv(),
    "percent in pairs": lambda x: pairs(100 * x.corr()),
}


@pytest.mark.parametrize("form", CONVERTED)
def test_conversions(sample, write, form):
    with pytest.warns(DataWarning, match="covariances" if "covariance" in form else "percent"):
        network = read_network(write(CONVERTED[form](sample)))
    np.testing.assert_allclose(dense(network), sample.corr(), atol=1e-3)


@pytest.mark.filterwarnings("error")
def test_correlations_pass_in_silence(sample, write):
    table = sample.corr()
    signs = table.map("{:.2%}".format)
    for text in pairs(table), signs.to_csv(), pairs(signs), (table - np.eye(6)).to_csv():
        np.testing.assert_allclose(dense(read_network(write(text))), table, atol=1e-4)
    np.testing.assert_allclose(dense(read_network(write(pairs(table.abs())))), table.abs())


@pytest.mark.parametrize("measure", [lambda r: np.sqrt(2 - 2 * r), lambda r: 1 - r])
@pytest.mark.parametrize("form", [pd.DataFrame.to_csv, pairs, lambda d: pairs(d[:3], "dist")])
def test_distances_are_refused_unless_insisted_on(sample, write, measure, form):
    path = write(form(measure(sample.corr().clip(upper=1)).round(3)))
    with pytest.raises(InputError, match="distances"):
        read_network(path)
    with pytest.warns(DataWarning, match="distances"):
        read_network(path, "matrix" if form is pd.DataFrame.to_csv else "edges")


def test_small_distances_are_doubted(sample, write):
    with pytest.warns(DataWarning, match="distances"):
        read_network(write((1 - sample.corr().abs()).to_csv()))


def test_covariances_need_their_variances(sample, write):
    with pytest.raises(InputError, match="without the variances"):
        read_network(write(pairs(sample.cov(), "covariance")))


@pytest.mark.parametrize("flat", [0, 2, 5])
@pytest.mark.parametrize("missing", ["", "NA"])
def test_a_node_without_weights_is_dropped(sample, write, flat, missing):
    code = sample.columns[flat]
    text = sample.assign(**{code: 0.0}).corr().to_csv(na_rep=missing)
    with pytest.warns(DataWarning, match=f"without any weight: {code}"):
        network = read_network(write(text))
    np.testing.assert_allclose(network.weights, sample.drop(columns=code).corr())


def test_a_pair_without_a_weight_has_no_edge(sample, write):
    table = sample.corr()
    table.iloc[0, 3] = table.iloc[3, 0] = np.nan
    with pytest.warns(DataWarning, match="000000 with 000003"):
        np.testing.assert_allclose(read_network(write(table.to_csv())).weights, table.fillna(0))


def test_names_that_r_has_changed(sample, write):
    down = ["000001", "600000.SH", "BRK-B", "3M Co", "A", "^GSPC"]
    across = ["X000001", "X600000.SH", "BRK.B", "X3M.Co", "A", "X.GSPC"]
    table = pd.DataFrame(sample.corr().to_numpy(), down, across)
    for text in table.to_csv(), table.to_csv(index_label="code"):
        assert list(read_network(write(text)).labels) == down
    with pytest.raises(InputError, match="same labels"):
        read_network(write(table.rename(columns={"A": "B"}).to_csv()))


def test_an_inverse_covariance_never_passes_in_silence(sample, write):
    inverse = pd.DataFrame(np.linalg.inv(sample.cov()), sample.columns, sample.columns).to_csv()
    with pytest.raises(InputError, match="inverse covariance"):
        read_network(write(inverse, "precision.csv"))
    for name, kind in ("matrix.csv", None), ("precision.csv", "matrix"):
        with pytest.warns(DataWarning) as caught:
            read_network(write(inverse, name), kind)
        assert "be an inverse" in str(caught[-1].message)


def test_two_equal_factions_are_no_inverse(write):
    signs = np.repeat([1, -1], 4)
    covariance = pd.DataFrame(3.0 * np.outer(signs, signs) + np.eye(8))
    with pytest.warns(DataWarning) as caught:
        read_network(write(covariance.to_csv()))
    assert [str(warning.message)[:21] for warning in caught] == ["Converted covariances"]


@pytest.mark.parametrize("rows", [4, 16])
def test_p_values_are_refused(sample, write, rows):
    lines = pairs(1 - sample.corr().abs(), "p_value").splitlines()[:rows]
    with pytest.raises(InputError, match="p-values"):
        read_network(write("\n".join(lines)))
