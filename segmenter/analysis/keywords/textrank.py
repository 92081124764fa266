"""TextRank (Mihalcea and Tarau, 2004): PageRank over words that stand near one another."""

import numpy as np

from segmenter.base.arrays import F64, Array

WINDOW, DAMPING, ROUNDS = 5, 0.85, 12


def text_ranks(rows: Array, nodes: Array, documents: Array, size: int, window: int = WINDOW) -> F64:
    """By node. The words that count stand at `rows`, in order; each has its node and its document."""
    pairs = [np.zeros((2, 0), np.int64)]
    for step in range(1, window):
        near = ((rows[step:] - rows[:-step] < window) & (documents[step:] == documents[:-step])).nonzero()[0]
        pairs.append(np.stack([nodes.take(near), nodes.take(near + step)]))
    left, right = np.concatenate(pairs, axis=1)
    sources, targets = np.append(left, right), np.append(right, left)
    degrees, ranks = np.maximum(np.bincount(sources, minlength=size), 1), np.ones(size)
    for _ in range(ROUNDS):
        ranks = 1 - DAMPING + DAMPING * np.bincount(targets, (ranks / degrees).take(sources), size)
    return ranks
