"""run.py in an invented checkout, with every command that it starts recorded and not run."""

import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import run

ROOT = run.ROOT


@pytest.fixture
def commands(tmp_path, monkeypatch):
    root, commands = tmp_path / "kit", []
    (root / "notebooks").mkdir(parents=True)
    lessons = [f"notebooks/{name}.ipynb" for name in ("00_a", "appendix_proofs", "report")]
    for name in ("pyproject.toml", run.PINS, run.TEST_PINS, run.SITE_PINS, *lessons):
        (root / name).touch()

    def create(folder, **options):
        folder.mkdir(exist_ok=True)
        run.PYTHON.touch()

    def python(*arguments, cwd=root, **variables):
        commands.append(SimpleNamespace(line=" ".join(arguments), cwd=cwd, variables=variables))

    monkeypatch.setattr(run, "ROOT", root)
    monkeypatch.setattr(run, "VENV", root / ".venv")
    monkeypatch.setattr(run, "PYTHON", root / ".venv" / "python")
    monkeypatch.setattr(run, "python", python)
    monkeypatch.setattr(run, "long_paths_enabled", lambda: True)
    monkeypatch.setattr(run.venv, "create", create)
    monkeypatch.chdir(tmp_path)
    return commands


def installed(commands):
    return [command.line.split()[-1] for command in commands if " -r " in command.line]


def test_each_set_of_pins_is_installed_when_first_needed_and_after_a_change(commands):
    run.main()
    assert installed(commands) == [run.PINS]
    for action in ("site", "test", "lab", "site", "lowest"):
        run.main(action)
    assert installed(commands) == [run.PINS, run.SITE_PINS, run.TEST_PINS]
    (run.ROOT / run.TEST_PINS).write_text("changed")
    run.main("test")
    assert installed(commands)[3:] == [run.TEST_PINS]


def test_a_full_run_checks_the_lessons_and_the_appendix(commands):
    run.main("test")
    nbval = next(command.line for command in commands if "--nbval" in command.line)
    notebooks = [Path(word).name for word in nbval.split() if word.endswith(".ipynb")]
    assert notebooks == ["00_a.ipynb", "appendix_proofs.ipynb"]


def test_a_quick_run_starts_no_notebook_and_names_tests_that_exist(commands):
    run.main("test", "--quick")
    assert commands[-1].line.endswith(f"@{run.QUICK_TESTS}")
    assert not any("--nbval" in command.line for command in commands)
    listed = (ROOT / run.QUICK_TESTS).read_text().split()
    assert listed and [path for path in listed if not (ROOT / path).exists()] == []


@pytest.mark.parametrize(
    ("selection", "flags"),
    [("tests/fetch -k pace", ""), ("notebooks/00_a.ipynb", "--nbval --nbval-current-env ")],
)
def test_a_selection_goes_to_pytest_alone(commands, selection, flags):
    run.main("lowest")
    commands.clear()
    run.main("test", *selection.split())
    assert [command.line for command in commands] == [f"-m pytest {flags}{selection}"]


def test_the_site_is_built_from_the_callers_folder(commands):
    run.main("site", "--out", "pages")
    assert commands[-1].line.endswith("-m tools.site --out pages")
    assert (commands[-1].cwd, commands[-1].variables) == (Path.cwd(), {"PYTHONPATH": str(run.ROOT)})


def test_windows_limits_are_explained_before_anything_is_installed(commands, monkeypatch):
    monkeypatch.setattr(run, "sysconfig", SimpleNamespace(get_platform=lambda: "win-arm64"))
    with pytest.raises(SystemExit, match="x64 Python"):
        run.main()
    run.sysconfig.get_platform = lambda: "win-amd64"
    monkeypatch.setattr(run, "long_paths_enabled", lambda: False)
    monkeypatch.setattr(run, "DEEPEST_PATH", 260 - len(str(run.ROOT)))
    with pytest.raises(SystemExit, match="too long for Windows"):
        run.main()
    assert not commands and not run.VENV.exists()
    run.DEEPEST_PATH -= 1
    run.main()
    assert commands


def pytest_on(body, folder, *options, **popen):
    """Run one test under this project's settings."""
    (folder / "test_one.py").write_text(f"import signal, time\ndef test_one():\n    {body}\n")
    command = [sys.executable, "-m", "pytest", "-c", ROOT / "pyproject.toml", "-p", "conftest"]
    command += ["--noconftest", "--rootdir", folder, folder / "test_one.py", *options]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=100, **popen)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no background jobs of this kind")
def test_ctrl_c_reaches_tests_that_were_started_in_the_background(tmp_path):
    body = "assert signal.getsignal(signal.SIGINT) is signal.default_int_handler"
    done = pytest_on(
        body, tmp_path, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN)
    )
    assert done.returncode == 0, done.stdout + done.stderr


def test_even_a_test_that_no_signal_can_interrupt_is_ended(tmp_path, pytestconfig):
    limits = [float(pytestconfig.getini(name)) for name in ("timeout", "faulthandler_timeout")]
    assert 0 < limits[0] < limits[1]
    done = pytest_on("sum(range(10**15))", tmp_path, "-o", "faulthandler_timeout=0.2")
    assert done.returncode and "Timeout" in done.stderr
