"""Foldings that map one character to one, so that offsets hold."""

from collections.abc import Sequence
from dataclasses import field
from functools import cache, cached_property

import numpy as np

from segmenter.base.arrays import I32, Array
from segmenter.base.records import record
from segmenter.text.invisible import without_invisible
from segmenter.text.lookalikes import ordinary
from segmenter.text.memo import CodeMemo
from segmenter.text.properties import DIGIT, LETTER, SPACE, properties_of, to_codes, to_text
from segmenter.text.scanning import WIDTH_SHIFT

BLANK = ord(" ")
_WIDE_FIRST, _WIDE_LAST = 0xFF01, 0xFF5E
LAST_FOLDED = 0x2FA1D
_WORD_SPACES = dict.fromkeys(map(ord, "\t\u00a0\u2002\u2003\u2009\u202f\u3000"), " ")


def _usual_forms(codes: Array) -> I32:
    usual = ordinary(codes)
    usual[(codes >= _WIDE_FIRST) & (codes <= _WIDE_LAST)] -= WIDTH_SHIFT
    return usual


@record
class Folding:
    """What a model sees: no width, one digit, one letter, one blank, and its own character variants."""

    variants: I32 = field(default_factory=lambda: np.zeros(0, np.int32))  # sorted
    standards: I32 = field(default_factory=lambda: np.zeros(0, np.int32))

    @classmethod
    def of(cls, standard_of: dict[str, str]) -> "Folding":
        variants = sorted(standard_of)
        return cls(to_codes("".join(variants)), to_codes("".join(standard_of[v] for v in variants)))

    def _fold(self, codes: Array) -> I32:
        flags, folded = properties_of(codes), _usual_forms(codes)
        folded[flags & DIGIT != 0] = ord("0")
        folded[flags & LETTER != 0] = ord("a")
        folded[flags & SPACE != 0] = BLANK
        if len(self.variants):
            at = np.minimum(np.searchsorted(self.variants, folded), len(self.variants) - 1)
            return np.where(self.variants[at] == folded, self.standards[at], folded)
        return folded

    @cached_property
    def _memo(self) -> CodeMemo:
        return CodeMemo(self._fold)

    def __call__(self, codes: Array) -> I32:
        return self._memo(codes)


def _fold_for_matching(codes: Array) -> I32:
    # Each is followed by a space, or its neighbours would decide which σ a capital becomes.
    text = " ".join(to_text(_usual_forms(codes))).translate(_WORD_SPACES)
    return to_codes(text.replace("İ", "i").lower().replace("ς", "σ"))[::2]  # İ alone would become two


# What a user's word is compared by: no width and no letter case.
fold_for_matching = CodeMemo(_fold_for_matching)


@cache
def matching_table() -> I32:
    """The same by code point, up to the last that it changes."""
    return _fold_for_matching(np.arange(LAST_FOLDED + 1)).copy()


def matching_keys(words: Sequence[str]) -> list[str]:
    """The same as `matching_key` of each, but quicker."""
    joined = "\n".join(words)
    if joined.count("\n") != len(words) - 1:
        return list(map(matching_key, words))
    return matching_key(joined).split("\n")


def matching_key(word: str) -> str:
    return to_text(fold_for_matching(to_codes(without_invisible(word))))
