"""Words of a letter or two and Han characters, such as T恤 and A股, which corpora write either way."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from segmenter.files.corpora.sentence import Sentence

_LETTER = re.compile("[A-Za-zＡ-Ｚａ-ｚ]")
_LETTERS = re.compile(f"{_LETTER.pattern}{{1,2}}")
_LETTER_WORD = re.compile(f"{_LETTERS.pattern}[\u4e00-\u9fff]+")


def _shape(word: str) -> str:
    return _LETTER.sub("a", word)


def _joined(sentence: Sentence, listed: set[str]) -> Sentence:
    words, unlabelled = list(sentence.words), set(sentence.unlabelled)
    for at in reversed(range(len(words) - 1)):
        if _LETTERS.fullmatch(words[at]) and _shape(words[at] + words[at + 1]) in listed:
            words[at : at + 2] = [words[at] + words[at + 1]]
            unlabelled = {index - (index > at) for index in unlabelled - {at, at + 1}}
    if len(words) == len(sentence.words):
        return sentence
    return replace(sentence, words=words, tags=None, chunks=None, unlabelled=frozenset(unlabelled))


def with_letter_words(sentences: Sequence[Sentence], listed: Iterable[str]) -> list[Sentence]:
    """Joins the `listed` ones everywhere, with any letter, since a model sees all letters as one."""
    keys = set(map(_shape, filter(_LETTER_WORD.fullmatch, listed)))
    return [_joined(sentence, keys) for sentence in sentences]
