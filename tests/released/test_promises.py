"""What earlier releases offered still works: paths, names, exercise numbers and pickled results."""

import pickle
from importlib import import_module
from pathlib import Path

import pytest

from lscbm._support.moved import MOVED
from lscbm.course.exercises import UNANSWERED, judge

HERE = Path(__file__).parent


def listed(name):
    return [line for line in (HERE / name).read_text().splitlines() if not line.startswith("#")]


def test_every_released_path_and_name_is_still_offered():
    missing = []
    for line in listed("names.txt"):
        path, _, name = line.partition(":")
        try:
            getattr(import_module(path), name or "__name__")
        except (ImportError, AttributeError) as error:
            missing.append(f"{line} ({error})")
    assert missing == []


def test_no_moved_path_hides_a_module_of_today():
    package = HERE.parents[1] / "lscbm"
    places = (package.joinpath(*path.split(".")) for path in MOVED)
    files = (file for place in places for file in (place.with_suffix(".py"), place / "__init__.py"))
    assert [file for file in files if file.exists()] == []


@pytest.mark.parametrize("number", listed("exercises.txt"))
def test_a_released_exercise_number_still_has_its_check(number):
    assert judge(number, None).outcome == UNANSWERED


def test_results_that_release_1_1_0_pickled_still_load():
    """The file holds one result of each class, from a simulated market with a group of 8."""
    results = pickle.loads((HERE / "results_1_1_0.pickle").read_bytes())
    assert repr(results["module"]).startswith("Module of 8 nodes at sigma 0.5, proved largest")
    assert results["network"].n == 6 and results["planted"].n == 12
    assert results["ties"].common == (0, 1) and results["split"].balanced
    assert results["null"].size == 8 and results["null"].p_value == 1
    for name in ("null", "bootstrap", "persistence", "sensitivity"):
        stored = results[name].to_dict()
        assert repr(type(results[name]).from_dict(stored)) == repr(results[name])
        assert results[name]._repr_html_()
