"""`lscbm reproduce`: check the paper's claims and write the ledger."""

from argparse import ArgumentParser, Namespace

from .._support.files import resolve
from .ledger.claims import ROBUSTNESS, VERDICTS, agreeing
from .ledger.output import PAGE, write_ledger


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", required=True, metavar="DIR", help="the folder for ledger.html and its CSV files")
    add("--full", action="store_true", help="rerun every simulation at the paper's scale; resumes")
    add(
        "--prices",
        metavar="DIR",
        help="recompute the market from RESSET exports, a fetch folder or closes_YYYY files",
    )
    add("--markdown", metavar="FILE", help="also write the ledger as Markdown")


def run(arguments: Namespace) -> None:
    counts = write_ledger(
        arguments.out, full=arguments.full, prices=arguments.prices, markdown=arguments.markdown
    )
    for label, verdicts in (("The paper's method", VERDICTS), ("Other choices", ROBUSTNESS)):
        tally = ", ".join(f"{counts[name]} {agreeing(name, counts[name])}" for name in verdicts)
        print(f"{label}: {tally}")
    print(f"Ledger: {resolve(arguments.out) / PAGE}")
