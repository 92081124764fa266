"""A tile's characters and adjacent pairs: their packed columns, and their weights at every offset.

The rows of pairs are the loads most likely to miss the cache. So one loop takes each position through these
steps, each some way behind the one before, and a load has arrived by the time that it is needed:

    look up the character → fetch from the index → find the row → fetch the row → match it, and add weights
"""

import numpy as np

from segmenter.base.arrays import I8, I32, I64
from segmenter.cutting.kernel.tables.layout import (
    BASES,
    BASES_AT,
    BASES_SHIFT,
    CHAR_ROW,
    FOLDED_MASK,
    FOLDED_SHIFT,
    HALF_ROW,
    ID_MASK,
    ID_SHIFT,
    LINK_AT,
    PACKED_AT,
    ROW_SHIFT,
    STEP_MASK,
    Tables,
)
from segmenter.cutting.kernel.workspace import CHARACTERS_AT, PAIRS_AT, Tile
from segmenter.native import inlined, step
from segmenter.native.intrinsics import address_of, prefetch
from segmenter.native.vectors import (
    Vector,
    bitcast,
    concat,
    convert,
    gather,
    load,
    shuffle,
    splat,
    store,
    vector_of,
    where,
    window,
)

# Positions by which each step lags behind the first.
_FETCHING_INDEX, _FINDING, _FETCHING_ROW, _MATCHING = 8, 56, 64, 128

Carried = tuple[Vector, Vector, Vector]


@inlined
def _leads(tile: Tile) -> I32:
    """What leads to each pair: its base's place, then its place in the index, then a likely row."""
    return tile.scratch.more_int32s


@inlined
def _pair_rows(tile: Tile) -> I32:
    return tile.scratch.int32s


