"""`Weights.scores` for words, in as few numpy calls as may be: those are what a short text pays for."""

import math

import numpy as np

from segmenter.base.arrays import I32, Array
from segmenter.model.features.columns import COLUMNS
from segmenter.model.features.templates import RADIX, Columns, search, values_of
from segmenter.model.weights import Weights
from segmenter.text.memo import CODE_SPACE

_ATOMS = 3
_MOST_KEYS = 1 << 20
_STRETCH = 1 << 14  # positions at a time, so that the matrices stay in the cache


class IndexedWeights:
    """Of one stage. Templates with few possible keys index one array. The others' keys are searched for."""

    def __init__(self, weights: Weights) -> None:
        self._reach, self._names = weights.reach, sorted(weights.columns | {"char"})
        features = list(zip(weights.templates, weights.keys, weights.rows, strict=True))
        small = [f for f in features if len(f[0]) <= _ATOMS and sum(c == "char" for c, _ in f[0]) <= 1]
        atoms = [values_of(template, keys) for template, keys, _ in small]
        self._ids = np.zeros(CODE_SPACE, np.int32)
        seen = [
            v
            for (t, _, _), values in zip(small, atoms, strict=True)
            for (c, _), v in zip(t, values, strict=True)
            if c == "char"
        ]
        alphabet = np.bincount(np.concatenate([np.zeros(0, np.int64), *seen]))[:CODE_SPACE].nonzero()[0]
        self._ids[alphabet] = np.arange(1, len(alphabet) + 1)
        sizes = {name: COLUMNS[name].size for name in self._names} | {"char": len(alphabet) + 1}
        blocks, plan, indexed = [np.zeros((1, 4), np.int8)], [], set()
        for (template, _, rows), values in zip(small, atoms, strict=True):
            shape = [sizes[column] for column, _ in template]
            if math.prod(shape) <= _MOST_KEYS:
                plan.append(self._plan(template, shape, sum(map(len, blocks))))
                blocks.append(self._block(template, shape, values, rows))
                indexed.add(template)
        self._table = np.concatenate(blocks).view(np.int32).ravel()
        self._bases, self._sources, self._offsets, self._factors = (
            np.array(plan, np.int64).reshape(-1, 4, _ATOMS, 1).swapaxes(0, 1)
        )
        self._searched = [f for f in features if f[0] not in indexed and len(f[1])]

    def _plan(self, template: tuple[tuple[str, int], ...], shape: list[int], base: int) -> list[list[int]]:
        spare = [0] * (_ATOMS - len(template))
        return [
            [base] * _ATOMS,
            [self._names.index(column) for column, _ in template] + spare,
            [offset + self._reach for _, offset in template] + spare,
            [math.prod(shape[k + 1 :]) for k in range(len(shape))] + spare,
        ]

    def _block(
        self, template: tuple[tuple[str, int], ...], shape: list[int], values: list[Array], rows: Array
    ) -> Array:
        valid = np.all([v < COLUMNS[c].size for (c, _), v in zip(template, values, strict=True)], axis=0)
        block = np.zeros((*shape, 4), np.int8)
        pairs = zip(template, values, strict=True)
        block[tuple(self._ids[v[valid]] if c == "char" else v[valid] for (c, _), v in pairs)] = rows[valid]
        return block.reshape(-1, 4)

    def _stretch(self, columns: Columns, first: int, size: int) -> Array:
        """(templates, size) rows of four int8, each as one int32."""
        width = size + 2 * self._reach
        stacked = np.empty((len(self._names), width), np.int32)
        for row, name in zip(stacked, self._names, strict=True):
            part = columns[name][first : first + width]
            row[:] = self._ids.take(part) if name == "char" else part
        terms = stacked.take(self._sources * width + self._offsets + np.arange(size)) * self._factors
        found, keys_by_shape = [self._table.take(terms.sum(axis=1) + self._bases[:, 0])], {}
        for template, known, rows in self._searched:
            # Templates that differ only by a shift, as the pairs do, share their keys.
            lowest = min(offset for _, offset in template)
            shape = tuple((column, offset - lowest) for column, offset in template)
            if shape not in keys_by_shape:
                keys_by_shape[shape] = _keys(shape, columns, first, width)
            keys = keys_by_shape[shape][self._reach + lowest :][:size]
            at = search(known, keys)
            found.append(
                (rows.view(np.int32).take(at, mode="clip") * (known.take(at, mode="clip") == keys))[None]
            )
        return np.concatenate(found)

    def scores(self, columns: Columns) -> I32:
        reach, length = self._reach, len(columns["char"])
        total = np.zeros((length, 4), np.int32)
        for first in range(0, length - 2 * reach, _STRETCH):
            size = min(_STRETCH, length - 2 * reach - first)
            rows = self._stretch(columns, first, size).view(np.int8)
            total[reach + first : reach + first + size] = rows.sum(axis=0, dtype=np.int16).reshape(-1, 4)
        return total


def _keys(shape: tuple[tuple[str, int], ...], columns: Columns, first: int, width: int) -> Array:
    size = width - max(offset for _, offset in shape)
    (column, offset), *rest = shape
    keys = columns[column][first + offset :][:size].astype(np.int64)
    for column, offset in rest:
        keys *= RADIX
        keys += columns[column][first + offset :][:size]
    return keys
