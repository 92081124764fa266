"""`Weights.scores`, compiled, for any label set: one hash probe and a few vector adds a feature."""

import numpy as np

from segmenter.arrays import I8, I32, I64
from segmenter.decoding.fast.hashing import HashTable, aligned_zeros, build_table, confirmed, home
from segmenter.decoding.fast.tables import TEMPLATE_SALT, salted_keys
from segmenter.features.templates import RADIX, Columns
from segmenter.jit import compiled
from segmenter.jit.intrinsics import prefetch
from segmenter.model.weights import Weights

_STRIDE = 64  # positions whose cache misses are overlapped


def _score(
    columns: I64,
    plan: I64,
    table: HashTable,
    rows: I8,
    reach: int,
    labels: tuple[int, ...],
    scratch: I64,
    scores: I32,
) -> None:
    """plan[template] is its number of atoms, then each one's column and offset."""
    keys, found = scratch[0], scratch[1]
    for first in range(reach, len(scores) - reach, _STRIDE):
        size = min(_STRIDE, len(scores) - reach - first)
        for k in range(len(plan)):
            key = keys[k]
            for i in range(size):
                key[i] = 0
            for atom in range(plan[k, 0]):
                column = columns[plan[k, 1 + 2 * atom], first + plan[k, 2 + 2 * atom] :]
                for i in range(size):
                    key[i] = key[i] * RADIX + column[i]
            for i in range(size):
                key[i] = key[i] * TEMPLATE_SALT + k + 1
                found[k, i] = home(table, key[i])
                prefetch(table.entries.ctypes.data + 8 * found[k, i])
        for k in range(len(plan)):
            for i in range(size):
                found[k, i] = table.entries[confirmed(table, keys[k, i], found[k, i]) + 1]
                prefetch(rows.ctypes.data + found[k, i] * rows.shape[1])
        for i in range(size):
            for k in range(len(plan)):
                row, total = rows[found[k, i]], scores[first + i]
                for y in range(len(labels)):
                    total[y] += row[y]


class TokenScorer:
    def __init__(self, weights: Weights) -> None:
        self._reach, self._names = weights.reach, sorted(weights.columns)
        self._labels = tuple(range(len(weights.transitions)))
        self._table = build_table(
            salted_keys(list(weights.keys)), np.arange(1, weights.feature_count + 1)[:, None]
        )
        width = -(-len(self._labels) // 64) * 64
        self._rows = aligned_zeros((weights.feature_count + 1) * width, np.int8).reshape(-1, width)
        self._rows[1:, : len(self._labels)] = np.concatenate(weights.rows)
        self._plan = np.zeros((len(weights.templates), 1 + 2 * max(map(len, weights.templates))), np.int64)
        for row, template in zip(self._plan, weights.templates, strict=True):
            atoms = [value for column, offset in template for value in (self._names.index(column), offset)]
            row[: 1 + len(atoms)] = [len(template), *atoms]

    def scores(self, columns: Columns) -> I32:
        stacked = np.stack([columns[name] for name in self._names], dtype=np.int64)
        scores = np.zeros((stacked.shape[1], len(self._labels)), np.int32)
        scratch = np.empty((2, len(self._plan), _STRIDE), np.int64)
        compiled(_score)(
            stacked, self._plan, self._table, self._rows, self._reach, self._labels, scratch, scores
        )
        return scores
