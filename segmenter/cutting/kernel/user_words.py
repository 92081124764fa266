"""Matching a user's dictionary in a tile: all strings of one length together, and with few branches."""

from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I32, I64, U8
from segmenter.cutting.kernel.bit_lists import list_bits, list_marked
from segmenter.cutting.kernel.columns import note_match
from segmenter.cutting.kernel.tables.hashing import confirmed, home
from segmenter.cutting.kernel.tables.user import (
    ACTION_MASK,
    DIRECT,
    FOLLOWERS_SHIFT,
    NODE_SHIFT,
    SPLIT,
    UserTables,
    deeper_key,
    filter_bits,
    filter_word,
    longer_hash,
    longer_key,
)
from segmenter.cutting.kernel.workspace import LANES, TILE_ROOM, Tile
from segmenter.files.dictionaries.entries import FORBID, FORCE, HINT
from segmenter.model.features.columns import LONGEST_STRING
from segmenter.model.features.lexicon import KINDS
from segmenter.native import inlined, step
from segmenter.native.intrinsics import add_lanes, address_of, prefetch, select
from segmenter.native.vectors import Vector, bits, gather, load, splat, store, where
from segmenter.text.folding import LAST_FOLDED
from segmenter.text.gaps import JOIN, B, E, M, S
from segmenter.text.properties import STOP

_FIRST_HAN, _LAST_HAN = 0x4E00, 0x9FFF


class _Walks(NamedTuple):
    """A *walk* follows the user's trie from one position. Many run side by side."""

    starts: I32  # by walk
    links: I64  # by walk; its key, until that is looked up
    hashes: I32  # by position: of the string that starts there
    filter_words: I32  # by position: the part of the filter that its first characters choose


@step
def _note_hint(user: UserTables, tile: Tile, entry: int, start: int, length: int) -> None:
    for i in range(start, start + length):
        tag = S if length == 1 else B if i == start else E if i == start + length - 1 else M
        tile.tag_bonuses[4 * i + tag] = max(tile.tag_bonuses[4 * i + tag], user.bonuses[entry])
    if length > 1:
        note_match(tile.columns, start, length, user.packed[entry] & KINDS - 1)
    if 1 < length <= LONGEST_STRING:
        at, mask = length * TILE_ROOM + start, user.masks[entry]
        tile.packed[at] = tile.packed[at] & ~mask | user.packed[entry] & mask


@inlined
def _node_of(link: int) -> int:
    return link >> NODE_SHIFT & (1 << FOLLOWERS_SHIFT - NODE_SHIFT) - 1


@inlined
def _may_change(codes: Vector) -> Vector:
    """Whether folding may change a character. Skipping common Han spares the cache most of the table."""
    return (codes >= 0) & (codes <= LAST_FOLDED) & ((codes < _FIRST_HAN) | (codes > _LAST_HAN))


@inlined
def _fold(user: UserTables, codes: I32, tile: Tile, walks: _Walks, size: int) -> None:
    """Fold case and width into `tile.matching`, and clear the tile's hashes and forced words."""
    nothing, to_look_up = splat(0, np.int32, 8), tile.scratch.int32s
    for i in range(0, size, 8):
        own = load(codes, i, 8)
        store(to_look_up, i, where(_may_change(own), own, 0))
        store(walks.hashes, i, nothing)
        store(tile.forced, i, nothing)
    for i in range(0, size, 8):
        own = load(codes, i, 8)
        store(tile.matching, i, where(_may_change(own), gather(user.matching, to_look_up, i, 8), own))


