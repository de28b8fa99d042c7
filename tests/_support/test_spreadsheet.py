import csv
import io
import random
import re
from pathlib import Path

import pytest

import lscbm
from lscbm._support.spreadsheet import csv_text
from lscbm.cli.fetch import folder
from lscbm.experiments import stored
from lscbm.experiments.studies import STUDIES


def formulas(text):
    """The cells that would be run, under each separator, with and without regard to quotes."""
    cells = re.split(r"[,;|\t\r\n]", text)
    for separator in ",;|\t":
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator):
            cells += row
    return [cell for cell in cells if cell.lstrip(' "').startswith(tuple("=+-@＝"))]


def test_no_way_of_splitting_finds_a_formula_and_only_apostrophes_are_added():
    rng = random.Random(0)
    for _ in range(2000):
        row = ["".join(rng.choices('=+-@＝,;|\t\r\n" x1', k=rng.randrange(7))) for _ in range(3)]
        text = csv_text(row, [row], "\r\n")
        assert not formulas(text), row
        assert list(csv.reader(io.StringIO(text.replace("'", ""), newline=""))) == [row, row]


def test_ordinary_names_and_numbers_are_unchanged():
    row = ["BRK-B", "Oil; gas", "A - B", "平安银行", -0.5, None, float("nan")]
    assert csv_text(row, []) == "BRK-B,Oil; gas,A - B,平安银行,-0.5,,\n"


@pytest.mark.parametrize("name", STUDIES)
def test_experiment_tables_keep_their_format(name):
    table = stored(name)
    assert csv_text(list(table), table.itertuples(index=False)) == table.to_csv(
        index=False, lineterminator="\n"
    )


def test_a_download_has_safe_tables_and_exact_names_in_its_manifest(tmp_path):
    name = "x;=1+1;y"
    manifest = {"stocks": {"sh.600000": {"name": name, "industry": "x\t@y"}}}
    folder.save_prices(tmp_path, "sh.600000", [dict.fromkeys(folder.COLUMNS, name)])
    folder.finish(tmp_path, manifest)
    for table in ("stocks.csv", "sh.600000.csv"):
        assert not formulas((tmp_path / table).read_text(encoding="utf-8"))
    assert name in (tmp_path / "manifest.json").read_text(encoding="utf-8")


def test_no_other_module_writes_csv():
    package = Path(lscbm.__file__).parent
    writers = {
        path.relative_to(package).as_posix()
        for path in package.rglob("*.py")
        if re.search(r"csv\.(Dict)?[wW]riter|\.to_csv\(", path.read_text(encoding="utf-8"))
    }
    # The lessons simulate vendors' exports, which hold nobody's text.
    writers = {name for name in writers if not name.startswith("course/")}
    assert writers == {"_support/spreadsheet.py"}
