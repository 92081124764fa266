"""Viterbi for BMES, where each tag has just two predecessors.

`scores[4 * i + tag]` and `transitions[4 * before + after]` are integers. Both ends of a range are
word boundaries, with S beyond them. The result is `cuts[i]`: 1 where a word starts.
"""

import numpy as np

from segmenter.base.arrays import Ints
from segmenter.native import inlined, twin_of
from segmenter.native.intrinsics import highest_bit
from segmenter.native.vectors import bitcast, bits, concat, convert, load, maximum, shuffle, splat, vector_of
from segmenter.text.gaps import CUT, JOIN, B, E, M, S

BARRED = 1 << 44  # the cost of going against a gap; no best path pays it, so it never adds up

_BARRING_SHIFT = 24  # the same in a lane of 32 bits
_STRETCH = 1 << 12  # positions over which a lane cannot overflow


def best_cuts(scores: Ints, transitions: Ints, gaps: Ints, cuts: Ints, start: int, end: int) -> None:
    """b, m, e, s are the best scores of paths that end in each tag.

    Going forward, bit `tag` of cuts[i] says that the tag's second predecessor (M or S) won.
    """
    b_m = transitions[4 * B + M]
    b_e = transitions[4 * B + E]
    m_m = transitions[4 * M + M]
    m_e = transitions[4 * M + E]
    e_b = transitions[4 * E + B]
    e_s = transitions[4 * E + S]
    s_b = transitions[4 * S + B]
    s_s = transitions[4 * S + S]
    b, m, e, s = -BARRED, -BARRED, -BARRED, 0
    for i in range(start, end):
        cuts[i] = (
            (s + s_b > e + e_b) + 2 * (m + m_m > b + b_m) + 4 * (m + m_e > b + b_e) + 8 * (s + s_s > e + e_s)
        )
        no_cut, no_join = (gaps[i] & JOIN) * (BARRED // JOIN), (gaps[i] & CUT) * BARRED
        b, m, e, s = (
            max(e + e_b, s + s_b) + (scores[4 * i + B] - no_cut),
            max(b + b_m, m + m_m) + (scores[4 * i + M] - no_join),
            max(b + b_e, m + m_e) + (scores[4 * i + E] - no_join),
            max(e + e_s, s + s_s) + (scores[4 * i + S] - no_cut),
        )
    tag = S if s + s_s > e + e_s else E
    for i in range(end - 1, start - 1, -1):
        starts_word = (1 << B | 1 << S) >> tag & 1
        tag = 2 * starts_word + (cuts[i] >> tag & 1)
        cuts[i] = starts_word


def _ways_back() -> Ints:
    """For each byte of choices and each half: byte `tag` is 8 times the tag before it, so that one shift
    follows the path a step back."""
    choices = np.arange(256)[:, None] >> np.arange(8) & 1
    return (8 * (choices + np.tile([E, B, B, E], 2))).astype(np.uint8).view(np.uint32).ravel()


_WAYS_BACK = _ways_back()


@inlined
def _step_back(ways: int, tag: int) -> int:
    return np.int64(np.uint32(np.uint32(ways) >> np.uint32(tag & 31)))  # type: ignore[return-value]


@inlined
def _second_half(gaps: Ints, start: int, end: int) -> int:
    """A place, up to the middle, after a character that is sure to be S. Else `start`."""
    for at in range((start + end >> 1) - 31, start, -32):
        found = bits(load(gaps, at, 32) & load(gaps, at - 1, 32) & CUT != 0)
        if found:
            return at + highest_bit(found)
    return start


@twin_of(best_cuts)
def _best_cuts_in_lanes(
    scores: Ints, transitions: Ints, gaps: Ints, cuts: Ints, start: int, end: int
) -> None:
    """`best_cuts`, with a lane for each tag of two halves, since each step waits for the one before.

    The first half is the shorter. It runs on into the second, whose cuts are written later.
    """
    # Lanes 0 to 3 are B, M, E and S of the first half, and 4 to 7 of the second. Each tag can follow two.
    every, half = load(transitions, 0, 16), _second_half(gaps, start, end) - start
    first_transitions = shuffle(every, "8 1 2 11 8 1 2 11")  # from E B B E
    second_transitions = shuffle(every, "12 5 6 15 12 5 6 15")  # from S M M S
    barring = vector_of((JOIN, CUT, CUT, JOIN, JOIN, CUT, CUT, JOIN), np.int32) << _BARRING_SHIFT
    best, stop = vector_of((-1, -1, -1, 0, -1, -1, -1, 0), np.int32) << _BARRING_SHIFT, end - half
    for stretch in range(start, stop, _STRETCH):
        # Only differences count, so each half's best goes back to 0 before it can overflow.
        top = maximum(best, shuffle(best, "1 0 3 2 5 4 7 6"))
        best -= maximum(top, shuffle(top, "2 3 0 1 6 7 4 5"))
        for i in range(stretch, min(stretch + _STRETCH, stop)):
            both = concat(splat(gaps[i], np.uint8, 16), splat(gaps[i + half], np.uint8, 16))
            own = convert(concat(load(scores, 4 * i, 4), load(scores, 4 * (i + half), 4)), np.int32)
            own -= bitcast(both, np.int32) & barring
            first = shuffle(best, "2 0 0 2 6 4 4 6") + (first_transitions + own)
            second = shuffle(best, "3 1 1 3 7 5 5 7") + (second_transitions + own)
            cuts[i], best = bits(second > first), maximum(first, second)
    first = shuffle(best, "2 0 0 2 6 4 4 6") + first_transitions
    choices = bits(shuffle(best, "3 1 1 3 7 5 5 7") + second_transitions > first)
    # Back through both halves. Each holds 8 times its tag, and bit 4 of that says "a word starts here".
    early, late = 8 * (E + (choices >> S & 1)), 8 * (E + (choices >> 4 + S))
    for i in range(stop - 1, start - 1, -1):
        choices = 2 * cuts[i]
        early, late = _step_back(_WAYS_BACK[choices], early), _step_back(_WAYS_BACK[choices + 1], late)
        cuts[i] = early >> 4 & 1
        cuts[i + half] = late >> 4 & 1
