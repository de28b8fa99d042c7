"""Running the report notebook through papermill, and writing what it gives."""

import sys
from pathlib import Path
from typing import Any

import nbformat
import zmq
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient.exceptions import DeadKernelError

from .._support.files import notebooks_folder, staged
from ..errors import InputError
from .result_files import FORMAT, MARKS, MIME_TYPE, earlier_report, write_members
from .sections import TEMPLATES
from .settings import check_parameters


class ThisPython(AsyncKernelManager):
    """Sees no installed kernel, so that "python3" can only mean the running interpreter."""

    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)
        if zmq.has("curve"):  # without encryption, the kernel prints a warning at every start
            self.transport_encryption = "auto"


def write_report(out: str | Path, **parameters: Any) -> dict[str, Any]:
    """Write report.html, report.ipynb, members.csv and members.json into the folder `out`.

    Takes the notebook's parameters and returns what members.json holds. If anything fails,
    the folder stays as it was.
    """
    changed = check_parameters(parameters).changed()
    with staged(out, earlier_report(*MARKS)) as scratch:
        notebook = _execute({k: list(v) if type(v) is tuple else v for k, v in changed.items()})
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        result = next(out.data[MIME_TYPE] for out in outputs if MIME_TYPE in out.get("data", {}))
        (scratch / "report.html").write_text(_page(notebook), encoding="utf-8")
        nbformat.write(notebook, scratch / "report.ipynb")
        write_members(result, scratch)
    return result


def _page(notebook: Any) -> str:
    from nbconvert.filters import markdown2html_mistune

    page = TEMPLATES.get_template("page.html")
    return page.render(cells=notebook.cells, markdown=markdown2html_mistune, generator=FORMAT)


def _execute(parameters: dict[str, Any]) -> Any:
    import papermill  # slow to load, like nbconvert, and the notebook imports this module too

    try:
        # Papermill gets no paths: it would read braces in them as fields to fill in.
        notebook = papermill.execute_notebook(
            nbformat.read(notebooks_folder() / "report.ipynb", as_version=4),
            None,
            parameters,
            kernel_name="python3",
            kernel_manager_class=ThisPython,
            shutdown_kernel="immediate",  # or Ctrl-C makes the kernel print a traceback
            progress_bar=sys.stderr.isatty(),
        )
    except papermill.PapermillExecutionError as error:
        expected: list[type] = [InputError, OSError, *OSError.__subclasses__()]
        if error.ename in [kind.__name__ for kind in expected]:
            raise InputError(error.evalue) from None
        raise
    except DeadKernelError:
        raise OSError("the notebook's kernel died, perhaps for lack of memory") from None
    notebook.metadata.papermill.input_path = "report.ipynb"
    notebook.metadata.written_by = FORMAT
    return notebook
