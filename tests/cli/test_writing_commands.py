"""Every command that writes, with its folder and its files spelt in every way."""

import io
import os
import runpy
import sys
from contextlib import suppress
from pathlib import Path
from unittest.mock import Mock

import nbformat
import numpy as np
import pandas as pd
import pytest

from lscbm import InputError
from lscbm.china.__main__ import rebuild
from lscbm.cli import main
from lscbm.cli.ledger import output
from lscbm.experiments import __main__ as experiments
from lscbm.experiments import repeat, studies
from lscbm.markets.rebuild import networks
from lscbm.report import runner
from lscbm.trust import __main__ as trust
from tools.site import __main__ as site_command

pytestmark = pytest.mark.filterwarnings("ignore:these are not the shipped")

RESULTS = {}


def only_once(patch, module, name):
    """Let a slow step run once for all these tests, which are about where its result goes."""
    real = getattr(module, name)

    def remembered(*arguments, **options):
        if name not in RESULTS:
            RESULTS[name] = real(*arguments, **options)
        return RESULTS[name]

    patch.setattr(module, name, remembered)


def simulated_prices():
    returns = np.random.default_rng(0).normal(size=(60, 6)) / 500 + np.sin(range(60))[:, None] / 50
    days = pd.bdate_range("2014-01-02", periods=60, name="date")
    return pd.DataFrame(20 * np.exp(returns.cumsum(axis=0)), days, [f"60000{k}" for k in range(6)])


def notebooks(out, patch):
    main(["notebooks", out])


def report(out, patch):
    only_once(patch, runner, "_execute")
    simulated_prices().to_csv("prices.csv")
    main(["report", "prices.csv", "--out", out])


def reproduce(out, patch, *options):
    for step in ("market_years", "run_studies", "reproduction_claims", "stored_evidence"):
        only_once(patch, output, step)
    main(["reproduce", "--out", out, *options])


def reproduce_markdown(out, patch):
    reproduce("elsewhere", patch, "--markdown", f"{out}/ledger.md")


def fetch(out, patch):
    stock = {"code": "sh.600000", "code_name": "A", "type": "1", "ipoDate": "", "outDate": ""}
    day = {"date": "2021-01-04", "close": "1", "adjustflag": "3", "tradestatus": "1"}
    client = Mock(queries=0, **{"query.return_value": [stock | day | {"industry": ""}]})
    patch.setattr("lscbm.cli.fetch.download.Client", lambda *_: client)
    main(["fetch", "--start", "2021-01-04", "--end", "2021-01-04", "--out", out])


def experiment_table(out, patch):
    trial, grid, _ = studies.STUDIES["triangles"]
    patch.setitem(studies.STUDIES, "triangles", (trial, grid[:1], 2))
    experiments.main(["--only", "triangles", "--out", out])


def calibration_table(out, patch):
    patch.setattr(trust.calibration, "GRID", trust.calibration.GRID[:1])
    patch.setattr(trust.calibration, "one_market", lambda rng, **setting: {"size": 0})
    trust.main(["--out", out])


def checkpoint(out, patch):
    repeat(lambda rng: {"x": rng.random()}, [{}], trials=2, checkpoint=f"{out}/checkpoint")


def china(out, patch):
    only_once(patch, networks, "_chinese_variants")
    for kind in ("closes", "adjusted"):
        simulated_prices().to_csv(f"{kind}_2014.csv.gz")
    Path("stocks.csv").write_text("code,name,industry\n600000,A,证券\n", encoding="utf-8")
    rebuild(".", out, years=[2014])


def site(out, patch):
    def write_site(root, folder, repository):
        (folder / "index.html").write_text("<title>The front page</title>")

    patch.setattr("tools.site.build.write_site", write_site)
    site_command.main(["--out", out])


