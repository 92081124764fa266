"""Viterbi for BMES, where each tag has just two predecessors.

`scores[4 * i + tag]` and `moves[4 * before + after]` are integers. Both ends of a range are
word boundaries, with S beyond them. The result is `cuts[i]`: 1 where a word starts.
"""

from segmenter.arrays import Ints
from segmenter.jit import step
from segmenter.text.gaps import CUT, JOIN, B, E, M, S

BARRED = 1 << 44  # the cost of going against a gap; no best path pays it, so it never adds up


@step
def best_cuts(scores: Ints, moves: Ints, gaps: Ints, cuts: Ints, start: int, end: int) -> None:
    """b, m, e, s are the best scores of paths that end in each tag.

    Going forward, bit `tag` of cuts[i] says that the tag's second predecessor (M or S) won.
    """
    b_m, b_e, m_m, m_e = moves[4 * B + M], moves[4 * B + E], moves[4 * M + M], moves[4 * M + E]
    e_b, e_s, s_b, s_s = moves[4 * E + B], moves[4 * E + S], moves[4 * S + B], moves[4 * S + S]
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
