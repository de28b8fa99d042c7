"""The steps of notebooks/report.ipynb, and `write_report`, which runs it. See docs/reports.md."""

from .data import load_market
from .further_modules import map_market, two_factions
from .periods import moving_window, through_time
from .result_files import export_members
from .runner import write_report
from .sections import show
from .settings import read_parameters
from .study import Study, count_ties, sweep_sigma
from .trust_tests import measure_firmness

__all__ = [
    "Study",
    "count_ties",
    "export_members",
    "load_market",
    "map_market",
    "measure_firmness",
    "moving_window",
    "read_parameters",
    "show",
    "sweep_sigma",
    "through_time",
    "two_factions",
    "write_report",
]
