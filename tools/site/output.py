"""The output folder. A list of checksums tells an earlier site's files from anyone else's."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path

from lscbm._support.files import Replaceable, resolve_folder, staged

# Its name sorts before the pages, so it moves first. It lists their old checksums beside the new
# ones, and so the next build can finish a move that was interrupted.
LIST = ".lscbm-site.json"
FORMAT = "lscbm-site 1"


@contextmanager
def site_folder(out: str | Path) -> Iterator[Path]:
    """A scratch folder whose files take the place of an earlier site's, if the block succeeds."""
    folder = resolve_folder(out)
    listed = _read_list(folder / LIST) or {}
    known = {digest for digests in listed.values() for digest in digests}

    def recognise(path: Path) -> bool:
        return _read_list(path) is not None if path.name == LIST else _digest(path) in known

    earlier = _unchanged(folder, listed)
    replace = Replaceable("an earlier site's, unchanged", recognise, (LIST, "index.html"))
    with staged(folder, replace) as scratch:
        yield scratch
        files = (path for path in scratch.rglob("*") if path.is_file())
        new = {path.relative_to(scratch).as_posix(): _digest(path) for path in files}
        both = {
            name: sorted({each[name] for each in (earlier, new) if name in each})
            for name in sorted(earlier.keys() | new.keys())
        }
        (scratch / LIST).write_text(json.dumps({"format": FORMAT, "files": both}), "utf-8")

    kept = {name.casefold() for name in new}  # the file system may ignore letter case
    dropped = {name: listed[name] for name in earlier if name.casefold() not in kept}
    for name in _unchanged(folder, dropped):
        (folder / name).unlink()
        with suppress(OSError):  # the folder goes with its last file
            (folder / name).parent.rmdir()


def _unchanged(folder: Path, listed: dict[str, list[str]]) -> dict[str, str]:
    """The checksums of the listed files that are still inside `folder`, as they were written."""
    paths = {name: folder / name for name in listed}
    inside = {
        name: _digest(path)
        for name, path in paths.items()
        if path.is_file() and path.resolve().is_relative_to(folder)
    }
    return {name: digest for name, digest in inside.items() if digest in listed[name]}


def _read_list(path: Path) -> dict[str, list[str]] | None:
    try:
        content = json.loads(path.read_bytes())
        if content["format"] == FORMAT:
            return {name: list(digests) for name, digests in content["files"].items()}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        pass
    return None


def _digest(path: Path) -> str:
    return sha256(path.read_bytes()).hexdigest()
