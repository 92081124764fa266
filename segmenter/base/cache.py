"""Where models' tables are kept. The cache may be read-only; what it lacks then lasts one run."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from segmenter.base.storage import bundled_folder

VARIABLE = "SEGMENTER_CACHE"


def cache_folder() -> Path | None:
    if chosen := os.environ.get(VARIABLE):
        return Path(chosen).absolute()
    import platformdirs

    with suppress(OSError, RuntimeError, KeyError):
        return platformdirs.user_cache_path("segmenter", appauthor=False)
    return None


def places(name: str) -> Iterator[Path]:
    """Where `folder/file` may be: among what was built with the package, or in the cache."""
    yield bundled_folder("compiled") / Path(name).name
    if root := cache_folder():
        yield root / name


def is_writable(root: Path) -> bool:
    try:
        root.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(root, os.W_OK)


def place_for(name: str, files_kept: int) -> Path | None:
    """Where to write `folder/file`. The oldest files of that folder make room."""
    root = cache_folder()
    if root is None or not is_writable((root / name).parent):
        return None
    with suppress(OSError):
        files = [file for file in (root / name).parent.iterdir() if file.is_file()]
        for old in sorted(files, key=lambda file: -file.stat().st_mtime)[files_kept:]:
            old.unlink()
    return root / name
