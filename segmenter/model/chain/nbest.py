"""The n best paths."""

import numpy as np

from segmenter.base.arrays import F64, I32, I64, Cube, Matrix
from segmenter.native import item_kernel


@item_kernel
def _extend_prefixes(
    scores: Matrix[F64], transitions: Matrix[F64], best: Cube[F64], came_from: Cube[I32], taken: I64
) -> int:
    """best[t % 2, y, k] is the score of the k-th best prefix of t labels that ends in y.

    Each label's prefixes are in order, so the best after them come from merging those lists.
    """
    labels, n = len(taken), came_from.shape[2]
    for t in range(len(scores)):
        for y in range(labels):
            for x in range(labels):
                taken[x] = 0
            for k in range(n):
                top, source = -np.inf, 0
                for x in range(labels if scores[t, y] > -np.inf else 0):
                    if best[t % 2, x, taken[x]] + transitions[x, y] > top:
                        top, source = best[t % 2, x, taken[x]] + transitions[x, y], x
                best[1 - t % 2, y, k], came_from[t, y, k] = top + scores[t, y], source * n + taken[source]
                taken[source] += 1
    return 0


@item_kernel
def _follow_back(came_from: Cube[I32], ends: I64, paths: Matrix[I64]) -> int:
    for path, state in enumerate(ends):
        for t in range(len(came_from) - 1, -1, -1):
            y, k = divmod(state, came_from.shape[2])
            paths[path, t], state = y, came_from[t, y, k] + 0
    return 0


def best_paths(scores: F64, transitions: F64, edge: int, n: int) -> list[tuple[I64, float]]:
    """Up to n (path, score) pairs, best first. Minus infinity marks what is impossible."""
    length, labels = scores.shape
    best, came_from = np.full((2, labels, n), -np.inf), np.empty((length, labels, n), np.int32)
    best[0, edge, 0] = 0.0
    scores, transitions = np.ascontiguousarray(scores), np.ascontiguousarray(transitions)
    _extend_prefixes(scores, transitions, best, came_from, np.empty(labels, np.int64))
    totals = (best[length % 2] + transitions[:, edge, None]).ravel()
    winners = np.argsort(-totals, kind="stable")[:n]
    winners = winners[totals[winners] > -np.inf]
    _follow_back(came_from, winners, paths := np.empty((len(winners), length), np.int64))
    return list(zip(paths, totals[winners].tolist(), strict=True))
