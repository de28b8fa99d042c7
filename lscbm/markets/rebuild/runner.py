"""From a folder of prices to a market's stored files, a part and a year at a time."""

import hashlib
import json
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from ..._support.files import Replaceable, resolve, resolve_folder, staged
from ..._support.progress import progress_bar
from ...errors import DataWarning, InputError
from ..catalogue import Market, check_year, find_market
from ..formats import ALL_YEARS, Record, edge_file, read_entries, save_entries
from . import comparison, hedges, labels, networks, structure, summaries, trust_parts
from .inputs import Inputs, open_inputs

MANIFEST = "manifest.json"
TITLES = {
    "china": "lscbm: results computed from Chinese stock prices",
    "sp500": "lscbm: results computed from the prices of the S&P 500's members",
    "funds": "lscbm: results computed from the prices of US funds",
}
YEARLY_PARTS: dict[str, Callable[[Inputs, int], Any]] = {
    "sweeps": summaries.sweeps,
    "summary": summaries.summary,
    "variations": trust_parts.variations,
    "maps": structure.maps,
    "hedges": hedges.hedges,
    "comparison": comparison.comparison,
    "factions": structure.factions,
    "persistence": trust_parts.persistence,
    "bootstrap": trust_parts.bootstrap,
    "nulls": trust_parts.nulls,
}
PARTS_WITHOUT_LAST_YEAR = ("hedges", "persistence")
PARTS_THAT_LOOK_AHEAD = (*PARTS_WITHOUT_LAST_YEAR, "comparison")

Step = tuple[str, list[str]]  # a part, and those of its keys that are written together


def rebuild(
    market: str,
    prices: str | Path,
    out: str | Path | None = None,
    *,
    parts: Sequence[str] | None = None,
    years: Sequence[int] | None = None,
    resume: bool = False,
) -> None:
    """Recompute a market's stored results from a folder of prices.

    Each part and year is written as soon as it is finished, and the networks all at once.
    With `resume`, those that the folder already holds from the same inputs are skipped.
    """
    found = find_market(market)
    inputs = open_inputs(found, resolve(prices))
    out = resolve_folder(found.folder if out is None else out)
    steps = _plan(found, parts, years)
    checksums = _checksums(inputs, steps)
    if out.is_dir() and any(out.glob("[!.]*")) and not _is_rebuild(found, _read_manifest(out)):
        raise InputError(f"{out} holds other files than an earlier rebuild; choose an empty folder")
    if not _agree(checksums, _read_manifest(found.folder)):
        message = "these are not the shipped results' inputs: check the sources and limits"
        warnings.warn(f"{message} in {MANIFEST} against them", DataWarning, stacklevel=2)
    if resume:
        steps = _unfinished(steps, _read_manifest(out), checksums)
    for step in progress_bar(steps, "Rebuilding", unit="step"):
        _run(step, inputs, out, checksums)
    if outdated := _read_manifest(out).get("outdated"):
        message = f"these parts in {out} still come from other inputs: {', '.join(outdated)}"
        warnings.warn(message, DataWarning, stacklevel=2)


def _plan(market: Market, parts: Sequence[str] | None, years: Sequence[int] | None) -> list[Step]:
    for part in parts or ():
        if part not in market.parts:
            raise InputError(f"{market.name} has no part {part!r}, only {', '.join(market.parts)}")
    chosen = sorted({check_year(market, year) for year in years or market.years})
    steps: list[Step] = []
    for part in market.parts:
        if parts and part not in parts:
            continue
        if part == "networks":
            steps.append((part, list(map(str, chosen))))
        elif part in YEARLY_PARTS:
            last = market.years[-1] - (part in PARTS_WITHOUT_LAST_YEAR)
            steps += [(part, [str(year)]) for year in chosen if year <= last]
        elif part == "stocks" or parts or not years:  # some years do not ask for all windows
            steps.append((part, [ALL_YEARS]))
    return steps


def _unfinished(steps: list[Step], manifest: Record, checksums: dict[str, str]) -> list[Step]:
    done = _parts(manifest) if _agree(checksums, manifest) else {}
    outdated = manifest.get("outdated", {})
    remaining = []
    for part, keys in steps:
        finished = set(done.get(part, ())) - set(outdated.get(part, ()))
        if part == "stocks":  # it follows whatever else is rebuilt, and takes no time
            finished = set()
        if missing := [key for key in keys if key not in finished]:
            remaining.append((part, missing))
    return remaining


