"""A teacher's labels without their text, so that a repository can keep them.

A sentence is known by 48 bits of its hash. Each of its gaps has two bits: surely joined, likely joined,
likely cut or surely cut. The open teacher's labels also have a tag and a name label for each character.
"""

import hashlib
import lzma
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from segmenter.base.errors import InputError
from segmenter.model.archive import read_archive, write_archive

TAGS = tuple("a ad an b c d e f h i j k l m n nr ns nt nx nz o p q r s t u v vd vn w y z".split())
NAME_LABELS = ("O", "B-nr", "I-nr", "B-ns", "I-ns", "B-nt", "I-nt")
UNSURE = 255  # for either
_KEY_BYTES = 6
_LEVEL_BOUNDS = (26, 128, 230)  # in 255ths; the outer two are where `Distilling.sure` puts them
_LEVELS = np.array([0, 64, 191, 255], np.uint8)
_SHIFTS = np.array([0, 2, 4, 6], np.uint8)


class Labels(NamedTuple):
    """A byte for each character of a sentence but its whitespace."""

    cuts: bytes  # the chance of a cut before it, in 255ths
    tags: bytes = b""  # of its word, as an index of TAGS
    names: bytes = b""  # likewise, of NAME_LABELS


@dataclass(frozen=True)
class KeptTeacher(os.PathLike[str]):
    """Stands for a teacher in a recipe. The network is wanted only if `labels` fall short."""

    labels: Path
    extended: Path | None = None  # where they then go, with the new ones
    trained: Callable[[], Path] | None = None  # without it, the kept labels must do

    def __fspath__(self) -> str:
        return str(self.labels)


def _key(sentence: str) -> bytes:
    return hashlib.blake2b(sentence.encode("utf-8", "surrogatepass"), digest_size=_KEY_BYTES).digest()


def write_labels(path: Path, labels: dict[str, Labels]) -> None:
    cuts, tags, names = map(b"".join, zip(*labels.values(), strict=True))
    levels = np.digitize(np.frombuffer(cuts, np.uint8), _LEVEL_BOUNDS).astype(np.uint8)
    fours = np.pad(levels, (0, -len(levels) % 4)).reshape(-1, 4)
    arrays = {
        "keys": np.frombuffer(b"".join(map(_key, labels)), np.uint8),
        "lengths": np.array([len(each.cuts) for each in labels.values()], np.uint8),
        "gaps": np.bitwise_or.reduce(fours << _SHIFTS, axis=1),
    }
    if tags:
        arrays["tags_and_names"] = np.frombuffer(lzma.compress(tags + names, preset=2), np.uint8)
    write_archive(path, {"labels": 1}, arrays)


def read_labels(path: Path, sentences: Iterable[str]) -> dict[str, Labels]:
    """Those of the `sentences` that the file has; none if there is no file."""
    if not path.exists():
        return {}
    try:
        arrays = read_archive(path).arrays
    except ValueError as error:
        raise InputError(f"{path}: these labels are damaged ({error}). Install segmenter again.") from None
    keys, chances = arrays["keys"].tobytes(), _LEVELS[arrays["gaps"][:, None] >> _SHIFTS & 3].tobytes()
    ends = arrays["lengths"].cumsum(dtype=np.int64).tolist()
    more = lzma.decompress(arrays["tags_and_names"].tobytes()) if "tags_and_names" in arrays else b""
    heads = chances, more[: len(more) // 2], more[len(more) // 2 :]
    by_key = {
        keys[row * _KEY_BYTES : (row + 1) * _KEY_BYTES]: Labels(*(each[start:end] for each in heads))
        for row, (start, end) in enumerate(zip([0, *ends], ends, strict=False))
    }
    return {sentence: own for sentence in sentences if (own := by_key.get(_key(sentence))) is not None}
