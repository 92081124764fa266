"""Writing files without ever leaving half of one, or replacing an input."""

import errno
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from segmenter.base.errors import OutputError
from segmenter.base.storage import StrPath

ON_WINDOWS = os.name == "nt"
# Formats that no command writes as such. The program that owns one would refuse text under that name.
_FOREIGN_SUFFIXES = (
    ".xls",
    ".xlsb",
    ".ods",
    ".et",
    ".doc",
    ".docx",
    ".pdf",
    ".parquet",
    ".zip",
    ".png",
    ".jpg",
)
_IN_USE = "is open in another program, such as Excel. Close it, and try again."
Place = StrPath | int | None  # a path or a file descriptor


def _identity(place: Place) -> tuple[int, int] | None:
    """The same for every link to a regular file."""
    try:
        status = None if place is None else os.stat(place)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if status and stat.S_ISREG(status.st_mode) else None


def names_folder(path: StrPath) -> bool:
    return os.fspath(path).endswith((os.sep, "/")) or os.path.isdir(path)


def _is_device(path: StrPath) -> bool:
    """Or a pipe. Windows has NUL and CON in every folder."""
    if ON_WINDOWS and os.path.abspath(path).startswith("\\\\.\\"):
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def _is_in_use(path: StrPath) -> bool:
    """On Windows, a program that has a file open keeps others from writing it."""
    try:
        if ON_WINDOWS and os.path.isfile(path) and os.access(path, os.W_OK):
            open(path, "r+b").close()
    except PermissionError:
        return True
    return False


def check_suffix(path: Place, *, is_table: bool) -> None:
    """Text must not be written under the name of another format."""
    suffix = "" if path is None or isinstance(path, int) else Path(path).suffix.lower()
    if suffix in _FOREIGN_SUFFIXES:
        choices = ".xlsx, .csv or .txt" if is_table else ".txt"
        raise OutputError(f"{path}: {suffix} files cannot be written. Name the output {choices}.")
    if suffix in (".xlsx", ".xlsm") and not is_table:
        cause = "this output is plain text, not a workbook"
        raise OutputError(f"{path}: {cause}. Name it .txt or, to add to a table, pass --column.")


def check_writable(path: StrPath) -> None:
    target = Path(path)
    if _is_device(path):
        return
    if names_folder(path):
        raise OutputError(f"{path}: is a folder. Name a file to write.")
    if not target.parent.is_dir():
        raise OutputError(f"{path}: the folder {target.parent} does not exist. Create it first.")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise OutputError(f"{path}: no permission to write. Choose another place.")
    if _is_in_use(path):
        raise OutputError(f"{path}: {_IN_USE}")


def refuse_overwriting(outputs: Iterable[Place], inputs: Iterable[Place]) -> None:
    """The one guard. Every job gives it all that it reads, before it writes anything."""
    read = {_identity(0 if source == "-" else source): source for source in inputs}
    for output in outputs:
        if (identity := _identity(output)) and identity in read:
            name = read[identity] if isinstance(output, int) else output
            raise OutputError(f"{name}: is both an input and the output. Write to another file.")


def check_output(path: StrPath, inputs: Iterable[Place]) -> None:
    """Fail before a long job rather than after it."""
    check_writable(path)
    refuse_overwriting([path], inputs)


@contextmanager
def _draft_of(target: Path) -> Iterator[BinaryIO]:
    draft = target.with_name(f".{target.name[:60]}.{os.urandom(4).hex()}.part")
    try:
        with open(draft, "xb") as stream:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            yield stream
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def atomic_write(path: StrPath) -> Iterator[BinaryIO]:
    """Open a draft that replaces `path` only if the block ends without an exception."""
    check_writable(path)
    try:
        # A device or a pipe must be written to, not replaced.
        with open(path, "wb") if _is_device(path) else _draft_of(Path(os.path.realpath(path))) as stream:
            yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        if ON_WINDOWS and isinstance(error, PermissionError) and os.path.isfile(path):
            raise OutputError(f"{path}: {_IN_USE}") from error
        remedy = " Free some space." * (error.errno in (errno.ENOSPC, errno.EFBIG))
        raise OutputError(f"{path}: cannot be written: {error.strerror}.{remedy}") from error
