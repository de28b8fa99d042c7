"""From paths to streams of bytes: folders, zips, compression and the limits on size."""

import bz2
import glob
import gzip
import io
import lzma
import os
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any

from ...errors import InputError
from ..state import Reading

MAX_BYTES = 4_000_000_000  # all files together, unpacked
MAX_FILES = 100_000
MAX_CELLS = 100_000_000  # days times stocks: 800 MB

TABLE_NAME = re.compile(
    r"\.(csv|tsv|tab|txt|dat|xls[xmb]?|ods|parquet|pq)(\.gz|\.bz2|\.xz)?$", re.I
)
HIDDEN = re.compile(r"(^|/)(\.|~\$|__MACOSX)")  # ~$ is Excel's lock file
UNPACKERS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, NotImplementedError)


@dataclass
class Source:
    """One file, on disk or in a zip."""

    name: str  # as messages give it
    path: Path  # the file on disk that holds it
    size: int
    open_raw: Callable[[], IO[bytes]]
    listed: bool  # found in a folder or zip, not named by the user
    is_alone: bool = False  # the only file of the reading
    progress: Callable[[int], Any] = int  # told how many of the `size` bytes are done

    @contextmanager
    def open(self) -> Iterator[tuple[IO[bytes], IO[bytes]]]:
        """The unpacked stream, and the stored one whose position shows the progress."""
        try:
            with self.open_raw() as raw:
                magic = raw.read(5)
                raw.seek(0)
                unpack = next((f for key, f in UNPACKERS.items() if magic.startswith(key)), None)
                yield (unpack(raw) if unpack else raw), raw
        except DAMAGE as cause:
            raise InputError(f"{self.name} cannot be read or is damaged: {cause}") from None


def gather(source: Any, reading: Reading, archives: ExitStack) -> list[Source]:
    """The files behind one or more paths. Zips stay open until `archives` closes."""
    paths = (
        list(source) if isinstance(source, Iterable) and not isinstance(source, str) else [source]
    )
    if not paths or hasattr(source, "columns") or not all(map(_is_path, paths)):
        raise InputError("give the path of a file, a folder or a zip, or a list of such paths")
    found: list[Source] = []
    total = 0
    for path in dict.fromkeys(match for given in paths for match in _matches(given)):
        for file in _files(path, archives):
            is_table = TABLE_NAME.search(file.name) or file.name.lower().endswith(".zip")
            if file.listed and not is_table:
                reading.note("Skipped, as not named like a table", [file.name])
                continue
            found.append(file)
            total += _unpacked_size(file)
            check_size(str(path), total, MAX_BYTES, "bytes when unpacked")
            check_size(str(path), len(found), MAX_FILES, "files")
    for file in found:
        file.is_alone = len(found) == 1
    return found


def check_size(name: str, size: int, limit: int, unit: str) -> None:
    """Refuse input past a limit."""
    if size > limit:
        raise InputError(
            f"{name} is too large: at least {size:,} {unit}, and the limit is {limit:,};"
            " read a part of it at a time"
        )


def _is_path(path: Any) -> bool:
    return isinstance(path, str | os.PathLike) and path != ""


def _matches(pattern: str | Path) -> list[Path]:
    """The path itself, or what it matches: Windows shells leave *.csv to the program."""
    path = Path(pattern).expanduser()
    matches = [path] if os.path.exists(path) else sorted(map(Path, glob.glob(str(path))))
    if not matches:
        raise InputError(f"there is no file or folder {pattern}")
    return matches


def _files(path: Path, archives: ExitStack, name: str = "") -> Iterator[Source]:
    if path.is_dir():
        for entry in sorted(path.iterdir()):
            if not HIDDEN.search(entry.name):
                yield from _files(entry, archives, f"{name}/{entry.name}".lstrip("/"))
    elif not path.is_file():
        raise InputError(f"{path} is not a regular file")
    elif path.suffix.lower() != ".zip" or (name and _is_failed_zip(path)):
        size = path.stat().st_size
        yield Source(name or path.name, path, size, lambda: path.open("rb"), listed=bool(name))
    else:
        try:
            # Small zips are held in memory: a folder may have more than can be open at once.
            is_small = path.stat().st_size < 2**20
            stream = io.BytesIO(path.read_bytes()) if is_small else path
            archive = archives.enter_context(zipfile.ZipFile(stream))
        except DAMAGE as cause:
            raise InputError(f"{path} is not a zip, or is damaged: {cause}") from None
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            own = _member_name(member)
            inner = f"{name or path.name}/{own}"
            if member.flag_bits & 1 or inner.lower().endswith(".zip"):
                raise InputError(f"{inner} has a password or is a zip in a zip; unpack it first")
            if not own.endswith("/") and not HIDDEN.search(own.removeprefix("./")):
                yield Source(inner, path, member.file_size, partial(archive.open, member), True)


def _is_failed_zip(path: Path) -> bool:
    """Whether a download left nothing, or an error page, under the name of a zip."""
    with suppress(OSError), path.open("rb") as stream:
        return stream.read(64).lstrip()[:1] in (b"", b"<", b"{")
    return False


def _member_name(member: zipfile.ZipInfo) -> str:
    """A zipped file's name. Windows and macOS use their own encodings without saying so."""
    name = member.filename
    for encoding in () if member.flag_bits & 0x800 else ("utf-8", "gb2312"):
        with suppress(UnicodeError):
            name = name.encode("cp437").decode(encoding)
            break
    return unicodedata.normalize("NFC", name).replace("\\", "/")


def _unpacked_size(file: Source) -> int:
    """The size that the file declares. Text is counted again while it is read."""
    if not file.name.lower().endswith(".gz") or file.size < 18:
        return file.size
    with file.open() as (stream, raw):
        raw.seek(-4, os.SEEK_END)
        declared = int.from_bytes(raw.read(4), "little")
        # Gzip packs at most 1,032 to 1: a larger figure is the end of a file that was cut off.
        return declared if stream is not raw and declared <= 1032 * file.size else file.size
