"""One progress bar for terminals, notebooks and logs."""

import sys
from collections.abc import Iterable
from time import monotonic
from typing import Any

from tqdm import tqdm

QUIET_SECONDS = 2  # a job shorter than this shows no bar
FIRST_LOG_SECONDS = 15  # a log gets a line after this long, and another each time that doubles


def progress_bar(items: Iterable[Any] | None, description: str, **options: Any) -> tqdm:
    """A tqdm bar that appears once a job proves slow, and is wiped at its end.

    `options` go to tqdm. Setting the environment variable TQDM_DISABLE silences every bar.
    """
    defaults: dict[str, Any] = {"delay": QUIET_SECONDS, "leave": False}
    if _in_notebook():
        defaults |= {"file": _NotebookLine(), "position": 0, "ncols": 80}
    elif not (sys.stderr and sys.stderr.isatty()):
        defaults |= {"file": _LogLines(), "position": 0}
    return tqdm(items, description, **(defaults | options))


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")  # a program that has not loaded it is no notebook
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class _LogLines:
    """A file that passes ever fewer states of the bar on to standard error: eight in an hour.

    A log cannot redraw a line, so it would otherwise keep ten of them for every second.
    """

    def __init__(self) -> None:
        self._start, self._wait = monotonic(), float(FIRST_LOG_SECONDS)

    def write(self, text: str) -> None:
        if text.strip() and (elapsed := monotonic() - self._start) >= self._wait:
            print(text.strip(), file=sys.stderr, flush=True)
            self._wait = 2 * elapsed

    def flush(self) -> None:
        """Nothing is held back."""


class _NotebookLine:
    """A file whose latest line is one output of the cell.

    Jupyter shows standard error in a pink box, which stays after the bar is wiped, and a widget
    would turn into an error message in a saved notebook.
    """

    encoding = "utf-8"  # tells tqdm that it may draw with block characters

    def __init__(self) -> None:
        self._output: Any = None

    def write(self, text: str) -> None:
        from IPython.display import display

        if not text.startswith("\r"):  # tqdm starts every state of the bar in this way
            return
        line = {"text/plain": text.strip()}
        if self._output is not None:
            self._output.update(line, raw=True)
        elif text.strip():
            self._output = display(line, raw=True, display_id=True)

    def flush(self) -> None:
        """Nothing is held back."""
