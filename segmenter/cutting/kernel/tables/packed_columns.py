"""The columns that depend on one string alone, packed into an integer for each string.

But for single characters, a string's kind is in the lowest bits.
"""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I64, Array
from segmenter.cutting.kernel.workspace import COLUMN_AT, TILE_ROOM
from segmenter.model.features.columns import CharacterColumn, StringColumn, needed_for
from segmenter.model.features.lexicon import KIND_BITS, KINDS


class Slot(NamedTuple):
    column: CharacterColumn | StringColumn
    length: int
    shift: int
    mask: int


def slots_of(names: Collection[str]) -> list[Slot]:
    slots, used = [], {1: 0}
    for column in needed_for(names):
        if isinstance(column, CharacterColumn | StringColumn):
            length = column.length if isinstance(column, StringColumn) else 1
            shift, bits = used.get(length, KIND_BITS), (column.size - 1).bit_length()
            if length > 1 and column.field == "kinds":
                slots.append(Slot(column, length, 0, KINDS - 1))
                continue
            slots.append(Slot(column, length, shift, (1 << bits) - 1))
            used[length] = shift + bits
    return slots


def unpacking_plan(slots: list[Slot]) -> I64:
    """For each slot: its places among a tile's facts and columns, its shift and its mask."""
    rows = [(slot.length * TILE_ROOM, COLUMN_AT[slot.column.name], slot.shift, slot.mask) for slot in slots]
    return np.array([*rows, (0, 0, 0, 0)], np.int64).ravel()


def packed(slots: list[Slot], lengths: Array, fields: Mapping[str, Array]) -> I64:
    """The facts of strings of two characters or more, from their values of the lexicon's fields."""
    facts = fields["kinds"].astype(np.int64) & KINDS - 1
    for column, length, shift, mask in slots:
        if length > 1 and column.field in fields:
            facts |= (lengths == length) * (fields[column.field].astype(np.int64) & mask) << shift
    return facts
