"""The report notebook in a real kernel: through `lscbm report`, and through plain papermill."""

import csv
import hashlib
import json
import os
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_output

from lscbm._support.files import notebooks_folder
from lscbm.cli import main
from lscbm.report.runner import _current_work
from tests.browser import chromium

NAMES = ["$a_b$ & $x", "<script>alert(1)</script>", "**bold** [a](b)", "平安银行", "{{ 1 + 1 }}"]


def run(module, *arguments, **options):
    command = [sys.executable, "-m", module, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", **options)


def papermill(folder, *arguments):
    return run("papermill", notebooks_folder() / "report.ipynb", "o.ipynb", *arguments, cwd=folder)


def run_in_checkout(command):
    return subprocess.run(command, capture_output=True, cwd=notebooks_folder())


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.fixture(scope="module")
def written(tmp_path_factory, sample):
    """A report from relative paths, for a user whose own python3 kernel is another program."""
    home = tmp_path_factory.mktemp("home")
    (home / "kernels" / "python3").mkdir(parents=True)
    kernel = {"argv": ["no-such-python"], "display_name": "Other", "language": "python"}
    (home / "kernels" / "python3" / "kernel.json").write_text(json.dumps(kernel))
    shutil.copy(sample, home / "价格 {x}.csv")
    rows = "".join(f"SIM0{number},{name},Oil\n" for number, name in enumerate(NAMES, 1))
    (home / "names.csv").write_text("code,name,industry\n" + rows, encoding="utf-8")
    options = ["--stocks", "names.csv", "--every", "half", "--out", "out {y}"]
    options += ["--draws", "19", "--window", "120"]
    env = os.environ | {"JUPYTER_PATH": str(home)}
    done = run("lscbm", "report", "价格 {x}.csv", *options, cwd=home, env=env)
    assert done.returncode == 0, done.stderr
    assert "Module of 10 among 22 series at sigma 0.7, proved" in done.stdout
    return home / "out {y}"


def test_the_four_files_agree_with_the_planted_module(written, sample):
    assert set(contents(written)) == {"report.html", "report.ipynb", "members.csv", "members.json"}
    result = json.loads((written / "members.json").read_text(encoding="utf-8"))
    assert result["factions"][1] == ["SIM09", "SIM10", "SIM11"]
    assert set(result["dropped"]) == {"SIM07", "SIM24"} and len(result["periods"]) == 4
    assert result["null_test"]["draws"] == 19 and result["windows"][0]["size"] >= 10
    with open(written / "members.csv", encoding="utf-8-sig") as file:
        frequencies = [float(row["frequency"]) for row in csv.DictReader(file)]
    assert frequencies == [stock["frequency"] for stock in result["stocks"]] == [1] * 10
    assert result["inputs"][0]["sha256"] == hashlib.sha256(sample.read_bytes()).hexdigest()
    notebook = nbformat.read(written / "report.ipynb", as_version=4)
    nbformat.validate(notebook)
    kinds = {output.output_type for cell in notebook.cells for output in cell.get("outputs", [])}
    assert kinds == {"display_data"}, "a warning, such as one about a missing glyph"


def test_the_page_needs_no_network_hides_code_and_keeps_names_as_text(written):
    address, requests = (written / "report.html").as_uri(), []

    def intercept(route):
        requests.append(route.request.url)
        route.continue_() if route.request.is_navigation_request() else route.abort()

    with chromium() as browser:
        page = browser.new_page(bypass_csp=True)  # or the page's own policy would hide a request
        page.route("**/*", intercept)
        page.goto(address)
        text = page.inner_text("body")
        widths = page.eval_on_selector_all("img", "all => all.map(image => image.naturalWidth)")
        scripts = page.locator("script").count()

    assert len(requests) == 1 and not scripts
    assert len(widths) == 10 and all(widths)
    assert all(name in text for name in NAMES)
    assert text.split("\n\n")[1].startswith("10 of these 22")
    assert "import lscbm" not in text and "report.show" not in text


@pytest.mark.parametrize(("width", "height"), [(1366, 768), (390, 844)], ids=["laptop", "phone"])
def test_the_first_screen_stands_alone_and_the_picture_names_its_stocks(written, width, height):
    with chromium() as browser:
        page = browser.new_page(viewport={"width": width, "height": height})
        page.goto((written / "report.html").as_uri())
        last = page.get_by_text("no investment advice").bounding_box()
        assert last["y"] + last["height"] < height
        for words in ("SIM09", "Is it real?", "What it means.", "What was used."):
            assert page.get_by_text(words).first.bounding_box()["y"] < last["y"]
        assert page.get_by_role("heading", name="Faction A").bounding_box()["y"] > height
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        page.locator("svg > circle", has_text="SIM04").first.hover()
        assert page.locator("svg > :hover > title").text_content() == "SIM04 · 平安银行 · Oil"


@pytest.mark.parametrize(("release", "pictures"), [("6f9bde8", 4), ("3149f3d", 9)])
def test_a_copy_of_a_released_notebook_still_runs(sample, tmp_path, release, pictures):
    command = ["git", "show", f"{release}:notebooks/report.ipynb"]
    if not shutil.which("git") or (old := run_in_checkout(command)).returncode:
        pytest.skip("needs the project's history")
    (tmp_path / "old.ipynb").write_bytes(old.stdout)
    options = ["-p", "prices", sample, "-p", "every", "year", "-p", "out", "."]
    done = run("papermill", "old.ipynb", "o.ipynb", *options, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert json.loads((tmp_path / "members.json").read_text(encoding="utf-8"))["size"] == 10
    assert (tmp_path / "o.ipynb").read_text(encoding="utf-8").count("<Picture: ") == pictures


def test_a_failed_run_gives_one_message_and_leaves_the_earlier_report(written, tmp_path):
    before = contents(written)
    (tmp_path / "bad.csv").write_text("date,A,B\n2024-01-02,1,2\n")
    done = run(
        "lscbm",
        "report",
        tmp_path / "bad.csv",
        "--out",
        written,
        env=os.environ | {"TQDM_DISABLE": "1"},
    )
    assert done.returncode == 2
    assert len(done.stderr.splitlines()) == 1 and "too few days" in done.stderr
    assert contents(written) == before


@pytest.mark.parametrize("name", ["report.ipynb", "report.html"])
def test_a_file_of_the_same_name_is_not_overwritten(tmp_path, capsys, name):
    shutil.copy(notebooks_folder() / "report.ipynb", tmp_path / name)
    before = contents(tmp_path)
    assert main(["report", "--out", str(tmp_path)]) == 2
    assert "not an earlier report's" in capsys.readouterr().err
    assert contents(tmp_path) == before


def test_plain_papermill_on_the_chinese_market(shared, tmp_path):
    prices = shared / "data" / "china" / "closes_2015.csv.gz"
    (tmp_path / "p.yaml").write_text("start: 2015-01-01\nout: result\ndraws: 0\ntime_limit: 10\n")
    options = ["-p", "prices", prices, "-p", "exclude", "68", "-p", "remove_market", "false"]
    done = papermill(tmp_path, "-f", "p.yaml", *options)
    assert done.returncode == 0, done.stderr
    result = json.loads((tmp_path / "result" / "members.json").read_text(encoding="utf-8"))
    assert [result[key] for key in ("n", "size", "proved", "heuristic_size")] == [613, 66, True, 55]


def test_plain_papermill_fails_on_a_misspelt_parameter(tmp_path):
    done = papermill(tmp_path, "-p", "sigam", "0.8")
    assert done.returncode and "did you mean 'sigma'" in done.stderr


def test_the_runner_and_the_kernel_do_not_load_each_others_libraries():
    for module, others in [
        ("runner", "pandas numba matplotlib"),
        ("sections", "nbformat papermill"),
    ]:
        code = f"import sys, lscbm.report.{module}; print(*sys.modules)"
        loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
        assert not set(loaded) & set(others.split())


def test_progress_names_the_step_and_then_the_kernels_own_bar():
    cells = [new_code_cell(metadata={"step": "testing"}), new_code_cell()]
    cells[1].outputs = [new_output("display_data", {"text/plain": "<HTML>", "text/html": "<p>"})]
    assert (_current_work([]), _current_work(cells)) == ("starting", "testing")
    cells[1].outputs.append(new_output("display_data", {"text/plain": "Null test: 5/199"}))
    assert _current_work(cells) == "Null test: 5/199"
