"""A tile's characters and adjacent pairs: their facts, and their weights at every offset.

The rows of pairs are the loads most likely to miss the cache. So one loop looks up characters, fetches pairs
some way behind, matches them further behind, and adds up the rows while they are still at hand.
"""

import numpy as np

from segmenter.base.arrays import I8, I32, I64
from segmenter.cutting.kernel.tables.building import (
    BASES_AT,
    CHAR_ROW,
    FACTS_AT,
    FOLDED_SHIFT,
    ID_SHIFT,
    Tables,
)
from segmenter.cutting.kernel.tables.dense import as_scores
from segmenter.cutting.kernel.tables.lexicon import (
    BASES,
    BASES_SHIFT,
    LINK_AT,
    PAIR_ROW,
    ROW_SHIFT,
    STEP_MASK,
)
from segmenter.cutting.kernel.workspace import TILE_ROOM, Tile
from segmenter.jit import inlined, step
from segmenter.jit.intrinsics import address_of, prefetch
from segmenter.jit.vectors import (
    Vector,
    converted,
    gather,
    joined,
    load,
    picked,
    repeated,
    store,
    vector_of,
    viewed,
    where,
    window,
)

# Positions by which each follows the looking up: fetching from the index, reading it, and so for the rows.
_FETCHING_INDEX, _FINDING, _FETCHING, _MATCHING = 8, 56, 64, 128
_CHARACTERS_AHEAD = 24

Carried = tuple[Vector, Vector, Vector, Vector]


