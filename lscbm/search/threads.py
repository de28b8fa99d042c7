"""Running a search in threads, so that a time limit or Ctrl-C can stop it."""

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache
from typing import TypeVar

import numpy as np

T = TypeVar("T")
Stop = np.ndarray  # one flag, which the kernels watch

MOST_THREADS = 8


def stoppable(job: Callable[[Stop], T], seconds: float | None) -> tuple[T, bool]:
    """Run ``job(stop)``; return its result, and whether it finished within `seconds`."""
    stop = np.zeros(1, dtype=bool)
    deadline = time.monotonic() + (np.inf if seconds is None else seconds)
    stop[0] = seconds == 0
    try:
        future = in_thread(lambda: job(stop))
        while not wait([future], timeout=0.02).done:  # on Windows, Ctrl-C cannot end a wait
            stop[0] = time.monotonic() >= deadline
        return future.result(), not stop[0]
    finally:
        stop[0] = True


def in_thread(job: Callable[[], T]) -> Future[T]:
    """Start a job in a thread that, unlike a pool's, does not hold up the exit after Ctrl-C."""
    future: Future[T] = Future()

    def work() -> None:
        try:
            future.set_result(job())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=work, name="lscbm-search", daemon=True).start()
    return future


@cache
def thread_count() -> int:
    """One thread for each core, or as many as NUMBA_NUM_THREADS says (joblib's workers set it)."""
    if "NUMBA_NUM_THREADS" in os.environ:
        return max(1, int(os.environ["NUMBA_NUM_THREADS"]))
    from joblib import cpu_count  # unlike os.cpu_count, it knows a container's share, as on Binder

    return min(cpu_count(), MOST_THREADS)
