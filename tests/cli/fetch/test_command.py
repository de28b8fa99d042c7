"""`lscbm fetch` as a user runs it. It is tested here, where conftest.py keeps it on loopback."""

import itertools
import json
import os
import signal
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path

import pandas as pd
import pytest

import lscbm
from lscbm.cli import main
from lscbm.cli.fetch.client import Client
from lscbm.cli.fetch.pace import PACES, in_words
from lscbm.errors import InputError
from lscbm.reading import read_stock_table
from tests.cli.fetch.server import FIELDS, HISTORY, close

CODES = ["sh.600001", "sh.600003", "sz.000001", "sz.300001"]
FILES = sorted([f"{code}.csv" for code in CODES] + ["manifest.json", "stocks.csv"])


@pytest.fixture
def out(tmp_path):
    return tmp_path / "行情 2021"


@pytest.fixture
def direct(server, monkeypatch):
    """Skip the child process and the socket, in tests that are about the folder."""

    def query(self, function, **arguments):
        server.log.append((function, arguments.get("code")))
        if server.faults.pop(server.log[-1], None):
            raise ConnectionError
        if function == HISTORY:
            code, fields, first, last, flag = arguments.values()
            rows = server.rows(HISTORY, [code, fields, first, last, "d", flag])
        else:
            fields, rows = FIELDS[function], server.rows(function, [])
        return [dict(zip(fields.split(","), row, strict=True)) for row in rows]

    monkeypatch.setattr(Client, "query", query)


def command(out, *options):
    return ["fetch", "--start", "2021-01-01", "--end", "2021-03-31", "--out", str(out), *options]


def contents(out):
    files = (path for path in sorted(out.rglob("*")) if path.is_file())
    return {path.relative_to(out).as_posix(): path.read_bytes() for path in files}


def manifest(out):
    return json.loads((out / "manifest.json").read_text(encoding="utf-8"))


def stop_halfway(server, out):
    server.faults[HISTORY, "sz.000001"] = ["10001011"]
    assert main(command(out)) == 2


def assert_whole(out):
    assert sorted(path.name for path in out.iterdir()) == FILES
    assert manifest(out)["complete"]
    days = pd.bdate_range("2021-01-01", "2021-03-31").strftime("%Y-%m-%d")
    spans = [days, days[days <= "2021-02-10"], days, days[days >= "2021-01-18"]]
    for code, span in zip(CODES, spans, strict=True):
        table = pd.read_csv(out / f"{code}.csv")
        assert list(table.date) == list(span)
        assert list(table.close) == [close(code, day) for day in span]


def test_it_downloads_every_stock_listed_in_the_period(server, out, capfd):
    assert main(command(out)) == 0
    assert capfd.readouterr().out == f"Raw closes of 4 stocks are in {out}\n"
    assert_whole(out)
    assert pd.read_csv(out / "stocks.csv", keep_default_na=False).to_dict("list") == {
        "code": CODES,
        "name": ["模拟甲", "*ST退", "'=1+1", "模拟,乙"],
        "industry": ["J66金融", "", "J66金融", "J66金融"],
    }
    before, server.log = contents(out), []
    assert main(command(out)) == 0
    assert contents(out) == before
    assert server.log == []


def test_a_long_adjusted_period_is_asked_for_in_single_pages(server, out):
    assert main(command(out, "--start", "2005-01-01", "--adjusted")) == 0
    table = pd.read_csv(out / "sh.600001.csv")
    days = list(pd.bdate_range("2005-01-01", "2021-03-31").strftime("%Y-%m-%d"))
    assert list(table.date) == days
    assert list(table.close) == [close("sh.600001", day, adjusted=True) for day in days]
    assert all(len(pd.bdate_range(first, last)) < 2000 for _, first, last in server.periods)
    assert server.asked(HISTORY).count("sz.300001") == 1  # not the years before its listing


def test_a_banned_download_shows_no_prices_and_then_resumes(server, out, capsys):
    stop_halfway(server, out)
    assert "banned" in capsys.readouterr().err
    assert server.log[-1] == (HISTORY, "sz.000001")
    assert not manifest(out)["complete"]
    assert [path.name for path in out.rglob("*.csv")] == ["DOWNLOAD-UNFINISHED.csv"]
    server.log, server.faults[HISTORY, "sz.300001"] = [], ["cut"]
    assert main(command(out)) == 0
    assert server.asked(HISTORY) == ["sz.000001", "sz.300001", "sz.300001"]
    assert_whole(out)


def test_an_interruption_at_any_write_can_be_resumed(direct, tmp_path, monkeypatch):
    def replace(source, target, real=os.replace):
        if next(writes) == last_write:
            raise KeyboardInterrupt
        real(source, target)

    monkeypatch.setattr(os, "replace", replace)
    for last_write in itertools.count():
        out, writes = tmp_path / str(last_write), itertools.count()
        if main(command(out)) == 0:
            break
        assert not list(out.glob("s*.csv")) or (out / "DOWNLOAD-UNFINISHED.csv").exists()
        assert main(command(out)) == 0
        assert_whole(out)
    assert last_write > 2 * len(CODES)


