"""A kernel's scratch memory.

The kernel takes a *batch* of whole lines and scores it a *tile* at a time. A batch is one tile
unless a line is very long, so most arrays stay small enough for the cache.
"""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I16, I32, I64, U8, U16, aligned_zeros
from segmenter.cutting.passage import MARGIN
from segmenter.files.dictionaries.entries import MAX_ENTRY_LENGTH
from segmenter.model.features.columns import COLUMNS, LONGEST_STRING
from segmenter.model.features.templates import MAX_REACH

BATCH = 6000  # positions; the line in progress is then finished
TILE = 8000
LANES = 32  # of the widest vector, by which every loop may overshoot
TILE_ROOM = TILE + 2 * (MAX_ENTRY_LENGTH + 128) + 3 * LANES
COLUMN_AT = {name: index * TILE_ROOM for index, name in enumerate(COLUMNS)}
STATES_AT = (len(COLUMNS) - 2) * TILE_ROOM  # + length · TILE_ROOM: the match of that length which starts here


class Batch(NamedTuple):
    """By position."""

    codes: I32
    offsets: I32
    entries: I64  # in `Tables.characters`
    flags: I32
    gaps: U8
    cuts: U8
    scores: I64  # lanes
    tag_scores: I16  # the same memory, a tag at a time
    hmm_scores: I64
    hmm_tag_scores: I16
    forbidden: I32  # the longest forbidden entry that starts here
    bounds: I32  # by word


class Rows(NamedTuple):
    """The columns of a Segmentation."""

    starts: I32
    ends: I32
    line_starts: I32
    line_ends: I32
    line_rows: I32
    counts: I64  # of rows, of lines, and of hidden characters


class Walkers(NamedTuple):
    """Walks through a trie, from many positions at once."""

    starts: I32
    links: I64
    entries: I64


class Tile(NamedTuple):
    folded: I32
    ids: U16
    columns: U8  # see COLUMN_AT
    facts: I32  # for each length of string: the packed columns of the one that starts here
    pairs: I32  # the row of the pair that starts here
    indices: I32
    scores: I64
    matching: I32
    filter_words: I32
    forced: I32  # see `force_words`
    bonuses: I64  # lanes: what hints add
    tag_bonuses: I16
    slots: I32  # by walker
    goes_on: U8
    walkers: Walkers


class Workspace(NamedTuple):
    batch: Batch
    rows: Rows
    tile: Tile


def most_positions(size: int, lines: int) -> int:
    """For a source of `size` bytes."""
    spaced = size + lines * (MAX_REACH - 1)
    return spaced + (spaced // (BATCH - MARGIN) + 2) * 2 * MARGIN


def new_workspace(positions: int) -> Workspace:
    """Pages that the kernel never touches cost nothing."""

    def blank(dtype: type) -> np.ndarray:
        return np.empty(positions + 2 * LANES, dtype)

    def tiles(dtype: type, count: int = 1) -> np.ndarray:
        return aligned_zeros(LANES + count * TILE_ROOM, dtype)[LANES:]  # formulas look back

    scores, hmm, bonuses = blank(np.int64), blank(np.int64), tiles(np.int64)
    return Workspace(
        Batch(
            codes=blank(np.int32),
            offsets=blank(np.int32),
            entries=blank(np.int64),
            flags=blank(np.int32),
            gaps=blank(np.uint8),
            cuts=blank(np.uint8),
            scores=scores,
            tag_scores=scores.view(np.int16),
            hmm_scores=hmm,
            hmm_tag_scores=hmm.view(np.int16),
            forbidden=blank(np.int32),
            bounds=blank(np.int32),
        ),
        Rows(*(blank(np.int32) for _ in range(5)), np.zeros(3, np.int64)),  # type: ignore[call-arg]
        Tile(
            folded=tiles(np.int32),
            ids=tiles(np.uint16),
            columns=tiles(np.uint8, len(COLUMNS) + LONGEST_STRING - 1),
            facts=tiles(np.int32, LONGEST_STRING + 1),
            pairs=tiles(np.int32),
            indices=tiles(np.int32),
            scores=tiles(np.int64),
            matching=tiles(np.int32),
            filter_words=tiles(np.int32),
            forced=tiles(np.int32),
            bonuses=bonuses,
            tag_bonuses=bonuses.view(np.int16),
            slots=tiles(np.int32),
            goes_on=tiles(np.uint8),
            walkers=Walkers(tiles(np.int32), tiles(np.int64), tiles(np.int64)),
        ),
    )
