"""The project can be done on the example data sets, and gives students different answers."""

import re
from pathlib import Path

import lscbm
from lscbm import datasets

DOCS = Path(__file__).resolve().parents[2] / "docs"
YEARS, SIGMA = range(1990, 2022), 0.5  # each leaves a later year for the test


def test_the_guide_counts_the_different_answers_that_us20_gives():
    prices = datasets.load_prices("us20")
    largest, around_a_holding = [], []
    for year in YEARS:
        network = lscbm.validated_network(lscbm.log_returns(prices.loc[str(year)]))
        largest.append(lscbm.largest_module(network, SIGMA).members)
        for stock in prices:
            module = lscbm.largest_module(network, SIGMA, containing=[stock])
            around_a_holding.append(module.members)
    counts = []
    for modules in (largest, around_a_holding):
        found = [members for members in modules if members]
        counts += [len(found), len(set(found))]
    row = re.search(r"^\| `us20` \| 1990 to 2021 \|(.*)", read("lecturers.md"), re.MULTILINE)[1]
    assert [int(number) for number in re.findall(r"\d+", row)] == counts


def test_the_briefs_code_follows_a_module_into_the_later_year(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for code in re.findall(r"```python\n(.*?)```", read("project.md"), re.DOTALL):
        exec(code, {})
    assert "In the later period" in capsys.readouterr().out


def read(page):
    return (DOCS / page).read_text(encoding="utf-8")
