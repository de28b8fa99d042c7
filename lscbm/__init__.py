"""Balanced modules in statistically validated stock networks."""

# ruff: noqa: F401

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from ._support.moved import keep_old_paths_importable

if TYPE_CHECKING:  # for editors and mypy; a test holds this list to the one below
    from .analysis.rolling import rolling_modules
    from .analysis.sweep import sigma_sweep
    from .balance import is_balanced_module, triangle_census, two_factions
    from .correlation import threshold_network, validated_network
    from .errors import DataWarning, InputError
    from .models import planted_network, random_signed_graph
    from .module import Module
    from .network import Network, as_network
    from .reading import read_prices, read_returns
    from .returns import log_returns
    from .search.disjoint import disjoint_modules
    from .search.exact import largest_module
    from .search.heuristic import max_balance_core, max_balance_core_steps
    from .search.ties import all_largest_modules
    from .significance import critical_correlation
    from .trust.bootstrap import bootstrap_module
    from .trust.null import null_test
    from .trust.persistence import persistence

__version__ = "1.2.0"

keep_old_paths_importable()

# Each name loads on first use, so that `lscbm --help` waits for neither pandas nor numba.
_HOMES = {
    "DataWarning": "errors",
    "InputError": "errors",
    "Module": "module",
    "Network": "network",
    "all_largest_modules": "search.ties",
    "as_network": "network",
    "bootstrap_module": "trust.bootstrap",
    "critical_correlation": "significance",
    "disjoint_modules": "search.disjoint",
    "is_balanced_module": "balance",
    "largest_module": "search.exact",
    "log_returns": "returns",
    "max_balance_core": "search.heuristic",
    "max_balance_core_steps": "search.heuristic",
    "null_test": "trust.null",
    "persistence": "trust.persistence",
    "planted_network": "models",
    "random_signed_graph": "models",
    "read_prices": "reading",
    "read_returns": "reading",
    "rolling_modules": "analysis.rolling",
    "sigma_sweep": "analysis.sweep",
    "threshold_network": "correlation",
    "triangle_census": "balance",
    "two_factions": "balance",
    "validated_network": "correlation",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        return globals()[name]
    if name.isidentifier() and not name.startswith("_") and find_spec(f"{__name__}.{name}"):
        return import_module(f"{__name__}.{name}")  # as in lscbm.reading.read_network
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
