"""Telling the formats that are made for graphs from a file's first lines."""

import re

COMMENTS = r"(?:[ \t]*(?:[#%].*)?\n)*+"
OPENINGS = {
    "Matrix Market": r"%%MatrixMarket",
    "GraphML": r"(?s)\s*(?=<).*<graphml\b",
    "GEXF": r"(?s)\s*(?=<).*<gexf\b",
    "GML": COMMENTS + r"(?:\s*(?:creator|version)\b.*\n)*+\s*graph\s*\[",
    "Pajek": COMMENTS + r"\s*\*(?:network|vertices)\b",
    "DIMACS": r"(?:[ \t]*(?:c(?:[ \t].*)?)?\n)*+\s*p\s+(?:edges?|col|clq)\s+\d+\s+\d+"
    r"|(?:\n*+c(?:[ \t].*)?\n){40,}+\n*\Z",  # or comments as far as can be seen
    "networkx's edge list": COMMENTS + r"[^{\n]+[ \t,;]\{(?:'.*)?\}\s*\n?",
}


def graph_format(lines: list[str]) -> str | None:
    """The key in `OPENINGS` of the format that starts with these lines, or None for a table."""
    opening = "".join(line if len(line) < 2000 else line[:2000] + "\n" for line in lines)
    if not opening.strip():
        return None
    return next((name for name, start in OPENINGS.items() if re.match(start, opening, re.I)), None)