@inlined
def _list_likely(user: UserTables, tile: Tile, walks: _Walks, size: int, length: int) -> int:
    """Take the hashes one character further, and start a walk at each string that passes the filter."""
    hashes, words, places, count = walks.hashes, walks.filter_words, tile.scratch.int32s, 0
    for i in range(0, size, 8):
        store(hashes, i, longer_hash(load(hashes, i, 8), load(tile.matching, i + length - 1, 8)))
        store(places, i, filter_word(load(hashes, i, 8), user.beginnings_mask))
    if length == 2 or (length == 1 and user.levels & 1 << 1):
        for i in range(0, size, 8):
            store(words, i, gather(user.beginnings, places, i, 8))
    for i in range(0, size - length if user.levels >> length & 1 else 0, LANES):
        wanted = filter_bits(load(hashes, i, LANES))
        passed = bits(wanted & load(words, i, LANES) == wanted)
        count = list_bits(passed & (1 << min(size - length - i, LANES)) - 1, i, walks.starts, count)
    for k in range(count):
        start = walks.starts[k]
        key = longer_key(0, tile.matching[start])
        key = select(length > 1, longer_key(key, tile.matching[start + 1]), key)
        walks.links[k] = select(length > 2, longer_key(key, tile.matching[start + 2]), key)
    return count


@inlined
def _list_going_on(tile: Tile, walks: _Walks, count: int, size: int, length: int) -> int:
    """Keep the walks that may reach `length`."""
    goes_on, chosen = tile.scratch.int8s, tile.scratch.int32s
    for k in range(count):
        last = walks.starts[k] + length - 1
        follows = walks.links[k] >> FOLLOWERS_SHIFT + (tile.matching[last] & 15) & 1
        goes_on[k] = follows & (last < size - 1)
    count = list_marked(goes_on, count, chosen)
    for k in range(count):
        start, node = walks.starts[chosen[k]], _node_of(walks.links[chosen[k]])
        walks.starts[k], walks.links[k] = start, deeper_key(node, tile.matching[start + length - 1])
    return count


@inlined
def _look_up(user: UserTables, tile: Tile, links: I64, count: int) -> None:
    """From each walk's key to its link, which is 0 at a dead end."""
    entries = tile.scratch.more_int64s
    for k in range(count):
        entries[k] = home(user.words, links[k])
        prefetch(address_of(user.words.entries, entries[k]))
    for k in range(count):
        links[k] = user.words.entries[confirmed(user.words, links[k], entries[k]) + 1]


@inlined
def _note(
    user: UserTables, gaps: U8, forbidden: I32, tile: Tile, walks: _Walks, count: int, length: int
) -> None:
    """Act on each walk's entry. What is forced is stored last, so that no load waits for a store."""
    starts, links, forced = walks.starts, walks.links, tile.scratch.int32s
    for k in range(count):
        start, action = starts[k] + 0, links[k] & ACTION_MASK
        is_free = (gaps[start] | gaps[start + length]) & JOIN == 0
        forced[k] = select(is_free & (action == FORCE), length, tile.forced[start] + 0)
        if action <= FORCE:
            continue
        entry = _node_of(links[k])
        if action == HINT:
            _note_hint(user, tile, entry, start, length)
        elif action == FORBID and user.lengths[forbidden[start]] < length:
            forbidden[start] = entry
        elif action == SPLIT and is_free:
            forced[k] = -user.split_at[entry]
    for k in range(count):
        tile.forced[starts[k]] = forced[k]


@step
def match_user_words(user: UserTables, codes: I32, gaps: U8, forbidden: I32, tile: Tile, size: int) -> None:
    """Find the longest forced and forbidden entry at each position, and note every hint."""
    scratch = tile.scratch
    walks = _Walks(scratch.positions, scratch.int64s, scratch.more_int32s, tile.filter_words)
    _fold(user, codes, tile, walks, size)
    for i in range(size if user.hints else 0):
        tile.bonuses[i] = 0
    count, length = 0, 1
    while length <= DIRECT or count:
        if length <= DIRECT:
            count = _list_likely(user, tile, walks, size, length)
        else:
            count = _list_going_on(tile, walks, count, size, length)
        _look_up(user, tile, walks.links, count)
        _note(user, gaps, forbidden, tile, walks, count, length)
        length += 1


@step
def reward_hints(tile: Tile, totals: I64, flags: I32, start: int, end: int) -> None:
    """Add the hints' bonuses to the scores. A stop that lies inside a hint may then join its word."""
    for i in range(start, end):
        totals[i] = add_lanes(totals[i], tile.bonuses[i])
        flags[i] &= ~(STOP * (tile.bonuses[i] != 0))
