import os
import shutil
import subprocess
import sys
from pathlib import Path

import lscbm
from lscbm.search._kernels.bits import count

PACKAGE = Path(lscbm.__file__).parent


def test_a_search_works_where_no_folder_is_writable(tmp_path):
    # A file in each folder's place stops even root, whom permissions would not.
    copy = shutil.copytree(PACKAGE, tmp_path / "lscbm", ignore=shutil.ignore_patterns("__py*"))
    home = tmp_path / "home"
    for blocked in [home, *(file.with_name("__pycache__") for file in copy.rglob("__init__.py"))]:
        blocked.touch()
    homes = dict.fromkeys(["HOME", "USERPROFILE", "LOCALAPPDATA", "XDG_CACHE_HOME"], str(home))
    environment = os.environ | homes | {"PYTHONPATH": str(tmp_path), "NUMBA_OPT": "0"}
    environment.pop("NUMBA_CACHE_DIR", None)
    script = "import lscbm; print(lscbm.largest_module([[1] * 4] * 4).size, lscbm.__file__)"
    run = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert run.stdout.strip() == f"4 {copy / '__init__.py'}", run.stderr


def test_kernels_are_cached_where_a_folder_is_writable():
    assert Path(count.stats.cache_path).is_dir()


def test_every_kernel_uses_the_one_decorator():
    users = [file.name for file in PACKAGE.rglob("*.py") if "njit" in file.read_text("utf-8")]
    assert users == ["compiled.py"]
