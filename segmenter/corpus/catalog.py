"""The standard corpora, by name."""

import os
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from segmenter.errors import InputError
from segmenter.storage import StrPath, bundled_folder, user_folder

SUITE = "suite"


def data_folder() -> Path:
    return Path(os.environ.get("SEGMENTER_DATA") or user_folder() / "corpora")


@dataclass(frozen=True)
class Split:
    path: str
    source: str
    blob: str
    older: str = ""
    on_request: bool = False

    def on_disk(self) -> Path | None:
        paths = [data_folder() / path for path in (self.path, self.older) if path]
        return next((path for path in paths if path.is_file()), None)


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


def expand_suite(names: Iterable[StrPath]) -> list[StrPath]:
    suite = [] if os.path.isfile(SUITE) else _toml()[SUITE]
    return [each for name in names for each in (suite if name == SUITE and suite else [name])]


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
    wanted = f"{corpus.name}:{split}" if corpus.splits[split].on_request else corpus.name
    raise InputError(f"{name}: {missing} is not on disk. Run `segmenter corpora fetch {wanted}`.")
