"""The columns of a tile: `model.features.columns`, compiled. It knows the kinds of column, but none by name.

Loops over vectors run past a tile's end. What they write there is stale, but always in its column's range.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, U8
from segmenter.cutting.kernel.bit_lists import list_marked
from segmenter.cutting.kernel.tables.double_array import base_of, id_of, value_of
from segmenter.cutting.kernel.tables.layout import (
    FORMULAS,
    MASK,
    SHIFT,
    SOURCE_AT,
    TARGET_AT,
    UNPACKING_PLAN_SIZE,
    Tables,
)
from segmenter.cutting.kernel.workspace import COLUMN_AT, LANES, MATCHES_AT, PAIRS_AT, TILE_ROOM, Tile
from segmenter.model.features.columns import LONGEST_STRING
from segmenter.model.features.lexicon import KINDS, LONG
from segmenter.model.features.templates import Template
from segmenter.native import inlined, step
from segmenter.native.intrinsics import address_of, prefetch, select, shifted
from segmenter.native.vectors import (
    bitcast,
    convert,
    gather,
    load,
    maximum,
    splat,
    store,
    where,
)

STARTS, SPANS, ENDS = (COLUMN_AT[f"{place}_kind"] for place in ("starts", "spans", "ends"))
_AHEAD = 48  # prefetch this many walks ahead


class _Walks(NamedTuple):
    """A *walk* follows the lexicon's trie from one position. Each array has an item for each walk."""

    starts: I32
    slots: I32  # in `Tables.words`: of the next step
    packed: I32  # the columns of the string so far
    goes_on: U8


@inlined
def note_match(columns: U8, start: int, length: int, kind: int) -> None:
    """At each of a word's characters, the longest and then most trusted word counts."""
    match = np.uint8(select(kind > 0, min(length, LONG) * KINDS + kind, 0))
    last = start + length - 1
    columns[STARTS + start] = max(columns[STARTS + start], match)
    columns[ENDS + last] = max(columns[ENDS + last], match)
    inner = start + 1
    while inner < last:
        columns[SPANS + inner] = max(columns[SPANS + inner], match)
        inner += 1


@inlined
def _forget_matches(tile: Tile, size: int) -> None:
    for i in range(0, size, LANES):
        for column in (STARTS, SPANS, ENDS):
            store(tile.columns, column + i, splat(0, np.uint8, LANES))
        for length in range(3, LONGEST_STRING + 1):
            store(tile.packed, length * TILE_ROOM + i, splat(0, np.int32, LANES))
    tile.packed[PAIRS_AT + size - 2] = tile.packed[PAIRS_AT + size - 1] = 0


@inlined
def _scatter(values: I32, places: I32, count: int, target: I32) -> None:
    """Four addresses are loaded before any is needed. The last few go to a spare place."""
    store(places, count, splat(TILE_ROOM - 2 * LANES, np.int32, 4))
    for k in range(0, count, 4):
        first, second, third, fourth = places[k], places[k + 1], places[k + 2], places[k + 3]
        target[first] = values[k]
        target[second] = values[k + 1]
        target[third] = values[k + 2]
        target[fourth] = values[k + 3]


@inlined
def _step_on(tables: Tables, tile: Tile, walks: _Walks, k: int, length: int, size: int) -> None:
    """Take eight walks to their `length`-th character."""
    starts, ids = walks.starts, shifted(tile.ids, length - 1)
    links = gather(tables.words, walks.slots, k, 8)
    is_found = convert(id_of(links), np.int32) == convert(gather(ids, starts, k, 8), np.int32)
    bases = where(is_found, convert(base_of(links), np.int32), 0)
    store(walks.packed, k, where(is_found, convert(value_of(links), np.int32), 0))
    store(walks.slots, k, bases + gather(shifted(ids, 1), starts, k, 8))
    store(walks.goes_on, k, (bases > 0) & (load(starts, k, 8) < size - length))


