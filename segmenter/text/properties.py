"""Code points, and the Unicode properties of each as bit flags."""

from functools import cache

import numpy as np
import regex

from segmenter.arrays import I32, Array

CODE_SPACE = 0x110000

SPACE = 1 << 0
HAN = 1 << 1
DIGIT = 1 << 2
LETTER = 1 << 3  # of a script that spells its words
KANA = 1 << 4
PUNCTUATION = 1 << 5  # symbols too
EMOJI = 1 << 6  # shown as a picture even without a variation selector
# The rest serve grapheme clusters (Unicode Standard Annex 29).
PICTOGRAPH = 1 << 7
CONTROL = 1 << 8
EXTEND = 1 << 9
SPACING_MARK = 1 << 10
PREPEND = 1 << 11
FLAG_HALF = 1 << 12
JAMO_LEAD = 1 << 13
JAMO_VOWEL = 1 << 14
JAMO_TAIL = 1 << 15
OPEN_SYLLABLE = 1 << 16
CLOSED_SYLLABLE = 1 << 17
CONSONANT = 1 << 18
LINKER = 1 << 19
_LOOKED_UP = 1 << 20
PROPERTY_BITS = 21

_KANA = r"\p{Hiragana}\p{Katakana}\p{Bopomofo}ーｰ"
_CLASSES = {
    SPACE: r"\s\x1c-\x1f",  # as str.isspace
    HAN: r"\p{Han}",
    DIGIT: r"\p{Nd}",
    LETTER: rf"\p{{L}}--[\p{{Han}}\p{{ExtPict}}{_KANA}]",
    KANA: rf"\p{{L}}&&[{_KANA}]",
    PUNCTUATION: r"\p{P}\p{S}",
    EMOJI: r"\p{Emoji_Presentation}",
    PICTOGRAPH: r"\p{ExtPict}",
    CONTROL: r"\p{GCB=Control}\p{Cc}",
    EXTEND: r"\p{GCB=Extend}\p{GCB=ZWJ}",
    SPACING_MARK: r"\p{GCB=SpacingMark}",
    PREPEND: r"\p{GCB=Prepend}",
    FLAG_HALF: r"\p{GCB=Regional_Indicator}",
    JAMO_LEAD: r"\p{GCB=L}",
    JAMO_VOWEL: r"\p{GCB=V}",
    JAMO_TAIL: r"\p{GCB=T}",
    OPEN_SYLLABLE: r"\p{GCB=LV}",
    CLOSED_SYLLABLE: r"\p{GCB=LVT}",
    CONSONANT: r"\p{InCB=Consonant}",
    LINKER: r"\p{InCB=Linker}",
}

# Filled on demand: a short text should not pay for a million code points.
_memo = np.zeros(CODE_SPACE, np.int32)


def to_codes(text: str) -> I32:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<i4")


def to_text(codes: Array) -> str:
    return codes.astype("<i4").tobytes().decode("utf-32-le", "surrogatepass")


@cache
def _patterns() -> list[tuple[int, "regex.Pattern[str]"]]:
    return [(flag, regex.compile(f"[{members}]+", regex.V1)) for flag, members in _CLASSES.items()]


def properties_of(codes: Array) -> I32:
    found = _memo[codes]
    if found.all():
        return found
    wanted = np.zeros(CODE_SPACE, np.bool_)
    wanted[codes[found == 0]] = True
    new = np.flatnonzero(wanted)
    text, flags = to_text(new), np.full(len(new), _LOOKED_UP, np.int32)
    for flag, pattern in _patterns():
        for run in pattern.finditer(text):
            flags[run.start() : run.end()] |= flag
    _memo[new] = flags
    return _memo[codes]
