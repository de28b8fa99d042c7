"""Running the report notebook through papermill, and writing what it gives."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Event, Thread
from typing import Any

import nbformat
import papermill
import zmq
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient.exceptions import DeadKernelError
from nbconvert.filters import markdown2html_mistune

from .._support.files import notebooks_folder, staged
from .._support.progress import progress_bar
from .._support.templates import templates_of
from ..errors import InputError
from .result_files import FORMAT, MARKS, MIME_TYPE, earlier_report, write_members
from .settings import check_parameters

SECONDS_BETWEEN_UPDATES = 0.5
# The kernel runs this as it starts. Python's garbage collector would otherwise go through the
# libraries' objects again and again, which takes a tenth of a short report's time.
KERNEL_START = "import gc; gc.disable(); import lscbm.report.sections; gc.freeze(); gc.enable()"
LONGEST_START = 600  # seconds; the first start after an installation can be very slow


class ThisPython(AsyncKernelManager):
    """A kernel manager that sees no installed kernel, so that "python3" is this interpreter."""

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
    page = templates_of("lscbm.report").get_template("page.html")
    return page.render(cells=notebook.cells, markdown=markdown2html_mistune, generator=FORMAT)


def _execute(parameters: dict[str, Any]) -> Any:
    try:
        # Papermill gets no paths: it would read braces in them as fields to fill in.
        with _progress() as on_cell_start:
            notebook = papermill.execute_notebook(
                nbformat.read(notebooks_folder() / "report.ipynb", as_version=4),
                None,
                parameters,
                kernel_name="python3",
                kernel_manager_class=ThisPython,
                shutdown_kernel="immediate",  # or Ctrl-C makes the kernel print a traceback
                extra_arguments=[f"--IPKernelApp.exec_lines={KERNEL_START}"],
                start_timeout=LONGEST_START,
                progress_bar=False,
                on_cell_start=on_cell_start,
            )
    except papermill.PapermillExecutionError as error:
        expected: list[type] = [InputError, OSError, *OSError.__subclasses__()]
        if error.ename in [kind.__name__ for kind in expected]:
            raise InputError(error.evalue) from None
        raise
    except DeadKernelError:
        raise OSError("the notebook's kernel died, perhaps for lack of memory") from None
    for cell in notebook.cells:
        if "outputs" in cell:  # a progress bar that was wiped leaves an empty output
            cell.outputs = [out for out in cell.outputs if out.get("data") != {"text/plain": ""}]
    notebook.metadata.papermill.input_path = "report.ipynb"
    notebook.metadata.written_by = FORMAT
    return notebook


@contextmanager
def _progress() -> Iterator[Callable[..., None]]:
    """Show what the kernel is doing. Gives the function to call as each cell starts."""
    started: list[Any] = []
    finished = Event()

    def watch() -> None:
        with progress_bar(None, "", bar_format="Report, {elapsed}: {desc}", miniters=0) as bar:
            while not finished.wait(SECONDS_BETWEEN_UPDATES):
                bar.set_description_str(_current_work(started), refresh=False)
                bar.update(0)

    watcher = Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield lambda cell, **_: started.append(cell)
    finally:
        finished.set()
        watcher.join()


def _current_work(started: list[Any]) -> str:
    """The running cell's own progress bar, or else the latest step that a cell's metadata names."""
    steps = [cell.metadata["step"] for cell in started if "step" in cell.metadata]
    outputs = [output for cell in started[-1:] for output in cell.get("outputs", [])]
    shown = [output.get("data", {}) for output in outputs]
    bars = [data["text/plain"] for data in shown if list(data) == ["text/plain"]]
    return list(filter(None, ["starting", *steps, *bars]))[-1]
