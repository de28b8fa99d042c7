"""The one writer: it resolves a path, decides what may be replaced there, and replaces it.

Nothing is replaced unless the caller can recognise it, and a failure leaves nothing half-written.
Whether a name is taken is always asked of the file system, which may ignore letter case.
"""

import os
import shutil
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

from ..errors import InputError


class Replaceable(NamedTuple):
    """Which existing files a command may write over."""

    description: str  # completes "... exists and is not"
    recognise: Callable[[Path], bool]
    names: Collection[str] = ()  # checked before the work starts, as well as after it


NOTHING = Replaceable("to be replaced", lambda path: False)
ANY_FILE = Replaceable("a file", lambda path: True)  # for the project's own files, kept in git


def marked(
    description: str, marks: Mapping[str, str | tuple[str, ...]], *, within: int | None = None
) -> Replaceable:
    """Recognise each named file by its mark, or one of several, in its first `within` letters."""

    def recognise(path: Path) -> bool:
        wanted = marks.get(path.name, ())
        with path.open(encoding="utf-8", errors="replace") as file:
            text = file.read(within)
        return any(mark in text for mark in ([wanted] if isinstance(wanted, str) else wanted))

    return Replaceable(description, recognise, tuple(marks))


def resolve(path: str | Path) -> Path:
    """The absolute path that the user means, without links or the `~` that Windows passes on."""
    return Path(os.path.realpath(os.path.expanduser(path)))


def resolve_folder(path: str | Path) -> Path:
    """Resolve the name of an output folder, which need not exist yet."""
    folder = resolve(path)
    nearest = next((place for place in (folder, *folder.parents) if is_taken(place)), None)
    if nearest is not None and not nearest.is_dir():
        raise InputError(f"{nearest} is a file; the output needs a folder")
    return folder


def resolve_file(path: str | Path) -> Path:
    """Resolve the folder of an output file. The file keeps its name, even if it is a link."""
    path = Path(os.path.expanduser(path))
    return resolve_folder(path.absolute().parent) / path.name


def is_taken(path: Path) -> bool:
    """Whether anything has this name, even a link whose target is missing."""
    return os.path.lexists(path)


def check_replaceable(folder: str | Path, replace: Replaceable) -> None:
    """Refuse now what `staged` would refuse later."""
    for name in replace.names:
        _check(resolve_folder(folder) / name, replace)


@contextmanager
def staged(folder: str | Path, replace: Replaceable = NOTHING) -> Iterator[Path]:
    """Give a scratch folder whose files, at any depth, move into `folder` if the block succeeds.

    Either all of them move or none does. Other files in `folder` stay.
    """
    folder = resolve_folder(folder)
    check_replaceable(folder, replace)
    with _scratch_in(folder) as scratch:
        scratch.mkdir()  # not mkdtemp: on Windows its files would stay private after the move
        yield scratch
        files = sorted(path for path in scratch.rglob("*") if path.is_file())
        move({file: folder / file.relative_to(scratch) for file in files}, replace)


def write_file(path: str | Path, content: str | bytes, replace: Replaceable = NOTHING) -> None:
    """Write one file, whole or not at all. Text is written as UTF-8, with its own line ends."""
    path = resolve_file(path)
    with _scratch_in(path.parent) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)
        move({scratch: path}, replace)


def move(places: Mapping[Path, Path], replace: Replaceable = NOTHING) -> None:
    """Move finished files to their resolved places: all of them or, after any failure, none."""
    for file, place in places.items():
        resolve_folder(place.parent)
        _check(place, replace)
        with file.open("r+b") as stream:  # or a power cut could leave the new name without data
            os.fsync(stream.fileno())
    with ExitStack() as scratches, ExitStack() as undo:
        for file, place in places.items():
            target = resolve(place)  # a link stays, and the file that it leads to is replaced
            earlier = scratches.enter_context(_scratch_in(target.parent))
            if target.exists():
                with suppress(OSError):  # some shared drives have no permissions
                    shutil.copymode(target, file)
                _keep_copy(target, earlier)
            if target != place:  # the link may lead to another disk, where a move is not one step
                beside = scratches.enter_context(_scratch_in(target.parent))
                shutil.move(file, beside)
                file = beside
            undo.callback(_take_back, file, target, earlier)
            os.replace(file, target)
        undo.pop_all()


def _keep_copy(file: Path, copy: Path) -> None:
    try:
        os.link(file, copy)
    except OSError:  # memory sticks and some shared drives have no hard links
        shutil.copy2(file, copy)


def _take_back(file: Path, target: Path, earlier: Path) -> None:
    """Undo the move of `file` to `target`, if it was made."""
    if file.exists():
        return
    if not earlier.exists():
        os.replace(target, file)
        return
    try:
        os.replace(earlier, target)
    except OSError as error:  # the copy must outlive the scratch name, which is about to be deleted
        kept = earlier.rename(target.with_name(f"earlier-{uuid4().hex[:8]}-{target.name}"))
        raise OSError(f"{target} could not be put back ({error}); it is now {kept}") from error


def _check(path: Path, replace: Replaceable) -> None:
    if not is_taken(path):
        return
    if not (path.is_file() and replace.recognise(path)):
        raise InputError(
            f"{path} exists and is not {replace.description}; move it, or choose another place"
        )
    try:
        path.open("r+b").close()
    except PermissionError:
        raise InputError(f"{path} is read-only, or open in a program such as Excel") from None


@contextmanager
def _scratch_in(folder: Path) -> Iterator[Path]:
    """An unused hidden name in `folder`. Folders made for it go again if they stay empty."""
    made = [place for place in (folder, *folder.parents) if not place.exists()]
    scratch = folder / f".unfinished-{uuid4().hex[:8]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        with suppress(OSError):
            scratch.unlink()
        for place in made:
            with suppress(OSError):
                place.rmdir()


def notebooks_folder() -> Path:
    """Where the notebooks are: inside an installed package, or beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    inside = package / "notebooks"
    return inside if inside.is_dir() else package.parent / "notebooks"
