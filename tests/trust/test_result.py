import json
import subprocess
import sys

import pytest

import lscbm
from lscbm.plots.style import new_figure
from lscbm.simulated import simulated_market
from lscbm.trust import figures as plots
from lscbm.trust.sensitivity import sensitivity

NAMES = ["null", "no draws", "bootstrap", "no resamples", "sensitivity", "hedge", "hindsight"]


@pytest.fixture(scope="module")
def results():
    returns = simulated_market(20, 200, correlation=0.1, group=5, opposed=3, rng=0)
    returns = returns.add_prefix("<b>$\\x$")
    first, second = returns[:100], returns[100:]
    module = lscbm.largest_module(lscbm.validated_network(first), 0.35)
    found = [
        lscbm.null_test(first, 0.35, draws=19, rng=0),
        lscbm.null_test(first, 0.35, budget=0),
        lscbm.bootstrap_module(first, 0.35, resamples=10, rng=0),
        lscbm.bootstrap_module(first, 0.35, budget=0),
        sensitivity(first, 0.35, draws=19, rng=0),
        lscbm.persistence(module, second, earlier=first),
        lscbm.persistence(module, second.drop(columns=list(module.factions[1]))),
    ]
    return dict(zip(NAMES, found, strict=True))


@pytest.mark.parametrize("name", NAMES)
def test_a_result_survives_json_and_shows_as_words_and_a_picture(results, name):
    result = results[name]
    copy = type(result).from_dict(json.loads(json.dumps(result.to_dict(), allow_nan=False)))
    assert copy.to_dict() == result.to_dict()
    assert repr(copy) == result.verdict
    assert "<b>" not in copy._repr_html_()
    assert copy._repr_png_().startswith(b"\x89PNG")


def test_another_format_or_kind_is_refused(results):
    test = results["null"]
    for stored in (test.to_dict() | {"format": 2}, results["sensitivity"].to_dict()):
        with pytest.raises(lscbm.InputError, match="not a stored NullTest in format 1"):
            type(test).from_dict(stored)


def test_the_pictures_show_the_results_own_numbers(results):
    _, (left, right) = new_figure(1, 2)
    test, spread = results["null"], results["bootstrap"]
    plots.draw_null(left, test)
    plots.draw_frequencies(right, spread, names={spread.members[0]: "Acme"})

    bars = {round(bar.get_center()[0]): bar.get_height() for bar in left.patches}
    assert bars == {size: (test.null_sizes == size).sum() for size in bars}
    assert sum(bars.values()) == 19 and left.lines[0].get_xdata()[0] == test.size
    widths = [bar.get_width() for bar in right.containers[0]]
    assert widths == sorted(spread.frequency[list(spread.members)], reverse=True)
    assert "Acme" in [label.get_text() for label in right.get_yticklabels()]


def test_matplotlib_is_not_loaded_for_words():
    script = (
        "import sys, lscbm, numpy;"
        "print(lscbm.null_test(numpy.random.default_rng(0).normal(size=(30, 5)), draws=2));"
        "assert not {'matplotlib', 'IPython'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, timeout=300)


def test_each_range_of_the_control_lies_under_its_own_bar(results):
    sizes = results["sensitivity"]
    _, ax = new_figure()
    plots.draw_sensitivity(ax, sizes)
    rows = [label.get_text() for label in ax.get_yticklabels()]
    drawn = {
        rows[int(bar.get_center()[1])]: (bar.get_x() + 0.5, bar.get_x() + bar.get_width() - 0.5)
        for bar in ax.containers[1]
    }
    ranks, calm = sizes.control_sizes["ranks"], sizes.control_sizes["calm"]
    assert drawn == {
        "on ranks": (ranks.min(), ranks.max()),
        "without 5 extreme days": (calm.min(), calm.max()),
    } | {
        row: (sizes.control_sizes[name].min(), sizes.control_sizes[name].max())
        for row, name in zip(rows[3:], ["members_on_ranks", "members_calm"], strict=True)
    }
