"""Counting words by their numbers, so that no `str` is made until the end."""

import threading
from collections import Counter
from collections.abc import Collection
from operator import itemgetter

import numpy as np

from segmenter.analysis.counts.negation import negated_words
from segmenter.analysis.people import TITLES
from segmenter.base.arrays import I64, Bools
from segmenter.cutting.long_words.table import bundled_table
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.stages.dropping import WordFilter
from segmenter.cutting.vocabulary import Vocabulary
from segmenter.files.corpora.names import PERSON
from segmenter.model.features.trie import StringSet
from segmenter.text.folding import matching_keys
from segmenter.text.invisible import without_invisible

_TITLES = StringSet(sorted(TITLES))


def has_tag(tokens: Segmentation, tags: Collection[str]) -> Bools:
    assert tokens.tags
    return np.array([name in tags for name in tokens.tags.names]).take(tokens.tags.numbers)


def _commonest_first(counts: dict[str, int]) -> list[tuple[str, int]]:
    pairs = sorted(counts.items(), key=itemgetter(0))
    pairs.sort(key=itemgetter(1), reverse=True)
    return pairs


def _without_case(commonest_first: list[tuple[str, int]]) -> dict[str, int]:
    """Words that differ only in case or width count as the commonest of their spellings."""
    spelling_of, counts = dict[str, str](), Counter[str]()
    for (word, count), key in zip(
        commonest_first, matching_keys([w for w, _ in commonest_first]), strict=True
    ):
        counts[spelling_of.setdefault(key, word)] += count
    return counts


class WordCounter:
    """Many threads may add to it. Each has its own vocabulary, which is settled when it is replaced."""

    def __init__(
        self, tags: Collection[str], stopwords: frozenset[str], min_length: int, negation: bool
    ) -> None:
        self._tags, self._filter, self._min_length = tags, WordFilter(False, stopwords), min_length
        self._negation, self._phrases = negation, Counter[str]()
        self._settled, self._lock = dict[str, int](), threading.Lock()
        self._open: dict[int, tuple[Vocabulary, I64]] = {}

    def _settle(self, vocabulary: Vocabulary, counts: I64) -> None:
        words = vocabulary.spellings()
        counts = np.append(counts, np.zeros(len(words) - len(counts), np.int64))
        kept = (self._filter.keeps(words) & (words.lengths >= self._min_length) & (counts > 0)).nonzero()[0]
        # Nearly in order, which leaves Python's sort little to do.
        first, second = (
            words.codes.take(words.starts[kept] + at, mode="clip").astype(np.int64) for at in (0, 1)
        )
        kept = kept[np.argsort(first << 21 | second * (words.lengths[kept] > 1))]
        with self._lock:
            settled = self._settled
            for word, count in zip(words.taken(kept).lines(), counts[kept].tolist(), strict=True):
                settled[word] = settled.get(word, 0) + count

    def _take_negated(self, tokens: Segmentation, wanted: Bools) -> None:
        """Count each as an item of its head's part of speech. Its words are then no longer `wanted`."""
        items = []
        for item, first, head in negated_words(tokens):
            if wanted[head] and len(item) >= self._min_length:
                items.append(item)
            wanted[first : head + 1] = False
        with self._lock:
            self._phrases.update(items)

    def _take_titled(self, tokens: Segmentation, wanted: Bools) -> None:
        """A surname before a title is no person alone, so the two count as one: 王夫人."""
        is_title = tokens.by_word(
            _TITLES, lambda words: _TITLES.holds(words, bundled_table().folded.take(words.codes, mode="clip"))
        )
        is_surname = has_tag(tokens, [PERSON]) & (tokens.ends - tokens.starts == 1)
        rows = (is_surname[:-1] & is_title[1:] & (tokens.ends[:-1] == tokens.starts[1:])).nonzero()[0]
        items = tokens.passage.texts(tokens.starts[rows], tokens.ends[rows + 1])
        wanted[rows] = False
        with self._lock:
            self._phrases.update(
                item for item in map(without_invisible, items) if len(item) >= self._min_length
            )

    def add(self, tokens: Segmentation) -> None:
        assert tokens.vocabulary and tokens.numbers is not None
        wanted = has_tag(tokens, self._tags) if self._tags else np.ones(len(tokens), np.bool_)
        if PERSON in self._tags:
            self._take_titled(tokens, wanted)
        if self._negation:
            self._take_negated(tokens, wanted)
        numbers = tokens.numbers[wanted] if self._tags or self._negation else tokens.numbers
        counts, thread = np.bincount(numbers, minlength=len(tokens.vocabulary)), threading.get_ident()
        if (before := self._open.get(thread)) and before[0] is tokens.vocabulary:
            counts[: len(before[1])] += before[1]
        elif before:
            self._settle(*before)
        self._open[thread] = tokens.vocabulary, counts

    def ranked(self, ignore_case: bool) -> list[tuple[str, int]]:
        """Commonest first, and then in the order of their characters. Punctuation is left out."""
        while self._open:
            self._settle(*self._open.popitem()[1])
        for item in self._filter.kept(list(self._phrases)):
            self._settled[item] = self._settled.get(item, 0) + self._phrases.pop(item)
        pairs = _commonest_first(self._settled)
        return _commonest_first(_without_case(pairs)) if ignore_case else pairs
