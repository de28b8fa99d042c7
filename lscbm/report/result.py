"""All that a report found, as the plain data that members.json holds."""

import json
import platform
from dataclasses import asdict
from importlib.metadata import version
from typing import Any

import pandas as pd
from IPython.display import display

from .. import __version__
from .._support.files import staged
from ..module import Module
from .bets import count_bets
from .data import Market
from .further_modules import MarketMap, TwoFactions
from .result_files import FORMAT, FORMAT_VERSION, MIME_TYPE, earlier_report, write_members
from .study import Study
from .trust_tests import Checks


def member_rows(
    study: Study, ties: dict[str, Any] | None, checks: Checks | None = None
) -> list[dict[str, Any]]:
    """One row a member, faction A first."""
    common = ties["common"] if ties else None
    frequency = checks.frequency if checks else {}
    return [
        {"code": code, "faction": faction, "name": "", "industry": ""}
        | study.market.stocks.get(code, {})
        | {"in_every_largest": None if common is None else code in common}
        | {"frequency": frequency.get(code)}
        for faction, codes in zip("AB", study.module.factions, strict=True)
        for code in codes
    ]


def versions() -> dict[str, str]:
    """The software that a result depends on."""
    libraries = {name: version(name) for name in ("numpy", "scipy", "pandas", "numba", "papermill")}
    return {"lscbm": __version__, "Python": platform.python_version(), **libraries}


def export_members(
    study: Study,
    sweep: Any,
    ties: dict[str, Any] | None,
    periods: list[dict[str, Any]],
    *,
    checks: Checks | None = None,
    market_map: MarketMap | None = None,
    factions: TwoFactions | None = None,
    windows: pd.DataFrame | None = None,
    firmness: Checks | None = None,  # the name of `checks` in the notebook of release 1.1.0
) -> None:
    """Keep the result in this cell's output, and write it to the folder `out` if that is set."""
    settings, market, module = study.settings, study.market, study.module
    checks, lower = checks or firmness or Checks(), study.at_highest_sigma
    result = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "n": market.network.n,
        "t": market.network.t,
        "method": settings.method,
        **_module(module),
        "at_highest_sigma": _module(lower) if lower else None,
        "bets": count_bets(market, study.named_module),
        "noun": market.sample.noun[1],
        "given": market.sample.given,
        "min_share": market.sample.options.min_share,
        "heuristic_size": study.heuristic.size,
        "exact_size": study.optimum.size,
        "exact_proved": study.optimum.proved,
        "statistics": asdict(market.network.statistics),
        "stocks": member_rows(study, ties, checks),
        "ties": ties,
        "sweep": sweep.to_dict("records"),
        "periods": periods,
        **_tests(checks, market),
        "map": _map(market_map) if market_map else None,
        "two_factions": _factions(factions) if factions else None,
        "windows": _windows(windows) if windows is not None else [],
        "notes": market.sample.notes,
        "cautions": market.cautions,
        "dropped": market.sample.dropped,
        "parameters": vars(settings),
        "versions": versions(),
        "inputs": market.checksums,
    }
    # The round trip turns NaN and infinity, which JSON lacks, into null.
    result = json.loads(json.dumps(result), parse_constant=lambda _: None)
    display({MIME_TYPE: result, "text/plain": repr(module)}, raw=True)
    if settings.out:
        with staged(settings.out, earlier_report("members.csv", "members.json")) as scratch:
            write_members(result, scratch)


def _module(module: Module) -> dict[str, Any]:
    names = ("size", "members", "factions", "proved", "upper_bound", "sigma", "min_faction")
    return {name: getattr(module, name) for name in (*names, "containing")}


def _tests(checks: Checks, market: Market) -> dict[str, Any]:
    """Each test as it stores itself, with its verdict."""
    stored: dict[str, Any] = dict.fromkeys(("null_test", "bootstrap", "sensitivity", "persistence"))
    for name in stored:
        if test := getattr(checks, name):
            derived = {
                key: getattr(test, key) for key in ("draws", "p_value") if hasattr(test, key)
            }
            stored[name] = (
                test.to_dict() | derived | {"verdict": market.sample.reworded(test.verdict)}
            )
    return stored


def _map(found: MarketMap) -> dict[str, Any]:
    return {
        "modules": [_module(module) for module in found.modules],
        "correlations": None if found.correlations is None else found.correlations.tolist(),
        "complete": found.complete,
        "adjusted": found.adjusted,
    }


def _factions(found: TwoFactions) -> dict[str, Any]:
    residual = None if found.residual is None else _module(found.residual)
    return _module(found.module) | {"without_market": residual}


def _windows(windows: pd.DataFrame) -> list[dict[str, Any]]:
    rows = windows[["start", "end", "n", "size", "proved", "members", "turnover"]]
    return rows.astype({"start": str, "end": str}).to_dict("records")