@inlined
def _identify(entries: I64, tile: Tile, size: int) -> None:
    for i in range(0, size + 2, 8):
        is_real = vector_of((0, 1, 2, 3, 4, 5, 6, 7), np.int32) < size - i
        store(tile.folded, i, converted(load(entries, i, 8) >> FOLDED_SHIFT, np.int32) & 0x1FFFFF)
        store(tile.ids, i, where(is_real, converted(load(entries, i, 8) >> ID_SHIFT, np.int32) & 0xFFFF, 0))
    for i in range(0, size, 8):
        row = converted(load(tile.ids, i, 8), np.int32) * (CHAR_ROW // 4)
        store(tile.pairs, i, row + BASES_AT // 4 + (load(tile.ids, i + 1, 8) & BASES - 1))
        store(tile.facts, TILE_ROOM + i, row + FACTS_AT // 4)


@inlined
def _look_up(tables: Tables, tile: Tile, i: int) -> None:
    """The facts of eight characters, and where the pairs that they start would be."""
    rows, steps = viewed(tables.char_rows, np.int32), load(tile.ids, i + 1, 8) >> BASES_SHIFT
    store(tile.facts, TILE_ROOM + i, gather(rows, tile.facts, TILE_ROOM + i, 8))
    store(tile.pairs, i, gather(rows, tile.pairs, i, 8) + steps)


@inlined
def _find(tables: Tables, tile: Tile, i: int) -> None:
    """From eight places in the index to rows, which may still be other pairs'."""
    entries, steps = gather(tables.pair_index, tile.pairs, i, 8), load(tile.ids, i + 1, 8) >> BASES_SHIFT
    store(tile.pairs, i, where((entries ^ steps) & STEP_MASK == 0, (entries >> ROW_SHIFT) * PAIR_ROW, 0))


@inlined
def _two_links(pairs: I8, rows: I32, i: int) -> Vector:
    return viewed(
        joined(load(pairs, rows[i] + LINK_AT, 16), load(pairs, rows[i + 4] + LINK_AT, 16)), np.int32
    )


@inlined
def _links(pairs: I8, rows: I32, i: int) -> tuple[Vector, Vector, Vector, Vector]:
    """The second halves of eight rows, transposed. No shuffle crosses the middle, which is slow."""
    early = joined(_two_links(pairs, rows, i), _two_links(pairs, rows, i + 1))
    late = joined(_two_links(pairs, rows, i + 2), _two_links(pairs, rows, i + 3))
    low = joined(picked(early, "0 8 1 9 4 12 5 13"), picked(late, "0 8 1 9 4 12 5 13"))
    high = joined(picked(early, "2 10 3 11 6 14 7 15"), picked(late, "2 10 3 11 6 14 7 15"))
    firsts, seconds = "0 1 8 9 4 5 12 13", "2 3 10 11 6 7 14 15"
    return picked(low, firsts), picked(low, seconds), picked(high, firsts), picked(high, seconds)


@inlined
def _match(tables: Tables, tile: Tile, i: int) -> None:
    """Eight pairs. One that the table lacks gets row 0, which is empty."""
    third = converted(load(tile.ids, i + 2, 8), np.int32)
    seconds, facts, bases, followers = _links(tables.pairs, tile.pairs, i)
    is_pair = seconds == load(tile.ids, i + 1, 8)
    # In place it would be a slow masked store.
    store(tile.slots, i, where(is_pair, load(tile.pairs, i, 8), 0))
    store(tile.facts, 2 * TILE_ROOM + i, where(is_pair, facts, 0))
    store(tile.indices, i, bases + third)
    store(tile.goes_on, i, where(is_pair, followers >> (third & 31) & 1, 0))


@inlined
def _rows(tables: Tables, tile: Tile, j: int) -> Vector:
    """What the pair at j and the character at j + 1 add to positions j − 1 … j + 2."""
    char, pair = load(tables.char_rows, tile.ids[j + 1] * CHAR_ROW, 16), load(tables.pairs, tile.slots[j], 16)
    return converted(char, np.int16) + converted(pair, np.int16)


@inlined
def _fifth(tables: Tables, tile: Tile, j: int) -> int:
    """What the character at j + 1 adds to position j + 3, as four int8."""
    return viewed(tables.char_rows, np.int32)[tile.ids[j + 1] * (CHAR_ROW // 4) + 4]


@inlined
def _score(tables: Tables, tile: Tile, j: int, carried: Carried) -> Carried:
    """Positions j − 1 … j + 2. Rows overlap, so three of each four are carried into the next vector."""
    (one, two, three, fifths), second = carried, _rows(tables, tile, j + 1)
    third, fourth = _rows(tables, tile, j + 2), _rows(tables, tile, j + 3)
    total = _rows(tables, tile, j) + fifths + window(one, second, 12) + window(two, third, 8)
    store(viewed(tile.scores, np.int16), 4 * (j - 1), total + window(three, fourth, 4))
    early = _fifth(tables, tile, j), _fifth(tables, tile, j + 1)
    fifths = vector_of((*early, _fifth(tables, tile, j + 2), _fifth(tables, tile, j + 3)), np.int32)
    return second, third, fourth, as_scores(fifths)


@step
def score_pairs(tables: Tables, entries: I64, tile: Tile, size: int) -> None:
    """Also takes each walk's first step: `goes_on` says if it may go on, and `indices` to which slot."""
    _identify(entries, tile, size)
    nothing = repeated(0, np.int16, 16)
    carried = nothing, nothing, nothing, nothing
    for ahead in range(0, size + _MATCHING + 8, 8):
        if ahead < size:
            for k in range(8):
                prefetch(address_of(tables.char_rows, tile.ids[ahead + _CHARACTERS_AHEAD + k] * CHAR_ROW))
            _look_up(tables, tile, ahead)
        if 0 <= ahead - _FETCHING_INDEX < size:
            for k in range(8):
                prefetch(address_of(tables.pair_index, tile.pairs[ahead - _FETCHING_INDEX + k]))
        if 0 <= ahead - _FINDING < size:
            _find(tables, tile, ahead - _FINDING)
        if 0 <= ahead - _FETCHING < size:
            for k in range(8):
                prefetch(address_of(tables.pairs, tile.pairs[ahead - _FETCHING + k]))
        i = ahead - _MATCHING
        if 0 <= i < size:
            _match(tables, tile, i)
        if i >= 8:
            carried = _score(tables, tile, i - 4, _score(tables, tile, i - 8, carried))
