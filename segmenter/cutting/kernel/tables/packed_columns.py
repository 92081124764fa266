"""The columns that depend on one string alone, packed into an integer, so that one load gives all.

Which columns there are depends on the model. With counts, a pair has:

    | worth2 | gain2 | frequency2 | kind |
    16       11      7            3      0

Bits 0 to 2 are always the string's kind as a word, which the walk through the lexicon reads. No walk reads
that of a single character, so its columns start at bit 0, and its kind is the ordinary column `solo`.
"""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I64, Array
from segmenter.cutting.kernel.workspace import COLUMN_AT, TILE_ROOM
from segmenter.model.features.columns import CharacterColumn, StringColumn, needed_for
from segmenter.model.features.lexicon import KIND_BITS, KINDS


class PackedColumn(NamedTuple):
    column: CharacterColumn | StringColumn
    length: int
    shift: int
    mask: int


def packing_of(names: Collection[str]) -> list[PackedColumn]:
    packing, used = [], {1: 0}
    for column in needed_for(names):
        if isinstance(column, CharacterColumn | StringColumn):
            length = column.length if isinstance(column, StringColumn) else 1
            shift, bits = used.get(length, KIND_BITS), (column.size - 1).bit_length()
            if length > 1 and column.field == "kinds":
                packing.append(PackedColumn(column, length, 0, KINDS - 1))
                continue
            packing.append(PackedColumn(column, length, shift, (1 << bits) - 1))
            used[length] = shift + bits
    return packing


def unpacking_plan(packing: list[PackedColumn]) -> I64:
    """For each column: its places in `Tile.packed` and in `Tile.columns`, its shift and its mask."""
    rows = [(each.length * TILE_ROOM, COLUMN_AT[each.column.name], each.shift, each.mask) for each in packing]
    return np.array([*rows, (0, 0, 0, 0)], np.int64).ravel()


def packed_values(packing: list[PackedColumn], lengths: Array, fields: Mapping[str, Array]) -> I64:
    """The packed columns of strings of two characters or more, from their values of the lexicon's fields."""
    packed = fields["kinds"].astype(np.int64) & KINDS - 1
    for column, length, shift, mask in packing:
        if length > 1 and column.field in fields:
            packed |= (lengths == length) * (fields[column.field].astype(np.int64) & mask) << shift
    return packed
