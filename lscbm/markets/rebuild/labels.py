"""The labels of the stocks that a stored module shows, and of no others."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..formats import Record, read_entries
from .inputs import Inputs

# Nobody reads a longer list, and labelling its members would copy most of the source's table.
LONGEST_LIST = 150
PARTS_WITH_MODULES = ("sweeps", "variations", "maps", "factions", "hedges", "rolling")


def member_labels(inputs: Inputs, folder: Path) -> dict[str, Record]:
    """Label the members of the modules that are stored in `folder`."""
    codes: set[str] = set()
    for year in inputs.market.years:
        if (path := folder / f"{year}.json").exists():
            codes.update(read_entries(path)["sectors"])
    for part in PARTS_WITH_MODULES:
        if (path := folder / f"{part}.json").exists():
            lists = member_lists(read_entries(path))
            codes.update(*(members for members in lists if len(members) <= LONGEST_LIST))
    if inputs.market.name == "funds":  # the project's own labels, and its lessons sort all by them
        codes.update(inputs.labels.index)
    table = inputs.labels.reindex(sorted(codes))
    table = table.assign(
        industry=inputs.label_of(table.index, "industry"),
        sector=inputs.label_of(table.index, "sector"),
    )
    return {code: row.dropna().to_dict() for code, row in table.iterrows()}


def member_lists(data: Any) -> Iterator[list[str]]:
    """The members of each module or window, at any depth of a part's entries."""
    if isinstance(data, list):
        for item in data:
            yield from member_lists(item)
    elif isinstance(data, dict):
        if "factions" in data:
            yield " ".join(data["factions"]).split()
        elif isinstance(data.get("members"), str):
            yield data["members"].split()
        else:
            yield from member_lists(list(data.values()))
