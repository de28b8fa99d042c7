"""Results for China, the S&P 500 and US funds, computed from prices that may not be shipped.

Each loader takes a market's name: "china", "sp500" or "funds". Show `MARKETS[name].limits` with
any result. `python -m lscbm.markets` rebuilds them; docs/market-data.md says what they hold.
"""

from .catalogue import MARKETS, SIGMAS
from .stocks import load_stocks
from .stored import (
    load_factions,
    load_map,
    load_module,
    load_network,
    load_results,
    load_sweep,
    load_variation,
    stored_files,
)
from .tables import load_comparison, load_hedges, load_rolling, load_years
from .trust_results import load_bootstrap, load_null_test, load_persistence, load_sensitivity

__all__ = [
    "MARKETS",
    "SIGMAS",
    "load_bootstrap",
    "load_comparison",
    "load_factions",
    "load_hedges",
    "load_map",
    "load_module",
    "load_network",
    "load_null_test",
    "load_persistence",
    "load_results",
    "load_rolling",
    "load_sensitivity",
    "load_stocks",
    "load_sweep",
    "load_variation",
    "load_years",
    "stored_files",
]
