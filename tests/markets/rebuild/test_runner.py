import hashlib
import json
import os
import subprocess
import sys
from functools import partial

import numpy as np
import pandas as pd
import pytest

from lscbm import DataWarning, InputError, markets
from lscbm.china.__main__ import rebuild as rebuild_china
from lscbm.markets.rebuild import runner as rebuilding
from lscbm.markets.rebuild.runner import rebuild
from lscbm.simulated import simulated_market, simulated_prices

pytestmark = pytest.mark.filterwarnings("ignore:these are not the shipped")


@pytest.fixture
def prices(tmp_path):
    """Simulated prices: five brokers move together, 830001 with them and 600009 against them."""
    rng = np.random.default_rng(0)
    codes = [f"60000{k}" for k in range(10)] + ["688001", "830001"]
    loadings = np.array([1, 1, 1, 1, 1, 0, 0, 0, 0, -1, 1, 1])
    returns = rng.normal(size=(120, 1)) * loadings + rng.normal(0, 0.2, (120, 12))
    days = pd.bdate_range("2014-01-02", periods=120, name="date")
    closes = pd.DataFrame(20 * np.exp(returns.cumsum(axis=0) / 100), days, codes)
    closes.iloc[50:52, 0] = np.nan  # suspended
    closes.iloc[:30, 5] = np.nan  # newly listed
    folder = tmp_path / "prices"
    folder.mkdir()
    closes.to_csv(folder / "closes_2014.csv.gz")
    closes.drop(columns="600001").to_csv(folder / "adjusted_2014.csv.gz")
    rows = "".join(f"{code},名字,证券\n" for code in codes[:5])
    (folder / "stocks.csv").write_text("code,name,industry\n" + rows, encoding="utf-8")
    return folder


@pytest.fixture
def panel(tmp_path):
    """Simulated prices of 2000-2001 in the S&P 500's layout, with factions of 8 and 6 planted."""
    returns = simulated_market(40, 500, group=8, opposed=6, group_strength=0.9, rng=0)
    closes = simulated_prices(returns)
    closes.index = pd.bdate_range("2000-01-03", periods=len(closes), name="date")
    folder = tmp_path / "panel"
    folder.mkdir()
    closes.to_csv(folder / "sp500_prices.csv.gz")
    larger, smaller = returns.attrs["factions"]
    rows = [f"{code},Firm {code},Utilities,Water" for code in larger]
    rows += [f"{code},Firm {code},Financials,Banks" for code in smaller]
    (folder / "sp500_sectors.csv").write_text("\n".join(["code,name,industry,subgroup", *rows]))
    return folder


@pytest.fixture
def computed(monkeypatch):
    """The years for which the part "summary" is computed."""
    years, real = [], rebuilding.YEARLY_PARTS["summary"]

    def summary(inputs, year):
        years.append(year)
        return real(inputs, year)

    monkeypatch.setitem(rebuilding.YEARLY_PARTS, "summary", summary)
    return years


def assert_same(rebuilt, shipped):
    """Equal, but for last digits that vary by machine."""
    if isinstance(shipped, dict):
        assert rebuilt.keys() == shipped.keys()
        for key in shipped:
            assert_same(rebuilt[key], shipped[key])
    elif isinstance(shipped, list):
        for pair in zip(rebuilt, shipped, strict=True):
            assert_same(*pair)
    elif isinstance(shipped, float):
        assert rebuilt == pytest.approx(shipped, rel=1e-9, nan_ok=True)
    else:
        assert rebuilt == shipped


@pytest.mark.parametrize(
    ("market", "inputs", "year", "slow"),
    [
        ("china", "china", 2014, {"nulls", "bootstrap"}),
        ("sp500", "us", 2016, set()),
        ("funds", "us", 2011, set()),
    ],
)
def test_a_shipped_year_equals_its_rebuild(shared, tmp_path, market, inputs, year, slow):
    parts = set(markets.MARKETS[market].parts) - slow - {"rolling", "stocks"}
    rebuild(market, shared / "data" / inputs, tmp_path, parts=parts, years=[year])
    for file in tmp_path.glob("*.json"):
        rebuilt = json.loads(file.read_bytes())
        shipped = json.loads((markets.MARKETS[market].folder / file.name).read_bytes())
        if file.stem in parts:
            assert_same(rebuilt[str(year)], shipped[str(year)])
        elif file.stem != "manifest":
            assert_same(rebuilt, shipped)
    for file in tmp_path.glob("*.npz"):
        with np.load(file) as new, np.load(markets.MARKETS[market].folder / file.name) as old:
            np.testing.assert_equal(dict(new), dict(old))
    assert {file.stem for file in tmp_path.glob("*.json")} >= parts - {"networks"} | {str(year)}


@pytest.mark.parametrize(
    ("market", "pattern"), [("china", "china/*"), ("sp500", "us/sp500*"), ("funds", "us/etf*")]
)
def test_the_manifest_has_the_checksums_of_the_inputs(shared, market, pattern):
    files = (shared / "data").glob(f"{pattern}.csv*")
    checksums = {file.name: hashlib.sha256(file.read_bytes()).hexdigest() for file in files}
    manifest = json.loads((markets.MARKETS[market].folder / "manifest.json").read_bytes())
    assert manifest["inputs_sha256"] == checksums


