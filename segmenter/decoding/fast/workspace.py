"""A kernel's scratch memory.

The kernel takes a *batch* of whole lines and scores it a *tile* at a time. A batch is one tile
unless a line is very long, so most arrays stay small enough for the cache.
"""

from typing import NamedTuple

import numpy as np

from segmenter.arrays import I16, I32, I64, U8, U16
from segmenter.decoding.dictionary import MAX_ENTRY_LENGTH
from segmenter.decoding.fast.walking import Walkers
from segmenter.features.characters import COLUMN_SIZES

BATCH = 768  # positions; the line in progress is then finished
TILE = 2048
DENSE_AT_ONCE = 6  # templates
TILE_ROOM = TILE + 2 * (MAX_ENTRY_LENGTH + 64) + 32
COLUMN_AT = {name: index * TILE_ROOM for index, name in enumerate(COLUMN_SIZES)}
_PLACES_PER_BYTE = 4  # a line feed may become this many blanks


class Batch(NamedTuple):
    codes: I32
    flags: I32
    widths: U8  # bytes of the source; 0 for added blanks
    gaps: U8
    cuts: U8
    scores: I64  # lanes
    tag_scores: I16  # the same memory, a tag at a time
    spare: I64  # the HMM's lanes, then scratch for forbidden words
    spare_scores: I16
    forbidden: I32
    origins: I32


class Tile(NamedTuple):
    folded: I32
    columns: U16  # see COLUMN_AT
    pairs: I32  # the entry of the pair that starts here
    indices: I32
    scores: I64
    matching: I32
    forced: I32
    favoured: U8  # a bit for each tag that a hint asks for
    walkers: Walkers


class Workspace(NamedTuple):
    batch: Batch
    tile: Tile


def new_workspace(source_size: int) -> Workspace:
    """Pages that the kernel never touches cost nothing, so this is sized for the worst source."""
    size = source_size + BATCH * _PLACES_PER_BYTE
    codes, flags, forbidden, origins = (np.empty(size, np.int32) for _ in range(4))
    widths, gaps, cuts = (np.empty(size, np.uint8) for _ in range(3))
    scores, spare = np.empty(size, np.int64), np.empty(size, np.int64)
    batch = Batch(
        codes,
        flags,
        widths,
        gaps,
        cuts,
        scores,
        scores.view(np.int16),
        spare,
        spare.view(np.int16),
        forbidden,
        origins,
    )
    folded, pairs, matching, forced, starts = np.zeros((5, TILE_ROOM), np.int32)
    indices = np.zeros(DENSE_AT_ONCE * TILE_ROOM, np.int32)
    lanes, links, entries = np.zeros((3, TILE_ROOM), np.int64)
    columns, favoured = np.zeros(len(COLUMN_AT) * TILE_ROOM, np.uint16), np.zeros(TILE_ROOM, np.uint8)
    walkers = Walkers(starts, links, entries)
    return Workspace(batch, Tile(folded, columns, pairs, indices, lanes, matching, forced, favoured, walkers))
