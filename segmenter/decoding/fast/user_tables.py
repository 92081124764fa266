"""Matching a user's dictionary in a tile."""

from typing import NamedTuple

import numpy as np

from segmenter.arrays import I32, I64, U8, Ints
from segmenter.decoding.dictionary import FORBID, FORCE, HINT, Dictionary
from segmenter.decoding.fast.columns import note_match
from segmenter.decoding.fast.hashing import HashTable, build_table
from segmenter.decoding.fast.walking import advance, enlist, links_of, node_of, value_of
from segmenter.decoding.fast.workspace import Tile
from segmenter.decoding.user_words import HINT_KIND, UserWords
from segmenter.features.templates import RADIX
from segmenter.jit import inlined, step
from segmenter.jit.intrinsics import add_lanes, select
from segmenter.text.folding import matching_table
from segmenter.text.gaps import JOIN, B, E, M, S
from segmenter.text.properties import CODE_SPACE


class UserTables(NamedTuple):
    matching: I32  # by code point, up to `last_cased`
    last_cased: int
    beginnings: U8  # a Bloom filter of the entries' first two characters, which rules out most positions
    beginnings_mask: int
    first_links: I64  # by character
    words: HashTable  # from the second level on: key, link
    lengths: I32
    shorter: I32
    split_at: I32
    splits: U8
    shortest: int
    longest: int  # 0 if there are no entries
    forbids: int
    hints: int
    bonus: int


@inlined
def _scatter(key: Ints) -> Ints:
    return key * 0x2545F4914F6CDD1D >> 32


def _beginnings(words: UserWords) -> tuple[U8, int]:
    """An entry of one character is noted as the complement of its code."""
    trie = words.trie
    first = trie.first_level_size()
    keys = np.append(trie.pair_keys(), ~trie.codes[:first][words.actions[1 : first + 1] != 0])
    bits = np.zeros(16 << len(keys).bit_length(), np.bool_)
    bits[_scatter(keys) & len(bits) - 1] = True
    return np.packbits(bits, bitorder="little"), len(bits) - 1


@inlined
def _may_begin(user: UserTables, key: int) -> int:
    bit = _scatter(key) & user.beginnings_mask
    return user.beginnings[bit >> 3] >> (bit & 7) & 1


def compile_user_tables(user: UserWords | None, scale: float) -> UserTables:
    words = user or UserWords.compile(Dictionary())
    links, first = links_of(words.trie, words.actions[1:]), words.trie.first_level_size()
    first_links = np.zeros(CODE_SPACE if user else 1, np.int64)
    first_links[words.trie.codes[:first]] = links[:first]
    matching = matching_table() if user else np.zeros(1, np.int32)
    table = build_table(words.trie.edges[first:], links[first:, None])
    beginnings, mask = _beginnings(words)
    arrays = words.lengths, words.shorter, words.split_at, words.splits
    shortest = int(words.lengths[words.actions.astype(np.bool_).argmax()])
    facts = shortest, int(words.lengths[-1]), words.forbids, words.hints, words.bonus(scale)
    return UserTables(matching, len(matching) - 1, beginnings, mask, first_links, table, *arrays, *facts)


@step
def _note_hint(tile: Tile, start: int, length: int) -> None:
    if length == 1:
        tile.favoured[start] |= 1 << S
        return
    note_match(tile.columns, start, length, HINT_KIND)
    tile.favoured[start] |= 1 << B
    tile.favoured[start + length - 1] |= 1 << E
    for i in range(start + 1, start + length - 1):
        tile.favoured[i] |= 1 << M


@inlined
def _may_force(link: int, gaps: U8, start: int, length: int) -> bool:
    return (value_of(link) == FORCE) & ((gaps[start] | gaps[start + length]) & JOIN == 0)


@step
def match_user_words(user: UserTables, codes: I32, gaps: U8, forbidden: I32, tile: Tile, size: int) -> None:
    """Find the longest forced and forbidden entry at each position, and note every hint."""
    matching, walkers, count = tile.matching, tile.walkers, 0
    for i in range(size):
        matching[i] = user.matching[codes[i]] if codes[i] <= user.last_cased else codes[i]
        tile.forced[i] = tile.favoured[i] = 0
    for i in range(size - 1):
        alone = _may_begin(user, ~matching[i]) if user.shortest == 1 else 0
        walkers.starts[count] = i
        count += _may_begin(user, matching[i] * RADIX + matching[i + 1]) | alone
    for k in range(count):
        walkers.links[k] = user.first_links[matching[walkers.starts[k]]]
    length = min(user.shortest, 2)
    advance(user.words, matching, walkers, count if length == 2 else 0, length)
    while count:
        walking, count = count, 0
        for k in range(walking):
            start, link = walkers.starts[k], walkers.links[k]
            tile.forced[start] = select(
                _may_force(link, gaps, start, length), node_of(link), tile.forced[start]
            )
            if value_of(link) == HINT:
                _note_hint(tile, start, length)
            elif value_of(link) == FORBID and user.lengths[forbidden[start]] < length:
                forbidden[start] = node_of(link)
            if start + length < size - 1:
                count = enlist(walkers, count, start, link, matching[start + length])
        length += 1
        advance(user.words, matching, walkers, count, length)


@step
def reward_hints(bonus: int, tile: Tile, start: int, end: int) -> None:
    for i in range(start, end):
        one_in_each_lane = tile.favoured[i] * 0x0000200040008001 & 0x0001000100010001
        tile.scores[i] = add_lanes(tile.scores[i], one_in_each_lane * bonus)
