"""The pictures of lesson 6, the exact search."""

from collections.abc import Set
from itertools import combinations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ....balance import edge_signs
from ....errors import InputError
from ....network import Network
from ....plots.graphs import FACTION_LOOKS, draw_signed_graph, edge_key
from ....plots.style import BLUE, GREY, INK, VERMILION, new_figure
from ....search.exact import largest_module
from ...flowchart import FILLS
from .cliques import Neighbours, drop_hopeless, fewest_neighbours, rounds_of_dropping

_PLACES = {
    "A": (0, 1),
    "B": (0.87, 0.5),
    "C": (0.87, -0.5),
    "D": (0, -1),
    "E": (-0.87, -0.5),
    "F": (-0.87, 0.5),
    "G": (1.75, 0.2),
    "H": (1.75, -0.8),
    "I": (-1.7, 0),
}


def draw_nine(neighbours: Neighbours, shaded: Set[str]) -> Figure:
    """The lesson's nine stocks, with one group picked out."""
    figure, ax = new_figure(size=(5.6, 3.4))
    _draw_nine(ax, neighbours, set(neighbours), shaded=shaded)
    ax.set_title("Nine invented stocks. Are any four all joined?")
    return figure


def draw_dropping(neighbours: Neighbours, need: int) -> Figure:
    """The degree rule on the nine stocks, round by round."""
    rounds = rounds_of_dropping(neighbours, set(neighbours), need)
    figure, axes = new_figure(1, len(rounds), size=(9, 2.7), squeeze=False)
    for number, (ax, left) in enumerate(zip(axes.flat, rounds, strict=True), 1):
        going = left - rounds[min(number, len(rounds) - 1)]
        _draw_nine(ax, neighbours, left, going=going, degrees=True)
        ax.set_title(f"Round {number}: drop {' and '.join(sorted(going)) or 'nobody'}")
    figure.suptitle(f"A clique of {need} takes a degree of {need - 1}. Degrees are in brackets")
    return figure


def _draw_nine(
    ax: Axes,
    neighbours: Neighbours,
    left: Set[str],
    *,
    shaded: Set[str] = frozenset(),
    going: Set[str] = frozenset(),
    degrees: bool = False,
    pad: float = 0.4,
) -> None:
    for one, other in combinations(sorted(left), 2):
        if other in neighbours[one]:
            width = 3.2 if {one, other} <= shaded else 1.1
            ax.plot(*zip(_PLACES[one], _PLACES[other], strict=True), color=BLUE, linewidth=width)
    for node in left:
        x, y = _PLACES[node]
        fill = FACTION_LOOKS[0][1] if node in shaded else "white"
        rim = {"ec": VERMILION, "lw": 2, "ls": "--"} if node in going else {"ec": INK}
        name = f"{node} ({len(neighbours[node] & left)})" if degrees else node
        shape = "round,pad=0.3" if degrees else f"circle,pad={pad}"
        ax.text(x, y, name, ha="center", va="center", bbox={"boxstyle": shape, "fc": fill, **rim})
    ax.set(xlim=(-2.1, 2.15), ylim=(-1.25, 1.25), aspect="equal")
    ax.set_axis_off()


def draw_survivors(neighbours: Neighbours, need: int) -> Figure:
    """How many stocks of a market each round of the degree rule leaves."""
    counts = [len(left) for left in rounds_of_dropping(neighbours, set(neighbours), need)]
    figure, ax = new_figure(size=(9, 3.6), box=(0.1, 0.15, 0.98, 0.89))
    bars = ax.bar(range(len(counts)), counts, color=[*[GREY] * (len(counts) - 1), BLUE])
    ax.bar_label(bars, fmt="{:,.0f}", padding=2, fontsize=11 if len(counts) < 12 else 8)
    ax.set(xlabel="rounds of the degree rule", ylabel="candidates left", ylim=(0, 1.1 * counts[0]))
    ax.xaxis.get_major_locator().set_params(integer=True)
    ax.set_title(f"A clique of {need}? The rule leaves {counts[-1]:,} of {counts[0]:,} stocks")
    return figure


