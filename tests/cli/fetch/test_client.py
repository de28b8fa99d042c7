"""The real client library against faults of the network and of the server."""

from contextlib import closing

import pytest

from lscbm.cli.fetch import client
from lscbm.errors import InputError
from tests.cli.fetch.server import BASIC, Server


def fill(server, count):
    server.securities = [[f"sz.{i:06}", "模拟", "2000-01-04", "", "1", "1"] for i in range(count)]
    return [row[0] for row in server.securities]


def listed():
    with closing(client.Client()) as connection:
        return [row["code"] for row in connection.query(BASIC)]


def test_every_page_is_read_once_whatever_the_count(server):
    with closing(client.Client()) as connection:
        for count, pages in [(0, 1), (1999, 1), (2000, 2), (2001, 2), (4000, 3), (4500, 3)]:
            codes, before = fill(server, count), len(server.asked(BASIC))
            assert [row["code"] for row in connection.query(BASIC)] == codes
            assert server.asked(BASIC)[before:] == list(range(1, pages + 1))
        assert connection.requests == len(server.log)
    assert len(server.asked("login")) == 1
    assert server.log[-1] == ("logout", None)


@pytest.mark.parametrize("fault", ["cut", "garbled", "10001001"])
def test_a_failed_later_page_never_shortens_the_answer(server, fault):
    codes = fill(server, 4500)
    server.faults[BASIC, 2] = [fault]
    assert listed() == codes
    assert server.asked(BASIC) == [1, 2, 1, 2, 3]
    assert len(server.asked("login")) == 2


@pytest.mark.parametrize(
    "fault, limit, message",
    [("hang", "SILENCE", "fell silent"), ("trickle", "DEADLINE", "no whole answer within 2 s")],
)
def test_a_stuck_request_is_ended_and_retried(server, monkeypatch, capsys, fault, limit, message):
    monkeypatch.setattr(client, limit, 2)
    codes = fill(server, 2500)
    server.faults[BASIC, 2] = [fault]
    assert listed() == codes
    assert message in capsys.readouterr().err


def test_it_gives_up_after_three_tries(server):
    server.faults["login", None] = ["cut"] * 9
    with pytest.raises(ConnectionError, match=r"after 3 tries.*firewall may block 127\.0\.0\.1"):
        listed()
    assert server.log == [("login", None)] * 3


@pytest.mark.parametrize("request_", [("login", None), (BASIC, 2)])
def test_nothing_is_sent_after_a_ban(server, request_):
    fill(server, 2500)
    server.faults[request_] = ["10001011"]
    with pytest.raises(ConnectionError, match="banned"):
        listed()
    assert server.log[-1] == request_
    assert len(server.asked("login")) == 1


def test_it_stops_short_of_the_daily_limit(server, monkeypatch):
    monkeypatch.setattr(client, "MAX_REQUESTS", 3)
    with closing(client.Client()) as connection:
        connection.query(BASIC)
        connection.query(BASIC)
        with pytest.raises(ConnectionError, match="tomorrow"):
            connection.query(BASIC)
    assert len(server.asked(BASIC)) == 2


def test_a_child_that_dies_is_replaced(server):
    with closing(client.Client()) as connection:
        rows = connection.query(BASIC)
        connection.child.kill()
        connection.child.join()
        assert connection.query(BASIC) == rows


def test_one_download_at_a_time():
    with client.only_download(), pytest.raises(InputError, match="another"), client.only_download():
        pass
    with client.only_download():
        pass


def test_these_tests_can_reach_only_their_own_server(monkeypatch):
    monkeypatch.setattr(client, "PAUSES", ())
    monkeypatch.setattr(client, "SILENCE", 2)
    with Server() as second, closing(client.Client()) as connection:
        connection.address = second.server_address
        with pytest.raises(ConnectionError):
            connection.query(BASIC)
        second.socket.setblocking(False)
        with pytest.raises(BlockingIOError):  # no connection is waiting
            second.socket.accept()