COMMANDS = {  # how to run it, and one of the files that it writes
    notebooks: "00_start_here.ipynb",
    report: "report.html",
    reproduce: "ledger.csv",
    reproduce_markdown: "ledger.md",
    fetch: "manifest.json",
    experiment_table: "triangles.csv",
    calibration_table: "calibration.csv",
    checkpoint: "checkpoint",
    china: "2014.json",
    site: "index.html",
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """~/course, for a user who works in ~/work."""
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    for name in ("course", "work", "store"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / "work")
    return tmp_path / "course"


@pytest.fixture(params=COMMANDS, ids=lambda command: command.__name__)
def command(request, monkeypatch):
    def run(out):
        with suppress(InputError, SystemExit):  # the files show what happened
            request.param(str(out), monkeypatch)

    run.file = COMMANDS[request.param]
    return run


def link(path, target):
    try:
        Path(path).symlink_to(target, target_is_directory=target.is_dir())
    except OSError:
        pytest.skip("this user may not make links")


def ignore_case(home, patch):
    """Where the file system minds letter case, make it act as on Windows and macOS."""
    if (home / "COURSE").exists():
        return

    def as_stored(path):
        if not isinstance(path, str | Path) or not Path(path).is_relative_to(home):
            return path
        found = home
        for part in Path(path).relative_to(home).parts:
            with suppress(OSError):
                part = {name.lower(): name for name in os.listdir(found)}.get(part.lower(), part)
            found /= part
        return found

    def ignoring_case(real, paths=1):
        def call(*arguments, **options):
            return real(*map(as_stored, arguments[:paths]), *arguments[paths:], **options)

        return call

    for name in ("stat", "lstat", "mkdir", "rmdir", "unlink", "scandir", "open", "chmod"):
        patch.setattr(os, name, ignoring_case(getattr(os, name)))
    patch.setattr(os, "replace", ignoring_case(os.replace, paths=2))
    patch.setattr("builtins.open", ignoring_case(io.open))
    patch.setattr(io, "open", ignoring_case(io.open))


@pytest.fixture(params=["tilde", "relative", "link", "parent of a link", "case"])
def spelling(request, folder, monkeypatch):
    if "link" in request.param:
        link("shortcut", folder)
    if request.param == "parent of a link" and os.name == "nt":
        pytest.skip("Windows drops .. before it follows links")
    if request.param == "case":
        ignore_case(folder.parent, monkeypatch)
    return {
        "tilde": "~/course",
        "relative": "../course",
        "link": "shortcut",
        "parent of a link": "shortcut/../course",
        "case": folder.with_name("COURSE"),
    }[request.param]


def test_the_folder_that_is_checked_is_the_one_that_is_written(command, spelling, folder):
    file = folder / command.file
    file.write_text("my own work")
    command(spelling)
    assert file.read_text() == "my own work"

    file.unlink()
    command(spelling)
    assert file.stat().st_size > 20
    assert not Path("~").exists() and not list(folder.parent.rglob(".unfinished*"))


def test_a_file_in_another_letter_case_is_not_lost(command, folder, monkeypatch):
    ignore_case(folder.parent, monkeypatch)
    (folder / command.file.upper()).write_text("my own work")
    command(folder)
    assert (folder / command.file).read_text() == "my own work"


@pytest.mark.parametrize("target_exists", [True, False])
def test_a_link_to_other_work_is_not_lost(command, folder, target_exists):
    target = folder.with_name("store") / "mine.md"
    if target_exists:
        target.write_text("my own work")
    link(folder / command.file, target)
    command(folder)
    assert (folder / command.file).is_symlink()
    assert target.read_text() == "my own work" if target_exists else not target.exists()


@pytest.mark.parametrize(
    "command", [report, reproduce, reproduce_markdown, experiment_table, china, site], indirect=True
)
def test_a_link_to_an_earlier_result_stays_and_its_target_is_renewed(command, folder):
    command(folder)
    target = (folder / command.file).rename(folder.with_name("store") / "kept.md")
    link(folder / command.file, target)
    os.utime(target, (0, 0))
    command(folder)
    assert (folder / command.file).is_symlink() and target.stat().st_mtime > 0
    assert os.listdir(target.parent) == ["kept.md"]


def test_refresh_reruns_the_notebook_behind_a_tilde_and_a_link(folder, monkeypatch):
    target = folder.with_name("store") / "lesson.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("6 * 7")]), target)
    link(folder / "lesson.ipynb", target)
    monkeypatch.setattr(sys, "argv", ["refresh.py", "~/course/lesson.ipynb"])
    monkeypatch.setenv("TQDM_DISABLE", "1")
    runpy.run_path(str(Path(__file__).parents[2] / "tools" / "refresh.py"), run_name="__main__")
    assert nbformat.read(target, 4).cells[0].outputs[0].data["text/plain"] == "42"
    assert (folder / "lesson.ipynb").is_symlink()