def _checksums(inputs: Inputs, steps: list[Step]) -> dict[str, str]:
    """The SHA-256 of each file that the steps read."""
    years: set[int] = set()
    for part, keys in steps:
        if part == "rolling":
            years.update(inputs.market.years)
        elif keys != [ALL_YEARS]:
            years.update(map(int, keys))
            if part in PARTS_THAT_LOOK_AHEAD:
                years.update({int(key) + 1 for key in keys} & set(inputs.market.years))
    paths = [inputs.folder / name for name in inputs.file_names(sorted(years))]
    if missing := [path.name for path in paths if not path.is_file()]:
        raise InputError(
            f"{inputs.folder} lacks {len(missing)} of the input files, first {missing[0]}"
        )
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in paths}


def _run(step: Step, inputs: Inputs, out: Path, checksums: dict[str, str]) -> None:
    part, keys = step
    with staged(out, _earlier_files(inputs.market, out)) as scratch:
        if part == "networks":
            for year in progress_bar(keys, "Networks", unit="year"):
                networks.save_networks(inputs, int(year), scratch)
        else:
            entry = _compute(part, keys[0], inputs, out)
            path = out / f"{part}.json"
            entries = (read_entries(path) if path.exists() else {}) | {keys[0]: entry}
            save_entries(dict(sorted(entries.items())), scratch / path.name)
        manifest = _manifest_after(step, inputs.market, _read_manifest(out), checksums)
        save_entries(manifest, scratch / MANIFEST)


def _compute(part: str, key: str, inputs: Inputs, out: Path) -> Any:
    if part == "rolling":
        return summaries.rolling(inputs)
    if part == "stocks":
        return labels.member_labels(inputs, out)
    return YEARLY_PARTS[part](inputs, int(key))


def _manifest_after(step: Step, market: Market, before: Record, checksums: Record) -> Record:
    """The manifest once a step is written. `outdated` lists what other inputs had given."""
    part, keys = step
    parts = _parts(before)
    recorded = before.get("inputs_sha256", {})
    changed = any(recorded.get(name, digest) != digest for name, digest in checksums.items())
    outdated = dict(parts if changed else before.get("outdated", {}))
    outdated[part] = [key for key in outdated.get(part, ()) if key not in keys]
    parts[part] = sorted({*parts.get(part, ()), *keys})
    return {
        "title": TITLES[market.name],
        "command": f"python -m lscbm.markets {market.name} PRICES",
        "years": [int(year) for year in parts.get("networks", ())],
        "floor": market.floor,
        "sources": market.sources,
        "limits": market.limits,
        "labels": market.labels,
        "inputs_sha256": dict(sorted((recorded | checksums).items())),
        "parts": dict(sorted(parts.items())),
        "outdated": {name: stale for name, stale in outdated.items() if stale},
    }


def _parts(manifest: Record) -> dict[str, list[str]]:
    """The keys that a folder holds of each part. Release 1.0.0 stored the networks alone."""
    years = [str(year) for year in manifest.get("years", ())]
    return dict(manifest.get("parts", {"networks": years} if years else {}))


def _earlier_files(market: Market, folder: Path) -> Replaceable:
    """The manifest in `folder` and the files that it lists."""
    manifest, names = _read_manifest(folder), []
    if _is_rebuild(market, manifest):
        parts = _parts(manifest)
        for year in map(int, parts.pop("networks", ())):
            names += [f"{year}.json", edge_file(year), edge_file(year, remove_market=True)]
        names += [MANIFEST, *(f"{part}.json" for part in parts)]
    return Replaceable("an earlier rebuild's", lambda path: path.name in names, names)


def _is_rebuild(market: Market, manifest: Record) -> bool:
    return manifest.get("title") == TITLES[market.name]


def _agree(checksums: dict[str, str], manifest: Record) -> bool:
    return checksums.items() <= manifest.get("inputs_sha256", {}).items()


def _read_manifest(folder: Path) -> Record:
    try:
        return dict(json.loads((folder / MANIFEST).read_bytes()))
    except (OSError, TypeError, ValueError):
        return {}
