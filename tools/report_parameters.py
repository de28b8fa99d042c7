"""Write the parameters cell of notebooks/report.ipynb from the options that are declared.

Run `python tools/report_parameters.py` after adding an option or changing its default or its help.
"""

import json
import textwrap

import nbformat

from lscbm._support.files import ANY_FILE, notebooks_folder, write_file
from lscbm.options import Option, ReportOptions, declared
from lscbm.options.reading import GUESSES

LINE_LENGTH = 100
FIRST = ["prices", "example", "year", "stocks"]  # these say what the report is about


def parameters_cell() -> str:
    """Every option at its default, under the headings that `--help` uses."""
    options = declared(ReportOptions)
    groups = {"what to report on": [options[name] for name in FIRST]}
    for option in sorted(options.values(), key=lambda option: option.group == GUESSES):
        if option.name not in FIRST:
            groups.setdefault(option.group, []).append(option)
    return "\n\n".join(
        "\n".join([f"# {heading.capitalize()}", *map(_assignment, group)])
        for heading, group in groups.items()
    )


def _assignment(option: Option) -> str:
    default = list(option.default) if option.type is tuple else option.default
    code = f"{option.name} = {repr(default).replace(chr(39), chr(34))}"
    comment = option.help.replace("; may be repeated", "; a list may hold several")
    if option.choices and not all(choice in comment for choice in option.choices):
        comment += f": {' or '.join(map(json.dumps, option.choices))}"
    if len(line := f"{code}  # {comment}") <= LINE_LENGTH:
        return line
    above = textwrap.wrap(comment, LINE_LENGTH, initial_indent="# ", subsequent_indent="# ")
    return "\n".join([*above, code])


if __name__ == "__main__":
    path = notebooks_folder() / "report.ipynb"
    notebook = nbformat.read(path, as_version=4)
    (cell,) = [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", [])]
    cell.source = parameters_cell()
    write_file(path, nbformat.writes(notebook) + "\n", ANY_FILE)
