"""Putting the treebank's tags on Universal NER's words. Both hold GSD's sentences, in other releases."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from segmenter.files.corpora.sentence import Sentence
from segmenter.files.reading import Reader

_NOT_HAN = re.compile("[^\u3400-\u9fff]")
_KEY = 5  # characters at either end by which a sentence is found; some are not converted alike


class Token(NamedTuple):
    text: str
    tag: str  # the treebank's own: NN, VV, SFN and so on
    name: int = 0  # which of its sentence's names it lies in, counted from 1
    name_type: str = ""


def _han(text: str) -> str:
    return _NOT_HAN.sub("", text)


def _keys(han: str) -> tuple[tuple[int, str], ...]:
    middle = len(han) // 2
    return tuple((len(han), part) for part in (han[:_KEY], han[-_KEY:], han[middle : middle + _KEY]))


def _tagged_words(treebank: Path, simplified: dict[int, str]) -> Iterator[list[tuple[str, str]]]:
    """Only their Han characters, since the releases differ in punctuation."""
    words: list[tuple[str, str]] = []
    for fields in (line.split("\t") for line in [*Reader(treebank).lines(), ""]):
        if fields[0].isdigit() and (han := _han(fields[1])):
            words.append((han.translate(simplified), fields[4]))
        elif not fields[0].strip() and words:
            yield words
            words = []


def _tag_by_shape(word: str) -> str:
    return "FW" if any(map(str.isalpha, word)) else "CD" if any(map(str.isdigit, word)) else "PU"


def aligned(named: list[Sentence], treebank: Path, simplified: dict[str, str]) -> list[list[Token]]:
    """A word that the treebank cuts otherwise gets its usual tag, or else that of its last character."""
    table = {ord(old): new for old, new in simplified.items()}
    sentences, usual = list(_tagged_words(treebank, table)), defaultdict[str, Counter[str]](Counter)
    by_key = {key: words for words in sentences for key in _keys("".join(word for word, _ in words))}
    for word, tag in (pair for words in sentences for pair in words):
        usual[word][tag] += 1

    def tokens(sentence: Sentence) -> Iterator[Token]:
        parts = [_han(word).translate(table) for word in sentence.words]
        theirs = next(filter(None, map(by_key.get, _keys("".join(parts)))), [])
        by_last = [
            (len(word), tag, at == len(word)) for word, tag in theirs for at in range(1, len(word) + 1)
        ]
        chunks = enumerate(sentence.chunks or (), 1)
        names = {at: (number, kind) for number, (first, end, kind) in chunks for at in range(first, end)}
        for at, (word, han, end) in enumerate(
            zip(sentence.words, parts, accumulate(map(len, parts)), strict=True)
        ):
            size, tag, ends_there = by_last[end - 1] if han and theirs else (0, "NN", False)
            if not han:
                tag = _tag_by_shape(word)
            elif not (ends_there and size == len(han)) and han in usual:
                tag = usual[han].most_common(1)[0][0]
            yield Token(word, tag, *names.get(at, (0, "")))

    return [list(tokens(sentence)) for sentence in named]
