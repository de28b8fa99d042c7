"""`lscbm notebooks`: copy the course into a folder."""

import argparse

import nbformat

from .._support.files import is_taken, notebooks_folder, resolve_folder, staged


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="notebooks already there are kept")
    parser.add_argument(
        "--no-solutions", action="store_true", help="leave out the exercises' fold-out solutions"
    )


def run(arguments: argparse.Namespace) -> None:
    folder = resolve_folder(arguments.folder)
    sources = sorted(notebooks_folder().glob("*.ipynb"))
    kept = [source for source in sources if is_taken(folder / source.name)]
    with staged(folder) as scratch:
        for source in sources:
            if source not in kept:
                notebook = nbformat.read(source, as_version=4)
                if arguments.no_solutions:
                    notebook.cells = [cell for cell in notebook.cells if not _is_solution(cell)]
                nbformat.write(notebook, scratch / source.name)
    for source in kept:
        print(f"Kept your {source.name} as it is. For a fresh copy, rename it and run this again.")
    print(f"Copied {len(sources) - len(kept)} notebooks. To start:")
    print(f'  jupyter lab "{folder / sources[0].name}"')


def _is_solution(cell: nbformat.NotebookNode) -> bool:
    return "solution" in cell.metadata.get("tags", [])
