"""The figures of lesson 1, on building a network from prices."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.bezier import BezierSegment
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ....correlation import correlation_matrix, validated_network
from ....network import NetworkLike
from ....plots.graphs import draw_signed_graph, edge_key
from ....plots.style import BLUE, INK, ORANGE, new_figure
from ....significance import critical_correlation
from ...flowchart import Arrow, Box, flowchart

RING_SIZE, RING_BOX = (9, 4.4), (0.01, 0.08, 0.99, 0.92)
RING_STRETCH = 2.5  # the oval's width over its height
LEAST_BEND = 0.3  # a bend of 0 leaves an edge straight, and 1 aims its ends at the ring's centre
BEND_PER_RADIUS = 0.25  # longer edges bend more, so that they arch over the shorter ones


def draw_network(network: pd.DataFrame, sigma: float, layout: pd.DataFrame) -> Figure:
    """A table's edges of strength `sigma` or more, placed by the correlations in `layout`."""
    signs = np.sign(network) * (network.abs() >= sigma) * (1 - np.eye(len(network)))
    figure, ax = new_figure(size=RING_SIZE, box=RING_BOX)
    draw_ring(ax, signs, layout.corr())  # neighbours relate to the rest in the same way
    positive, negative = (np.sum(signs.to_numpy() == sign) // 2 for sign in (1, -1))
    ax.set_title(f"σ = {sigma:.2f}: {positive} positive edges, {negative} negative")
    figure.legend(handles=edge_key(), loc="lower center", ncols=2)
    return figure


def draw_ring(
    ax: Axes,
    signs: NetworkLike,
    layout: pd.DataFrame,
    factions: Sequence[Sequence[Any]] = ((), ()),
    stretch: float = RING_STRETCH,
    node_size: float = 1100,
    edge_width: float = 0.9,
) -> None:
    """Draw a signed graph round an oval, which fits a laptop's screen better than a circle.

    The edges curve towards the centre. A straight one would run beneath the nodes between its
    ends, and seem to join those too.
    """
    places = ring_positions(layout, stretch)
    draw_signed_graph(ax, signs, factions=factions, positions=places, node_size=node_size)
    steps = np.linspace(0, 1, 25)
    for lines in ax.findobj(LineCollection):
        curves = []
        for start, end in lines.get_segments():
            bend = LEAST_BEND + BEND_PER_RADIUS * np.linalg.norm(end - start)
            aim = (1 - bend) * (start + end) / 2
            curves.append(BezierSegment(np.array([start, aim, end]))(steps))
        lines.set(segments=curves, linewidth=edge_width)
    ax.set(aspect="auto", xlim=(-1.07, 1.07), ylim=(-1.15, 1.15))


def ring_positions(correlations: pd.DataFrame, stretch: float) -> dict[Any, tuple[float, float]]:
    """Places on a circle that put similar series side by side and opposed ones far apart.

    They are evenly spaced once the circle is drawn `stretch` times as wide as it is high.
    """
    vectors = np.linalg.eigh(correlations)[1][:, -2:]
    vectors *= np.sign(vectors[0])  # an eigenvector's sign is up to the machine
    bearings = np.arctan2(*vectors.T).round(6)  # so that pegged currencies tie on any machine
    order = correlations.columns[np.argsort(bearings, kind="stable")]
    turn = np.linspace(0, 2 * np.pi, 1000)
    walked = np.hypot(stretch * np.sin(turn), np.cos(turn)).cumsum()
    angles = np.interp(np.linspace(0, walked[-1], len(order), endpoint=False), walked, turn)
    return {node: (np.cos(angle), np.sin(angle)) for node, angle in zip(order, angles, strict=True)}


def draw_steps() -> Figure:
    """The way from prices to the validated network: our version of the paper's Figure 2."""
    boxes: Mapping[str, Box] = {
        "prices": Box("Daily prices", 0, 0, "data", "a column a stock"),
        "returns": Box("Log returns", 1, 0, "step", "drop stocks with gaps,\nor use min_share"),
        "correlate": Box("Correlate each pair", 2, 0, "step", "by Pearson,\nor by ranks"),
        "test": Box("Beyond chance?", 2, 1, "question", "the t-test"),
        "keep": Box("An edge", 1, 1, "step", "with its sign and strength"),
        "zero": Box("No edge", 2, 2, "step", "weight 0"),
        "network": Box("Validated network", 1, 2, "result"),
    }
    arrows = [
        Arrow("prices", "returns"),
        Arrow("returns", "correlate"),
        Arrow("correlate", "test"),
        Arrow("test", "keep", "yes"),
        Arrow("test", "zero", "no"),
        Arrow("keep", "network"),
        Arrow("zero", "network"),
    ]
    return flowchart(boxes, arrows, title="From prices to a network", cell=(2.3, 1.1))


def draw_market(returns: np.ndarray, sectors: np.ndarray) -> Figure:
    """A simulated market's correlations before and after the market factor is removed."""
    upper = np.triu_indices(len(sectors), k=1)
    same = (sectors[:, None] == sectors)[upper]
    bins = np.linspace(-1, 1, 81)
    figure, axes = new_figure(
        2, size=(8, 4.4), box=(0.1, 0.11, 0.97, 0.93), sharex=True, gridspec_kw={"hspace": 0.3}
    )
    for ax, removed in zip(axes, (False, True), strict=True):
        network = validated_network(returns, remove_market=removed)
        r = correlation_matrix(returns, remove_market=removed)[upper]
        critical = critical_correlation(len(returns) - removed)
        ax.axvspan(-critical, critical, color="0.9", label="fails the t-test")
        ax.hist(r[~same], bins, histtype="stepfilled", color=ORANGE, label="different sectors")
        ax.hist(r[same], bins, histtype="step", hatch="////", color=BLUE, label="same sector")
        ax.axvline(0, color=INK, linewidth=0.6)
        found = network.statistics
        ax.set_title(
            f"{'Market factor removed' if removed else 'Simulated returns'}:"
            f" {found.xi_pos:.0%} of pairs are positive edges, {found.xi_neg:.0%} negative"
        )
        ax.set_ylabel("pairs")
    axes[0].legend(loc="upper left")
    axes[1].set(xlabel="correlation", xlim=(-1, 1))
    return figure
