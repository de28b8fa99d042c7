import csv
import re
from dataclasses import replace
from pathlib import Path

import joblib
import pytest

from lscbm import InputError, experiments
from lscbm.cli import main
from lscbm.cli.ledger import output
from lscbm.cli.ledger.claims import ROBUSTNESS
from lscbm.cli.ledger.output import write_ledger
from lscbm.experiments import studies
from tests.browser import chromium

FILES = {"ledger.html", "ledger.csv", "robustness.csv"}
RELEASED_HEADER = (
    "place,claim,case,paper,ours,verdict,computed,data,criterion,note,format,format_version"
)
RELEASED_VERDICTS = {"reproduced", "differs", "not decidable by simulation"}


def rows_in(folder, name="ledger.csv"):
    with (folder / name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def quick(years, runs, evidence, monkeypatch):
    """Evidence that was gathered once."""
    monkeypatch.setattr(output, "market_years", lambda prices: (years, []))
    monkeypatch.setattr(output, "run_studies", lambda full, folder: runs)
    monkeypatch.setattr(output, "stored_evidence", lambda: evidence)


def test_the_command_writes_the_ledger_that_the_docs_hold(tmp_path, capsys):
    out, markdown = tmp_path / "out", tmp_path / "ledger.md"
    assert main(["reproduce", "--out", str(out), "--markdown", str(markdown)]) == 0
    assert {path.name for path in out.iterdir()} == FILES
    docs = Path(__file__).parents[3] / "docs/reproduction.md"
    assert markdown.read_text(encoding="utf-8") == docs.read_text(encoding="utf-8")

    rows, page = rows_in(out), (out / "ledger.html").read_text(encoding="utf-8")
    places = ["Lemma 1", "Table 2", "Table 3", *(f"Theorem {k}" for k in range(1, 5))]
    assert {row["place"] for row in rows} >= {*places, *(f"Figure {k}" for k in range(5, 10))}
    assert {row["verdict"] for row in rows} == RELEASED_VERDICTS
    checks = rows_in(out, "robustness.csv")
    assert {row["verdict"] for row in checks} == set(ROBUSTNESS)
    assert ",".join(rows[0]) == ",".join(checks[0]) == RELEASED_HEADER
    assert {row["computed"] for row in rows} == {"computed now", "stored run", "partly stored"}
    assert all(row["paper"] and row["ours"] and row["criterion"] for row in rows)
    assert {row["format_version"] for row in rows} == {"1"} and "lscbm-ledger 1" in page
    assert page.count('<td class="quiet">') == len(rows) + len(checks)
    assert set(re.findall(r'href="#(.+?)"', page)) <= set(re.findall(r'id="(.+?)"', page))
    assert not re.search(r"<script|src=|href=\"(?!#|data:)|url\(", page)
    assert f"{sum(row['verdict'] == 'differs' for row in rows)} differ," in capsys.readouterr().out


def test_full_reruns_every_study_and_resumes_after_an_interruption(years, tmp_path, monkeypatch):
    monkeypatch.setattr(output, "market_years", lambda prices: (years, []))
    for name, (trial, grid, _) in list(studies.STUDIES.items()):
        small = sorted({setting["n"] for setting in grid})[:2]
        grid = [s for s in grid if s["n"] in small and s.get("n_b", 0) <= 200]
        grid = [setting | {"n": 30} for setting in grid] if name == "optima_large" else grid
        monkeypatch.setitem(studies.STUDIES, name, (trial, grid, 2))
    monkeypatch.delattr(experiments, "stored")
    run = experiments.run

    def interrupted(name, **options):
        if name == "scaling":
            raise KeyboardInterrupt
        return run(name, **options)

    command = ["reproduce", "--full", "--out", str(tmp_path)]
    with joblib.parallel_config(backend="sequential"):
        with monkeypatch.context() as patch:
            patch.setattr(experiments, "run", interrupted)
            assert main(command) == 130
        assert [path.name for path in tmp_path.iterdir()] == [output.CHECKPOINTS]
        monkeypatch.setattr("lscbm.experiments.trials.planted_network", None)  # already done
        assert main(command) == 0
    simulated = [row for row in rows_in(tmp_path) if "simulated" in row["data"]]
    assert {row["computed"] for row in simulated} == {"computed now"}
    assert "6 of 6 trials" in {row["ours"] for row in simulated}
    assert {path.name for path in tmp_path.iterdir()} == FILES


def test_rows_from_prices_are_marked_and_file_names_stay_text(quick, years, tmp_path, monkeypatch):
    own = years | {2015: replace(years[2015], from_prices=True)}
    monkeypatch.setattr(output, "market_years", lambda prices: (own, ["<script>.csv"]))
    write_ledger(tmp_path)
    networks = {row["case"]: row for row in rows_in(tmp_path) if "networks" in row["claim"]}
    marks = [(networks[year]["computed"], networks[year]["data"]) for year in ("2015", "2016")]
    assert marks == [("computed now", "your prices"), ("stored run", "public prices")]
    assert "&lt;script&gt;.csv" in (tmp_path / "ledger.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", [*sorted(FILES), "notes.md"])
def test_a_foreign_file_is_never_overwritten(quick, tmp_path, name):
    (tmp_path / name).write_text("mine", encoding="utf-8")
    with pytest.raises(InputError, match=f"{name} exists and is not a ledger"):
        write_ledger(tmp_path, markdown=tmp_path / "notes.md")
    assert contents(tmp_path) == {tmp_path / name: b"mine"}


def test_a_ledger_is_replaced_only_by_a_run_that_succeeds(quick, tmp_path, monkeypatch):
    for _ in range(2):
        write_ledger(tmp_path, markdown=tmp_path / "ledger.md")
    (tmp_path / "ledger.html").write_text("lscbm-ledger, an earlier one", encoding="utf-8")
    before = contents(tmp_path)
    monkeypatch.setattr(output, "_write_table", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        write_ledger(tmp_path, markdown=tmp_path / "ledger.md")
    assert contents(tmp_path) == before


def test_a_ledger_of_the_first_release_is_replaced(quick, tmp_path):
    released = {
        "ledger.html": '<!DOCTYPE html>\n<meta name="generator" content="lscbm-ledger 1">',
        "ledger.csv": f"\ufeff{RELEASED_HEADER}\r\nLemma 1,,,,,reproduced,,,,,lscbm-ledger,1\r\n",
        "ledger.md": "<!-- lscbm-ledger 1: written by `lscbm reproduce`; do not edit. -->",
    }
    for name, text in released.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    write_ledger(tmp_path, markdown=tmp_path / "ledger.md")
    assert all("Theorem 2" in (tmp_path / name).read_text(encoding="utf-8") for name in released)


def test_the_summary_fits_a_laptop_screen(quick, tmp_path):
    write_ledger(tmp_path)
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.goto((tmp_path / "ledger.html").as_uri())
        box = page.locator("#summary").bounding_box()
    assert box["y"] + box["height"] <= 720 and box["x"] + box["width"] <= 1280


def test_bad_prices_exit_2_and_leave_nothing(tmp_path, capsys):
    assert main(["reproduce", "--prices", str(tmp_path / "no"), "--out", str(tmp_path / "o")]) == 2
    assert "no file or folder" in capsys.readouterr().err
    assert not any(tmp_path.iterdir())