@step
def match_longer(tables: Tables, tile: Tile, size: int) -> None:
    """All walks take each step together and without a branch, so that their cache misses overlap."""
    scratch, length = tile.scratch, 3
    starts, slots, values = scratch.positions, scratch.int32s, bitcast(scratch.int64s, np.int32)
    walks, chosen = _Walks(starts, slots, values, scratch.int8s), bitcast(scratch.more_int64s, np.int32)
    count = list_marked(tile.goes_on, size - 2, starts)
    for k in range(count):
        slots[k] = tile.third_slots[starts[k]]
    _forget_matches(tile, size)
    while count:
        store(starts, count, splat(0, np.int32, 8))
        store(slots, count, splat(0, np.int32, 8))
        for k in range(-_AHEAD, count, 8):
            for ahead in range(8 if k + _AHEAD < count else 0):
                prefetch(address_of(tables.words, slots[k + _AHEAD + ahead]))
            if k >= 0:
                _step_on(tables, tile, walks, k, length, size)
        if length <= LONGEST_STRING:
            _scatter(values, starts, count, shifted(tile.packed, length * TILE_ROOM))
        for k in range(count if length > LONGEST_STRING else 0):
            if values[k] & KINDS - 1:
                note_match(tile.columns, starts[k] + 0, length, values[k] & KINDS - 1)
        count, length = list_marked(walks.goes_on, count, chosen), length + 1
        for k in range(count):
            starts[k], slots[k] = starts[chosen[k]], slots[chosen[k]]


@step
def unpack_columns(tables: Tables, tile: Tile, size: int) -> None:
    for index in range(tables.packed_count):
        plan = shifted(tables.unpacking_plan, index * UNPACKING_PLAN_SIZE)
        packed, column = shifted(tile.packed, plan[SOURCE_AT]), shifted(tile.columns, plan[TARGET_AT])
        shift, mask = plan[SHIFT], plan[MASK] & 0xFF
        for i in range(0, size, LANES):
            store(column, i, load(packed, i, LANES) >> shift & mask)


@step
def note_short_matches(tile: Tile, size: int) -> None:
    """`note_match` for every word that is short enough to have packed columns."""
    columns = tile.columns
    for length in range(2, LONGEST_STRING + 1):
        for i in range(0, size, LANES):
            kinds = convert(load(tile.packed, length * TILE_ROOM + i, LANES) & KINDS - 1, np.uint8)
            store(columns, MATCHES_AT + length * TILE_ROOM + i, where(kinds != 0, kinds + length * KINDS, 0))
    for i in range(0, size, LANES):
        starts, ends = load(columns, STARTS + i, LANES), load(columns, ENDS + i, LANES)
        spans = load(columns, SPANS + i, LANES)
        for length in range(2, LONGEST_STRING + 1):
            matches = shifted(columns, MATCHES_AT + length * TILE_ROOM + i)
            starts = maximum(starts, load(matches, 0, LANES))
            ends = maximum(ends, load(matches, 1 - length, LANES))
            for back in range(1, length - 1):
                spans = maximum(spans, load(matches, -back, LANES))
        store(columns, STARTS + i, starts)
        store(columns, SPANS + i, spans)
        store(columns, ENDS + i, ends)


def _reader(inputs: Template) -> Callable[[U8, I32], tuple[object, ...]]:
    """A step that gives the vectors of `inputs`, from columns and characters that start at a position."""
    if not inputs:
        return inlined(lambda columns, folded: ())
    (name, offset), earlier = inputs[-1], _reader(inputs[:-1])
    place = COLUMN_AT[name] + offset
    if name == "char":
        return inlined(lambda columns, folded: (*earlier(columns, folded), load(folded, offset, LANES)))
    return inlined(lambda columns, folded: (*earlier(columns, folded), load(columns, place, LANES)))


def _formulas_up_to(count: int) -> Callable[[int, U8, I32, int], None]:
    """A step that computes those of the first `count` formulas whose bits are set in `used`."""
    if not count:
        return inlined(lambda used, columns, folded, size: None)
    column, earlier = FORMULAS[count - 1], _formulas_up_to(count - 1)
    formula, read, target = column.formula, _reader(column.inputs), COLUMN_AT[column.name]

    @inlined
    def apply(used: int, columns: U8, folded: I32, size: int) -> None:
        earlier(used, columns, folded, size)
        for i in range(0, size if used >> count - 1 & 1 else 0, LANES):
            store(columns, target + i, formula(*read(shifted(columns, i), shifted(folded, i))))

    return apply


_all_formulas = _formulas_up_to(len(FORMULAS))


@step
def apply_formulas(tables: Tables, tile: Tile, size: int) -> None:
    _all_formulas(tables.formulas, bitcast(tile.columns, np.int8), tile.folded, size)
