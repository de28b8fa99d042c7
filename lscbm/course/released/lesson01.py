"""What only copies of lesson 1 from earlier releases use."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.dates import DateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter
from scipy import stats

from ...correlation import threshold_network, validated_network
from ...currencies import currency_prices
from ...plots.graphs import edge_key
from ...plots.style import GREY, INK, VERMILION, new_figure
from ...returns import log_returns
from ...significance import critical_correlation
from ..exercises import close, require
from ..lessons.network_construction.checks import EXERCISES
from ..lessons.network_construction.figures import draw_network, draw_ring

NAMES = {
    "USD": "US dollar",
    "SGD": "Singapore dollar",
    "SEK": "Swedish krona",
    "BRL": "Brazilian real",
}
PAPER_SIGMA = 0.7


def all_pairs(matrix: Any) -> np.ndarray:
    """The entries above the diagonal of a square table: one for each pair of stocks."""
    matrix = np.asarray(matrix)
    return matrix[np.triu_indices(len(matrix), k=1)]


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


def _signed(correlation: float) -> str:
    return f"{correlation:.2f}".replace("-", "−")


def draw_validated(returns: pd.DataFrame, sigma: float = 0.5) -> Figure:
    """The currencies' validated network, without the edges weaker than `sigma`."""
    weights = pd.DataFrame(validated_network(returns).weights, returns.columns, returns.columns)
    return draw_network(weights, sigma, returns.corr())


def draw_threshold(rho: float, year: int = 2022) -> Figure:
    """The currencies' threshold network, beside the same edges with their signs."""
    returns = log_returns(currency_prices(year))
    correlations, network = returns.corr(), threshold_network(returns, rho)
    signs = np.sign(correlations) * network.weights
    figure, (plain, signed) = new_figure(
        1, 2, size=(9.4, 5.2), box=(0.01, 0.06, 0.99, 0.93), gridspec_kw={"wspace": 0.04}
    )
    draw_ring(plain, network, correlations, stretch=1, node_size=430)
    draw_ring(signed, signs, correlations, stretch=1, node_size=430)
    for lines in plain.findobj(LineCollection):
        lines.set_color(GREY)
    plain.set_title(
        f"Threshold network of {year}, ρ = {rho:.2f}: {network.weights.sum() // 2} edges"
    )
    signed.set_title(f"What it forgets: {(signs < 0).sum(axis=None) // 2} of them are negative")
    figure.legend(handles=edge_key(), loc="lower right", ncols=2)
    return figure


def _correlation_from_prices(answer: Callable[..., Any]) -> None:
    prices = np.exp(np.random.default_rng(1).normal(0.1, 0.3, (6, 3)).cumsum(axis=0)).round(2)
    returns = np.diff(np.log(prices), axis=0)
    got = answer(prices.copy())
    require(not callable(got), "That is the method itself. Call it, with brackets: `.corr()`.")
    require(
        np.shape(got) == (3, 3),
        f"Three stocks need a 3 by 3 matrix, not shape {np.shape(got)}. Stocks are the columns, but"
        " np.diff and np.corrcoef work along rows unless told otherwise.",
    )
    for levels in (prices, np.log(prices)):
        require(not close(got, np.corrcoef(levels.T)), "That correlates prices. Use returns.")
    require(
        not close(got, np.corrcoef((prices[1:] / prices[:-1]).T)),
        "Those are simple returns. Take the logarithm of each ratio.",
    )
    unit = returns / np.linalg.norm(returns, axis=0)
    require(not close(got, unit.T @ unit), "Subtract each stock's mean return before scaling.")
    require(close(np.diag(got), np.ones(3)), "The diagonal must be 1: scale columns to length 1.")
    require(
        close(got, np.corrcoef(returns.T)),
        "Take logarithms first, then each day's difference from the day before, then correlate.",
    )


def _rank_correlation(answer: Callable[..., Any]) -> None:
    cases = (
        ([0.01, -0.02, 0.03, -0.3, 0.0], [-0.01, 0.02, 0.01, -0.25, 0.03]),
        ([0.01, 0.0, 0.0, -0.02, 0.04, 0.0], [0.03, 0.01, -0.01, 0.02, 0.05, -0.04]),  # with ties
    )
    for x, y in cases:
        got = answer(pd.Series(x), pd.Series(y))
        require(np.ndim(got) == 0, "Return one number, not a table.")
        require(not close(got, stats.pearsonr(x, y)[0]), "That correlates the returns. Rank first.")
        require(
            close(got, stats.spearmanr(x, y)[0]),
            "Rank both series with `.rank()`, which lets equal returns share their average rank,"
            " and correlate the ranks.",
        )


def _common_days(answer: Callable[..., Any]) -> None:
    gap = np.nan
    cases = (
        ([0.01, gap, 0.02, -0.01, 0.03], [0.02, 0.01, gap, -0.02, 0.01], 3),
        ([gap, gap, 0.0, 0.01, 0.02, 0.01], [0.01, gap, 0.01, 0.0, -0.01, 0.02], 4),
        ([0.01, 0.02, gap], [gap, gap, 0.01], 0),
    )
    for x, y, common in cases:
        got = answer(pd.Series(x), pd.Series(y))
        require(np.ndim(got) == 0, "Return one number: add up the days with `.sum()`.")
        require(
            got != len(x),
            "That is every day: `len` and `.count()` count False as well as True. `.sum()` counts"
            " only True. Check too that you joined the two with `&`.",
        )
        require(
            got == common,
            f"Both stocks have a return on {common} of these days. A day counts only if neither"
            " value is NaN, and a return of 0 is still a return.",
        )


CHECKS = {
    1: _correlation_from_prices,
    2: EXERCISES["returns_needed"].check,
    3: EXERCISES["number_kept"].check,
    4: EXERCISES["robust_statistic"].check,
    5: _rank_correlation,
    6: _common_days,
}
HINTS = {
    1: "A log return is today's log price less yesterday's, and `np.log(table)` takes every"
    " logarithm at once. For step 2, look at how the lesson made its correlation matrix.",
    2: EXERCISES["returns_needed"].hints[-1],
    3: EXERCISES["number_kept"].hints[-1],
    4: EXERCISES["robust_statistic"].hints[-1],
    5: "`x.rank()` is a new series, and `a.corr(b)` is Pearson's correlation of any two series.",
    6: "`x.notna()` is True on the days when x has a return. `a & b` is True where both are, and"
    " `.sum()` counts the True values.",
}
