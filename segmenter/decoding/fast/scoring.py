"""Adding up the weights of positions `start` to `end` of a tile. A vector holds four positions."""

import numpy as np

from segmenter.arrays import I16, I32, I64, U8, Ints
from segmenter.decoding.fast.hashing import confirmed, home
from segmenter.decoding.fast.tables import TEMPLATE_SALT, Tables
from segmenter.decoding.fast.workspace import LANES, Tile
from segmenter.features.templates import RADIX
from segmenter.jit import inlined, step
from segmenter.jit.intrinsics import add_lanes, address_of, prefetch, shifted, widened
from segmenter.jit.vectors import Vector, converted, gather, load, repeated, store, viewed

_AHEAD, _RING = 32, 64  # positions


@inlined
def _widened(rows: Vector) -> Vector:
    return converted(viewed(rows, np.int8), np.int16)


@step
def _digit(plan: I64, columns: U8, size: int, spare: U8) -> U8:
    """The joint value of some atoms. One is its own column."""
    if plan[0] == 1:
        return shifted(columns, plan[1])
    for i in range(0, size, LANES):
        store(spare, i, repeated(0, np.uint8, LANES))
    for atom in range(plan[0]):
        column, radix = shifted(columns, plan[1 + 2 * atom]), plan[2 + 2 * atom]
        for i in range(0, size, LANES):
            store(spare, i, load(spare, i, LANES) * radix + load(column, i, LANES))
    return spare


@inlined
def _add_array(
    rows: I32, plan: I64, high: U8, low: U8, last: Ints, size: int, keys: I32, so_far: I16, sums: I16
) -> None:
    """Keys are made ahead of their use, in a ring that stays in the first-level cache."""
    by_high, by_low = plan[3], plan[4]
    for i in range(0, size + _AHEAD, 16):
        if i < size:
            digits = converted(load(high, i, 16), np.uint16) * by_high + load(low, i, 16)
            store(keys, i & _RING - 1, converted(digits, np.int32) * by_low + load(last, i, 16))
        if i >= _AHEAD:
            for k in range(0, 16, 4):
                weights, at = gather(rows, keys, (i - _AHEAD & _RING - 1) + k, 4), 4 * (i - _AHEAD + k)
                store(sums, at, load(so_far, at, 16) + _widened(weights))


@step
def score_dense(tables: Tables, tile: Tile, totals: I64, start: int, end: int) -> None:
    """totals = tile.scores + the dense templates. One array at a time, so that its rows stay in the cache."""
    plan, keys = tables.dense_plan, tile.indices
    so_far, sums = viewed(shifted(tile.scores, start), np.int16), viewed(shifted(totals, start), np.int16)
    columns, size = shifted(tile.columns, start), end - start
    for _ in range(tables.dense_count):
        rows, second = shifted(viewed(tables.dense, np.int32), plan[0]), shifted(plan, 6 + 2 * plan[5])
        high = _digit(shifted(plan, 5), columns, size, tile.goes_on)
        low = _digit(second, columns, size, viewed(tile.slots, np.uint8))
        if plan[1]:
            _add_array(rows, plan, high, low, shifted(tile.ids, start + plan[2]), size, keys, so_far, sums)
        else:
            _add_array(rows, plan, high, low, shifted(columns, plan[2]), size, keys, so_far, sums)
        plan, so_far = shifted(second, 1 + 2 * second[0]), sums


@step
def score_sparse(tables: Tables, tile: Tile, start: int, end: int) -> None:
    plan, keys, entries = tables.sparse_plan, tile.walkers.links, tile.walkers.entries
    for template in range(tables.sparse_count):
        for i in range(start, end):
            keys[i] = 0
        for atom in range(plan[0]):
            place = plan[2 + 2 * atom]
            for i in range(start, end):
                value = tile.folded[i + place] if plan[1 + 2 * atom] else tile.columns[i + place] + 0
                keys[i] = keys[i] * RADIX + value
        for i in range(start, end):
            keys[i] = keys[i] * TEMPLATE_SALT + template + 1
            entries[i] = home(tables.sparse, keys[i])
            prefetch(address_of(tables.sparse.entries, entries[i]))
        for i in range(start, end):
            weights = shifted(tables.sparse.entries, confirmed(tables.sparse, keys[i], entries[i]) + 1)
            tile.scores[i] = add_lanes(tile.scores[i], widened(weights, 0))
        plan = shifted(plan, 1 + 2 * plan[0])
