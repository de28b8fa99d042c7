"""The pictures of lesson 4, MaxBalanceCore, and the small graph that they walk through."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ....models import PlantedNetwork
from ....plots.graphs import FACTION_LOOKS, draw_signed_graph, edge_key
from ....plots.style import INK, YELLOW, new_figure
from ....search.exact import largest_module
from ....search.heuristic import max_balance_core_steps
from ...flowchart import Arrow, Box, flowchart


def _signs(rows: str) -> np.ndarray:
    return np.array([["-0+".index(sign) - 1 for sign in row] for row in rows.split()])


EXAMPLE = _signs("0+++---0 +0++--+0 ++00--00 ++00000+ ---00++0 ---0+0+0 -+00++0- 000+00-0")
# For pruning by hand, so that no panel of the walkthrough gives the answer away.
PRACTICE = _signs("0+-+++-+ +0-+-0-0 --0-+0+- ++-0-+-0 +-+-0-+0 +00+-0-0 --+-+-00 +0-00000")
_POSITIONS = {
    node: (np.sin(place * np.pi / 4), np.cos(place * np.pi / 4))
    for place, node in enumerate([0, 4, 5, 6, 7, 3, 2, 1])
}
_CONFLICT: dict[str, Any] = {"color": YELLOW, "linewidth": 9, "solid_capstyle": "round"}

Factions = tuple[Sequence[int], Sequence[int]]


class Frame(NamedTuple):
    title: str
    factions: Factions = ((), ())
    conflicts: Sequence[tuple[int, int]] = ()


def walkthrough(start: int) -> list[Frame]:
    """The example, and a frame for each change that the heuristic makes from the seed `start`."""
    frames = [Frame("The graph")]
    for now in max_balance_core_steps(EXAMPLE):
        if now.seed == start:
            a, b = frames[-1].factions
            changed = {*a, *b} ^ {*now.a, *now.b}
            verb = "drop" if now.stage == "prune" else "add"
            title = f"{len(frames)}. {now.stage.title()}: {verb} {_listed(changed)}"
            conflicts = _conflicts(now.a, now.b) if now.stage == "split" else ()
            frames.append(Frame(title, (now.a, now.b), conflicts))
    return frames


def _listed(nodes: Iterable[int]) -> str:
    return ", ".join(map(str, sorted(nodes))) or "nobody"


def _conflicts(a: Sequence[int], b: Sequence[int]) -> list[tuple[int, int]]:
    """The pairs that the prune removes: inside the factions, then across what is left of them."""
    inside = [pair for side in (a, b) for pair in combinations(side, 2) if EXAMPLE[pair] != 1]
    gone = {node for pair in inside for node in pair}
    across = [(u, v) for u in a for v in b if EXAMPLE[u, v] != -1 and not {u, v} & gone]
    return inside + across


LAST_STEP = max(len(walkthrough(start)) for start in range(len(EXAMPLE)))


def draw_step(start: int, step: int) -> Figure:
    """The walkthrough's panel with this number, or after the last one, why nobody else fits."""
    frames = walkthrough(start)
    if step < len(frames):
        return draw_frames(
            [frames[step]._replace(title=f"From seed {start}\n{frames[step].title}")]
        )
    a, b = frames[-1].factions
    sides = dict.fromkeys(a, 1) | dict.fromkeys(b, -1)
    conflicts = [
        (node, member)
        for node in np.flatnonzero(EXAMPLE[start]).tolist()
        for member, side in sides.items()
        if node not in sides and EXAMPLE[node, member] != EXAMPLE[start, node] * side
    ]
    title = f"From seed {start}\nNobody else fits. Finished, with {len(sides)} nodes"
    return draw_frames([Frame(title, (a, b), conflicts)])


def draw_example(signs: np.ndarray = EXAMPLE, title: str = "Eight invented stocks") -> Figure:
    """A network of eight nodes on its own."""
    figure, ax = new_figure(size=(5, 3.9))
    draw_signed_graph(ax, signs, positions=_POSITIONS if signs is EXAMPLE else None)
    ax.set_title(title)
    figure.legend(handles=edge_key(), loc="outside lower center", ncols=2)
    return figure


def draw_run() -> Figure:
    """The run from seed 0, with a panel for each of the prune's two passes."""
    _, seed, split, prune, first, second = walkthrough(0)
    inside, across = split.conflicts
    a, b = ([node for node in side if node not in inside] for side in split.factions)
    frames = [
        seed,
        Frame("2. Split", split.factions, [inside]),
        Frame(f"3a. Prune inside: drop {_listed(inside)}", (a, b), [across]),
        Frame(f"3b. Prune across: drop {_listed(across)}", prune.factions),
        first._replace(title=first.title.replace("4.", "4a.")),
        second._replace(title=second.title.replace("5.", "4b.")),
    ]
    return draw_frames(frames)


