"""The README's commands, example and table, and the links of the manual."""

import doctest
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import lscbm
from lscbm import china, markets
from tests.browser import jupyterlab

ROOT = Path(__file__).resolve().parents[1]
README = (ROOT / "README.md").read_text(encoding="utf-8")


def block(language):
    return re.search(f"```{language}\n(.*?)```", README, re.DOTALL).group(1)


def lscbm_command(line, folder):
    command = [sys.executable, "-m", *shlex.split(line, comments=True)]
    result = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_the_first_command_prints_what_is_shown(tmp_path):
    line, *shown = block("console").splitlines()
    assert lscbm_command(line.removeprefix("$ python run.py "), tmp_path).splitlines() == shown


@pytest.mark.parametrize("line", block("sh").splitlines(), ids=lambda line: line.split()[1])
def test_command(line, tmp_path):
    printed = lscbm_command(line, tmp_path)
    if "find" in line:
        assert "AAPL, AMD, MSFT" in printed
    else:
        assert any((tmp_path / shlex.split(line, comments=True)[-1]).iterdir())


def test_python_example():
    example = doctest.DocTestParser().get_doctest(block("pycon"), {}, "README", None, 0)
    result = doctest.DocTestRunner().run(example)
    assert result.attempted and not result.failed


def test_run_py_opens_the_first_lesson_without_setting_up_again(tmp_path):
    if Path(sys.prefix).resolve() != (ROOT / ".venv").resolve():
        pytest.skip("would install .venv; run the tests with `python run.py test`")
    with jupyterlab(ROOT, tmp_path, command=("run.py", "lab")):
        pages = [page.read_text() for page in tmp_path.glob("runtime/*open.html")]
    assert any("tree/notebooks/00_start_here.ipynb" in page for page in pages)
    assert "Setting up" not in (tmp_path / "server.log").read_text(errors="replace")


def test_headline_table():
    def row(name):
        return list(map(int, re.findall(r"\d+", re.search(rf"\| {name} .*", README).group())))

    networks = [china.load_network(year) for year in row("Year")]
    assert row("The paper's table") == china.paper_table()["size"].tolist()
    assert row("Its heuristic") == [lscbm.max_balance_core(network).size for network in networks]
    assert row("Proved optimum") == [lscbm.largest_module(network).size for network in networks]
    tests = {year: markets.load_null_test("china", year) for year in row("Year")}
    assert row("The market factor") == [np.median(test.null_sizes) for test in tests.values()]
    falls = [markets.load_sensitivity("china", year) for year in row("Year")]
    assert row("Members left on ranks") == [fall.members_on_ranks for fall in falls]
    assert row("Members left without") == [fall.members_calm for fall in falls]
    assert sum(fall.headline.startswith("A few extreme days dominate") for fall in falls) == 6
    assert "In six years" in README
    assert [year for year, test in tests.items() if not test.beyond] == [2015, 2016]


def test_the_comparison_with_simpler_methods():
    table = markets.load_comparison("china")
    share = (table["cluster_size"] / table["module_size"]).mean()
    assert f"finds {share:.0%} as many" in README
    assert f"correlation is {table['module_later'].mean():.2f}," in README
    assert f"no search, is {table['neighbours_later'].mean():.2f}" in README


def test_the_interface_page_lists_every_exported_name():
    page = (ROOT / "docs" / "interface.md").read_text(encoding="utf-8")
    assert [name for name in lscbm.__all__ if f"`{name}" not in page] == []


def test_links_lead_to_files():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("notebooks/*.ipynb")]:
        for target in re.findall(r"\]\(([\w./-]+\.\w+)[#)]", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
