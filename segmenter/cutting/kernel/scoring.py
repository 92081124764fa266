"""Adding up the weights of positions `start` to `end` of a tile. A vector holds four positions."""

import numpy as np

from segmenter.base.arrays import I8, I16, I32, I64, U8, Ints
from segmenter.cutting.kernel.tables.hashing import TEMPLATE_SALT, confirmed, home
from segmenter.cutting.kernel.tables.layout import (
    ARRAY_AT,
    ATOM_COUNT,
    ATOM_SIZE,
    BASES,
    BASES_SHIFT,
    DENSE_PLAN_SIZE,
    DISTANT_PLAN_SIZE,
    FIRST_ATOM,
    FIRST_BASE,
    FIRST_OFFSET,
    FORM,
    HIGH_DIGIT,
    HIGH_FACTOR,
    LAST_AT,
    LAST_IS_CHARACTER,
    LOW_DIGIT,
    LOW_FACTOR,
    NARROW,
    SECOND_OFFSET,
    SHARED,
    DistantPairs,
    Tables,
)
from segmenter.cutting.kernel.workspace import LANES, Tile
from segmenter.model.features.templates import RADIX
from segmenter.native import inlined, step
from segmenter.native.intrinsics import add_lanes, address_of, prefetch, shifted, widened
from segmenter.native.vectors import (
    Vector,
    bitcast,
    convert,
    gather,
    load,
    shuffle,
    splat,
    store,
    where,
    window,
)

_KEYS_AHEAD, _RING = (
    32,
    64,
)  # positions by which a dense array's keys lead their use; and the ring they lie in
_FETCHING_AHEAD = 48


@inlined
def as_scores(rows: Vector) -> Vector:
    """From rows of four int8, a lane each, to int16."""
    return convert(bitcast(rows, np.int8), np.int16)


@step
def _digit(plan: I64, columns: U8, size: int, target: U8) -> U8:
    """The joint value of some atoms: in `target`, or for one atom in its own column."""
    if plan[ATOM_COUNT] == 1:
        return shifted(columns, plan[FIRST_ATOM])
    for i in range(0, size, LANES):
        store(target, i, splat(0, np.uint8, LANES))
    for atom in range(FIRST_ATOM, FIRST_ATOM + ATOM_SIZE * plan[ATOM_COUNT], ATOM_SIZE):
        column, radix = shifted(columns, plan[atom]), plan[atom + 1]
        for i in range(0, size, LANES):
            store(target, i, load(target, i, LANES) * radix + load(column, i, LANES))
    return target


@inlined
def _add_array(
    rows: I8, plan: I64, high: U8, low: U8, last: Ints, size: int, ring: I32, so_far: I16, sums: I16
) -> None:
    """sums = so_far + the rows at each key. The digits start one position early, for the form SHARED."""
    form, high_factor, low_factor = plan[FORM], plan[HIGH_FACTOR], plan[LOW_FACTOR]
    key_before = (high[0] * high_factor + low[0]) * low_factor + last[0]
    carried = splat(bitcast(rows, np.int32)[2 * key_before + 1] if form == SHARED else 0, np.int32, 4)
    for i in range(0, size + _KEYS_AHEAD, 16):
        if i < size:
            digits = convert(load(high, i + 1, 16), np.uint16) * high_factor + load(low, i + 1, 16)
            store(ring, i & _RING - 1, convert(digits, np.int32) * low_factor + load(last, i + 1, 16))
        if i < _KEYS_AHEAD:
            continue
        keys, at = shifted(ring, i - _KEYS_AHEAD & _RING - 1), 4 * (i - _KEYS_AHEAD)
        if form == NARROW:
            for k in range(0, 16, 4):
                weights = as_scores(gather(bitcast(rows, np.int32), keys, k, 4))
                store(sums, at + 4 * k, load(so_far, at + 4 * k, 16) + weights)
            continue
        for k in range(0, 16, 4):
            both = bitcast(gather(bitcast(rows, np.int64), keys, k, 4), np.int32)
            weights, for_next = bitcast(both, np.int16), shuffle(both, "1 3 5 7")
            if form == SHARED:
                weights = as_scores(shuffle(both, "0 2 4 6")) + as_scores(window(carried, for_next, 3))
            carried = for_next
            store(sums, at + 4 * k, load(so_far, at + 4 * k, 16) + weights)


