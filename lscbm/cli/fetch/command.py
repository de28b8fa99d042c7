"""`lscbm fetch`: download Shanghai and Shenzhen daily closes."""

import argparse
from datetime import date

from ..._support.files import resolve_folder
from .choice import read_choice
from .download import download
from .pace import DEFAULT_PACE, PACES, REST_AFTER


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "To continue a download that stopped, run the same command again."
    for flag, meaning in (("--start", "first day, such as 2024-01-01"), ("--end", "last day")):
        parser.add_argument(flag, required=True, type=_date, metavar="DATE", help=meaning)
    parser.add_argument("--out", required=True, metavar="DIR", help="a new folder")
    parser.add_argument(
        "--adjusted",
        action="store_true",
        help="adjust closes for splits and dividends (default: raw closes)",
    )
    parser.add_argument(
        "--codes",
        nargs="+",
        action="extend",
        metavar="CODE",
        help="only these stocks: codes (600519), starts (688*) or a file of them (default: all)",
    )
    cautious = PACES["cautious"]
    parser.add_argument(
        "--pace",
        choices=PACES,
        default=DEFAULT_PACE,
        help=f"cautious, the default, pauses {cautious.pause:g} s between requests and rests"
        f" {cautious.rest:g} s after every {REST_AFTER}; steady only pauses; fast never waits."
        " Going faster risks a ban of your whole network",
    )


def run(arguments: argparse.Namespace) -> None:
    out = resolve_folder(arguments.out)
    choice = read_choice(arguments.codes) if arguments.codes else []
    try:
        count = download(
            arguments.start,
            arguments.end,
            out,
            adjusted=arguments.adjusted,
            choice=choice,
            pace=arguments.pace,
        )
    except ConnectionError as error:
        raise ConnectionError(
            f"{error}.\nThe download is unfinished. The same command continues where it stopped."
        ) from None
    print(f"{'Adjusted' if arguments.adjusted else 'Raw'} closes of {count:,} stocks are in {out}")


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date like 2024-01-31") from None
