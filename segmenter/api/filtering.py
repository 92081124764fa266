"""Dropping punctuation and stop words."""

from functools import lru_cache

from segmenter.text.folding import matching_key
from segmenter.text.properties import EMOJI, PUNCTUATION, properties_of, to_codes


def is_punctuation(word: str) -> bool:
    """Made only of punctuation and symbols. Emoji carry meaning, so they are neither."""
    return not word.isalnum() and bool(
        (properties_of(to_codes(word)) & (PUNCTUATION | EMOJI) == PUNCTUATION).all()
    )


class WordFilter:
    def __init__(self, punctuation: bool, stopwords: frozenset[str]) -> None:
        self.punctuation, self.stopwords = punctuation, stopwords
        self.drops_any = bool(stopwords) or not punctuation
        self.keeps = lru_cache(maxsize=1 << 17)(self._keeps)

    def _keeps(self, word: str) -> bool:
        if self.stopwords and matching_key(word) in self.stopwords:
            return False
        return self.punctuation or not is_punctuation(word)
