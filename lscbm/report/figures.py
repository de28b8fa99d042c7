"""The pictures of each section of the report."""

from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd
from matplotlib import rc_context
from matplotlib.axes import Axes

from ..module import Module
from ..plots.members import member_labels
from ..plots.pictures import market_map, module_picture, price_picture, size_through_time
from ..plots.results import draw_heat_map, draw_periods, draw_sweep
from ..plots.style import SMALL_FONT, WIDTH, new_figure
from ..plots.tooltips import Picture
from ..returns import trading_days
from ..trust import figures as trust
from .further_modules import MarketMap, TwoFactions
from .study import Study
from .trust_tests import Checks

PANEL_WIDTH = 3.6  # two stand side by side on a laptop, and one fits a phone
HEAT_MAP_OTHERS = 40


def _lead(study: Study, _: Any) -> Iterator[Picture]:
    if study.named_module.size and study.market.prices is not None:
        yield _prices(study, study.named_module)
    else:
        yield from _module(study, None)


def _members(study: Study, _: Any) -> Iterator[Picture]:
    if study.market.prices is not None:  # without prices, this picture is at the top of the page
        yield from _module(study, None)


def _module(study: Study, _: Any) -> Iterator[Picture]:
    if study.module.size:
        yield module_picture(study.module, study.market.stock_table)


def _prices(study: Study, module: Module) -> Picture:
    prices = trading_days(study.market.prices)[0][list(study.market.network.labels)]
    return price_picture(module, prices, study.market.stock_table)


def _size_tests(study: Study, checks: Checks) -> Iterator[Picture]:
    if test := checks.null_test:
        yield _panel(lambda ax: trust.draw_null(ax, test), "The null's sizes and the real one")
    if sizes := checks.sensitivity:
        yield _panel(lambda ax: trust.draw_sensitivity(ax, sizes), sizes.headline)


def _member_tests(study: Study, checks: Checks) -> Iterator[Picture]:
    if spread := checks.bootstrap:
        stocks = study.market.stock_table
        members = [*study.module.factions[0], *study.module.factions[1]]
        seen = spread.counts.index[spread.counts > 0]
        names = member_labels(dict.fromkeys([*members, *spread.members, *seen]), stocks)
        yield _panel(
            lambda ax: trust.draw_frequencies(ax, spread, names, stocks=stocks),
            "How often each is a member",
            height=4,
        )
        yield _panel(
            lambda ax: trust.draw_resampled_sizes(ax, spread), "The resamples' sizes", height=4
        )


def _panel(draw: Callable[[Axes], None], alt: str, height: float = 3) -> Picture:
    """One of the tests' figures, made narrow enough for a phone."""
    with rc_context({"font.size": SMALL_FONT}):
        figure, ax = new_figure(size=(PANEL_WIDTH, height))
        draw(ax)
    title = ax.get_title("left").replace("each stock", "each")  # the list may hold other things
    ax.set_title("")
    figure.suptitle(title, x=0.01, ha="left", fontsize=10)  # the axes may be too narrow for it
    ax.locator_params(axis="x", nbins=4)
    ax.tick_params(labelsize=8)
    if legend := ax.get_legend():  # there is no room for it among the bars
        legend.remove()
        figure.legend(loc="outside lower center", ncols=2, fontsize=8, columnspacing=1)
    return Picture(figure, alt)


def _map(study: Study, found: MarketMap | None) -> Iterator[Picture]:
    if found and found.modules[1:]:
        yield market_map(found.modules, study.market.stock_table, found.correlations)


def _factions(study: Study, found: TwoFactions | None) -> Iterator[Picture]:
    if found and found.best.size:
        yield module_picture(found.best, study.market.stock_table)
        if study.market.prices is not None:
            yield _prices(study, found.best)


def _windows(study: Study, windows: pd.DataFrame | None) -> Iterator[Picture]:
    if windows is not None and len(windows):
        yield size_through_time(windows, study.market.stock_table)


def _periods(study: Study, periods: Any) -> Iterator[Picture]:
    if sum("size" in row for row in periods) >= 2:
        figure, axes = new_figure(2, size=(WIDTH, 4.2), sharex=True)
        draw_periods(axes, periods)
        yield Picture(figure, "The module's size and turnover by period")


def _heat_map(study: Study, _: Any) -> Iterator[Picture]:
    network, module = study.market.network, study.module
    if module.size or not network.floor:
        figure, ax = new_figure(size=(WIDTH, 5.2))
        others = 0 if network.floor else HEAT_MAP_OTHERS  # a shipped year lacks the weak edges
        names = member_labels([*module.factions[0], *module.factions[1]], study.market.stock_table)
        draw_heat_map(ax, network, module, others=others, names=names)
        yield Picture(figure, "A heat map of the correlations")


def _sweep(study: Study, sweep: Any) -> Iterator[Picture]:
    figure, ax = new_figure(size=(WIDTH, 3.2))
    ax.axvline(study.settings.sigma, color="grey", linestyle=":", label="this report")
    draw_sweep(ax, sweep)
    yield Picture(figure, "The module's size at each threshold")


FIGURES: dict[str, Callable[[Study, Any], Iterator[Picture]]] = {
    "lead": _lead,
    "size_tests": _size_tests,
    "member_tests": _member_tests,
    "map": _map,
    "factions": _factions,
    "windows": _windows,
    "periods": _periods,
    "makeup": _members,
    "module_picture": _module,  # for copies of the notebook of release 1.0.0
    "heat_map": _heat_map,
    "sweep": _sweep,
}
