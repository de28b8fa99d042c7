"""`lscbm find`: print the largest balanced module in prices, returns, a matrix or an edge list."""

import json
import sys
import textwrap
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..module import Module
from ..options import StudyOptions
from .flags import add_flags, given_options

if TYPE_CHECKING:
    from ..pipeline.sample import Sample

FORMAT_VERSION = 1  # keys may be added; those that exist keep their meaning


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE",
        help="files, folders or zips of prices or returns; or one matrix or signed network",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_flags(parser, StudyOptions)


def run(arguments: Namespace) -> None:
    options = StudyOptions(**given_options(arguments, StudyOptions))
    if not (arguments.files or options.example):
        raise InputError("give a file, or try real prices with --example us20")
    from ..pipeline.sample import (  # only now, so that help and errors are quick
        find_module,
        load_sample,
    )

    sample = load_sample(arguments.files, options, networks=True)
    for note in sample.notes:
        if note not in sample.cautions:
            print(f"note: {sample.reworded(note)}", file=sys.stderr)
    module = find_module(sample.network, sample.options)
    print(json.dumps(_result(sample, module)) if arguments.json else _text(sample, module))
    sys.stdout.flush()
    cautions = list(sample.cautions)
    if options.method == "exact" and not module.proved:
        cautions.append("The search ran out of time; raise --time-limit.")
    for caution in cautions:  # last, where they cannot scroll away
        print(f"WARNING: {sample.reworded(caution)}", file=sys.stderr)


def _result(sample: "Sample", module: Module) -> dict[str, Any]:
    network, options = sample.network, sample.options
    return {
        "format_version": FORMAT_VERSION,
        "n": network.n,
        "t": network.t,
        "sigma": module.sigma,
        "alpha": network.alpha,
        "correction": network.correction,
        "remove_market": options.remove_market,
        "estimator": network.estimator,
        "min_share": options.min_share,
        "least_overlap": network.least_overlap,
        "min_faction": options.min_faction,
        "containing": module.containing,
        "method": options.method,
        "size": module.size,
        "members": module.members,
        "factions": module.factions,
        "proved": module.proved,
        "upper_bound": module.upper_bound,
        "dropped": sample.dropped,
        "notes": sample.notes,
        "cautions": sample.cautions,
    }


def _text(sample: "Sample", module: Module) -> str:
    """As the module shows itself, but with every member, and with the names of an example's."""
    lines = [repr(sample.network), repr(module).splitlines()[0]]
    details = [
        f"faction {name} ({len(nodes)}): {', '.join(map(str, nodes))}"
        for name, nodes in zip("AB", module.factions, strict=True)
        if nodes
    ]
    if sample.stocks is not None and (names := sample.stocks["name"][list(module.members)]).any():
        details.append(f"names (model-labelled): {', '.join(names)}")
    for line in details:
        lines += textwrap.wrap(
            line, 100, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False
        )
    return "\n".join(lines)
