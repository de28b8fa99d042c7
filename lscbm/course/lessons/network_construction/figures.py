"""The figures of lesson 1, on building a network from prices."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.bezier import BezierSegment
from matplotlib.collections import LineCollection
from matplotlib.dates import DateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from ....correlation import correlation_matrix, threshold_network, validated_network
from ....currencies import currency_prices
from ....plots.graphs import draw_signed_graph, edge_key
from ....plots.style import BLUE, GREY, INK, ORANGE, VERMILION, new_figure
from ....returns import log_returns
from ....significance import critical_correlation
from ...flowchart import Arrow, Box, flowchart

NAMES = {
    "USD": "US dollar",
    "SGD": "Singapore dollar",
    "SEK": "Swedish krona",
    "BRL": "Brazilian real",
}
PAPER_SIGMA = 0.7
LEAST_BEND = 0.2  # a bend of 0 leaves an edge straight, and 1 aims its ends at the ring's centre
BEND_PER_RADIUS = 0.3  # longer edges bend more, so that they arch over the shorter ones


def draw_prices(prices: pd.DataFrame, codes: Sequence[str]) -> Figure:
    """A few currencies through the year, each starting at 100."""
    figure, ax = new_figure(size=(7, 3.4))
    for code, line in zip(codes, ("-", ":", "--"), strict=False):
        ax.plot(100 * prices[code] / prices[code].iloc[0], line, label=f"{NAMES[code]} ({code})")
    ax.xaxis.set_major_formatter(DateFormatter("%b"))
    ax.set(title=f"Three currencies in {prices.index[0].year}", ylabel="value (first day = 100)")
    ax.legend()
    return figure


def draw_scatters(returns: pd.DataFrame, first: str, others: Sequence[str]) -> Figure:
    """One currency's daily returns against each of a few others'."""
    figure, axes = new_figure(1, len(others), size=(9, 3.3), sharex=True, sharey=True)
    for ax, other in zip(axes, others, strict=True):
        ax.axhline(0, color=GREY, linewidth=0.6)
        ax.axvline(0, color=GREY, linewidth=0.6)
        ax.plot(returns[first], returns[other], ".", alpha=0.6)
        correlation = _signed(returns[first].corr(returns[other]))
        ax.set(
            title=f"{NAMES[other]} ({other})\ncorrelation {correlation}",
            xlabel=f"{NAMES[first]}'s return",
        )
        ax.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        ax.locator_params(steps=[1, 10])
    axes[0].set_ylabel("the other currency's return")
    return figure


def draw_chance(correlations: Sequence[float], days: int) -> Figure:
    """The correlations of unrelated pairs, and the band that holds 95% of them."""
    critical = critical_correlation(days)
    figure, ax = new_figure(size=(7, 3.3))
    ax.axvspan(
        -critical, critical, color="0.88", label=f"between −{critical:.3f} and {critical:.3f}"
    )
    ax.hist(correlations, np.linspace(-1, 1, 161), label="simulated unrelated pairs")
    ax.set(xlabel="measured correlation", ylabel="number of pairs", xlim=(-1, 1))
    ax.set_title(f"What chance alone does to {days} returns (simulated)")
    ax.legend(loc="upper left")
    return figure


def draw_critical(year: int) -> Figure:
    """The critical correlation against the number of returns; a year has `year` of them."""
    counts = np.unique(np.geomspace(4, 2500, 200).astype(int))
    figure, ax = new_figure(size=(7, 3.4))
    ax.semilogx(counts, [critical_correlation(t) for t in counts], label="critical correlation")
    ax.axhline(
        PAPER_SIGMA, color=INK, linestyle="--", label="the paper's σ = 0.7 for a strong edge"
    )
    for name, t in [("a month", 20), ("a quarter", 60), ("a year", year), ("five years", 1200)]:
        ax.plot(t, critical_correlation(t), "o", color=INK)
        ax.text(t, critical_correlation(t) + 0.03, f"{name}\n{critical_correlation(t):.3f}")
    ax.set_xticks([5, 10, 30, 100, 300, 1000], ["5", "10", "30", "100", "300", "1,000"])
    ax.set(xlabel="number of returns T", ylabel="correlation", ylim=(0, 1), xlim=(3.5, 3000))
    ax.set_title("The more days, the weaker a correlation that the t-test accepts")
    ax.legend()
    return figure


def draw_validated(returns: pd.DataFrame, sigma: float = 0.5) -> Figure:
    """The currencies' validated network, without the edges weaker than `sigma`."""
    weights = validated_network(returns).weights
    signs = np.sign(weights) * (np.abs(weights) >= sigma)
    np.fill_diagonal(signs, 0)
    figure, ax = new_figure(size=(7, 5.4), box=(0.01, 0.06, 0.99, 0.93))
    graph = pd.DataFrame(signs, returns.columns, returns.columns)
    draw_signed_graph(ax, graph, positions=ring_positions(returns.corr()), node_size=430)
    bend_edges_inwards(ax)
    for lines in ax.findobj(LineCollection):
        lines.set_linewidth(0.9)
    ax.margins(0.07)
    ax.set_title(
        f"Currencies in {returns.index[0].year}, strength {sigma:.2f} or more:"
        f" {(signs > 0).sum() // 2} positive edges, {(signs < 0).sum() // 2} negative"
    )
    figure.legend(handles=edge_key(), loc="lower center", ncols=2)
    return figure


