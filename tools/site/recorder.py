"""What runs inside a lesson's kernel: an `explore` that draws every frame and shows none."""

import sys
from collections.abc import Callable
from hashlib import sha256
from io import BytesIO
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from IPython.display import display
from matplotlib.figure import Figure
from PIL import Image

import lscbm.course
from lscbm.course.explorers import frame, reading

RECORD = "application/vnd.lscbm.frames+json"  # the type of the output that reports the frames
MOST_FRAMES = 150  # of one explorer, which bounds the build's time and the site's size
PACKAGE = Path(lscbm.__file__).parent


def record_into(folder: str) -> None:
    """Replace `explore`. Each call then also reports the package's files that were used so far."""
    opened: set[str] = set()
    sys.addaudithook(lambda event, about: opened.add(str(about[0])) if event == "open" else None)

    def explore(draw: Callable[..., Figure], **controls: Any) -> None:
        explorer = draw_frames(draw, controls, Path(folder))
        modules = (vars(module).get("__file__") for module in _package_modules())
        paths = map(Path, filter(None, {*opened, *modules}))
        used = [path.relative_to(PACKAGE) for path in paths if path.is_relative_to(PACKAGE)]
        files = [path.as_posix() for path in used if "__pycache__" not in path.parts]
        display({RECORD: {"explorer": explorer, "files": files}}, raw=True)

    lscbm.course.explore = lscbm.course.explorers.explore = explore  # type: ignore[assignment]


def _package_modules() -> list[Any]:
    return [module for name, module in list(sys.modules.items()) if name.split(".")[0] == "lscbm"]


def draw_frames(
    draw: Callable[..., Figure], controls: dict[str, Any], folder: Path
) -> dict[str, Any]:
    """Write a picture for each setting. In `frames` the last control changes fastest."""
    first = {name: _position(control) for name, control in controls.items()}
    grid = {name: range(_count(control)) for name, control in controls.items()}
    while prod(map(len, grid.values())) > MOST_FRAMES:
        name = max(grid, key=lambda name: len(grid[name]))
        grid[name] = grid[name][grid[name].index(first[name]) % 2 :: 2]  # the first value stays

    frames = []
    for positions in product(*grid.values()):
        for control, position in zip(controls.values(), positions, strict=True):
            _move(control, position)
        picture = Image.open(BytesIO(frame(draw, controls))).convert("RGB")
        frames.append(f"{sha256(picture.tobytes()).hexdigest()[:16]}.webp")
        picture.save(folder / frames[-1], lossless=True, method=2)  # a third of the size of a PNG

    described = []
    for name, control in controls.items():
        described.append(
            {
                "label": control.description or name,
                "kind": _kind(control),
                "values": [reading(_move(control, position)) for position in grid[name]],
                "first": grid[name].index(first[name]),
            }
        )
        _move(control, first[name])  # a later explorer may use the same control
    return {"controls": described, "frames": frames, "size": picture.size}


def _kind(control: Any) -> str:
    if isinstance(control, widgets.IntSlider | widgets.FloatSlider | widgets.SelectionSlider):
        return "slider"
    if isinstance(control, widgets.Checkbox | widgets.ToggleButton):
        return "checkbox"
    if isinstance(getattr(control, "index", None), int):
        return "menu"
    raise TypeError(f"the site cannot show a {type(control).__name__}; use a slider or a menu")


def _count(control: Any) -> int:
    if _kind(control) == "checkbox":
        return 2
    if hasattr(control, "options"):
        return len(control.options)
    return int((control.max - control.min) / control.step + 1e-9) + 1


def _position(control: Any) -> int:
    """The place of a control's present value among all its values."""
    if _kind(control) == "checkbox":
        return int(control.value)
    if hasattr(control, "options"):
        return control.index
    return min(round((control.value - control.min) / control.step), _count(control) - 1)


def _move(control: Any, position: int) -> Any:
    if _kind(control) == "checkbox":
        control.value = bool(position)
    elif hasattr(control, "options"):
        control.index = position
    else:
        control.value = round(control.min + position * control.step, 12) + 0  # never -0.0
    return control