def draw_tree(neighbours: Neighbours, need: int) -> Figure:
    """Every question that the search asks about the nine stocks, with no clique of `need`."""
    figure, ax = new_figure(size=(9, 4.8), box=(0, 0, 1, 1))
    ax.set(xlim=(0, 9), ylim=(4.8, 0))  # so one unit is one inch
    ax.set_axis_off()

    def ask(candidates: set[str], need: int, x: float, y: float, spread: float) -> None:
        left = drop_hopeless(neighbours, candidates, need)
        if left and need <= 1:
            raise InputError("there is a clique of that size, so there is no proof to draw")
        node = fewest_neighbours(neighbours, left) if left else None
        fill = FILLS["question" if node else "data"]
        ax.add_patch(Rectangle((x - 1.08, y), 2.16, 1.3, facecolor=fill, edgecolor=GREY))
        inset = ax.inset_axes((x - 1.08, y, 1.3, 1.3), transform=ax.transData)
        _draw_nine(inset, neighbours, candidates, pad=0.12)
        inset.set(xlim=(-1.35, 1.35), ylim=(-1.35, 1.35))
        words = f"Need {need}\n\n" + (f"Branch\non {node}" if node else "No")
        ax.text(x + 0.62, y + 0.2, words, ha="center", va="top", fontsize=13)
        if node:
            cases = [(-1, "with", left & neighbours[node]), (1, "without", left - {node})]
            for side, case, smaller in cases:
                below = x + side * spread
                ax.plot([x + side * spread / 4, below], [y + 1.3, y + 1.72], color=INK)
                align = "right" if side < 0 else "left"
                ax.text(below, y + 1.58, f"{case} {node}", ha=align, fontsize=13)
                ask(smaller, need - (case == "with"), below, y + 1.72, spread / 2)

    ask(drop_hopeless(neighbours, set(neighbours), need), need, 4.5, 0.03, 2.25)
    ax.text(0.05, 0.1, f"A proof that there is\nno clique of {need}", va="top", fontsize=13)
    return figure


def draw_bracket(found: int, ceiling: int, optimum: int) -> Figure:
    """The sizes that a module in hand and the degree rule leave open, and the search's answer."""
    figure, ax = new_figure(size=(7.3, 2.5))
    last = ceiling + 20
    for row, (low, high) in enumerate([(found, ceiling), (optimum, optimum)]):
        spans = [
            (0, low, BLUE, "", f"a module of {low} exists"),
            (low, high, "white", "", "unknown"),
            (high, last, "#DDDDDD", "//", f"none above {high}"),
        ]
        for start, end, fill, hatch, label in spans:
            if end > start:
                ax.barh(row, end - start, 0.6, start, color=fill, hatch=hatch, edgecolor=GREY)
                tag = {"fc": "white", "ec": "none", "pad": 2}
                ax.text((start + end) / 2, row, label, ha="center", va="center", bbox=tag)
    ax.set_yticks([0, 1], ["heuristic and\ndegree rule", "finished\nsearch"])
    ax.set(xlim=(0, last), ylim=(1.5, -0.5), xlabel="stocks in a module")
    ax.set_title("What we know about China's largest module of 2018")
    return figure


def draw_doubling(signs: np.ndarray, doubled: np.ndarray) -> Figure:
    """A small signed graph beside its doubled graph, with a largest module picked out in both."""
    n, (a, b) = len(signs), largest_module(signs).factions
    figure, (left, right) = new_figure(1, 2, size=(9, 4.3), width_ratios=[4, 5])
    draw_signed_graph(left, signs, factions=(a, b))
    left.set_title("A signed graph and its largest module")
    names = tuple(f"{node}{side}" for side in "AB" for node in range(n))
    clique = [f"{node}A" for node in a], [f"{node}B" for node in b]
    draw_signed_graph(right, Network(doubled.astype(int), names), factions=clique)
    right.set_title("The same module in the doubled graph")
    figure.legend(handles=edge_key(), loc="outside lower left", ncols=2)
    return figure


def draw_proof(network: Network, sigma: float) -> Figure:
    """Prove the optimum at `sigma`, and show the few nodes that could be in so large a module."""
    module = largest_module(network, sigma)
    edges = abs(edge_signs(network, sigma)).astype(np.int32)
    alive = np.ones(network.n, dtype=bool)
    while (weak := alive & (edges @ alive < module.size - 1)).any():
        alive &= ~weak
    stages = {
        "all stocks": network.n,
        "with a strong edge": int((edges.sum(axis=1) > 0).sum()),
        "left by the\ndegree rule": int(alive.sum()),
        "in the module": module.size,
    }
    figure, (left, right) = new_figure(
        1, 2, size=(9, 3.9), box=(0.19, 0.13, 0.99, 0.92), gridspec_kw={"wspace": 0.22}
    )
    bars = left.barh(list(stages), list(stages.values()), color=[GREY, GREY, GREY, BLUE])
    left.bar_label(bars, fmt="{:,.0f}", padding=3)
    left.invert_yaxis()
    verdict = "proved largest" if module.proved else "not proved"
    left.set(title=f"σ = {sigma:.2f}: {module.size} stocks, {verdict}", xlabel="stocks")
    left.set_xlim(0, 1.2 * network.n)

    rows = np.flatnonzero(alive)
    outside = ~np.isin(rows, network.rows(module.members))
    rows = rows[np.lexsort((-(edges @ alive)[rows], outside))]
    shown = rows[:: max(1, len(rows) // 300)]  # about as many rows as the picture has pixels
    span = (0, max(len(rows), 1), max(len(rows), 1), 0)
    image = edges[shown][:, shown].toarray() + np.eye(len(shown)) if len(rows) else [[0]]
    right.imshow(image, cmap=ListedColormap(["white", BLUE]), extent=span, vmin=0, vmax=1)
    right.plot([0, module.size, module.size], [module.size, module.size, 0], color=INK)
    right.set(title="Strong edges (dark) among those left", ylabel="the same stocks")
    right.set_xlabel("stocks: the module, then by degree")
    return figure
