"""The layers of docs/architecture.md: imports point one way, and the method stays small."""

import ast
import re
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

from lscbm._support.moved import MOVED

ROOT = Path(__file__).resolve().parents[1]
METHOD = ["returns", "significance", "correlation", "network", "balance", "module"]
METHOD += ["models", "theory"]
# From the bottom up. A part may import only from its own layer and those before it.
LAYERS = [
    ["errors", "_support"],
    ["options", "gaps", *METHOD],
    ["search"],
    ["simulated", "currencies", "datasets", "analysis", "experiments", "plots", "reading"],
    ["trust", "pipeline"],
    ["markets"],
    ["china"],
    ["report"],
    ["course", "cli"],
    ["__main__"],
]
READING_STAGES = ["sources", "values", "layouts", "panels", "networks"]


def name_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


FILES = {name_of(path): path for path in (ROOT / "lscbm").rglob("*.py")}


def imported_by(module):
    """Every module that this one imports, also inside functions and for type checkers."""
    package = module if FILES[module].name == "__init__.py" else module.rpartition(".")[0]
    for node in ast.walk(ast.parse(FILES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                inner = f"{source}.{alias.name}"
                yield inner if inner in FILES or inner.removeprefix("lscbm.") in MOVED else source


# The package's own `__init__` is the index of public names, which it loads only on first use.
IMPORTS = {module: set(imported_by(module)) - {"lscbm"} for module in FILES if module != "lscbm"}
EDGES = [(user, used) for user in IMPORTS for used in IMPORTS[user] if used.startswith("lscbm.")]


def part(module, depth=1):
    return (module.split(".") + [""] * depth)[depth]


def test_no_modules_import_each_other_in_a_cycle():
    TopologicalSorter(IMPORTS).prepare()  # raises an error that names the cycle


def test_no_boxes_import_each_other_in_a_cycle():
    boxes = TopologicalSorter()
    for user, used in EDGES:
        if part(user) != part(used):
            boxes.add(part(user), part(used))
    boxes.prepare()


def test_imports_point_down_the_layers():
    height = {name: number for number, layer in enumerate(LAYERS) for name in layer}
    assert {part(module) for module in IMPORTS} == set(height)
    assert [edge for edge in EDGES if height[part(edge[0])] < height[part(edge[1])]] == []


def test_each_stage_of_the_reader_uses_only_those_before_it():
    stage = {name: number for number, name in enumerate(READING_STAGES)}
    inside = [edge for edge in EDGES if part(edge[0]) == part(edge[1]) == "reading"]
    staged = [edge for edge in inside if {part(edge[0], 2), part(edge[1], 2)} <= set(stage)]
    assert staged
    assert [edge for edge in staged if stage[part(edge[0], 2)] < stage[part(edge[1], 2)]] == []


def test_the_package_itself_uses_no_old_path():
    assert [edge for edge in EDGES if edge[1] not in FILES] == []


def test_the_kernels_are_reached_only_through_their_door():
    users = {user for user, used in EDGES if used.startswith("lscbm.search._kernels")}
    assert "lscbm.search.bitsets" in users
    assert {part(user) for user in users} == {"search"}


@pytest.mark.parametrize(
    ("parts", "strangers"),
    [
        (["search"], {"pandas", "matplotlib", "IPython"}),
        (METHOD + ["analysis"], {"matplotlib", "IPython", "ipywidgets", "pyarrow"}),
    ],
)
def test_the_method_knows_nothing_of_plots_or_files(parts, strangers):
    used = {name for module in IMPORTS if part(module) in parts for name in IMPORTS[module]}
    assert used and not strangers & {part(name, 0) for name in used}


def test_the_sizes_in_the_manual_are_true():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\|[^|]*\|([^|]*`[^|]*)\| ([\d,]+) \|$", page, re.MULTILINE)
    assert len(rows) > 5
    for places, stated in rows:
        paths = [ROOT / "lscbm" / place for place in re.findall(r"`(.*?)`", places)]
        files = [file for file in FILES.values() if any(map(file.is_relative_to, paths))]
        lines = sum(len(file.read_text(encoding="utf-8").splitlines()) for file in files)
        assert lines == pytest.approx(int(stated.replace(",", "")), rel=0.1), places
