"""The steps of a build, in order."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from joblib import cpu_count

from lscbm.errors import InputError
from lscbm.report import write_report

from .assets import HERE, MATHJAX, ROOT
from .explorer import explorer_script
from .frames import explorers_of
from .launch import Repository, write_colab_copy
from .links import broken_links
from .output import site_folder
from .pages import FRAMES, SAMPLE_REPORT, write_sources
from .slides import has_slides, write_deck

MOST_KERNELS = 4  # that draw frames at once, since a lesson may take a gigabyte


def build_site(out: str | Path, repository: Repository | None = None) -> None:
    """Write the site into `out`. After a warning or a broken link, `out` stays as it was."""
    with site_folder(out) as site:
        write_site(ROOT, site, repository)


def write_site(root: Path, site: Path, repository: Repository | None) -> None:
    notebooks = sorted(root.glob("notebooks/*.ipynb"))
    with ThreadPoolExecutor(min(cpu_count(), MOST_KERNELS)) as pool:
        explorers = dict(zip(notebooks, pool.map(explorers_of, notebooks), strict=True))
    with TemporaryDirectory() as scratch:
        sources = Path(scratch, "sources").resolve()
        write_sources(root, sources, repository)
        run_sphinx(root, sources, site, repository)
    shutil.copyfile(MATHJAX, site / "_static" / MATHJAX.name)
    (site / "_static" / "markets.js").write_text(explorer_script(), encoding="utf-8")
    for notebook in notebooks:
        for explorer in explorers[notebook].values():
            explorer.copy_frames(site / FRAMES / notebook.stem)
        shutil.copyfile(notebook, site / "notebooks" / notebook.name)
        if repository:
            write_colab_copy(notebook, site / "colab", repository)
        if has_slides(notebook):
            whole = {cell: explorer.html() for cell, explorer in explorers[notebook].items()}
            write_deck(notebook, site / "slides", whole)
    write_report(site / "sample-report", **SAMPLE_REPORT)
    (site / ".nojekyll").touch()  # or a site served from a branch would lose _static
    if broken := broken_links(site):
        raise InputError("the site has broken links:\n" + "\n".join(broken))


def run_sphinx(root: Path, sources: Path, site: Path, repository: Repository | None) -> None:
    """Turn `sources` into pages in `site`. A warning is an error that names the file in `root`."""
    html = sources.with_name("html")  # MyST-NB leaves its working files beside this folder
    command = [sys.executable, "-X", "utf8", "-m", "sphinx", "-q", "-W", "--keep-going", "-N"]
    command += ["-c", str(HERE), "-d", str(sources.with_name("doctrees"))]
    command += ["-D", f"checkout={root}"]
    if repository and repository.github:
        command += ["-D", f"folder_address={repository.page('')}"]
    command += [str(sources), str(html)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        problems = done.stderr.replace(str(sources), str(root)).strip()
        raise InputError(f"the pages have problems:\n{problems}")
    shutil.copytree(html, site, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.map", "*.po"))
