"""Reading the files that people have: prices, stock tables, matrices and edge lists.

Prices and returns pass through sources (bytes), tables (grids of text), header and layout (which
column is what), records (dates and numbers), panel (days by stocks) and cleaning. Networks pass
through networks (which form), edges or matrices, and weights (what the numbers mean).
"""

from .api import read_prices, read_returns
from .networks.forms import read_network
from .panels.stock_table import read_stock_table
from .panels.table import read_table

__all__ = ["read_network", "read_prices", "read_returns", "read_stock_table", "read_table"]
