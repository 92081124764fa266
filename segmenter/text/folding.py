"""Foldings that map one character to one, so that offsets hold."""

from dataclasses import dataclass, field
from functools import cache

import numpy as np

from segmenter.arrays import I32, Array
from segmenter.text.properties import DIGIT, LETTER, SPACE, properties_of, to_codes, to_text

BLANK = ord(" ")
WIDTH_SHIFT = 0xFEE0  # from full-width ASCII to ASCII
_WIDE_FIRST, _WIDE_LAST = 0xFF01, 0xFF5E
_LAST_CASED = 0x1E943
_WORD_SPACES = "\t\u00a0\u2002\u2003\u2009\u202f\u3000"


def _narrow(codes: Array) -> I32:
    return np.where((codes >= _WIDE_FIRST) & (codes <= _WIDE_LAST), codes - WIDTH_SHIFT, codes).astype(
        np.int32
    )


@dataclass(frozen=True)
class Folding:
    """What a model sees: no width, one digit, one letter, one blank, and its own character variants."""

    variants: I32 = field(default_factory=lambda: np.zeros(0, np.int32))  # sorted
    standards: I32 = field(default_factory=lambda: np.zeros(0, np.int32))

    @classmethod
    def of(cls, standard_of: dict[str, str]) -> "Folding":
        variants = sorted(standard_of)
        return cls(to_codes("".join(variants)), to_codes("".join(standard_of[v] for v in variants)))

    def __call__(self, codes: Array) -> I32:
        flags, folded = properties_of(codes), _narrow(codes)
        folded[flags & DIGIT != 0] = ord("0")
        folded[flags & LETTER != 0] = ord("a")
        folded[flags & SPACE != 0] = BLANK
        if len(self.variants):
            at = np.minimum(np.searchsorted(self.variants, folded), len(self.variants) - 1)
            return np.where(self.variants[at] == folded, self.standards[at], folded)
        return folded


@cache
def matching_table() -> I32:
    table = _narrow(np.arange(_LAST_CASED + 1))
    table[to_codes(_WORD_SPACES)] = BLANK
    # İ is the one capital whose lower case is two characters; σ has a second form at a word's end.
    return to_codes(to_text(table).replace("İ", "i").lower().replace("ς", "σ"))


def fold_for_matching(codes: Array) -> I32:
    """What a user's word is compared by: no width and no letter case."""
    table = matching_table()
    return np.where(codes < len(table), table.take(codes, mode="clip"), codes).astype(np.int32)


def matching_key(word: str) -> str:
    return to_text(fold_for_matching(to_codes(word)))
