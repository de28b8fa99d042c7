"""Lesson 7's form, which writes a report on uploaded files."""

import re
from base64 import b64encode
from collections.abc import Mapping
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import ipywidgets as widgets
import yaml

from ....errors import InputError
from ....report import write_report
from ...explorers import Explorer


def report_on_upload(files: Mapping[str, bytes], parameters: str) -> str:
    """HTML with the report on these files and links to save it, or with the reason it failed."""
    with TemporaryDirectory() as scratch:
        paths = [Path(scratch, Path(name).name) for name in files]
        out = Path(scratch, "report")
        try:
            given = _parameters(parameters)
            for path, content in zip(paths, files.values(), strict=True):
                path.write_bytes(content)
            write_report(out, prices=paths, **given)
        except (InputError, OSError) as error:
            return f"<b>No report:</b> <code>{escape(str(error))}</code>"
        links = ", ".join(_link(path) for path in sorted(out.iterdir()))
        page = escape((out / "report.html").read_text(encoding="utf-8"))
    return f'Save {links}<iframe sandbox srcdoc="{page}" width="100%" height="600"></iframe>'


def upload_form(sample: Path) -> widgets.VBox:
    """Controls that write a report on uploaded files, or on `sample` until there are any."""
    upload = widgets.FileUpload(description="Price files", multiple=True)
    parameters = widgets.Textarea("sigma = 0.7\nmin_share = 0.9", description="Parameters", rows=3)
    button = widgets.Button(description="Write the report", button_style="primary")
    result = widgets.HTML(f"Without an upload, the report is on {_link(sample)}.")

    def write(_button: object) -> None:
        files = _uploaded(upload) or {sample.name: sample.read_bytes()}
        result.value = f"Working on <code>{escape(', '.join(files))}</code> …"
        try:
            result.value = report_on_upload(files, parameters.value)
        except Exception as error:  # a callback's exception would reach only the log
            result.value = f"<b class='lscbm-error'>The report failed: {escape(str(error))}</b>"

    button.on_click(write)
    return Explorer(
        [upload, parameters, button, result], "Run this cell in Jupyter to upload a file."
    )


def _parameters(text: str) -> dict[str, Any]:
    """The box's lines, each a name and a value with = or a colon between them."""
    lines = re.sub(r"(?m)^ *(\w+) *[=:] *(.*?),? *$", r"\1: \2", text)
    try:
        given = yaml.load(lines, yaml.BaseLoader) or {}  # which leaves 002 as it is typed
    except yaml.YAMLError:
        given = None
    if not isinstance(given, dict):
        raise InputError("give each parameter on a line of its own, a line such as sigma = 0.6")
    if {"prices", "out"} & set(given):
        raise InputError("leave out prices and out: the form uses the files that you choose")
    return given


def _uploaded(upload: widgets.FileUpload) -> dict[str, bytes]:
    if isinstance(upload.value, dict):  # ipywidgets 7, which Colab needs
        return {name: bytes(file["content"]) for name, file in upload.value.items()}
    return {file["name"]: bytes(file["content"]) for file in upload.value}


def _link(path: Path) -> str:
    address = f"data:application/octet-stream;base64,{b64encode(path.read_bytes()).decode()}"
    return f'<a download="{path.name}" href="{address}"><u>{path.name}</u></a>'
