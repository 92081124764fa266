"""Words that a caller gives as files or as strings."""

import os
from collections.abc import Iterable, Iterator

from segmenter.decoding.dictionary import Dictionary
from segmenter.storage import StrPath
from segmenter.text.folding import matching_key
from segmenter.text.reading import Reader

# A path, or any number of paths and words. Among those, a string is a word unless it names a file.
Words = StrPath | Iterable[StrPath] | None


def _items(words: Words) -> Iterator[tuple[str, bool]]:
    """Each item, and whether it is a file."""
    if isinstance(words, str | os.PathLike):
        yield os.fspath(words), True
        return
    for item in words or ():
        yield os.fspath(item), not isinstance(item, str) or (not item.isalnum() and os.path.isfile(item))


def add_entries(dictionary: Dictionary, words: Words, action: int) -> None:
    for item, is_file in _items(words):
        if is_file:
            dictionary.read(item, action)
        else:
            dictionary.add(item, action)


def stopword_keys(words: Words) -> frozenset[str]:
    lines = [
        line.strip()
        for item, is_file in _items(words)
        for line in (Reader(item).lines() if is_file else [item])
    ]
    return frozenset(matching_key("\n".join(lines)).split("\n")) - {""} if lines else frozenset()
