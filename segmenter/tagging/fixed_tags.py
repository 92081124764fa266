"""Symbols, addresses, laughter and times in figures get a fixed tag. News has too few to learn them from."""

import re
from collections.abc import Container, Sequence
from unicodedata import category, normalize

import numpy as np

from segmenter.base.arrays import I8, Array
from segmenter.model.features.trie import Strings
from segmenter.model.model import Model
from segmenter.text.properties import EXTEND, HAN, properties_of, to_codes
from segmenter.text.properties import PUNCTUATION as PUNCTUATION_FLAG

ORDINARY, SYMBOL, PUNCTUATION, ADDRESS, LAUGHTER, TIME, LONE_LAUGH = range(7)
# For each kind, its tag in the tag sets that have one: Peking University's, UD's, the Penn treebank's.
_TAGS = {
    SYMBOL: ("w", "SYM", "PU"),
    PUNCTUATION: ("w", "PUNCT", "PU"),
    ADDRESS: ("nx", "X", "URL"),
    LAUGHTER: ("o", "INTJ", "IJ"),
    TIME: ("t", "NT"),
}
_SOUNDS = "哈呵嘿嘻吼嘎咯呜嗚嘤嚶啊哇哼嗯啦噗喔哦噢嗷"
_LAUGHTER = re.compile(rf"[{_SOUNDS}]*([{_SOUNDS}])\1[{_SOUNDS}]*|噗哈|啊哈")
_ADDRESS = re.compile(r"[!-~]*(://|\w@[\w-]+\.\w)[!-~]*|www\.[!-~]+", re.ASCII)
_MONTH, _DAY = "(0?[1-9]|1[0-2])", "(0?[1-9]|[12][0-9]|3[01])"
_CLOCK = r"([01]?[0-9]|2[0-4]):[0-5][0-9](:[0-5][0-9](\.[0-9]+)?)?"
_DATE = rf"[12][0-9]{{3}}(?P<mark>[-/.]){_MONTH}(?P=mark){_DAY}|[12][0-9]{{3}}-(0[1-9]|1[0-2])"
_DATE += rf"|{_DAY}/{_DAY}/[12][0-9]{{3}}"
_TIME = re.compile(
    rf"({_DATE})(T?{_CLOCK}(Z|[-+][0-9:]{{4,5}})?)?|{_CLOCK}([-~]{_CLOCK})?([ap]m)?", re.IGNORECASE
)
_WORDLESS = re.compile(r"[\W_]+|.\ufe0f?\u20e3")


def _kind(word: str, known: Container[str]) -> int:
    if word[0] in _SOUNDS:
        return LONE_LAUGH if len(word) == 1 else LAUGHTER if _LAUGHTER.fullmatch(word) else ORDINARY
    if word[0].isdigit() and _TIME.fullmatch(normalize("NFKC", word)):
        return TIME
    if word[0] == "[" and word[-1] == "]":  # a chat's emoticon
        return SYMBOL
    if (len(word) == 1 and word.isascii()) or word in known:
        return ORDINARY
    if _WORDLESS.fullmatch(word):
        return PUNCTUATION if all(category(character)[0] == "P" for character in word) else SYMBOL
    return ADDRESS if _ADDRESS.fullmatch(word) else ORDINARY


def kinds_of(words: Strings, model: Model) -> I8:
    """The tagger is trusted on symbols that it has learned."""
    flags, kinds = properties_of(words.codes), np.zeros(len(words), np.int8)
    has_symbols = words.any_of(flags & (PUNCTUATION_FLAG | EXTEND) != 0) & ~words.any_of(flags & HAN != 0)
    is_sound = np.isin(words.codes.take(words.starts), to_codes(_SOUNDS), kind="table")
    odd = (has_symbols | is_sound | (words.codes.take(words.starts) == ord("["))).nonzero()[0]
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
    numbers = [next((labels.index(tag) for tag in tags if tag in labels), -1) for tags in choices]
    return np.array(numbers, np.int16)
