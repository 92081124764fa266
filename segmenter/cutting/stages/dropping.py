"""Dropping punctuation and stop words."""

from dataclasses import field
from functools import cached_property

import numpy as np

from segmenter.base.arrays import Bools, Ints
from segmenter.base.records import record
from segmenter.cutting.segmentation import Segmentation
from segmenter.model.features.trie import Strings, StringSet
from segmenter.native import inlined
from segmenter.text import properties as p
from segmenter.text.folding import fold_for_matching
from segmenter.text.invisible import without_invisible

DEFAULT_STOPWORDS_FILE = "text/stopwords.txt"

_REMEMBERED = 1 << 16


@inlined
def is_punctuation(flags: Ints) -> Ints:
    """Symbols are too, and what is not seen. Emoji carry meaning, so they are not."""
    is_unseen = flags & (p.INVISIBLE | p.EXTEND) == p.INVISIBLE
    return (flags & (p.PUNCTUATION | p.EMOJI) == p.PUNCTUATION) | is_unseen


def are_punctuation(words: Strings) -> Bools:
    return words.all_of(is_punctuation(p.properties_of(words.codes)))


@record
class WordFilter:
    punctuation: bool = True  # whether it stays
    stopwords: frozenset[str] = frozenset()  # by `matching_key`
    _is_kept: dict[str, bool] = field(default_factory=dict)

    @cached_property
    def drops_any(self) -> bool:
        return bool(self.stopwords) or not self.punctuation

    @cached_property
    def _stopwords(self) -> StringSet:
        return StringSet(list(self.stopwords))

    def keeps(self, words: Strings) -> Bools:
        kept = np.ones(len(words), np.bool_) if self.punctuation else ~are_punctuation(words)
        return (
            kept & ~self._stopwords.holds(words, fold_for_matching(words.codes)) if self.stopwords else kept
        )

    def apply(self, tokens: Segmentation) -> Segmentation:
        return tokens.where(tokens.by_word(self, self.keeps))

    def kept(self, words: list[str]) -> list[str]:
        """For words that are in a list already."""
        if not self.drops_any:
            return words
        is_kept = self._is_kept
        try:
            return [word for word in words if is_kept[word]]
        except KeyError:
            if len(is_kept) > _REMEMBERED:
                is_kept.clear()
            visible = Strings.of([word if word.isalnum() else without_invisible(word) for word in words])
            own = dict(zip(words, self.keeps(visible).tolist(), strict=True))
            is_kept.update(own)
            return [word for word in words if own[word]]
