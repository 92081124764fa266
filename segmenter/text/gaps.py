"""What is known about the gap before each character, and so which BMES tags it may take.

A gap is a byte: a decision in the low two bits, and above them who made it. Rules, user words,
the HMM fallback and partial labels all speak through gaps, and any set of gaps has a valid path.
"""

import numpy as np

from segmenter.base.arrays import I64, U8, Array, Bools

TAGS = ("B", "M", "E", "S")
B, M, E, S = range(4)
POSSIBLE_TRANSITIONS = np.array([[0, 1, 1, 0], [0, 1, 1, 0], [1, 0, 0, 1], [1, 0, 0, 1]], np.bool_)

OPEN, CUT, JOIN = 0, 1, 2
BY_RULE, BY_USER, BY_HMM = 4, 8, 12  # 0 is the text itself: whitespace and grapheme clusters
AUTHOR = 12


def _allowed_between(before: int, after: int) -> list[bool]:
    starts, continues, ends, goes_on = before != JOIN, before != CUT, after != JOIN, after != CUT
    return [starts and goes_on, continues and goes_on, continues and ends, starts and ends]


ALLOWED = np.array([_allowed_between(before, after) for before in range(4) for after in range(4)])


def gap_pairs(gaps: U8) -> Array:
    """For each of the n characters between n + 1 gaps, its row of ALLOWED."""
    return (gaps[:-1] & 3) << 2 | gaps[1:] & 3


def allowed_tags(gaps: U8) -> Bools:
    return ALLOWED.take(gap_pairs(gaps), axis=0)


def spell_tags(word: str) -> str:
    return "S" if len(word) == 1 else "B" + "M" * (len(word) - 2) + "E"


def tags_of(cuts: Array) -> I64:
    """The n tags for n + 1 gaps, each true where it is cut."""
    return np.array([M, E, B, S]).take(2 * cuts[:-1] + cuts[1:])
