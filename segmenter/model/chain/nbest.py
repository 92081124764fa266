"""The n best paths."""

import numpy as np

from segmenter.base.arrays import F64, I64


def best_paths(scores: F64, transitions: F64, edge: int, n: int) -> list[tuple[I64, float]]:
    """Up to n (path, score) pairs, best first. Minus infinity marks what is impossible.

    best[y, k] is the score of the k-th best prefix that ends in label y.
    """
    length, labels = scores.shape
    best = np.full((labels, n), -np.inf)
    best[edge, 0] = 0.0
    came_from = np.empty((length, labels, n), np.min_scalar_type(labels * n))
    sources = [np.flatnonzero(column > -np.inf) for column in transitions.T]
    for t in range(length):
        before, best = best, np.full((labels, n), -np.inf)
        for y in np.flatnonzero(scores[t] > -np.inf).tolist():
            if len(live := sources[y][before[sources[y], 0] > -np.inf]):
                extended = (before[live] + transitions[live, y, None]).ravel()
                order = np.argsort(-extended, kind="stable")[:n]
                came_from[t, y], best[y] = live[order // n] * n + order % n, extended[order] + scores[t, y]
    totals = (best + transitions[:, edge, None]).ravel()
    winners = np.argsort(-totals, kind="stable")[:n]
    winners = winners[totals[winners] > -np.inf]
    paths, states = np.empty((len(winners), length), np.int64), winners
    for t in range(length - 1, -1, -1):
        paths[:, t] = states // n
        states = came_from[t].ravel()[states]
    return list(zip(paths, totals[winners].tolist(), strict=True))
