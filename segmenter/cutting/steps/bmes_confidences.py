"""`model.chain.forward_backward` and `span_probabilities` in one, unrolled for BMES and integer scores."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import F64, I32, U8
from segmenter.model.chain.forward_backward import FLOOR
from segmenter.native import item_kernel
from segmenter.text.gaps import ALLOWED, B, E, M, S

_BARRED = 1 << 28
_PENALTIES = np.where(ALLOWED, 0, _BARRED).astype(np.int32).ravel()  # by `gap_pairs` and tag


class _Chain(NamedTuple):
    """Arrays by tag are flat."""

    scores: I32
    gaps: U8
    cuts: U8
    penalties: I32
    exponentials: F64  # by how far a score trails the best; the last is 0, for a tag that the gaps bar
    factors: F64  # exp(transitions)
    potentials: F64
    alpha: F64


@lru_cache(maxsize=4)
def _exponentials(unit: float) -> F64:
    return np.append(np.exp(-np.arange(min(int(-FLOOR * unit) + 1, 1 << 16)) / unit), 0)


@item_kernel
def _fill_confidences(chain: _Chain, confidences: F64) -> int:
    scores, gaps, cuts, penalties, exponentials, f, potentials, alpha = chain
    b_m, b_e, m_m, m_e = f[4 * B + M], f[4 * B + E], f[4 * M + M], f[4 * M + E]
    e_b, e_s, s_b, s_s = f[4 * E + B], f[4 * E + S], f[4 * S + B], f[4 * S + S]
    b, m, e, s, lowest = 0.0, 0.0, 0.0, 1.0, len(exponentials) - 2
    for t in range(len(confidences)):
        at, row, top = 4 * t, 4 * ((gaps[t] & 3) << 2 | gaps[t + 1] & 3), -_BARRED
        for y in range(4):
            top = max(top, scores[at + y] - penalties[row + y])
        for y in range(4):
            trails = lowest + 1 if penalties[row + y] else min(top - scores[at + y], lowest)
            potentials[at + y] = exponentials[trails]
        b, m, e, s = (
            (e * e_b + s * s_b) * potentials[at + B],
            (b * b_m + m * m_m) * potentials[at + M],
            (b * b_e + m * m_e) * potentials[at + E],
            (e * e_s + s * s_s) * potentials[at + S],
        )
        total = b + m + e + s
        if total < 1e-30 or total > 1e30:  # seldom, since the next step would wait for it
            b, m, e, s = b / total, m / total, e / total, s / total
            for y in range(4):
                potentials[at + y] /= total
        alpha[at + B], alpha[at + M], alpha[at + E], alpha[at + S] = b, m, e, s
    # Going back, b, m, e and s are beta, and `rest` is what the word's later characters add to its path.
    closing = e * e_s + s * s_s
    b, m, e, s, rest = 0.0, 0.0, e_s / closing, s_s / closing, 0.0
    for t in range(len(confidences) - 1, -1, -1):
        at, starts, ends = 4 * t, cuts[t] != 0, cuts[t + 1] != 0
        confidences[t] = alpha[at + S] * s * ends + alpha[at + B] * rest * (1 - ends)
        to_b, to_m = b * potentials[at + B], m * potentials[at + M]
        to_e, to_s = e * potentials[at + E], s * potentials[at + S]
        before = 4 * (M - (cuts[max(t - 1, 0)] != 0))
        rest = (f[before + E] * to_e * ends + f[before + M] * potentials[at + M] * rest * (1 - ends)) * (
            1 - starts
        )
        b, m = b_m * to_m + b_e * to_e, m_m * to_m + m_e * to_e
        e, s = e_b * to_b + e_s * to_s, s_b * to_b + s_s * to_s
    return 0


def confidences_by_start(scores: I32, gaps: U8, cuts: U8, transitions: F64, unit: float) -> F64:
    """Where a word of `cuts` starts: its probability. `transitions` are in nats, and a nat is `unit`."""
    (potentials, alpha), confidences = np.empty((2, scores.size)), np.empty(len(scores))
    weights = _PENALTIES, _exponentials(unit), np.exp(transitions).ravel()
    chain = _Chain(scores.astype(np.int32).ravel(), gaps, cuts, *weights, potentials, alpha)
    _fill_confidences(chain, confidences)
    return confidences