def draw_frames(frames: Sequence[Frame]) -> Figure:
    """Frames in rows of three, or a single one at a larger size."""
    if len(frames) == 1:
        figure, axes = new_figure(size=(7.6, 4.3), box=(0.02, 0.08, 0.98, 0.88), squeeze=False)
    else:
        figure, axes = new_figure(-(-len(frames) // 3), 3, size=(9, 4.8), squeeze=False)
    for ax in axes.flat:
        ax.set_axis_off()
    for ax, frame in zip(axes.flat, frames, strict=False):
        for one, other in frame.conflicts:
            ax.plot(*zip(_POSITIONS[one], _POSITIONS[other], strict=True), zorder=0, **_CONFLICT)
        draw_signed_graph(ax, EXAMPLE, factions=frame.factions, positions=_POSITIONS, node_size=300)
        ax.set_title(frame.title, loc="center", size=13)
    key = [
        Line2D([], [], ls="", marker=marker, ms=9, mfc=fill, mec=INK, label=f"faction {name}")
        for name, (marker, fill) in zip("AB", FACTION_LOOKS, strict=True)
    ]
    key += [*edge_key(), Line2D([], [], label="conflict", **_CONFLICT)]
    figure.legend(handles=key, loc="outside lower center", ncols=len(key))
    return figure


def draw_flowchart() -> Figure:
    """The whole of MaxBalanceCore, which the paper charts in its Figure 4."""
    boxes = {
        "network": Box("The network", 0, 0, "data", "each strong edge\nas its sign"),
        "rank": Box("List the seeds", 0, 1, detail="the 100 nodes of\nhighest degree"),
        "seed": Box("Seed", 1, 1, detail="the next on the list\nstarts faction A"),
        "split": Box("Split", 1, 0, detail="positive neighbours to A,\nnegative ones to B"),
        "prune": Box("Prune", 2, 0, detail="drop both ends of\nevery conflict"),
        "grow": Box("Grow", 3, 0, detail="add each node that fits,\nlowest number first"),
        "record": Box("Keep the best", 3, 1, detail="remember this module\nif it beats the record"),
        "more": Box("Any seeds\nleft?", 2, 1, "question"),
        "answer": Box("The best module", 2, 2, "result", "balanced, but perhaps\nnot the largest"),
    }
    path = ["network", "rank", "seed", "split", "prune", "grow", "record", "more"]
    arrows = [Arrow(start, end) for start, end in zip(path, path[1:], strict=False)]
    arrows += [Arrow("more", "seed", "yes"), Arrow("more", "answer", "no")]
    return flowchart(boxes, arrows, title="MaxBalanceCore", cell=(2.2, 1.2))


def draw_planted(network: PlantedNetwork, sigma: float = 0.7) -> Figure:
    """A planted network's weights before and after the threshold, with the module in front."""
    order = [*network.factions[0], *network.factions[1]]
    order += [node for node in range(network.n) if node not in order]
    weights = np.array(network)[np.ix_(order, order)]
    views = {
        "All the weights": weights,
        f"What is left at σ = {sigma:g}": weights * (abs(weights) >= sigma),
    }
    figure, axes = new_figure(1, 2, size=(8, 3.9))
    for ax, (title, view) in zip(axes, views.items(), strict=True):
        image = ax.imshow(view, cmap="RdBu", vmin=-1, vmax=1)
        ax.set(title=title, xlabel="nodes, the planted ones first", xticks=[], yticks=[])
        ax.spines[:].set_visible(True)
    middle = [len(network.factions[0]) / 2, len(network.factions[0]) + len(network.factions[1]) / 2]
    for row, y in enumerate(middle):
        for column, x in enumerate(middle):
            sign = "+" if row == column else "−"
            axes[1].text(x - 0.5, y - 0.5, sign, color="white", size=14, ha="center", va="center")
    figure.colorbar(image, ax=axes, label="weight", shrink=0.8, ticks=[-1, -sigma, 0, sigma, 1])
    figure.suptitle("A simulated network from the paper's test")
    return figure


def draw_trap(signs: np.ndarray) -> Figure:
    """The triangle with three strays, and what the heuristic makes of it from node 3."""
    angles = 2 * np.pi * np.arange(6) / 3
    reach = np.repeat([2.2, 1], 3)
    places = dict(enumerate(zip(reach * np.sin(angles), reach * np.cos(angles), strict=True)))
    steps = {now.stage: now for now in max_balance_core_steps(signs) if now.seed == 3}
    panels = {
        "The largest module": largest_module(signs).factions,
        "Seed 3, after the split": (steps["split"].a, ()),
        "After the prune": (steps["prune"].a, ()),
        "After growing": (steps["grow"].a, ()),
    }
    figure, axes = new_figure(1, 4, size=(9, 2.6))
    for ax, (title, factions) in zip(axes, panels.items(), strict=True):
        draw_signed_graph(ax, signs, factions=factions, positions=places, node_size=300)
        ax.set_title(title, loc="center")
    for one, other in combinations(steps["split"].a, 2):
        if signs[one, other] != 1:
            axes[1].plot(*zip(places[one], places[other], strict=True), zorder=0, **_CONFLICT)
    return figure
