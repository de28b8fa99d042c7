"""What is imported is declared, and what is declared is pinned."""

import ast
import json
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from IPython.core.inputtransformer2 import TransformerManager
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import lscbm

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
OURS = {"lscbm", "tests", "tools", "benchmarks", "run", "conftest"}
# These take screenshots, with the tests' browser. Building the site does not need them.
BROWSER_TOOLS = {ROOT / "tools" / "chromium.py", ROOT / "tools" / "site" / "preview.py"}


def declared(*extras):
    lines = PROJECT["dependencies"] + [line for extra in extras for line in EXTRAS[extra]]
    return [Requirement(line) for line in lines if not line.startswith("lscbm[")]


def names(requirements):
    return {canonicalize_name(requirement.name) for requirement in requirements}


def pins(name):
    lines = (ROOT / name).read_text(encoding="utf-8").splitlines()
    return [Requirement(line) for line in lines if not line.startswith("#")]


def here(requirements):
    return [each for each in requirements if each.marker is None or each.marker.evaluate()]


def imported(path):
    """The top-level modules that a source file or a notebook imports, inside functions too."""
    sources = [path.read_text(encoding="utf-8")]
    if path.suffix == ".ipynb":
        cells = [cell for cell in json.loads(sources[0])["cells"] if cell["cell_type"] == "code"]
        sources = [TransformerManager().transform_cell("".join(cell["source"])) for cell in cells]
    for node in (node for source in sources for node in ast.walk(ast.parse(source))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            yield node.module.partition(".")[0]


@pytest.mark.parametrize(
    ("pattern", "extras"),
    [
        ("notebooks/*.ipynb", []),
        ("lscbm/**/*.py", ["fetch", "marking"]),
        ("tools/**/*.py", ["site"]),
        ("tools/**/*.py", EXTRAS),
        ("benchmarks/**/*.py", EXTRAS),
        ("tests/**/*.py", EXTRAS),
    ],
)
def test_everything_imported_is_declared(pattern, extras):
    allowed, providers = names(declared(*extras)), packages_distributions()
    paths = set(ROOT.glob(pattern)) - (BROWSER_TOOLS if extras == ["site"] else set())
    modules = {module: path for path in paths for module in imported(path)}
    assert modules
    undeclared = {
        module: path.name
        for module, path in modules.items()
        if module not in sys.stdlib_module_names | OURS
        and not allowed & {canonicalize_name(name) for name in providers.get(module, [module])}
    }
    assert undeclared == {}


@pytest.mark.parametrize(
    ("file", "extras"),
    [
        ("requirements.txt", ["fetch"]),
        ("requirements-site.txt", ["site"]),
        ("requirements-test.txt", EXTRAS),
    ],
)
def test_the_pins_meet_the_declaration_and_agree(file, extras):
    def versions(file):
        return {canonicalize_name(pin.name): str(pin.specifier)[2:] for pin in here(pins(file))}

    pinned = versions(file)
    assert pinned.items() <= versions("requirements-test.txt").items()
    for requirement in here(declared(*extras)):
        version = pinned.get(canonicalize_name(requirement.name))
        assert version and version in requirement.specifier, f"{requirement}: python run.py pin"


def test_students_get_neither_the_site_nor_the_marking_tools():
    tools = names(map(Requirement, EXTRAS["site"] + EXTRAS["marking"])) - names(declared())
    tools.remove("pygments")  # IPython needs it too
    assert tools and not tools & names(pins("requirements.txt"))
    assert "-r ../requirements.txt\n" in (ROOT / "binder" / "requirements.txt").read_text()


def test_every_library_that_users_install_has_a_lower_bound():
    requirements = here(declared(*EXTRAS.keys() - {"test"}))
    bounded = names(each for each in requirements if ">=" in str(each.specifier))
    assert names(requirements) - bounded <= {"argon2-cffi-bindings"}  # only capped, on Intel Macs


def test_the_citation_names_this_version():
    assert f"\nversion: {lscbm.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
