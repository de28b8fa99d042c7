"""The pictures of lesson 2, on structural balance."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ....balance import edge_signs, two_factions
from ....correlation import validated_network
from ....currencies import currency_prices
from ....network import NetworkLike, as_network
from ....plots.graphs import FACTION_LOOKS, draw_signed_graph, edge_key
from ....plots.style import BLUE, INK, VERMILION, new_figure
from ....returns import log_returns
from ....search.exact import largest_module
from ..network_construction.figures import RING_BOX, RING_SIZE, draw_ring

CROWDED = 14  # with more members, edges of the usual width merge into a disc
BASKET = "the basket"  # a menu shows nothing for the value None, so the basket needs a name


def draw_graphs(graphs: Mapping[str, NetworkLike]) -> Figure:
    """Small signed graphs side by side under their titles; a balanced one shows its factions."""
    figure, axes = new_figure(1, len(graphs), size=(9, 1.1 + 7 / len(graphs)), squeeze=False)
    for ax, (title, signs) in zip(axes[0], graphs.items(), strict=True):
        factions = two_factions(signs).factions or ((), ())
        draw_signed_graph(ax, signs, factions=factions, node_size=900)
        ax.margins(0.2)
        ax.set_title(title, loc="center")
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
    draw_signed_graph(mixed, signs, node_size=1100)
    draw_signed_graph(tidy, signs, factions=factions, positions=positions, node_size=1100)
    mixed.set_title(f"{as_network(signs).n} currencies, every pair linked", loc="center")
    tidy.set_title("The same edges, with the nodes moved", loc="center")
    figure.legend(handles=edge_key(), loc="outside lower center", ncols=2)
    return figure


def draw_currency_module(sigma: float, year: int = 2022, against: str | None = None) -> Figure:
    """A largest module among the strong edges of a year's currency network.

    A currency's place depends on the year alone. Of two factions, the one that moves more like the
    dollar is always drawn as the first, so that the colours do not swap as the threshold changes.
    """
    unit = None if against == BASKET else against
    prices = currency_prices(year, unit)
    moving = prices.loc[:, prices.nunique() > 1]  # a currency pegged to the unit stands still
    network = validated_network(log_returns(moving))
    in_basket = log_returns(currency_prices(year)).corr()
    factions = [list(side) for side in largest_module(network, sigma).factions if side]
    factions.sort(key=lambda side: -in_basket.loc[side, "USD"].mean())
    signs = pd.DataFrame(edge_signs(network, sigma).toarray(), moving.columns, moving.columns)
    figure, ax = new_figure(size=RING_SIZE, box=RING_BOX)
    sizes = [len(side) for side in factions]
    width = 0.5 if sum(sizes) > CROWDED else 1.1
    draw_ring(ax, signs, in_basket, factions, node_size=850, edge_width=width)
    found = ("no module", "one faction of {}", "factions of {} and {}")[len(sizes)].format(*sizes)
    ax.set_title(f"{year}, valued in {unit or BASKET}, σ = {sigma:.2f}: {found}")
    labels = ("one faction", "the other")[: len(sizes)]
    members = [
        Line2D([], [], ls="", marker=marker, ms=11, mfc=fill, mec=INK, label=label)
        for (marker, fill), label in zip(FACTION_LOOKS, labels, strict=False)
    ]
    figure.legend(handles=members + edge_key(), loc="lower center", ncols=4)
    return figure


def draw_tables(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """Small tables of correlations side by side under their titles, coloured by sign."""
    figure, axes = new_figure(1, len(tables), size=(8.6, 4.2), squeeze=False)
    colours = LinearSegmentedColormap.from_list("sign", [VERMILION, "white", BLUE])
    for ax, (title, table) in zip(axes[0], tables.items(), strict=True):
        ax.imshow(table, cmap=colours, vmin=-1.3, vmax=1.3)  # pale enough to write on
        for (row, column), value in np.ndenumerate(table):
            text = f"{round(value, 1) + 0:.1f}".replace("-", "−")  # adding 0 removes a sign from 0
            ax.text(column, row, text, ha="center", va="center", fontsize=12)
        ax.set_xticks(range(len(table)), table.columns, rotation=45, ha="right")
        ax.set_yticks(range(len(table)), table.columns)
        ax.set_title(title, loc="center")
        ax.spines[:].set_visible(False)
    return figure
