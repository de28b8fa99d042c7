"""Rerun notebooks and store their outputs: python tools/refresh.py [NOTEBOOK...]"""

import base64
import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from lscbm._support.files import ANY_FILE, notebooks_folder, resolve, write_file
from lscbm.course.explorers import STAND_IN, WIDGET_VIEW
from lscbm.report.runner import ThisPython

PICTURE = Path(__file__).parents[1] / "docs" / "picture.png"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def without_widgets(outputs: list[nbformat.NotebookNode]) -> list[nbformat.NotebookNode]:
    """Of an explorer, keep the first picture and the caption, which any viewer can show."""
    for output in outputs:
        output.get("data", {}).pop(WIDGET_VIEW, None)
        if output.get("metadata", {}).pop(STAND_IN, False):
            del output.data["text/html"]
    return [output for output in outputs if output.get("data") != {}]


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        kernel_manager_class=ThisPython,
        timeout=600,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    ).execute()
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = without_widgets(cell.outputs)
    write_file(path, nbformat.writes(notebook) + "\n", ANY_FILE)
    if path.name.startswith("00_"):  # the README shows the course's first picture
        outputs = (
            out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])
        )
        picture = next(data["image/png"] for data in outputs if "image/png" in data)
        write_file(PICTURE, base64.b64decode(picture), ANY_FILE)


if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"  # progress bars differ from run to run
    course = sorted(path for path in notebooks_folder().glob("*.ipynb") if path.stem != "report")
    for lesson in sys.argv[1:] or course:
        print(lesson, flush=True)
        refresh(resolve(lesson))
