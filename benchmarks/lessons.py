"""`python -m benchmarks.lessons`: each lesson's time and peak memory on one core, as on Binder."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import psutil

from lscbm._support.files import notebooks_folder

from .measure import watched


def main() -> None:
    process = psutil.Process()
    if hasattr(process, "cpu_affinity"):  # macOS cannot pin a process to a core
        process.cpu_affinity(process.cpu_affinity()[:1])
    env = os.environ | {"NUMBA_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    print("| Lesson | Seconds | Peak MB, kernel and papermill together |\n|---|---|---|")
    for lesson in sorted(notebooks_folder().glob("[0-9]*.ipynb")):
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, "-m", "papermill", lesson, Path(folder, "done.ipynb")]
            seconds, peak = watched(command, cwd=folder, env=env, stderr=subprocess.DEVNULL)
        print(f"| {lesson.stem} | {seconds:.0f} | {peak:.0f} |", flush=True)


if __name__ == "__main__":
    main()
