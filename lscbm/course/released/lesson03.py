"""What only copies of lesson 3 from earlier releases use."""

import math
from collections.abc import Callable, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ... import theory
from ...balance import edge_signs
from ...network import Network
from ...plots.style import BLUE, GREEN, GREY, OPTIMUM, THEORY, new_figure
from ..exercises import close, require
from ..lessons.random_graph_theorems.checks import EXERCISES
from ..lessons.random_graph_theorems.figures import FIRST_MOMENT, PANELS

FORMULAS = {
    "general": r"$\log N \,/\, \lambda$",
    "dense": r"$N \log b \,/\, b$",
    "negative": r"$\log N \,/\, |\log\alpha|$",
}


def count_strong_edges(network: Network, sigma: float) -> tuple[int, int]:
    """The numbers of strong positive edges and of strong negative ones."""
    signs = edge_signs(network, sigma)
    return int((signs > 0).sum()) // 2, int((signs < 0).sum()) // 2


def _four_nodes(chance: Callable[..., Any]) -> None:
    for alpha, beta in [(0.6, 0.3), (0.2, 0.7)]:
        answer = chance(alpha, beta)
        right = math.exp(theory.log_expected_modules(4, 4, alpha, beta))
        require(not close(answer, 2 * right), "That is double: (A, B) and (B, A) are one split.")
        require(
            not close(answer, right + 3 * alpha**2 * beta**4),
            "Four nodes split into two pairs in 3 ways, not 6: choosing a pair fixes the other.",
        )
        require(
            close(answer, right),
            "Add up the splits 4+0, 3+1 and 2+2. Each has six edges: alpha inside, beta across.",
        )


def _nodes_needed(answer: Any) -> None:
    require(
        isinstance(answer, Real) and float(answer).is_integer() and float(answer) >= 20,
        "Give a whole number N >= 20.",
    )
    require(
        theory.first_moment_size(int(answer), 0.6, 0.3) >= 20,
        "At that N the first-moment size is still below 20. Keep going until it reaches 20.",
    )
    require(
        theory.first_moment_size(int(answer) - 1, 0.6, 0.3) < 20,
        "A smaller N will do: stop at the first N whose first-moment size is 20 or more.",
    )


_GREEDY, _LONE_PAIRS = EXERCISES["greedy_friends"], EXERCISES["lone_pairs"]
CHECKS = {1: _four_nodes, 2: _nodes_needed, 3: _GREEDY.check, 4: _LONE_PAIRS.check}
HINTS = {
    1: "Call the nodes a, b, c, d. For 3+1, any of the four can be the one alone, and then three"
    " edges are inside a faction and three across. For 2+2, ask who a's partner is.",
    2: "Start at n = 200. While `theory.first_moment_size(n, 0.6, 0.3)` is below 20, add 1 to n.",
    3: " ".join(_GREEDY.hints),
    4: " ".join(_LONE_PAIRS.hints),
}


def draw_size_counts(sizes: Sequence[int], n: int) -> Figure:
    """How many of the simulated graphs of `n` nodes had a largest module of each size."""
    figure, ax = new_figure(size=(7, 3))
    values, counts = np.unique(sizes, return_counts=True)
    ax.bar_label(ax.bar(values, counts, color=BLUE))
    ax.set_xticks(range(max(sizes) + 6))
    ax.set(xlim=(-0.5, max(sizes) + 5.5), xlabel="nodes in the largest module", ylabel="graphs")
    ax.margins(y=0.12)
    ax.locator_params("y", integer=True)
    ax.set_title(f"{len(sizes)} simulated random graphs of {n} nodes")
    return figure


