"""Writes text/properties.txt from the Unicode data of `regex`.

The table is part of the package, so that a cut does not depend on which libraries are installed.
"""

import numpy as np
import regex

from segmenter.base.storage import PACKAGE
from segmenter.text import properties as p
from segmenter.text.memo import CODE_SPACE

KANA = r"\p{Hiragana}\p{Katakana}\p{Bopomofo}ーｰ"
STOPS, PERCENTS = "，。、；：？！“”‘’（）《》,;:?!()", "%％‰‱"
CLASSES = {
    p.SPACE: r"\s\x1c-\x1f",  # as str.isspace
    p.HAN: r"\p{Han}",
    p.DIGIT: r"\p{Nd}",
    p.LETTER: rf"\p{{L}}--[\p{{Han}}\p{{ExtPict}}{KANA}]",
    p.KANA: rf"\p{{L}}&&[{KANA}]",
    p.PUNCTUATION: r"[\p{P}\p{S}]--\p{Han}",  # Unicode counts radicals among the symbols
    p.EMOJI: r"\p{Emoji_Presentation}",
    p.PICTOGRAPH: r"\p{ExtPict}",
    p.CONTROL: r"[\p{GCB=Control}\p{Cc}]--[\s\x1c-\x1f]",
    p.EXTEND: r"\p{GCB=Extend}\p{GCB=ZWJ}",
    p.SPACING_MARK: r"\p{GCB=SpacingMark}",
    p.PREPEND: r"\p{GCB=Prepend}",
    p.FLAG_HALF: r"\p{GCB=Regional_Indicator}",
    p.JAMO_LEAD: r"\p{GCB=L}",
    p.JAMO_VOWEL: r"\p{GCB=V}",
    p.JAMO_TAIL: r"\p{GCB=T}",
    p.OPEN_SYLLABLE: r"\p{GCB=LV}",
    p.CLOSED_SYLLABLE: r"\p{GCB=LVT}",
    p.CONSONANT: r"\p{InCB=Consonant}",
    p.LINKER: r"\p{InCB=Linker}",
    p.INVISIBLE: r"\p{Default_Ignorable_Code_Point}--\p{L}",
    p.MARK: rf"[\p{{P}}+<=>^`|~＋＜＝＞＾｀｜～−±∙]--[{STOPS}{PERCENTS}]",
    p.STOP: STOPS,
}


def main() -> None:
    text, flags = p.to_text(np.arange(CODE_SPACE)), np.zeros(CODE_SPACE, np.int32)
    for flag, members in CLASSES.items():
        for run in regex.finditer(f"[{members}]+", text, regex.V1):
            flags[run.start() : run.end()] |= flag
    starts = np.diff(flags, prepend=-1).nonzero()[0]
    heading = f"# The first code point of each run, and its flags. From regex {regex.__version__}.\n"
    runs = "".join(f"{start} {flags[start]}\n" for start in starts)
    (PACKAGE / p.PROPERTIES_FILE).write_text(heading + runs, "utf-8")


if __name__ == "__main__":
    main()
