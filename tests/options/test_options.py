"""The public functions and the flags, held to the one declaration of each option."""

import ast
import subprocess
import sys
from argparse import ArgumentParser
from inspect import isfunction, signature
from pathlib import Path

import pytest

import lscbm
from lscbm.cli import find, report
from lscbm.options import NetworkOptions, ReadingOptions, ReportOptions, StudyOptions, declared

FUNCTIONS = [name for name in lscbm.__all__ if isfunction(getattr(lscbm, name))]
NETWORK_OPTIONS = set(declared(NetworkOptions))
SEARCH_OPTIONS = {"sigma", "min_faction", "time_limit"}
# Where a function's default is meant to differ. Only the commands fall back to another min_share.
OWN_DEFAULTS = {
    ("log_returns", "min_share"): 1,
    ("rolling_modules", "min_share"): 1,
    ("triangle_census", "sigma"): None,
    ("two_factions", "sigma"): None,
}


def keywords(name):
    return signature(getattr(lscbm, name)).parameters


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_keyword_has_its_declared_default(function):
    for name, keyword in keywords(function).items():
        if name in declared(StudyOptions) and keyword.default is not keyword.empty:
            expected = OWN_DEFAULTS.get((function, name), declared(StudyOptions)[name].default)
            assert keyword.default == expected, name


def test_the_readers_take_just_the_reading_options():
    options = set(declared(ReadingOptions)) - {"kind"} | {"source"}
    assert set(keywords("read_prices")) == options - {"return_unit"}
    assert set(keywords("read_returns")) == options - {"keep_unadjusted"}


@pytest.mark.parametrize(
    ("function", "options"),
    [
        ("validated_network", NETWORK_OPTIONS),
        ("largest_module", SEARCH_OPTIONS),
        ("all_largest_modules", SEARCH_OPTIONS),
        ("disjoint_modules", SEARCH_OPTIONS),
        ("rolling_modules", NETWORK_OPTIONS | SEARCH_OPTIONS | {"min_share"}),
        ("null_test", NETWORK_OPTIONS | SEARCH_OPTIONS),
        ("bootstrap_module", NETWORK_OPTIONS | SEARCH_OPTIONS),
    ],
)
def test_a_function_takes_all_the_options_of_its_steps(function, options):
    assert options <= set(keywords(function))


def test_no_option_of_a_study_is_left_out_of_those_steps():
    own = set(declared(StudyOptions)) - set(declared(ReadingOptions))
    assert own == NETWORK_OPTIONS | SEARCH_OPTIONS | {
        "containing",
        "example",
        "min_share",
        "method",
    }


@pytest.mark.parametrize(("command", "options"), [(find, StudyOptions), (report, ReportOptions)])
def test_every_option_has_a_flag_with_its_help(command, options):
    command.add_arguments(parser := ArgumentParser())
    text = parser.format_help()
    assert all(
        option.flag in text for name, option in declared(options).items() if name != "prices"
    )


@pytest.mark.parametrize(
    "values", [{"sigma": 0}, {"estimator": None}, {"min_share": 90}, {"min_faction": 1.5}]
)
def test_a_bad_value_is_named(values):
    with pytest.raises(lscbm.InputError, match=next(iter(values))):
        StudyOptions(**values)


def test_editors_see_every_public_name():
    tree = ast.parse(Path(lscbm.__file__).read_text(encoding="utf-8"))
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level]
    assert {name.name for node in imports for name in node.names} - {
        "keep_old_paths_importable"
    } == set(lscbm.__all__)


@pytest.mark.parametrize("arguments", [["--help"], ["find", "--help"]])
def test_help_loads_no_heavy_library(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "lscbm", *arguments]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "argparse" in run.stderr and "numpy" not in run.stderr
