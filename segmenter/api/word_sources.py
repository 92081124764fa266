"""Words that a caller gives as files or as strings."""

import os
import zlib
from collections.abc import Iterable
from typing import NamedTuple

from segmenter.base.errors import ModelError
from segmenter.base.storage import StrPath, package_text
from segmenter.cutting.stages.dropping import DEFAULT_STOPWORDS_FILE
from segmenter.files.dictionaries.entries import Dictionary
from segmenter.model.model import Model
from segmenter.text.folding import matching_keys

# A path, or any number of paths and words. Among those, a string is a word unless it names a file.
Words = StrPath | Iterable[StrPath] | None
DEFAULT_STOPWORDS = "default"


class Source(NamedTuple):
    text: str
    is_file: bool


def sources_of(words: Words) -> list[Source]:
    if isinstance(words, str | os.PathLike):
        return [Source(os.fspath(words), True)]
    return [
        Source(os.fspath(item), not isinstance(item, str) or (not item.isalnum() and os.path.isfile(item)))
        for item in words or ()
    ]


def add_entries(dictionary: Dictionary, sources: list[Source], action: int) -> None:
    for text, is_file in sources:
        if is_file:
            from segmenter.files.dictionaries.reading import read_dictionary

            dictionary.extend(read_dictionary(text, action))
        else:
            dictionary.add(text, action)


def _stopwords_in(source: Source) -> Iterable[str]:
    # In a list of words it is a word, and a file of that name wins, as in release 1.
    if source.is_file and source.text == DEFAULT_STOPWORDS and not os.path.isfile(source.text):
        return package_text(DEFAULT_STOPWORDS_FILE).split()
    from segmenter.files.reading import Reader

    return Reader(source.text).lines() if source.is_file else [source.text]


def stopword_keys(sources: list[Source]) -> frozenset[str]:
    lines = [line.strip() for source in sources for line in _stopwords_in(source)]
    return frozenset(matching_keys(lines)) - {""}


def after_guesses(guesses: Dictionary, given: Dictionary) -> Dictionary:
    """The user's words come last, and so win."""
    guesses.guessed = len(guesses) + given.guessed
    guesses.extend(given)
    return guesses


def own_words_of(model: Model) -> Dictionary:
    try:
        return Dictionary.unpacked(model.own_words)
    except (zlib.error, ValueError, TypeError):
        raise ModelError(f"{model.path}: its own words are damaged. Run `segmenter adapt` again.") from None
