import sys
from types import SimpleNamespace

import IPython
import IPython.display

from lscbm._support.progress import progress_bar

AT_ONCE = {"delay": 0, "mininterval": 0, "disable": False}


def test_a_quick_job_shows_nothing(capsys):
    assert list(progress_bar(range(3), "Counting", delay=3600)) == [0, 1, 2]
    assert not "".join(capsys.readouterr()).strip()


def test_a_terminal_gets_the_bar_on_standard_error(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    list(progress_bar(range(3), "Counting", **AT_ONCE))
    printed = capsys.readouterr()
    assert "3/3" in printed.err and not printed.out


def test_a_log_gets_a_few_whole_lines_in_an_hour(capsys, monkeypatch):
    second = 0
    monkeypatch.setattr("lscbm._support.progress.monotonic", lambda: second)
    for _ in progress_bar(range(3600), "Counting", miniters=1, **AT_ONCE):
        second += 1
    log = capsys.readouterr().err
    assert len(log.splitlines()) == 8 and "\r" not in log and "1920/3600" in log


def test_a_notebook_gets_one_output_that_ends_empty(capsys, monkeypatch):
    outputs = []

    def display(line, **_):
        states = [line["text/plain"]]
        outputs.append(states)
        return SimpleNamespace(update=lambda line, **_: states.append(line["text/plain"]))

    monkeypatch.setattr(IPython, "get_ipython", lambda: SimpleNamespace(kernel=None))
    monkeypatch.setattr(IPython.display, "display", display)
    list(progress_bar(range(3), "Counting", **AT_ONCE))
    [states] = outputs
    assert any("3/3" in state for state in states) and states[-1] == ""
    assert capsys.readouterr() == ("", "")
