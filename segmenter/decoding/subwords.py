"""Finding the known words in a text, for search indexes."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from segmenter.decoding.dictionary import FORBID
from segmenter.decoding.plain import MARGIN, ruled_gaps
from segmenter.decoding.setup import Setup
from segmenter.features.lexicon import NO_WORD
from segmenter.text.folding import fold_for_matching
from segmenter.text.gaps import JOIN
from segmenter.text.properties import properties_of, to_codes


def _matches(text: str, setup: Setup) -> Iterator[tuple[int, int, bool]]:
    """Start, end, and whether the word is wanted rather than forbidden."""
    codes, lexicon, user = to_codes(text), setup.model.lexicon, setup.user
    folded = setup.model.folding(codes)
    # The model's words hold any digit or letter in place of another, so they say nothing about those.
    for length, starts, nodes in lexicon.trie.walk(np.where(folded < 128, 0, folded)):
        yield from (
            (start, start + length, True) for start in starts[lexicon.kinds[nodes] != NO_WORD].tolist()
        )
    if user is None:
        return
    for length, starts, nodes in user.trie.walk(fold_for_matching(codes)):
        for start, action in zip(starts.tolist(), user.actions[nodes + 1].tolist(), strict=True):
            if action:
                yield start, start + length, action != FORBID


def known_words(text: str, setup: Setup) -> list[tuple[int, int]]:
    """The spans of words of two or more characters that cut into nothing that the rules keep whole."""
    codes = to_codes("\n" * MARGIN + text + "\n" * MARGIN)
    gaps = ruled_gaps(codes, properties_of(codes))
    wanted = {(start, end): keep for start, end, keep in _matches(text, setup) if end - start > 1}
    return sorted(
        (start, end)
        for (start, end), keep in wanted.items()
        if keep and not (gaps[MARGIN + start] | gaps[MARGIN + end]) & JOIN
    )


class Subwords:
    """Remembers the answer for each word, since long words recur."""

    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self.inside = lru_cache(maxsize=1 << 16)(self._inside)

    def _inside(self, word: str) -> list[tuple[int, int]]:
        """Shorter ones first, as jieba gives them."""
        spans = [] if word.isascii() and not self._setup.user else known_words(word, self._setup)
        return sorted(
            (span for span in spans if span[1] - span[0] < len(word)), key=lambda span: span[1] - span[0]
        )
