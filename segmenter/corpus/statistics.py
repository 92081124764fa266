"""The size of a corpus."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from segmenter.corpus.sentence import Sentence

LONG_WORD = 6


@dataclass(frozen=True)
class Statistics:
    sentences: int
    words: int
    word_types: int
    characters: int
    lengths: dict[int, int]  # words by length; LONG_WORD stands for that and more


def statistics_of(sentences: Sequence[Sentence]) -> Statistics:
    words = Counter(word for sentence in sentences for word in sentence.words)
    lengths: Counter[int] = Counter()
    for word, count in words.items():
        lengths[min(len(word), LONG_WORD)] += count
    characters = sum(len(word) * count for word, count in words.items())
    return Statistics(len(sentences), words.total(), len(words), characters, dict(sorted(lengths.items())))
