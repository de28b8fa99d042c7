"""The site's templates, and the scripts that it takes from installed packages."""

from importlib.metadata import distribution
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
TEMPLATES = Environment(
    loader=FileSystemLoader(HERE / "templates"),
    autoescape=select_autoescape(),
    undefined=StrictUndefined,
    trim_blocks=True,
    keep_trailing_newline=True,
)


def _installed(package: str, path: str) -> Path:
    return Path(str(distribution(package).locate_file(f"{package}/{path}")))


# This build of MathJax is one file, which asks for no fonts and no extensions.
MATHJAX = _installed("sphinx-mathjax-offline", "static/mathjax/tex-svg-full.js")
REVEAL = _installed("sphinx_revealjs", "_static/revealjs")
