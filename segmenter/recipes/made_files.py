"""Corpora that a recipe makes from others, as files in the cache."""

from collections.abc import Iterable
from pathlib import Path

from segmenter.base.cache import VARIABLE, place_for
from segmenter.base.errors import OutputError
from segmenter.base.writing import atomic_write


def as_file(name: str, lines: Iterable[str]) -> Path:
    if (path := place_for(f"splits/{name}.txt", 20)) is None:
        raise OutputError(f"{name}: there is no folder to put it in. Set {VARIABLE} to one.")
    with atomic_write(path) as file:
        file.write("".join(f"{line}\n" for line in lines).encode())
    return path
