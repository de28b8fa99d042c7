"""Rebuild the stored results: python -m lscbm.markets MARKET PRICES [--out DIR] [--resume]"""

import argparse
from collections.abc import Sequence

from ..errors import InputError
from .catalogue import ALL_PARTS, MARKETS
from .rebuild.runner import rebuild


def main(argv: Sequence[str] | None = None, parts: Sequence[str] | None = None) -> None:
    """Run the command. `parts` are rebuilt unless `--parts` names others; None means all."""
    parser = argparse.ArgumentParser(prog="python -m lscbm.markets", description=rebuild.__doc__)
    parser.add_argument("market", choices=list(MARKETS))
    parser.add_argument("prices", help="the folder of its input files; see docs/market-data.md")
    parser.add_argument("--out", metavar="DIR", help="default: the package's data")
    which = f"default: {' '.join(parts or ['all'])}"
    parser.add_argument("--parts", nargs="+", choices=ALL_PARTS, default=parts, help=which)
    parser.add_argument("--years", nargs="+", type=int, metavar="YEAR", help="default: all")
    parser.add_argument("--resume", action="store_true", help="skip what is already there")
    try:
        rebuild(**vars(parser.parse_args(argv)))
    except (InputError, OSError) as error:
        parser.exit(2, f"{parser.prog}: error: {error}\n")
    except KeyboardInterrupt:
        parser.exit(130, "Stopped. What was finished is kept, and --resume does the rest.\n")


if __name__ == "__main__":
    main()
