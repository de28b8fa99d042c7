"""Working on the pieces of a large file in threads, which Arrow's routines allow."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, islice
from typing import Any

import pyarrow as pa

MOST_THREADS = 4


def in_threads(work: Callable[[Any], Any], pieces: Iterable[Any]) -> Iterator[Any]:
    """Like `map`. It reads only a few pieces ahead, so that a file is never in memory whole."""
    pieces, threads = iter(pieces), min(pa.cpu_count(), MOST_THREADS)
    first = list(islice(pieces, 2))
    if len(first) < 2:  # a folder of small files would spend its time starting threads
        yield from map(work, first)
        return
    with ThreadPoolExecutor(threads) as pool:
        running: deque[Any] = deque()
        for piece in chain(first, pieces):
            running.append(pool.submit(work, piece))
            if len(running) > 2 * threads:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
