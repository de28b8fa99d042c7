"""Time the package beside other programs in one run, and print the tables for the manual."""

import argparse
import shutil
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import lscbm
from lscbm.search.closest import compile_closest
from lscbm.search.threads import thread_count

from . import factions, gaps, measure, peers, plain, report, several, trust
from .growth import growth_tables
from .tables import Row, header, show

GROUPS: dict[str, Callable[[argparse.Namespace], Iterator[Row]]] = {
    "market": lambda given: plain.market_rows(given.data, clique_programs(given.mc_brb)),
    "simulated": lambda given: plain.simulated_rows(clique_programs(given.mc_brb)),
    "process": lambda given: plain.process_rows(given.data),
    "factions": lambda given: factions.rows(given.data, given.msbc),
    "hard-factions": lambda given: factions.hard_rows(given.data, given.msbc),
    "disjoint": lambda given: several.disjoint_rows(given.data),
    "rolling": lambda given: several.rolling_rows(given.data),
    "containing": lambda given: several.containing_rows(given.data),
    "report": lambda given: report.rows(given.data),
    "gaps": lambda given: gaps.rows(given.data),
    "trust": lambda given: trust.rows(given.data),
}
NAMES = [*GROUPS, "growth"]


def clique_programs(mc_brb: Path | None) -> plain.Peers:
    rivals: plain.Peers = {}
    if mc_brb:
        rivals["MC-BRB"] = partial(peers.mc_brb, executable=mc_brb)
    if shutil.which("cliquer"):
        rivals["cliquer"] = peers.cliquer
    return rivals | {"networkx": peers.networkx}


def executable(path: str) -> Path:
    if not Path(path).expanduser().is_file():
        raise argparse.ArgumentTypeError(f"there is no file {path}")
    return Path(path).expanduser().resolve()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py benchmark", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(NAMES)} (default: all)")
    parser.add_argument("--mc-brb", type=executable, help="the path of an MC-BRB executable")
    parser.add_argument("--msbc", type=executable, help="the path of an MSBC executable")
    parser.add_argument("--data", type=Path, default=Path("../shared"), help="the reference data")
    parser.add_argument(
        "--cpu",
        action="store_true",
        help="time calls by CPU time, on a busy machine; other processes stay on the wall clock",
    )
    arguments = parser.parse_args()
    names = arguments.names or NAMES
    if unknown := [name for name in names if name not in NAMES]:
        parser.error(f"there is no {unknown[0]!r}; choose from {', '.join(NAMES)}")
    if arguments.cpu:
        measure.count_cpu_time()
    warnings.simplefilter("ignore", lscbm.DataWarning)
    compile_closest(factions=True)
    print(f"{thread_count()} threads, {'CPU' if arguments.cpu else 'wall-clock'} time.")
    if not plain.has_prices(arguments.data):
        print("No prices found: skipping the market.")
    if groups := [GROUPS[name] for name in names if name in GROUPS]:
        header("Work", "lscbm", "Beside it (its time ÷ ours)")
    for rows in groups:
        for row in rows(arguments):
            show(*row)
    if "growth" in names:
        growth_tables(arguments.data)


if __name__ == "__main__":
    main()
