"""Where files live, and writing them without ever leaving half of one."""

import hashlib
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from segmenter.errors import OutputError

StrPath = str | os.PathLike[str]
Paths = StrPath | Iterable[StrPath] | None
PACKAGE = Path(__file__).parent


def bundled_folder(name: str) -> Path:
    """`models` or `corpora`: beside the package in a checkout, inside it when installed."""
    in_checkout = (PACKAGE.parent / "pyproject.toml").is_file() and not (PACKAGE / "bundled").is_dir()
    return PACKAGE.parent / name if in_checkout else PACKAGE / "bundled" / name


def user_folder() -> Path:
    import platformdirs

    return platformdirs.user_data_path("segmenter", appauthor=False)


def cache_folder(name: str) -> Path | None:
    """A writable folder in the user's cache, or None where there can be none."""
    import platformdirs

    try:
        root = os.environ.get("SEGMENTER_CACHE") or platformdirs.user_cache_dir("segmenter", appauthor=False)
        folder = Path(root, name)
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return folder if os.access(folder, os.W_OK) else None


def as_paths(given: Paths) -> list[StrPath]:
    return [] if given is None else [given] if isinstance(given, str | os.PathLike) else list(given)


def refuse_overwriting(output: StrPath | int, inputs: Iterable[StrPath | int]) -> None:
    """Either side may be a file descriptor."""
    for source in inputs:
        with suppress(OSError):
            written = os.stat(output)
            if stat.S_ISREG(written.st_mode) and os.path.samestat(written, os.stat(source)):
                name = source if isinstance(output, int) else output
                raise OutputError(f"{name}: is both an input and the output. Write to another file.")


def file_checksum(path: StrPath) -> str:
    """SHA-256; empty for a pipe, which cannot be read twice."""
    if not os.path.isfile(path):
        return ""
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def check_writable(path: StrPath) -> None:
    """Fail before a long job rather than after it."""
    target = Path(path)
    if target.is_dir():
        raise OutputError(f"{path}: is a folder. Name a file to write.")
    if not target.parent.is_dir():
        raise OutputError(f"{path}: the folder {target.parent} does not exist. Create it first.")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise OutputError(f"{path}: no permission to write. Choose another place.")


@contextmanager
def atomic_write(path: StrPath) -> Iterator[BinaryIO]:
    """Open a draft that replaces `path` only if the block ends without an exception."""
    check_writable(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:60]}.{os.urandom(4).hex()}.part")
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A device or a pipe must be written to, not replaced.
            with open(path, "wb") as stream:
                yield stream
            return
        with open(draft, "xb") as stream:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            yield stream
        draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()
