"""What only copies of lesson 2 from earlier releases use."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Wedge

from ...correlation import correlation_matrix
from ...plots.style import BLUE, INK, VERMILION, new_figure
from ..exercises import close, require
from ..lessons.balance_theory.checks import EXERCISES, check_safest_share
from ..lessons.balance_theory.figures import draw_tables


def draw_hedge(holdings: pd.DataFrame) -> Figure:
    """How 100 fares in each of three columns of daily log returns: two factions and a mixture."""
    figure, ax = new_figure(size=(7.4, 3.6))
    looks = [(BLUE, "-", 1.1), (VERMILION, "--", 1.1), (INK, "-", 2.4)]
    for name, (colour, line, width) in zip(holdings, looks, strict=True):
        value = 100 * np.exp(holdings[name].cumsum())
        ax.plot(value, color=colour, linestyle=line, linewidth=width, label=name)
    ax.set(ylabel="value, in baskets", title="What became of 100 (without interest)")
    ax.legend()
    return figure


def draw_market_removed(simulated: pd.DataFrame, shown: int) -> Figure:
    """The correlations of the first `shown` simulated stocks, with the market and without it."""
    names, tables = simulated.columns[:shown], {}
    for title, removed in (("as they are", False), ("market removed", True)):
        table = np.asarray(correlation_matrix(simulated, remove_market=removed))
        tables[title] = pd.DataFrame(table[:shown, :shown], names, names)
    figure = draw_tables(tables)
    figure.suptitle(f"Correlations among {shown} of {simulated.shape[1]} simulated stocks")
    return figure


def draw_triangle_strengths(triangles: pd.DataFrame) -> Figure:
    """Histograms of the `strength` of the `balanced` triangles and of the others."""
    figure, ax = new_figure(size=(7, 3.4))
    bins = np.linspace(0, 1, 41)
    strength, balanced = triangles["strength"], triangles["balanced"]
    ax.hist(strength[balanced], bins, log=True, alpha=0.4, label="balanced")
    ax.hist(strength[~balanced], bins, histtype="step", hatch="////", label="unbalanced")
    ax.axvline(0.5, color=INK, linestyle=":", label="limit for unbalanced triangles")
    ax.set(xlabel="strength of the triangle's weakest edge", ylabel="triangles (log scale)")
    ax.legend()
    return figure


def _corner(a: pd.Series, b: pd.Series, unit: pd.Series) -> tuple[float, float]:
    """Where `unit` lies when `a` is at the origin and `b` to its right.

    The distance between two series is the standard deviation of their difference.
    """
    base, side = (b - a).std(), (unit - a).std()
    along = (unit - a).cov(b - a) / base
    return along, np.sqrt(max(side**2 - along**2, 0))


def draw_units(a: pd.Series, b: pd.Series, units: Mapping[str, pd.Series]) -> Figure:
    """The triangle that each unit of value forms with factions `a` and `b`, in percent a day."""
    figure, ax = new_figure(size=(7, 5.6))
    base = 100 * (b - a).std()
    ax.add_patch(
        Wedge((base / 2, 0), base / 2, 0, 180, color="0.9", label="from here A and B look opposed")
    )
    for name, unit in units.items():
        x, y = 100 * np.array(_corner(a, b, unit))
        r = (a - unit).corr(b - unit)
        colour, line = (BLUE, "-") if r > 0 else (VERMILION, "--")
        ax.plot([0, x, base], [0, y, 0], line, color=colour, linewidth=0.8)
        ax.plot(x, y, "o", color=colour)
        side = 1 if x > base / 2 else -1  # labels point away from the crowded middle
        ax.annotate(
            f"{name}: {r:+.2f}",
            (x, y),
            (8 * side, 2),
            textcoords="offset points",
            ha="left" if side > 0 else "right",
            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1},
        )
    for x, name in ((0, "faction A"), (base, "faction B")):
        ax.plot(x, 0, "s", color=INK, markersize=7)
        ax.annotate(name, (x, 0), (0, -16), textcoords="offset points", ha="center")
    ax.set(aspect="equal", xlabel="along the line from A to B (% a day)")
    ax.set(ylabel="away from that line (% a day)", title="Correlation of A and B, by unit of value")
    ax.margins(0.22, 0.09)
    figure.legend(loc="outside lower center")
    return figure


def _chance_of_balance(answer: Callable[..., Any]) -> None:
    for n in (4, 3, 5, 7):
        expected = 2.0 ** (n - 1 - n * (n - 1) // 2)
        got = answer(n)
        require(np.ndim(got) == 0 and 0 <= got <= 1, "Return a probability: balanced over all.")
        require(
            not close(got / expected, 2), "Swapping the two factions gives the same signs again."
        )
        require(
            not close(got / expected, 1 - 2.0 ** (1 - n)),
            "One faction may be empty: the all-positive graph is balanced too.",
        )
        require(
            close(got / expected, 1),
            f"Wrong for n = {n}. Triangles share edges, so they are not independent: count the"
            " ways to split n nodes, out of 2 to the power of the number of edges.",
        )


def _lowest_third(answer: Callable[..., Any]) -> None:
    for a, b in ((0.7, 0.7), (0.9, 0.3), (-0.6, 0.8), (-0.2, -0.4)):
        room = np.sqrt((1 - a**2) * (1 - b**2))
        got = answer(a, b)
        require(
            not close(got, a * b + room, 0.005), "That is the highest value. Take the other root."
        )
        require(not close(got, a * b), "That is the middle of the range. How far below can c go?")
        require(
            close(got, a * b - room, 0.005),  # a search over a grid of c will do
            f"Wrong for a = {a}, b = {b}. Set the determinant to zero and solve for c.",
        )


def _safest_share(answer: Callable[..., Any]) -> None:
    # The stub of 1.1.0 promises a share within these bounds. Release 1.0.0 allowed short sales.
    # Both ask for "2.5", so only the docstring of the student's own function tells them apart.
    check_safest_share(answer, bounded="between 0 and 1" in (answer.__doc__ or ""))


CHECKS = {
    1: EXERCISES["count_unbalanced"].check,
    2: EXERCISES["no_factions"].check,
    3: _chance_of_balance,
    4: _lowest_third,
    5: _safest_share,
    6: EXERCISES["faction_of_first"].check,
}
HINTS = {
    1: EXERCISES["count_unbalanced"].hints[-1],
    2: " ".join(EXERCISES["no_factions"].hints),
    3: "Choose the signs at node 0 freely. How many choices are left for the other edges?",
    4: "With a and b fixed, the determinant is a quadratic in c. Find its smaller root.",
    5: EXERCISES["safest_share"].hints[-1],
    6: EXERCISES["faction_of_first"].hints[-1],
}
