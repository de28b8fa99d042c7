"""The one decorator that turns a plain Python function into machine code."""

from collections.abc import Callable
from functools import partial
from typing import Any

from numba import njit


def kernel(function: Callable[..., Any]) -> Any:
    """Compile `function` on first use, and keep the result on disk where that is possible.

    A kernel runs without the GIL, so threads work side by side while the main one stays free for
    Ctrl-C. Dividing by zero gives inf or NaN, as in numpy.

    numba's cache notices changes to a kernel's own file only: after editing one that others call,
    delete ``__pycache__``.
    """
    compiler = partial(njit, nogil=True, error_model="numpy")
    try:
        return compiler(cache=True)(function)
    except RuntimeError:  # no folder is writable, so each process compiles for itself
        return compiler(cache=False)(function)
