"""The size of a corpus."""

from collections import Counter
from dataclasses import dataclass

from segmenter.files.corpora.catalog import locate, named
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.word_lists import read_word_list

LONG_WORD = 6


@dataclass(frozen=True)
class Statistics:
    file: str
    sentences: int
    words: int
    word_types: int
    characters: int
    lengths: dict[int, int]  # words by length; LONG_WORD stands for that and more


def statistics_of(name: str, format: str | None = None, encoding: str | None = None) -> Statistics:
    """Of a file, or of a named corpus's test split, or of what it has instead."""
    path, found = locate(name, "test", "train", "words"), named(name)
    if found and "words" in found[0].splits and path == found[0].splits["words"].on_disk():
        sentences, words = [], Counter(set(read_word_list(path).words))
    else:
        sentences = read_corpus(path, format, encoding)
        words = Counter(word for sentence in sentences for word in sentence.words)
    lengths: Counter[int] = Counter()
    for word, count in words.items():
        lengths[min(len(word), LONG_WORD)] += count
    characters = sum(len(word) * count for word, count in words.items())
    return Statistics(
        path.name, len(sentences), words.total(), len(words), characters, dict(sorted(lengths.items()))
    )
