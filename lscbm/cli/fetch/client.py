"""One polite connection to baostock: deadlines, a few retries, and a full stop at a ban."""

import multiprocessing
import sqlite3
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from tqdm import tqdm

from ...errors import InputError
from .pace import DEFAULT_PACE, PACES
from .worker import LOST, PAGE_ROWS, SUCCESS, Answer, Rows, serve

SILENCE = 60.0  # seconds without a byte
LONGEST_IDLE = 30.0  # seconds; before a longer rest, the client logs out
DEADLINE = 300.0  # seconds for a query with all its pages
PAUSES = (5.0, 30.0)  # seconds before the second and the third try
MAX_REQUESTS = 40_000  # the service is reported to ban an address at 50,000 a day

BANNED = "10001011"
UNKNOWN_STOCK = ("10004011", "10004015")


class Client:
    """Runs queries in a child process, which it starts and logs in when first needed."""

    def __init__(self, pace: str = DEFAULT_PACE) -> None:
        try:
            from baostock.common import contants
        except ImportError:
            raise InputError(
                'downloading needs the "fetch" extra: run  pip install "baostock>=0.9.4,<0.10"'
            ) from None
        # Handed to the child, which would not inherit a change to the client's settings.
        self.address = (contants.BAOSTOCK_SERVER_IP, contants.BAOSTOCK_SERVER_PORT)
        self.pace = PACES[pace]
        self.requests = 0
        self.queries = 0
        self.child: Any = None

    def query(self, function: str, **arguments: str) -> Rows:
        """All the rows that a function of baostock returns, or ConnectionError."""
        for pause in (*PAUSES, None):
            self._keep_pace()
            answer = self._log_in() if self.child is None else Answer(SUCCESS, "", [])
            if answer.status == SUCCESS:
                answer = self._ask(function, arguments, DEADLINE)
            if answer.status == SUCCESS or answer.status in UNKNOWN_STOCK:
                return answer.rows
            self._kill()  # a late answer on this connection would pass for the next one
            if answer.status == BANNED:
                raise ConnectionError(
                    f"baostock has banned this network address (error {BANNED}). Do not try "
                    "again today, and let only one person on your network download"
                )
            problem = answer.message
            if answer.status != LOST:
                problem = f"error {answer.status}, {problem}"
            if pause is not None:
                tqdm.write(f"note: {problem}; trying again in {pause:g} s", file=sys.stderr)
                time.sleep(pause)
        if answer.status == LOST:
            host, port = self.address
            problem += f". The service may be down, or a firewall may block {host}:{port}"
        subject = arguments.get("code", "the list of stocks")
        raise ConnectionError(f"gave up on {subject} after {len(PAUSES) + 1} tries: {problem}")

    def _keep_pace(self) -> None:
        if self.pace.wait_before(self.queries) > LONGEST_IDLE:
            self.close()  # an idle connection may be cut, and that would cost a try
        self.pace.wait(self.queries)
        self.queries += 1

    def _log_in(self) -> Answer:
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        child = context.Process(target=serve, args=(far_end, self.address, SILENCE), daemon=True)
        child.start()
        self.child = child
        far_end.close()
        try:
            self.pipe.recv()  # the child's imports must not count against the server's deadline
        except EOFError:
            return Answer(LOST, "baostock's client did not start", [])
        return self._ask("login", {}, DEADLINE)

    def _ask(self, function: str, arguments: dict[str, str], deadline: float) -> Answer:
        if self.requests >= MAX_REQUESTS and function != "logout":
            raise ConnectionError(f"stopped at {MAX_REQUESTS:,} requests; wait until tomorrow")
        try:
            self.pipe.send((function, arguments))
            late = Answer(LOST, f"no whole answer within {deadline:g} s", [])
            answer = self.pipe.recv() if self.pipe.poll(deadline) else late
        except (EOFError, OSError):
            answer = Answer(LOST, "baostock's client stopped", [])
        self.requests += 1 + len(answer.rows) // PAGE_ROWS
        return answer

    def _kill(self) -> None:
        if self.child is not None:
            self.child.kill()
            self.child.join()
            self.pipe.close()
            self.child = None

    def close(self) -> None:
        """Log out, waiting only briefly, and end the child."""
        try:
            if self.child is not None:
                self._ask("logout", {}, deadline=2)
        finally:
            self._kill()


@contextmanager
def only_download() -> Iterator[None]:
    """Refuse to run beside another download of this user's: two connections risk a ban."""
    path = Path.home() / ".cache" / "lscbm" / "fetch.lock"
    path.parent.mkdir(parents=True, exist_ok=True)
    # SQLite's file lock works on every system, and ends with the process that holds it.
    with closing(sqlite3.connect(path, timeout=0)) as lock:
        try:
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError:
            raise InputError(
                "another `lscbm fetch` is running, and baostock bans parallel connections; "
                "wait for it to end"
            ) from None
        yield
