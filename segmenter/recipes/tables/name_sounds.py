"""Rebuild the list of characters that spell foreign names."""

from collections import Counter

import regex

from segmenter.base.storage import PACKAGE
from segmenter.files.corpora.catalog import locate
from segmenter.files.corpora.word_lists import read_word_list
from segmenter.files.reading import Reader

HEADER = "# The characters that spell foreign names. Made by recipes/tables/name_sounds.py.\n"
WIKIPEDIA = ("cmrc2018", "drcd", "common-voice-cn", "xquad")
LEAST_SHARE = 0.015  # of a character's uses, within two places of a middle dot


def main() -> None:
    cedict = read_word_list(locate("cedict", "words"))
    text = "\n".join(
        [*(line for name in WIKIPEDIA for line in Reader(locate(name, "raw")).lines()), *cedict.words]
    )
    text = text.translate(str.maketrans(cedict.simplified))
    total = Counter(text)
    near = Counter(
        "".join(regex.findall(r"\p{Han}{1,2}(?=[·•・]\p{Han})|(?<=\p{Han}[·•・])\p{Han}{1,2}", text))
    )
    sounds = {c for c, count in near.items() if count >= 2 and count >= LEAST_SHARE * total[c]}
    sounds |= {old for old, new in cedict.simplified.items() if new in sounds}
    (PACKAGE / "text" / "name_sounds.txt").write_text(HEADER + "".join(sorted(sounds)) + "\n", "utf-8")


if __name__ == "__main__":
    main()
