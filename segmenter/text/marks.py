"""Dashes, dots and symbols. One may stand alone or inside a word, but never hangs on one end of it.

The exceptions are a number's sign, and the symbols of names such as C++ and .NET.
"""

from segmenter.base.arrays import Ints
from segmenter.native import step
from segmenter.text.foreign_names import is_in_foreign_name
from segmenter.text.gaps import OPEN
from segmenter.text.list_numbers import is_beside_list_number
from segmenter.text.numbers import opens_number
from segmenter.text.properties import DIGIT, HAN, IN_NAME, LETTER, NAME_SOUND, SPACE, TIED
from segmenter.text.scanning import ascii_set, is_in, is_lower_case, narrow, own_token, spelling, spellings

_DASHES = tuple(map(ord, "-‐‑‒–—―−~"))
_MIDDLE_DOTS = tuple(map(ord, "·•‧・･∙"))
_WIDE_STOP = ord("．")  # Taiwan types it for the middle dot
_OTHER_REPEATED = tuple(map(ord, ".…_*=#+^"))
_NUMERALS = tuple(map(ord, "〇○零一二三四五六七八九十"))
_INSIDE_NAMES = ascii_set("./+*=@^&#'\\")
_BEFORE_NAMES = ascii_set("(,:;/")
_WIDE_BEFORE_NAMES = tuple(map(ord, "、“《"))
_LONGEST_SUFFIX = 12
(_NET,) = spellings("net")


@step
def _is_dotted_name(codes: Ints, flags: Ints, dot: int) -> bool:
    """.NET or .txt, rather than a sentence that starts with a Latin word."""
    size = lower = 0
    while flags[dot + 1 + size] & LETTER and size <= _LONGEST_SUFFIX:
        lower += 1 if is_lower_case(codes[dot + 1 + size]) else 0
        size += 1
    before = narrow(codes[dot - 1])
    opened = flags[dot - 1] & SPACE != 0 or is_in(before, _BEFORE_NAMES) or before in _WIDE_BEFORE_NAMES
    if not 2 <= size <= _LONGEST_SUFFIX:
        return False
    is_net = spelling(codes, dot + 1, dot + 1 + size) == _NET
    return opened or (flags[dot - 1] & HAN != 0 and (is_net or (lower == size and size > 2)))


@step
def opens_word(codes: Ints, flags: Ints, gaps: Ints, at: int) -> int:
    """Where the first letter or digit is, if the mark at `at` belongs to what follows. Else `at`."""
    if gaps[at + 1] != OPEN:
        return at
    if flags[at + 1] & DIGIT and opens_number(codes, flags, at):
        return at + 1
    if codes[at] == ord(".") and _is_dotted_name(codes, flags, at):
        return at + 1
    first = at
    while codes[first] == ord("_") and first < at + 2:
        first += 1
    return first if flags[first] & LETTER else at


@step
def ends_name(codes: Ints, flags: Ints, first: int, end: int) -> int:
    """The end of the symbols that belong to the run of letters before them, as in C++ and C#. Else `end`."""
    if not flags[end - 1] & LETTER:
        return end
    if narrow(codes[end]) == narrow(codes[end + 1]) == ord("+"):
        return end + 2
    is_sharp = narrow(codes[end]) == ord("#") and end == first + 1 and narrow(codes[first - 1]) != ord("#")
    return end + 1 if is_sharp and not flags[end + 1] & LETTER else end


@step
def _name_evidence(flags: Ints, near: int, far: int) -> int:
    """From 0 to 2, for one side of a dot. An initial is as good as two characters that spell names."""
    if flags[near] & LETTER:
        return 0 if flags[far] & LETTER else 2
    return (flags[near] & NAME_SOUND != 0) + (flags[near] & HAN != 0 and flags[far] & NAME_SOUND != 0)


@step
def _may_join(codes: Ints, flags: Ints, at: int) -> bool:
    code, beside_han = narrow(codes[at]), (flags[at - 1] | flags[at + 1]) & HAN != 0
    if code in _DASHES or (code == ord("+") and flags[at - 1] & LETTER):
        return True
    if code == ord(".") and is_beside_list_number(codes, flags, at):
        return False
    if code not in _MIDDLE_DOTS and not (code == ord(".") and beside_han):
        return not beside_han and is_in(code, _INSIDE_NAMES)
    if not beside_han or (codes[at - 1] + 0 in _NUMERALS and codes[at + 1] + 0 in _NUMERALS):
        return True
    left, right = _name_evidence(flags, at - 1, at - 2), _name_evidence(flags, at + 1, at + 2)
    return left + right >= 3 or (code != ord(".") and left > 0 and right > 0)


@step
def mark_punctuation(codes: Ints, flags: Ints, gaps: Ints, at: int) -> int:
    """Rule on the mark at `at`, and return where it ends. A tied one is left to the model's convention."""
    code, end = narrow(codes[at]), at + 1
    if code in _DASHES or code in _MIDDLE_DOTS or code in _OTHER_REPEATED:
        while codes[end] == codes[at]:
            end += 1
    between_words = flags[at - 1] & (HAN | LETTER | DIGIT) and flags[end] & (HAN | LETTER | DIGIT)
    if end == at + 1 and between_words:
        is_dot = code in _MIDDLE_DOTS or codes[at] == _WIDE_STOP
        if is_dot and is_in_foreign_name(codes, flags, at, code not in _MIDDLE_DOTS):
            flags[at] |= TIED | IN_NAME
        elif _may_join(codes, flags, at):
            flags[at] |= TIED
        if flags[at] & TIED:
            return end
    return own_token(gaps, at, end)