@pytest.mark.skipif(os.name == "nt", reason="sends Ctrl-C to a process group")
@pytest.mark.parametrize("stop", ["ctrl-c", "kill"])
def test_a_stopped_process_leaves_no_child_and_resumes(server, out, stop):
    server.faults[HISTORY, "sz.000001"] = ["hang"]
    script = (
        "import signal, sys; from baostock.common import contants; from lscbm.cli import main\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"contants.BAOSTOCK_SERVER_IP, contants.BAOSTOCK_SERVER_PORT = {server.server_address}\n"
        "sys.exit(main())"
    )
    environment = {name: value for name, value in os.environ.items() if name != "TQDM_DISABLE"}
    with subprocess.Popen(
        [sys.executable, "-c", script, *command(out, "--pace", "fast")],
        env=environment,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        assert server.hanging.wait(60)
        assert main(command(out.with_name("second"))) == 2
        if stop == "ctrl-c":
            os.killpg(process.pid, signal.SIGINT)
        else:
            process.kill()
            server.stopping.set()  # the orphan's connection closes, where the client would spin
        errors = process.communicate(timeout=30)[1].decode()  # waits for the child too
    assert process.returncode == (130 if stop == "ctrl-c" else -signal.SIGKILL)
    assert "Downloading" in errors and "/4" in errors and "Traceback" not in errors
    assert main(command(out)) == 0
    assert_whole(out)


def test_other_options_are_refused_and_change_nothing(server, direct, out, capsys):
    stop_halfway(server, out)
    for _ in ("unfinished", "finished"):
        before, server.log = contents(out), []
        for options in (["--start", "2021-01-05"], ["--end", "2021-04-30"], ["--adjusted"]):
            assert main(command(out, *options)) == 2
            assert "--start 2021-01-01 --end 2021-03-31 and without" in capsys.readouterr().err
        assert (contents(out), server.log) == (before, [])
        assert main(command(out)) == 0


def test_stocks_without_prices_are_named_and_asked_for_again(server, out, capsys):
    server.faults = {(HISTORY, "sh.600003"): ["empty"], (HISTORY, "sz.000001"): ["10004011"]}
    assert main(command(out)) == 0
    assert "no prices for 2 of 4" in capsys.readouterr().err
    assert manifest(out)["no_prices"] == ["sh.600003", "sz.000001"]
    assert main(command(out)) == 0
    assert manifest(out)["no_prices"] == []
    assert_whole(out)


def test_another_stocks_prices_are_not_saved(server, out, capsys):
    server.faults[HISTORY, "sz.000001"] = ["other stock"]
    assert main(command(out)) == 2
    assert "another stock" in capsys.readouterr().err
    assert not list(out.rglob("sz.000001*"))


@pytest.mark.parametrize(
    "start, end, message",
    [("1980-01-01", "1980-12-31", "lists no stock"), ("2021-01-02", "2021-01-03", "no prices")],
)
def test_an_empty_period_is_an_error(direct, out, capsys, start, end, message):
    assert main(command(out, "--start", start, "--end", end)) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize(
    "name, text, message",
    [
        ("stocks.csv", "mine", "holds other files"),
        ("manifest.json", "{", "not a lscbm-fetch"),
        ("manifest.json", "[]", "not a lscbm-fetch"),
        ("manifest.json", '{"format": "lscbm-fetch", "version": 2}', "version 2"),
    ],
)
def test_a_folder_of_other_files_is_left_alone(server, out, capsys, name, text, message):
    out.mkdir()
    (out / name).write_text(text, encoding="utf-8")
    assert main(command(out)) == 2
    assert message in capsys.readouterr().err
    assert main(command(out / name)) == 2
    assert "is a file" in capsys.readouterr().err
    assert (contents(out), server.log) == ({name: text.encode()}, [])


def test_bad_dates_are_refused_before_connecting(server, out, capsys):
    for end, message in [("2020-12-31", "before"), (date.today() + timedelta(1), "over in China")]:
        assert main(command(out, "--end", str(end))) == 2
        assert message in capsys.readouterr().err
    with pytest.raises(SystemExit, match="2"):
        main(command(out, "--end", "2021-02-30"))
    assert "not a date" in capsys.readouterr().err
    assert server.log == [] and not out.exists()


def test_without_the_extra_it_says_what_to_install(out, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "baostock.common", None)
    assert main(command(out)) == 2
    assert 'pip install "baostock' in capsys.readouterr().err
    assert not out.exists()


@pytest.mark.filterwarnings("error:Skipped")
def test_read_prices_takes_the_folder_only_when_it_is_finished(server, out):
    stop_halfway(server, out)
    with pytest.raises(InputError, match="is unfinished"):
        lscbm.read_prices(out)
    assert main(command(out)) == 0
    prices = lscbm.read_prices(out)
    assert list(prices.columns) == ["000001", "300001", "600001", "600003"]
    assert list(prices["600001"]) == [close("sh.600001", f"{day:%Y-%m-%d}") for day in prices.index]
    assert list(prices.index[prices["000001"].isna()]) == [pd.Timestamp("2021-01-13")]
    assert prices["600003"].last_valid_index() == pd.Timestamp("2021-02-10")
    assert read_stock_table(out / "stocks.csv").loc["600001"].tolist() == ["模拟甲", "J66金融"]


@pytest.mark.parametrize(
    "codes, expected",
    [
        (["000001"], ["sz.000001"]),  # the stock, not Shanghai's index
        (["600001.SS,SZ300001", "sh.600001"], ["sh.600001", "sz.300001"]),
        (["60*"], ["sh.600001", "sh.600003"]),
        (["codes.txt", "--codes", "sz.3*"], ["sh.600003", "sz.000001", "sz.300001"]),
    ],
)
def test_only_the_chosen_stocks_are_asked_for(server, direct, out, monkeypatch, codes, expected):
    monkeypatch.chdir(out.parent)
    out.with_name("codes.txt").write_text("600003\r\n000001\r\n", encoding="utf-8-sig")
    assert main(command(out, "--codes", *codes)) == 0
    assert server.asked(HISTORY) == list(pd.read_csv(out / "stocks.csv").code) == expected
    assert set(lscbm.read_prices(out)) == {code[3:] for code in expected}


@pytest.mark.parametrize("code", ["1", "AAPL", "missing.txt", "6000011", "600001*", ","])
def test_a_bad_code_is_refused_before_connecting(server, out, capsys, code):
    assert main(command(out, "--codes", code)) == 2
    assert "--codes" in capsys.readouterr().err
    assert server.log == [] and not out.exists()


def test_codes_that_the_service_lacks_are_named(direct, out, capsys):
    assert main(command(out, "--codes", "900901", "sh.000001")) == 2
    assert "no stock for 900901, sh.000001" in capsys.readouterr().err and not out.exists()
    assert main(command(out, "--codes", "900901", "600001")) == 0
    assert "no stock for 900901 in" in capsys.readouterr().err


def test_a_choice_is_never_taken_for_the_whole_market(direct, out, capsys):
    assert main(command(out, "--codes", "600001", "000001")) == 0
    assert main(command(out)) == 2
    assert "--codes 000001 600001" in capsys.readouterr().err
    assert main(command(out, "--codes", "000001,600001", "--pace", "steady")) == 0


def test_a_download_from_before_codes_could_be_chosen_resumes(server, direct, out, capsys):
    stop_halfway(server, out)
    released = {key: value for key, value in manifest(out).items() if key != "codes"}
    (out / "manifest.json").write_text(json.dumps(released), encoding="utf-8")
    assert main(command(out, "--codes", "600001")) == 2
    assert "for every stock" in capsys.readouterr().err
    assert main(command(out)) == 0
    assert_whole(out)


def test_names_that_the_user_edited_survive_another_run(direct, out):
    assert main(command(out)) == 0
    (out / "stocks.csv").write_text("code,name\nsh.600001,Translated\n")
    assert main(command(out)) == 0
    assert "Translated" in (out / "stocks.csv").read_text()


@pytest.mark.parametrize(
    "options, waits, logins, duration",
    [
        ([], [0] + ([1] * 19 + [120]) * 2 + [1], 3, "about 6 minutes at the cautious"),
        (["--pace", "steady"], [0] + [1] * 41, 1, "under 2 minutes at the steady"),
        (["--pace", "fast"], [0] * 42, 1, "under 2 minutes at the fast"),
    ],
)
def test_it_keeps_the_pace_that_it_announces(server, out, capsys, options, waits, logins, duration):
    server.securities = [[f"sz.{k:06}", "模拟", "2000-01-04", "", "1", "1"] for k in range(40)]
    assert main(command(out, *options)) == 0
    assert server.waits == waits
    assert len(server.asked("login")) == len(server.asked("logout")) == logins
    assert f"Stocks to download: 40. Expect {duration}" in capsys.readouterr().err


def test_the_durations_in_the_manual_are_the_commands():
    manual = (Path(__file__).parents[3] / "docs" / "downloading.md").read_text(encoding="utf-8")
    for pace in PACES.values():
        assert " | ".join(in_words(pace.seconds(count, 2)) for count in (300, 5000)) in manual


def test_two_periods_are_read_as_one(direct, tmp_path):
    first, later, whole = (tmp_path / name for name in ("first", "later", "whole"))
    assert main(command(first, "--end", "2021-02-15")) == 0
    assert main(command(later, "--start", "2021-02-16")) == 0
    assert main(command(whole)) == 0
    pd.testing.assert_frame_equal(lscbm.read_prices([first, later]), lscbm.read_prices(whole))
