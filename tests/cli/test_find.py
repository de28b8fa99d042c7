import json

import numpy as np
import pandas as pd
import pytest

from lscbm.cli import main


@pytest.fixture
def find(capsys):
    def find(*arguments):
        assert main(["find", *map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return find


@pytest.fixture
def prices(tmp_path):
    """Simulated: A1 to A3 follow a factor, B1 opposes it, C1 ignores it, D1 misses a day."""
    rng = np.random.default_rng(0)
    returns = rng.normal(0, 0.02, (80, 1)) * [1, 1, 1, -1, 0, 1] + rng.normal(0, 0.004, (80, 6))
    table = pd.DataFrame(50 * np.exp(returns.cumsum(axis=0)), pd.bdate_range("2021", periods=80))
    table.iloc[5, 5] = np.nan
    table.set_axis(["A1", "A2", "A3", "B1", "C1", "D1"], axis=1).to_csv(tmp_path / "prices.csv")
    return tmp_path / "prices.csv"


def test_json(find, prices):
    result = find(prices)
    assert result.pop("notes")[0].startswith("Read 6 stocks on 80 days")
    assert result == {
        "format_version": 1,
        "n": 5,
        "t": 79,
        "sigma": 0.7,
        "alpha": 0.05,
        "correction": None,
        "remove_market": False,
        "estimator": "pearson",
        "min_share": 1,
        "least_overlap": None,
        "min_faction": 0,
        "containing": [],
        "cautions": [],
        "method": "exact",
        "size": 4,
        "members": ["A1", "A2", "A3", "B1"],
        "factions": [["A1", "A2", "A3"], ["B1"]],
        "proved": True,
        "upper_bound": 4,
        "dropped": {"D1": "missing prices (1 of 80 days)"},
    }


def test_text_goes_to_stdout_and_notes_to_stderr(prices, capsys):
    assert main(["find", str(prices)]) == 0
    out, err = capsys.readouterr()
    assert out.endswith("proved largest\n  faction A (3): A1, A2, A3\n  faction B (1): B1\n")
    assert "note: dropped 1 of 6 series" in err


def test_flags(find, prices):
    result = find(
        prices, "--exclude", "B", "--exclude", "C", "--start", "2021-02", "--end", "2021-03"
    )
    assert (result["members"], result["t"]) == (["A1", "A2", "A3", "D1"], 42)
    assert find(prices, "--method", "paper")["proved"] is False
    assert find(prices, "--sigma", 0.999)["size"] == 0
    assert find(prices, "--alpha", 1e-100)["size"] == 0
    assert find(prices, "--correction", "fdr")["correction"] == "fdr"
    assert find(prices, "--remove-market")["size"] < 4


def test_gaps_ranks_and_factions(find, prices):
    result = find(prices, "--min-share", 0.9, "--estimator", "spearman")
    assert result["factions"] == [["A1", "A2", "A3", "D1"], ["B1"]]
    assert (result["estimator"], result["least_overlap"]) == ("spearman", 77)
    assert find(prices, "--min-faction", 1)["size"] == 4
    assert find(prices, "--min-faction", 2)["size"] == 0


def test_when_the_papers_rule_leaves_nothing_gaps_are_allowed_with_a_warning(find, prices, capsys):
    table = pd.read_csv(prices, index_col=0)
    for stock in range(4):
        table.iloc[10 + 3 * stock, stock] = np.nan
    table.to_csv(prices)
    result = find(prices)
    assert (result["n"], result["size"], result["min_share"]) == (6, 5, 0.9)
    assert main(["find", str(prices)]) == 0
    last_line = capsys.readouterr().err.splitlines()[-1]
    assert last_line.startswith("WARNING: The paper's rule") and "leaves 1 of 6" in last_line
    assert main(["find", str(prices), "--min-share", "1"]) == 2  # asked for, so no fallback
    assert "--min-share 0.9 (min_share=0.9) would keep 6" in capsys.readouterr().err


def test_few_days_get_a_caution(find, prices):
    (caution,) = find(prices, "--start", "2021-04")["cautions"]
    assert "only 15 returns" in caution and "from 0.29 to 0.89" in caution
    table = pd.read_csv(prices, index_col=0)
    table.iloc[:49, 0] = np.nan
    table.to_csv(prices)
    (caution,) = find(prices, "--min-share", 0.3)["cautions"]
    assert caution.startswith("Some pairs of stocks rest on only 30 common returns")


def test_a_matrix_and_an_edge_list(find, prices, tmp_path):
    matrix = pd.read_csv(prices, index_col=0).drop(columns="D1").pct_change().corr()
    matrix.to_csv(tmp_path / "matrix.csv")
    matrix.stack().to_csv(tmp_path / "edges.csv")
    for kind in "matrix", "edges":
        for flags in [], ["--kind", kind]:
            result = find(tmp_path / f"{kind}.csv", *flags)
            assert (result["factions"], result["t"]) == ([["A1", "A2", "A3"], ["B1"]], None)


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("Hello\n", [], "--kind"),
        ("code,name\nA,Alpha\n", [], "no column of dates"),
        ("date,A,B\n2021-01-04,1.5,2.5\n2021-01-05,1.6,2.4\n", [], "too few days"),
        ("a,b,1\nb,c,1\n", ["--sigma", "2"], "sigma"),
        ("a,b,1\nb,c,1\n", ["--remove-market"], "--remove-market is for prices"),
        ("a,b,1\nb,c,1\n", ["--estimator", "spearman"], "--estimator is for prices"),
        ("a,b,1\nb,c,1\n", ["--method", "paper", "--min-faction", "2"], "exact method"),
        ("a,b,1\nb,c,1\n", ["--kind", "prices"], "no column of dates"),
    ],
)
def test_bad_input_exits_2_with_one_message(tmp_path, capsys, text, flags, cause):
    (path := tmp_path / "input.csv").write_text(text, "utf-8")
    assert main(["find", str(path), *flags]) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert err.count("lscbm: error") == 1
    assert cause in err


def test_the_chinese_market_of_2015(find, shared):
    path = shared / "data" / "china" / "closes_2015.csv.gz"
    result = find(path, "--exclude", 68)
    assert (result["n"], result["size"], result["proved"]) == (613, 66, True)
    assert find(path, "--exclude", 68, "--method", "paper")["size"] == 55


def test_public_signed_networks(find, shared):
    optima = pd.read_csv(shared / "expected" / "graphs.csv", index_col=0).iloc[:, 0]
    signed = optima.filter(like="signed/").to_dict()
    assert len(signed) == 5
    assert {name: find(shared / "data" / name)["size"] for name in signed} == signed
