"""Adding up the weights of positions `start` to `end` of a tile. A vector holds four positions."""

import numpy as np

from segmenter.base.arrays import I8, I16, I32, I64, U8, Ints
from segmenter.cutting.kernel.tables.building import TEMPLATE_SALT, Tables
from segmenter.cutting.kernel.tables.dense import NARROW, SHARED, as_scores
from segmenter.cutting.kernel.tables.hashing import confirmed, home
from segmenter.cutting.kernel.workspace import LANES, Tile
from segmenter.jit import inlined, step
from segmenter.jit.intrinsics import add_lanes, address_of, prefetch, shifted, widened
from segmenter.jit.vectors import converted, gather, load, picked, repeated, store, viewed, window
from segmenter.model.features.templates import RADIX

_AHEAD, _RING = 32, 64  # positions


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
    rows: I8, plan: I64, high: U8, low: U8, last: Ints, size: int, keys: I32, so_far: I16, sums: I16
) -> None:
    """Keys are made ahead of their use, in a ring. The digits start one position early."""
    form, by_high, by_low = plan[1], plan[4], plan[5]
    before = (
        viewed(rows, np.int32)[2 * ((high[0] * by_high + low[0]) * by_low + last[0]) + 1]
        if form == SHARED
        else 0
    )
    carried = repeated(before, np.int32, 4)
    for i in range(0, size + _AHEAD, 16):
        if i < size:
            digits = converted(load(high, i + 1, 16), np.uint16) * by_high + load(low, i + 1, 16)
            store(keys, i & _RING - 1, converted(digits, np.int32) * by_low + load(last, i + 1, 16))
        if i < _AHEAD:
            continue
        ready, at = shifted(keys, i - _AHEAD & _RING - 1), 4 * (i - _AHEAD)
        if form == NARROW:
            for k in range(0, 16, 4):
                weights = as_scores(gather(viewed(rows, np.int32), ready, k, 4))
                store(sums, at + 4 * k, load(so_far, at + 4 * k, 16) + weights)
            continue
        for k in range(0, 16, 4):
            both = viewed(gather(viewed(rows, np.int64), ready, k, 4), np.int32)
            weights, following = viewed(both, np.int16), picked(both, "1 3 5 7")
            if form == SHARED:
                weights = as_scores(picked(both, "0 2 4 6")) + as_scores(window(carried, following, 3))
            carried = following
            store(sums, at + 4 * k, load(so_far, at + 4 * k, 16) + weights)


@step
def score_dense(tables: Tables, tile: Tile, totals: I64, start: int, end: int) -> None:
    """totals = tile.scores + the dense templates. One array at a time, so that its rows stay in the cache."""
    plan, keys = tables.dense_plan, tile.indices
    so_far, sums = viewed(shifted(tile.scores, start), np.int16), viewed(shifted(totals, start), np.int16)
    columns, ids, size = shifted(tile.columns, start - 1), shifted(tile.ids, start - 1), end - start
    for _ in range(tables.dense_count):
        rows, second = shifted(tables.dense, plan[0]), shifted(plan, 7 + 2 * plan[6])
        high = _digit(shifted(plan, 6), columns, size + 16, tile.goes_on)
        low = _digit(second, columns, size + 16, viewed(tile.slots, np.uint8))
        if plan[2]:
            _add_array(rows, plan, high, low, shifted(ids, plan[3]), size, keys, so_far, sums)
        else:
            _add_array(rows, plan, high, low, shifted(columns, plan[3]), size, keys, so_far, sums)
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
