"""What is known about the gap before each character, and so which BMES tags it may take.

A gap is a byte: a decision in the low two bits, and above them who made it. Rules, user words,
the HMM fallback and partial labels all speak through gaps, and any set of gaps has a valid path.
"""

import numpy as np

from segmenter.arrays import I64, U8, Array, Bools

TAGS = ("B", "M", "E", "S")
B, M, E, S = range(4)
POSSIBLE_MOVES = np.array([[0, 1, 1, 0], [0, 1, 1, 0], [1, 0, 0, 1], [1, 0, 0, 1]], np.bool_)

OPEN, CUT, JOIN = 0, 1, 2
BY_RULE, BY_USER, BY_HMM = 4, 8, 12  # 0 is the text itself: whitespace and grapheme clusters
AUTHOR = 12


def allowed_tags(gaps: U8) -> Bools:
    """(n, 4) from the n + 1 gaps around n characters."""
    may_cut, may_join = gaps & JOIN == 0, gaps & CUT == 0
    starts, continues, ends, goes_on = may_cut[:-1], may_join[:-1], may_cut[1:], may_join[1:]
    return np.stack([starts & goes_on, continues & goes_on, continues & ends, starts & ends], axis=1)


def spell_tags(word: str) -> str:
    return "S" if len(word) == 1 else "B" + "M" * (len(word) - 2) + "E"


def tags_of(cuts: Array) -> I64:
    """The n tags for n + 1 gaps, each true where it is cut."""
    return np.array([M, E, B, S])[2 * cuts[:-1] + cuts[1:]]
