"""`lscbm report`: write a report on files of prices or returns, or on a shipped year."""

import sys
from argparse import ArgumentParser, Namespace

from .._support.files import resolve
from .._support.words import first_few
from ..options import ReportOptions, declared
from .flags import add_flags, given_options


def add_arguments(parser: ArgumentParser) -> None:
    options = declared(ReportOptions)
    parser.add_argument("prices", nargs="*", metavar="PRICES", help=options["prices"].help)
    parser.add_argument("--out", required=True, metavar="DIR", help=options["out"].help)
    add_flags(parser, ReportOptions, skip={"prices", "out"})


def run(arguments: Namespace) -> None:
    # jsonschema, which nbformat loads, spends two seconds on this optional grammar for web
    # addresses. No notebook needs it, and an entry of None makes Python skip a module.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    from ..pipeline.nouns import reworded
    from ..report.runner import write_report  # slow to load, and `--help` does without it

    result = write_report(**given_options(arguments, ReportOptions))
    codes = [*result["members"], *result["dropped"]]
    for note in result["notes"]:
        if note not in result["cautions"]:
            print(f"note: {reworded(note, result['noun'], codes)}", file=sys.stderr)
    found = f"Module of {result['size']:,}" if result["size"] else "No module"
    if result["containing"]:
        found += f" containing {first_few(result['containing'])}"
    status = "proved" if result["proved"] else "not proved"
    if not result["exact_proved"]:
        status += ": the exact search ran out of time"
    print(f"{found} among {result['n']:,} {result['noun']} at sigma {result['sigma']:g}, {status}")
    if lower := result["at_highest_sigma"]:
        print(f"At sigma {lower['sigma']:g} there is one of {lower['size']:,}")
    if members := (lower or result)["members"]:
        print(f"Members: {first_few(members, 12)}")
    if result["null_test"]:
        print(result["null_test"]["verdict"])
    print(f"Report: {resolve(arguments.out) / 'report.html'}", flush=True)
    for caution in result["cautions"]:  # last, where they cannot scroll away
        print(f"WARNING: {reworded(caution, result['noun'], codes)}", file=sys.stderr)
