"""jieba.finalseg's interface: the HMM alone."""

from collections.abc import Iterator
from functools import cache

from segmenter import Segmenter
from segmenter.compat.jieba.tokenizer import as_text, new_segmenter

_force_splits: list[str] = []


@cache
def _hmm() -> Segmenter:
    segmenter = new_segmenter(engine="hmm")
    for word in _force_splits:
        segmenter.remove_word(word)
    return segmenter


def cut(sentence: str | bytes) -> Iterator[str]:
    yield from _hmm().cut(as_text(sentence), keep_whitespace=True)


def add_force_split(word: str) -> None:
    if len(word) > 1:
        _force_splits.append(word)
        _hmm().remove_word(word)
