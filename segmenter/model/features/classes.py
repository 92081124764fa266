"""The classes of folded characters."""

import numpy as np

from segmenter.base.arrays import Array
from segmenter.text.memo import CodeMemo
from segmenter.text.properties import HAN, PUNCTUATION, properties_of, to_codes

CLASSES = ("blank", "Han", "numeral", "date unit", "digit", "letter", "punctuation", "other")
HAN_CLASS = CLASSES.index("Han")
_MEMBERS = {
    "blank": " ",
    "numeral": "〇○零一二两兩三四五六七八九十百千万萬亿億",
    "date unit": "年月日时時分秒",
    "digit": "0",
    "letter": "a",
}


def _classify(folded: Array) -> Array:
    flags = properties_of(folded)
    classes = np.where(flags & PUNCTUATION, CLASSES.index("punctuation"), CLASSES.index("other"))
    classes[flags & HAN != 0] = HAN_CLASS
    for name, characters in _MEMBERS.items():
        classes[(folded[:, None] == to_codes(characters)).any(axis=1)] = CLASSES.index(name)
    return classes


classes_of = CodeMemo(_classify)
