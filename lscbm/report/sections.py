"""What the report shows: for each section a template of text and tables, and its pictures."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from IPython.display import HTML, display
from jinja2 import Environment, PackageLoader

from ..plots.industries import column, count_industries, industry_label
from ..plots.style import drawable, use_style
from .data import SHIPPED
from .figures import FIGURES
from .result_files import member_rows, versions
from .study import Study

TEMPLATES = Environment(loader=PackageLoader("lscbm.report"), autoescape=True)
TEMPLATES.filters["n"] = "{:,}".format
# Rounded down, so that a stock shown at 90% has reached it.
TEMPLATES.filters["percent"] = lambda share: f"{int(round(100 * share, 6))}%"
TEMPLATES.globals |= {"SHIPPED": SHIPPED, "versions": versions}


def show(section: str, study: Study, *details: Any) -> None:
    """Display a section of the report: its text, then its pictures if it has any."""
    use_style()
    industries = column(study.market.stock_table, "industry")
    detail = details[0] if details else None
    text = TEMPLATES.get_template(f"{section}.html").render(
        **vars(study),
        module=study.module,
        network=study.market.network,
        sample=study.market.sample,
        detail=detail,
        member_rows=lambda: member_rows(study, *details),
        industries_of=lambda codes: count_industries(codes, industries),
        numbered_industries=lambda modules: _numbered(modules, industries),
        by_reason=_by_reason,
    )
    if text := text.strip():
        # The classes keep Jupyter from typesetting a name with dollar signs.
        display(HTML(f'<div class="mathjax_ignore tex2jax_ignore">{text}</div>'))
    if section in FIGURES:
        for picture in FIGURES[section](study, detail):
            display(picture)


def _numbered(modules: Iterable[Any], industries: dict[str, str]) -> list[tuple[str, str]]:
    """The label and the name of each of the modules' industries that a picture cannot print."""
    names = {industries[code] for module in modules for code in module if code in industries}
    return [
        (industry_label(name, industries), name) for name in sorted(names) if not drawable(name)
    ]


def _by_reason(dropped: dict[str, str]) -> dict[str, list[str]]:
    groups = defaultdict(list)
    for code, reason in dropped.items():
        groups[reason.split(" (")[0]].append(code)
    return groups
