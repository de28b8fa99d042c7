"""The one door to the kernels, for code outside `search` that works on the graph's bits.

A resample marks its strong edges straight into bits, and copies of lesson 6 from release 1.0.0
show the source of the colouring.
"""

from ._kernels.bits import Bits, bit, lowest
from ._kernels.colouring import colour_greedily
from .signed import BitGraph, pack, words

__all__ = ["BitGraph", "Bits", "bit", "colour_greedily", "lowest", "pack", "words"]
