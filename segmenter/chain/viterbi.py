"""The best path for any label set, over integer scores."""

from collections.abc import Callable

import numpy as np

from segmenter.arrays import I16, I32, I64
from segmenter.jit import inlined

IMPOSSIBLE = -(1 << 24)  # the score of a label or a transition that no path may use
_FLOOR = -(1 << 28)


@inlined
def _decode(scores: I32, transitions: I32, leads: I32, edge: int, path: I16, back: I16, rows: I32) -> None:
    """best[t, y] = scores[t, y] + max over x of (best[t-1, x] + transitions[x, y]).

    A label x that trails the leader by more than leads[leader, x] can win no successor, so it
    is skipped. That is exact, and leaves a few of a large label set at each position.
    """
    labels, best, reached = len(transitions), rows[0], rows[1]
    for y in range(labels):
        best[y] = 0 if y == edge else _FLOOR
    leader = edge
    for t in range(len(scores) + 1):
        for y in range(labels):
            reached[y] = transitions[leader, y]
            back[t, y] = leader
        for x in range(labels):
            behind = best[x]
            if behind + leads[leader, x] > 0:
                for y in range(labels):
                    better = behind + transitions[x, y] > reached[y]
                    back[t, y] = x if better else back[t, y]
                    reached[y] = max(behind + transitions[x, y], reached[y])
        if t < len(scores):
            top = _FLOOR
            for y in range(labels):
                best[y] = reached[y] + scores[t, y]
                top = max(top, best[y])
            for y in range(labels):
                leader = y if best[y] == top else leader
                best[y] -= top
    label = edge
    for t in range(len(scores), 0, -1):
        label = back[t, label]
        path[t - 1] = label


def decode_all(
    scores: I32, spans: I64, transitions: I32, leads: I32, edge: int, path: I16, back: I16, rows: I32
) -> None:
    for index in range(len(spans)):
        start, end = spans[index, 0], spans[index, 1]
        _decode(scores[start:end], transitions, leads, edge, path[start:end], back, rows)


def viterbi(
    scores: I32, spans: I64, transitions: I32, edge: int, run: Callable[..., None] = decode_all
) -> I16:
    """The best labels of each (start, end) span of `scores`. `run` may be the compiled `decode_all`."""
    labels = len(transitions)
    leads = np.stack([(transitions - row).max(axis=1) for row in transitions])
    path = np.full(len(scores), edge, np.int16)
    back = np.empty((int((spans[:, 1] - spans[:, 0]).max(initial=0)) + 1, labels), np.int16)
    run(scores, spans, transitions, leads, edge, path, back, np.empty((2, labels), np.int32))
    return path
