"""Where the package's own files and the user's live."""

import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import IO

from segmenter.base.errors import InputError

StrPath = str | os.PathLike[str]
Paths = StrPath | Iterable[StrPath] | None
PACKAGE = Path(__file__).parent.parent
IS_CHECKOUT = (PACKAGE.parent / "pyproject.toml").is_file() and not (PACKAGE / "bundled").is_dir()
_SPOOLED_IN_MEMORY = 1 << 23


def package_text(name: str) -> str:
    """A file of the package, even from a zip archive."""
    if PACKAGE.is_dir():
        return (PACKAGE / name).read_bytes().decode()
    import pkgutil

    return (pkgutil.get_data("segmenter", name) or b"").decode()


def bundled_folder(name: str) -> Path:
    """`models`, `corpora` or `compiled`: beside the package in a checkout, inside it when installed."""
    if IS_CHECKOUT:
        return PACKAGE.parent / name
    return PACKAGE / "bundled" / name if PACKAGE.is_dir() else _unpacked(name)


@cache
def _unpacked(name: str) -> Path:
    """A zipped package's folder, in a temporary one, since models are mapped from real files."""
    import atexit
    from contextlib import ExitStack
    from importlib.resources import files
    from tempfile import TemporaryDirectory

    stack, owner = ExitStack(), os.getpid()
    folder = Path(stack.enter_context(TemporaryDirectory(prefix="segmenter-")))
    atexit.register(lambda: stack.close() if os.getpid() == owner else None)
    zipped = files("segmenter").joinpath("bundled", name)
    for member in zipped.iterdir() if zipped.is_dir() else ():
        (folder / member.name).write_bytes(member.read_bytes())
    return folder


def user_folder() -> Path:
    import platformdirs

    return platformdirs.user_data_path("segmenter", appauthor=False)


def as_paths(given: Paths) -> list[StrPath]:
    return [] if given is None else [given] if isinstance(given, str | os.PathLike) else list(given)


def file_checksum(path: StrPath) -> str:
    """SHA-256; empty for a pipe, which cannot be read twice."""
    import hashlib

    if not os.path.isfile(path):
        return ""
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def spooled(chunks: Iterable[bytes]) -> IO[bytes]:
    """A temporary file that holds `chunks`, for input that comes once and is needed twice."""
    import tempfile

    try:
        file = tempfile.SpooledTemporaryFile(_SPOOLED_IN_MEMORY)  # noqa: SIM115
        for chunk in chunks:
            file.write(chunk)
        file.seek(0)
    except OSError as error:
        raise InputError(
            f"no copy of the input can be kept to read twice: {error.strerror}. Set TMPDIR to another folder."
        ) from None
    return file
