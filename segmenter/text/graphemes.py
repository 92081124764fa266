"""Extended grapheme clusters (Unicode Standard Annex 29), which no cut may enter."""

from segmenter.base.arrays import Ints
from segmenter.native import step
from segmenter.text import properties as p
from segmenter.text.gaps import JOIN
from segmenter.text.scanning import next_with

ZERO_WIDTH_JOINER = 0x200D
_MARK = p.EXTEND | p.SPACING_MARK
_SYLLABLE = p.OPEN_SYLLABLE | p.CLOSED_SYLLABLE
_JAMO = p.JAMO_LEAD | p.JAMO_VOWEL | p.JAMO_TAIL
# Every gap inside a cluster has a character with one of these flags beside it.
CLUSTERING = _MARK | p.PREPEND | p.FLAG_HALF | _JAMO | p.LINKER


@step
def _same_syllable(before: int, after: int) -> bool:
    if before & p.JAMO_LEAD and after & (p.JAMO_LEAD | p.JAMO_VOWEL | _SYLLABLE):
        return True
    if before & (p.OPEN_SYLLABLE | p.JAMO_VOWEL) and after & (p.JAMO_VOWEL | p.JAMO_TAIL):
        return True
    return before & (p.CLOSED_SYLLABLE | p.JAMO_TAIL) != 0 and after & p.JAMO_TAIL != 0


@step
def _join_run(codes: Ints, flags: Ints, gaps: Ints, start: int, end: int) -> int:
    """Up to a character that starts no cluster. Returns where it stopped."""
    base = flags[start - 1]  # of the last character that does not extend another
    linked = half_flag = False
    for i in range(start, end):
        before, after = flags[i - 1], flags[i]
        if not (before | after) & (p.SPACE | p.CONTROL) and (
            after & _MARK
            or before & p.PREPEND
            or _same_syllable(before, after)
            or (half_flag and after & p.FLAG_HALF)
            or (linked and after & p.CONSONANT)
            or (codes[i - 1] == ZERO_WIDTH_JOINER and base & after & p.PICTOGRAPH)
        ):
            gaps[i] = JOIN
        half_flag = after & p.FLAG_HALF != 0 and not half_flag
        linked = after & p.LINKER != 0 or (linked and after & p.EXTEND != 0)
        base = base if after & p.EXTEND else after
        if not after & CLUSTERING:
            return i + 1
    return end


@step
def join_graphemes(codes: Ints, flags: Ints, gaps: Ints, start: int, end: int) -> None:
    """Join the gaps inside each cluster. Whitespace stays a boundary even before a mark."""
    at = next_with(flags, start, end, CLUSTERING)
    while at < end:
        at = next_with(flags, _join_run(codes, flags, gaps, at, end), end, CLUSTERING)
