"""The child process that runs baostock's client, so that a stuck request can be killed."""

import io
import signal
import socket
from contextlib import redirect_stdout, suppress
from typing import Any, NamedTuple

Rows = list[dict[str, str]]

SUCCESS = "0"
LOST = "10002007"  # the client's own code for an answer that never came
PAGE_ROWS = 2000


class Answer(NamedTuple):
    status: str
    message: str
    rows: Rows


class _StrictSocket(socket.socket):
    """Fails on a closed connection, which the client would go on reading for ever."""

    def recv(self, size: int, flags: int = 0, /) -> bytes:
        if not (data := super().recv(size, flags)):
            raise ConnectionError("closed by the server")
        return data


def serve(pipe: Any, address: tuple[str, int], silence: float) -> None:
    """Answer each (function name, arguments) from the pipe until the parent goes away."""
    import baostock
    from baostock.common import contants

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    contants.BAOSTOCK_SERVER_IP, contants.BAOSTOCK_SERVER_PORT = address
    socket.socket = _StrictSocket  # type: ignore[misc]
    socket.setdefaulttimeout(silence)
    with suppress(EOFError, OSError):
        pipe.send("ready")
        while True:
            function, arguments = pipe.recv()
            try:
                with redirect_stdout(io.StringIO()):  # the client prints as it goes
                    answer = _read_pages(getattr(baostock, function)(**arguments))
            except Exception as error:  # the client parses without checking
                answer = Answer(LOST, f"unreadable answer: {error!r}", [])
            pipe.send(answer)


def _read_pages(result: Any) -> Answer:
    rows = []
    while result.error_code == SUCCESS and result.next():  # get_data() fails on a second page
        rows.append(dict(zip(result.fields, result.get_row_data(), strict=True)))
    # A whole answer ends on a short or empty page. When a later page is lost, the client
    # still reports success, and holds the full page before it.
    cut_short = result.error_code == SUCCESS and len(result.data) == PAGE_ROWS
    if cut_short or result.error_code == LOST:
        return Answer(LOST, "the connection failed, was cut or fell silent", [])
    return Answer(result.error_code, result.error_msg, rows)
