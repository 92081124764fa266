"""Code points, and the Unicode properties of each as bit flags."""

import os
from functools import cache
from importlib.util import find_spec
from typing import Any
from unicodedata import unidata_version

import numpy as np

from segmenter.arrays import I32, Array
from segmenter.storage import package_text
from segmenter.text.memo import CodeMemo

LINE_FEED = 10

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
# These serve the rules.
INVISIBLE = 1 << 20
MARK = 1 << 21  # punctuation of which Chinese corpora teach too little
NAME_SOUND = 1 << 22  # spells foreign names
# These are added while a text is cut.
STRANGE = 1 << 23  # Han, not in the model's training text, and in no known word here
TIED = 1 << 24  # joins both of its neighbours or neither
DOUBLED = 1 << 25  # starts an AABB word

_KANA = r"\p{Hiragana}\p{Katakana}\p{Bopomofo}ーｰ"
_EVERYDAY_MARKS = r"，。、；：？！“”‘’（）《》,;:?!()%％‰‱"
_CLASSES = {
    SPACE: r"\s\x1c-\x1f",  # as str.isspace
    HAN: r"\p{Han}",
    DIGIT: r"\p{Nd}",
    LETTER: rf"\p{{L}}--[\p{{Han}}\p{{ExtPict}}{_KANA}]",
    KANA: rf"\p{{L}}&&[{_KANA}]",
    PUNCTUATION: r"[\p{P}\p{S}]--\p{Han}",  # Unicode counts radicals among the symbols
    EMOJI: r"\p{Emoji_Presentation}",
    PICTOGRAPH: r"\p{ExtPict}",
    CONTROL: r"[\p{GCB=Control}\p{Cc}]--[\s\x1c-\x1f]",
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
    INVISIBLE: r"\p{Default_Ignorable_Code_Point}--\p{L}",
    MARK: rf"[\p{{P}}+<=>^`|~＋＜＝＞＾｀｜～−±∙]--[{_EVERYDAY_MARKS}]",
}


def to_codes(text: str) -> I32:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<i4")


def to_text(codes: Array) -> str:
    return codes.astype("<i4").tobytes().decode("utf-32-le", "surrogatepass")


@cache
def _patterns() -> list[tuple[int, Any]]:
    import regex

    return [(flag, regex.compile(f"[{members}]+", regex.V1)) for flag, members in _CLASSES.items()]


def unicode_sources() -> str:
    """The versions of all that says what a character is. That of `regex` comes without its slow import."""
    spec = find_spec("regex")
    folder = os.path.dirname(os.path.dirname((spec and spec.origin) or ""))
    names = os.listdir(folder) if os.path.isdir(folder) else []
    versions = [
        stem
        for stem, suffix in map(os.path.splitext, names)
        if stem.startswith("regex-") and suffix == ".dist-info"
    ]
    if len(versions) != 1:
        import regex

        versions = [f"regex-{regex.__version__}"]
    return f"{versions[0]}-{unidata_version}"


@cache
def _name_sounds() -> frozenset[str]:
    return frozenset(package_text("text/name_sounds.txt").partition("\n")[2].strip())


def _look_up(codes: Array) -> I32:
    text, flags = to_text(codes), np.zeros(len(codes), np.int32)
    for flag, pattern in _patterns():
        for run in pattern.finditer(text):
            flags[run.start() : run.end()] |= flag
    flags[np.fromiter(map(_name_sounds().__contains__, text), np.bool_, len(text))] |= NAME_SOUND
    return flags


properties_of = CodeMemo(_look_up)
