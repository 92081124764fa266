"""Small steps shared by the rules. Every text that they scan has blanks at both ends."""

from collections.abc import Iterable

import numpy as np

from segmenter.base.arrays import I64, Ints
from segmenter.native import inlined, step, twin_of
from segmenter.native.intrinsics import trailing_zeros
from segmenter.native.vectors import bits, load
from segmenter.text.gaps import BY_RULE, CUT, JOIN, OPEN

WIDTH_SHIFT = 0xFEE0  # from full-width ASCII to ASCII


@inlined
def narrow(code: int) -> int:
    """Adding 0 widens a small integer to int64, so that steps which take the result compile only once."""
    return code - WIDTH_SHIFT if 0xFF01 <= code <= 0xFF5E else code + 0


def ascii_set(characters: str) -> tuple[int, ...]:
    """A set of ASCII characters as a bitmap, which compiled code can hold as a constant."""
    return tuple(sum(1 << ord(c) % 32 for c in set(characters) if ord(c) // 32 == word) for word in range(4))


@step
def is_in(code: int, members: tuple[int, ...]) -> bool:
    return 0 <= code < 128 and members[code >> 5] >> (code & 31) & 1 != 0


def sorted_set(numbers: Iterable[int]) -> I64:
    """A larger set, which compiled code can hold as a constant too."""
    return np.array(sorted(set(numbers)), np.int64)


@step
def is_among(number: int, members: I64) -> bool:
    low, high = 0, len(members) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if members[middle] < number else (low, middle)
    return members[low] == number


def spellings(words: str) -> tuple[int, ...]:
    """Short lower-case ASCII words, each as `spelling` packs it."""
    return tuple(int.from_bytes(word.encode()) for word in words.split())


@step
def spelling(codes: Ints, start: int, end: int) -> int:
    """Up to seven letters as one integer, without their case and width."""
    packed = 0
    for i in range(start, min(end, start + 7)):
        packed = packed << 8 | narrow(codes[i]) & 0xFF | 32
    return packed


@step
def is_lower_case(code: int) -> bool:
    return ord("a") <= narrow(code) <= ord("z")


@step
def skip(flags: Ints, at: int, wanted: int) -> int:
    """The end of the run, from `at`, of characters with one of the `wanted` flags."""
    while flags[at] & wanted:
        at += 1
    return at


def next_with(flags: Ints, at: int, end: int, wanted: int) -> int:
    """The first character from `at` with one of the `wanted` flags, or else `end`."""
    while at < end and not flags[at] & wanted:
        at += 1
    return min(at, end)


@twin_of(next_with)
def _next_with_vectors(flags: Ints, at: int, end: int, wanted: int) -> int:
    for first in range(at, end, 32):
        found = bits(load(flags, first, 32) & wanted != 0)
        if found:
            return min(first + trailing_zeros(found), end)
    return end


@step
def keep_whole(gaps: Ints, start: int, end: int) -> None:
    for i in range(start + 1, end):
        if gaps[i] == OPEN or gaps[i] == CUT | BY_RULE:
            gaps[i] = JOIN | BY_RULE


@step
def cut_at(gaps: Ints, at: int) -> None:
    if gaps[at] == OPEN or gaps[at] == JOIN | BY_RULE:
        gaps[at] = CUT | BY_RULE


@step
def cluster_end(gaps: Ints, at: int) -> int:
    """`at`, or the next gap that is not inside a grapheme cluster."""
    while gaps[at] == JOIN:
        at += 1
    return at


@step
def own_token(gaps: Ints, start: int, end: int) -> int:
    end = cluster_end(gaps, end)
    keep_whole(gaps, start, end)
    cut_at(gaps, start)
    cut_at(gaps, end)
    return end
