"""Reading the files that people have: prices, stock tables, matrices and edge lists.

Prices and returns pass through four stages: sources (from paths to grids of text), values (what
a cell means), layouts (which column holds what) and panels (joining and cleaning). Files that
already hold a network are read in networks. Every guess is recorded by `state.Reading.guess`.
"""

from .api import read_prices, read_returns
from .networks.forms import read_network
from .panels.stock_table import read_stock_table
from .panels.table import read_table

__all__ = ["read_network", "read_prices", "read_returns", "read_stock_table", "read_table"]