@inlined
def _identify(codes: I32, characters: I64, tile: Tile, size: int) -> None:
    """Fills in the ids, and where in each character's row `_look_up` will read."""
    for i in range(0, size + 2, 8):
        is_real = vector_of((0, 1, 2, 3, 4, 5, 6, 7), np.int32) < size - i
        change = convert(load(characters, i, 8) >> FOLDED_SHIFT, np.int32) & FOLDED_MASK
        store(tile.folded, i, load(codes, i, 8) ^ change)
        store(tile.ids, i, where(is_real, convert(load(characters, i, 8) >> ID_SHIFT, np.int32) & ID_MASK, 0))
    for i in range(0, size, 8):
        row = convert(load(tile.ids, i, 8), np.int32) * (CHAR_ROW // 4)
        store(_leads(tile), i, row + BASES_AT // 4 + (load(tile.ids, i + 1, 8) & BASES - 1))
        store(tile.packed, CHARACTERS_AT + i, row + PACKED_AT // 4)


@inlined
def _look_up(tables: Tables, tile: Tile, i: int) -> None:
    """The packed columns of eight characters, and where the pairs that they start would be."""
    rows, steps = bitcast(tables.char_rows, np.int32), load(tile.ids, i + 1, 8) >> BASES_SHIFT
    store(tile.packed, CHARACTERS_AT + i, gather(rows, tile.packed, CHARACTERS_AT + i, 8))
    store(_leads(tile), i, gather(rows, _leads(tile), i, 8) + steps)


@inlined
def _find(tables: Tables, tile: Tile, i: int) -> None:
    """From eight places in the index to rows, which may still be other pairs'."""
    entries, steps = gather(tables.pair_index, _leads(tile), i, 8), load(tile.ids, i + 1, 8) >> BASES_SHIFT
    store(_leads(tile), i, where((entries ^ steps) & STEP_MASK == 0, (entries >> ROW_SHIFT) * HALF_ROW, 0))


@inlined
def _two_links(pairs: I8, rows: I32, i: int) -> Vector:
    return bitcast(
        concat(load(pairs, rows[i] + LINK_AT, 16), load(pairs, rows[i + 4] + LINK_AT, 16)), np.int32
    )


@inlined
def _links(pairs: I8, rows: I32, i: int) -> tuple[Vector, Vector, Vector, Vector]:
    """The second halves of eight rows, transposed. No shuffle crosses the middle, which is slow."""
    early = concat(_two_links(pairs, rows, i), _two_links(pairs, rows, i + 1))
    late = concat(_two_links(pairs, rows, i + 2), _two_links(pairs, rows, i + 3))
    low = concat(shuffle(early, "0 8 1 9 4 12 5 13"), shuffle(late, "0 8 1 9 4 12 5 13"))
    high = concat(shuffle(early, "2 10 3 11 6 14 7 15"), shuffle(late, "2 10 3 11 6 14 7 15"))
    firsts, seconds = "0 1 8 9 4 5 12 13", "2 3 10 11 6 7 14 15"
    return shuffle(low, firsts), shuffle(low, seconds), shuffle(high, firsts), shuffle(high, seconds)


@inlined
def _match(tables: Tables, tile: Tile, i: int) -> None:
    """Eight pairs. One that the table lacks gets row 0, which is empty."""
    third = convert(load(tile.ids, i + 2, 8), np.int32)
    seconds, packed, bases, followers = _links(tables.pairs, _leads(tile), i)
    is_pair = seconds == load(tile.ids, i + 1, 8)
    # Into another array, since updating in place would compile to a slow masked store.
    rows = load(_leads(tile), i, 8)
    store(_pair_rows(tile), i, where(is_pair & (rows < tables.weighted_end), rows, 0))
    store(tile.packed, PAIRS_AT + i, where(is_pair, packed, 0))
    store(tile.third_slots, i, bases + third)
    store(tile.goes_on, i, where(is_pair, followers >> (third & 31) & 1, 0))


@inlined
def _rows(tables: Tables, tile: Tile, j: int) -> Vector:
    """What the pair at j and the character at j + 1 add to positions j − 1 … j + 2."""
    char = load(tables.char_rows, tile.ids[j + 1] * CHAR_ROW, 16)
    pair = load(tables.pairs, _pair_rows(tile)[j], 16)
    return convert(char, np.int16) + convert(pair, np.int16)


@inlined
def _score(tables: Tables, tile: Tile, j: int, carried: Carried) -> Carried:
    """Positions j − 1 … j + 2. Rows overlap, so three of each four are carried into the next vector."""
    (one, two, three), second = carried, _rows(tables, tile, j + 1)
    third, fourth = _rows(tables, tile, j + 2), _rows(tables, tile, j + 3)
    total = _rows(tables, tile, j) + window(one, second, 12) + window(two, third, 8)
    store(bitcast(tile.scores, np.int16), 4 * (j - 1), total + window(three, fourth, 4))
    return second, third, fourth


@step
def score_pairs(tables: Tables, codes: I32, characters: I64, tile: Tile, size: int) -> None:
    """Sets tile.scores. Also takes each walk's first two steps, and leaves `goes_on` and `third_slots`."""
    _identify(codes, characters, tile, size)
    nothing = splat(0, np.int16, 16)
    carried = nothing, nothing, nothing
    for ahead in range(0, size + _MATCHING + 8, 8):
        if ahead < size:
            _look_up(tables, tile, ahead)
        if 0 <= ahead - _FETCHING_INDEX < size:
            for k in range(8):
                prefetch(address_of(tables.pair_index, _leads(tile)[ahead - _FETCHING_INDEX + k]))
        if 0 <= ahead - _FINDING < size:
            _find(tables, tile, ahead - _FINDING)
        if 0 <= ahead - _FETCHING_ROW < size:
            for k in range(8):
                prefetch(address_of(tables.pairs, _leads(tile)[ahead - _FETCHING_ROW + k] + LINK_AT))
        i = ahead - _MATCHING
        if 0 <= i < size:
            _match(tables, tile, i)
        if i >= 8:
            carried = _score(tables, tile, i - 4, _score(tables, tile, i - 8, carried))
