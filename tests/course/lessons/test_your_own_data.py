from datetime import datetime

import pandas as pd
import pytest

import lscbm
from lscbm.course import check
from lscbm.course.lessons.your_own_data import checks as lesson07


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    return lesson07.write_sample(tmp_path_factory.mktemp("sample"), seed=1)[0]


def test_sample_is_labelled_and_has_the_faults_that_the_lesson_describes(sample):
    def missing(**options):
        returns = lscbm.log_returns(lscbm.read_prices(sample, **options))
        members = lscbm.largest_module(lscbm.validated_network(returns)).members
        return set(lesson07.CODES[:11]) ^ set(members)

    assert sample.read_text(encoding="utf-8").startswith("SIMULATED")
    assert missing(keep_suspended=True) == set()
    assert missing(keep_suspended=True, price_column="Close") == {"SIM03"}
    assert missing() == {"SIM07"}


def test_windows_show_the_pipelines_in_the_second_year_only(sample):
    with_oil, against = lesson07.draw_windows(lscbm.read_prices(sample), days=260).axes[0].lines
    years = [day.year for day, row in zip(*with_oil.get_data(), strict=True) if row > 10]
    assert years == [2024] * 3 and set(against.get_ydata()) == {8, 9, 10}


def test_the_form_reports_on_an_uploaded_file(sample):
    upload, parameters, button, result = lesson07.upload_form(sample).children
    content = sample.read_bytes().replace(b"SIM", b"OWN")
    file = {"name": "mine.csv", "type": "", "size": 0, "last_modified": datetime.now()}
    upload.value = [file | {"content": memoryview(content)}]
    parameters.value = "keep_suspended: true"
    button.click()
    assert "11 stocks" in result.value and "OWN07" in result.value
    assert 'download="report.html"' in result.value


@pytest.mark.parametrize(
    ("parameters", "cause"), [("sigam: <b>", "sigma"), ("0.7", "a line such as"), ("a: [", "line")]
)
def test_the_form_explains_bad_parameters(parameters, cause):
    answer = lesson07.report_on_upload({"a.csv": b""}, parameters)
    assert answer.startswith("<b>No report") and cause in answer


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
