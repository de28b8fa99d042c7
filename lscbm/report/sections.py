"""What the report shows: for each section a template of text and tables, and its pictures."""

import re
from collections import defaultdict
from collections.abc import Iterable
from html import escape
from typing import Any

from IPython.display import HTML, display

from .._support.templates import templates_of
from .._support.words import counted, first_few
from ..plots.industries import column, count_industries, industry_label
from ..plots.style import drawable, use_style
from .bets import count_bets
from .data import SHIPPED
from .figures import FIGURES
from .result import member_rows, versions
from .study import Study

# In running text, the line break after a tag is the space between two sentences.
TEMPLATES = templates_of("lscbm.report").overlay(trim_blocks=False, lstrip_blocks=False)
TEMPLATES.filters["n"] = "{:,}".format
# Rounded down, so that a stock shown at 90% has reached it.
TEMPLATES.filters["percent"] = lambda share: f"{int(round(100 * share, 6))}%"
# This gives HTML. A browser would otherwise break a line at a hyphen in an option or its date.
TEMPLATES.filters["whole_flags"] = lambda text: re.sub(
    r"--[a-z][a-z-]+( \d[\d.-]*\d)?", r'<span class="flag">\g<0></span>', escape(text)
)
TEMPLATES.globals |= {"SHIPPED": SHIPPED, "versions": versions, "count_bets": count_bets}
TEMPLATES.globals |= {"counted": counted, "first_few": first_few}


def show(section: str, study: Study, *details: Any) -> None:
    """Display a section of the report: its text, then its pictures if it has any."""
    use_style()
    market, detail = study.market, details[0] if details else None
    industries = column(market.stock_table, "industry")
    (singular, plural), reworded = market.sample.noun, market.sample.reworded
    text = TEMPLATES.get_template(f"{section}.html").render(
        **vars(study),
        study=study,
        module=study.module,
        network=market.network,
        sample=market.sample,
        singular=singular,
        plural=plural,
        reworded=reworded,
        detail=detail,
        member_rows=lambda: member_rows(study, *details),
        industries_of=lambda codes: count_industries(codes, industries),
        numbered_industries=lambda modules: _numbered(modules, industries),
        by_reason=_by_reason,
    )
    if text := text.strip():
        # The classes keep Jupyter from typesetting a name with dollar signs.
        display(HTML(f'<div class="mathjax_ignore tex2jax_ignore">{text}</div>'))
    for picture in FIGURES[section](study, detail) if section in FIGURES else ():
        for ax in picture.figure.axes:
            ax.set(xlabel=reworded(ax.get_xlabel()), ylabel=reworded(ax.get_ylabel()))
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
