"""What a grammar makes of a word with its likely tags."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile
from operator import eq

import numpy as np

from segmenter.base.arrays import F32, I64, Array, Bools
from segmenter.model.features.templates import find
from segmenter.model.features.trie import Strings
from segmenter.parsing.grammar import Grammar
from segmenter.tagging.features import word_columns
from segmenter.tagging.word_types import WordTypes
from segmenter.text.folding import Folding

Choices = dict[str, float]  # a word's likely tags with their probabilities, the likeliest first
_LEAST_SHARE = 0.5  # in 255ths, so that no symbol of a family is ruled out
_LEAST_CHANCE = 1e-4


def word_hashes(words: Sequence[str], folding: Folding) -> I64:
    return word_columns(Strings.of(words), folding, WordTypes())["word"]


class WordScorer:
    def __init__(self, grammar: Grammar, folding: Folding) -> None:
        self._grammar, self._folding = grammar, folding
        self._numbers = {tag: number for number, tag in enumerate(grammar.tags)}
        self.number_of = lru_cache(1000)(self._number_of)

    def _number_of(self, tag: str) -> int | None:
        """A tag that the treebank lacks stands for the one with which it shares the longest start."""
        if tag in self._numbers:
            return self._numbers[tag]
        shared, _, number = max(
            (sum(takewhile(bool, map(eq, tag, known))), -len(known), at)
            for known, at in self._numbers.items()
        )
        return number if shared > 1 else None

    def family_of(self, tag: str) -> int:
        return int(self._grammar.families[self.number_of(tag)])

    def is_known(self, word: str) -> bool:
        """As often enough to have an entry."""
        first = int(word_hashes([word], self._folding)[0]) * len(self._numbers)
        return bool(np.diff(self._grammar.entries.searchsorted([first, first + len(self._numbers)])))

    def scores(
        self, words: Sequence[str], choices: Sequence[Choices], in_phrases: Array | None = None
    ) -> tuple[F32, Bools]:
        """(words, tag symbols) of log P(symbol | word) / P(symbol); and which words have one likely tag.

        `in_phrases` has the chunker's probability of each of PLACES, which brings in the words around.
        """
        grammar, hashes = self._grammar, word_hashes(words, self._folding)
        places = np.arange(len(words)).repeat(list(map(len, choices)))
        tags = np.array([self.number_of(tag) for each in choices for tag in each])
        entries = find(grammar.entries, hashes[places] * len(self._numbers) + tags)
        shares = grammar.tag_shares[tags]
        shares[entries >= 0] = grammar.entry_shares[entries[entries >= 0]]
        chances = np.zeros((len(words), grammar.tag_symbols), np.float32)
        weights = (chance for each in choices for chance in each.values())
        for place, family, row, weight in zip(places, grammar.families[tags], shares, weights, strict=True):
            first, end = grammar.first_symbols[family : family + 2]
            chances[place, first:end] += weight / 255 * np.maximum(row[: end - first], _LEAST_SHARE)
        if in_phrases is not None:
            expected = chances @ grammar.place_shares.T
            chances *= (in_phrases / expected) @ grammar.place_shares + _LEAST_CHANCE
        with np.errstate(divide="ignore"):
            return np.log(chances / grammar.counts[: grammar.tag_symbols]), find(
                grammar.sure_words, hashes
            ) >= 0
