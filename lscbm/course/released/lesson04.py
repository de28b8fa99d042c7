"""What copies of lesson 4 from release 1.0.0 import, and their exercise 4.1."""

from matplotlib.figure import Figure

from ...search.heuristic import max_balance_core_steps
from ..exercises import require
from ..lessons.max_balance_core.figures import EXAMPLE, draw_frames, draw_walkthrough, walkthrough


def draw_steps(start: int = 0, step: int | None = None) -> Figure:
    """The heuristic on the example from the seed `start`: every step, or only the one asked for."""
    if step is None:
        return draw_walkthrough(start)
    frames = walkthrough(start)
    frame = frames[min(step, len(frames) - 1)]
    ending = " (finished)" * (step >= len(frames) - 1)
    return draw_frames([frame._replace(title=frame.title + ending)])


def check_prune_from_node_4(nodes: set[int]) -> None:
    steps = {now.stage: now for now in max_balance_core_steps(EXAMPLE) if now.seed == 4}
    prune = steps["prune"]
    require(nodes <= set(range(len(EXAMPLE))), "Give the nodes' numbers, from 0 to 7.")
    require(4 in nodes, "The seed always survives: by construction it conflicts with nobody.")
    require(
        nodes != {*steps["grow"].a, *steps["grow"].b},
        "Stop before growing, and remember that a conflict removes both of its ends.",
    )
    require(6 not in nodes, "Look at node 6 again: a conflict removes both of its ends.")
    require(
        nodes == {*prune.a, *prune.b},
        "Split row 4 by sign, then look at each pair across the two factions:"
        " a missing edge is a conflict too.",
    )
