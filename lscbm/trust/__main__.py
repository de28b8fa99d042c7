"""Rerun the studies of the null test's false alarms and power, and write their tables."""

from collections.abc import Sequence
from functools import partial

from ..experiments.storage import plain_exits, table_command, write_table
from . import calibration, short_lists

STUDIES = {study.NAME: study for study in (calibration, short_lists)}


def main(argv: Sequence[str] | None = None) -> None:
    parser = table_command("python -m lscbm.trust", __doc__)
    parser.add_argument(
        "--tables",
        nargs="+",
        choices=list(STUDIES),
        default=[calibration.NAME],
        help="default: calibration",
    )
    options = parser.parse_args(argv)
    with plain_exits(parser):
        for name in options.tables:
            write_table(name, options.out, partial(STUDIES[name].run, jobs=options.jobs))


if __name__ == "__main__":
    main()
