"""Rules that decide gaps before any model is asked. Each takes time in proportion to the text."""

from segmenter.arrays import Ints
from segmenter.jit import step
from segmenter.text import properties as p
from segmenter.text.addresses import address_end
from segmenter.text.gaps import AUTHOR, BY_RULE, JOIN, OPEN
from segmenter.text.graphemes import CLUSTERING, join_graphemes
from segmenter.text.numbers import is_percent, opens_number, separator_binds, stray_day_end
from segmenter.text.scanning import ascii_set, cluster_end, cut_at, is_in, keep_whole, narrow

_ALPHANUMERIC = p.LETTER | p.DIGIT
_PICTURE = p.EMOJI | p.PICTOGRAPH | p.FLAG_HALF
_RULED = _ALPHANUMERIC | p.KANA | _PICTURE | p.CONTROL
_EMOJI_STYLE, _KEYCAP = 0xFE0F, 0x20E3
_INSIDE_WORDS = tuple(map(ord, "'’\N{SOFT HYPHEN}"))
_SENTENCE_MARKS = ascii_set(',;!?"()[]{}')  # Chinese corpora teach nothing of these beside a Latin word
_FOREIGN_WORD = 4  # letters; shorter runs are parts of Chinese words such as T恤 and 卡拉OK


@step
def _is_keycap(codes: Ints, at: int) -> bool:
    return codes[at + 1] == _KEYCAP or (codes[at + 1] == _EMOJI_STYLE and codes[at + 2] == _KEYCAP)


@step
def _connects(codes: Ints, flags: Ints, at: int, hyphens: int) -> bool:
    """Whether the character at `at` joins the letters or digits on its two sides."""
    if flags[at] & (p.SPACE | p.HAN) or not flags[at + 1] & _ALPHANUMERIC:
        return False
    code = narrow(codes[at])
    if code == ord("_"):
        return True
    if flags[at + 1] & p.DIGIT:
        return separator_binds(codes, flags, at, hyphens)
    return code in _INSIDE_WORDS and not flags[at - 1] & p.DIGIT


@step
def _own_token(gaps: Ints, start: int, end: int) -> int:
    end = cluster_end(gaps, end)
    keep_whole(gaps, start, end)
    cut_at(gaps, start)
    cut_at(gaps, end)
    return end


@step
def _mark_word_or_number(codes: Ints, flags: Ints, gaps: Ints, start: int) -> int:
    end, letters, hyphens = stray_day_end(codes, flags, start), 0, 0
    if end > start:
        keep_whole(gaps, start, end)
        return end
    while True:
        while flags[end] & _ALPHANUMERIC and not _is_keycap(codes, end):
            letters += 1 if flags[end] & p.LETTER else 0
            end = cluster_end(gaps, end + 1)
        if not _connects(codes, flags, end, hyphens):
            break
        hyphens += 1 if narrow(codes[end]) == ord("-") else 0
        end += 1
    if flags[end - 1] & p.DIGIT and is_percent(codes[end]):
        end = cluster_end(gaps, end + 1)
    if flags[start] & p.DIGIT and gaps[start] == OPEN and opens_number(codes, flags, start - 1):
        start -= 1
    keep_whole(gaps, start, end)
    ends_sentence = not flags[end + 1] & (
        _ALPHANUMERIC if letters else _ALPHANUMERIC | p.HAN
    )  # 1.标题 is a list
    full_stop = codes[end] == ord(".") and letters != 1 and ends_sentence  # U.S. keeps its last dot
    if is_in(narrow(codes[start - 1]), _SENTENCE_MARKS) or (
        letters >= _FOREIGN_WORD and flags[start - 1] & p.HAN
    ):
        cut_at(gaps, start)
    if (
        full_stop
        or is_in(narrow(codes[end]), _SENTENCE_MARKS)
        or (letters >= _FOREIGN_WORD and flags[end] & p.HAN)
    ):
        cut_at(gaps, end)
    return end


@step
def _mark_run(codes: Ints, flags: Ints, gaps: Ints, start: int) -> int:
    """Mark whatever starts at `start`, and return where it ends."""
    kind = flags[start]
    if kind & (_PICTURE | p.CONTROL) or _is_keycap(codes, start):
        return _own_token(gaps, start, start + 1)
    end = start + 1
    if kind & p.KANA:
        while flags[end] & p.KANA or gaps[end] == JOIN:
            end += 1
        return _own_token(gaps, start, end)
    end = address_end(codes, start)
    return _own_token(gaps, start, end) if end > start else _mark_word_or_number(codes, flags, gaps, start)


@step
def mark_text(codes: Ints, flags: Ints, gaps: Ints, start: int, end: int, seen: int) -> None:
    """Add the rules' decisions to gaps that know only of whitespace. `seen` is all the flags, or-ed."""
    if seen & CLUSTERING:
        join_graphemes(codes, flags, gaps, start, end)
    at = start
    while at < end:
        if flags[at] & (_RULED | p.EXTEND) == 0 or flags[at] & p.SPACE:
            at += 1
        elif flags[at] & _RULED:
            at = _mark_run(codes, flags, gaps, at)
        elif codes[at] == _KEYCAP and gaps[at] == JOIN:  # on # or *
            at = _own_token(gaps, at - 2 if codes[at - 1] == _EMOJI_STYLE else at - 1, at + 1)
        else:
            at += 1


@step
def forget_rules(gaps: Ints, start: int, end: int) -> None:
    for i in range(start, end):
        if gaps[i] & AUTHOR == BY_RULE:
            gaps[i] = OPEN