@step
def score_dense(tables: Tables, tile: Tile, totals: I64, start: int, end: int) -> None:
    """totals = tile.scores + the dense templates. One array at a time, so that its rows stay in the cache."""
    so_far, sums = bitcast(shifted(tile.scores, start), np.int16), bitcast(shifted(totals, start), np.int16)
    columns, ids, size = shifted(tile.columns, start - 1), shifted(tile.ids, start - 1), end - start
    ring = tile.scratch.positions
    for array in range(tables.dense_count):
        plan = shifted(tables.dense_plan, array * DENSE_PLAN_SIZE)
        rows = shifted(tables.dense, plan[ARRAY_AT])
        high = _digit(shifted(plan, HIGH_DIGIT), columns, size + 16, tile.scratch.int8s)
        low = _digit(shifted(plan, LOW_DIGIT), columns, size + 16, bitcast(tile.scratch.int32s, np.uint8))
        if plan[LAST_IS_CHARACTER]:  # ids and columns differ in type, so each call is compiled apart
            _add_array(rows, plan, high, low, shifted(ids, plan[LAST_AT]), size, ring, so_far, sums)
        else:
            _add_array(rows, plan, high, low, shifted(columns, plan[LAST_AT]), size, ring, so_far, sums)
        so_far = sums


@step
def score_distant(pairs: DistantPairs, tile: Tile, start: int, end: int) -> None:
    """Adds to tile.scores, in three passes: each pair's node, its slot, and its weights."""
    slots, scores = tile.scratch.int32s, bitcast(tile.scores, np.int16)
    for template in range(pairs.templates):
        plan = shifted(pairs.plan, template * DISTANT_PLAN_SIZE)
        firsts, seconds = shifted(tile.ids, plan[FIRST_OFFSET]), shifted(tile.ids, plan[SECOND_OFFSET])
        for i in range(start, end, 8):
            nodes = convert(load(firsts, i, 8), np.int32) * BASES + (load(seconds, i, 8) & BASES - 1)
            store(slots, i, nodes + plan[FIRST_BASE])
        for i in range(start, end, 8):
            store(slots, i, gather(pairs.bases, slots, i, 8) + (load(seconds, i, 8) >> BASES_SHIFT))
        for i in range(start, end, 4):
            for k in range(4):
                prefetch(address_of(pairs.entries, slots[i + _FETCHING_AHEAD + k]))
            found = bitcast(gather(pairs.entries, slots, i, 4), np.int32)
            weights = where(shuffle(found, "0 2 4 6") == load(seconds, i, 4), shuffle(found, "1 3 5 7"), 0)
            store(scores, 4 * i, load(scores, 4 * i, 16) + as_scores(weights))


@step
def score_sparse(tables: Tables, tile: Tile, start: int, end: int) -> None:
    """Adds to tile.scores, with a probe of the hash table for each template and position."""
    plan, keys, entries = tables.sparse_plan, tile.scratch.int64s, tile.scratch.more_int64s
    for template in range(tables.sparse_count):
        plan_size = FIRST_ATOM + ATOM_SIZE * plan[ATOM_COUNT]
        for i in range(start, end):
            keys[i] = 0
        for atom in range(FIRST_ATOM, plan_size, ATOM_SIZE):
            place, is_character = plan[atom], plan[atom + 1]
            for i in range(start, end):
                value = tile.folded[i + place] if is_character else tile.columns[i + place] + 0
                keys[i] = keys[i] * RADIX + value
        for i in range(start, end):
            keys[i] = keys[i] * TEMPLATE_SALT + template + 1
            entries[i] = home(tables.sparse, keys[i])
            prefetch(address_of(tables.sparse.entries, entries[i]))
        for i in range(start, end):
            weights = shifted(tables.sparse.entries, confirmed(tables.sparse, keys[i], entries[i]) + 1)
            tile.scores[i] = add_lanes(tile.scores[i], widened(weights, 0))
        plan = shifted(plan, plan_size)
