from datetime import date

import nbformat
import pytest

import lscbm
from lscbm._support.files import notebooks_folder
from lscbm.options import ReportOptions, declared
from lscbm.report.settings import check_parameters, read_parameters


def test_the_notebook_offers_every_setting_at_its_default():
    notebook = nbformat.read(notebooks_folder() / "report.ipynb", as_version=4)
    (cell,) = [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", [])]
    values = {}
    exec(cell.source, None, values)
    offered = {name: tuple(value) if value == [] else value for name, value in values.items()}
    defaults = {name: option.default for name, option in declared(ReportOptions).items()}
    assert offered == defaults, "run `python tools/report_parameters.py`"
    assert read_parameters(values | {"In": [cell.source, "run()"], "other": 1}) == ReportOptions()


@pytest.mark.parametrize("cells", [["sigma = 0.7", "sigam = 0.5"], ["alpha = 0.05\nsigam = 0.5"]])
def test_a_misspelt_parameter_is_found_whatever_the_comments_say(cells):
    with pytest.raises(lscbm.InputError, match="did you mean 'sigma'"):
        read_parameters({"In": ["", *cells, "run()"], "sigam": 0.5})


@pytest.mark.parametrize("cells", [[], ["print(1)", "mine = 1"], ["sigma = 0.5", "oops ("]])
def test_a_users_own_cells_are_not_taken_for_parameters(cells):
    assert read_parameters({"In": ["", *cells, "run()"], "mine": 1, "sigma": 0.8}).sigma == 0.8


@pytest.mark.parametrize(
    ("name", "given", "meant"),
    [
        ("exclude", 68, ("68",)),
        ("exclude", "002, 68", ("002", "68")),
        ("exclude", ["000", 68], ("000", "68")),
        ("prices", "a b,c.csv", ("a b,c.csv",)),
        ("remove_market", "false", False),
        ("remove_market", "true", True),
        ("start", 20150105, "20150105"),
        ("start", date(2015, 1, 5), "2015-01-05"),
        ("alpha", "1e-3", 0.001),
        ("correction", "none", None),
        ("sheet", 2015, "2015"),
        ("min_share", "0.9", 0.9),
        ("draws", "0", 0),
    ],
)
def test_values_mean_what_was_typed(name, given, meant):
    assert getattr(check_parameters({"prices": "x.csv", name: given}), name) == meant


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"sigam": 0.5}, "no parameter 'sigam'; did you mean 'sigma'"),
        ({"exclude": 0}, "-r exclude"),
        ({"exclude": [2]}, "002 becomes 2"),
        ({"exclude": 600.1}, "as text"),
        ({"remove_market": "maybe"}, "true or false"),
        ({"sigma": "high"}, "sigma must be a number"),
        ({"sigma": True}, "sigma must be a number"),
        ({"sigma": 7}, "at most 1"),
        ({"time_limit": -1}, "time_limit"),
        ({"every": "month"}, "'year', 'half', 'quarter'"),
        ({"prices": "x.csv", "year": 2015}, "use start and end"),
        ({"alpha": 0.01}, "alpha needs a price file"),
        ({"min_faction": 1.5}, "must be a whole number"),
        ({"estimator": "spearman"}, "estimator needs a price file"),
        ({"draws": 19}, "draws other than 0 needs a price file"),
        ({"window": 60}, "the shipped one has 120 returns"),
        ({"prices": "x.csv", "step": 5}, "give window"),
        ({"every": "half"}, "every half needs a price file"),
    ],
)
def test_bad_values_are_refused_with_the_cause(given, cause):
    with pytest.raises(lscbm.InputError, match=cause):
        check_parameters(given)