def draw_crash(returns: pd.DataFrame) -> Figure:
    """Two simulated stocks with one crash day, as returns and as ranks."""
    first, second = returns.columns
    crash = returns[first].idxmin()
    figure, axes = new_figure(1, 2, size=(8, 3.7))
    views = {"return": returns, "rank": returns.rank()}
    for ax, (unit, values) in zip(axes, views.items(), strict=True):
        ax.plot(values[first].drop(crash), values[second].drop(crash), ".", label="ordinary days")
        ax.plot(*values.loc[crash], "X", color=VERMILION, markersize=10, label="the crash")
        correlation = _signed(values[first].corr(values[second]))
        ax.set_title(f"Simulated {unit}s: correlation {correlation}")
        ax.set(xlabel=f"{unit} of {first}", ylabel=f"{unit} of {second}")
    axes[0].xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes[0].yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes[0].locator_params(steps=[5, 10])
    axes[0].legend(loc="lower right", frameon=True)
    return figure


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
    return flowchart(boxes, arrows, title="From prices to a network", cell=(2.5, 1.25))


def _signed(correlation: float) -> str:
    return f"{correlation:.2f}".replace("-", "−")


def ring_positions(correlations: pd.DataFrame) -> dict[Any, tuple[float, float]]:
    """Places on a circle that put similar series side by side and opposed ones far apart."""
    vectors = np.linalg.eigh(correlations)[1][:, -2:]
    vectors *= np.sign(vectors[0])  # an eigenvector's sign is up to the machine
    order = correlations.columns[np.argsort(np.arctan2(*vectors.T))]
    angles = np.linspace(0, 2 * np.pi, len(order), endpoint=False)
    return {node: (np.cos(angle), np.sin(angle)) for node, angle in zip(order, angles, strict=True)}


def bend_edges_inwards(ax: Axes) -> None:
    """Curve the edges between `ring_positions` towards the centre.

    On a crowded ring a straight edge runs beneath the nodes between its ends, and seems to join
    those too.
    """
    steps = np.linspace(0, 1, 25)
    for lines in ax.findobj(LineCollection):
        curves = []
        for start, end in lines.get_segments():
            bend = LEAST_BEND + BEND_PER_RADIUS * np.linalg.norm(end - start)
            aim = (1 - bend) * (start + end) / 2
            curves.append(BezierSegment(np.array([start, aim, end]))(steps))
        lines.set_segments(curves)


def draw_threshold(rho: float, year: int = 2022) -> Figure:
    """The currencies' threshold network, beside the same edges with their signs."""
    returns = log_returns(currency_prices(year))
    correlations, network = returns.corr(), threshold_network(returns, rho)
    signs = np.sign(correlations) * network.weights
    positions = ring_positions(correlations)
    figure, (plain, signed) = new_figure(
        1, 2, size=(9.4, 5.2), box=(0.01, 0.06, 0.99, 0.93), gridspec_kw={"wspace": 0.04}
    )
    draw_signed_graph(plain, network, positions=positions, node_size=430)
    draw_signed_graph(signed, signs, positions=positions, node_size=430)
    for lines in plain.findobj(LineCollection):
        lines.set_color(GREY)
    for lines in figure.findobj(LineCollection):
        lines.set_linewidth(0.9)
    for ax in (plain, signed):
        bend_edges_inwards(ax)
        ax.margins(0.07)
    plain.set_title(
        f"Threshold network of {year}, ρ = {rho:.2f}: {network.weights.sum() // 2} edges"
    )
    signed.set_title(f"What it forgets: {(signs < 0).sum(axis=None) // 2} of them are negative")
    figure.legend(handles=edge_key(), loc="lower right", ncols=2)
    return figure


def draw_market(returns: np.ndarray, sectors: np.ndarray) -> Figure:
    """A simulated market's correlations before and after the market factor is removed."""
    upper = np.triu_indices(len(sectors), k=1)
    same = (sectors[:, None] == sectors)[upper]
    bins = np.linspace(-1, 1, 81)
    figure, axes = new_figure(
        2, size=(7, 4.8), box=(0.1, 0.1, 0.97, 0.93), sharex=True, gridspec_kw={"hspace": 0.25}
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
