"""Rules that decide gaps before any model is asked. Each takes time in proportion to the text."""

import numpy as np

from segmenter.base.arrays import Array, Ints
from segmenter.native import inlined, step
from segmenter.text import properties as p
from segmenter.text.addresses import address_end
from segmenter.text.emoticons import emoticon_end
from segmenter.text.gaps import AUTHOR, BY_RULE, CUT, JOIN, OPEN
from segmenter.text.graphemes import CLUSTERING, join_graphemes
from segmenter.text.list_numbers import is_inside_name
from segmenter.text.marks import ends_name, mark_punctuation, opens_word
from segmenter.text.numbers import is_percent, separator_binds
from segmenter.text.scanning import (
    ascii_set,
    cluster_end,
    cut_at,
    is_in,
    keep_whole,
    narrow,
    next_with,
    own_token,
    skip,
)

_ALPHANUMERIC = p.LETTER | p.DIGIT
_PICTURE = p.EMOJI | p.PICTOGRAPH | p.FLAG_HALF
_STARTS_RUN = _ALPHANUMERIC | p.KANA | _PICTURE | p.CONTROL | p.MARK
RULED = _STARTS_RUN | CLUSTERING  # a text with none of these flags needs no rules
_EMOJI_STYLE, _KEYCAP = 0xFE0F, 0x20E3
_INSIDE_WORDS = tuple(map(ord, "'’&"))
_HYPHENS = tuple(map(ord, "-‐‑"))
_SENTENCE_MARKS = ascii_set(',;!?"()[]{}')  # Chinese corpora teach nothing of these beside a Latin word
_FOREIGN_WORD = 4  # letters; shorter runs are parts of Chinese words such as T恤 and 卡拉OK


@step
def _is_keycap(codes: Ints, at: int) -> bool:
    return codes[at + 1] == _KEYCAP or (codes[at + 1] == _EMOJI_STYLE and codes[at + 2] == _KEYCAP)


@inlined
def _is_raised_or_lowered(code: int) -> bool:
    """A superscript or subscript digit, sign or bracket, as in m², CO₂ and 10⁻³."""
    return 0x2070 <= code <= 0x208E or 0xB2 <= code <= 0xB3 or code == 0xB9


@inlined
def _continues_run(codes: Ints, flags: Ints, at: int) -> bool:
    return flags[at] & _ALPHANUMERIC != 0 or narrow(codes[at]) == ord("_") or _is_raised_or_lowered(codes[at])


@step
def _connects(codes: Ints, flags: Ints, start: int, at: int, hyphens: int) -> bool:
    """Whether the character at `at` joins the run from `start` to the letter or digit after it."""
    if flags[at] & (p.SPACE | p.HAN) or not flags[at + 1] & _ALPHANUMERIC:
        return False
    code = narrow(codes[at])
    if code in _HYPHENS and (flags[start] | flags[at + 1]) & p.LETTER:  # Wi-Fi and 3-D, but not 5kg-9kg
        return True
    if code == ord(".") and is_inside_name(codes, flags, at):
        return True
    if flags[at + 1] & p.DIGIT:
        return separator_binds(codes, flags, at, hyphens)
    return code in _INSIDE_WORDS and not flags[at - 1] & p.DIGIT


@step
def _mark_word_or_number(codes: Ints, flags: Ints, gaps: Ints, start: int, first: int) -> int:
    """The first letter or digit is at `first`. Whatever lies before it is a sign or a name's prefix."""
    end, letters, hyphens = first, 0, 0
    while True:
        while _continues_run(codes, flags, end) and not _is_keycap(codes, end):
            letters += 1 if flags[end] & p.LETTER else 0
            end = cluster_end(gaps, end + 1)
        if not _connects(codes, flags, first, end, hyphens):
            break
        hyphens += 1 if narrow(codes[end]) == ord("-") else 0
        end += 1
    named = ends_name(codes, flags, first, end)
    if named > end or (start < first and flags[first] & p.LETTER):
        return own_token(gaps, start, skip(flags, named, p.DIGIT))
    if flags[end - 1] & p.DIGIT and is_percent(codes[end]):
        end = cluster_end(gaps, end + 1)
    while flags[first] & p.LETTER and _is_raised_or_lowered(codes[start - 1]):  # an isotope, such as ¹⁴C
        start -= 1
    keep_whole(gaps, start, end)
    if _is_raised_or_lowered(codes[end - 1]):
        cut_at(gaps, end)
    if is_in(narrow(codes[start - 1]), _SENTENCE_MARKS) or (
        letters >= _FOREIGN_WORD and flags[start - 1] & p.HAN
    ):
        cut_at(gaps, start)
    if is_in(narrow(codes[end]), _SENTENCE_MARKS) or (letters >= _FOREIGN_WORD and flags[end] & p.HAN):
        cut_at(gaps, end)
    return end


@step
def _mark_run(codes: Ints, flags: Ints, gaps: Ints, start: int) -> int:
    """Mark whatever starts at `start`, and return where it ends."""
    kind = flags[start]
    if kind & (_PICTURE | p.CONTROL) or _is_keycap(codes, start):
        return own_token(gaps, start, start + 1)
    if kind & p.MARK:
        end = emoticon_end(codes, flags, start)
        if end > start:
            return own_token(gaps, start, end)
        first = opens_word(codes, flags, gaps, start)
        if first == start or _is_keycap(codes, first):
            return mark_punctuation(codes, flags, gaps, start)
        return _mark_word_or_number(codes, flags, gaps, start, first)
    end = start + 1
    if kind & p.KANA:
        while flags[end] & p.KANA or gaps[end] == JOIN:
            end += 1
        return own_token(gaps, start, end)
    end = address_end(codes, start)
    return (
        own_token(gaps, start, end) if end > start else _mark_word_or_number(codes, flags, gaps, start, start)
    )


@step
def mark_text(codes: Ints, flags: Ints, gaps: Ints, start: int, end: int, seen: int) -> None:
    """Add the rules' decisions to gaps that know only of whitespace. `seen` is all the flags, or-ed."""
    if seen & CLUSTERING:
        join_graphemes(codes, flags, gaps, start, end)
    at = next_with(flags, start, end, _STARTS_RUN)
    while at < end:
        at = next_with(flags, _mark_run(codes, flags, gaps, at), end, _STARTS_RUN)


@step
def forget_rules(flags: Ints, gaps: Ints, start: int, end: int) -> None:
    for i in range(start, end):
        flags[i] &= ~(p.TIED | p.IN_NAME | p.STOP)
        if gaps[i] & AUTHOR == BY_RULE:
            gaps[i] = OPEN


def ruled_gaps(codes: Array, flags: Array, margin: int) -> tuple[list[int], list[int], int]:
    """The gaps that blanks and rules decide, the flags as they leave them, and all flags or-ed."""
    gaps = flags & p.SPACE * CUT
    gaps[1:] |= gaps[:-1]
    seen, decided, marked = int(np.bitwise_or.reduce(flags)), gaps.tolist(), flags.tolist()
    if seen & RULED:
        mark_text(codes.tolist(), marked, decided, margin, len(codes) - margin, seen)
    return decided, marked, seen
