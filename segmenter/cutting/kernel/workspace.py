"""The kernel's working memory.

The kernel takes a *batch* of whole lines and scores it a *tile* at a time. A batch is one tile unless a line
is very long, so most arrays stay small enough for the cache. For the same reason steps share `scratch`
arrays: what a step leaves in one is lost when it returns, and it names each for the use that it makes of it.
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
TILE_ROOM = TILE + 2 * (MAX_ENTRY_LENGTH + 128) + 3 * LANES  # a tile, with its context on both sides

# Tile.columns, in stretches of TILE_ROOM:   | char | class | … | margin | match of 2 | of 3 | of 4 |
COLUMN_AT = {name: index * TILE_ROOM for index, name in enumerate(COLUMNS)}
MATCHES_AT = (len(COLUMNS) - 2) * TILE_ROOM  # + length · TILE_ROOM: the word of that length which starts here
# Tile.packed, likewise, by string length:   | unused | 1 | 2 | 3 | 4 |
CHARACTERS_AT, PAIRS_AT = TILE_ROOM, 2 * TILE_ROOM
WORDS, LINES, HIDDEN = range(3)  # in Rows.counts; the last is of invisible characters


class Batch(NamedTuple):
    """By position. *Lanes* are four int16 in an int64, one for each tag."""

    codes: I32
    offsets: I32  # in the source
    characters: I64  # each one's value in `Tables.characters`
    flags: I32
    gaps: U8
    cuts: U8
    scores: I64  # lanes
    tag_scores: I16  # the same memory, a tag at a time
    hmm_scores: I64
    hmm_tag_scores: I16
    forbidden: I32  # the node of the longest forbidden entry that starts here
    bounds: I32  # by word rather than position: where it starts
    scratch: I64  # for after the cut: the memory of `characters`
    more_scratch: I64  # … and of `hmm_scores`


class Rows(NamedTuple):
    """The columns of a Segmentation."""

    starts: I32
    ends: I32
    line_starts: I32
    line_ends: I32
    line_rows: I32
    counts: I64


class Scratch(NamedTuple):
    int8s: U8
    int32s: I32
    more_int32s: I32
    positions: I32
    int64s: I64
    more_int64s: I64


class Tile(NamedTuple):
    """By position."""

    folded: I32
    ids: U16  # of the folded characters
    columns: U8
    packed: I32  # the columns of the string that starts here: see `tables.packed_columns`
    scores: I64  # lanes
    goes_on: U8  # whether the lexicon may have three characters from here
    third_slots: I32  # … and where in `Tables.words`
    matching: I32  # the characters as a user's words are matched
    filter_words: I32  # see `user_words`
    forced: I32  # see `force_words`
    bonuses: I64  # lanes: what hints add
    tag_bonuses: I16  # the same memory, a tag at a time
    scratch: Scratch


class Workspace(NamedTuple):
    batch: Batch
    rows: Rows
    tile: Tile


def most_positions(size: int, lines: int) -> int:
    """For a source of `size` bytes."""
    spaced = size + lines * (MAX_REACH - 1)
    return spaced + (spaced // (BATCH - MARGIN) + 2) * 2 * MARGIN


def _new_batch(size: int) -> Batch:
    codes, offsets, flags, forbidden, bounds = (np.empty(size, np.int32) for _ in range(5))
    characters, scores, hmm = (np.empty(size, np.int64) for _ in range(3))
    gaps, cuts = np.empty(size, np.uint8), np.empty(size, np.uint8)
    all_scores = scores, scores.view(np.int16), hmm, hmm.view(np.int16)
    return Batch(
        codes, offsets, characters, flags, gaps, cuts, *all_scores, forbidden, bounds, characters, hmm
    )


def _new_tile() -> Tile:
    def zeros(dtype: type, count: int = 1) -> np.ndarray:
        return aligned_zeros(LANES + count * TILE_ROOM, dtype)[LANES:]  # formulas look back

    return Tile(
        folded=zeros(np.int32),
        ids=zeros(np.uint16),
        columns=zeros(np.uint8, len(COLUMNS) + LONGEST_STRING - 1),
        packed=zeros(np.int32, LONGEST_STRING + 1),
        scores=zeros(np.int64),
        goes_on=zeros(np.uint8),
        third_slots=zeros(np.int32),
        matching=zeros(np.int32),
        filter_words=zeros(np.int32),
        forced=zeros(np.int32),
        bonuses=(bonuses := zeros(np.int64)),
        tag_bonuses=bonuses.view(np.int16),
        scratch=Scratch(*map(zeros, (np.uint8, np.int32, np.int32, np.int32, np.int64, np.int64))),
    )


def new_workspace(positions: int) -> Workspace:
    """Pages that the kernel never touches cost nothing."""
    size = positions + 2 * LANES
    rows = Rows._make([*(np.empty(size, np.int32) for _ in range(5)), np.zeros(3, np.int64)])
    return Workspace(_new_batch(size), rows, _new_tile())
