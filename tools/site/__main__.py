"""Build the course's web site and slides from the notebooks and docs."""

import sys
from argparse import ArgumentParser
from collections.abc import Sequence

from lscbm._support.files import resolve
from lscbm.errors import InputError

from .build import ROOT, build_site
from .launch import parse_repository


def main(argv: Sequence[str] | None = None) -> int:
    """Return the exit status: 2 for bad input or a fault in a page, 130 after Ctrl-C."""
    parser = ArgumentParser(prog="python run.py site", description=__doc__)
    add = parser.add_argument
    add("--out", metavar="DIR", default=ROOT / "build" / "site", help="default: build/site")
    add("--repository", metavar="URL", help="the address of the repository, for Binder and Colab")
    add("--branch", default="main", help="the branch or tag that they install (default: main)")
    arguments = parser.parse_args(argv)
    try:
        repository = None
        if arguments.repository is not None:
            repository = parse_repository(arguments.repository, arguments.branch)
        build_site(arguments.out, repository)
    except (InputError, OSError) as error:
        print(f"site: error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    print(f"Site: {resolve(arguments.out) / 'index.html'}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
