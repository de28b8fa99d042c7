"""The steps of notebooks/report.ipynb, and `write_report`, which runs it. See docs/reports.md.

A report takes two processes. The one that calls `write_report` needs Jupyter's machinery, and the
notebook's kernel needs pandas, numba and matplotlib. Each name here loads on first use, so that
neither process waits for the other's libraries.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "write_report": "runner",
    "read_parameters": "settings",
    "load_market": "data",
    "Study": "study",
    "count_ties": "study",
    "sweep_sigma": "study",
    "check_module": "trust_tests",
    "measure_firmness": "trust_tests",
    "map_market": "further_modules",
    "two_factions": "further_modules",
    "moving_window": "periods",
    "through_time": "periods",
    "show": "sections",
    "export_members": "result",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
