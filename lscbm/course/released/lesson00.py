"""What only copies of lesson 0 from earlier releases use."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ...balance import edge_signs
from ...module import Module
from ...network import Network
from ...plots.graphs import draw_module
from ...plots.style import BLUE, INK, ORANGE, new_figure
from ..exercises import require
from ..lessons.start_here.checks import EXERCISES
from ..lessons.start_here.figures import draw_six

LEGIBLE_NAMES = 70  # round a ring of this figure's size
SHOWN_DAYS = 30
# Six invented stocks. At 0.7 the largest module is 0 to 3, and {2, 3, 4} is a dead end.
EXAMPLE = np.array(
    [
        [1.00, 0.85, 0.80, 0.75, 0.62, -0.30],
        [0.85, 1.00, 0.78, 0.72, 0.55, -0.20],
        [0.80, 0.78, 1.00, 0.82, 0.74, -0.40],
        [0.75, 0.72, 0.82, 1.00, 0.77, -0.45],
        [0.62, 0.55, 0.74, 0.77, 1.00, -0.73],
        [-0.30, -0.20, -0.40, -0.45, -0.73, 1.00],
    ]
)


def greedy(strong: np.ndarray, order: Iterable[int]) -> list[int]:
    """Go through the rows in `order`, admitting each that is `strong` with all admitted so far."""
    group = []
    welcome = np.ones(len(strong), dtype=bool)
    for stock in order:
        if welcome[stock]:
            group.append(int(stock))
            welcome &= strong[stock]
    return group


def draw_example(sigma: float, *, mark_module: bool = False) -> Figure:
    """The six invented stocks as a network, perhaps with the largest module filled in."""
    return draw_six(pd.DataFrame(EXAMPLE), sigma, mark_module=mark_module)


def draw_moving_together(rng: np.random.Generator) -> Figure:
    """Three simulated pairs of stocks, each with exactly the correlation in its title."""
    days = rng.normal(size=(SHOWN_DAYS, 2))
    first, unrelated = np.linalg.qr(days - days.mean(axis=0))[0].T * 2 * np.sqrt(SHOWN_DAYS)
    figure, axes = new_figure(1, 3, size=(9, 2.9), sharey=True)
    pairs = {"Together": 0.9, "Unrelated": 0, "Opposed": -0.9}
    for ax, (word, correlation) in zip(axes, pairs.items(), strict=True):
        second = correlation * first + np.sqrt(1 - correlation**2) * unrelated
        ax.plot(first, color=BLUE, label="one stock")
        ax.plot(second, color=ORANGE, linestyle="--", label="another")
        ax.set(title=f"{word}: correlation {correlation}".replace("-", "−"), xlabel="simulated day")
    axes[0].set_ylabel("daily return, %")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def draw_attempts(sizes: list[int], paper: Module, best: Module) -> Figure:
    """The sizes that greedy searches reached, beside the paper's heuristic and the optimum."""
    figure, ax = new_figure(size=(7, 3.3))
    label = f"greedy search, {len(sizes):,} random orders"
    ax.hist(sizes, np.arange(0.5, best.size + 1), color="0.7", label=label)
    ax.axvline(paper.size, color=ORANGE, linestyle="--", label=f"paper's heuristic: {paper.size}")
    ax.axvline(best.size, color=BLUE, label=f"proved largest: {best.size}")
    ax.set(xlabel="stocks in the group found", ylabel="attempts")
    ax.set_title("Quick searches stop at very different sizes")
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def draw_result(network: Network, module: Module) -> Figure:
    """Every strong pair of a network, with the module in the corner, and the module alone."""
    strong = edge_signs(network, module.sigma).toarray() != 0
    np.fill_diagonal(strong, True)
    # Members link to the whole module, so this puts them first, and then its nearest neighbours.
    rows = network.rows(module.members)
    outside = ~np.isin(np.arange(network.n), rows)
    order = np.lexsort((-strong[:, rows].sum(axis=1), outside))
    figure, (whole, ring) = new_figure(
        1, 2, size=(9.4, 4.9), box=(0.07, 0.1, 0.99, 0.91), gridspec_kw={"wspace": 0.08}
    )
    colours = ListedColormap(["white", BLUE])
    whole.imshow(strong[np.ix_(order, order)], cmap=colours, vmin=0, vmax=1)
    corner = Rectangle((-0.5, -0.5), module.size, module.size, clip_on=False, zorder=3)
    corner.set(fill=False, edgecolor=INK, linewidth=2)
    whole.add_patch(corner)
    whole.set(xlabel="stocks, the module's members first", ylabel="the same stocks")
    whole.set_title(
        f"All {network.n} stocks: a dot where |correlation| ≥ {module.sigma:.2f}", pad=14
    )
    draw_module(ring, module, labels=module.size <= LEGIBLE_NAMES)
    ring.set_title(f"The boxed corner: {module.size} stocks, every pair linked", pad=14)
    return figure


# Today's exercises take a table and labels, where these copies take an array and row numbers.
def _rows(C: pd.DataFrame, group: list[str]) -> list[int]:
    return C.index.get_indexer(group).tolist()


def _strong_pairs(answer: Callable[..., Any]) -> None:
    EXERCISES["strong_pairs"].check(lambda C, sigma: answer(np.array(C), sigma))


def _weakest_link(answer: Callable[..., Any]) -> None:
    EXERCISES["weakest_link"].check(lambda C, group: answer(np.array(C), _rows(C, group)))


def _who_can_join(answer: Callable[..., Any]) -> None:
    def with_labels(C: pd.DataFrame, group: list[str], sigma: float) -> list[str]:
        got = answer(np.array(C), _rows(C, group), sigma)
        rows = np.asarray(list(got) if np.iterable(got) else got)
        require(
            rows.ndim == 1 and rows.dtype != bool,
            "Return a list of row numbers, such as [1, 4], and not of True and False.",
        )
        return list(C.index[rows.astype(int)])

    EXERCISES["who_can_join"].check(with_labels)


CHECKS = {1: _strong_pairs, 2: _weakest_link, 3: _who_can_join}
HINTS = {
    1: "`for i in range(len(C)):` and, inside it, `for j in range(i):` visit each pair once. The"
    " pair's strength is `abs(C[i, j])`.",
    2: "Loop with `for i in group:` and, inside it, `for j in group:`. When `i != j`, append"
    " `abs(C[i, j])` to a list. `min` gives the smallest number in a list.",
    3: "For one stock, collect `abs(C[stock, member])` for each member in a list. It can join if"
    " the `min` of that list is at least sigma, and `stock not in group`.",
}