def test_planted_factions_come_back_through_the_loaders(panel, tmp_path, install):
    parts = ["networks", "sweeps", "maps", "factions", "hedges", "stocks"]
    rebuild("sp500", panel, tmp_path / "out", parts=parts, years=[2000])
    install("sp500", tmp_path / "out")
    module = markets.load_factions("sp500", 2000).query("sigma == 0.5")["module"].iloc[0]
    larger, smaller = (markets.load_stocks("sp500", faction) for faction in module.factions)
    assert (larger["sector"].tolist(), smaller["industry"].tolist()) == (
        ["Utilities"] * 8,
        ["Banks"] * 6,
    )
    assert larger["name"].tolist() == [f"Firm {code}" for code in larger.index]
    modules, _ = markets.load_map("sp500", 2000)
    assert tuple(each.members for each in modules) == module.factions
    hedges = markets.load_hedges("sp500")
    assert hedges["sigma"].tolist() == [0.3, 0.4]
    assert (hedges["next_year"] < hedges["random_partner"] - 0.3).all()


def test_resuming_computes_only_what_is_missing(panel, tmp_path, computed):
    rebuild("sp500", panel, tmp_path / "out", parts=["summary"], years=[2001])
    rebuild("sp500", panel, tmp_path / "out", parts=["summary"], years=[2000, 2001], resume=True)
    assert computed == [2001, 2000]
    stored = json.loads((tmp_path / "out/summary.json").read_bytes())
    assert list(stored) == ["format_version", "2000", "2001"]
    rebuild("sp500", panel, tmp_path / "out", parts=["summary"], years=[2000])
    assert computed == [2001, 2000, 2000]
    assert json.loads((tmp_path / "out/summary.json").read_bytes()) == stored


def test_a_failure_keeps_the_years_before_it(panel, tmp_path, computed):
    with pytest.raises(InputError, match="2002"):
        rebuild("sp500", panel, tmp_path / "out", parts=["summary"])
    with pytest.raises(InputError, match="2002"):
        rebuild("sp500", panel, tmp_path / "out", parts=["summary"], resume=True)
    assert computed == [2000, 2001, 2002, 2002]


def test_results_of_other_inputs_are_reported_and_never_resumed(panel, tmp_path, computed):
    run = partial(rebuild, "sp500", panel, tmp_path / "out", parts=["summary"], resume=True)
    run(years=[2000, 2001])
    with (panel / "sp500_sectors.csv").open("a") as file:
        file.write("\nNEW,New firm,Energy,Coal")
    with pytest.warns(DataWarning, match="still come from other inputs: summary"):
        run(years=[2000])
    run(years=[2000, 2001])
    assert computed == [2000, 2001, 2000, 2001]
    assert not json.loads((tmp_path / "out/manifest.json").read_bytes())["outdated"]


def test_a_folder_of_release_1_is_continued(prices, tmp_path):
    out = tmp_path / "out"
    rebuild_china(prices, out, years=[2014])
    manifest = json.loads((out / "manifest.json").read_bytes())
    del manifest["parts"], manifest["outdated"]
    (out / "manifest.json").write_text(json.dumps(manifest))
    os.utime(out / "2014.json", (0, 0))
    rebuild("china", prices, out, parts=["networks", "summary"], years=[2014], resume=True)
    assert (out / "2014.json").stat().st_mtime == 0 and (out / "summary.json").exists()


def test_the_folder_of_another_market_is_refused(prices, panel, tmp_path):
    rebuild_china(prices, tmp_path / "out", years=[2014])
    with pytest.raises(InputError, match="other files"):
        rebuild("sp500", panel, tmp_path / "out", years=[2000])


def test_a_part_that_the_market_lacks_is_refused(panel, tmp_path):
    with pytest.raises(InputError, match="funds has no part 'nulls'"):
        rebuild("funds", panel, tmp_path / "out", parts=["nulls"])


def test_a_planted_market_gives_the_planted_results(prices, tmp_path):
    with pytest.warns(DataWarning, match="not the shipped results' inputs"):
        rebuild_china(prices, tmp_path / "out", years=[2014])
    results = json.loads((tmp_path / "out/2014.json").read_bytes())
    modules = {name: set(module["members"]) for name, module in results["modules"].items()}
    planted = {"600001", "600002", "600003", "600004", "600009", "830001"}
    assert modules["heuristic"] == modules["optimum"] == planted
    assert modules["adjusted"] == modules["raw_of_adjusted_stocks"] == planted - {"600001"}
    assert modules["without_beijing"] == planted - {"830001"}
    assert modules["gaps_filled"] == planted | {"600000"}
    assert modules["market_removed"] != planted
    assert results["modules"]["optimum"]["negative_edges"] == 5
    assert results["modules"]["optimum"]["industries"] == {"Brokers": 4, "Unclassified": 2}
    assert (results["traded"], results["suspended"], results["n"]) == (11, 1, 9)
    assert sum(results["suspended_by_day"].values()) == 2
    assert results["ties"]["count"] == 1


def test_a_failed_rebuild_leaves_the_earlier_one(prices, tmp_path):
    rebuild_china(prices, tmp_path / "out", years=[2014])
    before = {file: file.read_bytes() for file in (tmp_path / "out").iterdir()}
    (prices / "adjusted_2014.csv.gz").write_bytes(b"")
    with pytest.raises(InputError):
        rebuild_china(prices, tmp_path / "out", years=[2014])
    assert {file: file.read_bytes() for file in (tmp_path / "out").iterdir()} == before


def test_a_folder_with_other_files_is_refused(prices):
    with pytest.raises(InputError, match="other files"):
        rebuild_china(prices, prices, years=[2014])


@pytest.mark.parametrize("words", [["lscbm.china"], ["lscbm.markets", "china"]])
def test_the_command_names_a_missing_input(prices, tmp_path, words):
    command = [sys.executable, "-m", *words, prices, "--out", tmp_path / "out"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2
    assert "closes_2013.csv.gz" in done.stderr and "Traceback" not in done.stderr
