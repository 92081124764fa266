"""Chat emoticons, such as [捂脸]. Other brackets, as in [摘要] or [美], hold ordinary words."""

from segmenter.base.arrays import Ints
from segmenter.base.storage import package_text
from segmenter.native import step
from segmenter.text.properties import DIGIT, HAN, LETTER
from segmenter.text.scanning import is_among, sorted_set

NAMES_FILE = "text/emoticons.txt"
_LONGEST_NAME = 8


@step
def _hash(codes: Ints, start: int, end: int) -> int:
    value = 0
    for i in range(start, end):
        value = (value * 1_000_003 + codes[i]) & (1 << 40) - 1
    return value


_NAMES = package_text(NAMES_FILE).partition("\n")[2].split()
_HASHES = sorted_set(_hash(list(map(ord, name)), 0, len(name)) for name in _NAMES)


@step
def _bracket_end(codes: Ints, flags: Ints, start: int) -> int:
    """The end of a short name in square brackets; `start` if none opens there."""
    end = start + 1
    while end - start <= _LONGEST_NAME and flags[end] & (HAN | LETTER | DIGIT):
        end += 1
    return end + 1 if end > start + 1 and codes[end] == ord("]") else start


@step
def _is_repeated(codes: Ints, start: int, end: int, step_by: int) -> bool:
    """Whether the same stands just after it (1) or just before it (-1). A blank stops the comparison."""
    size, same = end - start, 0
    first = start if step_by > 0 else end - 1
    while same < size and codes[first + step_by * same] == codes[first + step_by * (same + size)]:
        same += 1
    return same == size


@step
def emoticon_end(codes: Ints, flags: Ints, start: int) -> int:
    """`start` for "not one". One that is not listed gives itself away by a repeat, or by Xiaohongshu's R."""
    end = _bracket_end(codes, flags, start) if codes[start] == ord("[") else start
    if end == start or is_among(_hash(codes, start + 1, end - 1), _HASHES):
        return end
    is_marked = codes[end - 2] == ord("R") or _is_repeated(codes, start, end, 1)
    return end if flags[start + 1] & HAN and (is_marked or _is_repeated(codes, start, end, -1)) else start
