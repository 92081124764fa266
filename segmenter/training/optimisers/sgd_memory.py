"""How SGD's loop reads and writes its weights quickly. The method is in `sgd_epoch`."""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import F32, F64, I32, I64, Matrix
from segmenter.native import inlined
from segmenter.native.intrinsics import prefetch
from segmenter.native.vectors import load, splat, store

LANES = 4  # a row of weights is padded to whole vectors


class Scratch(NamedTuple):
    kept: Matrix[I32]  # (longest sequence, templates) the features that dropout left
    scores: Matrix[F64]  # (longest sequence, labels)
    change: F32  # (labels,)
    random: I64  # (1,) the state of a linear congruential generator


@inlined
def padded(labels: int) -> int:
    return -(-labels // LANES) * LANES


@inlined
def drop_out(features: I32, states: F32, labels: int, dropout: float, scratch: Scratch) -> None:
    """Fill `scratch.kept`, with row 0 for each feature that is dropped. Also starts fetching the rows."""
    threshold, state = int(dropout * 65536), scratch.random[0]
    for t in range(len(features)):
        for k in range(features.shape[1]):
            state = state * 6364136223846793005 + 1442695040888963407
            row = features[t, k] if (state >> 40) & 0xFFFF >= threshold else 0
            scratch.kept[t, k] = row
            prefetch(states.ctypes.data + int(row) * padded(labels) * 8)
    scratch.random[0] = state


@inlined
def add_up_scores(states: F32, length: int, labels: int, dropout: float, scratch: Scratch) -> None:
    """scores[t, y] = Σ_k weight[kept[t, k], y] / (1 − dropout)."""
    width = padded(labels)
    for t in range(length):
        for y in range(0, width, LANES):
            total = splat(0, np.float32, 4)
            for k in range(scratch.kept.shape[1]):
                total += load(states, int(scratch.kept[t, k]) * 2 * width + y, 4)
            store(scratch.change, y, total)
        for y in range(labels):
            scratch.scores[t, y] = scratch.change[y] / (1.0 - dropout)
