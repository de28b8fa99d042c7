"""Controls that redraw a figure, and what stands in for them when no kernel is running."""

from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any

import ipywidgets as widgets
from IPython.display import display
from matplotlib import pyplot as plt
from matplotlib.figure import Figure

from ..plots.style import png

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
STAND_IN = "lscbm_stand_in"  # marks that output's metadata
RUN_ME = "Run this cell in Jupyter to use the controls."

# A saved notebook keeps a reference to a widget that dies with the kernel, and JupyterLab shows
# an error in its place. These rules show the widget while it lives, and the stand-in otherwise.
STYLE = """
body:has({alive}) {stand_in} {{ display: none; }}
body:not(:has({alive})) .jp-OutputArea-child:has({stand_in}) + * {{ display: none; }}
{stand_in} p {{ display: block !important; }}
"""


class Explorer(widgets.VBox):
    """Widgets, displayed with a stand-in for readers without a kernel: a picture and a caption."""

    def __init__(
        self, children: Sequence[widgets.Widget], caption: str = RUN_ME, still: bytes = b""
    ) -> None:
        super().__init__(children)
        self._caption, self._still = caption, still
        self.add_class(f"lscbm-{self.model_id}")

    def __repr__(self) -> str:
        return self._caption

    def _ipython_display_(self) -> None:
        name = f"lscbm-{self.model_id}"
        alive = f".{name}:not(.jupyter-widgets-disconnected)"
        html = f"<style>{STYLE.format(alive=alive, stand_in=f'.{name}-still')}</style>"
        stand_in = {}
        if self._still:
            stand_in["image/png"] = picture = b64encode(self._still).decode()
            html += f'<img alt="The explorer\'s picture" src="data:image/png;base64,{picture}">'
        # Where styles are stripped, so is the widget, whose plain form is this same caption.
        html += f'<p style="display: none"><i>{escape(self._caption)}</i></p>'
        stand_in["text/html"] = f'<div class="lscbm-still {name}-still">{html}</div>'
        display(stand_in, raw=True, metadata={STAND_IN: True})
        # Written out, because ipywidgets 7, which Colab needs, has no method that gives it.
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        display({WIDGET_VIEW: view, "text/plain": self._caption}, raw=True)


def explore(draw: Callable[..., Figure], **controls: Any) -> Explorer:
    """Show ``draw(**values)`` below the controls, and redraw when one of them changes.

    The first drawing is made here, so a broken `draw` fails the cell instead of hiding its error
    inside the widget.
    """
    picture = widgets.Image(format="png", layout={"max_width": "100%", "align_self": "flex-start"})
    status = widgets.HTML()
    # A slider's own readout runs ahead of the picture. These change only when the picture does.
    readouts = {
        name: widgets.Label(layout={"min_width": "4em"}).add_class("lscbm-readout")
        for name, control in controls.items()
        if hasattr(control, "readout")
    }

    def render() -> None:
        try:
            picture.value = frame(draw, controls)
        finally:
            for name, readout in readouts.items():
                readout.value = reading(controls[name])

    def redraw(change: Any) -> None:
        if not hasattr(change.owner, "readout"):  # a menu shows its new value at once
            picture.layout.visibility = "hidden"
        try:
            render()
        except Exception as error:  # a callback's exception would reach only the log
            picture.layout.visibility = "hidden"
            status.value = f"<b class='lscbm-error'>No picture: {escape(str(error))}</b>"
        else:
            picture.layout.visibility = "visible"
            status.value = ""

    render()
    row = []
    for name, control in controls.items():
        control.description = control.description or name
        control.style.description_width = "initial"
        control.observe(redraw, names="value")
        if name in readouts:
            control.readout = False
        row.append(widgets.HBox([control, readouts[name]]) if name in readouts else control)
    settings = ", ".join(f"{each.description} = {reading(each)}" for each in controls.values())
    parts = [widgets.HBox(row, layout={"flex_flow": "row wrap"}), status, picture]
    explorer = Explorer(parts, f"Shown for {settings}. {RUN_ME}", bytes(picture.value))
    explorer.add_class("lscbm-explorer")
    return explorer


def frame(draw: Callable[..., Figure], controls: Mapping[str, Any]) -> bytes:
    """The PNG picture for the controls' present values, in a notebook and on the web site alike."""
    figure = draw(**{name: _value(control) for name, control in controls.items()})
    plt.close(figure)  # or pyplot would keep a figure that it made, and show it a second time
    return png(figure)


def live(widget: widgets.Widget, caption: str) -> Explorer:
    """Any other widget, of which a saved and reopened lesson shows `caption` and not an error."""
    return Explorer([widget], caption)


def slider(
    label: str, low: float, high: float, step: float, value: float, live: bool = True
) -> Any:
    """A slider, of whole numbers if `step` is one. It reports while dragged, if `live`."""
    kind = widgets.IntSlider if isinstance(step, int) else widgets.FloatSlider
    return kind(value, min=low, max=high, step=step, description=label, continuous_update=live)


def _value(control: Any) -> Any:
    """Browsers add up steps in floating point, and 0.7000000000000001 is another threshold."""
    return round(control.value, 12) if isinstance(control, widgets.FloatSlider) else control.value


def reading(control: Any) -> str:
    """A control's present value as the reader sees it."""
    return str(getattr(control, "label", None) or _value(control))
