"""Every test here gets a loopback server, and no process of theirs can connect anywhere else."""

import multiprocessing
import os
import socket
import threading
from functools import cache
from types import SimpleNamespace

import pytest

from lscbm.cli.fetch import client, pace
from tests.cli.fetch.server import Server

# Python runs this at the start of every process that a test starts, children of children too.
SITECUSTOMIZE = """
import socket

def connect(self, address, real=socket.socket.connect):
    if address != {address!r}:
        raise PermissionError("not the test's server")
    real(self, address)

socket.socket.connect = connect
"""


def refuse(*_):
    pytest.fail("only the child process may connect")


@cache  # every test sets the guard in the same way
def child_is_guarded():
    """Ask a child, started as the download starts its own, without connecting to anything."""
    code = "import socket, sys; sys.exit(socket.socket.connect.__module__ != 'sitecustomize')"
    child = multiprocessing.get_context("spawn").Process(target=exec, args=(code, {}))
    child.start()
    child.join()
    return child.exitcode == 0


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path_factory):
    contants = pytest.importorskip("baostock.common.contants")
    home = tmp_path_factory.mktemp("home")
    others = set(multiprocessing.active_children())
    with Server() as server:
        host, port = address = server.server_address
        (home / "sitecustomize.py").write_text(SITECUSTOMIZE.format(address=address), "utf-8")
        monkeypatch.setenv("PYTHONPATH", str(home), prepend=os.pathsep)
        assert host == "127.0.0.1" and child_is_guarded()
        monkeypatch.setattr(socket.socket, "connect", refuse)
        monkeypatch.setattr(contants, "BAOSTOCK_SERVER_IP", host)
        monkeypatch.setattr(contants, "BAOSTOCK_VIP_SERVER_IP", host)
        monkeypatch.setattr(contants, "BAOSTOCK_SERVER_PORT", port)
        monkeypatch.setattr(client, "PAUSES", (0, 0))
        monkeypatch.setattr(pace, "time", SimpleNamespace(sleep=server.waits.append))
        for name in ("HOME", "USERPROFILE"):  # where the lock is
            monkeypatch.setenv(name, str(home))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.stopping.set()
        server.shutdown()
    assert set(multiprocessing.active_children()) <= others
