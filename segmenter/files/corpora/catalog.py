"""The standard corpora, by name."""

import os
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from segmenter.base.cache import place_for
from segmenter.base.errors import InputError, OutputError
from segmenter.base.storage import StrPath, bundled_folder, user_folder
from segmenter.base.writing import atomic_write


def data_folder() -> Path:
    return Path(os.environ.get("SEGMENTER_DATA") or user_folder() / "corpora")


def _part_of(path: Path, split: "Split") -> Path:
    """Some lines of a file, as a file in the cache. It is written anew unless it is right."""
    (first, end), digits = split.lines or (0, 0), split.last_digits
    lines = enumerate(path.read_bytes().splitlines(keepends=True)[first : end or None], 1)
    content = b"".join(line for number, line in lines if not digits or str(number % 10) in digits)
    if (part := place_for(f"splits/{path.stem}[{digits or f'{first},{end}'}]{path.suffix}", 20)) is None:
        raise OutputError(f"{path}: there is no folder to put a part of it in. Set SEGMENTER_CACHE to one.")
    if not part.is_file() or part.read_bytes() != content:
        with atomic_write(part) as file:
            file.write(content)
    return part


@dataclass(frozen=True)
class Split:
    path: str
    source: str
    blob: str = ""  # none for a file that was converted
    conversion: str = ""  # how to make such a file from its source
    repository: str = ""  # where they are not the corpus's own
    commit: str = ""
    older: str = ""
    lines: tuple[int, int] | None = None  # a slice of the file's lines; an end of 0 is its end
    last_digits: str = ""  # or the lines whose numbers end in one of these
    on_request: bool = False

    def how_to_make(self, corpus: "Corpus") -> str:
        origin = f"{self.repository or corpus.repository} at {(self.commit or corpus.commit)[:12]}"
        return f"Make it from {self.source} of {origin}: {self.conversion}"

    def on_disk(self) -> Path | None:
        paths = [data_folder() / path for path in (self.path, self.older) if path]
        whole = next((path for path in paths if path.is_file()), None)
        return _part_of(whole, self) if whole and (self.lines or self.last_digits) else whole


@dataclass(frozen=True)
class Corpus:
    name: str
    title: str
    credit: str
    terms: str
    repository: str
    commit: str
    splits: dict[str, Split]


@cache
def _toml() -> dict[str, Any]:
    return tomllib.loads((bundled_folder("corpora") / "catalog.toml").read_text("utf-8"))


def catalog() -> dict[str, Corpus]:
    return {
        name: Corpus(name, **entry | {"splits": {split: Split(**f) for split, f in entry["splits"].items()}})
        for name, entry in _toml()["corpora"].items()
    }


def lookup(name: StrPath) -> tuple[Corpus, str] | None:
    """The corpus and split that `pku` or `gsd:dev` names."""
    corpus, _, split = str(name).partition(":")
    return (catalog()[corpus], split) if isinstance(name, str) and corpus in catalog() else None


def named(name: StrPath) -> tuple[Corpus, str] | None:
    """Like `lookup`, but a file of that name wins."""
    return None if os.path.isfile(name) else lookup(name)


def expand_groups(names: Iterable[StrPath]) -> list[StrPath]:
    """With each group, such as `suite`, replaced by its corpora. A file of that name wins."""
    groups = _toml()["groups"]
    return [
        each
        for name in names
        for each in (
            groups[name] if isinstance(name, str) and name in groups and not os.path.isfile(name) else [name]
        )
    ]


def locate(name: StrPath, *splits: str) -> Path:
    """A path as it is. For a corpus, the split in the name, or else the first of `splits` that it has."""
    if not (found := named(name)):
        return Path(name)
    corpus, chosen = found
    split = chosen or next((split for split in splits if split in corpus.splits), splits[0])
    if split not in corpus.splits:
        choices = ", ".join(f"{corpus.name}:{split}" for split in corpus.splits)
        raise InputError(f"{corpus.name}: has no {split} split. Name one of {choices}.")
    if path := corpus.splits[split].on_disk():
        return path
    missing = data_folder() / corpus.splits[split].path
    if not corpus.splits[split].blob:
        raise InputError(f"{name}: {missing} is not on disk. {corpus.splits[split].how_to_make(corpus)}")
    wanted = f"{corpus.name}:{split}" if corpus.splits[split].on_request else corpus.name
    raise InputError(f"{name}: {missing} is not on disk. Run `segmenter corpora fetch {wanted}`.")
