"""The figures and checks that only copies of lesson 5 from release 1.0.0 use."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ... import china, largest_module, max_balance_core
from ...china.stored import FLOOR, UNCLASSIFIED
from ...module import Module
from ...plots import style
from ...plots.graphs import draw_module
from ...plots.results import draw_sweep
from ...plots.style import GREY, INK, new_figure
from ..exercises import close, require
from ..lessons.chinese_market.figures import VENUES, venue

SECTOR_LOOKS = {
    "Energy": ("o", INK),
    "Materials": ("s", style.VERMILION),
    "Industrials": ("^", style.BLUE),
    "Consumer": ("D", style.ORANGE),
    "Health care": ("P", style.PURPLE),
    "Finance and property": ("v", style.GREEN),
    "Technology and media": ("X", style.SKY),
    "Utilities": ("p", "#7A5C00"),
    UNCLASSIFIED: ("h", GREY),
}
VENUE_LOOKS = dict(zip(VENUES, zip(style.MARKERS, style.PALETTE, strict=False), strict=False))

_network = lru_cache(maxsize=2)(china.load_network)


def draw_modules(modules: Mapping[int, Module]) -> Figure:
    """Twelve years' modules at sigma 0.7, with the members marked by sector."""
    figure, axes = new_figure(4, 3, size=(10, 13.6))
    for ax, (year, module) in zip(axes.flat, modules.items(), strict=True):
        sectors = china.load_results(year)["sectors"]
        draw_module(ax, module, groups=sectors, looks=SECTOR_LOOKS, labels=module.size <= 50)
        ax.set_title(f"{year}: {module.size} stocks", loc="center")
    _sector_key(figure)
    return figure


def draw_year(year: int, module: Module) -> Figure:
    """One year's module at sigma 0.7, large enough to read every code."""
    figure, ax = new_figure(size=(7.6, 8.2))
    draw_module(ax, module, groups=china.load_results(year)["sectors"], looks=SECTOR_LOOKS)
    ax.set_title(f"{year}: {module.size} stocks, every pair correlated at 0.7 or more")
    _sector_key(figure)
    return figure


def draw_market(year: int, sigma: float) -> Figure:
    """Solve a year at `sigma`; draw the module by venue, and its place on the stored curves."""
    network = _network(year)
    best, found = largest_module(network, sigma, time_limit=5), max_balance_core(network, sigma)
    figure, (ring, curves) = new_figure(1, 2, size=(9.6, 4.8), box=(0.01, 0.16, 0.98, 0.93))
    venues = {code: venue(code) for code in best}
    draw_module(ring, best, groups=venues, looks=VENUE_LOOKS, labels=best.size <= 50)
    status = "proved largest" if best.proved else "not proved"
    ring.set_title(f"{year}, σ = {sigma:.2f}: {best.size} stocks, {status}", loc="center")
    if best.size:
        figure.legend(loc="lower left", ncols=5, markerscale=1.2)
    draw_sweep(curves, china.load_sweep(year).query(f"sigma >= {FLOOR}"))
    sizes = [best.size, found.size]
    curves.plot([sigma] * 2, sizes, "o", color=INK, fillstyle="none", ms=11, clip_on=False)
    curves.set_title(f"The heuristic finds {found.size}")
    return figure


def _sector_key(figure: Figure) -> None:
    key = [
        Line2D([], [], linestyle="", marker=marker, markersize=7, color=colour, label=name)
        for name, (marker, colour) in SECTOR_LOOKS.items()
    ]
    figure.legend(
        handles=key,
        loc="outside lower center",
        ncols=5,
        columnspacing=1,
        title="Model-labelled sectors",
    )


def _could_join(answer: Callable[..., Any]) -> None:
    weights = np.zeros((7, 7))
    weights[:3] = [0.8, 0.8, 0.8, 0.9, 0.7, 0.95, -0.9]
    weights[2, 5] = 0.62  # the mean of 5's three edges passes, but this edge does not
    weights = np.triu(weights, 1) + np.triu(weights, 1).T
    got = answer(weights.copy(), [0, 1, 2], 0.7)
    got = list(got) if np.iterable(got) else got
    require(np.ndim(got) == 1, "Return a flat list of row numbers, as np.flatnonzero does.")
    require(np.asarray(got).dtype != bool, "Turn the mask into row numbers with np.flatnonzero.")
    require(5 not in got, "A stock needs a strong edge to every member, not to some or on average.")
    require(6 not in got, "A stock with negative edges to the members cannot join their faction.")
    require(4 in got, "An edge of exactly sigma is strong enough.")
    require(sorted(got) == [3, 4], f"Expected the outsiders [3, 4], not {np.array(got).tolist()}.")
    require(list(answer(weights, [0, 1, 2], 0.85)) == [3], "Use the sigma that is passed in.")


def _risk(answer: Callable[..., Any]) -> None:
    correlations = np.array([[1, 0.8, 0.7], [0.8, 1, 0.75], [0.7, 0.75, 1]])
    for holdings in np.array([[0.5, 0.3, 0.2], [0.5, -0.5, 0]]):
        got, variance = answer(correlations, holdings), holdings @ correlations @ holdings
        require(not close(got, variance), "That is the variance. Take its square root.")
        require(
            close(got, variance**0.5),
            "Sum holdings[i] * holdings[j] * correlations[i, j] over all i and j, signs included.",
        )


CHECKS = {1: _could_join, 4: _risk}
