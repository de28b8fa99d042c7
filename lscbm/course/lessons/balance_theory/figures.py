"""The pictures of lesson 2, on structural balance."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Wedge

from ....balance import two_factions
from ....correlation import correlation_matrix, validated_network
from ....currencies import currency_prices
from ....module import Module
from ....network import NetworkLike, as_network
from ....plots.graphs import FACTION_LOOKS, draw_signed_graph, edge_key
from ....plots.style import BLUE, INK, VERMILION, new_figure
from ....returns import log_returns
from ....search.exact import largest_module
from ..network_construction.figures import bend_edges_inwards, ring_positions

CROWDED = 14  # with more members, edges of the usual width merge into a disc
BASKET = "the basket"  # a menu shows nothing for the value None, so the basket needs a name


def draw_graphs(graphs: Mapping[str, NetworkLike]) -> Figure:
    """Small signed graphs side by side under their titles; a balanced one shows its factions."""
    figure, axes = new_figure(1, len(graphs), size=(9, 1.1 + 7 / len(graphs)), squeeze=False)
    for ax, (title, signs) in zip(axes[0], graphs.items(), strict=True):
        factions = two_factions(signs).factions or ((), ())
        draw_signed_graph(ax, signs, factions=factions, node_size=520)
        ax.set_title(title, loc="center", fontsize=10)
    figure.legend(handles=edge_key(), loc="outside lower center", ncols=2)
    return figure


def draw_sorted_into_factions(signs: NetworkLike) -> Figure:
    """A balanced graph twice: on a ring as it comes, and with each faction on its own side."""
    factions = two_factions(signs).factions or ((), ())
    positions = {}
    for side, faction in zip((-1, 1), factions, strict=True):
        angles = np.linspace(-0.9, 0.9, len(faction))
        for node, angle in zip(faction, angles, strict=True):
            positions[node] = (side * (0.3 + 1.9 * (np.cos(angle) - 0.4)), np.sin(angle) * 1.25)
    figure, (mixed, tidy) = new_figure(1, 2, size=(8.4, 3.9), width_ratios=[2, 3])
    draw_signed_graph(mixed, signs, node_size=620)
    draw_signed_graph(tidy, signs, factions=factions, positions=positions, node_size=620)
    mixed.set_title(f"{as_network(signs).n} currencies, every pair linked", loc="center")
    tidy.set_title("The same edges, with the nodes moved", loc="center")
    figure.legend(handles=edge_key(), loc="outside lower center", ncols=2)
    return figure


def draw_currency_module(sigma: float, year: int = 2022, against: str | None = None) -> Figure:
    """A largest module among the strong edges of a year's currency network.

    A currency's place and colour depend on the year alone, so they stay put as the rest changes.
    """
    unit = None if against == BASKET else against
    prices = currency_prices(year, unit)
    moving = prices.loc[:, prices.nunique() > 1]  # a currency pegged to the unit stands still
    network = validated_network(log_returns(moving))
    module = largest_module(network, sigma)
    in_basket = log_returns(currency_prices(year)).corr()
    nearer_dollar = in_basket["USD"] > in_basket["EUR"]
    colours = (
        [code for code in module.members if nearer_dollar[code]],
        [code for code in module.members if not nearer_dollar[code]],
    )
    figure, ax = new_figure(size=(6.4, 6.4), box=(0.01, 0.08, 0.99, 0.92))
    draw_signed_graph(
        ax, network, sigma, factions=colours, positions=ring_positions(in_basket), node_size=480
    )
    bend_edges_inwards(ax)
    if module.size > CROWDED:
        for edges in ax.findobj(LineCollection):
            edges.set_linewidth(0.6)
    ax.margins(0.05)
    setting = f"{year}, valued in {unit or BASKET}, σ = {sigma:.2f}"
    ax.set_title(f"{setting}\n{_in_words(module)}", loc="center")
    labels = ("member, nearer the dollar", "member, nearer the euro")
    members = [
        Line2D([], [], ls="", marker=marker, ms=9, mfc=fill, mec=INK, label=label)
        for (marker, fill), label in zip(FACTION_LOOKS, labels, strict=True)
    ]
    figure.legend(handles=members + edge_key(), loc="lower center", ncols=2)
    return figure


def _in_words(module: Module) -> str:
    one, other = map(len, module.factions)
    if other:
        return f"A largest module: factions of {one} and {other}"
    return f"A largest module: one faction of {one}" if one else "No module"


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
    names = simulated.columns[:shown]
    figure, axes = new_figure(1, 2, size=(8.6, 4.2))
    figure.suptitle(f"Correlations among {shown} of {simulated.shape[1]} simulated stocks")
    colours = LinearSegmentedColormap.from_list("sign", [VERMILION, "white", BLUE])
    for ax, removed in zip(axes, (False, True), strict=True):
        table = np.asarray(correlation_matrix(simulated, remove_market=removed))[:shown, :shown]
        ax.imshow(table, cmap=colours, vmin=-1.3, vmax=1.3)  # pale enough to write on
        for (row, column), value in np.ndenumerate(table):
            text = f"{round(value, 1) + 0:.1f}".replace("-", "−")  # adding 0 removes a sign from 0
            ax.text(column, row, text, ha="center", va="center", fontsize=9)
        ax.set_xticks(range(shown), names, rotation=45, ha="right")
        ax.set_yticks(range(shown), names)
        ax.set_title("market removed" if removed else "as they are", loc="center")
        ax.spines[:].set_visible(False)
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
