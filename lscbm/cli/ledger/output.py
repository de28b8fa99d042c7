"""Making the ledger and writing it as a page, CSV files and Markdown."""

from collections import Counter
from contextlib import suppress
from dataclasses import astuple, fields, replace
from pathlib import Path

from ... import __version__
from ..._support.files import (
    Replaceable,
    check_replaceable,
    marked,
    resolve,
    resolve_file,
    staged,
    write_file,
)
from ..._support.spreadsheet import write_csv
from ..._support.templates import templates_of
from ...errors import InputError
from ...markets import MARKETS
from .claims import ROBUSTNESS, UNDECIDED, VERDICTS, Claim, Row, Topic, agreeing
from .findings import finding_claims
from .market_figures import market_claims
from .robustness import robustness_claims, stored_evidence
from .runs import STUDIES, Runs, run_studies
from .simulations import simulation_claims
from .theorems import theorem_claims
from .years import Years, market_years

FORMAT_VERSION = 1
MARK = "lscbm-ledger"  # near the top of each file, so that no other file is overwritten
PAGE, TABLE, ROBUSTNESS_TABLE = FILES = ("ledger.html", "ledger.csv", "robustness.csv")
CHECKPOINTS = "unfinished-simulations"
TABLE_VERDICTS = {UNDECIDED: "not decidable by simulation"}  # as programs that read it expect
TEMPLATES = templates_of(__package__)


def count_verdicts(claims: list[Claim], topic: Topic | None = None) -> dict[str, int]:
    """The number of rows with each verdict that occurs, in all topics or in one."""
    counts = Counter(
        row.verdict for claim in claims if topic in (None, claim.topic) for row in claim.rows
    )
    return {verdict: counts[verdict] for verdict in VERDICTS + ROBUSTNESS if counts[verdict]}


TEMPLATES.filters |= {"agreeing": agreeing, "count_verdicts": count_verdicts}


def write_ledger(
    out: str | Path,
    *,
    full: bool = False,
    prices: str | Path | None = None,
    markdown: str | Path | None = None,
) -> Counter[str]:
    """Check every claim, write the files, and count the verdicts. A failure changes no file."""
    if markdown is not None and Path(markdown).suffix.lower() != ".md":
        raise InputError(f"the Markdown file's name must end in .md, unlike {markdown}")
    out = resolve(out)
    copies = [] if markdown is None else [resolve_file(markdown)]
    for path in copies:
        check_replaceable(path.parent, _earlier_ledger(path.name))
    with staged(out, _earlier_ledger(*FILES)) as scratch:
        years, notes = market_years(prices)
        claims = reproduction_claims(run_studies(full, out / CHECKPOINTS), years)
        checks = robustness_claims(stored_evidence())
        facts = {
            "format": f"{MARK} {FORMAT_VERSION}",
            "version": __version__,
            "claims": claims,
            "checks": checks,
            "topics": list(Topic),
            "own_years": [number for number, year in years.items() if year.from_prices],
            "markets": MARKETS.values(),
            "notes": notes,
        }
        (scratch / PAGE).write_bytes(TEMPLATES.get_template(PAGE).render(facts).encode())
        _write_table(claims, scratch / TABLE)
        _write_table(checks, scratch / ROBUSTNESS_TABLE)
        for path in copies:
            check_replaceable(out, _earlier_ledger(*FILES))  # so that all change, or none
            text = TEMPLATES.get_template("ledger.md").render(facts)
            write_file(path, text, _earlier_ledger(path.name))
    if full:
        for study in STUDIES:
            (out / CHECKPOINTS / study).unlink()
        with suppress(OSError):  # the user has put something there
            (out / CHECKPOINTS).rmdir()
    return Counter(count_verdicts(claims + checks))


def reproduction_claims(runs: Runs, years: Years) -> list[Claim]:
    """Every claim that is judged on the paper's own method, in the order of the summary."""
    claims = simulation_claims(runs) + theorem_claims(runs)
    claims += market_claims(years) + finding_claims(years)
    return sorted(claims, key=lambda claim: list(Topic).index(claim.topic))


def _write_table(claims: list[Claim], path: Path) -> None:
    columns = ["place", "claim", *(field.name for field in fields(Row)), "criterion", "note"]
    rows = (
        [claim.place, claim.statement, *_cells(row), claim.criterion, claim.note]
        + [MARK, FORMAT_VERSION]
        for claim in claims
        for row in claim.rows
    )
    write_csv(path, [*columns, "format", "format_version"], rows)


def _cells(row: Row) -> tuple[str, ...]:
    return astuple(replace(row, verdict=TABLE_VERDICTS.get(row.verdict, row.verdict)))


def _earlier_ledger(*names: str) -> Replaceable:
    return marked("a ledger", dict.fromkeys(names, MARK), within=2000)
