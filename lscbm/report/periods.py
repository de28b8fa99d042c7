"""The module through time: by calendar period, and in a moving window."""

from collections.abc import Iterator
from functools import partial
from time import monotonic
from typing import Any

import pandas as pd

from .. import markets
from ..analysis.rolling import rolling_table
from ..errors import InputError
from ..network import Network
from ..pipeline.sample import build_sample, find_module
from ..search.exact import compile_kernels
from .data import SHIPPED
from .study import Study, share_of_time


def moving_window(study: Study) -> pd.DataFrame | None:
    """`rolling_modules` within one time limit; None without `window`."""
    settings, sample = study.settings, study.market.sample
    if not settings.window:
        return None
    if study.market.year:
        return markets.load_rolling(SHIPPED.name)
    compile_kernels(factions=True)  # before the clock starts
    return rolling_table(
        sample.table,
        sample.options,
        kind="returns" if sample.prices is None else "prices",
        window=settings.window,
        step=settings.window_step,
        deadline=monotonic() + study.market.seconds_for_part(),
    )


def through_time(study: Study) -> list[dict[str, Any]]:
    """Each period's module and its turnover, all within one time limit; none without `every`."""
    settings = study.settings
    periods = list(_periods(study)) if settings.every else []
    deadline = monotonic() + study.market.seconds_for_part()
    rows: list[dict[str, Any]] = []
    for done, (period, build) in enumerate(periods):
        if monotonic() >= study.market.deadline:
            rows.append({"period": period, "skipped": "the report's time ran out"})
            continue
        try:
            network = build()
            seconds = share_of_time(deadline, len(periods) - done)
            module = find_module(network, study.options(time_limit=seconds))
        except InputError as error:  # one thin period should not cost the whole report
            rows.append({"period": period, "skipped": str(error)})
            continue
        row = {"period": period, "n": network.n, "t": network.t, "size": module.size}
        row |= {name: getattr(module, name) for name in ("proved", "upper_bound", "members")}
        now, before = set(module.members), set(rows[-1].get("members", ()) if rows else ())
        if rows and "members" in rows[-1] and now | before:
            row |= {"joined": len(now - before), "left": len(before - now)}
            row["turnover"] = len(now ^ before) / len(now | before)
        rows.append(row)
    return rows


def _periods(study: Study) -> Iterator[tuple[str, Any]]:
    """Each calendar period's name and a function that builds its network."""
    settings, sample = study.settings, study.market.sample
    if study.market.year:
        for year in SHIPPED.years:
            yield str(year), partial(markets.load_network, SHIPPED.name, year)
        return

    def name(day: pd.Timestamp) -> str:
        parts = {"half": f" H{(day.quarter + 1) // 2}", "quarter": f" Q{day.quarter}"}
        return f"{day.year}{parts.get(str(settings.every), '')}"

    def build(period: str) -> Network:
        return build_sample(sample.table[names == period], sample.options).network

    days = sample.table.index.normalize()
    names = days.map(name)
    for period in pd.date_range(days[0], days[-1]).map(name).unique():  # empty ones too
        yield period, partial(build, period)
