"""The result as CSV and JSON, and the rule for which files a report may replace."""

import json
import platform
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import display

from .. import __version__
from .._support.files import Replaceable, marked, staged
from .._support.spreadsheet import write_csv
from ..module import Module
from .further_modules import MarketMap, TwoFactions
from .study import Study
from .trust_tests import Firmness

FORMAT_VERSION = 1
FORMAT = f"lscbm report, format {FORMAT_VERSION}"
MIME_TYPE = "application/vnd.lscbm.report+json"
COLUMNS = ["code", "code_as_text", "faction", "name", "industry", "in_every_largest"]
HEADER = [*COLUMNS, "format_version", "frequency"]  # new columns go last, so that none moves
MARKS: dict[str, str | tuple[str, ...]] = {  # what shows that a file is an earlier report's
    "members.csv": (",".join(HEADER) + "\n", ",".join([*COLUMNS, "format_version\n"])),
    "members.json": f'"format": "{FORMAT}"',
    "report.html": f'<meta name="generator" content="{FORMAT}">',
    "report.ipynb": f'"written_by": "{FORMAT}"',
}


def member_rows(
    study: Study, ties: dict[str, Any] | None, firmness: Firmness | None = None
) -> list[dict[str, Any]]:
    """One row a member, faction A first."""
    common = ties["common"] if ties else None
    frequency = firmness.frequency if firmness else {}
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
    firmness: Firmness | None = None,
    market_map: MarketMap | None = None,
    factions: TwoFactions | None = None,
    windows: pd.DataFrame | None = None,
) -> None:
    """Keep the result in this cell's output, and write it to the folder `out` if that is set."""
    settings, market, module = study.settings, study.market, study.module
    result = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "n": market.network.n,
        "t": market.network.t,
        "method": settings.method,
        **_module(module),
        "min_share": market.sample.options.min_share,
        "heuristic_size": study.heuristic.size,
        "exact_size": study.optimum.size,
        "exact_proved": study.optimum.proved,
        "statistics": asdict(market.network.statistics),
        "stocks": member_rows(study, ties, firmness),
        "ties": ties,
        "sweep": sweep.to_dict("records"),
        "periods": periods,
        **_tests(firmness or Firmness()),
        "map": _map(market_map) if market_map else None,
        "two_factions": _factions(factions) if factions else None,
        "windows": _windows(windows) if windows is not None else [],
        "notes": market.notes,
        "cautions": market.sample.cautions,
        "dropped": market.dropped,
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
    return {name: getattr(module, name) for name in names}


def _tests(firmness: Firmness) -> dict[str, Any]:
    """Each test as it stores itself, with its verdict."""
    tests = {name: getattr(firmness, name) for name in ("null_test", "bootstrap", "sensitivity")}
    stored: dict[str, Any] = {
        name: test.to_dict() | {"verdict": test.verdict} if test else None
        for name, test in tests.items()
    }
    for name in ("null_test", "sensitivity"):
        if test := tests[name]:
            stored[name] |= {"draws": test.draws, "p_value": test.p_value}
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


def write_members(result: dict[str, Any], folder: Path) -> None:
    """Write members.json and members.csv."""
    text = json.dumps(result, ensure_ascii=False, indent=1)
    (folder / "members.json").write_text(text + "\n", encoding="utf-8")
    # Excel reads 000001 as 1 unless something precedes it.
    stocks = (
        stock | {"code_as_text": f"'{stock['code']}", "format_version": FORMAT_VERSION}
        for stock in result["stocks"]
    )
    write_csv(folder / "members.csv", HEADER, ([row[name] for name in HEADER] for row in stocks))


def earlier_report(*names: str) -> Replaceable:
    """These files may be replaced if a report wrote them."""
    return marked("an earlier report's", {name: MARKS[name] for name in names})
