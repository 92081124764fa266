"""A user's dictionary as the kernel reads it. Its trie is hashed, since that is quick to build again.

Up to `DIRECT` characters, a node's key is its whole string, and a Bloom filter rules out most places.
Deeper, the key is the parent and one character. A key leads to a *link*: what a walk needs of the node.

    | a bit for each code point % 16 that may follow | node + 1 | action |
    64                                               48         16       0
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from segmenter.base.arrays import I16, I32, I64, U8, Ints
from segmenter.cutting.kernel.tables.hashing import HashTable, build_table
from segmenter.cutting.kernel.tables.packed_columns import packed_values, packing_of
from segmenter.cutting.settings import Settings
from segmenter.cutting.steps.constraints import bonus_of, hint_values, split_of
from segmenter.cutting.user_words import UserWords
from segmenter.files.dictionaries.entries import FORBID, FORCE, HINT, Dictionary
from segmenter.model.features.lexicon import KINDS
from segmenter.model.features.templates import RADIX
from segmenter.model.features.trie import Trie
from segmenter.native import inlined
from segmenter.text.folding import matching_table

DIRECT = 3
SPLIT = 4  # the action of a forced entry that has parts
ACTION_MASK, NODE_SHIFT, FOLLOWERS_SHIFT = 7, 16, 48


class UserTables(NamedTuple):
    """Arrays of entries are indexed by trie node + 1, so that 0 can mean "no entry"."""

    beginnings: I32  # the filter: the first two characters choose an int32, in which a string has two bits
    beginnings_mask: int
    levels: int  # a bit for each length up to DIRECT that has keys
    words: HashTable  # key, link
    matching: I32  # by code point: the character as the words are matched
    lengths: I32
    shorter: I32  # the longest forbidden prefix
    split_at: I32
    splits: I32  # see `force_words`
    bonuses: I16
    packed: I32  # of a hint, in place of the lexicon's
    masks: I32  # … where these bits are set
    longest: int  # 0 if there are no entries
    forbids: int
    hints: int


@inlined
def longer_key(key: Ints, code: Ints) -> Ints:
    return key * RADIX + code + 1


@inlined
def deeper_key(node: Ints, code: Ints) -> Ints:
    return ~(node * RADIX + code)


@inlined
def longer_hash(hashes: Ints, codes: Ints) -> Ints:
    """Extend a string's hash by one character. It wraps at 32 bits."""
    return (hashes + codes) * -0x61C88647


@inlined
def filter_word(hashes: Ints, mask: int) -> Ints:
    return (hashes ^ hashes >> 15) & mask


@inlined
def filter_bits(hashes: Ints) -> Ints:
    return 1 << (hashes >> 27 & 31) | 1 << (hashes >> 22 & 31)


def _keys_and_hashes(trie: Trie, depths: I32) -> tuple[I64, I32, I32]:
    """By node + 1: its key, and up to DIRECT its hash and that of its first two characters."""
    parents, codes = np.append(0, trie.parents + 1), np.append(0, trie.codes)
    keys, hashes = deeper_key(parents, codes), np.zeros(len(codes), np.int32)
    keys[0] = 0
    for start, end in pairwise(trie.level_ends()[: DIRECT + 1]):
        level = slice(start + 1, end + 1)
        keys[level] = longer_key(keys[parents[level]], codes[level])
        hashes[level] = longer_hash(hashes[parents[level]], codes[level].astype(np.int32))
    return keys, hashes, np.where(depths > 2, hashes[parents], hashes)


def _hashed(trie: Trie, actions: U8, depths: I32) -> tuple[I32, int, int, HashTable]:
    """The fields of UserTables from `beginnings` to `words`."""
    keys, hashes, choosers = _keys_and_hashes(trie, depths)
    kept = (actions != 0) | (depths >= DIRECT)
    direct = kept & (depths <= DIRECT)
    beginnings = np.zeros(1 << (int(direct.sum()) // 2).bit_length(), np.int32)
    mask, levels = len(beginnings) - 1, int(np.bitwise_or.reduce(1 << depths[direct]))
    np.bitwise_or.at(beginnings, filter_word(choosers[direct], mask), filter_bits(hashes[direct]))
    links = np.arange(len(keys)) << NODE_SHIFT | actions
    np.bitwise_or.at(links, trie.parents + 1, 1 << FOLLOWERS_SHIFT + (trie.codes & 15))
    return beginnings, mask, levels, build_table(keys[kept], links[kept, None])


def _forbidden_prefixes(trie: Trie, actions: U8) -> I32:
    shorter, parents = np.zeros(len(actions), np.int32), trie.parents + 1
    for start, end in pairwise(trie.level_ends()[1:]):
        above = parents[start:end]
        shorter[start + 1 : end + 1] = np.where(actions[above] == FORBID, above, shorter[above])
    return shorter


def _splits(dictionary: Dictionary, entries: I64) -> tuple[I32, I32]:
    split_at, splits = np.zeros(len(entries), np.int32), [0]
    forced = [entry for entry in dictionary.splits if dictionary.actions[entry] == FORCE]
    for node in np.isin(entries, forced).nonzero()[0] if forced else ():
        split_at[node] = len(splits)
        splits += split_of(dictionary, int(entries[node]))
    return split_at, np.array(splits, np.int32)


def _hints(
    settings: Settings, dictionary: Dictionary, entries: I64, actions: U8, lengths: I32
) -> tuple[I16, I32, I32]:
    bonuses, (packed, masks) = np.zeros(len(entries), np.int16), np.zeros((2, len(entries)), np.int32)
    nodes, packing = (actions == HINT).nonzero()[0], packing_of(settings.weights.columns)
    own = entries[nodes].tolist()
    bonuses[nodes] = [bonus_of(dictionary.strengths[entry], settings.weights.scale) for entry in own]
    values = hint_values(dictionary, own, settings.model)
    masks[nodes] = packed_values(
        packing, lengths[nodes], {name: -(v >= 0).astype(int) for name, v in values.items()}
    )
    packed[nodes] = packed_values(packing, lengths[nodes], values) & masks[nodes]
    return bonuses, packed, masks & ~(KINDS - 1)


def build_user_tables(settings: Settings) -> UserTables:
    user = settings.user.settled() if settings.user else UserWords.of(Dictionary())
    trie, dictionary, entries = user.base.trie, user.dictionary, np.append(-1, user.base.entries)
    actions = np.frombuffer(bytes(dictionary.actions[: user.size]) + b"\0", np.uint8)[entries]
    lengths, (split_at, splits) = np.append(0, trie.depths()).astype(np.int32), _splits(dictionary, entries)
    return UserTables(
        *_hashed(trie, np.where(split_at, SPLIT, actions), lengths),
        matching_table() if user.size else np.zeros(1, np.int32),
        lengths,
        _forbidden_prefixes(trie, actions),
        split_at,
        splits,
        *_hints(settings, dictionary, entries, actions, lengths),
        longest=int(lengths[-1]),
        forbids=int((actions == FORBID).any()),
        hints=int((actions == HINT).any()),
    )


def forbidden_spans(user: UserTables, longest: I32) -> I64:
    """The start and length of every forbidden word, from the `longest` at each position."""
    starts = longest.nonzero()[0]
    entries, found = longest[starts], [np.zeros((0, 2), np.int64)]
    while len(starts):
        found.append(np.stack([starts, user.lengths[entries]], axis=1))
        entries = user.shorter[entries]
        starts, entries = starts[entries > 0], entries[entries > 0]
    forbidden = np.concatenate(found)
    return forbidden[np.lexsort(forbidden.T[::-1])]
