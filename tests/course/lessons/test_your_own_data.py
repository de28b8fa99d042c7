import re
from base64 import b64decode
from datetime import datetime

import pandas as pd
import pytest

import lscbm
from lscbm import datasets
from lscbm.course import check
from lscbm.course.lessons.your_own_data import checks, figures, sample_export, solutions
from lscbm.course.lessons.your_own_data.upload import _parameters, report_on_upload, upload_form


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    return sample_export.write_sample(tmp_path_factory.mktemp("sample"), seed=1)[0]


def test_sample_is_labelled_and_has_the_faults_that_the_lesson_describes(sample):
    def missing(**options):
        returns = lscbm.log_returns(lscbm.read_prices(sample, **options))
        members = lscbm.largest_module(lscbm.validated_network(returns)).members
        return set(sample_export.CODES[:11]) ^ set(members)

    assert sample.read_text(encoding="utf-8").startswith("SIMULATED")
    assert missing(keep_suspended=True) == set()
    assert missing(keep_suspended=True, price_column="Close") == {"SIM03"}
    assert missing() == {"SIM07"}


def test_windows_show_the_pipelines_in_the_second_year_only(sample):
    with_oil, against = figures.draw_windows(lscbm.read_prices(sample), days=260).axes[0].lines
    years = [day.year for day, row in zip(*with_oil.get_data(), strict=True) if row > 10]
    assert years == [2024] * 3 and set(against.get_ydata()) == {8, 9, 10}


def test_the_forms_defaults_find_the_true_module_in_an_uploaded_file(sample):
    upload, _, button, result = upload_form(sample).children
    content = sample.read_bytes().replace(b"SIM", b"OWN")
    file = {"name": "mine.csv", "type": "", "size": 0, "last_modified": datetime.now()}
    upload.value = [file | {"content": memoryview(content)}]
    button.click()
    members = b64decode(re.search(r'"members.csv" href=".*?base64,(.*?)"', result.value)[1])
    assert len(members.splitlines()[1:]) == 11 and b"OWN07" in members
    assert 'download="report.html"' in result.value


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ("sigam: <b>", "sigma"),
        ("out = x", "leave out"),
        ("0.7", "a line such as"),
        ("a: [", "line"),
    ],
)
def test_the_form_explains_bad_parameters(parameters, cause):
    answer = report_on_upload({"a.csv": b""}, parameters)
    assert answer.startswith("<b>No report") and cause in answer


@pytest.mark.parametrize("line", ["sigma = 0.6", "sigma=0.6,", "sigma: 0.6", " sigma:0.6 "])
def test_the_form_takes_parameters_as_people_type_them(line):
    assert _parameters(f'{line}\nexclude = ["002", 68]') == {
        "sigma": "0.6",
        "exclude": ["002", "68"],
    }


@pytest.mark.filterwarnings("ignore::lscbm.DataWarning")
def test_the_real_file_is_as_the_investigation_says(tmp_path):
    def modules(returns):
        network = lscbm.validated_network(returns)
        return [set(module) for module in lscbm.all_largest_modules(network, 0.6)]

    closes = lscbm.read_prices(sample_export.write_real_export(tmp_path))
    returns = lscbm.log_returns(closes)
    true_returns = lscbm.log_returns(datasets.load_prices("us20").loc["2020":"2021"])
    wildest = returns[solutions.suspects(closes, 0.2)].abs().idxmax()
    split_days = wildest[list(sample_export.REAL_SPLITS)]
    assert (returns - true_returns).drop(split_days).abs().max().max() < 0.001
    assert set(wildest.drop(split_days.index).dt.strftime("%Y-%m")) == {"2020-03"}
    assert modules(returns.drop(split_days)) == modules(true_returns) == [checks.REAL_MODULE]
    assert not any("GE" in module for module in modules(returns))


def by_the_package(prices, limit):
    return prices.columns[(lscbm.log_returns(prices).abs() > limit).any()]


def with_plain_dates(table, column):
    table["Trade Date"] = pd.to_datetime(table["Trade Date"]).dt.date
    return table.pivot(index="Trade Date", columns="Ticker", values=column)


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("7.1", with_plain_dates),
        ("7.2", by_the_package),
        ("7.4", {"start": datetime(2024, 1, 1), "every": "half", "sigma": 0.75, "exclude": "002"}),
    ],
)
def test_other_right_answers_pass(exercise, answer, capsys):
    check(exercise, answer)
    assert "correct." in capsys.readouterr().out


@pytest.mark.parametrize("exclude", [2, [2], (2,), ["002", 68], 2.0])
def test_a_prefix_given_as_a_number_gets_advice_for_a_student(exclude, capsys):
    check("7.4", {"start": "2024-01-01", "every": "half", "sigma": 0.75, "exclude": exclude})
    feedback = capsys.readouterr().out
    assert "in quotes" in feedback and "papermill" not in feedback
