"""What the lessons need besides the method: a set-up call, explorers, exercise checks and hints."""

from .exercises import check, hint, use
from .explorers import explore, slider
from .notebook import setup

__all__ = ["check", "explore", "hint", "setup", "slider", "use"]
