"""Characters that take no room. The text is cut without them, and each then goes with a word beside it."""

from segmenter.base.arrays import Ints
from segmenter.native import inlined, step
from segmenter.text import properties as p
from segmenter.text.graphemes import ZERO_WIDTH_JOINER
from segmenter.text.properties import INVISIBLE, LINE_FEED, SPACE, properties_of, to_codes
from segmenter.text.scanning import next_with


@inlined
def _shapes_emoji(codes: Ints, flags: Ints, before: int, at: int) -> bool:
    if not (flags[before] & (p.PICTOGRAPH | p.EMOJI | INVISIBLE) and flags[at] & p.EXTEND):
        return False
    return codes[at] != ZERO_WIDTH_JOINER or flags[at + 1] & p.PICTOGRAPH != 0


@step
def _what_stays(flags: Ints, start: int, end: int, word_before: bool, word_after: bool) -> tuple[int, int]:
    """Of a run of spaces and invisible characters. The rest goes with the word on its side."""
    first, last = start, end
    if word_before:
        while word_after and last > start and flags[last - 1] & INVISIBLE:
            last -= 1
        last = end if last == start else last  # between two words, they go with the first
        for i in range(start, last):
            first = i + 1 if flags[i] & INVISIBLE else first
    elif word_after:
        for i in range(end - 1, start - 1, -1):
            last = i if flags[i] & INVISIBLE else last
    return first, last


@step
def hide_invisible(codes: Ints, flags: Ints, offsets: Ints, size: int) -> int:
    """Close up the arrays over invisible characters, and return their new size. They start and end in LF.

    Those that touch no word take the spaces up to the nearest one along. Alone on a line, they stay.
    """
    kept = at = 1
    while at < size:
        first = at
        last = end = max(next_with(flags, at, size, INVISIBLE | SPACE), at + 1)
        is_gap = flags[at] & (INVISIBLE | SPACE) and codes[at] != LINE_FEED
        if is_gap and not _shapes_emoji(codes, flags, kept - 1, at):
            while flags[end] & (INVISIBLE | SPACE) and codes[end] != LINE_FEED:
                end += 1
            first, last = _what_stays(flags, at, end, codes[kept - 1] != LINE_FEED, codes[end] != LINE_FEED)
            offsets[end] = offsets[last]
        for i in range(first, last):
            codes[kept], flags[kept], offsets[kept] = codes[i], flags[i], offsets[i]
            kept += 1
        at = end
    return kept


def without_invisible(text: str) -> str:
    codes = to_codes(f"\n{text}\n")
    flags = properties_of(codes)
    if not (flags & INVISIBLE).any():
        return text
    kept = codes.tolist()
    return "".join(map(chr, kept[1 : hide_invisible(kept, flags.tolist(), [0] * len(kept), len(kept)) - 1]))
