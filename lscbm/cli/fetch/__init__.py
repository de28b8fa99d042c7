"""`lscbm fetch`: downloading Shanghai and Shenzhen closes from baostock."""

from .command import add_arguments, run

__all__ = ["add_arguments", "run"]
