"""No stop, comma, bracket or quote joins a word. Both backends run these steps.

Models seldom err here. So the rule is applied only where a best path breaks it, and Viterbi then runs again.
That leaves the probabilities of every other line as the model gives them.
"""

from segmenter.base.arrays import Ints
from segmenter.native import twin_of
from segmenter.native.intrinsics import trailing_zeros
from segmenter.native.vectors import bits, load
from segmenter.text.gaps import BY_RULE, CUT, OPEN
from segmenter.text.properties import STOP


def cut_beside_stops(flags: Ints, gaps: Ints, cuts: Ints, start: int, end: int) -> bool:
    """Where `cuts` has joined a stop to a word, force a cut in `gaps`. Returns whether it had."""
    joined = [
        i for i in range(start, end) if not cuts[i] and gaps[i] == OPEN and (flags[i - 1] | flags[i]) & STOP
    ]
    for i in joined:
        gaps[i] = CUT | BY_RULE
    return bool(joined)


@twin_of(cut_beside_stops)
def _cut_in_lanes(flags: Ints, gaps: Ints, cuts: Ints, start: int, end: int) -> bool:
    has_changed = False
    for i in range(start, end, 32):
        is_beside = (load(flags, i - 1, 32) | load(flags, i, 32)) & STOP != 0
        joined = (
            bits(is_beside) & bits(load(cuts, i, 32) | load(gaps, i, 32) == 0) & (1 << min(end - i, 32)) - 1
        )
        while joined:
            gaps[i + trailing_zeros(joined)], has_changed = CUT | BY_RULE, True
            joined &= joined - 1
    return has_changed
