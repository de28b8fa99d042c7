"""Set up .venv if needed, then run the kit.

python run.py              open the course in JupyterLab (`lab OPTIONS` passes it options)
python run.py test         run ruff, mypy, nbval and pytest (`test ARGS` runs only `pytest ARGS`)
python run.py test --quick run ruff and the tests that start no notebook, in about a minute
python run.py lowest       try the kit on the lowest versions that it allows
python run.py site ...     build the course's web site
python run.py refresh      rerun the lessons and store their outputs
python run.py benchmark    print the table of speed targets
python run.py pin          rewrite the pinned requirements from pyproject.toml
python run.py lscbm ...    run the lscbm command
"""

import hashlib
import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")

PINS = "requirements.txt"  # all that a student needs
TEST_PINS, SITE_PINS = "requirements-test.txt", "requirements-site.txt"
FURTHER_PINS = {"test": TEST_PINS, "lowest": TEST_PINS, "pin": TEST_PINS, "site": SITE_PINS}

WINDOWS_PATH_LIMIT = 259
DEEPEST_PATH = 162  # the characters that the deepest file of .venv adds to this folder's path

NBVAL = ("--nbval", "--nbval-current-env")
# The tests of `test --quick`: the method, the search, the reader, the layers and the promises.
QUICK_TESTS = "tests/quick.txt"
ALL_CORES = ("--numprocesses=logical", "--maxprocesses=4", "--no-loadscope-reorder")


def python(*arguments: str, cwd: Path = ROOT, **variables: str) -> None:
    """Run the environment's Python, and stop here if it fails."""
    variables["PATH"] = f"{SCRIPTS}{os.pathsep}{os.environ.get('PATH', '')}"
    process = subprocess.Popen([PYTHON, *arguments], cwd=cwd, env={**os.environ, **variables})
    while process.returncode is None:
        try:
            process.wait()
        except KeyboardInterrupt:  # the child gets Ctrl-C too, and JupyterLab asks before it quits
            continue
    if process.returncode:
        sys.exit(process.returncode)


def set_up(pins: str) -> None:
    """Install these pins, unless it was done for the same requirements in this place."""
    recipe = b"".join((ROOT / name).read_bytes() for name in (pins, "pyproject.toml"))
    fingerprint = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()
    stamp = VENV / f"installed-{pins}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == fingerprint:
        return
    if sysconfig.get_platform().startswith("win"):
        check_windows()
    print(f"Setting up .venv from {pins}. This takes a few minutes, once.", file=sys.stderr)
    if pins == PINS:
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt", clear=not PYTHON.exists())
    python("-m", "pip", "install", "--quiet", "-r", pins)
    if pins == PINS:
        python("-m", "pip", "install", "--quiet", "--no-deps", "--editable", ".")
        python("-m", "lscbm.search.warm")
        python("-c", "import matplotlib.pyplot")  # lists the fonts now, not in the first lesson
    stamp.write_text(fingerprint)


def check_windows() -> None:
    """Explain now what would end in an obscure error from pip, minutes later."""
    if sysconfig.get_platform() == "win-arm64":
        sys.exit(
            "This Python is built for ARM, and some of the kit's libraries are not.\n"
            'Install the x64 Python ("Windows installer (64-bit)" on python.org), which Windows\n'
            "on ARM runs too, and start run.py with that."
        )
    room = WINDOWS_PATH_LIMIT - DEEPEST_PATH
    if len(str(ROOT)) > room and not long_paths_enabled():
        sys.exit(
            f"This folder's path is too long for Windows:\n  {ROOT}\n"
            f"It has {len(str(ROOT))} characters, and the files to be installed leave room for"
            f" {room}.\nMove the folder to a shorter path, such as C:\\lscbm, or ask an"
            " administrator to enable long paths."
        )


def long_paths_enabled() -> bool:
    if sys.platform != "win32":
        return True
    import winreg

    place = r"SYSTEM\CurrentControlSet\Control\FileSystem"
    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, place) as key:
            return winreg.QueryValueEx(key, "LongPathsEnabled")[0] == 1
    except OSError:
        return False


def lab(*options: str) -> None:
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in a container
        options += ("--allow-root",)
    python("-m", "jupyterlab", str(lessons()[0]), "--notebook-dir=.", *options)


def test(*selection: str) -> None:
    quick = selection == ("--quick",)
    if selection and not quick:
        nbval = NBVAL if any(".ipynb" in argument for argument in selection) else ()
        here = Path.cwd() if Path.cwd().resolve().is_relative_to(ROOT) else ROOT
        python("-m", "pytest", *nbval, *selection, cwd=here)
        return
    python("-m", "ruff", "check")
    python("-m", "ruff", "format", "--check")
    if quick:
        python("-m", "pytest", *ALL_CORES, f"@{QUICK_TESTS}")
        return
    python("-m", "mypy")
    python("-m", "pytest", *ALL_CORES, *NBVAL, *map(str, lessons()))
    python("-m", "pytest", *ALL_CORES)


def site(*arguments: str) -> None:
    # In the caller's folder, for --out; -P keeps a `tools` folder there from being imported.
    python("-P", "-m", "tools.site", *arguments, cwd=Path.cwd(), PYTHONPATH=str(ROOT))


def pin(*options: str) -> None:
    """Pin everything for the tests, then the smaller sets to the same versions."""
    command = ["-m", "uv", "pip", "compile", "pyproject.toml", "--quiet", "--universal"]
    command += [
        "--python-version=3.11",
        "--no-annotate",
        "--custom-compile-command=python run.py pin",
    ]
    python(*command, "--extra=test", "-o", TEST_PINS, *options)
    python(*command, "--extra=site", "-o", SITE_PINS, "-c", TEST_PINS)
    python(*command, "--extra=fetch", "-o", PINS, "-c", TEST_PINS)


def lessons() -> list[Path]:
    """The notebooks with stored outputs: the numbered lessons, then the appendix."""
    paths = [*ROOT.glob("notebooks/[0-9]*.ipynb"), *ROOT.glob("notebooks/appendix*.ipynb")]
    return sorted(path.relative_to(ROOT) for path in paths)


def main(command: str = "lab", *arguments: str) -> None:
    actions = {
        "lab": lambda: lab(*arguments),
        "test": lambda: test(*arguments),
        "lowest": lambda: python("-m", "tools.lowest", *arguments),
        "site": lambda: site(*arguments),
        "pin": lambda: pin(*arguments),
        "refresh": lambda: python("tools/refresh.py", *arguments),
        "benchmark": lambda: python("-m", "benchmarks", *arguments),
        "lscbm": lambda: python("-m", "lscbm", *arguments, cwd=Path.cwd()),
    }
    if sys.version_info < (3, 11):  # noqa: UP036 (this script meets whatever Python the user has)
        sys.exit(f"lscbm needs Python 3.11 or later, and this is {sys.version.split()[0]}")
    if command not in actions:
        sys.exit(__doc__)
    set_up(PINS)
    if command in FURTHER_PINS:
        set_up(FURTHER_PINS[command])
    actions[command]()


if __name__ == "__main__":
    main(*sys.argv[1:])
