"""The explorer that only release 1.0.0 of lesson 3 has."""

import math

import numpy as np
from matplotlib.figure import Figure

from ... import theory
from ...plots.style import GREY, THEORY, new_figure
from ..lessons.random_graph_theorems.figures import FIRST_MOMENT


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