def draw_race(n: int, alpha: float, beta: float) -> Figure:
    """The expected number of modules of each size, and where it drops below one."""
    threshold = theory.first_moment_size(n, alpha, beta)
    predicted = math.log(n) / theory.decay_rate(alpha, beta)
    sizes = np.arange(3, min(n, int(1.2 * threshold) + 3) + 1)  # a module has three nodes or more
    logs = np.array([theory.log_expected_modules(n, s, alpha, beta) for s in sizes.tolist()])
    figure, ax = new_figure(size=(7, 3.9), box=(0.12, 0.13, 0.98, 0.85))
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.plot(sizes, logs / math.log(10), marker=".", color=GREEN, label="expected number")
    ax.axvline(threshold, label=f"first-moment size: {threshold}", **FIRST_MOMENT)
    ax.axvline(predicted, label=f"Theorem 1's formula: {predicted:.1f}", **THEORY)
    ax.set(xlabel="module size $s$", ylabel="expected number of modules")
    ax.locator_params(integer=True)
    ax.yaxis.set_major_formatter(lambda power, _: f"$10^{{{power:.0f}}}$" if power else "1")
    ax.set_title(
        f"Modules of each size in a random graph\nN = {n:,}, α = {alpha:.2f}, β = {beta:.4g}"
    )
    ax.legend(loc="lower left", frameon=True, edgecolor="none", framealpha=1)
    return figure


def draw_race_by_share(n: int, alpha: float, share: float) -> Figure:
    """`draw_race` with beta as a `share` of 1 - alpha, so that every setting is possible."""
    return draw_race(n, alpha, share * (1 - alpha))


def draw_growth(results: pd.DataFrame, regime: str) -> Figure:
    """The `size` of simulated graphs' largest modules against `n`, beside the theorem's formula."""
    figure, ax = new_figure(size=(7, 3.7))
    sizes = results.groupby("n")["size"].agg(["min", "mean", "max"])
    spread = [sizes["mean"] - sizes["min"], sizes["max"] - sizes["mean"]]
    label = "largest module: mean and range"
    ax.errorbar(sizes.index, sizes["mean"], spread, label=label, **OPTIMUM)
    grid = np.unique(np.linspace(sizes.index[0], sizes.index[-1], 120).astype(int)).tolist()
    predicted = [theory.predicted_size(regime, n) for n in grid]
    ax.plot(grid, predicted, label=f"{PANELS[regime]}'s {FORMULAS[regime]}", **THEORY)
    if regime == "general":
        ceiling = [theory.first_moment_size(n, *theory.edge_chances(regime, n)) for n in grid]
        ax.plot(grid, ceiling, label="first-moment size", **FIRST_MOMENT)
    ax.set(xlabel="nodes in the graph, $N$", ylabel="nodes in the module")
    ax.set_ylim(0, 1.1 * ax.get_ylim()[1])
    ax.locator_params(integer=True)
    ax.set_title(f"The {regime} regime: {len(results)} simulated graphs")
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def draw_expected_counts(digits: float = 2.3, alpha: float = 0.6, beta: float = 0.3) -> Figure:
    """E[Z_s] against s at n = 10^digits, beside the two terms that Theorem 1 keeps."""
    capped = " (capped at 1 − α)" if alpha + beta > 1 + 1e-9 else ""
    n, beta = round(10**digits), min(beta, 1 - alpha)
    rate, threshold = theory.decay_rate(alpha, beta), theory.first_moment_size(n, alpha, beta)
    predicted = math.log(n) / rate
    sizes = np.arange(1, min(n, int(1.15 * max(predicted, threshold + 1)) + 1) + 1)
    exact = np.array([theory.log_expected_modules(n, s, alpha, beta) for s in sizes.tolist()])
    leading = sizes * math.log(n) - rate * sizes**2
    figure, ax = new_figure()
    ax.axhline(0, color=GREY, linewidth=0.8)
    label = rf"$s\,\log N - \lambda s^2$: zero at $s$ = {predicted:.1f}"
    ax.plot(sizes, leading / math.log(10), label=label, **THEORY)
    label = f"exact: $E[Z_s] \\geq 1$ up to $s$ = {threshold}"
    ax.plot(sizes, exact / math.log(10), marker=".", label=label, **FIRST_MOMENT)
    ax.set(xlabel="module size $s$", ylabel=r"$\log_{10} E[Z_s]$")
    ax.set_title(f"Expected modules at N = {n:,}, α = {alpha:.2f}, β = {beta:.2f}{capped}")
    ax.locator_params("x", integer=True)
    ax.legend(loc="lower left")
    return figure
