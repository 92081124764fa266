"""Symbols, addresses and laughter get a fixed tag. News has few, so a tagger would take them for names."""

import re
from collections.abc import Container, Sequence
from unicodedata import category

import numpy as np

from segmenter.base.arrays import I8, Array
from segmenter.model.features.trie import Strings
from segmenter.model.model import Model
from segmenter.text.properties import EXTEND, HAN, properties_of, to_codes
from segmenter.text.properties import PUNCTUATION as PUNCTUATION_FLAG

ORDINARY, SYMBOL, PUNCTUATION, ADDRESS, LAUGHTER, LONE_LAUGH = range(6)
# For each kind, its tag in the tag sets that have one: Peking University's, UD's, the Penn treebank's.
_TAGS = {
    SYMBOL: ("w", "SYM", "PU"),
    PUNCTUATION: ("w", "PUNCT", "PU"),
    ADDRESS: ("nx", "X", "URL"),
    LAUGHTER: ("o", "INTJ", "IJ"),
}
_SOUNDS = "哈呵嘿嘻吼嘎咯呜嗚嘤嚶啊哇哼嗯啦噗喔哦噢嗷"
_LAUGHTER = re.compile(rf"[{_SOUNDS}]*([{_SOUNDS}])\1[{_SOUNDS}]*|噗哈|啊哈")
_ADDRESS = re.compile(r"[!-~]*(://|\w@[\w-]+\.\w)[!-~]*|www\.[!-~]+", re.ASCII)
_WORDLESS = re.compile(r"[\W_]+|.\ufe0f?\u20e3")


def _kind(word: str, known: Container[str]) -> int:
    if word[0] in _SOUNDS:
        return LONE_LAUGH if len(word) == 1 else LAUGHTER if _LAUGHTER.fullmatch(word) else ORDINARY
    if (len(word) == 1 and word.isascii()) or word in known:
        return ORDINARY
    if _WORDLESS.fullmatch(word):
        return PUNCTUATION if all(category(character)[0] == "P" for character in word) else SYMBOL
    return ADDRESS if _ADDRESS.fullmatch(word) else ORDINARY


def kinds_of(words: Strings, model: Model) -> I8:
    """The tagger is trusted on symbols that it has learned."""
    flags, kinds = properties_of(words.codes), np.zeros(len(words), np.int8)
    has_symbols = words.any_of(flags & (PUNCTUATION_FLAG | EXTEND) != 0) & ~words.any_of(flags & HAN != 0)
    odd = (has_symbols | np.isin(words.codes.take(words.starts), to_codes(_SOUNDS), kind="table")).nonzero()[
        0
    ]
    kinds[odd] = [_kind(word, model.vocabulary) for word in words.taken(odd).texts()]
    return kinds


def in_context(kinds: Array) -> Array:
    """A lone 哈 is laughter when it was cut off from more of it."""
    for at in (kinds == LONE_LAUGH).nonzero()[0].tolist():
        kinds[at] = LAUGHTER if LAUGHTER in (kinds[at - 1], kinds[at + 1]) else ORDINARY
    return kinds


def tags_by_kind(labels: Sequence[str]) -> Array:
    """The label's number, or -1 to leave it to the tagger."""
    choices = (_TAGS.get(kind, ()) for kind in range(LONE_LAUGH))
    return np.array([next((labels.index(tag) for tag in tags if tag in labels), -1) for tags in choices])
